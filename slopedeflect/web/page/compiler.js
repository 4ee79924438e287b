// A second Python, which compiles sympy on a first visit while the first loads the rest. That saves some seconds.

import { boot, bytecodeOf, inThread, PACKAGES, write } from "./interpreter.js";

self.onmessage = async ({ data: { parts, wheel, modules } }) => {
  try {
    const [pyodide, files] = await Promise.all([boot(parts), inThread("unzip.js", { archive: wheel, only: modules })]);
    write(pyodide.FS, PACKAGES, files);
    pyodide.runPython(`import compileall; compileall.compile_dir("${PACKAGES}", quiet=2)`);
    postMessage(bytecodeOf(pyodide));
  } catch {
    postMessage(null);
  }
};

// Starting Pyodide from files that are at hand, and putting files on its disk.

/** @typedef {{path: string, data: Uint8Array}[]} Files */
/** @typedef {{loader: Blob, module: Blob, wasm: Blob, library: Files, bytecode: Files, lock: object}} Parts */

const LIBRARY = "/lib/python3.14";
export const PACKAGES = `${LIBRARY}/site-packages`;
const BYTECODE = "/tmp/bytecode";

const PACK = `
import io, pathlib, zipfile
with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
    for path in pathlib.Path("${BYTECODE}").rglob("*.pyc"):
        archive.writestr(str(path.relative_to("${BYTECODE}")), path.read_bytes())
packed.getvalue()`;

/** @param {any} disk @param {string} folder @param {Files} files */
export function write(disk, folder, files) {
  for (const each of new Set(files.map(({ path }) => path.replace(/[^/]*$/, "")))) disk.mkdirTree(`${folder}/${each}`);
  for (const { path, data } of files) {
    disk.writeFile(`${folder}/${path}`, data, { canOwn: true });
    disk.utime(`${folder}/${path}`, 0, 0); // bytecode holds only for a source of the same date
  }
}

/** All that Python has compiled, as a zip archive. @param {any} pyodide */
export const bytecodeOf = (pyodide) => new Blob([pyodide.runPython(PACK).toJs()]);

/** @param {Blob} script */
const imported = (script) => import(URL.createObjectURL(new Blob([script], { type: "text/javascript" })));

/** @param {Parts} parts */
export async function boot({ loader, module, wasm, library, bytecode, lock }) {
  const [{ loadPyodide }, { default: createPyodideModule }] = await Promise.all([loader, module].map(imported));
  // Pyodide fetches its binary and its library. That comes unpacked instead, since a zipped module is compiled twice.
  const usual = self.fetch;
  const headers = { "Content-Type": "application/wasm" };
  self.fetch = async (address) =>
    String(address).endsWith(".wasm") ? new Response(wasm, { headers }) : new Response();
  /** @param {any} disk */
  function fsInit(disk) {
    write(disk, LIBRARY, library);
    write(disk, BYTECODE, bytecode);
  }
  const env = { PYTHONPYCACHEPREFIX: BYTECODE };
  const pyodide = await loadPyodide({ indexURL: "./", createPyodideModule, fsInit, env, lockFileContents: lock });
  self.fetch = usual;
  return pyodide;
}

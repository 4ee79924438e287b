// Python, in a thread of its own. Each message is a question for desk.py, and the first starts Python.

import { DownloadError, downloadAll, keepOnly, shelve, shelved } from "./downloads.js";
import { boot, bytecodeOf, PACKAGES, write } from "./interpreter.js";

const CORE = ["pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip"];
const RUNTIME = new URL("runtime/", import.meta.url).href;

/** @type {import("./site.js").Python} */
let python;
/** @type {any} */
let pyodide;
/** @type {(question: string, given: string) => string} */
let answer;
/** @type {Set<string>} */
const installed = new Set();

/** @param {string} name */
function coreFile(name) {
  const address = new URL(python.core + name + (python.packed.includes(name) ? ".gz" : ""), import.meta.url).href;
  return { address, edition: python.edition };
}

/** @param {string} name */
function wheel(name) {
  const { file_name, sha256 } = python.lock.packages[name];
  return { address: new URL(file_name, RUNTIME).href, edition: sha256, sha256 };
}

/** What this browser compiled on an earlier visit. */
const bytecode = () => ({
  address: `${RUNTIME}bytecode`,
  edition:
    python.edition +
    needed("slopedeflect", new Set())
      .map((x) => wheel(x).edition)
      .join(""),
});

/** That package and those it needs. @param {string} name @returns {string[]} */
function needed(name, except = installed) {
  return except.has(name)
    ? []
    : [...new Set([name, ...python.lock.packages[name].depends.flatMap((x) => needed(x, except))])];
}

/** @param {"loading" | "fetching"} phase @param {import("./downloads.js").File[]} files */
async function fetchAll(phase, files) {
  let reported = 0;
  const responses = downloadAll(files, (loaded, total) => {
    if (performance.now() - reported < 100) return;
    reported = performance.now();
    postMessage({ phase, loaded, total });
  });
  await Promise.allSettled(responses); // so that those that can be had are kept for the next try
  return Promise.all(responses);
}

// What micropip fetches is kept for use offline too.
self.fetch = async (request) => {
  const address = request instanceof Request ? request.url : String(request);
  return (await fetchAll("fetching", [{ address, edition: "" }]))[0];
};

/** @param {Blob} archive @returns {Promise<import("./interpreter.js").Files>} */
async function unzipped(archive) {
  const thread = new Worker("unzip.js", { type: "module" });
  const files = await new Promise((resolve) => {
    thread.onmessage = ({ data }) => resolve(data);
    thread.onerror = () => resolve(null);
    thread.postMessage(archive);
  });
  thread.terminate();
  if (files) return files;
  await keepOnly([]); // what came was perhaps a network's login page
  throw new DownloadError("An archive is damaged.");
}

/** @param {Blob[]} wheels */
const contentsOf = async (wheels) => (await Promise.all(wheels.map(unzipped))).flat();

/** @param {Response[]} responses */
const blobsOf = (responses) => Promise.all(responses.map((response) => response.blob()));

async function start() {
  const [core, names] = [CORE.map(coreFile), needed("slopedeflect")];
  const earlier = await (await shelved(bytecode()))?.blob();
  const ahead = python.bytecode && !earlier ? [{ address: `${RUNTIME}bytecode.zip.gz`, edition: python.bytecode }] : [];
  const fetched = await blobsOf(await fetchAll("loading", [...core, ...names.map(wheel), ...ahead]));
  const [loader, module, wasm, zipped, ...wheels] = fetched;
  const known = ahead.length ? wheels.pop() : earlier;
  const progress = (/** @type {number} */ loaded) => postMessage({ phase: "starting", loaded, total: 10 });
  progress(1);
  const [library, compiled] = await Promise.all([unzipped(zipped), known ? unzipped(known) : []]);
  const parts = { loader, module, wasm, library, bytecode: compiled, lock: python.lock };
  const [started, files] = await Promise.all([boot(parts), contentsOf(wheels)]);
  pyodide = started;
  progress(4);
  write(pyodide.FS, PACKAGES, files);
  pyodide.runPython(`
import gc, importlib, sys
sys.dont_write_bytecode = False
importlib.invalidate_caches()
gc.disable()  # it would only slow the imports
import flint, mpmath`);
  progress(6);
  pyodide.runPython("import sympy");
  progress(9);
  answer = pyodide.runPython("from slopedeflect.web.desk import answer; gc.freeze(); gc.enable(); answer");
  for (const name of names) installed.add(name);
  keepOnly([...core, ...ahead, bytecode(), ...Object.keys(python.lock.packages).map(wheel)]);
  if (!earlier) setTimeout(() => shelve(bytecode(), new Response(bytecodeOf(pyodide))), 3000);
}

/** @param {string} name */
async function install(name) {
  if (!Object.hasOwn(python.lock.packages, name)) {
    await install("micropip");
    const installing = pyodide.pyimport("micropip").install(python.typst);
    return installing.catch((/** @type {Error} */ error) => Promise.reject(new DownloadError(error.message)));
  }
  const names = needed(name);
  write(pyodide.FS, PACKAGES, await contentsOf(await blobsOf(await fetchAll("fetching", names.map(wheel)))));
  for (const each of names) installed.add(each);
  pyodide.runPython("importlib.invalidate_caches()");
}

/** Packages that solving does not need are fetched when a question first misses them.
 * @param {string} question @param {string} given @param {string[]} tried @returns {Promise<string>} */
async function reply(question, given, tried = []) {
  try {
    postMessage({ phase: "busy" });
    return answer(question, given);
  } catch (error) {
    const name = /ModuleNotFoundError: [^']*'(\w+)/.exec(String(error))?.[1] ?? "";
    if (!python.on_demand.includes(name) || tried.includes(name)) throw error;
    await install(name);
    return reply(question, given, [...tried, name]);
  }
}

self.onmessage = async ({ data }) => {
  python ??= data.python;
  try {
    if (!answer) await start();
    postMessage({ answer: data.question ? await reply(data.question, data.given) : "{}" });
  } catch (error) {
    const failure = error instanceof DownloadError ? "failed_download" : "failed";
    postMessage({ failure, cause: String(error).trim().split("\n").at(-1) });
  }
};

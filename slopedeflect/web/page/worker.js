// Python, in a thread of its own. Each message is a question for desk.py, and the first starts Python.

import { DownloadError, downloadAll, keepOnly } from "./downloads.js";

const CORE = ["pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip"];
const RUNTIME = new URL("runtime/", import.meta.url).href;

/** @type {import("./site.js").Python} */
let python;
/** @type {any} */
let pyodide;
/** @type {(question: string, given: string) => string} */
let answer;
/** What has been fetched for Pyodide, which hangs if a download of its own fails. @type {Map<string, Response>} */
const fetched = new Map();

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

/** That package and those it needs, unless they are loaded. @param {string} name @returns {string[]} */
function needed(name) {
  if (pyodide?.loadedPackages[name]) return [];
  return [...new Set([name, ...python.lock.packages[name].depends.flatMap(needed)])];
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

self.fetch = async (request) => {
  const address = request instanceof Request ? request.url : String(request);
  const ready = fetched.get(address);
  fetched.delete(address);
  return ready ?? (await fetchAll("fetching", [{ address, edition: "" }]))[0];
};

/** @param {Response} response */
async function imported(response) {
  return import(URL.createObjectURL(new Blob([await response.blob()], { type: "text/javascript" })));
}

async function start() {
  const [core, wheels] = [CORE.map(coreFile), needed("slopedeflect").map(wheel)];
  const [loader, module, wasm, library, ...packages] = await fetchAll("loading", [...core, ...wheels]);
  postMessage({ phase: "starting" });
  const indexURL = new URL(python.core, import.meta.url).href;
  fetched.set(indexURL + CORE[2], new Response(wasm.body, { headers: { "Content-Type": "application/wasm" } }));
  fetched.set(indexURL + CORE[3], library);
  for (const [i, { address }] of wheels.entries()) fetched.set(address, packages[i]);
  const [{ loadPyodide }, { default: createPyodideModule }] = await Promise.all([loader, module].map(imported)).catch(
    async (error) => {
      await keepOnly([]); // what came was not Pyodide, but perhaps a network's login page
      throw new DownloadError(String(error));
    },
  );
  const settings = { indexURL, createPyodideModule, lockFileContents: python.lock, packageBaseUrl: RUNTIME };
  pyodide = await loadPyodide({ ...settings, packages: ["slopedeflect"] });
  answer = pyodide.pyimport("slopedeflect.web.desk").answer;
  keepOnly([...core, ...Object.keys(python.lock.packages).map(wheel)]);
}

/** @param {string} name */
async function install(name) {
  if (!Object.hasOwn(python.lock.packages, name)) {
    await install("micropip");
    const installing = pyodide.pyimport("micropip").install(python.typst);
    return installing.catch((/** @type {Error} */ error) => Promise.reject(new DownloadError(error.message)));
  }
  const wheels = needed(name).map(wheel);
  for (const [i, response] of (await fetchAll("fetching", wheels)).entries()) fetched.set(wheels[i].address, response);
  postMessage({ phase: "busy" });
  await pyodide.loadPackage(name, { messageCallback() {} });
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

// Putting questions to the worker, one at a time.

import { site } from "./site.js";
import { showStatus } from "./status.js";

const PATIENCE = 700; // milliseconds before a calculation is announced

/** @typedef {{text: string, nodes: string[], bars: string[]}} Fault */
/** @typedef {{faults?: Fault[]} & Record<string, any>} Answer */

/** The questions not yet answered. They outlast a failure or a cancellation, so that they can be tried again.
 * @type {{question: string, given: string, resolve: (answer: Answer | null) => void}[]} */
const waiting = [];
/** @type {Worker | null} */
let worker = null;
let timer = 0;

function send() {
  if (!waiting.length) return showStatus(null);
  if (!worker) {
    worker = new Worker("worker.js", { type: "module" });
    worker.onmessage = ({ data }) => receive(data);
    worker.onerror = () => stop("failed_download");
    showStatus({ phrase: "starting", progress: 0 });
  }
  worker.postMessage({ question: waiting[0].question, given: waiting[0].given, python: site.python });
}

/** Python cannot be interrupted on a plain web space, so it is ended. @param {string} phrase @param {string} cause */
function stop(phrase, cause = "") {
  clearTimeout(timer);
  worker?.terminate();
  worker = null;
  showStatus({ phrase, gaps: { cause }, action: ["retry", send] });
}

/** @param {{phase?: string, loaded: number, total: number, answer?: string, failure?: string, cause?: string}} news */
function receive({ phase, loaded, total, answer, failure, cause }) {
  clearTimeout(timer);
  if (failure) return stop(failure, cause);
  if (!phase) {
    waiting.shift()?.resolve(JSON.parse(answer ?? "{}"));
    showStatus(null);
    return send();
  }
  /** @type {import("./status.js").Status} */
  const status = {
    phrase: phase,
    gaps: { megabytes: Math.round(loaded / 1e6) },
    progress: total ? loaded / total : undefined,
  };
  if (phase === "busy" || phase === "fetching") status.action = ["cancel", () => stop("cancelled")];
  if (phase === "busy") timer = setTimeout(showStatus, PATIENCE, status);
  else showStatus(status);
}

/** The answer, or null if the user has cancelled this question and gone on to another.
 * @param {string} question @param {object} given @returns {Promise<Answer | null>} */
export function ask(question, given = {}) {
  forgetStopped();
  return new Promise((resolve) => {
    if (waiting.push({ question, given: JSON.stringify(given), resolve }) === 1) send();
  });
}

/** Give up the questions that were cancelled or that failed. */
export function forgetStopped() {
  if (!worker) for (const { resolve } of waiting.splice(0)) resolve(null);
}

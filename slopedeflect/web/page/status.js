// The strip that tells what Python is doing, and the one for passing messages.

import { button, html, part } from "./dom.js";
import { say } from "./site.js";

/** @typedef {{phrase: string, gaps?: Record<string, string | number>, progress?: number,
 *   action?: [string, () => unknown]}} Status `progress` is from 0 to 1. */

/** @type {Status | null} */
let shown = null;

/** Without an argument, it is said again, as in another language. @param {Status | null} status */
export function showStatus(status = shown) {
  const { phrase = "", gaps, progress, action } = status ?? {};
  shown = status;
  part("status").hidden = !status;
  part("status-text").textContent = say(phrase, gaps);
  part("progress").hidden = progress === undefined;
  part("progress").setAttribute("value", String(Math.min(progress ?? 0, 1)));
  part("status-action").hidden = !action;
  part("status-action").textContent = say(action?.[0] ?? "");
  part("status-action").onclick = action?.[1] ?? null;
}

/** It stays until it is closed, or until the model changes. @param {string} text */
export function tell(text = "") {
  part("message").replaceChildren(...(text ? [html("span", {}, text), button(say("close"), () => tell())] : []));
}

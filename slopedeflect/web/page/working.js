// The worked solution: its options, its steps, its PDF, and where a value comes from.

import { dialog, fromBase64, html, offer, part, roomIn, saveAs, typeset } from "./dom.js";
import { fileName } from "./files.js";
import { ask } from "./python.js";
import { say, site } from "./site.js";
import { tell } from "./status.js";
import { announce, choices, edit, keep, news, work } from "./store.js";

/** @typedef {(question: string, given?: object) => Promise<import("./python.js").Answer | null>} Asking */

/** The problem, and then each step. @type {string[]} */
let steps = [];

function wishes() {
  const { lang, method, numbers, symmetry } = choices;
  return { lang, method, numbers, symmetry: symmetry && site.methods[method].symmetry };
}

export function showOptions() {
  /** @param {string[]} names @returns {[string, string][]} */
  const named = (names) => names.map((name) => [name, say(name || "automatic")]);
  const notation = String(work.draft.tables.notation ?? site.notations[0]).toLowerCase();
  offer(part("method"), named(Object.keys(site.methods)), choices.method);
  offer(part("notation"), named([...new Set([...site.notations, notation])]), notation);
  offer(part("numbers"), named(["", ...site.numbers]), choices.numbers);
  part("symmetry").disabled = !site.methods[choices.method].symmetry;
  part("symmetry").checked = wishes().symmetry;
  part("stepwise").checked = choices.stepwise;
}

function showSteps() {
  const last = steps.length - 1;
  const step = Math.min(choices.step, last);
  typeset(
    part("steps"),
    (choices.stepwise ? steps.slice(0, step + 1) : steps).map((x) => `<section>${x}</section>`).join(""),
  );
  part("stepper").hidden = !choices.stepwise || !steps.length;
  part("step_of").textContent = step ? say("step_of", { step, steps: last }) : "";
  part("previous_step").disabled = step <= 0;
  part("next_step").disabled = step >= last;
}

/** A method that does not suit the frame says why. @param {Asking} asking @param {number} room */
export async function showWorking(asking, room) {
  const answer = await asking("steps", { ...wishes(), room });
  if (!answer) return;
  steps = answer.steps ?? [];
  showSteps();
  part("steps").append(...(answer.faults ?? []).map(({ text }) => html("p", { class: "fault", lang: "en" }, text)));
}

/** @param {number} by */
function turn(by) {
  choices.step = Math.min(choices.step, steps.length - 1) + by;
  keep();
  showSteps();
  part("steps").lastElementChild?.scrollIntoView({ behavior: "smooth" });
}

let traced = "";

/** @param {Event} event @param {string} shown the part of the page that the value is in */
async function trace(event, shown) {
  const lines = /** @type {Element} */ (event.target)
    .closest(".value")
    ?.getAttribute("data-lines")
    ?.split(" ")
    .map(Number);
  if (!lines || part("panels").ariaBusy === "true") return;
  traced = shown;
  const answer = await ask("origin", { part: shown, lines, room: Math.min(roomIn(document.body) - 4, 34) });
  if (!answer?.html) return announce("chosen"); // Python was started anew since this was shown
  typeset(part("origin"), answer.html);
  dialog("tracing").showModal();
  part("origin").focus();
}

for (const id of ["method", "numbers", "symmetry"]) {
  part(id).onchange = () => {
    choices[id] = id === "symmetry" ? part(id).checked : part(id).value;
    keep();
    showOptions();
    announce("chosen");
  };
}
part("notation").onchange = () => edit((tables) => Object.assign(tables, { notation: part("notation").value }));
part("stepwise").onchange = () => {
  Object.assign(choices, { stepwise: part("stepwise").checked, step: 0 });
  keep();
  showSteps();
};
part("previous_step").onclick = () => turn(-1);
part("next_step").onclick = () => turn(1);
part("pdf").onclick = async () => {
  const answer = await ask("pdf", { text: work.draft.text, ...wishes() });
  if (answer?.faults) tell(answer.faults[0].text);
  else if (answer) saveAs(fileName("pdf"), fromBase64(answer.data), "application/pdf");
};
part("values").onclick = (event) => trace(event, "results");
part("steps").onclick = (event) => trace(event, "worked");
part("origin").onclick = (event) => trace(event, traced);
news.addEventListener("read", showOptions);
news.addEventListener("opened", () => Object.assign(choices, { step: 0 }));

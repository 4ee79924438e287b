// The student's own working and its marks, and fresh problems to practise on.

import { html, offer, part, typeset } from "./dom.js";
import { ask } from "./python.js";
import { say, site } from "./site.js";
import { tell } from "./status.js";
import { choices, keep, news, open, work } from "./store.js";

export function showPractice() {
  offer(
    part("family"),
    site.families.map((name) => [name, say(name)]),
    choices.family,
  );
  offer(
    part("level"),
    site.levels.map(String).map((level) => [level, level]),
    choices.level,
  );
  part("reveal").checked = choices.reveal;
}

function showScript(script = work.draft.script ?? "") {
  work.draft.script = script;
  if (part("script").value !== script) part("script").value = script;
  part("script").setAttribute("rows", String(Math.min(Math.max(script.split("\n").length + 1, 6), 24)));
  keep();
}

/** What is asked is set out for filling in, unless the student has begun.
 * @param {import("./working.js").Asking} asking @param {number} room */
export async function showProblem(asking, room) {
  const answer = await asking("problem", { lang: choices.lang, room });
  if (!answer) return;
  typeset(part("problem"), answer.html ?? "");
  part("problem").append(...(answer.faults ?? []).map(({ text }) => html("p", { class: "fault", lang: "en" }, text)));
  const isBlank = (work.draft.script ?? "").split("\n").every((line) => /^$|=$/.test(line.trim()));
  if (isBlank && answer.names) showScript(answer.names.map((/** @type {string} */ name) => `${name} = \n`).join(""));
}

async function mark() {
  const { lang, reveal } = choices;
  const { text, script = "" } = work.draft;
  const answer = await ask("mark", { text, script, lang, reveal });
  if (!answer || text !== work.draft.text) return;
  typeset(part("marks"), answer.html ?? "");
  part("marks").append(...(answer.faults ?? []).map((fault) => html("p", { class: "fault" }, fault.text)));
  part("marks").scrollIntoView({ behavior: "smooth", block: "nearest" });
}

async function fresh() {
  const { family, level, lang } = choices;
  const method = site.methods[choices.method].practice ? choices.method : "slope-deflection";
  const notation = work.draft.tables.notation ?? "";
  const answer = await ask("practice", { family, level: Number(level), lang, method, notation });
  if (answer?.faults) tell(answer.faults[0].text);
  else if (answer) open(answer.text);
}

for (const id of ["family", "level", "reveal"]) {
  part(id).onchange = () => {
    choices[id] = id === "reveal" ? part(id).checked : part(id).value;
    keep();
    if (id === "reveal" && part("marks").hasChildNodes()) mark();
  };
}
part("script").oninput = () => showScript(part("script").value);
part("mark").onclick = mark;
part("fresh").onclick = fresh;
news.addEventListener("edited", () => {
  part("marks").replaceChildren();
  showScript();
});
showScript();

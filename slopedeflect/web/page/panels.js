// Keeping the faults and the open tab up to date with the model.

import { showProblem } from "./checking.js";
import { html, part, roomIn, typeset } from "./dom.js";
import { isInSpace } from "./geometry.js";
import { ask, forgetStopped } from "./python.js";
import { say } from "./site.js";
import { draw, overlay } from "./sketch.js";
import { choices, emptyDraft, keep, news, takeReading, work } from "./store.js";
import { showWorking } from "./working.js";

/** @typedef {import("./python.js").Fault} Fault */

const TABS = ["results", "worked", "check", "file"];
const POINT = 1.6; // pixels, which makes a figure's lettering about that of the page

/** @param {Fault[]} faults @param {string} style */
function showFaults(faults, style = "fault") {
  overlay.faults = faults;
  const shown = (/** @type {string} */ text) => (choices.tab === "file" ? text : text.replace(/^line \d+: /, ""));
  for (const id of ["faults", "file-faults"])
    part(id).replaceChildren(...faults.map(({ text }) => html("p", { class: style, lang: "en" }, shown(text))));
  draw();
}

/** @param {"" | "empty" | "unsolved"} lack */
function showLack(lack, isBusy = isWanted) {
  part("lack").textContent = say(lack);
  part("panels").dataset.lack = lack;
  part("see_working").hidden = Boolean(lack);
  if (lack) part("panels").ariaBusy = String(isBusy);
}

/** @param {{title: string, source: string}} figure */
const figureOf = ({ title, source }) =>
  html("figure", {}, html("figcaption", {}, title), html("img", { src: source, alt: title }));

/** It stops as soon as the model has changed again. */
async function refresh() {
  const { text, tables, isUnread } = work.draft;
  const { lang, tab } = choices;
  /** @param {string} question @param {object} given */
  async function current(question, given = {}) {
    const answer = await ask(question, { text, ...given });
    return text === work.draft.text ? answer : null;
  }
  if (text === emptyDraft().text) takeReading(text, emptyDraft());
  if (text === emptyDraft().text || (!isUnread && !Object.keys(tables.nodes).length)) {
    showFaults([]);
    return showLack("empty");
  }
  if (part("panels").dataset.lack === "empty") showLack("unsolved", true);
  const reading = await current("read");
  if (!reading) return;
  takeReading(text, reading);
  if (isInSpace() && !reading.faults) part("sketch").src = (await current("sketch", { lang }))?.source ?? "";
  if (!reading.faults && !Object.keys(work.draft.tables.supports).length && !work.draft.tables.loads.length) {
    showFaults([]); // it is only begun, and that it would fall is no news
    return showLack("empty");
  }
  const room = roomIn(part("panels"));
  const isPaired = room > 32;
  const width = part("panels").clientWidth / (isPaired ? 2 : 1) / POINT;
  const results = reading.faults ? reading : await current("results", { lang, room, width });
  if (!results) return;
  overlay.deflected = tab === "check" ? [] : (results.deflected ?? []);
  showFaults(results.faults ?? results.doubts, results.faults ? "fault" : "doubt");
  showLack(results.faults ? "unsolved" : "");
  if (results.faults) return;
  part("figures").classList.toggle("paired", isPaired);
  part("figures").replaceChildren(...results.figures.map(figureOf));
  typeset(part("values"), results.html);
  if (tab === "worked") await showWorking(current, room);
  if (tab === "check") await showProblem(current, room);
  part("panels").ariaBusy = String(isWanted || text !== work.draft.text);
}

let [isWanted, isRunning] = [false, false];

/** Changes that come while Python is busy are answered together. */
export async function follow() {
  isWanted = true;
  part("panels").ariaBusy = "true";
  forgetStopped();
  if (isRunning) return;
  isRunning = true;
  try {
    while (isWanted) {
      isWanted = false;
      await refresh();
    }
  } finally {
    isRunning = false;
  }
}

/** @param {string} tab */
export function showTab(tab) {
  choices.tab = tab;
  for (const each of TABS) {
    part(`tab-${each}`).checked = each === tab;
    part(`panel-${each}`).hidden = each !== tab;
  }
  part("panels").dataset.tab = tab;
  keep();
  follow();
}

/** A tab opens at its top, which on a phone is below the drawing. @param {string} tab */
function turnTo(tab) {
  const { top, left } = part("reading").getBoundingClientRect();
  showTab(tab);
  if (top < 0 || left < part("drawing").clientWidth) part("reading").scrollIntoView();
}

for (const tab of TABS) part(`tab-${tab}`).onchange = () => turnTo(tab);
part("see_working").onclick = () => {
  turnTo("worked");
  part("tab-worked").focus({ preventScroll: true });
};
news.addEventListener("chosen", follow);
news.addEventListener("edited", () => {
  overlay.deflected = [];
  draw();
  follow();
});

let [width, timer] = [part("panels").clientWidth, 0];
window.addEventListener("resize", () => {
  if (Math.abs(part("panels").clientWidth - width) < 30) return;
  width = part("panels").clientWidth;
  clearTimeout(timer);
  timer = setTimeout(follow, 300);
});

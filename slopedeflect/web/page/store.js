// The user's work: the model, its history, and their choices. All of it is kept in the browser.

import { say, site } from "./site.js";
import { tell } from "./status.js";
import { isTable, toToml } from "./toml.js";

/** @typedef {string | number} Raw a value as the file has it */
/** @typedef {Record<string, any>} Entry a bar, a load or a support */
/** @typedef {{nodes: Record<string, Raw[]>, bars: Record<string, Entry>, supports: Record<string, any>, loads: Entry[],
 *   symbols: Entry, defaults: Entry} & Entry} Tables */
/** The text is the model. The rest is Python's reading of it, which `isUnread` says is that of an earlier text.
 * `script` is the student's working, which Undo thus brings back with its model.
 * @typedef {{text: string, tables: Tables, comments: import("./toml.js").Comment[], numbers: Record<string, number>,
 *   aliases: Record<string, [string, boolean]>, symbols: string[] | null, isUnread?: boolean, script?: string}} Draft */

const KEY = `slopedeflect ${new URL(".", location.href).pathname}`;
const MOST_UNDONE = 100;
const MOST_STORED = 1e6; // characters of history

/** A copy in which a name such as "constructor" is like any other. @template T @param {T} value @returns {T} */
function copy(value) {
  return JSON.parse(JSON.stringify(value), (_, x) => (isTable(x) ? Object.assign(Object.create(null), x) : x));
}

/** @param {Entry} tables @returns {Tables} */
const completed = (tables) =>
  copy({ symbols: {}, defaults: {}, nodes: {}, supports: {}, bars: {}, loads: [], ...tables });

/** @returns {Draft} */
export function emptyDraft() {
  const tables = completed({ units: { force: "kN", length: "m" }, defaults: { EI: "EI" } });
  return copy({ text: toToml(tables, []), tables, comments: [], numbers: {}, aliases: {}, symbols: [] });
}

/** A tab's own work comes before that of the tab which was used last. */
function stored() {
  try {
    return copy(JSON.parse(sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY) ?? "{}"));
  } catch {
    return {};
  }
}

const earlier = stored();
const spoken = navigator.languages.map((code) => code.slice(0, 2)).find((code) => code in site.words);

/** @type {{draft: Draft, past: Draft[], future: Draft[]}} */
export const work = { draft: earlier.draft ?? emptyDraft(), past: earlier.past ?? [], future: earlier.future ?? [] };
/** @type {{lang: string, tab: string, method: string, numbers: string, symmetry: boolean, stepwise: boolean,
 *   step: number, family: string, level: string, reveal: boolean} & Entry} */
export const choices = {
  ...{ lang: spoken ?? "en", tab: "results", method: "slope-deflection", numbers: "", symmetry: false },
  ...{ stepwise: false, step: 0, family: site.families[0], level: "1", reveal: false },
  ...earlier.choices,
};

/** "edited" follows a change of the text; "opened" comes before it for another model, and "read" after it.
 * "chosen" follows a choice that calls for another answer. */
export const news = new EventTarget();
/** @param {string} event */
export const announce = (event) => news.dispatchEvent(new Event(event));

let hasWarned = false;
export function keep() {
  const most = Math.floor(MOST_STORED / 2 / JSON.stringify(work.draft).length);
  const last = (/** @type {Draft[]} */ drafts) => drafts.slice(Math.max(0, drafts.length - most));
  const text = JSON.stringify({ draft: work.draft, past: last(work.past), future: last(work.future), choices });
  try {
    for (const storage of [sessionStorage, localStorage]) storage.setItem(KEY, text);
  } catch {
    if (!hasWarned) tell(say("not_stored"));
    hasWarned = true;
  }
}

let typedAt = -Infinity;

/** @param {Draft} draft */
function become(draft, isAnother = false) {
  work.draft = draft;
  typedAt = -Infinity;
  tell();
  keep();
  if (isAnother) announce("opened");
  announce("edited");
}

function remember() {
  work.past = [...work.past, work.draft].slice(-MOST_UNDONE);
  work.future = [];
}

/** @param {"past" | "future"} way */
export function travel(way) {
  const draft = work[way].pop();
  if (!draft) return;
  work[way === "past" ? "future" : "past"].push(work.draft);
  become(draft);
}

/** Another model: an example, which has been read already, or any text. @param {Draft | string} model */
export function open(model) {
  remember();
  const draft = typeof model === "string" ? { ...emptyDraft(), text: model, isUnread: true } : copy(model);
  become({ ...draft, tables: completed(draft.tables) }, true);
}

/** What is typed without a pause is undone in one go. @param {string} text */
export function type(text) {
  if (performance.now() - typedAt > 2000) remember();
  become({ ...work.draft, text, isUnread: true });
  typedAt = performance.now();
}

/** @param {string} text @param {Entry} reading */
export function takeReading(text, { tables, comments, numbers, aliases, symbols, faults }) {
  if (text !== work.draft.text || !tables) return;
  work.draft = copy({
    text,
    script: work.draft.script,
    tables: completed(tables),
    comments,
    numbers: faults ? { ...work.draft.numbers, ...numbers } : numbers, // a faulty model has no sample values
    aliases,
    symbols: symbols ?? work.draft.symbols,
  });
  keep();
  announce("read");
}

/** Thrown by a change that cannot be made, with the reason to show. */
export class Refusal extends Error {}

/** Make a change to a copy of the tables, and write the file anew. It returns what the change does, if it was made.
 * @template T @param {(tables: Tables) => T | Promise<T>} change @returns {Promise<T | undefined>} */
export async function edit(change) {
  const { text, isUnread } = work.draft;
  const tables = copy(work.draft.tables);
  const loads = [...tables.loads];
  try {
    if (isUnread) throw new Refusal(say("hint_unread"));
    const outcome = await change(tables);
    if (text !== work.draft.text) return undefined;
    if (JSON.stringify(tables) === JSON.stringify(work.draft.tables)) return outcome;
    /** @type {Draft["comments"]} */
    const comments = work.draft.comments.map(([path, comment]) => {
      return [path[0] === "loads" ? ["loads", tables.loads.indexOf(loads[Number(path[1])])] : path, comment];
    });
    remember();
    become({ ...work.draft, tables, comments, text: toToml(tables, comments) });
    return outcome;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    tell(error.message);
    return undefined;
  }
}

// Where the parts of the model are, and sums of its lengths.

import { ask } from "./python.js";
import { Refusal, work } from "./store.js";

/** @typedef {import("./store.js").Raw} Raw */
/** @typedef {import("./store.js").Entry} Entry */
/** @typedef {[number, number]} Point */

/** @param {Point} a @param {Point} b @returns {Point} */
export const plus = (a, b, times = 1) => [a[0] + times * b[0], a[1] + times * b[1]];
/** @param {Point} a @param {Point} b */
export const minus = (a, b) => plus(a, b, -1);
/** @param {Point} a @param {Point} b */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
/** @param {Point} a @param {Point} b */
export const distance = (a, b) => Math.hypot(...minus(a, b));
/** @param {Point} a @param {Point} b */
export const between = (a, b, fraction = 0.5) => plus(a, minus(b, a), fraction);
/** @param {Point} from @param {Point} to */
export const towards = (from, to) => plus([0, 0], minus(to, from), 1 / (distance(from, to) || 1));
/** Without the dust of binary fractions. @param {number} number */
export const tidy = (number) => Number(number.toFixed(9)) + 0;

/** At the sample values; NaN until Python has read it. @param {Raw} raw */
export const numberOf = (raw) => (typeof raw === "number" ? raw : (work.draft.numbers[raw] ?? Number.NaN));

/** @type {Map<string, Point>} */
const lastSeen = new Map();

/** A node whose coordinates cannot be read stays where it was. @returns {Map<string, Point>} */
export function nodePlaces() {
  const places = new Map();
  for (const [name, raws] of Object.entries(work.draft.tables.nodes)) {
    const point = /** @type {Point} */ (raws.map(numberOf));
    if (point.every(Number.isFinite)) lastSeen.set(name, point);
    if (lastSeen.has(name)) places.set(name, lastSeen.get(name));
  }
  return places;
}

/** @param {Entry} bar @returns {string[]} */
export const endsOf = (bar) => bar.nodes.map(String);

/** The bars whose two nodes have a place. @param {Map<string, Point>} places */
export function barPlaces(places) {
  return Object.entries(work.draft.tables.bars).flatMap(([name, bar]) => {
    const [a, b] = endsOf(bar).map((node) => places.get(node));
    return a && b ? [{ name, bar, a, b }] : [];
  });
}

/** The bar that a load is on, and whether the load counts from its far end. @param {Entry} load @returns {[string, boolean]} */
export const barOf = (load) => work.draft.aliases[load.bar] ?? [String(load.bar ?? ""), false];

/** @param {Entry} bar @param {string} node */
export function isHinged(bar, node) {
  const { truss, hinges = [] } = { ...work.draft.tables.defaults, ...bar };
  return truss === true || [hinges].flat().map(String).includes(node);
}

export const isInSpace = () => Object.values(work.draft.tables.nodes).some((point) => point.length === 3);

/** A factor, as a number and exactly, and a length. @typedef {[[number, string], Raw]} Term */

/** @param {Raw} raw @returns {Term} */
export const term = (raw, above = 1, below = 1) => [[above / below, `(${above})/(${below})`], raw];

/** Sums of lengths. Python does those that have symbols, units, roots or thirds. @param {Term[][]} sums @returns {Promise<Raw[]>} */
export async function totals(sums) {
  const rough = sums.map((terms) =>
    terms.reduce((sum, [[x], raw]) => sum + (typeof raw === "number" ? x * raw : Number.NaN), 0),
  );
  if (rough.every((x) => Math.abs(x - Number(x.toFixed(6))) < 1e-11)) return rough.map(tidy);
  const exact = sums.map((terms) => terms.map(([[, factor], raw]) => [factor, raw]));
  const answer = await ask("totals", { text: work.draft.text, sums: exact });
  if (!answer?.values) throw new Refusal(answer?.faults?.[0].text ?? "");
  return answer.values;
}

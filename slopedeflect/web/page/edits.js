// The changes that the tools make to the tables of a model.

import { barOf, endsOf, isHinged, numberOf, term, tidy, totals } from "./geometry.js";
import { say } from "./site.js";
import { Refusal } from "./store.js";

/** @typedef {import("./store.js").Tables} Tables */
/** @typedef {import("./store.js").Entry} Entry */
/** @typedef {import("./store.js").Raw} Raw */
/** What a tap means: a node, a fraction of the way along a bar, or else a free point.
 * @typedef {{point: import("./geometry.js").Point, raws: Raw[], node?: string, bar?: string, fraction?: [number, number]}} Spot */

const ALONG_THE_BAR = ["haunch", "EI_steps", "along", "releases", "joints", "truss"];
const OF_ONE_BAR = ["from", "to", "misfit", "along"];

/** @param {Entry} taken @param {(count: number) => string} nameFor */
function freshName(taken, nameFor) {
  let count = 0;
  while (nameFor(count) in taken) count += 1;
  return nameFor(count);
}

/** @param {Tables} tables @param {Raw[]} raws */
function addNode(tables, raws) {
  const name = freshName(tables.nodes, (i) => String.fromCharCode(65 + (i % 26)) + (i < 26 ? "" : Math.floor(i / 26)));
  tables.nodes[name] = raws;
  return name;
}

/** @param {Tables} tables @param {string} node */
export const barsAt = (tables, node) => Object.values(tables.bars).filter((bar) => endsOf(bar).includes(node));

/** Without a default stiffness, a new bar takes that of the last. @param {Tables} tables */
function usualStiffness(tables) {
  if (["EI", "I", "section", "truss"].some((key) => key in tables.defaults)) return {};
  const { nodes, hinges, releases, joints, haunch, EI_steps, ...rest } = Object.values(tables.bars).at(-1) ?? {
    EI: "EI",
  };
  return rest;
}

/** @param {Tables} tables @param {string} a @param {string} b @param {Entry} [keys] */
export function addBar(tables, a, b, keys = usualStiffness(tables)) {
  if (a === b || barsAt(tables, a).some((bar) => endsOf(bar).includes(b))) return "";
  const name = freshName(tables.bars, (i) => a + b + (i ? `_${i + 1}` : ""));
  tables.bars[name] = { nodes: [a, b], ...keys };
  return name;
}

/** The node at a spot, which is made if need be. @param {Tables} tables @param {Spot} spot */
export async function nodeAt(tables, { node, bar, fraction, raws }) {
  return node ?? (bar && fraction ? split(tables, bar, fraction) : addNode(tables, raws));
}

/** Cut a bar in two, and share out its loads. @param {Tables} tables @param {string} name @param {[number, number]} fraction */
async function split(tables, name, [part, whole]) {
  const { nodes, hinges, ...keys } = tables.bars[name];
  const [a, b] = endsOf(tables.bars[name]);
  const loads = tables.loads.filter((load) => barOf(load)[0] === name);
  const [first, last] = [tables.nodes[a], tables.nodes[b]];
  const isPlain = (/** @type {Entry} */ load) =>
    !barOf(load)[1] &&
    (!("at" in load) || [load.at, ...first, ...last].every((x) => typeof x === "number")) &&
    !OF_ONE_BAR.some((key) => key in load) &&
    !Object.values(load).some(Array.isArray);
  if (ALONG_THE_BAR.some((key) => keys[key] ?? tables.defaults[key]) || !loads.every(isPlain)) {
    throw new Refusal(say("cannot_split", { name }));
  }
  const raws = await totals([0, 1].map((i) => [term(first[i], tidy(whole - part), whole), term(last[i], part, whole)]));
  const cut = tidy((Math.hypot(...[0, 1].map((i) => numberOf(last[i]) - numberOf(first[i]))) * part) / whole);
  const node = addNode(tables, raws);
  const own = (/** @type {string} */ end) => (isHinged({ hinges }, end) ? { ...keys, hinges: [end] } : keys);
  delete tables.bars[name];
  const [near, far] = [addBar(tables, a, node, own(a)), addBar(tables, node, b, own(b))];
  for (const load of loads) {
    if (!("at" in load)) tables.loads.push({ ...load, bar: far });
    Object.assign(load, load.at > cut ? { bar: far, at: tidy(load.at - cut) } : { bar: near });
  }
  return node;
}

/** @param {Entry} bar @param {string} node @param {boolean} isWanted */
export function setHinge(bar, node, isWanted) {
  bar.hinges = endsOf(bar).filter((end) => (end === node ? isWanted : isHinged(bar, end)));
  if (!bar.hinges.length) delete bar.hinges;
}

/** @param {Tables} tables @param {string} node */
export function toggleHinge(tables, node) {
  const bars = barsAt(tables, node);
  const isWanted = !bars.every((bar) => isHinged(bar, node));
  for (const bar of bars) setHinge(bar, node, isWanted);
}

/** How far a bar reaches along an axis: its nodes' coordinates, the lesser first. @param {Tables} tables @param {string} name @param {number} axis */
export function reach(tables, name, axis) {
  return endsOf(tables.bars[name])
    .map((node) => tables.nodes[node]?.[axis])
    .sort((x, y) => numberOf(x) - numberOf(y));
}

/** Give a bar another reach. Nodes level with its far end or beyond move along, so that the frame keeps its shape.
 * @param {Tables} tables @param {string} name @param {number} axis @param {import("./geometry.js").Term} wanted */
export async function stretch(tables, name, axis, wanted) {
  if (typeof wanted[1] === "number" && wanted[1] <= 0) throw new Refusal(say("bad_length"));
  const [low, high] = reach(tables, name, axis);
  const moved = Object.values(tables.nodes).filter((point) => numberOf(point[axis]) >= numberOf(high) - 1e-9);
  const raws = await totals(moved.map((point) => [term(point[axis]), term(high, -1), term(low), wanted]));
  for (const [i, point] of moved.entries()) point[axis] = raws[i];
}

/** With what is on it, and the nodes that it leaves bare. @param {Tables} tables @param {string} name */
export function removeBar(tables, name) {
  const ends = endsOf(tables.bars[name]);
  tables.loads = tables.loads.filter((load) => barOf(load)[0] !== name);
  delete tables.bars[name];
  for (const node of ends.filter((end) => !barsAt(tables, end).length)) removeNode(tables, node);
}

/** @param {Tables} tables @param {string} node */
export function removeNode(tables, node) {
  delete tables.nodes[node];
  delete tables.supports[node];
  tables.loads = tables.loads.filter((load) => String(load.node) !== node);
  for (const [name, bar] of Object.entries(tables.bars)) {
    if (name in tables.bars && endsOf(bar).includes(node)) removeBar(tables, name);
  }
}

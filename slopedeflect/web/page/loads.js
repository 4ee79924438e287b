// Loads on the board. Forces and couples are arrows; any other kind is written out beside its place.

import { svg } from "./dom.js";
import { barOf, between, distance, dot, endsOf, minus, numberOf, plus, towards } from "./geometry.js";
import { arrow, label, stroke, turningArrow } from "./marks.js";
import { numeral } from "./site.js";
import { work } from "./store.js";
import { view } from "./view.js";

/** @typedef {import("./geometry.js").Point} Point */
/** @typedef {import("./store.js").Raw} Raw */

const DRAWN = ["fx", "fy", "fn", "mz", "qx", "qy", "qn"];
const PLACING = ["node", "bar", "at", "from", "to", "per", "along", "case"];
const [ARROW, BAND, GAP] = [42, 22, 5];

/** A symbol without a value counts as 1. @param {Raw} raw */
const sizeOf = (raw) => (Number.isNaN(numberOf(raw)) ? (/^\s*[-−]/.test(String(raw)) ? -1 : 1) : numberOf(raw));

/** The arrow shows the sign. @param {Raw[]} raws @param {string} key */
function magnitude(raws, key) {
  const { force, length } = work.draft.tables.units ?? {};
  const unit = force && length ? ` ${{ f: force, q: `${force}/${length}`, m: `${force}·${length}` }[key[0]]}` : "";
  const texts = raws.map((x) =>
    typeof x === "number" ? numeral(Math.abs(x)) : String(x).replace(/^[-−]([^-+−]*)$/, "$1"),
  );
  return texts.join(" … ") + (raws.every((x) => typeof x === "number") ? unit : "");
}

/** @param {Point} at @param {Point} way @param {string} text @param {number} back how far the arrow stands off */
function force(at, way, text, back) {
  const tail = plus(at, way, -ARROW - back);
  const isLevel = Math.abs(way[0]) > 0.9;
  const [place, side] = isLevel ? [plus(tail, way, 10), [0, 1]] : [tail, minus([0, 0], way)];
  return [...arrow(tail, plus(at, way, -back), 11), label(place, /** @type {Point} */ (side), text)];
}

/** @param {Point} a @param {Point} b @param {Point} way @param {number[]} sizes @param {string} text @param {number} back */
function band(a, b, way, sizes, text, back) {
  const largest = sizes.reduce((x, y) => (Math.abs(y) > Math.abs(x) ? y : x)) || 1;
  const [along, out] = [towards(a, b), plus([0, 0], way, -Math.sign(largest))];
  const isAxial = Math.abs(dot(along, way)) > 0.95;
  const side = isAxial ? /** @type {Point} */ ([along[1], -along[0]]) : out;
  const count = Math.min(Math.max(2, Math.round(distance(a, b) / (isAxial ? 30 : 20))), 80);
  const pairs = Array.from({ length: count + 1 }, (_, i) => {
    const place = (i / count) * (sizes.length - 1);
    const size = sizes[Math.floor(place)] + (sizes[Math.ceil(place)] - sizes[Math.floor(place)]) * (place % 1);
    const tip = plus(between(a, b, i / count), side, back);
    return [plus(tip, out, (BAND * size) / largest), tip];
  });
  const outline = isAxial ? [] : [stroke(pairs.map(([tail]) => tail))];
  const name = label(plus(between(a, b, back > GAP ? 0.3 : 0.5), side, back + (isAxial ? 4 : BAND)), side, text);
  return [...pairs.flatMap(([tail, tip]) => arrow(tail, tip, 7)), ...outline, name];
}

/** One group for each load. @param {Map<string, Point>} pixels of the nodes @param {number} [chosen] */
export function drawLoads(pixels, chosen) {
  const { loads, bars } = work.draft.tables;
  /** How much room is taken at each place. @type {Map<string, number>} */
  const taken = new Map();
  const take = (/** @type {string} */ place, room = 0) =>
    (taken.set(place, (taken.get(place) ?? GAP) + room).get(place) ?? 0) - room;
  const groups = [...loads.entries()].sort(([, x], [, y]) => Number("at" in x) - Number("at" in y));
  return groups.map(([index, load]) => {
    const [name, isBackwards] = barOf(load);
    const ends = name in bars ? endsOf(bars[name]) : [String(load.node), String(load.node)];
    const [first, last] = ends.map((node) => pixels.get(node));
    const group = svg("g", { class: index === chosen ? "load chosen" : "load", "data-load": index });
    if (!first || !last) return group;
    const [a, b] = isBackwards ? [last, first] : [first, last];
    /** @param {Raw} raw @param {Point} otherwise */
    const along = (raw, otherwise) =>
      Number.isFinite(numberOf(raw)) ? plus(a, towards(a, b), numberOf(raw) * view.scale) : otherwise;
    const [x, y] = towards(first, last);
    /** @type {Record<string, Point>} */
    const ways = { x: [1, 0], y: [0, -1], n: [y, -x] };
    const at = along(load.at, between(a, b));
    for (const key of DRAWN.filter((each) => each in load)) {
      const raws = [load[key]].flat();
      const [sizes, text, way] = [raws.map(sizeOf), magnitude(raws, key), ways[key[1]]];
      const place = `${name || load.node} ${key[1]} ${sizes.some((size) => size < 0)}`;
      if (sizes.every((size) => size === 0)) continue;
      if (key === "mz") group.append(...turningArrow(at, sizes[0] < 0), label(plus(at, [14, -14]), [0.7, -0.7], text));
      else if (key[0] === "q")
        group.append(...band(along(load.from, a), along(load.to, b), way, sizes, text, take(place, BAND + 20)));
      else group.append(...force(at, plus([0, 0], way, Math.sign(sizes[0])), text, take(place, name ? 0 : ARROW + 20)));
    }
    const others = Object.entries(load).filter(([key]) => !DRAWN.includes(key) && !PLACING.includes(key));
    const text = others.map(([key, value]) => `${key} = ${value}`).join(", ");
    if (text) group.append(label(plus(at, [0, 18 + take(`${name || load.node} text`, 16)]), [0, 1], text, "aside"));
    return group;
  });
}

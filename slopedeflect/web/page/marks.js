// The signs of a structural sketch. Points are pixels, with y downwards.

import { svg } from "./dom.js";
import { between, distance, plus, towards } from "./geometry.js";

/** @typedef {import("./geometry.js").Point} Point */

const GROUND = (/** @type {number} */ y) => `M-15 ${y}h30${"m-1 0l-5 6m0-6".repeat(6)}`;
const WHEEL = (/** @type {number} */ x) => `M${x} 12a3 3 0 0 0 0 6a3 3 0 0 0 0-6`;
/** @type {Record<string, string>} */
const SUPPORTS = {
  fixed: GROUND(0),
  pinned: `M0 0l9 15h-18z${GROUND(15)}`,
  roller: `M0 0l9 12h-18z${WHEEL(-5)}${WHEEL(5)}${GROUND(18)}`,
  guided: `M-12 0h24${GROUND(6)}`,
};

/** @param {Point[]} points @param {string} style */
export const stroke = (points, style = "") => svg("polyline", { points: points.join(" "), class: style });

/** @param {Point} centre @param {number} r @param {string} style */
export const ring = ([cx, cy], r, style) => svg("circle", { cx, cy, r, class: style });

/** Text beside a point. @param {Point} at @param {Point} side a unit vector @param {string} text */
export function label(at, side, text, style = "") {
  const [x, y] = plus(at, side, 6);
  const anchor = Math.abs(side[0]) < 0.4 ? "middle" : side[0] > 0 ? "start" : "end";
  const short = text.length > 40 ? `${text.slice(0, 39)}…` : text;
  return svg("text", { x, y, dy: `${0.33 + 0.45 * side[1]}em`, "text-anchor": anchor, class: style }, short);
}

/** @param {Point} tail @param {Point} tip */
function arrowhead(tail, tip, size = 9) {
  const way = towards(tail, tip);
  const corners = [0.36, -0.36].map((x) => plus(plus(tip, way, -size), [-way[1], way[0]], x * size));
  return svg("polygon", { points: [tip, ...corners].join(" ") });
}

/** @param {Point} tail @param {Point} tip */
export function arrow(tail, tip, size = 9) {
  if (distance(tail, tip) < size) return [];
  return [stroke([tail, between(tail, tip, 1 - size / 2 / distance(tail, tip))]), arrowhead(tail, tip, size)];
}

/** @param {Point} centre @param {boolean} isClockwise */
export function turningArrow(centre, isClockwise) {
  const angles = Array.from({ length: 17 }, (_, i) => (isClockwise ? 200 - 14 * i : 14 * i - 24) * (Math.PI / 180));
  const points = angles.map((angle) => plus(centre, [Math.cos(angle), -Math.sin(angle)], 20));
  return [stroke(points.slice(0, -1)), arrowhead(points[14], points[16])];
}

/** A kind that has no sign here is a square. @param {Point} at @param {string} kind @param {number} turn degrees, clockwise */
export function support(at, kind, turn) {
  const d = Object.hasOwn(SUPPORTS, kind) ? SUPPORTS[kind] : `M-7 0h14v14h-14z${GROUND(14)}`;
  return svg("path", { d, class: "support", transform: `translate(${at}) rotate(${turn})` });
}

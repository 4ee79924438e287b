// Which part of the plane the board shows, and what a point of the board means.

import { part } from "./dom.js";
import { barPlaces, between, distance, dot, endsOf, minus, nodePlaces, numberOf, tidy } from "./geometry.js";
import { work } from "./store.js";

/** @typedef {import("./geometry.js").Point} Point */

const FINEST = 22; // pixels between lines of the grid
const NEAR = 16; // pixels within which a tap is on something
const MARGIN = 70; // pixels around the frame, for its loads and supports

/** `scale` is in pixels to a unit of length. */
export const view = { centre: /** @type {Point} */ ([3, 2]), scale: 36 };

/** @returns {Point} */
export const boardSize = () => [part("board").clientWidth, part("board").clientHeight];

/** @param {Point} point @returns {Point} */
export function onBoard(point, [width, height] = boardSize()) {
  const [x, y] = minus(point, view.centre);
  return [width / 2 + x * view.scale, height / 2 - y * view.scale];
}

/** @param {Point} pixel @returns {Point} */
export function inModel([x, y]) {
  const [width, height] = boardSize();
  return [view.centre[0] + (x - width / 2) / view.scale, view.centre[1] - (y - height / 2) / view.scale];
}

export function gridStep() {
  const power = 10 ** Math.floor(Math.log10(FINEST / view.scale));
  return power * ([1, 5].find((x) => x * power * view.scale >= FINEST * (x === 5 ? 1.5 : 1)) ?? 10);
}

/** @param {Point} point */
export function isInView(point) {
  const size = boardSize();
  return onBoard(point, size).every((x, axis) => x > 8 && x < size[axis] - 8);
}

/** Show the whole frame, or else room for a portal. */
export function fit() {
  const [places, size] = [[...nodePlaces().values()], boardSize()];
  const points =
    places.length > 1
      ? places
      : [
          [0, 0],
          [7, 5],
        ];
  const [low, high] = [Math.min, Math.max].map((most) => [0, 1].map((axis) => most(...points.map((x) => x[axis]))));
  const scale = Math.min(...size.map((room, axis) => Math.max(room * 0.8 - MARGIN, 50) / (high[axis] - low[axis])));
  view.scale = Number.isFinite(scale) ? scale : view.scale;
  view.centre = between([low[0], low[1]], [high[0], high[1]]);
}

/** @param {number} factor @param {Point} about the point of the model that stays put */
export function zoom(factor, about = view.centre) {
  if (view.scale * factor < 1e-4 || view.scale * factor > 1e6) return;
  view.centre = between(about, view.centre, 1 / factor);
  view.scale *= factor;
}

/** On the grid, or in line with a node, whose coordinate it then takes as written. @param {Point} point @param {string} [except] */
export function snapped(point, except) {
  const [step, nodes] = [gridStep(), Object.entries(work.draft.tables.nodes).filter(([name]) => name !== except)];
  const raws = point.map((x, axis) => {
    const offered = [...nodes.map(([, each]) => each[axis]), tidy(Math.round(x / step) * step)];
    const miss = (/** @type {string | number} */ raw) => Math.abs(numberOf(raw) - x);
    return offered
      .filter((raw) => miss(raw) <= step)
      .reduce((best, raw) => (miss(raw) < miss(best) - 1e-9 ? raw : best));
  });
  return { raws, point: /** @type {Point} */ (raws.map(numberOf)) };
}

/** @param {Point} point @param {number} within @returns {Partial<import("./edits.js").Spot> | undefined} */
export function partAt(point, within) {
  const places = nodePlaces();
  const [nearest] = [...places].sort(([, a], [, b]) => distance(a, point) - distance(b, point));
  if (nearest && distance(nearest[1], point) < within) return { node: nearest[0], point: nearest[1] };
  const feet = barPlaces(places).map((each) => {
    const along = dot(minus(point, each.a), minus(each.b, each.a)) / distance(each.a, each.b) ** 2;
    return { ...each, along, miss: distance(between(each.a, each.b, along), point) };
  });
  const [foot] = feet
    .filter(({ along, miss }) => along > 0 && along < 1 && miss < within)
    .sort((x, y) => x.miss - y.miss);
  if (!foot) return undefined;
  // A level or upright bar is divided as the grid is; any other in tenths, or in twelfths if it has symbols.
  const isPlain = endsOf(foot.bar).every((node) => work.draft.tables.nodes[node].every((x) => typeof x === "number"));
  const [length, step] = [tidy(distance(foot.a, foot.b)), gridStep()];
  const isOnGrid = isPlain && minus(foot.a, foot.b).includes(0) && length > 1.5 * step;
  const [unit, whole] = isOnGrid ? [step, length] : [1, isPlain ? 10 : 12];
  const count = Math.min(Math.max(Math.round((foot.along * whole) / unit), 1), Math.ceil(whole / unit - 1e-6) - 1);
  return {
    bar: foot.name,
    fraction: [tidy(count * unit), whole],
    point: between(foot.a, foot.b, (count * unit) / whole),
  };
}

/** @param {Point} point @returns {import("./edits.js").Spot} */
export function spotAt(point) {
  const free = snapped(point);
  return { ...free, ...(partAt(point, NEAR / view.scale) ?? partAt(free.point, 1e-9)) };
}

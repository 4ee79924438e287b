// Drawing the model on the board.

import { part, svg } from "./dom.js";
import {
  barPlaces,
  between,
  distance,
  dot,
  endsOf,
  isHinged,
  minus,
  nodePlaces,
  plus,
  tidy,
  towards,
} from "./geometry.js";
import { drawLoads } from "./loads.js";
import { label, ring, stroke, support } from "./marks.js";
import { numeral, say } from "./site.js";
import { work } from "./store.js";
import { boardSize, gridStep, inModel, onBoard, view } from "./view.js";

/** @typedef {import("./geometry.js").Point} Point */
/** @typedef {{node?: string, bar?: string, load?: number}} Chosen */

/** What is shown over the model. `start` is where the next bar begins, and `cursor` where a tap would land.
 * @type {{chosen: Chosen, start: Point | null, cursor: Point | null, faults: import("./python.js").Fault[], deflected: Point[][]}} */
export const overlay = { chosen: {}, start: null, cursor: null, faults: [], deflected: [] };

const MOST_NAMED = 60; // nodes; more names would hide the frame

function grid() {
  const [step, size] = [gridStep(), boardSize()];
  const [low, high] = [inModel([0, size[1]]), inModel([size[0], 0])];
  const every = step * view.scale < 45 ? 2 : 1;
  return [0, 1].flatMap((axis) => {
    const first = Math.ceil(low[axis] / step);
    const counts = Array.from({ length: Math.min((high[axis] - low[axis]) / step + 1, 400) }, (_, i) => first + i);
    return counts.flatMap((count) => {
      const at = onBoard([count * step, count * step], size)[axis];
      /** @type {Point[]} */
      const ends = axis
        ? [
            [0, at],
            [size[0], at],
          ]
        : [
            [at, size[1]],
            [at, 0],
          ];
      const isNumbered = count % every === 0 && at > 20 && at < size[axis] - 20;
      const number = isNumbered ? [label(ends[0], axis ? [1, 0] : [0, -1], numeral(tidy(count * step)), "tick")] : [];
      return [stroke(ends, count ? "grid" : "grid axis"), ...number];
    });
  });
}

/** That of a level or upright bar that starts from zero. @param {(string | number)[]} first @param {(string | number)[]} last */
function lengthAsWritten(first, last) {
  const [ends, ...others] = [0, 1].map((axis) => [first[axis], last[axis]]).filter(([x, y]) => x !== y);
  return !others.length && ends?.includes(0) ? String(ends.find(Boolean)).replace(/^-([^-+]*)$/, "$1") : "";
}

/** Its length, and its stiffness where that is its own. @param {ReturnType<typeof barPlaces>[number]} placed @param {Point} middle */
function barLabel({ bar, a, b }, middle) {
  const [first, last] = endsOf(bar).map((node) => work.draft.tables.nodes[node]);
  const isPlain = [...first, ...last].every((x) => typeof x === "number");
  const length = isPlain
    ? `${numeral(Number((distance(a, b) / view.scale).toPrecision(4)))} ${work.draft.tables.units?.length ?? ""}`
    : lengthAsWritten(first, last);
  const shape = ["haunch", "EI_steps", "releases", "joints"].filter((key) => key in bar);
  const stiffness = typeof bar.EI === "number" ? `EI = ${numeral(bar.EI)}` : String(bar.EI ?? "");
  const whole = [length.trim(), stiffness.replace(/\*(?=[EI])/g, ""), ...shape].filter(Boolean).join(", ");
  const [x, y] = towards(a, b);
  const isShort = Math.abs(y) < 0.9 && distance(a, b) < 8 * whole.length + 40;
  const isInwards = dot([-y, x], Math.abs(y) > 0.9 ? minus(middle, between(a, b)) : [0, 1]) >= 0;
  return label(between(a, b), isInwards ? [-y, x] : [y, -x], isShort ? length : whole, "aside");
}

/** A node with its support, its hinges and its name. @param {string} name @param {Point} at @param {ReturnType<typeof barPlaces>} bars */
function node(name, at, bars, isNamed = true) {
  const ways = bars.map(({ bar, a, b }) => ({
    way: towards(at, endsOf(bar)[0] === name ? b : a),
    isFree: isHinged(bar, name),
  }));
  const [x, y] = ways.reduce((sum, { way }) => plus(sum, way), /** @type {Point} */ ([0, 0]));
  const held = work.draft.tables.supports[name];
  const kind = held?.fix || held?.springs ? "" : (held?.type ?? held);
  const isWall = (kind === "fixed" || kind === "guided") && Math.abs(x) > Math.abs(y) + 0.1;
  const turn = held?.angle
    ? -Number(held.angle) || 0
    : isWall
      ? 90 * Math.sign(x)
      : y > 0.5 && kind === "fixed"
        ? 180
        : 0;
  const hinges = ways.filter(({ isFree }) => isFree).map(({ way }) => ring(plus(at, way, 9), 4, "hinge"));
  // The name goes into the corner that is farthest from the bars and the loads above, or else under its support.
  /** @type {Point[]} */
  const corners = [
    [-0.7, 0.7],
    [0.7, 0.7],
    [-0.7, -0.7],
    [0.7, -0.7],
  ];
  const crowding = (/** @type {Point} */ corner) =>
    Math.max(...ways.map(({ way }) => dot(way, corner)), 0) + (corner[1] < 0 ? 0.3 : 0);
  const [side] = corners.sort((p, q) => crowding(p) - crowding(q));
  return [
    ...(held ? [support(at, kind, turn)] : []),
    ...(hinges.length && hinges.length === ways.length ? [ring(at, 5, "hinge")] : [ring(at, 2.6, "node"), ...hinges]),
    held && !turn
      ? label(plus(at, [0, kind === "fixed" ? 4 : 22]), [0, 1], isNamed ? name : "", "name")
      : label(plus(at, [side[0] * (held ? 12 : 4), 0]), side, isNamed ? name : "", "name"),
  ];
}

export function draw() {
  const size = boardSize();
  const pixels = new Map([...nodePlaces()].map(([name, point]) => [name, onBoard(point, size)]));
  const [bars, { chosen, faults }, isNamed] = [barPlaces(pixels), overlay, pixels.size <= MOST_NAMED];
  const middle = [...pixels.values()].reduce((sum, at) => plus(sum, at, 1 / pixels.size), [0, 0]);
  const [badNodes, badBars] = [faults.flatMap((x) => x.nodes), faults.flatMap((x) => x.bars)];
  const warning = (/** @type {Point} */ at) => [
    ring(plus(at, [16, -16]), 8, "badge"),
    label(plus(at, [16, -16]), [0, 0], "!", "badge"),
  ];
  const barsAt = (/** @type {string} */ name) => bars.filter(({ bar }) => endsOf(bar).includes(name));
  part("model").replaceChildren(
    svg("g", {}, ...grid()),
    ...bars.filter(({ name }) => name === chosen.bar).map(({ a, b }) => stroke([a, b], "halo")),
    ...[...pixels].filter(([name]) => name === chosen.node).map(([, at]) => ring(at, 13, "halo")),
    ...overlay.deflected.map((curve) =>
      stroke(
        curve.map((point) => onBoard(point, size)),
        "deflected",
      ),
    ),
    label([size[0] - 2, size[1] - 26], [-1, 0], overlay.deflected.length ? say("dashed") : "", "legend"),
    ...bars.map(({ a, b }) => stroke([a, b], "bar")),
    ...drawLoads(pixels, chosen.load),
    ...(isNamed ? bars.map((each) => barLabel(each, middle)) : []),
    ...[...pixels].flatMap(([name, at]) => node(name, at, barsAt(name), isNamed)),
    ...bars
      .filter(({ name }) => badBars.includes(name))
      .flatMap(({ a, b }) => [stroke([a, b], "faulty"), ...warning(between(a, b))]),
    ...[...pixels]
      .filter(([name]) => badNodes.includes(name))
      .flatMap(([, at]) => [ring(at, 11, "faulty"), ...warning(at)]),
  );
  drawCursor();
}

export function drawCursor() {
  const [start, cursor] = [overlay.start, overlay.cursor].map((point) => point && onBoard(point));
  const marks = [...(start ? [ring(start, 7, "start")] : []), ...(cursor ? [ring(cursor, 10, "cursor")] : [])];
  if (start && cursor && distance(start, cursor)) {
    const length = numeral(Number((distance(start, cursor) / view.scale).toPrecision(4)));
    marks.push(stroke([start, cursor], "cursor"), label(between(start, cursor), [0.7, -0.7], length, "aside"));
  }
  part("cursor").replaceChildren(...marks);
}

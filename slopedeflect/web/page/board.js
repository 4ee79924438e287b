// The board's answer to a mouse, fingers and the keyboard.

import { part } from "./dom.js";
import { between, distance, isInSpace, minus, nodePlaces, plus } from "./geometry.js";
import { choose, removeChosen } from "./inspector.js";
import { numeral, say } from "./site.js";
import { draw, drawCursor, overlay } from "./sketch.js";
import { edit, news, travel, work } from "./store.js";
import { held, showHint, showTools, takeUp, useTool } from "./tools.js";
import { fit, gridStep, inModel, isInView, partAt, snapped, spotAt, view, zoom } from "./view.js";

/** @typedef {import("./geometry.js").Point} Point */

const SLIP = 9; // pixels that a tap may move
/** @type {Record<string, Point>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

const board = part("board");
/** @type {Map<number, Point>} */
const fingers = new Map();
/** @type {{from: Point, spot: import("./edits.js").Spot, load?: number, isDrag: boolean} | null} */
let press = null;
let isFitDue = true;

/** @param {MouseEvent} event @returns {Point} */
function pixelOf(event) {
  const { left, top } = board.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

board.addEventListener("pointerdown", (event) => {
  if (event.button) return;
  const from = pixelOf(event);
  const drawn = /** @type {Element} */ (event.target).closest("[data-load]")?.getAttribute("data-load");
  const load = partAt(inModel(from), SLIP / view.scale) ? null : drawn; // the frame comes first only close to it
  fingers.set(event.pointerId, from);
  board.setPointerCapture(event.pointerId);
  press =
    fingers.size > 1
      ? null
      : { from, spot: spotAt(inModel(from)), load: load ? Number(load) : undefined, isDrag: false };
});

board.addEventListener("pointermove", (event) => {
  const [pixel, before] = [pixelOf(event), fingers.get(event.pointerId)];
  const other = [...fingers].find(([id]) => id !== event.pointerId)?.[1];
  if (before) fingers.set(event.pointerId, pixel);
  if (press) press.isDrag ||= distance(pixel, press.from) > SLIP;
  const isMovingNode = held.tool === "select" && press?.spot.node;
  if (before && (other || (press?.isDrag && held.tool !== "bar" && !isMovingNode))) {
    view.centre = plus(view.centre, minus(inModel(before), inModel(pixel)), other ? 0.5 : 1);
    if (other) zoom(distance(pixel, other) / distance(before, other) || 1, inModel(between(pixel, other)));
    return draw();
  }
  if (press?.isDrag) overlay.start = press.spot.point;
  overlay.cursor = (isMovingNode ? snapped(inModel(pixel), isMovingNode) : spotAt(inModel(pixel))).point;
  drawCursor();
});

board.addEventListener("pointerup", async (event) => {
  const [ended, point] = [press, inModel(pixelOf(event))];
  const node = ended?.spot.node;
  release(event);
  if (!ended) return;
  if (!ended.isDrag) return useTool(ended.spot, ended.load);
  if (held.tool === "bar") await useTool(spotAt(point));
  else if (held.tool === "select" && node) {
    await edit((tables) => Object.assign(tables.nodes, { [node]: snapped(point, node).raws }));
    choose({ node });
  }
  overlay.start = null;
  showHint();
  draw();
});

/** @param {PointerEvent} event */
function release(event) {
  fingers.delete(event.pointerId);
  press = overlay.cursor = null;
  drawCursor();
}
board.addEventListener("pointercancel", release);
board.addEventListener("pointerleave", release);

board.addEventListener("wheel", (event) => {
  if (!event.ctrlKey) return; // a plain wheel scrolls the page
  event.preventDefault();
  zoom(Math.exp(-event.deltaY / 300), inModel(pixelOf(event)));
  draw();
});

/** @param {Point} point */
function moveCursor(point) {
  const { node, bar, point: at } = spotAt(point);
  overlay.cursor = point;
  if (!isInView(point)) view.centre = point;
  const what = node ? say("node", { name: node }) : bar ? say("bar", { name: bar }) : "";
  part("spoken").textContent = `${at.map(numeral).join("; ")} ${what}`;
  draw();
}

board.addEventListener("keydown", (event) => {
  /** @type {[Point, number]} */
  const [cursor, step] = [overlay.cursor ?? overlay.start ?? [0, 0], gridStep()];
  const onGrid = /** @type {Point} */ (cursor.map((x) => Math.round(x / step) * step));
  // The cursor stops at a node that is off the grid, if that is the nearest to it.
  const nearby = [...nodePlaces().values()].find((at) => distance(at, onGrid) < 0.72 * step);
  if (event.key in ARROWS) moveCursor(plus(onGrid, ARROWS[event.key], step));
  else if (event.key === "Enter" || event.key === " ") useTool(spotAt(nearby ?? cursor));
  else if (event.key === "Escape") takeUp("tool", held.tool);
  else if (event.key === "Delete" || event.key === "Backspace") removeChosen();
  else return;
  event.preventDefault();
});
board.addEventListener("focus", () => board.matches(":focus-visible") && moveCursor(overlay.cursor ?? [0, 0]));

document.addEventListener("keydown", (event) => {
  const key = event.key.toLowerCase();
  const isTyping = /** @type {Element} */ (event.target).matches("textarea, input[type=text]");
  if (isTyping || !(event.ctrlKey || event.metaKey) || !["y", "z"].includes(key)) return;
  event.preventDefault();
  step(key === "z" && !event.shiftKey ? "past" : "future");
});

/** @param {"past" | "future"} way */
function step(way) {
  overlay.start = null;
  choose({});
  travel(way);
}

const VIEWS = { zoom_in: () => zoom(1.4), zoom_out: () => zoom(1 / 1.4), fit };
for (const [id, change] of Object.entries(VIEWS)) {
  part(id).onclick = () => {
    change();
    draw();
  };
}
part("undo").onclick = () => step("past");
part("redo").onclick = () => step("future");

/** @type {Map<string, string>} */
let placesBefore = new Map();

/** The view follows a node that has gone out of it, but not while the user has only zoomed in. */
function follow() {
  const places = [...nodePlaces()];
  const hasLeft = places.some(([name, at]) => placesBefore.get(name) !== String(at) && !isInView(at));
  placesBefore = new Map(places.map(([name, at]) => [name, String(at)]));
  if (isFitDue || hasLeft) fit();
  isFitDue &&= Boolean(work.draft.isUnread);
  part("undo").disabled = !work.past.length;
  part("redo").disabled = !work.future.length;
  part("paper").classList.toggle("locked", Boolean(work.draft.isUnread));
  part("paper").classList.toggle("space", isInSpace());
  part("editing").inert = isInSpace();
  showHint();
  draw();
}

news.addEventListener("edited", follow);
news.addEventListener("read", follow);
news.addEventListener("opened", () => {
  isFitDue = true;
  takeUp("tool", work.draft.isUnread || Object.keys(work.draft.tables.nodes).length ? "select" : "bar");
  showTools();
});

let width = 0;
new ResizeObserver(() => {
  isFitDue ||= width !== board.clientWidth; // a phone's bars and keyboard change only the height
  width = board.clientWidth;
  follow();
}).observe(part("paper"));

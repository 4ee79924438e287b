// What each tool does at a spot of the board.

import { html, part } from "./dom.js";
import { addBar, nodeAt, reach, toggleHinge } from "./edits.js";
import { distance, endsOf, isInSpace, nodePlaces, numberOf, term, totals } from "./geometry.js";
import { choose } from "./inspector.js";
import { say } from "./site.js";
import { overlay } from "./sketch.js";
import { edit, work } from "./store.js";
import { spotAt } from "./view.js";

/** @typedef {import("./edits.js").Spot} Spot */
/** @typedef {import("./store.js").Tables} Tables */

/** @type {Record<string, string>} */
const ICONS = { select: "↖", bar: "╱", support: "△", hinge: "○", load: "↓" };
/** @type {Record<string, string[]>} */
const KINDS = {
  support: ["fixed", "pinned", "roller", "guided"],
  load: ["load_spread", "load_across", "load_down", "load_couple"],
};
/** @type {Record<string, Record<string, number>>} */
const FIRST_VALUES = { load_across: { fx: 20 }, load_down: { fy: -20 }, load_couple: { mz: 10 } };

/** The tool, and the kind that each tool places. @type {Record<string, string>} */
export const held = {
  tool: Object.keys(work.draft.tables.nodes).length ? "select" : "bar",
  support: "fixed",
  load: "load_spread",
};

/** @param {string} group @param {string} value @param {(string | Node)[]} face */
function radio(group, value, ...face) {
  const change = () => takeUp(group, value);
  return html(
    "label",
    {},
    html("input", { type: "radio", name: group, checked: held[group] === value, change }),
    html("span", {}, ...face),
  );
}

/** @param {string} group @param {string} value */
export function takeUp(group, value) {
  held[group] = value;
  overlay.start = null;
  if (group === "tool") showKinds();
  choose({});
  showHint();
}

function showKinds() {
  part("kinds").replaceChildren(...(KINDS[held.tool] ?? []).map((kind) => radio(held.tool, kind, say(kind))));
  part("kinds").ariaLabel = say(`tool_${held.tool}`);
}

export function showTools() {
  const icon = (/** @type {string} */ tool) => html("i", { class: `icon ${tool}`, "aria-hidden": "true" }, ICONS[tool]);
  part("tools").replaceChildren(
    ...Object.keys(ICONS).map((tool) => radio("tool", tool, icon(tool), say(`tool_${tool}`))),
  );
  showKinds();
  showHint();
}

export function showHint() {
  const step = overlay.start ? "bar_end" : held.tool === "load" && held.load === "load_spread" ? "spread" : held.tool;
  part("hint").textContent = say(`hint_${work.draft.isUnread ? "unread" : isInSpace() ? "space" : step}`);
}

/** Each bar starts where the last one ended. @param {Spot} spot */
async function drawBar(spot) {
  const from = overlay.start;
  overlay.start = from && distance(from, spot.point) < 1e-9 ? null : spot.point;
  if (!from || !overlay.start) return choose({});
  const start = spotAt(from);
  const bar = await edit(async (tables) => {
    if (start.bar && start.bar === spot.bar) return "";
    return addBar(tables, await nodeAt(tables, start), await nodeAt(tables, spot));
  });
  if (!bar) overlay.start = null;
  choose(bar ? { bar } : {});
}

/** The distance of a spot from its bar's first node. @param {Tables} tables @param {string} bar @param {Spot} spot */
async function distanceAlong(tables, bar, { fraction = [1, 2], point }) {
  const reaches = [0, 1]
    .map((axis) => reach(tables, bar, axis))
    .filter(([low, high]) => numberOf(low) !== numberOf(high));
  if (reaches.length > 1)
    return Number(distance(nodePlaces().get(endsOf(tables.bars[bar])[0]) ?? point, point).toPrecision(2));
  return (await totals([[term(reaches[0][1], ...fraction), term(reaches[0][0], -fraction[0], fraction[1])]]))[0];
}

/** @param {Tables} tables @param {Spot} spot */
async function newLoad(tables, spot) {
  const { node, bar } = spot;
  if (held.load !== "load_spread") {
    return { ...(bar ? { bar, at: await distanceAlong(tables, bar, spot) } : { node }), ...FIRST_VALUES[held.load] };
  }
  const [left, right] = bar ? reach(tables, bar, 0).map(numberOf) : [];
  return bar && { bar, ...(left === right ? { qx: 5 } : { qy: -10 }) };
}

/** @param {Spot} spot */
async function addLoad(spot) {
  const load = await edit(async (tables) => {
    const made = await newLoad(tables, spot);
    // A second tap on the same place is to change that load, not to double it.
    const place = (/** @type {Record<string, any>} */ x) => `${Object.keys(x)} ${x.node} ${x.bar} ${x.at}`;
    const same = made ? tables.loads.findIndex((other) => place(other) === place(made)) : -1;
    return !made ? undefined : same >= 0 ? same : tables.loads.push(made) - 1;
  });
  choose({ load });
}

/** @param {Spot} spot @param {number} [load] the load that is drawn there */
export async function useTool(spot, load) {
  const { tool, support } = held;
  const isOnFrame = Boolean(spot.node ?? spot.bar);
  if (tool === "bar") await drawBar(spot);
  else if (!isOnFrame || (tool === "select" && load !== undefined)) choose({ load });
  else if (tool === "select") choose({ node: spot.node, bar: spot.bar });
  else if (tool === "load") await addLoad(spot);
  else {
    const node = await edit(async (tables) => {
      const name = await nodeAt(tables, spot);
      if (tool === "hinge") toggleHinge(tables, name);
      else if (tables.supports[name] === support) delete tables.supports[name];
      else tables.supports[name] = support;
      return name;
    });
    choose({ node });
  }
  showHint();
}

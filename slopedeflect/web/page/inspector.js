// The values of the chosen node, bar or load, or of the whole model when nothing is chosen.

import { button, html, offer, part } from "./dom.js";
import { reach, removeBar, removeNode, setHinge, stretch } from "./edits.js";
import { barOf, endsOf, isHinged, nodePlaces, numberOf, term, tidy, totals } from "./geometry.js";
import { say } from "./site.js";
import { draw, overlay } from "./sketch.js";
import { edit, news, work } from "./store.js";
import { isTable } from "./toml.js";

/** @typedef {import("./store.js").Tables} Tables */
/** @typedef {import("./store.js").Entry} Entry */
/** @typedef {{label: string, value: unknown, set: (tables: Tables, value: any) => unknown, hint?: string,
 *   choices?: [string, string][]}} Field A tick box if its value is true or false; a promised value is filled in later. */

const UNITS = ["kN, m", "N, m", "N, mm", "kN, cm", "kip, ft", "kip, in", "lb, ft"];
const SUPPORTS = ["fixed", "pinned", "roller", "guided"];

/** A number if it plainly is one; Python reads the rest. @param {string} text */
const rawOf = (text) => (text && String(Number(text)) === text && Number.isFinite(Number(text)) ? Number(text) : text);

/** Whether it has a sign outside its brackets and its powers of ten. @param {string} text @returns {boolean} */
function isSum(text) {
  const simpler = text.replace(/\([^()]*\)|\d[eE][-+]\d/g, "1");
  return simpler === text ? /[-+−]/.test(text) : isSum(simpler);
}

/** The same value with the other sign. @param {import("./store.js").Raw} raw */
function opposite(raw) {
  if (typeof raw === "number") return 0 - raw;
  const rest = raw.replace(/^\s*[-−]\s*/, "");
  if (isSum(rest)) return `-(${raw})`;
  return rest === raw ? raw && `-${raw}` : rest.replace(/^\(([^()]+)\)$/, "$1");
}

/** A key of some entry, which is left out when blank.
 * @param {string} label @param {(tables: Tables) => Entry} entryOf @param {string} key @returns {Field} */
function keyField(label, entryOf, key, hint = "", isReversed = false) {
  const turned = (/** @type {import("./store.js").Raw} */ raw) => (isReversed ? opposite(raw) : raw);
  /** @param {Tables} tables @param {string} text */
  function set(tables, text) {
    const texts = key[0] === "q" && "bar" in entryOf(tables) ? text.split(";") : [text];
    const raws = texts.map((x) => turned(rawOf(x.trim())));
    if (text) entryOf(tables)[key] = key === "title" ? text : raws.length > 1 ? raws : raws[0];
    else delete entryOf(tables)[key];
  }
  return { label, value: [entryOf(work.draft.tables)[key] ?? ""].flat().map(turned).join("; "), set, hint };
}

/** @param {Tables} tables @returns {Field[]} */
function modelFields({ units, symbols }) {
  const own = units ? `${units.force}, ${units.length}` : "";
  /** @param {Tables} tables @param {string} text */
  function set(tables, text) {
    const [force, length] = text.split(", ");
    if (text) tables.units = { force, length };
    else delete tables.units;
  }
  const names = new Set([...Object.keys(symbols), ...(work.draft.symbols ?? [])]);
  return [
    keyField(say("title"), (tables) => tables, "title", say("optional")),
    {
      label: say("units"),
      value: own,
      set,
      choices: [...new Set([...UNITS, own, ""])].map((x) => [x, x || say("no_units")]),
    },
    ...[...names].map((name) => keyField(say("value_of", { name }), (tables) => tables.symbols, name, say("optional"))),
  ];
}

/** @param {Tables} tables @param {string} node @returns {Field[]} */
function nodeFields({ nodes, supports }, node) {
  const held = supports[node] ?? "";
  const kind = isTable(held) ? (held.fix || held.springs ? "other_support" : held.type) : held;
  /** @param {Tables} tables @param {string} chosen */
  function set(tables, chosen) {
    if (chosen) tables.supports[node] = chosen;
    else delete tables.supports[node];
  }
  /** @param {Tables} tables @param {string} angle */
  const slope = (tables, angle) =>
    Object.assign(tables.supports, { [node]: angle ? { type: kind, angle: rawOf(angle) } : kind });
  /** @type {(axis: number) => Field["set"]} */
  const move = (axis) => (tables, text) => tables.nodes[node].splice(axis, 1, rawOf(text || "0"));
  return [
    ...["x", "y"].map((label, axis) => ({ label, value: nodes[node][axis], set: move(axis) })),
    {
      label: say("support"),
      value: kind,
      set,
      choices: [...new Set(["", ...SUPPORTS, kind])].map((x) => [x, say(x || "no_support")]),
    },
    ...(kind === "roller" ? [{ label: say("angle"), value: held.angle ?? "", set: slope, hint: "0" }] : []),
  ];
}

/** @param {Tables} tables @param {string} name @returns {Field[]} */
function barFields(tables, name) {
  const reaches = [0, 1].map((axis) => reach(tables, name, axis));
  const spans = reaches.map(([low, high]) => tidy(numberOf(high) - numberOf(low)));
  const isSloping = spans.every(Boolean);
  /** @type {Field[]} */
  const fields = reaches.flatMap(([low, high], axis) => {
    if (!spans[axis]) return [];
    const value = totals([[term(high), term(low, -1)]]).then(
      ([span]) => span,
      () => "",
    );
    return {
      label: say(isSloping ? ["run", "rise"][axis] : "length"),
      value,
      set: (own, text) => stretch(own, name, axis, term(rawOf(text || "0"))),
    };
  });
  if (isSloping && reaches.flat().every((raw) => typeof raw === "number")) {
    const length = Math.hypot(...spans);
    /** @param {Tables} own @param {string} text */
    async function set(own, text) {
      for (const [axis, span] of spans.entries()) {
        await stretch(own, name, axis, [[span / length, `${span}/sqrt(${tidy(length ** 2)})`], rawOf(text || "0")]);
      }
    }
    fields.push({ label: say("length"), value: Number(length.toPrecision(5)), set });
  }
  const bar = tables.bars[name];
  const stiffness = "I" in bar || ("I" in tables.defaults && !("EI" in bar)) ? "I" : "EI";
  return [
    ...fields,
    keyField(stiffness, (own) => own.bars[name], stiffness, tables.defaults[stiffness]),
    ...((bar.truss ?? tables.defaults.truss) ? [] : endsOf(bar)).map((end) => ({
      label: say("hinge_at", { name: end }),
      value: isHinged(bar, end),
      set: /** @type {Field["set"]} */ ((own, isWanted) => setHinge(own.bars[name], end, isWanted)),
    })),
  ];
}

/** @param {Tables} tables @param {number} index @returns {Field[]} */
function loadFields({ loads, bars }, index) {
  const load = loads[index];
  const [bar, isBackwards] = barOf(load);
  const name = bars[bar] ? endsOf(bars[bar])[Number(isBackwards)] : "";
  const has = (/** @type {RegExp} */ kind) => Object.keys(load).some((key) => kind.test(key));
  const usual = has(/^q/) ? ["qx", "qy", "from", "to"] : has(/^(f.|mz|at)$/) ? ["fx", "fy", "mz"] : [];
  const keys = [...new Set([...usual, ...Object.keys(load)])].filter((key) => key !== "node" && key !== "bar");
  // In the file y points up, but a student thinks of a weight as positive.
  return keys.map((key) => keyField(say(key, { name }), (tables) => tables.loads[index], key, "", /^[fq]y$/.test(key)));
}

/** @returns {{title: string, fields: Field[], help: string}} */
function described() {
  const [{ tables }, { node = "", bar = "", load = -1 }] = [work.draft, overlay.chosen];
  if (node in tables.nodes)
    return { title: say("node", { name: node }), fields: nodeFields(tables, node), help: "values_help" };
  if (bar in tables.bars)
    return { title: say("bar", { name: bar }), fields: barFields(tables, bar), help: "values_help" };
  if (load in tables.loads) {
    const name = tables.loads[load].bar ?? tables.loads[load].node ?? "";
    const help = Object.keys(tables.loads[load]).some((key) => key[0] === "q") ? "spread_help" : "loads_help";
    return { title: say("load_on", { name }), fields: loadFields(tables, load), help };
  }
  overlay.chosen = {};
  return { title: say("model"), fields: modelFields(tables), help: "" };
}

/** @param {Field} field */
function control({ label, value, hint, choices }) {
  const typed = { type: "text", placeholder: hint, autocapitalize: "off", autocomplete: "off", spellcheck: "false" };
  const input = choices ? html("select") : html("input", typeof value === "boolean" ? { type: "checkbox" } : typed);
  if (choices) offer(input, choices, String(value));
  return html("label", { class: typeof value === "boolean" ? "tick" : "" }, html("span", {}, label), input);
}

let layout = "";

/** The controls stay while they are the same ones, so that the focus is not lost. */
export function showInspector() {
  const { title, fields, help } = described();
  const { node, bar } = overlay.chosen;
  const loads = [...work.draft.tables.loads.entries()].filter(([, x]) =>
    node ? String(x.node) === node : bar && barOf(x)[0] === bar,
  );
  const wanted = JSON.stringify([overlay.chosen, title, loads.length, fields.map((x) => [x.label, x.choices])]);
  if (wanted !== layout) {
    const links = loads.map(([load], i) => button(`${say("tool_load")} ${i + 1}`, () => choose({ load })));
    const actions = help
      ? [...links, button(say(node ? "delete_node" : "delete"), removeChosen), button(say("done"), () => choose({}))]
      : [];
    part("inspector").replaceChildren(
      html("header", {}, html("h2", {}, title), ...actions),
      html("div", { class: "fields" }, ...fields.map(control)),
      html("p", { class: "help" }, say(help)),
    );
  }
  layout = wanted;
  for (const [i, element] of part("inspector").querySelectorAll("input, select").entries()) {
    const input = /** @type {HTMLInputElement} */ (element);
    input.onfocus = () => input.select?.(); // so that what is typed replaces the old value
    input.oninput = () => input.classList.add("typed");
    input.onchange = async () => {
      input.classList.remove("typed");
      const [last] = [...nodePlaces()].find(([, at]) => String(at) === String(overlay.start)) ?? [""];
      await edit((tables) => fields[i].set(tables, input.type === "checkbox" ? input.checked : input.value.trim()));
      if (last) overlay.start = nodePlaces().get(last) ?? null; // the next bar starts from where that node is now
      draw();
      showInspector();
    };
    Promise.resolve(fields[i].value).then((value) => {
      if (typeof value === "boolean") input.checked = value;
      else if (!input.classList.contains("typed")) input.value = String(value);
    });
  }
}

/** @param {import("./sketch.js").Chosen} chosen */
export function choose(chosen) {
  const hadFocus = part("inspector").contains(document.activeElement);
  overlay.chosen = chosen;
  showInspector();
  draw();
  if (hadFocus && document.activeElement === document.body) part("inspector").focus({ preventScroll: true });
}

export async function removeChosen() {
  const { node, bar, load } = overlay.chosen;
  choose({});
  overlay.start = null;
  await edit((tables) =>
    node ? removeNode(tables, node) : bar ? removeBar(tables, bar) : load !== undefined && tables.loads.splice(load, 1),
  );
}

news.addEventListener("edited", showInspector);
news.addEventListener("read", showInspector);

// Writing the tables of a model as its file, at once, without waiting for Python. Reading is left to Python.

/** @typedef {[(string | number)[], string]} Comment the entry that it belongs to, and its text */

/** @param {unknown} value @returns {value is Record<string, any>} */
export const isTable = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** @param {string} text */
const quoted = (text) => JSON.stringify(text).replaceAll("\x7f", "\\u007f");

/** @param {string} key */
const name = (key) => (/^[\w-]+$/.test(key) ? key : quoted(key));

/** @param {[string, unknown]} entry */
const pair = ([key, value]) => `${name(key)} = ${inline(value)}`;

/** @param {unknown} value @returns {string} */
function inline(value) {
  if (Array.isArray(value)) return `[${value.map(inline).join(", ")}]`;
  if (isTable(value)) return `{ ${Object.entries(value).map(pair).join(", ")} }`;
  return typeof value === "string" ? quoted(value) : String(value);
}

/** @param {Record<string, any>} tables @param {Comment[]} comments */
export function toToml(tables, comments) {
  const left = new Set(comments);
  /** Those of an entry, and of what is inside it if asked. @param {(string | number)[]} path */
  function remarks(path, isWhole = true) {
    const own = [...left].filter(([at]) => path.every((x, i) => at[i] === x) && (isWhole || at.length === path.length));
    for (const each of own) left.delete(each);
    return own.map(([, text]) => text);
  }
  const [top, sections] = [remarks([], false), /** @type {string[][]} */ ([])];
  for (const [key, value] of Object.entries(tables)) {
    if (Array.isArray(value) && value.every(isTable) && (value.length || key === "loads")) {
      sections.push(...value.map((x, i) => [...remarks([key, i]), `[[${name(key)}]]`, ...Object.entries(x).map(pair)]));
    } else if (isTable(value) && key !== "units") {
      const lines = Object.entries(value).flatMap((entry) => [...remarks([key, entry[0]]), pair(entry)]);
      sections.push(lines.length ? [...remarks([key]), `[${name(key)}]`, ...lines] : []);
    } else top.push(...remarks([key]), pair([key, value]));
  }
  const blocks = [top, ...sections, remarks([])].filter((lines) => lines.length);
  return `${blocks.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

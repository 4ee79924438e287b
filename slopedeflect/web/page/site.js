// What the build wrote down: the words in each language, the examples, the choices on offer, and where Python is.

/** @import {Draft} from "./store.js" */
/** @typedef {{file_name: string, sha256: string, depends: string[]}} Package */
/** @typedef {{core: string, packed: string[], edition: string, lock: {packages: Record<string, Package>},
 *   bytecode: string, on_demand: string[], typst: string}} Python */

/** @type {{words: Record<string, Record<string, string>>, examples: Record<string, Draft>,
 *   methods: Record<string, {symmetry: boolean, practice: boolean}>, notations: string[], numbers: string[],
 *   families: string[], levels: number[], lessons: boolean, python: Python}} */
export const site = await (await fetch("site.json")).json();

/** A phrase in the page's language. @param {string} key @param {Record<string, string | number>} gaps */
export function say(key, gaps = {}) {
  return (site.words[document.documentElement.lang][key] ?? key).replace(/\{(\w+)\}/g, (_, gap) => String(gaps[gap]));
}

/** With the language's decimal mark and a true minus. @param {number} number */
export function numeral(number) {
  const options = { maximumSignificantDigits: 6, useGrouping: false };
  return (number + 0).toLocaleString(document.documentElement.lang, options).replace("-", "−");
}

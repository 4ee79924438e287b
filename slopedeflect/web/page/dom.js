// Making and finding elements. Children that are strings stay text.

/** @typedef {Record<string, string | number | boolean | undefined | ((event: any) => unknown)>} Attributes */

/** @template {Element} T @param {T} element @param {Attributes} attributes @param {(Node | string)[]} children */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? "" : String(value));
  }
  element.append(...children);
  return element;
}

/** @template {keyof HTMLElementTagNameMap} K @param {K} tag @param {Attributes} attributes @param {(Node | string)[]} children */
export function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

/** @param {string} tag @param {Attributes} attributes @param {(Node | string)[]} children */
export function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** One of index.html's. Most are controls, so all are typed as such. @param {string} id */
export const part = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @param {string} id */
export const dialog = (id) => /** @type {HTMLDialogElement} */ (document.getElementById(id));

/** @param {string} label @param {() => unknown} click @param {string} [style] */
export const button = (label, click, style) => html("button", { type: "button", class: style, click }, label);

/** @param {HTMLElement} select @param {[string, string][]} choices values and labels @param {string} chosen */
export function offer(select, choices, chosen) {
  select.replaceChildren(
    ...choices.map(([value, label]) => html("option", { value, selected: value === chosen }, label)),
  );
}

/** Show what the package wrote, in which it has escaped the user's text. @param {HTMLElement} element @param {string} markup */
export function typeset(element, markup) {
  element.innerHTML = markup;
  for (const each of element.querySelectorAll(".math")) {
    /** @type {any} */ (window).katex.render(each.textContent, each, { strict: false, throwOnError: false });
  }
}

/** The width for formulas, in ems. @param {Element} element */
export const roomIn = (element) => element.clientWidth / Number.parseFloat(getComputedStyle(element).fontSize) - 1;

/** @param {string} name @param {BlobPart} data @param {string} type */
export function saveAs(name, data, type) {
  const href = URL.createObjectURL(new Blob([data], { type }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {Uint8Array} bytes */
export const toBase64 = (bytes) => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));

/** @param {string} text */
export const fromBase64 = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));

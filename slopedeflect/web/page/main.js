// Starting the page, and setting it in a language.

import "./board.js";
import { showPractice } from "./checking.js";
import { offer, part } from "./dom.js";
import { followLink } from "./files.js";
import { showInspector } from "./inspector.js";
import { showTab } from "./panels.js";
import { ask } from "./python.js";
import { say, site } from "./site.js";
import { showStatus } from "./status.js";
import { choices } from "./store.js";
import { showTools } from "./tools.js";
import { showOptions } from "./working.js";

/** @param {string} lang */
function speak(lang) {
  document.documentElement.lang = choices.lang = lang;
  for (const each of document.querySelectorAll("[data-say]"))
    each.textContent = say(each.getAttribute("data-say") ?? "");
  for (const each of document.querySelectorAll("[data-label]")) {
    each.ariaLabel = say(each.getAttribute("data-label") ?? "");
    if (each instanceof HTMLButtonElement) each.title = each.ariaLabel;
  }
  for (const show of [showTools, showInspector, showOptions, showPractice, showStatus]) show();
  showTab(choices.tab);
}

offer(
  part("language"),
  Object.entries(site.words).map(([code, words]) => [code, words.name]),
  choices.lang,
);
part("language").onchange = () => speak(part("language").value);
part("lessons").hidden = !site.lessons;
for (const each of document.querySelectorAll("dialog")) each.onclick = (event) => event.target === each && each.close();

document.documentElement.lang = choices.lang;
ask(""); // starts Python
speak(choices.lang);
followLink();
navigator.serviceWorker?.register("offline.js").catch(() => {}); // without it, the page only needs the network

// Models coming and going: examples, files and links, and the text of the model file.

import { button, dialog, part, saveAs, toBase64 } from "./dom.js";
import { isLink, linkTo, textOf } from "./link.js";
import { ask } from "./python.js";
import { say, site } from "./site.js";
import { tell } from "./status.js";
import { emptyDraft, news, open, Refusal, type, work } from "./store.js";

const LARGEST_FILE = 1e6;

/** @param {string} ending */
export function fileName(ending) {
  const words = String(work.draft.tables.title ?? "")
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu);
  return `${words?.join("-").slice(0, 60) ?? "model"}.${ending}`;
}

/** @param {unknown} error */
function refuse(error) {
  if (!(error instanceof Refusal)) throw error;
  tell(error.message);
}

export async function followLink() {
  if (!isLink()) return;
  const [{ hash }, hadWork] = [location, Object.keys(work.draft.tables.nodes).length];
  history.replaceState(null, "", location.pathname + location.search); // or a reload would undo later changes
  const text = await textOf(hash).catch(refuse);
  if (text === undefined || text === work.draft.text) return;
  open(text);
  if (hadWork) tell(say("link_opened"));
}

async function share() {
  part("link").value = await linkTo(work.draft.text);
  part("link-label").textContent = say("link");
  dialog("sharing").showModal();
  part("link").select();
  const isCopied = await navigator.clipboard?.writeText(part("link").value).then(
    () => true,
    () => false,
  );
  if (isCopied) part("link-label").textContent = say("link_copied");
}

/** @param {File} file */
async function openFile(file) {
  if (file.size > LARGEST_FILE) return tell(say("file_too_large"));
  const answer = await ask("decoded", { name: file.name, data: toBase64(new Uint8Array(await file.arrayBuffer())) });
  if (answer?.faults) tell(answer.faults[0].text);
  else if (answer) open(answer.text);
}

function showText() {
  const { text } = work.draft;
  if (part("text").value !== text) part("text").value = text;
  part("gutter").textContent = Array.from(text.split("\n"), (_, i) => i + 1).join("\n");
}

/** @param {import("./store.js").Draft} example */
function exampleButton(example) {
  return button(example.tables.title, () => {
    dialog("gallery").close();
    open(example);
  });
}

part("example-list").replaceChildren(...Object.values(site.examples).map(exampleButton));
part("examples").onclick = () => dialog("gallery").showModal();
part("new").onclick = () => open(emptyDraft());
part("open").onclick = () => part("file").click();
part("file").onchange = () => {
  for (const file of part("file").files ?? []) openFile(file);
  part("file").value = "";
};
part("save").onclick = () => saveAs(fileName("toml"), work.draft.text, "application/toml");
part("share").onclick = () => share().catch(refuse);
part("text").oninput = () => type(part("text").value);
window.addEventListener("hashchange", followLink);
news.addEventListener("edited", showText);
showText();

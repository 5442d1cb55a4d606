// The part of the toolbar that lists the texts which scripts draw and the project does not have,
// and adds the chosen ones to the file of `script_texts`. The runtime script finds them.

import { element } from "../../editor/browser/dom";
import type { Runtime } from "../../features/runtime/browser/data";

/** The name of the file of `script_texts`, and how to ask the server to add to it. */
type Collecting = { file: string | null; token: string; url: URL };

const HELP = "Scripts drew these texts. Choose those to translate, and write {name} for a part that varies.";
/** The list lasts while the user clicks through the site. */
const STORAGE_KEY = "bob-texts";
/** A page that draws data has endless texts. */
const MOST_TEXTS = 500;
/** A number that is not part of a word, as that of "h1" and "v1.5" is. */
const NUMBER = /(?<![\p{L}\d]|\d[.,])\d+(?:[.,\u00a0\u202f]\d+)*(?![\p{L}\d]|[.,]\d)/gu;
const OPEN = "\x01";
const CLOSE = "\x02";

/** Spells a key of the runtime script as a message, with variables for its numbers. */
function spell(key: string, inlines: { element: Element }[]): string {
  let numberCount = 0;
  const general = key.replace(NUMBER, () => (++numberCount === 1 ? "{n}" : `{n${numberCount}}`));

  const labels = inlines.map(({ element }, at) => `${element.localName.toLowerCase()}${at + 1}`);
  const open: (string | undefined)[] = [];
  return general.replace(new RegExp(`${OPEN}${CLOSE}?|${CLOSE}`, "g"), (mark) => {
    if (mark === CLOSE) return `</${open.pop()}>`;

    const label = labels.shift();
    if (mark !== OPEN) return `<${label}/>`;
    open.push(label);
    return `<${label}>`;
  });
}

/** Whether a text is worth listing. One that starts with an isolating character is bob's own. */
const isProse = (key: string): boolean => /\p{L}/u.test(key) && !/^[\u2066\u2067]/.test(key);

/** Why they were not added, or nothing if they were. */
async function send(texts: string[], { token, url }: Collecting): Promise<string> {
  try {
    const request = { method: "POST", headers: { "x-bob-token": token }, body: JSON.stringify(texts) };
    // A page's own policy could otherwise keep the browser from naming the origin.
    const response = await fetch(url, { ...request, referrerPolicy: "same-origin" });
    return response.ok ? "" : await response.text();
  } catch {
    return "the server has stopped";
  }
}

/** Starts listening, and returns the button for the toolbar and the list that it opens. */
export function collect(runtime: Runtime, collecting: Collecting): { button: HTMLElement; panel: HTMLElement } {
  const found: Map<string, { row: HTMLElement; choice: HTMLInputElement; field: HTMLInputElement }> = new Map();
  const list = element("ul", {});
  const outcome = element("span", { className: "notice", role: "status" });
  const button = element("button", { className: "found", ariaExpanded: "false" });
  const add = element("button", { className: "add" }, `Add to ${collecting.file ?? "the project"}`);
  const clear = element("button", {}, "Clear the list");
  const footer = element("footer", {}, add, clear, outcome);
  const panel = element("div", { className: "texts", hidden: true }, element("p", {}, HELP), list, footer);

  const save = () => {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify([...found.keys()]));
    button.textContent = `Script texts: ${found.size}`;
  };

  const notice = (text: string) => {
    if (found.has(text) || found.size >= MOST_TEXTS) return;

    const choice = element("input", { type: "checkbox", ariaLabel: `Add “${text}”` });
    const field = element("input", { type: "text", value: text, ariaLabel: "Text" });
    field.oninput = () => {
      choice.checked = true;
    };
    const row = element("li", {}, choice, field);
    list.append(row);
    found.set(text, { row, choice, field });
    save();
  };

  const forget = (texts: string[]) => {
    for (const text of texts) {
      found.get(text)?.row.remove();
      found.delete(text);
    }
    save();
  };

  add.onclick = async () => {
    const chosen = [...found].filter(([, { choice }]) => choice.checked);
    if (chosen.length === 0) {
      outcome.textContent = "choose a text first";
      return;
    }

    const refusal = await send(
      chosen.map(([, { field }]) => field.value),
      collecting,
    );
    outcome.textContent = refusal;
    if (!refusal) forget(chosen.map(([text]) => text));
  };
  clear.onclick = () => forget([...found.keys()]);
  button.onclick = () => {
    panel.hidden = !panel.hidden;
    button.ariaExpanded = String(!panel.hidden);
  };
  // Sites take single keys for shortcuts, such as "s" for their search.
  panel.onkeydown = (event) => event.stopPropagation();

  for (const text of JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? "[]")) notice(text);
  save();
  runtime.listen((key, inlines) => {
    if (isProse(key)) notice(spell(key, inlines));
  });
  return { button, panel };
}

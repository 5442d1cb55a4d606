// The side panel's list of all texts of the page, also those that cannot be clicked.

import { codeIn } from "./chips";
import { button, element, inLanguage } from "./dom";
import type { Place } from "./locate";
import type { Drafts } from "./memory";
import { kindsOf, needsWork, STATE_NAMES } from "./names";
import type { Page } from "./page";
import { withoutTags } from "./parts";
import type { PageText, PageTexts, ShownState, TextCount } from "./protocol";

/** One text in a list. */
export type Row = {
  /** It tells what choosing the row opens, which two rows that read alike may differ in. */
  id: string;
  about: string;
  source: string;
  translation: string | null;
  state: ShownState;
  /** Those of a text from another page are not known. */
  notes?: string[];
};

export function progressBar({ done, total }: TextCount, label: string): HTMLElement {
  return element("progress", { max: total || 1, value: total ? done : 1, ariaLabel: label });
}

export function textRow(
  data: PageTexts,
  { id, about, source, translation, state, notes = [] }: Row,
  choose: () => void,
): HTMLButtonElement {
  const badge = element("span", { className: `state ${state}` }, STATE_NAMES[state]);
  const row = button("item", choose, element("span", { className: "about" }, element("span", {}, about), badge));
  row.value = id;

  const code = codeIn(notes);
  row.append(inLanguage(data.source, translation === null ? "" : "quiet", withoutTags(source, code)));
  if (translation !== null) row.append(inLanguage(data.language, "", withoutTags(translation, code)));
  return row;
}

/**
 * Makes a list show these rows, and leaves each in place that it has already. A new row has only a
 * guessed height until it is drawn, so replacing all would move the list. It would also take the
 * focus from a row, and spoil a click that is under way.
 */
export function showRows(list: HTMLElement, rows: HTMLElement[]): void {
  const earlier = [...list.children];

  for (const [position, row] of rows.entries()) {
    const shown = earlier[position];
    if (!shown) {
      list.append(row);
    } else if (!shown.isEqualNode(row)) {
      shown.replaceWith(row);
    }
  }
  for (const surplus of earlier.slice(rows.length)) surplus.remove();
}

/** A text without what people leave out when they search. The server does the same for the whole site. */
function forSearch(text: string): string {
  const decomposed = text.toLowerCase().normalize("NFKD");
  return decomposed.replace(/[\u0300-\u036f]/g, "").replace(/[‘’]/g, "'");
}

export class TextList {
  element: HTMLDivElement;
  #summary = element("div", { className: "summary" });
  #query = element("input", {
    type: "search",
    dir: "auto",
    ariaLabel: "Search this page",
    placeholder: "Search this page",
    oninput: () => this.draw(),
  });
  #onlyOpen = element("input", { type: "checkbox", onchange: () => this.draw() });
  #orphans = element("div", {});
  #rows = element("div", { className: "items", tabIndex: -1 });
  /** The position of each text's row, by its key. */
  #positions: Map<string, number> = new Map();
  #current: string | undefined;
  #page: Page;
  #drafts: Drafts;
  #choose: (key: string) => void;

  constructor(page: Page, drafts: Drafts, choose: (key: string) => void) {
    this.#page = page;
    this.#drafts = drafts;
    this.#choose = choose;

    const filter = element("label", {}, this.#onlyOpen, "Only texts that need work");
    const head = element("div", { className: "head" }, this.#summary, this.#query, filter);
    this.element = element("div", { className: "view" }, head, this.#orphans, this.#rows);
  }

  draw(): void {
    const { data } = this.#page;
    const count = `${data.progress.done} of ${data.progress.total} translated`;
    this.#summary.replaceChildren(element("b", {}, count), progressBar(data.progress, "This page"));
    this.#drawOrphans();

    const places: Map<string, Place[]> = new Map();
    for (const place of this.#page.places()) places.set(place.key, [...(places.get(place.key) ?? []), place]);

    // A row that is marked would differ from its new self.
    this.row(this.#current)?.removeAttribute("aria-current");

    const rows: HTMLElement[] = [];
    this.#positions.clear();
    for (const text of data.texts) {
      if (this.#positions.has(text.key) || !this.#isWanted(text)) continue;

      // Texts that have one translation have one row.
      const sharing = this.#page.sharing(text);
      const kinds = new Set(sharing.flatMap((one) => kindsOf(one, places.get(one.key) ?? [])));
      const drafted = sharing.find((one) => this.#drafts.get(one.key));
      const about = `${drafted ? "Not saved · " : ""}${[...kinds].join(", ")}`;

      const { key } = drafted ?? text;
      for (const one of sharing) this.#positions.set(one.key, rows.length);
      rows.push(textRow(data, { ...text, id: key, about }, () => this.#choose(key)));
    }

    if (rows.length === 0) {
      const nothing = this.#query.value.trim() ? "No matches" : "There is nothing to translate on this page.";
      rows.push(element("p", {}, nothing));
    }
    showRows(this.#rows, rows);
    this.mark(this.#current);
  }

  /** The texts that the search has found. There are none while nothing is searched. */
  found(): PageText[] {
    if (!this.#query.value.trim()) return [];
    return this.#page.data.texts.filter((text) => this.#matches(text));
  }

  /** Marks the text that is open. */
  mark(key: string | undefined): void {
    this.row(this.#current)?.removeAttribute("aria-current");
    this.#current = key;
    this.row(key)?.setAttribute("aria-current", "true");
    this.row(key)?.scrollIntoView({ block: "nearest" });
  }

  row(key: string | undefined): HTMLElement | undefined {
    const position = key === undefined ? undefined : this.#positions.get(key);
    const row = position === undefined ? undefined : this.#rows.children[position];
    return row instanceof HTMLElement ? row : undefined;
  }

  /** Whether the search and the checkbox let it through. */
  #isWanted(text: PageText): boolean {
    if (this.#onlyOpen.checked && !needsWork(text)) return false;
    return this.#matches(text);
  }

  #matches(text: PageText): boolean {
    const query = forSearch(this.#query.value.trim());
    if (!query) return true;

    const code = codeIn(text.notes);
    return [text.source, text.translation ?? ""].some((words) => forSearch(withoutTags(words, code)).includes(query));
  }

  /** Shows the drafts whose text the page no longer has, so that they can be copied. */
  #drawOrphans(): void {
    const { data } = this.#page;
    this.#orphans.replaceChildren();

    for (const [key, draft] of this.#drafts.all()) {
      if (this.#page.text(key)) continue;

      const discard = () => {
        this.#drafts.delete(key);
        this.draw();
      };
      const orphan = element(
        "div",
        { className: "conflict" },
        element("b", {}, "The page no longer has the text that you were translating."),
        inLanguage(data.source, "quiet", withoutTags(draft.source)),
        inLanguage(data.language, "", withoutTags(draft.value)),
        element("div", { className: "row" }, button("plain", discard, "Discard")),
      );
      this.#orphans.append(orphan);
    }
  }
}

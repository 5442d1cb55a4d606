// The side panel's list of all texts of the page, also those that cannot be clicked.

import { button, element, inLanguage } from "./dom.js";
import { kindsOf, needsWork, STATE_NAMES } from "./names.js";
import { withoutTags } from "./parts.js";

/** @import { Place } from "./locate.js" */
/** @import { Drafts } from "./memory.js" */
/** @import { Page } from "./page.js" */
/** @import { PageText, PageTexts, Progress, State } from "./types.js" */

/**
 * @param {Progress} progress
 * @param {string} label
 * @returns {HTMLElement}
 */
export function progressBar({ done, total }, label) {
  return element("progress", { max: total || 1, value: total ? done : 1, ariaLabel: label });
}

/**
 * One text in a list.
 * @param {PageTexts} data
 * @param {{ about: string, source: string, translation: string | null, state: State }} text
 * @param {() => void} choose
 * @returns {HTMLButtonElement}
 */
export function textRow(data, { about, source, translation, state }, choose) {
  const badge = element("span", { className: `state ${state}` }, STATE_NAMES[state]);
  const row = button("item", choose, element("span", { className: "about" }, element("span", {}, about), badge));

  row.append(inLanguage(data.source, translation === null ? "" : "quiet", withoutTags(source)));
  if (translation !== null) row.append(inLanguage(data.language, "", withoutTags(translation)));
  return row;
}

export class TextList {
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
  #rows = element("div", { className: "items" });
  /** @type {Map<string, HTMLElement>} */
  #rowsByKey = new Map();
  /** @type {string | undefined} */
  #current;
  #page;
  #drafts;
  #choose;

  /**
   * @param {Page} page
   * @param {Drafts} drafts
   * @param {(key: string) => void} choose
   */
  constructor(page, drafts, choose) {
    this.#page = page;
    this.#drafts = drafts;
    this.#choose = choose;

    const filter = element("label", {}, this.#onlyOpen, "Only texts that need work");
    const head = element("div", { className: "head" }, this.#summary, this.#query, filter);
    this.element = element("div", { className: "view" }, head, this.#orphans, this.#rows);
  }

  /** @returns {void} */
  draw() {
    const { data } = this.#page;
    const count = `${data.progress.done} of ${data.progress.total} translated`;
    this.#summary.replaceChildren(element("b", {}, count), progressBar(data.progress, "This page"));
    this.#drawOrphans();

    /** @type {Map<string, Place[]>} */
    const places = new Map();
    for (const place of this.#page.places()) places.set(place.key, [...(places.get(place.key) ?? []), place]);

    this.#rowsByKey.clear();
    for (const text of data.texts) {
      if (this.#rowsByKey.has(text.key) || !this.#isWanted(text)) continue;

      // Texts that have one translation have one row.
      const sharing = this.#page.sharing(text);
      const kinds = new Set(sharing.flatMap((one) => kindsOf(one, places.get(one.key) ?? [])));
      const drafted = sharing.find((one) => this.#drafts.get(one.key));
      const about = `${drafted ? "Not saved · " : ""}${[...kinds].join(", ")}`;

      const row = textRow(data, { ...text, about }, () => this.#choose((drafted ?? text).key));
      for (const one of sharing) this.#rowsByKey.set(one.key, row);
    }

    this.#rows.replaceChildren(...new Set(this.#rowsByKey.values()));
    if (this.#rowsByKey.size === 0) {
      const nothing = this.#query.value.trim() ? "No matches" : "There is nothing to translate on this page.";
      this.#rows.append(element("p", {}, nothing));
    }
    this.mark(this.#current);
  }

  /**
   * Marks the text that is open.
   * @param {string | undefined} key
   * @returns {void}
   */
  mark(key) {
    this.row(this.#current)?.removeAttribute("aria-current");
    this.#current = key;
    this.row(key)?.setAttribute("aria-current", "true");
    this.row(key)?.scrollIntoView({ block: "nearest" });
  }

  /**
   * @param {string | undefined} key
   * @returns {HTMLElement | undefined}
   */
  row(key) {
    return key === undefined ? undefined : this.#rowsByKey.get(key);
  }

  /**
   * @param {PageText} text
   * @returns {boolean} Whether the search and the checkbox let it through.
   */
  #isWanted(text) {
    if (this.#onlyOpen.checked && !needsWork(text)) return false;

    const query = this.#query.value.trim().toLowerCase();
    return [text.source, text.translation ?? ""].some((words) => withoutTags(words).toLowerCase().includes(query));
  }

  /**
   * Shows the drafts whose text the page no longer has, so that they can be copied.
   * @returns {void}
   */
  #drawOrphans() {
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

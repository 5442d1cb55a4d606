// The side panel's view of the whole site: the progress of its languages and pages, and a search.

import { messageOf } from "./api.js";
import { element } from "./dom.js";
import { progressBar, showRows, textRow } from "./list.js";
import { countDrafts, recallQuery, rememberGoal, rememberQuery } from "./memory.js";
import { caption } from "./sections.js";
import { inReadingOrder, isNotFoundPage } from "./travel.js";

/** @import { Server } from "./api.js" */
/** @import { Page } from "./page.js" */
/** @import { Hit, Progress } from "./types.js" */

/** The search waits this many milliseconds for the next key. */
const SEARCH_DELAY = 200;

export class SiteOverview {
  #query = element("input", {
    type: "search",
    dir: "auto",
    ariaLabel: "Search the site",
    placeholder: "Search originals and translations",
  });
  #results = element("div", { className: "items", tabIndex: -1 });
  #timer = 0;
  /** It counts the requests, so that only the latest is shown. */
  #asked = 0;
  #server;
  #page;
  #choose;

  /**
   * @param {Server} server
   * @param {Page} page
   * @param {(hit: Hit) => void} choose
   */
  constructor(server, page, choose) {
    this.#server = server;
    this.#page = page;
    this.#choose = choose;

    if (!this.#isSource()) this.#query.value = recallQuery();
    this.#query.oninput = () => {
      rememberQuery(this.#query.value);
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.draw(), SEARCH_DELAY);
    };
    const head = element("div", { className: "head", hidden: this.#isSource() }, this.#query);
    this.element = element("div", { className: "view" }, head, this.#results);
  }

  /** @returns {Promise<void>} */
  async draw() {
    this.#asked += 1;
    const asked = this.#asked;
    const query = this.#query.value.trim();

    const drawn = query ? this.#hits(query) : this.#progress();
    const rows = await drawn.catch((error) => [element("p", { className: "fault" }, messageOf(error))]);
    if (asked === this.#asked) showRows(this.#results, rows);
  }

  /** @returns {boolean} */
  #isSource() {
    return this.#page.data.language.tag === this.#page.data.source.tag;
  }

  /** @returns {Promise<HTMLElement[]>} */
  async #progress() {
    const { languages, pages } = await this.#server.ask("overview", {});
    const here = this.#server.address;
    if (languages.length === 0) {
      return [element("p", {}, "The site has no other language yet. Start one with: bob data new de")];
    }

    const rows = [caption(this.#isSource() ? "Choose a language to translate into" : "Languages")];
    for (const { language, url, progress } of languages) {
      rows.push(
        progressRow({ name: language.name, detail: language.tag, url }, progress, language.tag === here.language),
      );
    }

    if (pages.length > 0) rows.push(caption(`Pages in ${this.#page.data.language.name}`));
    for (const { path, title, url, progress, machine } of inReadingOrder(pages)) {
      const drafts = countDrafts({ language: here.language, page: path });
      const facts = [path];
      if (machine > 0) facts.unshift(`${machine} by machine`);
      if (drafts > 0) facts.unshift(`${drafts} not saved`);

      const name = isNotFoundPage(path) ? "Page not found" : (title ?? path);
      const row = progressRow({ name, detail: facts.join(" · "), url }, progress, path === here.page);
      row.onclick = (event) => {
        const staysInTab = !event.ctrlKey && !event.metaKey && !event.shiftKey && !event.altKey;
        if (staysInTab) rememberGoal({ page: path, url });
      };
      rows.push(row);
    }
    return rows;
  }

  /**
   * @param {string} query
   * @returns {Promise<HTMLElement[]>}
   */
  async #hits(query) {
    const { hits, total } = await this.#server.ask("search", { query });

    let found = total === 1 ? "1 text" : `${total} texts`;
    if (total === 0) found = "No matches";
    if (hits.length < total) found = `The first ${hits.length} of ${found}`;

    /** @type {HTMLElement[]} */
    const rows = [Object.assign(caption(found), { role: "status" })];
    for (const hit of hits) {
      const id = JSON.stringify([hit.page, hit.url, hit.key]);
      rows.push(textRow(this.#page.data, { ...hit, id, about: hit.file }, () => this.#choose(hit)));
    }
    return rows;
  }
}

/**
 * @param {{ name: string, detail: string, url: string }} target
 * @param {Progress} progress
 * @param {boolean} isCurrent
 * @returns {HTMLElement}
 */
function progressRow({ name, detail, url }, progress, isCurrent) {
  const count = element("span", {}, `${progress.done} of ${progress.total}`);
  return element(
    "a",
    { className: "item leads", href: location.origin + url, ariaCurrent: isCurrent ? "true" : null },
    element("bdi", { className: "name" }, name),
    element("span", { className: "about" }, element("span", {}, detail), count),
    progressBar(progress, name),
  );
}

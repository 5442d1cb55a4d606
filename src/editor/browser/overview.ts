// The side panel's view of the whole site: the progress of its languages and pages, and a search.

import type { Server } from "./api";
import { messageOf } from "./api";
import { element } from "./dom";
import { progressBar, showRows, textRow } from "./list";
import { countDrafts, recallQuery, rememberGoal, rememberQuery } from "./memory";
import type { Page } from "./page";
import type { Hit, TextCount } from "./protocol";
import { caption } from "./sections";
import { inReadingOrder, isNotFoundPage } from "./travel";

/** The search waits this many milliseconds for the next key. */
const SEARCH_DELAY = 200;

export class SiteOverview {
  element: HTMLDivElement;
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
  #server: Server;
  #page: Page;
  #choose: (hit: Hit) => void;

  constructor(server: Server, page: Page, choose: (hit: Hit) => void) {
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

  async draw(): Promise<void> {
    this.#asked += 1;
    const asked = this.#asked;
    const query = this.#query.value.trim();

    const drawn = query ? this.#hits(query) : this.#progress();
    const rows = await drawn.catch((error) => [element("p", { className: "fault" }, messageOf(error))]);
    if (asked === this.#asked) showRows(this.#results, rows);
  }

  #isSource(): boolean {
    return this.#page.data.language.tag === this.#page.data.source.tag;
  }

  async #progress(): Promise<HTMLElement[]> {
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

  async #hits(query: string): Promise<HTMLElement[]> {
    const { hits, total } = await this.#server.ask("search", { query });

    let found = total === 1 ? "1 text" : `${total} texts`;
    if (total === 0) found = "No matches";
    if (hits.length < total) found = `The first ${hits.length} of ${found}`;

    const rows: HTMLElement[] = [Object.assign(caption(found), { role: "status" })];
    for (const hit of hits) {
      const id = JSON.stringify([hit.page, hit.url, hit.key]);
      rows.push(textRow(this.#page.data, { ...hit, id, about: hit.file }, () => this.#choose(hit)));
    }
    return rows;
  }
}

function progressRow(
  { name, detail, url }: { name: string; detail: string; url: string },
  progress: TextCount,
  isCurrent: boolean,
): HTMLElement {
  const count = element("span", {}, `${progress.done} of ${progress.total}`);
  return element(
    "a",
    { className: "item leads", href: location.origin + url, ariaCurrent: isCurrent ? "true" : null },
    element("bdi", { className: "name" }, name),
    element("span", { className: "about" }, element("span", {}, detail), count),
    progressBar(progress, name),
  );
}

// The open page: its texts as the server last told them, and the places that show them.

import type { Server } from "./api";
import type { Place } from "./locate";
import { locate } from "./locate";
import { documentOf } from "./names";
import { paint, updateWrappers } from "./paint";
import type { PageText, PageTexts } from "./protocol";

/** What is being typed for a text. */
export type Typed = { text: PageText; value: string; onlyHere: boolean };

/** A page that changes all the time is searched at most this often, in milliseconds. */
const SEARCH_PAUSE = 400;

/** It sends `change` when the server has told something new. */
export class Page extends EventTarget {
  data: PageTexts;
  #places: Place[] = [];
  /** What each place held when the editor last touched it. */
  #contents: WeakMap<Place, string> = new WeakMap();
  /** The translation that each place was last given. */
  #shown: WeakMap<Place, string | null> = new WeakMap();
  #texts: Map<string, PageText> = new Map();
  #typed: Typed | null = null;
  #observer = new MutationObserver(() => {
    this.#hasChanged = true;
  });
  #hasChanged = false;
  #searchedAt = 0;
  /** It counts the answers, so that a late one cannot replace a newer one. */
  #revision = 0;
  #server: Server;
  #served: PageText[];

  constructor(server: Server, data: PageTexts) {
    super();
    this.#server = server;
    this.#served = data.texts;
    this.data = data;
    this.#index();
    this.#search();
    this.#observer.observe(document, { childList: true, characterData: true, subtree: true });
  }

  update(data: PageTexts): void {
    this.#revision += 1;
    this.data = data;
    this.#index();
    this.#paint();
    this.dispatchEvent(new Event("change"));
  }

  async refresh(): Promise<void> {
    this.#revision += 1;
    const revision = this.#revision;
    const data = await this.#server.ask("texts", {});
    if (revision === this.#revision) this.update(data);
  }

  /** Shows what is being typed, or with null what is saved. */
  preview(typed: Typed | null): void {
    this.#typed = typed;
    this.#paint();
  }

  text(key: string): PageText | undefined {
    return this.#texts.get(key);
  }

  places(): Place[] {
    if (this.#hasChanged && performance.now() - this.#searchedAt > SEARCH_PAUSE) this.#search();
    return this.#places;
  }

  placesOf(text: PageText): Place[] {
    return this.places().filter((place) => place.key === text.key);
  }

  /** The texts of the page that have one translation with it, itself among them. */
  sharing(text: PageText): PageText[] {
    if (text.sharedUnit === null) return [text];
    return this.data.texts.filter((other) => other.sharedUnit === text.sharedUnit && other.source === text.source);
  }

  #index(): void {
    this.#texts = new Map(this.data.texts.map((text) => [text.key, text]));
  }

  #search(): void {
    const isAsLeft = (place: Place) => this.#contents.get(place) === contentOf(place);
    const known = this.#places.filter(isAsLeft);

    // A script that draws a text anew draws it as it was served.
    const inPage = this.#served.filter((text) => !documentOf(text));
    const wanted = inPage.map((text) => ({ text, spelling: text.shown ?? text.source }));
    this.#places = [...known, ...locate(wanted, known)];
    for (const place of this.#places) this.#contents.set(place, contentOf(place) ?? "");

    this.#paint();
    this.#hasChanged = false;
    this.#searchedAt = performance.now();
  }

  #paint(): void {
    if (this.#observer.takeRecords().length > 0) this.#hasChanged = true;

    for (const place of this.#places) {
      const text = this.text(place.key);
      if (!text) continue;

      const translation = this.#translationToShow(text);
      if (this.#shown.get(place) === translation || this.#contents.get(place) !== contentOf(place)) continue;
      this.#shown.set(place, translation);

      const spelling = translation ?? text.source;
      if (spelling !== place.spelling) paint(place, spelling, text.chips);
      if (place.kind === "sentence") updateWrappers(place, translation !== null, this.data.source, this.data.language);
      this.#contents.set(place, contentOf(place) ?? "");
    }
    this.#observer.takeRecords();
  }

  #translationToShow(text: PageText): string | null {
    const typed = this.#typed;
    if (!typed?.value.trim()) return text.shown;

    const sharesUnit = !typed.onlyHere && text.sharedUnit !== null && text.sharedUnit === typed.text.sharedUnit;
    return text.key === typed.text.key || sharesUnit ? typed.value : text.shown;
  }
}

/** Null if the place has left the page. */
function contentOf(place: Place): string | null {
  if (!place.element.isConnected) return null;
  if (place.kind === "attribute") return place.element.getAttribute(place.name);

  if (place.nodes.some((node) => node.parentNode !== place.element)) return null;
  return place.nodes.map((node) => (node instanceof Text ? node.data : "<>")).join("");
}

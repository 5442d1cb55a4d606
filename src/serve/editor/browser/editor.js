// Ties the editor's parts together: which text is open, which comes next, and what can be undone.

import { messageOf } from "./api.js";
import { Card } from "./card.js";
import { bestOf, boxOf, isInView, isWritten, putBeside, reveal } from "./geometry.js";
import { TextList } from "./list.js";
import { Frame, underline } from "./marks.js";
import { Drafts, recallOpen, rememberOpen } from "./memory.js";
import { needsWork } from "./names.js";
import { SiteOverview } from "./overview.js";
import { Panel } from "./panel.js";
import { followPointer } from "./pointer.js";
import { Toast } from "./toast.js";

/** @import { Server } from "./api.js" */
/** @import { Side } from "./geometry.js" */
/** @import { Place } from "./locate.js" */
/** @import { Page } from "./page.js" */
/** @import { Hit, PageText, Toolbar } from "./types.js" */

/** How often the address is looked at, in milliseconds. Not every browser announces a change. */
const ADDRESS_INTERVAL = 300;

export class Editor {
  #hovered = new Frame();
  #opened = new Frame();
  #toast = new Toast();
  /** @type {Place | null} The place that the card stands beside. */
  #place = null;
  /** @type {Side | null} */
  #side = null;
  /** @type {{ key: string, number: number }[]} The saves that can be undone, the latest last. */
  #saves = [];
  #listening = new AbortController();
  #root;
  #toolbar;
  #server;
  #page;
  #drafts;
  #card;
  #list;
  #panel;

  /**
   * @param {ShadowRoot} root
   * @param {Toolbar} toolbar
   * @param {Server} server
   * @param {Page} page
   */
  constructor(root, toolbar, server, page) {
    this.#root = root;
    this.#toolbar = toolbar;
    this.#server = server;
    this.#page = page;
    this.#drafts = new Drafts(server.address);

    this.#card = new Card(server, page, this.#drafts, {
      close: () => this.#close(),
      step: (by) => this.#step(by),
      next: () => this.#next(),
      saved: (key, number) => this.#saved(key, number),
      undo: () => this.#undo(),
      typed: () => this.#arrange(),
    });
    this.#list = new TextList(page, this.#drafts, (key) => this.#open(key));
    const overview = new SiteOverview(server, page, (hit) => this.#goTo(hit));
    this.#panel = new Panel({ Texts: this.#list, Overview: overview }, () => this.#arrange());

    const parts = [this.#hovered, this.#opened, this.#panel, this.#card, this.#toast];
    root.append(...parts.map((part) => part.element));
    new ResizeObserver(() => requestAnimationFrame(() => this.#arrange())).observe(this.#card.element);
    page.addEventListener("change", () => this.#showNews());
  }

  /**
   * @param {boolean} isByHand It is false when the editor only comes back after a reload.
   * @returns {void}
   */
  turnOn(isByHand) {
    this.#listening.abort();
    this.#listening = new AbortController();
    const { signal } = this.#listening;
    document.documentElement.append(this.#root.host);

    const hover = (/** @type {Place | null} */ place) =>
      this.#hovered.show(this.#page, place === this.#place ? null : place, "hovered");
    followPointer(this.#page, { hover, choose: (place) => this.#open(place.key, place) }, signal);
    addEventListener("scroll", () => this.#arrange(), { capture: true, passive: true, signal });
    addEventListener("resize", () => this.#arrange(), { signal });
    addEventListener("keydown", (event) => event.key === "Escape" && this.#close(), { signal });
    this.#followRouter(signal);

    const { language, source } = this.#page.data;
    if (language.tag === source.tag) {
      this.#toolbar.slot.replaceChildren(this.#panel.buttons.Overview);
      this.#panel.show("Overview");
      return;
    }

    this.#toolbar.slot.replaceChildren(...Object.values(this.#panel.buttons));
    this.#panel.restore();
    underline(this.#page);
    this.#resume(isByHand);
  }

  /** @returns {void} */
  turnOff() {
    this.#close();
    this.#listening.abort();
    this.#hovered.show(this.#page, null, "hovered");
    this.#toolbar.slot.replaceChildren();
    this.#root.host.remove();
    underline(null);
  }

  /**
   * Takes in a change of the language files.
   * @returns {Promise<void>}
   */
  async refresh() {
    await this.#page.refresh().catch((error) => this.#toast.show(messageOf(error)));
  }

  /**
   * Reloads once a script has gone to another page, since the editor knows only the served one.
   * @param {AbortSignal} signal
   * @returns {void}
   */
  #followRouter(signal) {
    const timer = setInterval(() => {
      if (location.pathname === this.#toolbar.path) return;
      clearInterval(timer);
      location.reload();
    }, ADDRESS_INTERVAL);
    signal.addEventListener("abort", () => clearInterval(timer));
  }

  /**
   * Opens what was open before the page loaded, or else says how to begin.
   * @param {boolean} isByHand
   * @returns {void}
   */
  #resume(isByHand) {
    const key = recallOpen(this.#server.address.page);
    if (key !== null) this.#open(key);

    const hasOrphans = this.#drafts.all().some(([key]) => !this.#page.text(key));
    if (hasOrphans) this.#panel.show("Texts");

    if (!this.#card.text && (isByHand || this.#page.data.texts.some(needsWork))) {
      this.#toast.show("Click a text to translate it. Alt+click follows a link.", { Start: () => this.#next() });
    }
  }

  /**
   * @param {string} key
   * @param {Place} [clicked]
   * @returns {void}
   */
  #open(key, clicked) {
    const text = this.#page.text(key);
    if (!text) return;

    const place = clicked ?? bestOf(this.#page.placesOf(text));
    if (place && !clicked) reveal(place);

    this.#place = place ?? null;
    this.#side = null;
    this.#toast.hide();
    this.#hovered.show(this.#page, null, "hovered");
    this.#card.open(text, place);
    this.#list.mark(key);
    rememberOpen(this.#server.address.page, key);
  }

  /** @returns {void} */
  #close() {
    const key = this.#card.text?.key;
    if (key === undefined) return;

    this.#card.close();
    this.#place = null;
    this.#arrange();
    this.#list.mark(undefined);
    this.#panel.redraw();
    rememberOpen(this.#server.address.page, null);

    const row = this.#panel.shown === "Texts" ? this.#list.row(key) : undefined;
    (row ?? this.#panel.buttons.Texts).focus({ preventScroll: true });
    if (this.#drafts.get(key)) {
      this.#toast.show("Not saved yet. Your draft is kept.", { "Back to it": () => this.#open(key) });
    }
  }

  /**
   * The page's texts, from the one after the open one around to the one before it.
   * @returns {PageText[]}
   */
  #others() {
    const { texts } = this.#page.data;
    const at = texts.findIndex((text) => text.key === this.#card.text?.key);
    return at < 0 ? texts : [...texts.slice(at + 1), ...texts.slice(0, at)];
  }

  /**
   * @param {1 | -1} by
   * @returns {void}
   */
  #step(by) {
    const text = this.#others().at(by === 1 ? 0 : -1);
    if (text) this.#open(text.key);
  }

  /**
   * What can be read on the page is easier to translate, so it comes before titles and tooltips.
   * Whoever has turned to those goes on in the order of the list.
   * @returns {PageText | undefined}
   */
  #nextToDo() {
    const toDo = this.#others().filter(needsWork);
    const isReadable = (/** @type {Place} */ place) => isWritten(place) && boxOf(place) !== null;
    const firstWith = (/** @type {(place: Place) => boolean} */ fits) =>
      toDo.find((text) => this.#page.placesOf(text).some(fits));

    if (!this.#card.text) return firstWith((place) => isWritten(place) && isInView(place)) ?? toDo[0];
    if (this.#place && isReadable(this.#place)) return firstWith(isReadable) ?? toDo[0];
    return toDo[0];
  }

  /** @returns {void} */
  #next() {
    const isAfterSave = this.#card.text !== undefined;
    const text = this.#nextToDo();
    if (text) {
      this.#open(text.key);
      if (isAfterSave) this.#toast.confirm("Saved");
      return;
    }

    this.#close();
    /** @type {Record<string, () => void>} */
    const actions = { "Next page": () => this.#nextPage() };
    if (this.#saves.length > 0) actions.Undo = () => this.#undo();
    this.#toast.show("This page is done.", actions);
    this.#toast.element.querySelector("button")?.focus();
  }

  /** @returns {Promise<void>} */
  async #nextPage() {
    try {
      const { pages } = await this.#server.ask("overview", {});
      const at = pages.findIndex(({ path }) => path === this.#server.address.page);
      const others = [...pages.slice(at + 1), ...pages.slice(0, Math.max(at, 0))];
      const next = others.find(({ progress, machine }) => progress.done < progress.total || machine > 0);
      if (next) {
        location.assign(location.origin + next.url);
      } else {
        this.#toast.show("Every page is translated.");
      }
    } catch (error) {
      this.#toast.show(messageOf(error));
    }
  }

  /**
   * @param {Hit} hit
   * @returns {void}
   */
  #goTo(hit) {
    if (hit.page === this.#server.address.page) {
      this.#open(hit.key);
    } else {
      rememberOpen(hit.page, hit.key);
      location.assign(location.origin + hit.url);
    }
  }

  /**
   * @param {string} key
   * @param {number | null} number It is null if the file had this translation already.
   * @returns {void}
   */
  #saved(key, number) {
    if (number !== null) this.#saves.push({ key, number });
    this.#card.undoButton.hidden = this.#saves.length === 0;
    if (this.#panel.shown === "Texts") this.#panel.redraw();
    this.#toast.confirm("Saved");
  }

  /** @returns {Promise<void>} */
  async #undo() {
    const save = this.#saves.pop();
    this.#card.undoButton.hidden = this.#saves.length === 0;
    if (!save) return;

    try {
      const undone = this.#page.text(save.key)?.translation;
      this.#page.update(await this.#server.ask("undo", { number: save.number }));
      this.#open(save.key);
      this.#toast.show("The save is undone.", undone ? { "Put it back": () => this.#card.propose(undone) } : {});
    } catch (error) {
      this.#toast.show(messageOf(error));
    }
  }

  /** @returns {void} */
  #showNews() {
    this.#toolbar.showProgress(this.#page.data.progress);
    if (!this.#root.host.isConnected) return;

    underline(this.#page);
    this.#panel.redraw();
    this.#arrange();
  }

  /**
   * Keeps the frame and the card with their text.
   * @returns {void}
   */
  #arrange() {
    this.#opened.show(this.#page, this.#place, "open");
    if (!this.#card.text) return;

    const box = this.#place && boxOf(this.#place);
    this.#side = putBeside(this.#card.element, box, this.#panel.freeRoom(), this.#side);
  }
}

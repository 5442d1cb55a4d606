// Ties the editor's parts together: which text is open, which comes next, and what can be undone.

import { messageOf } from "./api.js";
import { Placement } from "./beside.js";
import { Card } from "./card.js";
import { adopt, IS_TOUCH } from "./dom.js";
import { bestOf, boxOf, overlap, reveal } from "./geometry.js";
import { TextList } from "./list.js";
import { Frame, Marks } from "./marks.js";
import { Drafts, recallOpen, rememberOpen } from "./memory.js";
import { needsWork } from "./names.js";
import { compare, neighbour, nextToDo } from "./order.js";
import { SiteOverview } from "./overview.js";
import { Panel } from "./panel.js";
import { quoted } from "./parts.js";
import { followPointer } from "./pointer.js";
import { Toast } from "./toast.js";
import { goTo, isHeld, nextPageToDo, returnIfSentOn } from "./travel.js";

/** @import { Server } from "./api.js" */
/** @import { Place } from "./locate.js" */
/** @import { Stop } from "./order.js" */
/** @import { Page } from "./page.js" */
/** @import { ViewName } from "./panel.js" */
/** @import { Actions as PointerActions } from "./pointer.js" */
/** @import { Hit, Toolbar } from "./types.js" */

/** How often the address is looked at, in milliseconds. Not every browser announces a change. */
const ADDRESS_INTERVAL = 300;
/** How often the editor looks whether the page has moved or changed, in milliseconds. */
const PAGE_INTERVAL = 250;
/** A message quotes at most this many characters of a text. */
const LONGEST_QUOTE = 30;
const HAS_LABEL = "This link or button has a label that is not written on the page.";
const HOW_TO_CLICK = "Click a text to translate it. Alt+click opens a link or a menu.";
const HOW_TO_TAP = "Tap a text to translate it. Untick Edit to follow a link.";
/** The site's floating menu may lie over a text, and the toolbar has the same languages. */
const NO_MENU = "#bob-menu { display: none !important; }";

export class Editor {
  #hovered = new Frame();
  #opened = new Frame();
  #toast = new Toast();
  /** @type {Place | null} The place that the card stands beside. */
  #place = null;
  /** @type {(Stop & { number: number, translation: string })[]} The saves that can be undone, the latest last. */
  #saves = [];
  #listening = new AbortController();
  #noMenu = adopt(document, NO_MENU);
  #root;
  #screen;
  #toolbar;
  #server;
  #page;
  #drafts;
  #marks;
  #card;
  #placement;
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
    this.#marks = new Marks(page, this.#drafts);

    this.#card = new Card(server, page, this.#drafts, {
      close: () => this.#close(),
      open: (key) => this.#open(key),
      step: (by) => this.#step(by),
      next: () => this.#next(),
      saved: (key, number) => this.#saved(key, number),
      undo: () => this.#undo(),
      typed: () => this.#arrange(),
    });
    this.#placement = new Placement(this.#card.element);
    this.#list = new TextList(page, this.#drafts, (key) => this.#open(key));
    const overview = new SiteOverview(server, page, (hit) => this.#goTo(hit));
    this.#panel = new Panel({ Texts: this.#list, Overview: overview }, toolbar.views, () => this.#arrange());

    this.#screen = toolbar.addScreen(root);
    const parts = [this.#hovered, this.#opened, this.#panel, this.#card, this.#toast];
    this.#screen.element.append(...parts.map((part) => part.element));
    const sizes = new ResizeObserver(() => requestAnimationFrame(() => this.#arrange()));
    sizes.observe(this.#card.element);
    for (const layer of root.children) sizes.observe(layer);
    page.addEventListener("change", () => this.#showNews());
    this.#drafts.addEventListener("change", () => this.#countDrafts());
    toolbar.drafts.onclick = () => this.#nextDraft();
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
    this.#noMenu.disabled = false;

    /** @type {PointerActions} */
    const pointer = {
      hover: (place) => this.#hovered.show(this.#page, place === this.#place ? null : place, "hovered"),
      choose: (place) => this.#open(place.key, place),
      explain: (reason) => this.#toast.show(reason),
      offer: (place) => this.#toast.show(HAS_LABEL, { "Translate it": () => this.#open(place.key, place) }),
    };
    followPointer(this.#page, pointer, signal);
    addEventListener("scroll", () => this.#arrange(), { capture: true, passive: true, signal });
    addEventListener("resize", () => this.#arrange(), { signal });
    visualViewport?.addEventListener("scroll", () => this.#arrange(), { signal });
    visualViewport?.addEventListener("resize", () => this.#arrange(), { signal });
    addEventListener("keydown", (event) => event.key === "Escape" && this.#close(), { signal });
    this.#toolbar.outline.addEventListener("change", () => this.#mark(), { signal });
    this.#followRouter(signal);

    const { language, source } = this.#page.data;
    if (language.tag === source.tag) {
      this.#panel.show("Overview");
      return;
    }

    if (returnIfSentOn(this.#server.address.page)) return;

    this.#panel.restore();
    this.#mark();
    this.#followPage(signal);
    this.#resume(isByHand);
  }

  /** @returns {void} */
  turnOff() {
    this.#close();
    this.#listening.abort();
    this.#hovered.show(this.#page, null, "hovered");
    this.#panel.show(null);
    this.#root.host.remove();
    this.#noMenu.disabled = true;
    this.#marks.clear();
  }

  /**
   * Does what a button of the toolbar asks for: it opens its view, or closes it if it is open.
   * @param {ViewName} name
   * @param {boolean} wasOff Whether the same click has turned the editor on.
   * @returns {void}
   */
  choosePanel(name, wasOff) {
    const isInSight = this.#panel.shown === name && this.#panel.element.checkVisibility({ visibilityProperty: true });
    if (isInSight && !wasOff) {
      this.#panel.open(null);
      return;
    }

    if (!this.#card.text) this.#toast.hide();
    this.#panel.open(name);
    // The choice of a language need not come along to that language.
    if (this.#page.data.language.tag === this.#page.data.source.tag) this.#panel.forget();
    if (this.#panel.element.matches(".behind")) this.#close();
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
   * Keeps the marks up with scrolling, and with what the page's scripts draw, show or hide.
   * @param {AbortSignal} signal
   * @returns {void}
   */
  #followPage(signal) {
    let marked = this.#page.places();
    let arranged = "";
    let hasMoved = false;
    const noteMove = () => {
      hasMoved = true;
    };
    addEventListener("scroll", noteMove, { capture: true, passive: true, signal });
    addEventListener("resize", noteMove, { signal });

    const timer = setInterval(() => {
      if (document.hidden) return;
      if (hasMoved || marked !== this.#page.places()) this.#mark();
      hasMoved = false;
      marked = this.#page.places();

      const box = JSON.stringify(this.#place && boxOf(this.#place));
      if (box !== arranged) this.#arrange();
      arranged = box;
    }, PAGE_INTERVAL);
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

    const start = this.#card.text ? undefined : { Start: () => this.#next() };
    if (isHeld()) {
      this.#toast.show("This page sends visitors on. It is held here so that you can translate it.", start);
    } else if (start && (isByHand || this.#page.data.texts.some(needsWork))) {
      this.#toast.show(IS_TOUCH ? HOW_TO_TAP : HOW_TO_CLICK, start);
    }
  }

  /**
   * @param {string} key
   * @param {Place} [chosen] One of the text's places.
   * @returns {void}
   */
  #open(key, chosen) {
    const text = this.#page.text(key);
    if (!text) return;

    const left = this.#stop();
    const place = chosen ?? bestOf(this.#page.placesOf(text));
    if (place && !chosen) reveal(place);

    this.#place = place ?? null;
    this.#placement.reset();
    this.#toast.hide();
    this.#hovered.show(this.#page, null, "hovered");
    this.#card.open(text, place);
    this.#mark();
    if (left && left.key !== key) this.#tellOfDraft(left);
    this.#list.mark(key);
    rememberOpen(this.#server.address.page, key);
  }

  /**
   * Opens a text that the translator has not clicked, and scrolls to it.
   * @param {Stop} stop
   * @returns {void}
   */
  #moveTo({ key, place }) {
    const isStillThere = place !== undefined && this.#page.places().includes(place);
    if (isStillThere) reveal(place);
    this.#open(key, isStillThere ? place : undefined);
  }

  /** @returns {Stop | null} Where the translator is. */
  #stop() {
    const key = this.#card.text?.key;
    return key === undefined ? null : { key, place: this.#place ?? undefined };
  }

  /** @returns {void} */
  #close() {
    const left = this.#stop();
    if (!left) return;

    this.#card.close();
    this.#place = null;
    this.#arrange();
    this.#mark();
    this.#list.mark(undefined);
    this.#panel.redraw();
    rememberOpen(this.#server.address.page, null);
    this.#tellOfDraft(left);

    const row = this.#panel.shown === "Texts" ? this.#list.row(left.key) : undefined;
    (row ?? this.#panel.buttons.Texts).focus({ preventScroll: true });
  }

  /**
   * @param {Stop} left The text that the translator has just turned away from.
   * @returns {void}
   */
  #tellOfDraft(left) {
    const draft = this.#drafts.get(left.key);
    if (!draft) return;

    if (this.#panel.shown === "Texts") this.#panel.redraw();
    const words = quoted(draft.value.trim() || draft.source, LONGEST_QUOTE);
    this.#toast.show(`Not saved yet: ${words}. Your draft is kept.`, { "Back to it": () => this.#moveTo(left) });
  }

  /** @returns {string[]} The keys of the drafts that the translator has turned away from. */
  #leftDrafts() {
    const keys = this.#drafts.all().map(([key]) => key);
    return keys.filter((key) => key !== this.#card.text?.key);
  }

  /** @returns {void} */
  #countDrafts() {
    const count = this.#leftDrafts().length;
    this.#toolbar.drafts.hidden = count === 0;
    this.#toolbar.drafts.textContent = `${count} not saved`;
  }

  /** @returns {void} */
  #nextDraft() {
    // The one that was typed in longest ago comes first, and opening a draft counts as typing.
    const key = this.#leftDrafts().find((key) => this.#page.text(key));
    if (key !== undefined) {
      this.#open(key);
    } else {
      this.#panel.show("Texts");
    }
  }

  /**
   * @param {1 | -1} by
   * @returns {void}
   */
  #step(by) {
    const here = this.#stop();
    const next = here && neighbour(this.#page, here, by);
    if (next) this.#moveTo(next);
  }

  /** @returns {void} */
  #next() {
    const here = this.#stop();
    const next = nextToDo(this.#page, here);
    if (next) {
      const saved = this.#card.text?.translation;
      this.#moveTo(next);

      const goesBack = here?.place && next.place && compare(next.place, here.place) < 0;
      const turn = goesBack ? " The rest is further up the page." : "";
      if (saved) this.#toast.confirm(`Saved ${quoted(saved, LONGEST_QUOTE)}.${turn}`);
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
      const next = nextPageToDo(pages, this.#server.address.page);
      if (next) {
        goTo(next.path, next.url);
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
      goTo(hit.page, hit.url);
    }
  }

  /**
   * @param {string} key
   * @param {number | null} number It is null if the file had this translation already.
   * @returns {void}
   */
  #saved(key, number) {
    const translation = this.#page.text(key)?.translation ?? "";
    const place = this.#place?.key === key ? this.#place : undefined;
    if (number !== null) this.#saves.push({ key, place, number, translation });
    this.#card.footer.showUndo(this.#saves.at(-1)?.translation);
    if (this.#panel.shown === "Texts") this.#panel.redraw();
    this.#toast.confirm(`Saved ${quoted(translation, LONGEST_QUOTE)}.`);
  }

  /** @returns {Promise<void>} */
  async #undo() {
    const save = this.#saves.pop();
    this.#card.footer.showUndo(this.#saves.at(-1)?.translation);
    if (!save) return;

    try {
      this.#page.update(await this.#server.ask("undo", { number: save.number }));
      this.#moveTo(save);
      this.#toast.show("The save is undone.", { "Put it back": () => this.#card.propose(save.translation) });
    } catch (error) {
      this.#toast.show(messageOf(error));
    }
  }

  /** @returns {void} */
  #showNews() {
    this.#toolbar.showProgress(this.#page.data.progress);
    if (!this.#root.host.isConnected) return;

    this.#mark();
    this.#panel.redraw();
    this.#arrange();
  }

  /** @returns {void} */
  #mark() {
    this.#marks.draw(this.#card.text?.key, this.#toolbar.outline.checked);
    this.#countDrafts();
  }

  /**
   * Keeps the frame and the card with their text, and all else off it.
   * @returns {void}
   */
  #arrange() {
    // The event for a scroll of the editor's own comes too late: bringing a row into view would undo that scroll.
    this.#screen.fit();

    this.#opened.show(this.#page, this.#place, "open");
    const isOpen = this.#card.text !== undefined;
    const box = this.#place && boxOf(this.#place);

    const { bar } = this.#toolbar;
    const isMuchCovered = box !== null && overlap(box, bar.getBoundingClientRect()) > (box.width * box.height) / 5;
    bar.classList.toggle("faded", isMuchCovered);
    const screen = this.#screen.element.getBoundingClientRect();
    this.#panel.giveWay(isOpen, box, screen);

    if (isOpen) {
      this.#card.showWhetherSeen(box !== null);
      this.#placement.putBeside(box, this.#panel.freeRoom(screen));
    }
    const card = this.#card.element.getBoundingClientRect();
    this.#toast.avoid(box ? [card, box] : [card]);
  }
}

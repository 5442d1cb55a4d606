// Lays out all that the editor draws over the page, and keeps it in place as the page moves.

import { Placement } from "./beside.js";
import { adopt } from "./dom.js";
import { boxOf, overlap } from "./geometry.js";
import { Frame, Marks } from "./marks.js";

/** @import { Card } from "./card.js" */
/** @import { Place } from "./locate.js" */
/** @import { Drafts } from "./memory.js" */
/** @import { Page } from "./page.js" */
/** @import { Panel } from "./panel.js" */
/** @import { Toast } from "./toast.js" */
/** @import { Toolbar } from "./types.js" */

/** How often the editor looks whether the page has moved or changed, in milliseconds. */
const PAGE_INTERVAL = 250;
/** The site's floating menu may lie over a text, and the toolbar has the same languages. */
const NO_MENU = "#bob-menu { display: none !important; }";

export class Stage {
  /** @type {Place | null} The place that the card stands beside. */
  place = null;
  #hovered = new Frame();
  #opened = new Frame();
  #noMenu = adopt(document, NO_MENU);
  #host;
  #toolbar;
  #page;
  #card;
  #panel;
  #toast;
  #marks;
  #placement;
  #screen;

  /**
   * @param {ShadowRoot} root
   * @param {Toolbar} toolbar
   * @param {{ page: Page, drafts: Drafts, card: Card, panel: Panel, toast: Toast }} parts
   */
  constructor(root, toolbar, { page, drafts, card, panel, toast }) {
    this.#host = root.host;
    this.#toolbar = toolbar;
    this.#page = page;
    this.#card = card;
    this.#panel = panel;
    this.#toast = toast;
    this.#marks = new Marks(page, drafts);
    this.#placement = new Placement(card.element);

    this.#screen = toolbar.addScreen(root);
    const parts = [this.#hovered, this.#opened, panel, card, toast];
    this.#screen.element.append(...parts.map((part) => part.element));

    const sizes = new ResizeObserver(() => requestAnimationFrame(() => this.arrange()));
    for (const watched of [card.element, ...root.children]) sizes.observe(watched);
  }

  /** @returns {boolean} */
  get isShown() {
    return this.#host.isConnected;
  }

  /**
   * @param {AbortSignal} signal It tells when the stage is hidden again.
   * @returns {void}
   */
  show(signal) {
    document.documentElement.append(this.#host);
    this.#noMenu.disabled = false;

    const arrange = () => this.arrange();
    addEventListener("scroll", arrange, { capture: true, passive: true, signal });
    addEventListener("resize", arrange, { signal });
    visualViewport?.addEventListener("scroll", arrange, { signal });
    visualViewport?.addEventListener("resize", arrange, { signal });
    this.#toolbar.outline.addEventListener("change", () => this.mark(), { signal });
  }

  /** @returns {void} */
  hide() {
    this.hover(null);
    this.#host.remove();
    this.#noMenu.disabled = true;
    this.#marks.clear();
  }

  /**
   * @param {Place | null} place
   * @returns {void}
   */
  hover(place) {
    this.#hovered.show(this.#page, place === this.place ? null : place, "hovered");
  }

  /**
   * Has the card stand beside another place, from the next time that things are arranged.
   * @param {Place | null} place
   * @returns {void}
   */
  turnTo(place) {
    this.place = place;
    this.#placement.reset();
    this.hover(null);
  }

  /** @returns {void} */
  mark() {
    this.#marks.draw(this.#card.text?.key, this.#toolbar.outline.checked);
  }

  /**
   * Keeps the marks up with scrolling, and with what the page's scripts draw, show or hide.
   * @param {AbortSignal} signal
   * @returns {void}
   */
  followPage(signal) {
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
      if (hasMoved || marked !== this.#page.places()) this.mark();
      hasMoved = false;
      marked = this.#page.places();

      const box = JSON.stringify(this.place && boxOf(this.place));
      if (box !== arranged) this.arrange();
      arranged = box;
    }, PAGE_INTERVAL);
    signal.addEventListener("abort", () => clearInterval(timer));
  }

  /**
   * Keeps the frame and the card with their text, and all else off it.
   * @returns {void}
   */
  arrange() {
    // The event for a scroll of the editor's own comes too late: bringing a row into view would undo that scroll.
    this.#screen.fit();

    this.#opened.show(this.#page, this.place, "open");
    const isOpen = this.#card.text !== undefined;
    const box = this.place && boxOf(this.place);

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

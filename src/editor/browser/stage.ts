// Lays out all that the editor draws over the page, and keeps it in place as the page moves.

import { Placement } from "./beside";
import type { Card } from "./card";
import { adopt } from "./dom";
import { boxOf, overlap } from "./geometry";
import type { Place } from "./locate";
import { Frame, Marks } from "./marks";
import type { Drafts } from "./memory";
import type { Page } from "./page";
import type { Panel } from "./panel";
import type { Toast } from "./toast";
import type { Screen, Toolbar } from "./toolbar";

/** How often the editor looks whether the page has moved or changed, in milliseconds. */
const PAGE_INTERVAL = 250;
/** The site's floating menu may lie over a text, and the toolbar has the same languages. */
const NO_MENU = "#bob-menu { display: none !important; }";

export class Stage {
  /** The place that the card stands beside. */
  place: Place | null = null;
  #hovered = new Frame();
  #opened = new Frame();
  #noMenu = adopt(document, NO_MENU);
  #host: Element;
  #toolbar: Toolbar;
  #page: Page;
  #card: Card;
  #panel: Panel;
  #toast: Toast;
  #marks: Marks;
  #placement: Placement;
  #screen: Screen;

  constructor(
    root: ShadowRoot,
    toolbar: Toolbar,
    { page, drafts, card, panel, toast }: { page: Page; drafts: Drafts; card: Card; panel: Panel; toast: Toast },
  ) {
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

  get isShown(): boolean {
    return this.#host.isConnected;
  }

  /** @param signal It tells when the stage is hidden again. */
  show(signal: AbortSignal): void {
    document.documentElement.append(this.#host);
    this.#noMenu.disabled = false;

    const arrange = () => this.arrange();
    addEventListener("scroll", arrange, { capture: true, passive: true, signal });
    addEventListener("resize", arrange, { signal });
    visualViewport?.addEventListener("scroll", arrange, { signal });
    visualViewport?.addEventListener("resize", arrange, { signal });
    this.#toolbar.outline.addEventListener("change", () => this.mark(), { signal });
  }

  hide(): void {
    this.hover(null);
    this.#host.remove();
    this.#noMenu.disabled = true;
    this.#marks.clear();
  }

  hover(place: Place | null): void {
    this.#hovered.show(this.#page, place === this.place ? null : place, "hovered");
  }

  /** Has the card stand beside another place, from the next time that things are arranged. */
  turnTo(place: Place | null): void {
    this.place = place;
    this.#placement.reset();
    this.hover(null);
  }

  mark(): void {
    this.#marks.draw(this.#card.text?.key, this.#toolbar.outline.checked);
  }

  /** Keeps the marks up with scrolling, and with what the page's scripts draw, show or hide. */
  followPage(signal: AbortSignal): void {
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

  /** Keeps the frame and the card with their text, and all else off it. */
  arrange(): void {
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

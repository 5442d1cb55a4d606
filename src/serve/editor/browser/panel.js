// The side panel, which shows one of its views.

import { element, iconButton } from "./dom.js";
import { overlap } from "./geometry.js";

/** @typedef {{ element: HTMLElement, draw: () => unknown }} View */
/** @typedef {"Texts" | "Overview"} ViewName */

const VIEW_KEY = "bob-editor-panel";
/** With less room than this beside the panel, the card takes its place. */
const NARROWEST_ROOM = 540;

export class Panel {
  /** @type {ViewName | null} */
  shown = null;
  #title = element("h2", {});
  #content = element("div", { className: "content" });
  #views;
  #onToggle;

  /**
   * @param {Record<ViewName, View>} views
   * @param {Record<ViewName, HTMLElement>} buttons Those in the toolbar that open the views.
   * @param {() => void} onToggle
   */
  constructor(views, buttons, onToggle) {
    this.#views = views;
    this.#onToggle = onToggle;
    this.buttons = buttons;

    const close = iconButton("close", "Close the panel", () => this.#dismiss());
    const top = element("div", { className: "top" }, this.#title, close);
    this.element = element(
      "aside",
      { className: "panel", ariaLabel: "Translations", hidden: true },
      top,
      this.#content,
    );
    // It covers the side on which the page's lines end.
    this.element.classList.toggle("left", document.dir === "rtl");
    this.element.addEventListener("keydown", (event) => this.#keyDown(event));
  }

  /**
   * @param {ViewName | null} name
   * @returns {void}
   */
  show(name) {
    this.shown = name;
    this.element.hidden = name === null;
    for (const [own, toggle] of Object.entries(this.buttons)) toggle.ariaExpanded = String(own === name);

    if (name) {
      this.#title.textContent = name === "Texts" ? "Texts of this page" : "Overview of the site";
      this.#content.replaceChildren(this.#views[name].element);
      this.redraw();
    }
    this.#onToggle();
  }

  /**
   * Shows the view that this tab had open before the page loaded.
   * @returns {void}
   */
  restore() {
    const name = sessionStorage.getItem(VIEW_KEY);
    this.show(name === "Texts" || name === "Overview" ? name : null);
  }

  /**
   * Gets out of the way of the open text: to the other side, or in a narrow window out of sight.
   * @param {boolean} isCardOpen
   * @param {DOMRect | null} text
   * @param {DOMRect} screen The part of the window that can be seen.
   * @returns {void}
   */
  giveWay(isCardOpen, text, screen) {
    const box = this.element.getBoundingClientRect();
    this.element.classList.toggle("behind", isCardOpen && screen.width - box.width < NARROWEST_ROOM);
    if (!text || !this.shown || this.element.matches(".behind")) return;

    // The next click of someone who works down the list would land on the page.
    if (this.element.matches(":hover")) return;

    // A text that is as wide as the window would be covered on either side.
    const mirrored = new DOMRect(screen.left + screen.right - box.right, box.top, box.width, box.height);
    if (overlap(text, box) > 2 * overlap(text, mirrored)) this.element.classList.toggle("left");
  }

  /**
   * @param {DOMRect} screen
   * @returns {DOMRect} The part of it that the panel leaves.
   */
  freeRoom(screen) {
    const box = this.element.getBoundingClientRect();
    if (!this.shown || screen.width - box.width < NARROWEST_ROOM) return screen;

    const isLeft = this.element.matches(".left");
    const left = isLeft ? box.right : screen.left;
    const right = isLeft ? screen.right : box.left;
    return new DOMRect(left, screen.top, right - left, screen.height);
  }

  /** @returns {void} */
  redraw() {
    if (this.shown) this.#views[this.shown].draw();
  }

  /**
   * Shows a view that the translator has asked for, with the focus in it.
   * @param {ViewName | null} name
   * @returns {void}
   */
  open(name) {
    this.#choose(name);
    if (name) this.#content.querySelector("input")?.focus();
  }

  /**
   * Keeps the view from coming back on later pages.
   * @returns {void}
   */
  forget() {
    sessionStorage.removeItem(VIEW_KEY);
  }

  /** @returns {void} */
  #dismiss() {
    if (this.shown) this.buttons[this.shown].focus();
    this.#choose(null);
  }

  /**
   * Shows what the translator has asked for, on later pages too.
   * @param {ViewName | null} name
   * @returns {void}
   */
  #choose(name) {
    sessionStorage.setItem(VIEW_KEY, name ?? "");
    this.show(name);
  }

  /**
   * @param {KeyboardEvent} event
   * @returns {void}
   */
  #keyDown(event) {
    if (event.isComposing) return;
    if (event.key === "Escape") this.#dismiss();
    if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;

    event.preventDefault();
    const items = /** @type {HTMLElement[]} */ ([...this.#content.querySelectorAll("input, .item")]);
    const at = items.indexOf(/** @type {HTMLElement} */ (event.target));
    items[at + (event.key === "ArrowDown" ? 1 : -1)]?.focus();
  }
}

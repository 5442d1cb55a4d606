// The side panel, which shows one of its views.

import { element, iconButton } from "./dom";
import { overlap } from "./geometry";

export type View = { element: HTMLElement; draw: () => unknown };
export type ViewName = "Texts" | "Overview";

const VIEW_KEY = "bob-editor-panel";
/** With less room than this beside the panel, the card takes its place. */
const NARROWEST_ROOM = 540;

export class Panel {
  buttons: Record<ViewName, HTMLElement>;
  element: HTMLElement;
  shown: ViewName | null = null;
  #title = element("h2", {});
  #content = element("div", { className: "content" });
  #views: Record<ViewName, View>;
  #onToggle: () => void;

  /** @param buttons Those in the toolbar that open the views. */
  constructor(views: Record<ViewName, View>, buttons: Record<ViewName, HTMLElement>, onToggle: () => void) {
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

  show(name: ViewName | null): void {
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

  /** Shows the view that this tab had open before the page loaded. */
  restore(): void {
    const name = sessionStorage.getItem(VIEW_KEY);
    this.show(name === "Texts" || name === "Overview" ? name : null);
  }

  /**
   * Gets out of the way of the open text: to the other side, or in a narrow window out of sight.
   * @param screen The part of the window that can be seen.
   */
  giveWay(isCardOpen: boolean, text: DOMRect | null, screen: DOMRect): void {
    const box = this.element.getBoundingClientRect();
    this.element.classList.toggle("behind", isCardOpen && screen.width - box.width < NARROWEST_ROOM);
    if (!text || !this.shown || this.element.matches(".behind")) return;

    // The next click of someone who works down the list would land on the page.
    if (this.element.matches(":hover")) return;

    // A text that is as wide as the window would be covered on either side.
    const mirrored = new DOMRect(screen.left + screen.right - box.right, box.top, box.width, box.height);
    if (overlap(text, box) > 2 * overlap(text, mirrored)) this.element.classList.toggle("left");
  }

  /** The part of it that the panel leaves. */
  freeRoom(screen: DOMRect): DOMRect {
    const box = this.element.getBoundingClientRect();
    if (!this.shown || screen.width - box.width < NARROWEST_ROOM) return screen;

    const isLeft = this.element.matches(".left");
    const left = isLeft ? box.right : screen.left;
    const right = isLeft ? screen.right : box.left;
    return new DOMRect(left, screen.top, right - left, screen.height);
  }

  redraw(): void {
    if (this.shown) this.#views[this.shown].draw();
  }

  /** Shows a view that the translator has asked for, with the focus in it. */
  open(name: ViewName | null): void {
    this.#choose(name);
    if (name) this.#content.querySelector("input")?.focus();
  }

  /** Keeps the view from coming back on later pages. */
  forget(): void {
    sessionStorage.removeItem(VIEW_KEY);
  }

  #dismiss(): void {
    if (this.shown) this.buttons[this.shown].focus();
    this.#choose(null);
  }

  /** Shows what the translator has asked for, on later pages too. */
  #choose(name: ViewName | null): void {
    sessionStorage.setItem(VIEW_KEY, name ?? "");
    this.show(name);
  }

  #keyDown(event: KeyboardEvent): void {
    if (event.isComposing) return;
    if (event.key === "Escape") this.#dismiss();
    if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;

    event.preventDefault();
    const items = [...this.#content.querySelectorAll("input, .item")] as HTMLElement[];
    const at = items.indexOf(event.target as HTMLElement);
    items[at + (event.key === "ArrowDown" ? 1 : -1)]?.focus();
  }
}

// A short message above the toolbar, which screen readers announce.

import { button, element } from "./dom";
import { overlap } from "./geometry";

/** How long a message stays, in milliseconds. */
const DURATION = 8000;
/** The same for one that only confirms. */
const SHORT_DURATION = 2500;

export class Toast {
  element = element("div", { className: "toast", role: "status" });
  #timer = 0;
  #avoided: DOMRect[] = [];

  /** @param actions The buttons beside it, by their names. */
  show(message: string, actions: Record<string, () => void> = {}): void {
    const buttons = Object.entries(actions).map(([name, action]) => button("link", action, name));
    this.element.replaceChildren(element("span", {}, message), ...buttons);
    this.avoid(this.#avoided);

    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      if (!this.element.matches(":hover, :focus-within")) this.hide();
    }, DURATION);
  }

  confirm(message: string): void {
    this.show(message);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.hide(), SHORT_DURATION);
  }

  /**
   * Goes to the top of the screen if it covers less of the boxes there, now or with a later message.
   * @param boxes The first matters most.
   */
  avoid(boxes: DOMRect[]): void {
    this.#avoided = boxes;
    // This runs at each key and each scroll, and measuring makes the browser lay the layer out twice.
    if (!this.element.hasChildNodes()) return;

    this.element.classList.add("high");
    const high = this.element.getBoundingClientRect();
    this.element.classList.remove("high");
    const low = this.element.getBoundingClientRect();

    const deciding = boxes.find((box) => overlap(box, high) !== overlap(box, low));
    if (deciding && overlap(deciding, high) < overlap(deciding, low)) this.element.classList.add("high");
  }

  hide(): void {
    this.element.replaceChildren();
  }
}

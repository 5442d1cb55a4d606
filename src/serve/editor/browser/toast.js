// A short message above the toolbar, which screen readers announce.

import { button, element } from "./dom.js";

/** How long a message stays, in milliseconds. */
const DURATION = 8000;
/** The same for one that only confirms. */
const SHORT_DURATION = 1500;

export class Toast {
  element = element("div", { className: "toast", role: "status" });
  #timer = 0;

  /**
   * @param {string} message
   * @param {Record<string, () => void>} actions The buttons beside it, by their names.
   * @returns {void}
   */
  show(message, actions = {}) {
    const buttons = Object.entries(actions).map(([name, action]) => button("link", action, name));
    this.element.replaceChildren(element("span", {}, message), ...buttons);

    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      if (!this.element.matches(":hover, :focus-within")) this.hide();
    }, DURATION);
  }

  /**
   * @param {string} message
   * @returns {void}
   */
  confirm(message) {
    this.show(message);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.hide(), SHORT_DURATION);
  }

  /** @returns {void} */
  hide() {
    this.element.replaceChildren();
  }
}

// Draws the state of texts over the page, without touching its nodes.

import { adopt, element } from "./dom.js";
import { boxOf, rangeOf } from "./geometry.js";
import { kindOf, STATE_NAMES } from "./names.js";

/** @import { Place } from "./locate.js" */
/** @import { Page } from "./page.js" */

/** The states that are underlined all the time. The toolbar outlines missing text itself. */
const UNDERLINES = { outdated: "#d97706", machine: "#8b5cf6" };
/** How far a frame stands off its text. */
const PADDING = 4;
/** A label needs this much room above its frame. */
const LABEL_HEIGHT = 28;

/** A frame around one place. */
export class Frame {
  element = element("div", { className: "frame", hidden: true, ariaHidden: "true" });

  /**
   * @param {Page} page
   * @param {Place | null} place
   * @param {"hovered" | "open"} reason
   * @returns {void}
   */
  show(page, place, reason) {
    const box = place && boxOf(place);
    const text = place && page.text(place.key);
    this.element.hidden = !box || !text;
    if (!box || !text) return;

    this.element.className = `frame ${reason} ${text.state}`;
    this.element.style.left = `${box.left - PADDING}px`;
    this.element.style.top = `${box.top - PADDING}px`;
    this.element.style.width = `${box.width + 2 * PADDING}px`;
    this.element.style.height = `${box.height + 2 * PADDING}px`;
    if (reason === "open") return;

    const state = STATE_NAMES[text.state];
    const label = place.kind === "attribute" ? `${state} · ${kindOf(text, place)}` : state;
    this.element.replaceChildren(element("span", { className: box.top < LABEL_HEIGHT ? "below" : "above" }, label));
  }
}

/** @returns {void} */
export function addUnderlineStyles() {
  const rules = Object.entries(UNDERLINES).map(
    ([state, colour]) => `::highlight(bob-${state}) { text-decoration: underline dotted ${colour} 2px; }`,
  );
  adopt(document, rules.join("\n"));
}

/**
 * Underlines the texts that wait for a person's approval, or with null none.
 * @param {Page | null} page
 * @returns {void}
 */
export function underline(page) {
  // An older browser has no highlights, and shows the states on hover only.
  if (!("highlights" in CSS)) return;

  for (const state of Object.keys(UNDERLINES)) {
    const highlight = new Highlight();
    for (const place of page?.places() ?? []) {
      if (place.kind === "sentence" && page?.text(place.key)?.state === state) highlight.add(rangeOf(place));
    }
    CSS.highlights.set(`bob-${state}`, highlight);
  }
}

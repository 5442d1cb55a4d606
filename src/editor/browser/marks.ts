// Draws the state of texts over the page, without touching its nodes.

import { adopt, element, putAt } from "./dom";
import { boxOf, isWritten, rangeOf } from "./geometry";
import type { Place } from "./locate";
import type { Drafts } from "./memory";
import { kindOf, STATE_NAMES } from "./names";
import type { Page } from "./page";

/** The colour of each reason for which a text is marked all the time. */
const COLOURS = { missing: "#f97316", outdated: "#ca8a04", machine: "#8b5cf6", draft: "#3b76f6" };
/** The editor's marks take the place of the toolbar's, which know nothing of attributes and drafts. */
const NO_OUTLINE = "bob-untranslated { outline: none !important; background: none !important; }";
/** How far a frame stands off its text. */
const PADDING = 4;
/** A label needs this much room above its frame. */
const LABEL_HEIGHT = 28;

/** A frame around one place. */
export class Frame {
  element = element("div", { className: "frame", hidden: true, ariaHidden: "true" });

  show(page: Page, place: Place | null, reason: "hovered" | "open"): void {
    const box = place && boxOf(place);
    const text = place && page.text(place.key);
    this.element.hidden = !box || !text;
    if (!box || !text) return;

    this.element.className = `frame ${reason} ${text.state}`;
    putAt(this.element, box.left - PADDING, box.top - PADDING);
    this.element.style.width = `${box.width + 2 * PADDING}px`;
    this.element.style.height = `${box.height + 2 * PADDING}px`;
    if (reason === "open") return;

    const state = STATE_NAMES[text.state];
    const label = place.kind === "attribute" ? `${state} · ${kindOf(text, place)}` : state;
    this.element.replaceChildren(element("span", { className: box.top < LABEL_HEIGHT ? "below" : "above" }, label));
  }
}

/**
 * Marks the texts that need work. A sentence gets a highlight, and an element that shows an attribute
 * an animation that stands still. Neither changes a node or the layout, or can be clipped away.
 */
export class Marks {
  #outlines: Animation[] = [];
  /** An older browser has no highlights, and keeps the toolbar's outline. */
  #hasHighlights = "highlights" in CSS;
  #sheet: CSSStyleSheet;
  #page: Page;
  #drafts: Drafts;

  constructor(page: Page, drafts: Drafts) {
    this.#page = page;
    this.#drafts = drafts;

    const rules = Object.entries(COLOURS).map(
      ([reason, colour]) =>
        `::highlight(bob-${reason}) { background-color: ${colour}24; text-decoration: underline dotted ${colour} 2px; }`,
    );
    this.#sheet = adopt(document, [NO_OUTLINE, ...rules].join("\n"));
    this.clear();
  }

  /** @param open The key of the open text, which has its frame instead. */
  draw(open: string | undefined, showsMissing: boolean): void {
    const near = this.#page.places().filter((place) => isWritten(place) && isNearWindow(place));
    this.#erase();
    this.#sheet.disabled = !this.#hasHighlights;

    for (const place of near) {
      const reason = this.#drafts.get(place.key) ? "draft" : this.#page.text(place.key)?.state;
      if (reason === undefined || reason === "done" || reason === "inherited") continue;
      if (place.key === open || (reason === "missing" && !showsMissing)) continue;

      // A highlight does not show in a list of choices.
      const box = place.kind === "attribute" ? place.element : place.element.closest("select");
      if (box) {
        const outline = { outline: `2px dotted ${COLOURS[reason]}`, outlineOffset: "-2px" };
        this.#outlines.push(box.animate([outline, outline], { fill: "forwards", id: `bob-${reason}` }));
      } else if (place.kind === "sentence" && this.#hasHighlights) {
        CSS.highlights.get(`bob-${reason}`)?.add(rangeOf(place));
      }
    }
  }

  clear(): void {
    this.#sheet.disabled = true;
    this.#erase();
  }

  #erase(): void {
    for (const outline of this.#outlines.splice(0)) outline.cancel();
    if (!this.#hasHighlights) return;

    for (const reason of Object.keys(COLOURS)) CSS.highlights.set(`bob-${reason}`, new Highlight());
  }
}

/** Only these places are marked, since thousands of highlights would slow down each key that is typed. */
function isNearWindow(place: Place): boolean {
  const { top, bottom } = place.element.getBoundingClientRect();
  return bottom > -innerHeight && top < 2 * innerHeight;
}

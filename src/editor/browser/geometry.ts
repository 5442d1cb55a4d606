// Where a text is on the screen, and whether it can be seen.

import type { Place, Sentence } from "./locate";

/** The toolbar takes this much at the bottom of the screen. */
export const TOOLBAR = 60;
/** The attributes that a person sees in an element, or in its stead. */
const SEEN_ATTRIBUTES = ["placeholder", "value", "alt"];

/** Whether a place puts its text on the page, as a tooltip or a label for screen readers does not. */
export function isWritten(place: Place): boolean {
  return place.kind === "sentence" || SEEN_ATTRIBUTES.includes(place.name);
}

export function rangeOf(sentence: Sentence): Range {
  const range = new Range();
  const first = sentence.nodes[0];
  const last = sentence.nodes.at(-1);
  if (first?.parentNode && last?.parentNode) {
    range.setStartBefore(first);
    range.setEndAfter(last);
  }
  return range;
}

/** Null for a place that nobody can see, however the page is scrolled. */
export function boxOf(place: Place): DOMRect | null {
  if (!place.element.checkVisibility({ visibilityProperty: true })) return null;
  const box = (place.kind === "sentence" ? rangeOf(place) : place.element).getBoundingClientRect();

  // Text for screen readers is often shrunk to a pixel, or moved off to the side.
  const isShrunk = place.element.closest("body *")?.getBoundingClientRect().width === 1;
  if (box.width <= 1 || box.height <= 1 || isShrunk || isCutOff(place.element, box)) return null;

  // What is transparent further down may only be waiting to fade in.
  const isInWindow = box.bottom > 0 && box.top < innerHeight;
  return isInWindow && !place.element.checkVisibility({ opacityProperty: true }) ? null : box;
}

/** Whether a box lies where no scrolling leads, as the text of a closed drawer does. */
function isCutOff(element: Element, start: DOMRect): boolean {
  let box = start;
  let isPlacedFreely = false;

  for (let outer = element; outer.parentElement && outer !== document.body; outer = outer.parentElement) {
    const { display, overflowX, overflowY, position } = getComputedStyle(outer);
    // An element with `position: absolute` is not clipped by those that it is not placed in.
    if (position !== "static") isPlacedFreely = false;

    if (!isPlacedFreely && display !== "inline" && display !== "contents") {
      const overflow = `${overflowX} ${overflowY}`;
      if (/auto|scroll/.test(overflow)) {
        box = outer.getBoundingClientRect();
      } else if (!overflow.includes("visible") && !overlap(box, outer.getBoundingClientRect())) {
        return true;
      }
    }

    if (position === "fixed") return !overlap(box, new DOMRect(0, 0, innerWidth, innerHeight));
    if (position === "absolute") isPlacedFreely = true;
  }

  const { clientWidth, scrollWidth } = document.documentElement;
  const left = document.dir === "rtl" ? clientWidth - scrollWidth : 0;
  return box.right + scrollX <= left || box.left + scrollX >= left + scrollWidth || box.bottom + scrollY <= 0;
}

/** The area that both cover, or 0 if that is at most a line. */
export function overlap(one: DOMRect, other: DOMRect): number {
  const width = Math.min(one.right, other.right) - Math.max(one.left, other.left);
  const height = Math.min(one.bottom, other.bottom) - Math.max(one.top, other.top);
  return width > 1 && height > 1 ? width * height : 0;
}

export function holds(box: DOMRect, { clientX, clientY }: MouseEvent): boolean {
  return clientX >= box.left && clientX <= box.right && clientY >= box.top && clientY <= box.bottom;
}

export function isInView(place: Place): boolean {
  const box = boxOf(place);
  const seen = seenPart();
  if (box === null || box.right <= seen.left || box.left >= seen.right) return false;

  return box.top >= seen.top && box.bottom <= seen.bottom - TOOLBAR;
}

/** The part of the window that can be seen, which on a phone may be less than all. */
function seenPart(): DOMRect {
  if (!visualViewport) return new DOMRect(0, 0, innerWidth, innerHeight);

  const { offsetLeft, offsetTop, width, height } = visualViewport;
  return new DOMRect(offsetLeft, offsetTop, width, height);
}

/** The place that best shows a text: written before not, in view before not, visible before hidden. */
export function bestOf(places: Place[]): Place | undefined {
  const visible = places.filter(boxOf);
  const written = visible.filter(isWritten);
  return written.find(isInView) ?? written[0] ?? visible.find(isInView) ?? visible[0] ?? places[0];
}

/** Unfolds and scrolls to a place, unless it can be seen already. */
export function reveal(place: Place): void {
  unfold(place.element);
  if (!boxOf(place) || isInView(place)) return;

  place.element.scrollIntoView({ block: "nearest", behavior: "instant" });
  // A quarter down the window clears a fixed header, and leaves room for the card.
  const seen = seenPart();
  scrollBy({ top: (boxOf(place)?.top ?? 0) - seen.top - seen.height / 4, behavior: "instant" });
}

/** Opens each `details` that hides an element, as the browser's own search does. */
function unfold(element: Element): void {
  for (let inner = element; inner.parentElement; inner = inner.parentElement) {
    const outer = inner.parentElement;
    if (outer instanceof HTMLDetailsElement && !inner.matches("summary")) outer.open = true;
  }
}

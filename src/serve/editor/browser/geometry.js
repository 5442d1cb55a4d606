// Where a text is on the screen, and where the card goes beside it.

/** @import { Place, Sentence } from "./locate.js" */

/** The space between the card and the text or the window's edge. */
const GAP = 12;
/** The toolbar takes this much at the bottom of the window. */
const TOOLBAR = 60;

/**
 * @param {Sentence} sentence
 * @returns {Range}
 */
export function rangeOf(sentence) {
  const range = new Range();
  const first = sentence.nodes[0];
  const last = sentence.nodes.at(-1);
  if (first?.parentNode && last?.parentNode) {
    range.setStartBefore(first);
    range.setEndAfter(last);
  }
  return range;
}

/**
 * @param {Place} place
 * @returns {DOMRect | null} Null for a place that nobody can see, however the page is scrolled.
 */
export function boxOf(place) {
  if (!place.element.checkVisibility({ visibilityProperty: true })) return null;
  const box = (place.kind === "sentence" ? rangeOf(place) : place.element).getBoundingClientRect();

  // Text for screen readers is often shrunk to a pixel, or moved off to the side.
  const isShrunk = place.element.closest("body *")?.getBoundingClientRect().width === 1;
  const isAside = box.right <= 0 || box.left >= document.documentElement.scrollWidth;
  return box.width > 1 && box.height > 1 && !isShrunk && !isAside ? box : null;
}

/**
 * @param {DOMRect} box
 * @returns {boolean}
 */
export function isInView(box) {
  return box.top >= 0 && box.bottom <= innerHeight - TOOLBAR;
}

/**
 * Scrolls to a place, unless it can be seen already.
 * @param {Place} place
 * @returns {void}
 */
export function reveal(place) {
  const box = boxOf(place);
  if (!box || isInView(box)) return;

  place.element.scrollIntoView({ block: "nearest", behavior: "instant" });
  // A quarter down the window clears a fixed header, and leaves room for the card.
  scrollBy({ top: (boxOf(place)?.top ?? 0) - innerHeight / 4, behavior: "instant" });
}

/**
 * Puts the card below the text, or else above or beside it, so that the text stays in sight.
 * @param {HTMLElement} card
 * @param {DOMRect | null} box
 * @param {number} width How much of the window the side panel leaves.
 * @returns {void}
 */
export function putBeside(card, box, width) {
  const bottom = innerHeight - TOOLBAR;
  card.style.maxHeight = `${bottom - GAP}px`;

  let left = (width - card.offsetWidth) / 2;
  let top = innerHeight / 6;
  if (box) {
    const roomBelow = bottom - box.bottom - GAP;
    const roomAbove = box.top - 2 * GAP;
    const needed = card.offsetWidth + 2 * GAP;
    left = document.dir === "rtl" ? box.right - card.offsetWidth + GAP : box.left - GAP;

    if (card.offsetHeight <= roomBelow) {
      top = box.bottom + GAP;
    } else if (card.offsetHeight <= roomAbove) {
      top = box.top - GAP - card.offsetHeight;
    } else if (width - box.right >= needed || box.left >= needed) {
      left = width - box.right >= needed ? box.right + GAP : box.left - GAP - card.offsetWidth;
      top = box.top - GAP;
    } else {
      // The card scrolls inside, but is of no use if it gets lower than half the window.
      card.style.maxHeight = `${Math.max(roomBelow, roomAbove, bottom / 2)}px`;
      top = roomBelow >= roomAbove ? box.bottom + GAP : GAP;
    }
  }

  card.style.left = `${Math.max(GAP, Math.min(left, width - card.offsetWidth - GAP))}px`;
  card.style.top = `${Math.max(GAP, Math.min(top, bottom - card.offsetHeight))}px`;
}

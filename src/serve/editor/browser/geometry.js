// Where a text is on the screen, and where the card goes beside it.

/** @import { Place, Sentence } from "./locate.js" */

/** @typedef {"below" | "above" | "right" | "left"} Side */
/** @typedef {{ left: number, top: number }} Corner */

/** The space between the card and the text or the window's edge. */
const GAP = 12;
/** The toolbar takes this much at the bottom of the window. */
const TOOLBAR = 60;
/** The attributes that a person sees in an element, or in its stead. */
const SEEN_ATTRIBUTES = ["placeholder", "value", "alt"];

/**
 * Whether a place puts its text on the page, as a tooltip or a label for screen readers does not.
 * @param {Place} place
 * @returns {boolean}
 */
export function isWritten(place) {
  return place.kind === "sentence" || SEEN_ATTRIBUTES.includes(place.name);
}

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
  if (box.width <= 1 || box.height <= 1 || isShrunk || isCutOff(place.element, box)) return null;

  // What is transparent further down may only be waiting to fade in.
  const isInWindow = box.bottom > 0 && box.top < innerHeight;
  return isInWindow && !place.element.checkVisibility({ opacityProperty: true }) ? null : box;
}

/**
 * Whether a box lies where no scrolling leads, as the text of a closed drawer does.
 * @param {Element} element
 * @param {DOMRect} start
 * @returns {boolean}
 */
function isCutOff(element, start) {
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

/**
 * @param {DOMRect} one
 * @param {DOMRect} other
 * @returns {number} The area that both cover, or 0 if that is at most a line.
 */
export function overlap(one, other) {
  const width = Math.min(one.right, other.right) - Math.max(one.left, other.left);
  const height = Math.min(one.bottom, other.bottom) - Math.max(one.top, other.top);
  return width > 1 && height > 1 ? width * height : 0;
}

/**
 * @param {DOMRect} box
 * @param {MouseEvent} event
 * @returns {boolean}
 */
export function holds(box, { clientX, clientY }) {
  return clientX >= box.left && clientX <= box.right && clientY >= box.top && clientY <= box.bottom;
}

/**
 * @param {Place} place
 * @returns {boolean}
 */
export function isInView(place) {
  const box = boxOf(place);
  return box !== null && box.top >= 0 && box.bottom <= innerHeight - TOOLBAR;
}

/**
 * The place that best shows a text: written before not, in view before not, visible before hidden.
 * @param {Place[]} places
 * @returns {Place | undefined}
 */
export function bestOf(places) {
  const visible = places.filter(boxOf);
  const written = visible.filter(isWritten);
  return written.find(isInView) ?? written[0] ?? visible.find(isInView) ?? visible[0] ?? places[0];
}

/**
 * Scrolls to a place, unless it can be seen already.
 * @param {Place} place
 * @returns {void}
 */
export function reveal(place) {
  if (!boxOf(place) || isInView(place)) return;

  place.element.scrollIntoView({ block: "nearest", behavior: "instant" });
  // A quarter down the window clears a fixed header, and leaves room for the card.
  scrollBy({ top: (boxOf(place)?.top ?? 0) - innerHeight / 4, behavior: "instant" });
}

/**
 * Puts the card below the text, or else above or beside it, so that the text stays in sight.
 * @param {HTMLElement} card
 * @param {DOMRect | null} box
 * @param {{ left: number, right: number }} room The part of the window that the side panel leaves.
 * @param {Side | null} earlier The card stays on this side while it fits, so that it does not jump.
 * @returns {Side | null}
 */
export function putBeside(card, box, room, earlier) {
  const bottom = innerHeight - TOOLBAR;

  // Measuring the card at its full height would make it forget how far it is scrolled inside.
  const scroller = card.querySelector(".middle");
  const scrolled = scroller?.scrollTop ?? 0;
  card.style.maxHeight = `${bottom - GAP}px`;
  const width = card.offsetWidth;
  const height = card.offsetHeight;

  const moveTo = (/** @type {Corner} */ { left, top }) => {
    card.style.left = `${Math.max(room.left + GAP, Math.min(left, room.right - width - GAP))}px`;
    card.style.top = `${Math.max(GAP, Math.min(top, bottom - card.offsetHeight))}px`;
  };
  if (!box) {
    moveTo({ left: (room.left + room.right - width) / 2, top: innerHeight / 6 });
    return null;
  }

  const left = document.dir === "rtl" ? box.right - width + GAP : box.left - GAP;
  const roomBelow = bottom - box.bottom - GAP;
  const roomAbove = box.top - 2 * GAP;
  /** @type {(Corner & { side: Side, fits: boolean })[]} */
  const choices = [
    { side: "below", left, top: box.bottom + GAP, fits: height <= roomBelow },
    { side: "above", left, top: box.top - GAP - height, fits: height <= roomAbove },
    { side: "right", left: box.right + GAP, top: box.top - GAP, fits: width + 2 * GAP <= room.right - box.right },
    { side: "left", left: box.left - GAP - width, top: box.top - GAP, fits: width + 2 * GAP <= box.left - room.left },
  ];

  const fitting = choices.filter((choice) => choice.fits);
  const chosen = fitting.find((choice) => choice.side === earlier) ?? fitting[0];
  if (chosen) {
    moveTo(chosen);
    return chosen.side;
  }

  // The card scrolls inside, but is of no use if it gets lower than half the window.
  card.style.maxHeight = `${Math.max(roomBelow, roomAbove, bottom / 2)}px`;
  scroller?.scrollTo({ top: scrolled });
  moveTo({ left, top: roomBelow >= roomAbove ? box.bottom + GAP : GAP });
  return null;
}

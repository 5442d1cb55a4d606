// Where the card goes, so that the text which it is open on stays in sight.

import { putAt } from "./dom.js";
import { TOOLBAR } from "./geometry.js";

/** @typedef {"below" | "above" | "right" | "left"} Side */
/** @typedef {{ left: number, top: number }} Corner */

/** The space between the card and the text or the screen's edge. */
const GAP = 12;
/** A lower card than this has no room for the original and the field. */
const LOWEST_CARD = 296;

/**
 * Puts the card below the text, or else above or beside it.
 * @param {HTMLElement} card
 * @param {DOMRect | null} box That of the text, in the window.
 * @param {DOMRect} room The part of the window that can be seen, and that the side panel leaves.
 * @param {Side | null} earlier The card stays on this side while it fits, so that it does not jump.
 * @returns {Side | null}
 */
export function putBeside(card, box, room, earlier) {
  const top = room.top + GAP;
  const bottom = room.bottom - TOOLBAR;
  const width = card.offsetWidth;
  const height = Math.min(fullHeightOf(card), bottom - top);

  const moveTo = (/** @type {Corner} */ corner, /** @type {number} */ allowedHeight) => {
    card.style.setProperty("--room", `${allowedHeight}px`);
    const x = Math.max(room.left + GAP, Math.min(corner.left, room.right - width - GAP));
    const y = Math.max(top, Math.min(corner.top, bottom - card.offsetHeight));
    putAt(card, x, y);
  };
  if (!box) {
    moveTo({ left: (room.left + room.right - width) / 2, top: room.top + room.height / 6 }, bottom - top);
    return null;
  }

  const left = document.dir === "rtl" ? box.right - width + GAP : box.left - GAP;
  const roomBelow = bottom - box.bottom - GAP;
  const roomAbove = box.top - GAP - top;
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
    moveTo(chosen, bottom - top);
    return chosen.side;
  }

  // The card scrolls inside. It covers some of the text before it gets too low to work in.
  const allowedHeight = Math.max(roomBelow, roomAbove, (bottom - top) / 2, LOWEST_CARD);
  moveTo({ left, top: roomBelow >= roomAbove ? box.bottom + GAP : top }, Math.min(allowedHeight, bottom - top));
  return null;
}

/**
 * How high the card would be if nothing in it had to scroll. Trying that out would make its parts
 * forget how far they are scrolled.
 * @param {HTMLElement} card
 * @returns {number}
 */
function fullHeightOf(card) {
  let height = card.offsetHeight;
  for (const part of card.querySelectorAll(".middle, #source, .field")) height += part.scrollHeight - part.clientHeight;
  return height;
}

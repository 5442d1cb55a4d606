// The order in which the editor goes from text to text.
//
// It is the order in which the page is read, from the very place that is open: a text that the menu
// and a heading share has two places in it. What cannot be read on the page, such as the title, a
// tooltip or a closed menu, is harder to translate and comes last.

import { boxOf, isInView, isWritten } from "./geometry.js";
import { needsWork } from "./names.js";

/** @import { Place } from "./locate.js" */
/** @import { Page } from "./page.js" */

/** @typedef {{ key: string, place: Place | undefined }} Stop One text, at one of its places if it has a readable one. */

/**
 * @param {Page} page
 * @param {Stop | null} from
 * @returns {Stop | undefined}
 */
export function nextToDo(page, from) {
  const isToDo = (/** @type {Stop} */ { key }) => {
    const text = page.text(key);
    return text !== undefined && needsWork(text);
  };
  const toDo = stopsAfter(page, from).filter(isToDo);

  if (!from) return toDo.find(({ place }) => place && isInView(place)) ?? toDo[0];
  // Whoever has turned to what cannot be read goes on with that.
  return isReadable(from.place) ? (toDo.find(({ place }) => place) ?? toDo[0]) : toDo[0];
}

/**
 * @param {Page} page
 * @param {Stop} from
 * @param {1 | -1} by
 * @returns {Stop | undefined}
 */
export function neighbour(page, from, by) {
  return stopsAfter(page, from).at(by === 1 ? 0 : -1);
}

/**
 * @param {Place} one
 * @param {Place} other
 * @returns {number} Less than 0 if `one` comes first in the page.
 */
export function compare(one, other) {
  const position = startOf(one).compareDocumentPosition(startOf(other));
  if (position === 0) return 0;
  return position & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1;
}

/**
 * The stops of the other texts, from the one after `from` around to the one before it.
 * @param {Page} page
 * @param {Stop | null} from
 * @returns {Stop[]}
 */
function stopsAfter(page, from) {
  const readable = page.places().filter(isReadable).sort(compare);
  const readableKeys = new Set(readable.map((place) => place.key));
  const unreadable = page.data.texts.filter(({ key }) => !readableKeys.has(key) || key === from?.key);

  const inPage = readable.map((place) => ({ key: place.key, place }));
  const stops = [...inPage, ...unreadable.map(({ key }) => ({ key, place: undefined }))];
  if (!from) return stops;

  const here = from.place;
  const start = isReadable(here)
    ? readable.filter((place) => compare(place, here) <= 0).length
    : inPage.length + unreadable.findIndex(({ key }) => key === from.key) + 1;
  return [...stops.slice(start), ...stops.slice(0, start)].filter(({ key }) => key !== from.key);
}

/**
 * @param {Place | undefined} place
 * @returns {place is Place}
 */
function isReadable(place) {
  return place !== undefined && isWritten(place) && boxOf(place) !== null;
}

/**
 * @param {Place} place
 * @returns {Node}
 */
function startOf(place) {
  return (place.kind === "sentence" && place.nodes[0]) || place.element;
}

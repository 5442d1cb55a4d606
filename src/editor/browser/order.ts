// The order in which the editor goes from text to text.
//
// It is the order in which the page is read, from the very place that is open: a text that the menu
// and a heading share has two places in it. What cannot be read on the page, such as the title, a
// tooltip or a closed menu, is harder to translate and comes last.

import { boxOf, isInView, isWritten } from "./geometry";
import type { Place } from "./locate";
import { needsWork } from "./names";
import type { Page } from "./page";

/** One text, at one of its places if it has a readable one. */
export type Stop = { key: string; place: Place | undefined };

export function nextToDo(page: Page, from: Stop | null): Stop | undefined {
  const toDo = new Set(page.data.texts.filter(needsWork).map(({ key }) => key));
  const stops = stopsAfter(page, from).filter(({ key }) => toDo.has(key));

  if (!from) {
    const inView = stops.find(({ place }) => place && isInView(place));
    if (inView) return inView;
  }
  // Whoever has turned to what cannot be read goes on in the order of the list.
  const isReading = !from || isReadable(from.place);
  const readable = isReading ? stops.find(({ place }) => isReadable(place)) : undefined;
  return readable ?? stops.find(({ place }) => !place);
}

export function neighbour(page: Page, from: Stop, by: 1 | -1): Stop | undefined {
  const stops = stopsAfter(page, from);
  if (by === -1) stops.reverse();
  return stops.find((stop) => counts(page, stop));
}

/**
 * @param at With -1, all of them follow.
 * @returns The others, from the one after `at` around to the one before it.
 */
export function following<Item>(items: Item[], at: number): Item[] {
  return [...items.slice(at + 1), ...items.slice(0, Math.max(at, 0))];
}

/** Less than 0 if `one` comes first in the page. */
export function compare(one: Place, other: Place): number {
  const position = startOf(one).compareDocumentPosition(startOf(other));
  if (position === 0) return 0;
  return position & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1;
}

/**
 * The possible stops of the other texts, from the one after `from` around to the one before it: each
 * written place, then each text. Which of them count takes time to tell, and is left until it matters.
 */
function stopsAfter(page: Page, from: Stop | null): Stop[] {
  const written = page.places().filter(isWritten).sort(compare);
  const { texts } = page.data;
  const inPage = written.map((place) => ({ key: place.key, place }));
  const stops = [...inPage, ...texts.map(({ key }) => ({ key, place: undefined }))];
  if (!from) return stops;

  let start = inPage.length + texts.findIndex(({ key }) => key === from.key);
  const here = from.place;
  if (isReadable(here)) {
    // A script may have drawn the place anew since it was opened.
    start = written.includes(here) ? written.indexOf(here) : written.filter((place) => compare(place, here) < 0).length;
  }
  return [...stops.slice(start), ...stops.slice(0, start)].filter(({ key }) => key !== from.key);
}

/** A text stops at each of its readable places, or if it has none, once after all of them. */
function counts(page: Page, { key, place }: Stop): boolean {
  if (place) return isReadable(place);
  return !page.places().some((other) => other.key === key && isReadable(other));
}

function isReadable(place: Place | undefined): place is Place {
  return place !== undefined && isWritten(place) && boxOf(place) !== null;
}

function startOf(place: Place): Node {
  return (place.kind === "sentence" && place.nodes[0]) || place.element;
}

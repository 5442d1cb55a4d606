// Tells text in the source language from text that is translated already.
//
// Some text could be either, as "Location" is English and also the French for "Rental". It counts
// as translated while the page is being parsed, and among other translated text, which is how a
// router inserts a page that it has fetched.

import type { Listener } from "./data";
import { built, lookUp, type Match, units } from "./dictionary";
import type { Inline } from "./sentence";

export const reading: {
  /** The nodes at hand seem to come from the HTML of a built page. */
  isBuiltPage: boolean;
  /** The translations of the page that is shown have not arrived yet. */
  isWaiting?: boolean;
  listener?: Listener;
} = { isBuiltPage: true };

/** `isSource` is for text that is known to be in the source language. */
export const isTranslated = (key: string, isSource?: boolean): boolean =>
  built.has(key) && (!units.has(key) || (reading.isBuiltPage && !isSource));

/** Looks a text of the source language up, and tells the listener if it is not known. */
export function translationOf(key: string, inlines: Inline[]): Match | undefined {
  const match = lookUp(key);
  if ((!match || match.changed) && !reading.isWaiting) {
    reading.listener?.(key, inlines);
  }
  return match;
}

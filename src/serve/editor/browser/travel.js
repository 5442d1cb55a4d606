// Takes the translator to another page, also to one that sends its visitors on.
//
// The server holds such a page if its address asks for that. It knows a redirect by its `meta`
// element. One that only a script makes shows when the translator arrives somewhere else.

import { rememberGoal, takeGoal } from "./memory.js";
import { following } from "./order.js";

/** @import { Overview } from "./types.js" */

/** @typedef {Overview["pages"][number]} SitePage */

const HOLD = "bob-stay";
/** The names under which a site keeps its page for missing addresses. */
const NOT_FOUND = /^404(\.x?html?|\/index\.html)$/;

/**
 * @param {string} page
 * @param {string} url
 * @returns {void}
 */
export function goTo(page, url) {
  rememberGoal({ page, url });
  location.assign(location.origin + url);
}

/**
 * Goes back to the page that the translator chose, if that has sent them on.
 * @param {string} page The one that is open.
 * @returns {boolean} Whether it does.
 */
export function returnIfSentOn(page) {
  const goal = takeGoal();
  if (!goal || goal.page === page || goal.url.includes(HOLD)) return false;

  location.replace(`${location.origin}${goal.url}?${HOLD}`);
  return true;
}

/** @returns {boolean} Whether the open page is kept from sending its visitors on. */
export function isHeld() {
  return new URLSearchParams(location.search).has(HOLD);
}

/**
 * @param {string} path
 * @returns {boolean}
 */
export function isNotFoundPage(path) {
  return NOT_FOUND.test(path);
}

/**
 * The home page first, and last the pages that few visitors read.
 * @param {SitePage[]} pages
 * @returns {SitePage[]}
 */
export function inReadingOrder(pages) {
  const rank = (/** @type {SitePage} */ page) => {
    if (isSeldomRead(page)) return 2;
    return /^index\.x?html?$/.test(page.path) ? 0 : 1;
  };
  return [...pages].sort((one, other) => rank(one) - rank(other));
}

/**
 * The next page that needs work, from the open one around to the one before it.
 * @param {SitePage[]} pages
 * @param {string} open
 * @returns {SitePage | undefined} It is one that few visitors read only if no other is left.
 */
export function nextPageToDo(pages, open) {
  const ordered = inReadingOrder(pages);
  const at = ordered.findIndex(({ path }) => path === open);
  const others = following(ordered, at);

  const toDo = others.filter(({ progress, machine }) => progress.done < progress.total || machine > 0);
  return toDo.find((page) => !isSeldomRead(page)) ?? toDo[0];
}

/**
 * @param {SitePage} page
 * @returns {boolean}
 */
function isSeldomRead({ path, url }) {
  return isNotFoundPage(path) || url.includes(HOLD);
}

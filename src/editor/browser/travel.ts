// Takes the translator to another page, also to one that sends its visitors on.
//
// The server holds such a page if its address asks for that. It knows a redirect by its `meta`
// element. One that only a script makes shows when the translator arrives somewhere else.

import { rememberGoal, takeGoal } from "./memory";
import { following } from "./order";
import type { Overview } from "./protocol";

export type SitePage = Overview["pages"][number];

const HOLD = "bob-stay";
/** The names under which a site keeps its page for missing addresses. */
const NOT_FOUND = /^404(\.x?html?|\/index\.html)$/;

export function goTo(page: string, url: string): void {
  rememberGoal({ page, url });
  location.assign(location.origin + url);
}

/**
 * Goes back to the page that the translator chose, if that has sent them on.
 * @param page The one that is open.
 * @returns Whether it does.
 */
export function returnIfSentOn(page: string): boolean {
  const goal = takeGoal();
  if (!goal || goal.page === page || goal.url.includes(HOLD)) return false;

  location.replace(`${location.origin}${goal.url}?${HOLD}`);
  return true;
}

/** Whether the open page is kept from sending its visitors on. */
export function isHeld(): boolean {
  return new URLSearchParams(location.search).has(HOLD);
}

export function isNotFoundPage(path: string): boolean {
  return NOT_FOUND.test(path);
}

/** The home page first, and last the pages that few visitors read. */
export function inReadingOrder(pages: SitePage[]): SitePage[] {
  const rank = (page: SitePage) => {
    if (isSeldomRead(page)) return 2;
    return /^index\.x?html?$/.test(page.path) ? 0 : 1;
  };
  return [...pages].sort((one, other) => rank(one) - rank(other));
}

/**
 * The next page that needs work, from the open one around to the one before it.
 * @returns It is one that few visitors read only if no other is left.
 */
export function nextPageToDo(pages: SitePage[], open: string): SitePage | undefined {
  const ordered = inReadingOrder(pages);
  const at = ordered.findIndex(({ path }) => path === open);
  const others = following(ordered, at);

  const toDo = others.filter(({ progress, machine }) => progress.done < progress.total || machine > 0);
  return toDo.find((page) => !isSeldomRead(page)) ?? toDo[0];
}

function isSeldomRead({ path, url }: SitePage): boolean {
  return isNotFoundPage(path) || url.includes(HOLD);
}

// What the editor remembers across a reload: unsaved drafts, and what was open.
//
// Drafts are in local storage, so they also outlast the tab. Where a browser refuses to store
// anything, they last as long as the page.

import type { PageAddress } from "./protocol";

/** `version` is that of the text when the typing began. */
export type Draft = { source: string; value: string; version: string; onlyHere: boolean };

const OPEN_KEY = "bob-editor-open";
const QUERY_KEY = "bob-editor-query";
const GOAL_KEY = "bob-editor-goal";
/** A page that loads later than this many milliseconds is not the end of that journey. */
const LONGEST_JOURNEY = 10000;

/** The drafts of one page in one language, by the keys of their texts. It sends `change` when one comes or goes. */
export class Drafts extends EventTarget {
  #drafts: Map<string, Draft> = new Map();
  #prefix: string;

  constructor(address: PageAddress) {
    super();
    this.#prefix = prefixOf(address);
    attempt(() => {
      for (const [name, json] of Object.entries(localStorage)) {
        if (name.startsWith(this.#prefix)) this.#drafts.set(name.slice(this.#prefix.length), JSON.parse(json));
      }
    });
  }

  /** The one that was set last comes last. */
  all(): [string, Draft][] {
    return [...this.#drafts];
  }

  get(key: string): Draft | undefined {
    return this.#drafts.get(key);
  }

  set(key: string, draft: Draft): void {
    const isNew = !this.#drafts.delete(key);
    this.#drafts.set(key, draft);
    attempt(() => localStorage.setItem(this.#prefix + key, JSON.stringify(draft)));
    if (isNew) this.dispatchEvent(new Event("change"));
  }

  delete(key: string): void {
    const wasThere = this.#drafts.delete(key);
    attempt(() => localStorage.removeItem(this.#prefix + key));
    if (wasThere) this.dispatchEvent(new Event("change"));
  }
}

/** How many drafts a page has. */
export function countDrafts(address: PageAddress): number {
  const prefix = prefixOf(address);
  return attempt(() => Object.keys(localStorage).filter((name) => name.startsWith(prefix)).length) ?? 0;
}

function prefixOf({ language, page }: PageAddress): string {
  return `bob-draft:${JSON.stringify([language, page])}`;
}

/** Notes the page that the translator is on the way to. */
export function rememberGoal(goal: { page: string; url: string }): void {
  attempt(() => sessionStorage.setItem(GOAL_KEY, JSON.stringify({ ...goal, at: Date.now() })));
}

/** The page that was noted, which is then forgotten. */
export function takeGoal(): { page: string; url: string } | null {
  const goal = attempt(() => JSON.parse(sessionStorage.getItem(GOAL_KEY) ?? "null"));
  attempt(() => sessionStorage.removeItem(GOAL_KEY));
  return goal && Date.now() - goal.at < LONGEST_JOURNEY ? goal : null;
}

/** Notes the text that is to be open when its page next loads in this tab. */
export function rememberOpen(page: string, key: string | null): void {
  attempt(() => sessionStorage.setItem(OPEN_KEY, JSON.stringify({ page, key })));
}

export function recallOpen(page: string): string | null {
  const open = attempt(() => JSON.parse(sessionStorage.getItem(OPEN_KEY) ?? "null"));
  return open?.page === page ? open.key : null;
}

/** Notes what the site is searched for, so that the other hits are still listed on the page of one. */
export function rememberQuery(query: string): void {
  attempt(() => sessionStorage.setItem(QUERY_KEY, query));
}

export function recallQuery(): string {
  return attempt(() => sessionStorage.getItem(QUERY_KEY)) ?? "";
}

function attempt<Result>(useStorage: () => Result): Result | undefined {
  try {
    return useStorage();
  } catch {
    return undefined;
  }
}

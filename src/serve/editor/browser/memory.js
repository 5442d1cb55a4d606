// What the editor remembers across a reload: unsaved drafts, and what was open.
//
// Drafts are in local storage, so they also outlast the tab. Where a browser refuses to store
// anything, they last as long as the page.

/** @import { Address } from "./types.js" */

/**
 * @typedef {{ source: string, value: string, version: string, onlyHere: boolean }} Draft
 *   `version` is that of the text when the typing began.
 */

const OPEN_KEY = "bob-editor-open";
const QUERY_KEY = "bob-editor-query";
const GOAL_KEY = "bob-editor-goal";
/** A page that loads later than this many milliseconds is not the end of that journey. */
const LONGEST_JOURNEY = 10000;

/** The drafts of one page in one language, by the keys of their texts. It sends `change` when one comes or goes. */
export class Drafts extends EventTarget {
  /** @type {Map<string, Draft>} */
  #drafts = new Map();
  #prefix;

  /** @param {Address} address */
  constructor(address) {
    super();
    this.#prefix = prefixOf(address);
    attempt(() => {
      for (const [name, json] of Object.entries(localStorage)) {
        if (name.startsWith(this.#prefix)) this.#drafts.set(name.slice(this.#prefix.length), JSON.parse(json));
      }
    });
  }

  /** @returns {[string, Draft][]} The one that was set last comes last. */
  all() {
    return [...this.#drafts];
  }

  /**
   * @param {string} key
   * @returns {Draft | undefined}
   */
  get(key) {
    return this.#drafts.get(key);
  }

  /**
   * @param {string} key
   * @param {Draft} draft
   * @returns {void}
   */
  set(key, draft) {
    const isNew = !this.#drafts.delete(key);
    this.#drafts.set(key, draft);
    attempt(() => localStorage.setItem(this.#prefix + key, JSON.stringify(draft)));
    if (isNew) this.dispatchEvent(new Event("change"));
  }

  /**
   * @param {string} key
   * @returns {void}
   */
  delete(key) {
    const wasThere = this.#drafts.delete(key);
    attempt(() => localStorage.removeItem(this.#prefix + key));
    if (wasThere) this.dispatchEvent(new Event("change"));
  }
}

/**
 * @param {Address} address
 * @returns {number} How many drafts a page has.
 */
export function countDrafts(address) {
  const prefix = prefixOf(address);
  return attempt(() => Object.keys(localStorage).filter((name) => name.startsWith(prefix)).length) ?? 0;
}

/**
 * @param {Address} address
 * @returns {string}
 */
function prefixOf({ language, page }) {
  return `bob-draft:${JSON.stringify([language, page])}`;
}

/**
 * Notes the page that the translator is on the way to.
 * @param {{ page: string, url: string }} goal
 * @returns {void}
 */
export function rememberGoal(goal) {
  attempt(() => sessionStorage.setItem(GOAL_KEY, JSON.stringify({ ...goal, at: Date.now() })));
}

/** @returns {{ page: string, url: string } | null} The page that was noted, which is then forgotten. */
export function takeGoal() {
  const goal = attempt(() => JSON.parse(sessionStorage.getItem(GOAL_KEY) ?? "null"));
  attempt(() => sessionStorage.removeItem(GOAL_KEY));
  return goal && Date.now() - goal.at < LONGEST_JOURNEY ? goal : null;
}

/**
 * Notes the text that is to be open when its page next loads in this tab.
 * @param {string} page
 * @param {string | null} key
 * @returns {void}
 */
export function rememberOpen(page, key) {
  attempt(() => sessionStorage.setItem(OPEN_KEY, JSON.stringify({ page, key })));
}

/**
 * @param {string} page
 * @returns {string | null}
 */
export function recallOpen(page) {
  const open = attempt(() => JSON.parse(sessionStorage.getItem(OPEN_KEY) ?? "null"));
  return open?.page === page ? open.key : null;
}

/**
 * Notes what the site is searched for, so that the other hits are still listed on the page of one.
 * @param {string} query
 * @returns {void}
 */
export function rememberQuery(query) {
  attempt(() => sessionStorage.setItem(QUERY_KEY, query));
}

/** @returns {string} */
export function recallQuery() {
  return attempt(() => sessionStorage.getItem(QUERY_KEY)) ?? "";
}

/**
 * @template Result
 * @param {() => Result} useStorage
 * @returns {Result | undefined}
 */
function attempt(useStorage) {
  try {
    return useStorage();
  } catch {
    return undefined;
  }
}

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

/** The drafts of one page in one language, by the keys of their texts. */
export class Drafts {
  /** @type {Map<string, Draft>} */
  #drafts = new Map();
  #prefix;

  /** @param {Address} address */
  constructor(address) {
    this.#prefix = `bob-draft:${JSON.stringify([address.language, address.page])}`;
    attempt(() => {
      for (const [name, json] of Object.entries(localStorage)) {
        if (name.startsWith(this.#prefix)) this.#drafts.set(name.slice(this.#prefix.length), JSON.parse(json));
      }
    });
  }

  /** @returns {[string, Draft][]} */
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
    this.#drafts.set(key, draft);
    attempt(() => localStorage.setItem(this.#prefix + key, JSON.stringify(draft)));
  }

  /**
   * @param {string} key
   * @returns {void}
   */
  delete(key) {
    this.#drafts.delete(key);
    attempt(() => localStorage.removeItem(this.#prefix + key));
  }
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

// What the field held before each edit, so that typing can be undone and redone.

/** @import { Step } from "./placing.js" */

/**
 * @typedef {{ caret: number, adds: boolean, isComposing: boolean, at: number }} Run
 *   Keys that are undone together: they all add or all delete, each where the last has left the caret.
 */

/** A longer pause than this many milliseconds ends a run. */
const TYPING_PAUSE = 700;

export class UndoHistory {
  /** @type {Step[]} */
  #past = [];
  /** @type {Step[]} */
  #future = [];
  /** @type {Run | null} */
  #run = null;

  /**
   * Notes an edit that is undone by itself.
   * @param {Step} before
   * @returns {void}
   */
  noteEdit(before) {
    this.#past.push(before);
    this.#future = [];
    this.#run = null;
  }

  /**
   * @param {Step} before
   * @param {Step} after
   * @param {boolean} isComposing Whether an input method is not done with the text yet.
   * @returns {void}
   */
  noteTyping(before, after, isComposing) {
    if (after.value === before.value) {
      if (this.#run) this.#run.isComposing &&= isComposing;
      return;
    }

    const { start, end } = before.selection;
    const adds = isComposing || after.value.length > before.value.length - (end - start);
    if (!this.#goesOn(before, adds)) this.noteEdit(before);
    this.#run = { caret: after.selection.end, adds, isComposing, at: performance.now() };
  }

  /**
   * @param {Step} now
   * @returns {Step | undefined} What the field is to hold, if there is anything to undo.
   */
  undo(now) {
    return this.#travel(now, this.#past, this.#future);
  }

  /**
   * @param {Step} now
   * @returns {Step | undefined}
   */
  redo(now) {
    return this.#travel(now, this.#future, this.#past);
  }

  /**
   * @param {Step} before
   * @param {boolean} adds
   * @returns {boolean} Whether a key belongs to the latest run.
   */
  #goesOn({ selection }, adds) {
    const run = this.#run;
    if (!run) return false;
    if (run.isComposing) return true;

    const isInPlace = selection.start === run.caret && selection.end === run.caret;
    return isInPlace && adds === run.adds && performance.now() - run.at <= TYPING_PAUSE;
  }

  /**
   * @param {Step} now
   * @param {Step[]} from
   * @param {Step[]} to
   * @returns {Step | undefined}
   */
  #travel(now, from, to) {
    const step = from.pop();
    if (step) to.push(now);
    this.#run = null;
    return step;
  }
}

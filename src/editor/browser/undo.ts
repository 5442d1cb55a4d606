// What the field held before each edit, so that typing can be undone and redone.

import type { Step } from "./placing";

/** Keys that are undone together: they all add or all delete, each where the last has left the caret. */
export type Run = { caret: number; adds: boolean; isComposing: boolean; at: number };

/** A longer pause than this many milliseconds ends a run. */
const TYPING_PAUSE = 700;

export class UndoHistory {
  #past: Step[] = [];
  #future: Step[] = [];
  #run: Run | null = null;

  /** Notes an edit that is undone by itself. */
  noteEdit(before: Step): void {
    this.#past.push(before);
    this.#future = [];
    this.#run = null;
  }

  /** @param isComposing Whether an input method is not done with the text yet. */
  noteTyping(before: Step, after: Step, isComposing: boolean): void {
    if (after.value === before.value) {
      if (this.#run) this.#run.isComposing &&= isComposing;
      return;
    }

    const { start, end } = before.selection;
    const adds = isComposing || after.value.length > before.value.length - (end - start);
    if (!this.#goesOn(before, adds)) this.noteEdit(before);
    this.#run = { caret: after.selection.end, adds, isComposing, at: performance.now() };
  }

  /** What the field is to hold, if there is anything to undo. */
  undo(now: Step): Step | undefined {
    return this.#travel(now, this.#past, this.#future);
  }

  redo(now: Step): Step | undefined {
    return this.#travel(now, this.#future, this.#past);
  }

  /** Whether a key belongs to the latest run. */
  #goesOn({ selection }: Step, adds: boolean): boolean {
    const run = this.#run;
    if (!run) return false;
    if (run.isComposing) return true;

    const isInPlace = selection.start === run.caret && selection.end === run.caret;
    return isInPlace && adds === run.adds && performance.now() - run.at <= TYPING_PAUSE;
  }

  #travel(now: Step, from: Step[], to: Step[]): Step | undefined {
    const step = from.pop();
    if (step) to.push(now);
    this.#run = null;
    return step;
  }
}

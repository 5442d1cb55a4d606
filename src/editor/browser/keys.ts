// Decides where a key moves the caret beside a chip, and what a key deletes.
//
// Browsers differ beside a chip: one needs two presses to pass it, and another cannot get in front of
// the first. Firefox also deletes nothing in an element outside `body`, which is where the editor is.

import type { Span } from "./caret";
import { endsOfSelection, select, selectionIn } from "./caret";
import type { Part } from "./parts";
import { spell } from "./parts";

export type Direction = "backward" | "forward";
export type Reach = { direction: Direction; unit: "character" | "word" | "lineboundary" };

/** A vowel sign or an accent, which Backspace takes without its letter. An emoji goes whole. */
const LAST_MARK = /(?<=\p{L}\p{M}*)(?!\p{Variation_Selector})\p{M}$/u;

/**
 * @param parts What the field shows.
 * @returns Whether it has done the key's work, so that the browser must not.
 */
export function moveCaret(field: HTMLElement, parts: Part[], event: KeyboardEvent): boolean {
  const ends = endsOfSelection(field);
  if (!ends || event.altKey || event.metaKey) return false;

  let target: number | null;
  if (event.key === "ArrowLeft" || event.key === "ArrowRight") {
    target = targetOfArrow(field, parts, ends, event);
    if (target === null) return false;
  } else if (event.key === "Home" || event.key === "End") {
    target = targetOfHomeOrEnd(field, parts, event);
    if (target === null) return true;
  } else {
    return false;
  }

  select(field, { start: event.shiftKey ? ends.anchor : target, end: target });
  return true;
}

/** Null for a step within text, which the browser takes by itself. */
function targetOfArrow(
  field: HTMLElement,
  parts: Part[],
  { anchor, focus }: { anchor: number; focus: number },
  event: KeyboardEvent,
): number | null {
  const isForward = (event.key === "ArrowRight") !== (field.dir === "rtl");
  const direction = isForward ? "forward" : "backward";
  const outermost = isForward ? Math.max : Math.min;
  if (anchor !== focus && !event.shiftKey) return outermost(anchor, focus);

  const chip = chipBeside(parts, focus, direction);
  if (chip) return outermost(chip.start, chip.end);
  if (!event.ctrlKey) return null;

  // Right and left are what the eye expects in a text that mixes directions.
  getSelection()?.modify("extend", event.key === "ArrowRight" ? "right" : "left", "word");
  const reached = endsOfSelection(field)?.focus ?? focus;
  if (reached >= focus) return withinText(parts, { start: focus, end: reached }, "forward").end;
  return withinText(parts, { start: reached, end: focus }, "backward").start;
}

/**
 * Has the browser go to the end of the line, and looks for chips on that line beyond where it stops.
 * @returns Null if the browser has gone far enough.
 */
function targetOfHomeOrEnd(field: HTMLElement, parts: Part[], event: KeyboardEvent): number | null {
  const isForward = event.key === "End";
  if (event.ctrlKey) return isForward ? spell(parts).length : 0;

  getSelection()?.modify(event.shiftKey ? "extend" : "move", isForward ? "forward" : "backward", "lineboundary");
  const reached = endsOfSelection(field)?.focus;

  const elements = field.querySelectorAll(".chip");
  const chips = chipSpans(parts).map((span, index) => ({ ...span, element: elements[index] }));
  let target = null;
  for (const { start, end, element } of isForward ? chips : chips.reverse()) {
    if ((isForward ? start : end) !== (target ?? reached) || !element) continue;

    const isOnNextLine = isForward
      ? wrapsBetween(element.previousSibling, element)
      : wrapsBetween(element, element.nextSibling);
    if (isOnNextLine) break;
    target = isForward ? end : start;
  }
  return target;
}

/** Whether a new line starts between two neighbours. */
function wrapsBetween(earlier: Node | null, later: Node | null): boolean {
  const above = boxesOf(earlier).at(-1);
  const below = boxesOf(later).at(0);
  return above !== undefined && below !== undefined && below.top > above.top + above.height / 2;
}

/** One for each line that it is on. */
function boxesOf(node: Node | null): DOMRect[] {
  if (!node) return [];

  const range = new Range();
  range.selectNode(node);
  return [...range.getClientRects()];
}

/**
 * How far Backspace or Delete reaches with a key held down. Firefox sends no input event for those.
 * @returns Null for any other key.
 */
export function reachOfShortcut(event: KeyboardEvent): Reach | null {
  if (event.key !== "Backspace" && event.key !== "Delete") return null;

  const direction = event.key === "Delete" ? "forward" : "backward";
  if (event.metaKey) return { direction, unit: "lineboundary" };
  return event.ctrlKey || event.altKey ? { direction, unit: "word" } : null;
}

/** @param inputType Such as `deleteWordForward`. */
export function reachOfInput(inputType: string): Reach {
  const direction = inputType.endsWith("Forward") ? "forward" : "backward";
  if (inputType.includes("Line")) return { direction, unit: "lineboundary" };
  return { direction, unit: inputType.includes("Word") ? "word" : "character" };
}

/**
 * The selection, or else what lies within reach of the caret.
 * @param parts What the field shows.
 */
export function spanToDelete(field: HTMLElement, parts: Part[], selection: Span, { direction, unit }: Reach): Span {
  if (selection.start !== selection.end) return selection;
  const caret = selection.start;

  const chip = chipBeside(parts, caret, direction);
  if (chip && unit !== "lineboundary") return chip;

  if (direction === "backward" && unit === "character") {
    const mark = spell(parts).slice(0, caret).match(LAST_MARK)?.[0];
    if (mark) return { start: caret - mark.length, end: caret };
  }

  // The browser knows where the words of each script end, and where it has broken the lines.
  getSelection()?.modify("extend", direction, unit);
  const reached = selectionIn(field) ?? selection;
  return unit === "lineboundary" ? reached : withinText(parts, reached, direction);
}

/** Cuts a span short at the first chip on its way, which a browser may take for part of a word. */
function withinText(parts: Part[], { start, end }: Span, direction: Direction): Span {
  const crossed = chipSpans(parts).filter((chip) => chip.start >= start && chip.end <= end);
  if (direction === "forward") return { start, end: crossed[0]?.start ?? end };
  return { start: crossed.at(-1)?.end ?? start, end };
}

function chipBeside(parts: Part[], offset: number, direction: Direction): Span | undefined {
  return chipSpans(parts).find(({ start, end }) => (direction === "forward" ? start : end) === offset);
}

function chipSpans(parts: Part[]): Span[] {
  const spans = [];
  let start = 0;
  for (const part of parts) {
    const end = start + part.spelling.length;
    if (part.kind !== "text") spans.push({ start, end });
    start = end;
  }
  return spans;
}

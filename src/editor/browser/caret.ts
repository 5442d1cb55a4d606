// Reads and sets the selection in the field, as offsets in the text that the field spells.

import { scrolls } from "./dom";

export type Span = { start: number; end: number };
export type Root = ShadowRoot & { getSelection?: () => Selection | null };

/** The caret keeps this far from the upper and the lower edge of a field that scrolls. */
const MARGIN = 12;

/** The text that a node of the field stands for. */
export function spellingOf(node: Node): string {
  if (node instanceof Text) return node.data;
  if (node instanceof HTMLElement && node.dataset.spelling !== undefined) return node.dataset.spelling;
  return [...node.childNodes].map(spellingOf).join("");
}

/** Null if the selection is elsewhere. */
export function selectionIn(field: HTMLElement): Span | null {
  const range = selectedRange(rootOf(field));
  if (!range || !field.contains(range.startContainer) || !field.contains(range.endContainer)) return null;

  return {
    start: offsetOf(field, range.startContainer, range.startOffset),
    end: offsetOf(field, range.endContainer, range.endOffset),
  };
}

/** `focus` is the end that Shift and an arrow move. */
export function endsOfSelection(field: HTMLElement): { anchor: number; focus: number } | null {
  const span = selectionIn(field);
  if (!span) return null;

  const isBackward = selectionOf(rootOf(field))?.direction === "backward";
  return isBackward ? { anchor: span.end, focus: span.start } : { anchor: span.start, focus: span.end };
}

/** @param span It may end before it starts, for a selection that runs backward. */
export function select(field: HTMLElement, span: Span): void {
  getSelection()?.setBaseAndExtent(...pointAt(field, span.start), ...pointAt(field, span.end));
  scrollToOffset(field, span.end);
}

/** Scrolls the field to the line of an offset. A browser does that only for a caret that it has moved itself. */
export function scrollToOffset(field: HTMLElement, offset: number): void {
  if (!scrolls(field)) return;

  const [node, within] = pointAt(field, offset);
  const range = new Range();
  range.setStart(node, within);
  // A point between two elements has no box, and neither has one on an empty last line.
  if (range.getClientRects().length === 0) range.setStart(field, 0);
  const line = [...range.getClientRects()].at(-1);
  const box = field.getBoundingClientRect();

  if (!line) {
    field.scrollTop = 0;
  } else if (line.top - MARGIN < box.top) {
    field.scrollTop += line.top - MARGIN - box.top;
  } else if (line.bottom + MARGIN > box.bottom) {
    field.scrollTop += line.bottom + MARGIN - box.bottom;
  }
}

/**
 * Puts plain text in place of a span, and the caret after it. The other nodes stay, and with them
 * the marks of the spell-checker.
 */
export function overwrite(field: HTMLElement, span: Span, text: string): void {
  const range = new Range();
  range.setStart(...pointAt(field, span.start));
  range.setEnd(...pointAt(field, span.end));
  range.deleteContents();
  if (text) range.insertNode(new Text(text));
  field.normalize();

  const caret = span.start + text.length;
  select(field, { start: caret, end: caret });
}

/** A browser tints only selected text, and a chip has none. */
export function markSelectedChips(field: HTMLElement): void {
  const span = selectionIn(field);

  let start = 0;
  for (const node of field.childNodes) {
    const end = start + spellingOf(node).length;
    const isSelected = span !== null && span.start <= start && end <= span.end;
    if (node instanceof Element && node.matches(".chip")) node.classList.toggle("selected", isSelected);
    start = end;
  }
}

/** Moves a selection that a browser has put inside a chip, where typing does nothing, to behind it. */
export function leaveChip(field: HTMLElement): void {
  const range = selectedRange(rootOf(field));
  const isChip = (node: Node | undefined) => node instanceof Element && node.matches(".chip");
  if (!isChip(range?.startContainer) && !isChip(range?.endContainer)) return;

  const span = selectionIn(field);
  if (span) select(field, span);
}

function rootOf(field: HTMLElement): Root {
  return field.getRootNode() as Root;
}

function selectionOf(root: Root): Selection | null {
  return root.getSelection?.() ?? getSelection();
}

/** Browsers have three ways to tell the selection in a shadow root. */
function selectedRange(root: Root): AbstractRange | undefined {
  const selection = selectionOf(root);
  if (!selection || selection.rangeCount === 0) return undefined;

  if (!root.getSelection && selection.getComposedRanges) {
    return selection.getComposedRanges({ shadowRoots: [root] })[0];
  }
  return selection.getRangeAt(0);
}

function offsetOf(field: HTMLElement, node: Node, offset: number): number {
  const before = new Range();
  before.setStart(field, 0);
  before.setEnd(node, offset);
  return spellingOf(before.cloneContents()).length;
}

function pointAt(field: HTMLElement, offset: number): [Node, number] {
  let left = offset;
  for (const [index, node] of [...field.childNodes].entries()) {
    if (node instanceof Text && left <= node.length) return [node, left];
    if (left <= 0) return [field, index];
    left -= spellingOf(node).length;
  }
  return [field, field.childNodes.length];
}

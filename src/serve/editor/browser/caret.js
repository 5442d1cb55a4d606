// Reads and sets the selection in the field, as offsets in the text that the field spells.

import { scrolls } from "./dom.js";

/** @typedef {{ start: number, end: number }} Span */
/** @typedef {ShadowRoot & { getSelection?: () => Selection | null }} Root */

/** The caret keeps this far from the upper and the lower edge of a field that scrolls. */
const MARGIN = 12;

/**
 * The text that a node of the field stands for.
 * @param {Node} node
 * @returns {string}
 */
export function spellingOf(node) {
  if (node instanceof Text) return node.data;
  if (node instanceof HTMLElement && node.dataset.spelling !== undefined) return node.dataset.spelling;
  return [...node.childNodes].map(spellingOf).join("");
}

/**
 * @param {HTMLElement} field
 * @returns {Span | null} Null if the selection is elsewhere.
 */
export function selectionIn(field) {
  const range = selectedRange(rootOf(field));
  if (!range || !field.contains(range.startContainer) || !field.contains(range.endContainer)) return null;

  return {
    start: offsetOf(field, range.startContainer, range.startOffset),
    end: offsetOf(field, range.endContainer, range.endOffset),
  };
}

/**
 * @param {HTMLElement} field
 * @returns {{ anchor: number, focus: number } | null} `focus` is the end that Shift and an arrow move.
 */
export function endsOfSelection(field) {
  const span = selectionIn(field);
  if (!span) return null;

  const isBackward = selectionOf(rootOf(field))?.direction === "backward";
  return isBackward ? { anchor: span.end, focus: span.start } : { anchor: span.start, focus: span.end };
}

/**
 * @param {HTMLElement} field
 * @param {Span} span It may end before it starts, for a selection that runs backward.
 * @returns {void}
 */
export function select(field, span) {
  getSelection()?.setBaseAndExtent(...pointAt(field, span.start), ...pointAt(field, span.end));
  scrollToOffset(field, span.end);
}

/**
 * Scrolls the field to the line of an offset. A browser does that only for a caret that it has moved itself.
 * @param {HTMLElement} field
 * @param {number} offset
 * @returns {void}
 */
export function scrollToOffset(field, offset) {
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
 * @param {HTMLElement} field
 * @param {Span} span
 * @param {string} text
 * @returns {void}
 */
export function overwrite(field, span, text) {
  const range = new Range();
  range.setStart(...pointAt(field, span.start));
  range.setEnd(...pointAt(field, span.end));
  range.deleteContents();
  if (text) range.insertNode(new Text(text));
  field.normalize();

  const caret = span.start + text.length;
  select(field, { start: caret, end: caret });
}

/**
 * A browser tints only selected text, and a chip has none.
 * @param {HTMLElement} field
 * @returns {void}
 */
export function markSelectedChips(field) {
  const span = selectionIn(field);

  let start = 0;
  for (const node of field.childNodes) {
    const end = start + spellingOf(node).length;
    const isSelected = span !== null && span.start <= start && end <= span.end;
    if (node instanceof Element && node.matches(".chip")) node.classList.toggle("selected", isSelected);
    start = end;
  }
}

/**
 * Moves a selection that a browser has put inside a chip, where typing does nothing, to behind it.
 * @param {HTMLElement} field
 * @returns {void}
 */
export function leaveChip(field) {
  const range = selectedRange(rootOf(field));
  const isChip = (/** @type {Node | undefined} */ node) => node instanceof Element && node.matches(".chip");
  if (!isChip(range?.startContainer) && !isChip(range?.endContainer)) return;

  const span = selectionIn(field);
  if (span) select(field, span);
}

/**
 * @param {HTMLElement} field
 * @returns {Root}
 */
function rootOf(field) {
  return /** @type {Root} */ (field.getRootNode());
}

/**
 * @param {Root} root
 * @returns {Selection | null}
 */
function selectionOf(root) {
  return root.getSelection?.() ?? getSelection();
}

/**
 * Browsers have three ways to tell the selection in a shadow root.
 * @param {Root} root
 * @returns {AbstractRange | undefined}
 */
function selectedRange(root) {
  const selection = selectionOf(root);
  if (!selection || selection.rangeCount === 0) return undefined;

  if (!root.getSelection && selection.getComposedRanges) {
    return selection.getComposedRanges({ shadowRoots: [root] })[0];
  }
  return selection.getRangeAt(0);
}

/**
 * @param {HTMLElement} field
 * @param {Node} node
 * @param {number} offset
 * @returns {number}
 */
function offsetOf(field, node, offset) {
  const before = new Range();
  before.setStart(field, 0);
  before.setEnd(node, offset);
  return spellingOf(before.cloneContents()).length;
}

/**
 * @param {HTMLElement} field
 * @param {number} offset
 * @returns {[Node, number]}
 */
function pointAt(field, offset) {
  let left = offset;
  for (const [index, node] of [...field.childNodes].entries()) {
    if (node instanceof Text && left <= node.length) return [node, left];
    if (left <= 0) return [field, index];
    left -= spellingOf(node).length;
  }
  return [field, field.childNodes.length];
}

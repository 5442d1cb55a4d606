// Finds the sentence in a run of siblings. It mirrors `src/message/segment.rs` and `sentence.rs`,
// and `fixtures/sentences.yaml` holds the cases on which the two sides must agree.

import { isElement, isText, Kind, kindOf, matches } from "./elements";
import { CLOSE, fold, OPEN } from "./key";
import { In, type Scope } from "./scope";
import { settings } from "./settings";
import { sourceChildren, sourceText } from "./source";

/** How much a node says, from least to most. An element weighs as its heaviest part. */
enum Weight {
  Nothing,
  Symbols,
  Words,
}

/** An element in a sentence. */
export interface Inline {
  element: Element;
  /** The element that holds its text, if that text is part of the sentence. */
  holder?: Element;
}

/** The sentence of a run. */
export interface Sentence {
  /** Its nodes are those of the run from `start` to before `end`. */
  start: number;
  end: number;
  key: string;
  /** The white space in its first and last node that lies outside it. */
  before: string;
  after: string;
  /** In the source's order, at any depth. */
  inlines: Inline[];
}

/** Captures the white space at the start of a text, and that at its end. */
const SPACE_AROUND = /^([ \t-\r]*).*[^ \t-\r](.*)/s;

/** Whether the node is a block or holds one, and so ends a sentence. */
export function endsSentence(node: Node): boolean {
  const kind = kindOf(node);
  if (kind & Kind.Block) return true;
  if (kind & Kind.Embedded) return false;

  for (let child = (node as Element).firstElementChild; child; child = child.nextElementSibling) {
    if (endsSentence(child)) return true;
  }
  return false;
}

/** Weighs a node that does not end a sentence. */
function weigh(node: Node): Weight {
  if (isText(node)) {
    const text = sourceText(node);
    if (/[\p{Alpha}\p{N}]/u.test(text)) return Weight.Words;
    return text.trim() ? Weight.Symbols : Weight.Nothing;
  }

  const kind = kindOf(node);
  if (kind & Kind.Embedded) return Weight.Nothing;

  let weight = Weight.Nothing;
  for (const child of sourceChildren(node)) weight = Math.max(weight, weigh(child));

  // In "<code>*</code> matches all", the symbol is the subject of the sentence.
  return weight === Weight.Symbols && kind & Kind.Code ? Weight.Words : weight;
}

/** Whether no sentence reaches into the node from outside. */
export const isContainer = (node: Node): boolean =>
  !isElement(node) || (kindOf(node) & Kind.Embedded) > 0 || endsSentence(node);

/** Whether the node is an element whose text is part of the sentence around it. */
const isPair = (node: Node): node is Element =>
  isElement(node) && !matches(node, settings.apart) && weigh(node) > Weight.Nothing;

/** A `span` that is all of its parent's content shares that parent's placeholder. */
function holderIn(element: Element): Element {
  const [only, second] = sourceChildren(element);
  const isMerged = only && !second && isPair(only) && only.localName === "span";
  return isMerged ? holderIn(only) : element;
}

function spell(nodes: Node[], inlines: Inline[]): string {
  let text = "";
  for (const node of nodes) {
    if (isText(node)) {
      text += sourceText(node);
    } else if (isElement(node)) {
      const holder = isPair(node) ? holderIn(node) : undefined;
      inlines.push({ element: node, holder });
      text += OPEN + (holder ? spell(sourceChildren(holder), inlines) : "") + CLOSE;
    }
  }
  return text;
}

/** A run without words of its own, such as a row of links, has no sentence. */
export function findSentence(run: Node[], scope: Scope): Sentence | undefined {
  let start = -1;
  let end = 0;
  let hasOwnWords = false;

  run.forEach((node, at) => {
    const weight = weigh(node);
    hasOwnWords ||= isText(node) && weight === Weight.Words;

    // A final `.` belongs to the sentence, but a heading's `¶` link does not. SVG text is whole.
    const isWhole = scope & In.SvgText && isElement(node);
    if (isWhole || weight >= (isText(node) ? Weight.Symbols : Weight.Words)) {
      if (start < 0) start = at;
      end = at + 1;
    }
  });
  if (!hasOwnWords) return;

  const inlines: Inline[] = [];
  const text = spell(run.slice(start, end), inlines);
  const [, before, after] = SPACE_AROUND.exec(text) as unknown as [string, string, string];
  return { start, end, key: fold(text), before, after, inlines };
}

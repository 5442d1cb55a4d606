// Writes a translation into the nodes of its sentence, as text and nothing else.
//
// Text nodes and comments keep their order, and the elements change places among themselves. The
// first text node between two elements takes all the text that belongs there, and the others are
// emptied. No node of the page is removed or gets another parent, so its scripts can go on using it.

import type { Mark, Part, Placeholder } from "./data";
import type { Match } from "./dictionary";
import { isElement, isText } from "./elements";
import type { Inline, Sentence } from "./sentence";
import { arrange, makeFiller, show, sourceChildren, sourceText } from "./source";

export const plainText = (part: string | Mark, match: Match): string =>
  typeof part === "string" ? part : (match.fillings?.[part.variable as string] ?? "");

/** Returns the nodes as they are to be shown. `texts[n]` comes before `elements[n]`. */
function interleave(nodes: Node[], texts: string[], elements: Node[]): Node[] {
  const shown: Node[] = [];
  let gap = 0;
  const endGap = (): void => {
    if (texts[gap]) shown.push(makeFiller(texts[gap] as string));
  };

  for (const node of nodes) {
    if (isElement(node)) {
      endGap();
      shown.push(elements[gap++] as Node);
      continue;
    }

    // Frameworks mark places with empty text nodes.
    if (isText(node) && sourceText(node)) {
      show(node, texts[gap] as string);
      texts[gap] = "";
    }
    shown.push(node);
  }
  endGap();
  return shown;
}

/** Writes the text of `parts` into `nodes`, and returns those as they are to be shown. */
export function write(nodes: Node[], parts: Part[], sentence: Sentence, match: Match): Node[] {
  const texts = [""];
  const elements: Node[] = [];

  const place = ([id, ...content]: Placeholder): void => {
    const { element, holder } = sentence.inlines[id] as Inline;
    elements.push(element);
    texts.push("");

    if (holder && !match.changed?.[id]) {
      const children = sourceChildren(holder);
      arrange(holder, children, write(children, content, sentence, match));
    }
  };

  for (const part of parts) {
    if (Array.isArray(part)) place(part);
    else texts[elements.length] += plainText(part, match);
  }

  // What the translation leaves out goes to the end, without its text.
  sentence.inlines.forEach(({ element }, id) => {
    if (nodes.includes(element) && !elements.includes(element)) place([id]);
  });
  return interleave(nodes, texts, elements);
}

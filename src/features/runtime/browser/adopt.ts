// Takes over a sentence that came translated with the HTML, by working out its source.
//
// A framework that hydrates expects the nodes that its server wrote, but bob's translation may have
// another order, and has its comments at the end. So the source's nodes are put back before any
// script knows them. The sentence is then translated like any other, and looks as it did.

import type { Part, Unit } from "./data";
import { isComment, isText } from "./elements";
import type { Inline, Sentence } from "./sentence";
import { arrange, show, sourceChildren } from "./source";

/** The parser makes no empty text nodes, and none that follow each other. A script owns those. */
export const isAsParsed = (run: Node[]): boolean =>
  run.every((node) => !isText(node) || (node.data && node.previousSibling?.nodeType !== 3));

/** The ids of the placeholders, in the order in which they start. */
const idsIn = (parts: Part[]): number[] =>
  parts.flatMap((part) => (Array.isArray(part) ? [part[0], ...idsIn(part.slice(1) as Part[])] : []));

/** Makes one text node of each row of texts, and uses those of `old` first. */
function toNodes(items: (string | Node)[], old: Node[]): Node[] {
  const spare = old.filter(isText);
  const nodes: Node[] = [];
  let text = "";

  const endText = (): void => {
    if (!text) return;
    const node = spare.shift() ?? new Text();
    show(node, node.data, text);
    nodes.push(node);
    text = "";
  };

  for (const item of items) {
    if (typeof item === "string") {
      text += item;
    } else if (isText(item)) {
      text += item.data;
    } else {
      endText();
      nodes.push(item);
    }
  }
  endText();
  return nodes;
}

/** Returns the run as the source has it. `sentence` is the translation of `unit`. */
export function adopt(run: Node[], sentence: Sentence, [source, forms]: Unit): Node[] {
  const ids = idsIn(forms.other as Part[]);
  // How many of the source's comments bob has written after the sentence, and not in it.
  let commentsAtEnd = 0;

  const rebuild = (parts: Part[], old: Node[]): (string | Node)[] => {
    commentsAtEnd -= old.filter(isComment).length;

    return parts.map((part) => {
      if (typeof part === "string") return part;
      if (!Array.isArray(part)) {
        commentsAtEnd++;
        return new Comment(part.comment);
      }

      const [id, ...content] = part;
      const { element, holder } = sentence.inlines[ids.indexOf(id)] as Inline;
      if (holder) {
        const children = sourceChildren(holder);
        const nodes = toNodes(rebuild(content, children), children);
        arrange(holder, nodes, nodes);
      }
      return element;
    });
  };

  const { start, end, before, after } = sentence;
  const inside = rebuild(source, run.slice(start, end));

  // Those comments are in `inside` now, so the first ones after the sentence are dropped.
  const rest = run.slice(end).filter((node) => !isComment(node) || commentsAtEnd-- <= 0);
  return toNodes([...run.slice(0, start), before, ...inside, after, ...rest], run);
}

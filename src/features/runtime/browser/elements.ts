// What is known about elements by their names. The settings bring the lists of
// `src/message/elements.rs` along, so that both sides have the same.

import { settings } from "./settings";

/** Marks what bob wrote as a language menu. Its value selects the element that holds it. */
export const MENU = "data-bob-menu";

/** The flags of a kind of element. `../settings.rs` has the same. */
export enum Kind {
  /** It ends a sentence, whatever it holds. */
  Block = 1,
  /** It is an object in a sentence, whose content is no part of that sentence. */
  Embedded = 2,
  Code = 4,
  /** The text directly inside it does not reach the reader. */
  Mute = 8,
  /** The text in it reaches the reader, also that in descendants which are `Graphic`. */
  SvgText = 16,
  Graphic = 32,
}

// A node is told by its methods. Asking for `nodeType` or `namespaceURI` is a call into the browser,
// which is far slower, and `instanceof` fails for a node that was made in another frame.
export const isElement = (node: Node): node is Element => !!(node as Element).getAttributeNames;
export const isText = (node: Node): node is Text => !!(node as Text).splitText;
export const isComment = (node: Node): node is Comment => node.nodeType === 8;

/** A form with a field that is named "matches" has that field in place of the method. */
export const matches = (element: Element, selector: string): boolean =>
  Element.prototype.matches.call(element, selector);

/** A sum of `Kind` flags. */
export function kindOf(node: Node): number {
  if (!isElement(node)) return 0;

  const name = node.localName;
  const isHtml = !!(node as HTMLElement).click;
  if (!isHtml) return settings.foreign[name] ?? Kind.Embedded | Kind.Graphic;

  // Elements in a `pre` are taken for highlighting. Without any, it may well be a poem.
  const listed = settings.html[name === "pre" && node.firstElementChild ? "pre *" : name];

  // The source's sentences have no menu in them.
  return listed ?? (node.hasAttribute(MENU) ? Kind.Block : 0);
}

export const isBlock = (node: Node): boolean => (kindOf(node) & Kind.Block) > 0;

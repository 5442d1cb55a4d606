// The page as its own scripts left it, beneath the translations.
//
// A translation is written into the text nodes that are there, and may change the order of a
// sentence's elements. This file remembers what each node said and where it stood, so that a
// sentence can be read in the source language again when one of its nodes changes.

import { isText } from "./elements";

/** What a text node said, and what was written over that. */
interface Overwritten {
  source: string;
  shown: string;
  /** The node was made for a translation, where the source has none. */
  isFiller?: boolean;
}

/** A property of the node itself is quicker to write and to collect than an entry of a `WeakMap`. */
const OVERWRITTEN = Symbol();

declare global {
  interface Node {
    [OVERWRITTEN]?: Overwritten;
  }
}

/** The children in the source's order, for each parent that shows them in another. */
export const orders = new WeakMap<Node, Node[]>();

/** Whether the node's text in the source language is known. */
export const isOverwritten = (node: Node): boolean => !!node[OVERWRITTEN];

export function sourceText(node: Text): string {
  const data = node.data;
  const known = node[OVERWRITTEN];

  // A script may have changed the node unobserved, while it was out of the page.
  return known?.shown === data ? known.source : data;
}

export function show(node: Text, shown: string, source: string = sourceText(node)): void {
  node[OVERWRITTEN] = { source, shown };
  if (node.data !== shown) node.data = shown;
}

export function showSource(node: Node): void {
  if (isOverwritten(node) && isText(node)) show(node, sourceText(node));
}

export function makeFiller(text: string): Text {
  const node = new Text(text);
  node[OVERWRITTEN] = { source: text, shown: text, isFiller: true };
  return node;
}

/** A script has written to the node, so what it says now is the source. */
export function forgetText(node: Node): void {
  node[OVERWRITTEN] = undefined;
}

/** A script has put the node into `parent`, so where it stands now is its place in the source. */
export function forgetPlace(parent: Node, node: Node): void {
  const others = orders.get(parent)?.filter((other) => other !== node);
  if (others) orders.set(parent, others);
}

/** It steps backwards, since `restoreOnStep` takes each step forwards for one of a script. */
function shownChildren(parent: Node): Node[] {
  const children = [];
  for (let child = parent.lastChild; child; child = child.previousSibling) children.push(child);
  return children.reverse();
}

/** The children in the source's order. A new one belongs before the node that follows it. */
export function sourceChildren(parent: Node): Node[] {
  const shown = shownChildren(parent);
  const order = orders.get(parent)?.filter((node) => node.parentNode === parent);
  if (!order) return shown;

  let place = order.length;
  for (const node of shown.reverse()) {
    if (order.includes(node)) place = order.indexOf(node);
    else if (!node[OVERWRITTEN]?.isFiller) order.splice(place, 0, node);
  }
  return order;
}

export const differ = (some: Node[], others: Node[]): boolean =>
  some.length !== others.length || some.some((node, at) => node !== others[at]);

/** Makes `shown` the children of `parent`, and moves no node that is in its place already. */
export function arrange(parent: Node, source: Node[], shown: Node[]): void {
  for (const node of shownChildren(parent)) {
    if (!shown.includes(node)) (node as ChildNode).remove();
  }

  let next: Node | null = null;
  for (const node of [...shown].reverse()) {
    const inPlace: Node | null = next ? next.previousSibling : parent.lastChild;
    if (node !== inPlace) move(parent as Element, node, next);
    next = node;
  }

  if (differ(source, shown)) orders.set(parent, source);
  else orders.delete(parent);
}

/** `moveBefore` keeps the focus, but it is slower, and not every browser has it. */
function move(parent: Element, node: Node, next: Node | null): void {
  if (node.contains(document.activeElement) && parent.moveBefore) parent.moveBefore(node, next);
  else parent.insertBefore(node, next);
}

/** Takes the translation off the children of `parent`. */
export function restore(parent: Node): void {
  const children = sourceChildren(parent);
  children.forEach(showSource);
  if (orders.has(parent)) arrange(parent, children, children);
}

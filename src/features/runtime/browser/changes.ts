// Collects what scripts have changed, and translates just that.

import { translateAttribute } from "./attributes";
import { translateContent } from "./content";
import { isKnown } from "./dictionary";
import { isBlock, isElement, isText } from "./elements";
import { fold } from "./key";
import { reading } from "./recognize";
import { enter, outerOf, type Scope, scopeIn } from "./scope";
import { isContainer } from "./sentence";
import { forgetPlace, forgetText, isOverwritten } from "./source";

/** Elements that are new to the page, with all that is in them. */
export const added = new Set<Node>();
/** Nodes whose children or whose children's text have changed. */
export const changed = new Set<Node>();
const attributes: MutationRecord[] = [];

/** Whether no sentence goes on at this sibling. */
const isEdge = (node: Node | null): boolean => !node || isBlock(node);

export function note(record: MutationRecord): void {
  const { target, type } = record;
  if (type === "attributes") {
    attributes.push(record);
    return;
  }
  if (type === "characterData") {
    forgetText(target);
    changed.add(target.parentNode ?? target);
    return;
  }

  // A row that joins or leaves a long list changes no sentence of that list.
  const isInList = isBlock(target) && (isEdge(record.nextSibling) || isEdge(record.previousSibling));
  if (!isInList) changed.add(target);

  record.addedNodes.forEach((node) => {
    forgetPlace(target, node);
    if (isElement(node)) added.add(node);
    if (!isBlock(node)) changed.add(target);
  });
  record.removedNodes.forEach((node) => {
    if (!isBlock(node)) changed.add(target);
  });
}

/** Whether the node is in the page, and not inside something that is translated as a whole. */
function needsOwnVisit(node: Node): boolean {
  for (let outer = outerOf(node); outer; outer = outerOf(outer)) {
    if (added.has(outer)) return false;
  }
  return node.isConnected;
}

/**
 * Whether the node is all of its parent's content, and a text that no message can fit. Most cells of
 * a table are, and this test costs far less than cutting sentences.
 */
const isOnlyData = (node: Node): boolean =>
  isText(node) && !node.previousSibling && !isOverwritten(node) && !reading.listener && !isKnown(fold(node.data));

function translateAll(element: Element, outer: Scope, observe: (root: Node) => void): void {
  if (element.hasAttributes()) {
    for (const name of element.getAttributeNames()) translateAttribute(element, name, outer);
  }

  const shadow = element.shadowRoot;
  if (shadow) {
    observe(shadow);
    translateInside(shadow, enter(element, outer), observe);
  }

  const last = element.lastChild;
  if (last && !isOnlyData(last)) translateInside(element, enter(element, outer), observe);
}

function translateInside(parent: Element | ShadowRoot, scope: Scope, observe: (root: Node) => void): void {
  if (isContainer(parent)) translateContent(parent, scope);
  for (let child = parent.firstElementChild; child; child = child.nextElementSibling) {
    translateAll(child, scope, observe);
  }
}

/** `observe` is told of each open shadow root that is met. */
export function translateChanges(observe: (root: Node) => void): void {
  const containers = new Set<Node>();
  for (let node of changed) {
    if (!needsOwnVisit(node)) continue;
    while (!isContainer(node)) node = node.parentNode as Node;
    containers.add(node);
  }
  for (const node of containers) translateContent(node, scopeIn(node));

  // Rows come in great numbers, and share the scope around them.
  let parent: Node | undefined;
  let outer: Scope | undefined;
  for (const node of added) {
    if (outerOf(node) !== parent) {
      parent = outerOf(node);
      outer = needsOwnVisit(node) ? scopeIn(parent) : undefined;
    }
    if (outer !== undefined) translateAll(node as Element, outer, observe);
  }

  for (const { target, attributeName } of attributes) {
    translateAttribute(target as Element, attributeName as string);
  }
}

export function clearChanges(): void {
  added.clear();
  changed.clear();
  attributes.length = 0;
}

// Collects what scripts have changed, and translates just that.

import { translateAttribute } from "./attributes";
import { translateContent } from "./content";
import { isBlock, isElement } from "./elements";
import { enter, outerOf, type Scope, scopeIn } from "./scope";
import { isContainer } from "./sentence";
import { forgetPlace, forgetText } from "./source";

/** Elements that are new to the page, with all that is in them. */
export const added = new Set<Node>();
/** Nodes whose children or whose children's text have changed. */
export const changed = new Set<Node>();
const attributes: MutationRecord[] = [];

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
  let changesText = !isBlock(target) || !(isEdge(record.nextSibling) || isEdge(record.previousSibling));
  record.addedNodes.forEach((node) => {
    forgetPlace(target, node);
    if (isElement(node)) added.add(node);
    changesText ||= !isBlock(node);
  });
  if (changesText || ![...record.removedNodes].every(isBlock)) changed.add(target);
}

/** Whether the node is in the page, and not inside something that is translated as a whole. */
function needsOwnVisit(node: Node): boolean {
  for (let outer = outerOf(node); outer; outer = outerOf(outer)) {
    if (added.has(outer)) return false;
  }
  return node.isConnected;
}

function translateAll(node: Element | ShadowRoot, outer: Scope, observe: (root: Node) => void): void {
  let scope = outer;
  if (isElement(node)) {
    scope = enter(node, outer);
    if (node.hasAttributes()) {
      for (const name of node.getAttributeNames()) translateAttribute(node, name, scope);
    }
    if (node.shadowRoot) {
      observe(node.shadowRoot);
      translateAll(node.shadowRoot, scope, observe);
    }
  }

  if (isContainer(node)) translateContent(node, scope);
  for (let child = node.firstElementChild; child; child = child.nextElementSibling) {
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

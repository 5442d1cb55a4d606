// Shows a translation in the page.
//
// The page's own nodes are reused, so its listeners stay and a framework finds what it left. A
// translation only ever sets text, and moves the elements that its sentence has already.

import type { Place, Sentence } from "./locate";
import { folded } from "./locate";
import type { Branch } from "./parts";
import { appendText, elementName, partsOf, treeOf } from "./parts";
import type { Chip, LanguageLabel } from "./protocol";

/** The elements that may stand in for one that the served translation had left out. */
const HARMLESS = new Set(["a", "b", "br", "code", "em", "i", "small", "strong", "sub", "sup", "u"]);

export function paint(place: Place, spelling: string, chips: Chip[]): void {
  place.spelling = spelling;
  if (place.kind === "attribute") {
    place.element.setAttribute(place.name, spelling);
    return;
  }

  const branches: Branch[] = [];
  for (const branch of [place.before, ...treeOf(partsOf(spelling, chips)), place.after]) {
    if (typeof branch === "string") {
      appendText(branches, branch);
    } else {
      branches.push(branch);
    }
  }
  place.nodes = fill(place.element, place.nodes, branches, place.elements);
}

/** Replaces the run `old` of a parent's children, and returns the new run. */
function fill(parent: Element, old: ChildNode[], branches: Branch[], elements: Map<string, Element>): ChildNode[] {
  // The runtime script would take a step to `nextSibling` for a framework's, and undo its own work.
  const siblings = [...parent.childNodes];
  const end = siblings.find((node) => node.previousSibling === old.at(-1)) ?? null;
  const spare = old.filter((node) => node instanceof Text);

  const nodes: ChildNode[] = [];
  for (const branch of branches) {
    if (typeof branch === "string") {
      nodes.push(Object.assign(spare.shift() ?? new Text(), { data: branch }));
      continue;
    }

    const element = elementFor(branch.label, elements);
    const children = [...element.childNodes].filter((node) => !(node instanceof Comment));
    if (branch.children) fill(element, children, branch.children, elements);
    nodes.push(element);
  }
  for (const node of spare) nodes.push(Object.assign(node, { data: "" }));

  const isInOrder = nodes.length === old.length && nodes.every((node, index) => node === old[index]);
  if (isInOrder) return nodes;

  for (const node of old) {
    if (node.parentNode === parent) node.remove();
  }
  for (const node of nodes) parent.insertBefore(node, end);
  return nodes;
}

function elementFor(label: string, elements: Map<string, Element>): Element {
  const name = elementName(label);
  const element = elements.get(label) ?? document.createElement(HARMLESS.has(name) ? name : "span");
  elements.set(label, element);
  return element;
}

/**
 * Updates what the server puts around untranslated text: the toolbar's outline, and on a page of the
 * other direction an element with the source's.
 */
export function updateWrappers(
  sentence: Sentence,
  isTranslated: boolean,
  source: LanguageLabel,
  language: LanguageLabel,
): void {
  const outline = sentence.element.closest("bob-untranslated");
  if (!(outline instanceof HTMLElement) || !holdsOnly(outline, sentence)) return;
  outline.style.outline = isTranslated ? "none" : "";
  outline.style.background = isTranslated ? "none" : "";

  const isolation = sentence.element.closest("body [dir][lang]");
  if (isolation instanceof HTMLElement && holdsOnly(isolation, sentence)) {
    const now = isTranslated ? language : source;
    isolation.dir = now.direction;
    isolation.lang = now.tag;
  }
}

function holdsOnly(element: Element, sentence: Sentence): boolean {
  return folded(element.textContent) === folded(sentence.nodes.map((node) => node.textContent).join(""));
}

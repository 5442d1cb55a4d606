// Shows a translation in the page.
//
// The page's own nodes are reused, so its listeners stay and a framework finds what it left. A
// translation only ever sets text, and moves the elements that its sentence has already.

import { folded } from "./locate.js";
import { appendText, elementName, partsOf, treeOf } from "./parts.js";

/** @import { Place, Sentence } from "./locate.js" */
/** @import { Branch } from "./parts.js" */
/** @import { Chip, Language } from "./types.js" */

/** The elements that may stand in for one that the served translation had left out. */
const HARMLESS = new Set(["a", "b", "br", "code", "em", "i", "small", "strong", "sub", "sup", "u"]);

/**
 * @param {Place} place
 * @param {string} spelling
 * @param {Chip[]} chips
 * @returns {void}
 */
export function paint(place, spelling, chips) {
  place.spelling = spelling;
  if (place.kind === "attribute") {
    place.element.setAttribute(place.name, spelling);
    return;
  }

  /** @type {Branch[]} */
  const branches = [];
  for (const branch of [place.before, ...treeOf(partsOf(spelling, chips)), place.after]) {
    if (typeof branch === "string") {
      appendText(branches, branch);
    } else {
      branches.push(branch);
    }
  }
  place.nodes = fill(place.element, place.nodes, branches, place.elements);
}

/**
 * Replaces the run `old` of a parent's children, and returns the new run.
 * @param {Element} parent
 * @param {ChildNode[]} old
 * @param {Branch[]} branches
 * @param {Map<string, Element>} elements
 * @returns {ChildNode[]}
 */
function fill(parent, old, branches, elements) {
  // The runtime script would take a step to `nextSibling` for a framework's, and undo its own work.
  const siblings = [...parent.childNodes];
  const end = siblings.find((node) => node.previousSibling === old.at(-1)) ?? null;
  const spare = old.filter((node) => node instanceof Text);

  /** @type {ChildNode[]} */
  const nodes = [];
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

/**
 * @param {string} label
 * @param {Map<string, Element>} elements
 * @returns {Element}
 */
function elementFor(label, elements) {
  const name = elementName(label);
  const element = elements.get(label) ?? document.createElement(HARMLESS.has(name) ? name : "span");
  elements.set(label, element);
  return element;
}

/**
 * Updates what the server puts around untranslated text: the toolbar's outline, and on a page of the
 * other direction an element with the source's.
 * @param {Sentence} sentence
 * @param {boolean} isTranslated
 * @param {Language} source
 * @param {Language} language
 * @returns {void}
 */
export function updateWrappers(sentence, isTranslated, source, language) {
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

/**
 * @param {Element} element
 * @param {Sentence} sentence
 * @returns {boolean}
 */
function holdsOnly(element, sentence) {
  return folded(element.textContent) === folded(sentence.nodes.map((node) => node.textContent).join(""));
}

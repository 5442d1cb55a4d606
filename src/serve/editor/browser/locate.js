// Finds the page's texts in the document, by what they say.
//
// The served page has no marks for the editor, so there is nothing that its styles or scripts could
// trip over. A sentence is found where a run of sibling nodes has its words and its elements, also
// if a script has put them there. Texts that read the same are told apart by their order.

import { partsOf, treeOf } from "./parts.js";

/** @import { Branch } from "./parts.js" */
/** @import { PageText, Use } from "./types.js" */

/**
 * @typedef {object} Sentence A run of nodes that shows a text.
 * @property {"sentence"} kind
 * @property {Element} element The parent of the nodes.
 * @property {ChildNode[]} nodes
 * @property {Map<string, Element>} elements The element behind each placeholder.
 * @property {string} before The white space that the run starts with.
 * @property {string} after
 *
 * @typedef {{ kind: "attribute", element: Element, name: string }} Attribute
 *
 * @typedef {(Sentence | Attribute) & { key: string, spelling: string }} Place `spelling` is what it shows now.
 *
 * @typedef {{ text: PageText, spelling: string }} Wanted
 * @typedef {{ key: string, spelling: string, offset: number }} Claim
 * @typedef {{ pattern: Branch[], claims: Claim[], found: number }} Candidate
 * @typedef {{ nodes: ChildNode[], value: string | Element }} Piece An element, or adjacent text nodes.
 */

const NOT_TEXT = "script, style, bob-toolbar, bob-editor";

/** @type {Use[]} Where a script may put its text. What the page's source has comes first. */
const SCRIPT_USES = [
  { kind: "content", offset: Number.MAX_SAFE_INTEGER },
  { kind: "attribute", name: "placeholder", offset: Number.MAX_SAFE_INTEGER },
];

/**
 * Folds white space, and drops the characters that only set a direction.
 * @param {string} text
 * @returns {string}
 */
export function folded(text) {
  return text
    .replace(/[\u2066-\u2069]/g, "")
    .replace(/\s+/g, " ")
    .trim();
}

/**
 * @param {Wanted[]} wanted
 * @param {Place[]} known Places that were found before, and are not looked at again.
 * @returns {Place[]} The new places.
 */
export function locate(wanted, known) {
  const search = new Search(wanted, known);
  search.visit(document.documentElement);
  return search.places;
}

class Search {
  /** @type {Place[]} */
  places = [];
  /** @type {Map<string, Candidate[]>} By their first words outside any element, the longest first. */
  #sentences = new Map();
  /** @type {Map<string, Candidate>} By `name=value`. */
  #attributes = new Map();
  /** @type {Set<Node>} The nodes that belong to a sentence. */
  #taken = new Set();
  /** @type {Map<Element, string[]>} */
  #takenAttributes = new Map();

  /**
   * @param {Wanted[]} wanted
   * @param {Place[]} known
   */
  constructor(wanted, known) {
    /** @type {Map<string, Candidate>} */
    const sentences = new Map();
    for (const { text, spelling } of wanted) {
      const pattern = patternOf(treeOf(partsOf(spelling, text.chips)));
      for (const use of text.uses.length > 0 ? text.uses : SCRIPT_USES) {
        const claim = { key: text.key, spelling, offset: use.offset };
        if (use.kind === "content") addClaim(sentences, JSON.stringify(pattern), pattern, claim);
        if (use.kind === "attribute") addClaim(this.#attributes, `${use.name}=${folded(spelling)}`, pattern, claim);
      }
    }

    const longestFirst = [...sentences.values()].sort((one, other) => other.pattern.length - one.pattern.length);
    for (const candidate of longestFirst) {
      const words = candidate.pattern.find((branch) => typeof branch === "string") ?? "";
      this.#sentences.set(words, [...(this.#sentences.get(words) ?? []), candidate]);
    }
    for (const place of known) this.#take(place);
  }

  /**
   * @param {Element} element
   * @returns {void}
   */
  visit(element) {
    if (element.matches(NOT_TEXT)) return;
    const isForTranslating = !(element instanceof HTMLElement) || element.translate;
    if (isForTranslating) this.#findAttributes(element);

    const pieces = piecesOf(element);
    for (const [index, { value }] of pieces.entries()) {
      if (isForTranslating) this.#findSentence(element, pieces, index);
      if (typeof value !== "string") this.visit(value);
    }
  }

  /**
   * @param {Element} element
   * @returns {void}
   */
  #findAttributes(element) {
    for (const { name, value } of element.attributes) {
      const candidate = this.#attributes.get(`${name}=${folded(value)}`);
      if (candidate && !this.#takenAttributes.get(element)?.includes(name)) {
        this.#add({ kind: "attribute", element, name }, candidate);
      }
    }
  }

  /**
   * Looks for a sentence that starts with the piece at `start`.
   * @param {Element} element
   * @param {Piece[]} pieces
   * @param {number} start
   * @returns {void}
   */
  #findSentence(element, pieces, start) {
    const first = pieces[start]?.nodes[0];
    if (!first || this.#taken.has(first)) return;

    let at = start;
    while (pieces[at]?.value instanceof Element) at += 1;
    const words = pieces[at]?.value;
    const byWords = typeof words === "string" ? (this.#sentences.get(words) ?? []) : [];

    for (const candidate of [...byWords, ...(this.#sentences.get("") ?? [])]) {
      const run = pieces.slice(start, start + candidate.pattern.length);
      const elements = new Map();
      if (run.length > 0 && matches(candidate.pattern, run, elements)) {
        this.#add(sentenceOf(element, run, elements), candidate);
        return;
      }
    }
  }

  /**
   * @param {Sentence | Attribute} found
   * @param {Candidate} candidate
   * @returns {void}
   */
  #add(found, candidate) {
    if (candidate.found === 0) candidate.claims.sort((one, other) => one.offset - other.offset);
    // A script may have made more copies than the source has.
    const claim = candidate.claims[candidate.found % candidate.claims.length];
    candidate.found += 1;
    if (!claim) return;

    const place = { ...found, key: claim.key, spelling: claim.spelling };
    this.places.push(place);
    this.#take(place);
  }

  /**
   * @param {Place} place
   * @returns {void}
   */
  #take(place) {
    if (place.kind === "attribute") {
      this.#takenAttributes.set(place.element, [...(this.#takenAttributes.get(place.element) ?? []), place.name]);
      return;
    }

    for (const node of place.nodes) this.#taken.add(node);
    for (const [label, element] of place.elements) {
      // What a single placeholder stands for may hold sentences of its own.
      if (!place.spelling.includes(`</${label}>`)) continue;
      for (const node of element.childNodes) this.#taken.add(node);
    }
  }
}

/**
 * @param {Map<string, Candidate>} candidates
 * @param {string} name
 * @param {Branch[]} pattern
 * @param {Claim} claim
 * @returns {void}
 */
function addClaim(candidates, name, pattern, claim) {
  const candidate = candidates.get(name) ?? { pattern, claims: [], found: 0 };
  candidate.claims.push(claim);
  candidates.set(name, candidate);
}

/**
 * A tree with its white space treated as that of pieces is.
 * @param {Branch[]} tree
 * @returns {Branch[]}
 */
function patternOf(tree) {
  const pattern = tree.map((branch) => {
    if (typeof branch === "string") return folded(branch);
    return { label: branch.label, children: branch.children && patternOf(branch.children) };
  });
  return pattern.filter((branch) => branch !== "");
}

/**
 * An element's children, without those that are only white space.
 * @param {Element} parent
 * @returns {Piece[]}
 */
function piecesOf(parent) {
  /** @type {Piece[]} */
  const pieces = [];
  /** @type {Text[]} */
  let run = [];
  const endRun = () => {
    const value = folded(run.map((node) => node.data).join(""));
    if (value) pieces.push({ nodes: run, value });
    run = [];
  };

  for (const node of parent.childNodes) {
    if (node instanceof Text) {
      run.push(node);
    } else if (node instanceof Element) {
      endRun();
      pieces.push({ nodes: [node], value: node });
    }
  }
  endRun();
  return pieces;
}

/**
 * @param {Branch[]} pattern
 * @param {Piece[]} pieces
 * @param {Map<string, Element>} elements It is given the element of each placeholder.
 * @returns {boolean}
 */
function matches(pattern, pieces, elements) {
  if (pattern.length !== pieces.length) return false;

  return pattern.every((branch, index) => {
    const value = pieces[index]?.value;
    if (typeof branch === "string") return branch === value;
    if (!(value instanceof Element)) return false;

    elements.set(branch.label, value);
    return branch.children === null || matches(branch.children, piecesOf(value), elements);
  });
}

/**
 * @param {Element} element
 * @param {Piece[]} run
 * @param {Map<string, Element>} elements
 * @returns {Sentence}
 */
function sentenceOf(element, run, elements) {
  const first = run[0]?.nodes[0];
  const last = run.at(-1)?.nodes.at(-1);
  /** @type {ChildNode[]} */
  const nodes = [];
  // It steps backwards, because the runtime script takes a step to `nextSibling` for a framework's.
  for (let node = last ?? null; node; node = node.previousSibling) {
    if (!(node instanceof Comment)) nodes.unshift(node);
    if (node === first) break;
  }

  const before = first instanceof Text ? first.data.slice(0, first.length - first.data.trimStart().length) : "";
  const after = last instanceof Text ? last.data.slice(last.data.trimEnd().length) : "";
  return { kind: "sentence", element, nodes, elements, before, after };
}

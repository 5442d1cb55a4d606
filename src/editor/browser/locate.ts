// Finds the page's texts in the document, by what they say.
//
// The served page has no marks for the editor, so there is nothing that its styles or scripts could
// trip over. A sentence is found where a run of sibling nodes has its words and its elements, also
// if a script has put them there. Texts that read the same are told apart by their order.

import type { Branch } from "./parts";
import { partsOf, treeOf } from "./parts";
import type { PageText, Use } from "./protocol";

/** A run of nodes that shows a text. */
export type Sentence = {
  kind: "sentence";
  /** The parent of the nodes. */
  element: Element;
  nodes: ChildNode[];
  /** The element behind each placeholder. */
  elements: Map<string, Element>;
  /** The white space that the run starts with. */
  before: string;
  after: string;
};

export type Attribute = { kind: "attribute"; element: Element; name: string };

/** `spelling` is what it shows now. */
export type Place = (Sentence | Attribute) & { key: string; spelling: string };

export type Wanted = { text: PageText; spelling: string };

export type Claim = { key: string; spelling: string; offset: number };

export type Candidate = { pattern: Branch[]; claims: Claim[]; found: number };

/** An element, or adjacent text nodes. */
export type Piece = { nodes: ChildNode[]; value: string | Element };

const NOT_TEXT = "script, style, bob-toolbar, bob-editor";

/** Where a script may put its text. What the page's source has comes first. */
const SCRIPT_USES: Use[] = [
  { kind: "content", offset: Number.MAX_SAFE_INTEGER },
  { kind: "attribute", name: "placeholder", offset: Number.MAX_SAFE_INTEGER },
];

/** Folds white space, and drops the characters that only set a direction. */
export function folded(text: string): string {
  return text
    .replace(/[\u2066-\u2069]/g, "")
    .replace(/\s+/g, " ")
    .trim();
}

/**
 * @param known Places that were found before, and are not looked at again.
 * @returns The new places.
 */
export function locate(wanted: Wanted[], known: Place[]): Place[] {
  const search = new Search(wanted, known);
  search.visit(document.documentElement);
  return search.places;
}

class Search {
  places: Place[] = [];
  /** By their first words outside any element, the longest first. */
  #sentences: Map<string, Candidate[]> = new Map();
  /** By `name=value`. */
  #attributes: Map<string, Candidate> = new Map();
  /** The nodes that belong to a sentence. */
  #taken: Set<Node> = new Set();
  #takenAttributes: Map<Element, string[]> = new Map();

  constructor(wanted: Wanted[], known: Place[]) {
    const sentences: Map<string, Candidate> = new Map();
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

  visit(element: Element): void {
    if (element.matches(NOT_TEXT)) return;
    const isForTranslating = !(element instanceof HTMLElement) || element.translate;
    if (isForTranslating) this.#findAttributes(element);

    const pieces = piecesOf(element);
    for (const [index, { value }] of pieces.entries()) {
      if (isForTranslating) this.#findSentence(element, pieces, index);
      if (typeof value !== "string") this.visit(value);
    }
  }

  #findAttributes(element: Element): void {
    for (const { name, value } of element.attributes) {
      const candidate = this.#attributes.get(`${name}=${folded(value)}`);
      if (candidate && !this.#takenAttributes.get(element)?.includes(name)) {
        this.#add({ kind: "attribute", element, name }, candidate);
      }
    }
  }

  /** Looks for a sentence that starts with the piece at `start`. */
  #findSentence(element: Element, pieces: Piece[], start: number): void {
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

  #add(found: Sentence | Attribute, candidate: Candidate): void {
    if (candidate.found === 0) candidate.claims.sort((one, other) => one.offset - other.offset);
    // A script may have made more copies than the source has.
    const claim = candidate.claims[candidate.found % candidate.claims.length];
    candidate.found += 1;
    if (!claim) return;

    const place = { ...found, key: claim.key, spelling: claim.spelling };
    this.places.push(place);
    this.#take(place);
  }

  #take(place: Place): void {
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

function addClaim(candidates: Map<string, Candidate>, name: string, pattern: Branch[], claim: Claim): void {
  const candidate = candidates.get(name) ?? { pattern, claims: [], found: 0 };
  candidate.claims.push(claim);
  candidates.set(name, candidate);
}

/** A tree with its white space treated as that of pieces is. */
function patternOf(tree: Branch[]): Branch[] {
  const pattern = tree.map((branch) => {
    if (typeof branch === "string") return folded(branch);
    return { label: branch.label, children: branch.children && patternOf(branch.children) };
  });
  return pattern.filter((branch) => branch !== "");
}

/** An element's children, without those that are only white space. */
function piecesOf(parent: Element): Piece[] {
  const pieces: Piece[] = [];
  let run: Text[] = [];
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

/** @param elements It is given the element of each placeholder. */
function matches(pattern: Branch[], pieces: Piece[], elements: Map<string, Element>): boolean {
  if (pattern.length !== pieces.length) return false;

  return pattern.every((branch, index) => {
    const value = pieces[index]?.value;
    if (typeof branch === "string") return branch === value;
    if (!(value instanceof Element)) return false;

    elements.set(branch.label, value);
    return branch.children === null || matches(branch.children, piecesOf(value), elements);
  });
}

function sentenceOf(element: Element, run: Piece[], elements: Map<string, Element>): Sentence {
  const first = run[0]?.nodes[0];
  const last = run.at(-1)?.nodes.at(-1);
  const nodes: ChildNode[] = [];
  // It steps backwards, because the runtime script takes a step to `nextSibling` for a framework's.
  for (let node = last ?? null; node; node = node.previousSibling) {
    if (!(node instanceof Comment)) nodes.unshift(node);
    if (node === first) break;
  }

  const before = first instanceof Text ? first.data.slice(0, first.length - first.data.trimStart().length) : "";
  const after = last instanceof Text ? last.data.slice(last.data.trimEnd().length) : "";
  return { kind: "sentence", element, nodes, elements, before, after };
}

// Names the placeholders and variables of one text, and draws them as chips.
//
// A pair without words, such as a footnote's mark, has nothing to translate. It is put in with its
// content, and if it is made of several placeholders, it is drawn as one chip.

import type { Span } from "./caret";
import { element } from "./dom";
import type { Place } from "./locate";
import { folded } from "./locate";
import { placeholderName } from "./names";
import type { ChipPart, Part } from "./parts";
import { abridged, elementName, insideOf, literally, partsOf, quoted, spell } from "./parts";
import type { Chip, PageText } from "./protocol";

/** The stylesheet has this many colours for chips. */
const COLOURS = 4;
/** A chip quotes at most this many characters of what it stands for. */
const LONGEST_NAME = 24;
/** Only so many chips have a key, from 1 to 9. */
const CHIPS_WITH_KEYS = 9;
/** More characters than this may be a number or a date, which a language writes in its own way. */
const LONGEST_MARK = 4;
const FIXED = "code, kbd, samp, [translate=no i]";
/** A URL or an email address, and nothing else. */
const ADDRESS = /^(?:https?:\/\/|www\.|[^\s@]+@[^\s@.]+\.)\S+$/;
/** The sentence with which bob's notes tell the code that a placeholder stands for. */
const CODE_NOTE = /<([^<>/]+)\/> is `(.*?)`\.(?: |$)/g;

/** The code that they tell, by the label of its placeholder. */
export function codeIn(notes: string[]): Map<string, string> {
  const found = new Map();
  for (const [, label, code] of notes.join(" ").matchAll(CODE_NOTE)) found.set(label, code);
  return found;
}

export class Chips {
  all: Chip[];
  /** Those that have a button: all but the ones that come with another. */
  offered: Chip[];
  #names: Map<string, string> = new Map();
  /** What each single placeholder shows, as far as that is known. */
  #shown: Map<string, string>;
  /** The placeholders whose content no translation changes, unlike that of a button. */
  #fixed: Set<string>;
  /** The spelling of each pair that is drawn as one chip. */
  #fused: Map<string, string> = new Map();
  /** For each placeholder inside such a pair, the pair's label. */
  #owners: Map<string, string> = new Map();
  #source: Part[];

  /** @param place It tells what a single placeholder shows. */
  constructor(text: Pick<PageText, "chips" | "source" | "notes">, place: Place | undefined) {
    this.all = text.chips;
    this.#source = partsOf(text.source, this.all);

    this.#shown = codeIn(text.notes);
    this.#fixed = new Set(this.#shown.keys());
    for (const [label, shown] of place?.kind === "sentence" ? place.elements : []) {
      this.#shown.set(label, folded(shown.textContent));
      if (shown.matches(FIXED)) this.#fixed.add(label);
    }

    for (const chip of this.all) this.#fuse(chip);
    this.offered = this.all.filter((chip) => !this.#owners.has(chip.label));

    const plain = this.offered.map((chip) => this.#plainName(chip));
    for (const chip of this.all) this.#names.set(chip.label, this.#plainName(chip));
    for (const [index, chip] of this.offered.entries()) {
      const name = plain[index] ?? "";
      const isRepeated = plain.indexOf(name) !== plain.lastIndexOf(name);
      const number = plain.slice(0, index + 1).filter((other) => other === name).length;
      if (isRepeated) this.#names.set(chip.label, `${name} ${number}`);
    }
  }

  name(label: string): string {
    return this.#names.get(label) ?? label;
  }

  /** A chip's name, and for a pair the words that it has in the original. */
  fullName(label: string): string {
    const words = this.#fused.has(label) ? "" : this.#wordsIn(label);
    return words ? `${this.name(label)} ${quoted(words, LONGEST_NAME)}` : this.name(label);
  }

  /** The words of a chip that a translation cannot change, such as a file's name. */
  fixedWords(label: string): string | null {
    const family = this.all.filter((chip) => this.ownerOf(chip.label) === label);
    if (!family.some((chip) => chip.kind === "single" && this.#fixed.has(chip.label))) return null;

    const words = this.#fused.has(label) ? this.#wordsIn(label) : (this.#shown.get(label) ?? "");
    return /\p{L}/u.test(words) ? words : null;
  }

  /** Finds where a translator has typed out a chip's fixed words. */
  typedOut(label: string, text: string): Span | null {
    const shown = this.fixedWords(label);
    if (shown === null) return null;

    const alone = new RegExp(`(?<![\\p{L}\\p{N}])${literally(shown)}(?![\\p{L}\\p{N}])`, "u");
    let offset = 0;
    for (const part of partsOf(text, this.all)) {
      const at = part.kind === "text" ? part.spelling.search(alone) : -1;
      if (at >= 0) return { start: offset + at, end: offset + at + shown.length };
      offset += part.spelling.length;
    }
    return null;
  }

  /** The chip whose button puts a placeholder in. */
  ownerOf(label: string): string {
    return this.#owners.get(label) ?? label;
  }

  /** The digit of its shortcut. */
  digit(label: string): number | null {
    const index = this.offered.findIndex((chip) => chip.label === label);
    return index >= 0 && index < CHIPS_WITH_KEYS ? index + 1 : null;
  }

  colour(label: string): string {
    return `colour${this.offered.findIndex((chip) => chip.label === this.ownerOf(label)) % COLOURS}`;
  }

  /** A pair as the original spells it, if it has no words to translate. */
  wordless(label: string): string | null {
    const inside = insideOf(this.#source, label);
    if (!inside || inside.some((part) => part.kind === "text" && hasWords(part.spelling))) return null;
    return `<${label}>${spell(inside)}</${label}>`;
  }

  /** Whether it is a pair around words of the translation. */
  takesWords(label: string): boolean {
    return insideOf(this.#source, label) !== null && this.wordless(label) === null;
  }

  /** The pairs that hold something in the original, and nothing in this text. */
  emptyIn(text: string): string[] {
    const parts = partsOf(text, this.all);
    const labels = this.all.map((chip) => chip.label);
    return labels.filter((label) => isEmpty(insideOf(parts, label)) && !isEmpty(insideOf(this.#source, label)));
  }

  /** A note without what the chips say already. */
  restOf(note: string): string {
    const rest = note.replace(CODE_NOTE, (_, label, code) =>
      code.length > LONGEST_NAME ? `<${label}/> is ${code}. ` : "",
    );
    return rest.trim();
  }

  /** The parts as they are drawn. */
  parts(text: string): Part[] {
    const parts = partsOf(text, this.all);
    for (const [label, spelling] of this.#fused) {
      const start = parts.findIndex((part) => part.kind === "open" && part.label === label);
      const count = (insideOf(parts, label)?.length ?? 0) + 2;
      if (start >= 0 && spell(parts.slice(start, start + count)) === spelling) {
        parts.splice(start, count, { kind: "single", label, spelling });
      }
    }
    return parts;
  }

  draw(text: string): (HTMLElement | string)[] {
    return this.parts(text).map((part) => (part.kind === "text" ? part.spelling : this.#chip(part)));
  }

  #fuse({ label }: Chip): void {
    const spelling = this.wordless(label);
    if (spelling === null || this.#owners.has(label)) return;

    const inside = insideOf(this.#source, label) ?? [];
    const inner = inside.filter((part) => part.kind !== "text");
    const characters = spell(inside.filter((part) => part.kind === "text")).trim();
    if (inner.length === 0 || characters.length > LONGEST_MARK) return;
    if (inner.some((part) => part.kind === "variable")) return;

    this.#fused.set(label, spelling);
    for (const part of inner) this.#owners.set(part.label, label);
  }

  /** What a reader sees of a pair in the original. */
  #wordsIn(label: string): string {
    let words = "";
    for (const part of insideOf(this.#source, label) ?? []) {
      if (part.kind === "text" || part.kind === "variable") words += part.spelling;
      if (part.kind === "single") words += this.#shown.get(part.label) ?? "";
    }
    return folded(words);
  }

  #plainName(chip: Chip): string {
    const { kind, label } = chip;
    if (kind === "variable") return abridged(label, LONGEST_NAME);

    if (this.#fused.has(label)) {
      const family = this.all.filter((other) => this.ownerOf(other.label) === label);
      const elements = family.map((member) => elementName(member.label));
      const words = abridged(this.#wordsIn(label), LONGEST_NAME);
      if (elements.includes("sup") && elements.includes("a")) return `footnote ${words}`.trim();
      if (elements.includes("kbd")) return `keys ${words}`.trim();
      return words || placeholderName(chip);
    }
    if (kind === "pair") return placeholderName(chip);

    const words = abridged(this.#shown.get(label) ?? "", LONGEST_NAME);
    if (words) return elementName(label) === "kbd" ? `key ${words}` : words;

    // An `i` or a `span` without text is how icon fonts are used.
    return ["i", "span"].includes(elementName(label)) ? "icon" : placeholderName(chip);
  }

  #chip(part: ChipPart): HTMLElement {
    const name = this.name(part.label);
    const spoken = { open: `start of ${name}`, close: `end of ${name}`, single: name, variable: name }[part.kind];

    const chip = element("span", {
      className: `chip ${part.kind} ${this.colour(part.label)}`,
      contentEditable: "false",
      role: "img",
      ariaLabel: spoken,
      title: spoken,
    });
    // The stylesheet writes the name. A text node would give the caret a place where no key works.
    chip.dataset.name = part.kind === "close" ? "end" : name;
    chip.dataset.spelling = part.spelling;
    return chip;
  }
}

/** Whether there is something to translate in it, as there is not in an address. */
function hasWords(text: string): boolean {
  return /\p{L}/u.test(text) && !ADDRESS.test(text);
}

/** @param inside The inside of a pair, if the pair is there. */
function isEmpty(inside: Part[] | null): boolean {
  if (!inside) return false;
  return inside.every(({ kind, spelling }) => kind === "open" || kind === "close" || folded(spelling) === "");
}

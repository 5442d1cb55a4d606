// Draws the placeholders and variables of one text as chips.

import { element } from "./dom.js";
import { folded } from "./locate.js";
import { placeholderName } from "./names.js";
import { elementName, partsOf } from "./parts.js";

/** @import { Place } from "./locate.js" */
/** @import { ChipPart } from "./parts.js" */
/** @import { Chip } from "./types.js" */

/** The stylesheet has this many colours for chips. */
const COLOURS = 4;
/** A chip quotes at most this many characters of what it stands for. */
const LONGEST_NAME = 24;

export class Chips {
  /** @type {Map<string, string>} */
  #names = new Map();

  /**
   * @param {Chip[]} all
   * @param {Place | undefined} place It tells what a single placeholder shows.
   */
  constructor(all, place) {
    this.all = all;

    const plain = all.map((chip) => nameOf(chip, place));
    for (const [index, chip] of all.entries()) {
      const name = plain[index] ?? "";
      const isRepeated = plain.indexOf(name) !== plain.lastIndexOf(name);
      const number = plain.slice(0, index + 1).filter((other) => other === name).length;
      this.#names.set(chip.label, isRepeated ? `${name} ${number}` : name);
    }
  }

  /**
   * @param {string} label
   * @returns {string}
   */
  name(label) {
    return this.#names.get(label) ?? label;
  }

  /**
   * @param {string} label
   * @returns {string}
   */
  colour(label) {
    return `colour${this.all.findIndex((chip) => chip.label === label) % COLOURS}`;
  }

  /**
   * @param {string} text
   * @returns {(HTMLElement | string)[]}
   */
  draw(text) {
    return partsOf(text, this.all).map((part) => (part.kind === "text" ? part.spelling : this.#chip(part)));
  }

  /**
   * @param {ChipPart} part
   * @returns {HTMLElement}
   */
  #chip(part) {
    const name = this.name(part.label);
    const spoken = { open: `start of ${name}`, close: `end of ${name}`, single: name, variable: name }[part.kind];

    const chip = element("span", {
      className: `chip ${part.kind} ${this.colour(part.label)}`,
      contentEditable: "false",
      role: "img",
      ariaLabel: spoken,
      title: spoken,
    });
    chip.append(element("bdi", {}, name));
    chip.dataset.spelling = part.spelling;
    return chip;
  }
}

/**
 * @param {Chip} chip
 * @param {Place | undefined} place
 * @returns {string}
 */
function nameOf(chip, place) {
  if (chip.kind === "pair") return placeholderName(chip.label);

  const shown = place?.kind === "sentence" ? place.elements.get(chip.label)?.textContent : "";
  const words = chip.kind === "variable" ? chip.label : folded(shown ?? "");
  if (words) return words.length > LONGEST_NAME ? `${words.slice(0, LONGEST_NAME - 1)}…` : words;

  // An `i` or a `span` without text is how icon fonts are used.
  return ["i", "span"].includes(elementName(chip.label)) ? "icon" : placeholderName(chip.label);
}

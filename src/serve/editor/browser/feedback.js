// The lines under the field that say what is wrong with a translation, and what to do about it.
//
// A chip that is still to come is no mistake while someone types. It is named in one quiet line, whose
// room is always kept, so that the card does not move.

import { button, COMMAND_KEY, element, IS_TOUCH } from "./dom.js";
import { quoted } from "./parts.js";

/** @import { Chips } from "./chips.js" */
/** @import { Fault } from "./types.js" */

/** A line quotes at most this many characters of a chip. */
const LONGEST_QUOTE = 24;

export class Feedback {
  element = element("div", { className: "feedback", id: "faults", role: "status" });
  #field;

  /** @param {HTMLElement} field It is marked as invalid while there is a fault. */
  constructor(field) {
    this.#field = field;
  }

  /** @returns {void} */
  clear() {
    this.#show([], false);
  }

  /**
   * @param {string} message
   * @returns {void}
   */
  hint(message) {
    this.#show([element("p", { className: "fault mild" }, message)], false);
  }

  /**
   * Tells of something that went wrong, and is not the translation's fault.
   * @param {string} message
   * @returns {void}
   */
  failure(message) {
    this.#show([element("p", { className: "fault" }, message)], false);
  }

  /**
   * @param {Chips} chips
   * @param {string} text The translation that was checked.
   * @param {Fault[]} faults
   * @param {boolean} wasRefused Whether a save was tried.
   * @returns {void}
   */
  faults(chips, text, faults, wasRefused) {
    const lines = [];
    /** @type {Set<string>} */
    const leftOut = new Set();
    /** @type {string | undefined} */
    let toFill;
    for (const fault of faults) {
      if (fault.mend?.kind === "insert") {
        leftOut.add(chips.ownerOf(fault.mend.label));
      } else if (fault.mend?.kind === "fill" && !wasRefused) {
        toFill ??= fault.mend.label;
      } else {
        const className = fault.breaksPage || wasRefused ? "fault" : "fault mild";
        lines.push(element("p", { className }, ...chips.draw(advice(chips, fault))));
      }
    }

    if (toFill !== undefined) {
      lines.push(element("p", { className: "fault mild brief" }, `Still empty: ${chips.fullName(toFill)}`));
    } else if (leftOut.size > 0) {
      lines.push(wasRefused ? leftOutLine(chips, text, [...leftOut]) : toComeLine(chips, [...leftOut]));
    }
    if (lines.length === 0 && chips.all.length > 0) {
      lines.push(element("p", { className: "fault mild" }, "No link or formatting is left out."));
    }
    this.#show(lines, wasRefused || faults.some((fault) => fault.breaksPage));
  }

  /**
   * Names the first chip to put in, while nothing is typed.
   * @param {Chips} chips
   * @returns {void}
   */
  blank(chips) {
    const labels = chips.offered.map((chip) => chip.label);
    this.#show(labels.length > 0 ? [toComeLine(chips, labels)] : [], false);
  }

  /**
   * Asks about a style with nothing inside. It may stay so, as the raised "st" of "1st" does in German.
   * @param {Chips} chips
   * @param {string} label
   * @param {() => void} saveAnyway
   * @returns {void}
   */
  emptyStyle(chips, label, saveAnyway) {
    const confirm = button("link", saveAnyway, "Save it empty");
    this.#show([element("p", { className: "fault" }, `${emptyAdvice(chips, label)} `, confirm)], true);
  }

  /**
   * @param {HTMLElement[]} lines
   * @param {boolean} isInvalid
   * @returns {void}
   */
  #show(lines, isInvalid) {
    this.#field.ariaInvalid = String(isInvalid);
    // A screen reader would say the same line again after each key.
    const isAsShown = lines.map((line) => line.outerHTML).join("") === this.element.innerHTML;
    if (!isAsShown || this.element.querySelector("button")) this.element.replaceChildren(...lines);
  }
}

/**
 * @param {Chips} chips
 * @param {Fault} fault
 * @returns {string}
 */
function advice(chips, { message, mend }) {
  if (mend?.kind === "pair") {
    const name = chips.fullName(mend.label);
    return `The start and the end of ${name} do not pair up. Select its words, and click its button.`;
  }
  if (mend?.kind === "fill") return emptyAdvice(chips, mend.label);
  if (mend?.kind === "remove") return `The translation has ${chips.fullName(mend.label)} twice. Delete one.`;
  if (mend?.kind === "reword") return variableAdvice(chips, mend.label);
  return `${message.charAt(0).toUpperCase()}${message.slice(1).replaceAll("`", "")}.`;
}

/**
 * @param {Chips} chips
 * @param {string} label
 * @returns {string}
 */
function emptyAdvice(chips, label) {
  return `Nothing is typed in ${chips.fullName(label)}, so it would vanish from the page. Type its words between its two chips.`;
}

/**
 * @param {Chips} chips
 * @param {string} code What looks like a variable.
 * @returns {string}
 */
function variableAdvice(chips, code) {
  const cause = `${code} looks like a variable, and the original does not have it.`;
  if (chips.all.some((chip) => chip.kind === "variable")) {
    return `${cause} A variable keeps its name: put it in with its button. For plain words, use round brackets.`;
  }
  return `${cause} Write it with round brackets, or with none.`;
}

/**
 * @param {Chips} chips
 * @param {string[]} labels
 * @returns {HTMLElement}
 */
function toComeLine(chips, [first = "", ...rest]) {
  const digit = chips.digit(first);
  const key = digit === null || IS_TOUCH ? "" : ` (${COMMAND_KEY}+${digit})`;
  const more = rest.length > 0 ? ` and ${rest.length} more` : "";
  return element("p", { className: "fault mild brief" }, `Still to put in: ${chips.fullName(first)}${key}${more}`);
}

/**
 * @param {Chips} chips
 * @param {string} text
 * @param {string[]} labels
 * @returns {HTMLElement}
 */
function leftOutLine(chips, text, labels) {
  const typed = labels.find((label) => chips.typedOut(label, text));
  if (typed !== undefined) {
    const cause = `Typed out, ${quoted(chips.fixedWords(typed) ?? "", LONGEST_QUOTE)} would lose its formatting.`;
    return element("p", { className: "fault" }, `${cause} Select it, and click its button.`);
  }

  const names = new Intl.ListFormat("en-GB").format(labels.map((label) => chips.fullName(label)));
  const each = labels.length > 1 ? "each" : "it";
  const takesWords = labels.some((label) => chips.takesWords(label));
  const choice = takesWords
    ? `Select the words for ${each}, or put the cursor where it`
    : `Put the cursor where ${each}`;
  let message = `The translation leaves out ${names}. ${choice} belongs, and click its button.`;

  const fixed = labels.map((label) => chips.fixedWords(label)).find((words) => words !== null);
  if (fixed !== undefined) message += ` The site keeps ${quoted(fixed, LONGEST_QUOTE)} the same in every language.`;
  return element("p", { className: "fault" }, message);
}

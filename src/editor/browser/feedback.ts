// The lines under the field that say what is wrong with a translation, and what to do about it.
//
// A chip that is still to come is no mistake while someone types. It is named in one quiet line, whose
// room is always kept, so that the card does not move.

import type { Chips } from "./chips";
import { button, COMMAND_KEY, element, IS_TOUCH } from "./dom";
import { quoted } from "./parts";
import type { Fault } from "./protocol";

/** A line quotes at most this many characters of a chip. */
const LONGEST_QUOTE = 24;

export class Feedback {
  element = element("div", { className: "feedback", id: "faults", role: "status" });
  #field: HTMLElement;

  /** @param field It is marked as invalid while there is a fault. */
  constructor(field: HTMLElement) {
    this.#field = field;
  }

  clear(): void {
    this.#show([], false);
  }

  hint(message: string): void {
    this.#show([element("p", { className: "fault mild" }, message)], false);
  }

  /** Tells of something that went wrong, and is not the translation's fault. */
  failure(message: string): void {
    this.#show([element("p", { className: "fault" }, message)], false);
  }

  /**
   * @param text The translation that was checked.
   * @param wasRefused Whether a save was tried.
   */
  faults(chips: Chips, text: string, faults: Fault[], wasRefused: boolean): void {
    const lines = [];
    const leftOut: Set<string> = new Set();
    let toFill: string | undefined;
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

  /** Names the first chip to put in, while nothing is typed. */
  blank(chips: Chips): void {
    const labels = chips.offered.map((chip) => chip.label);
    this.#show(labels.length > 0 ? [toComeLine(chips, labels)] : [], false);
  }

  /** Asks about a style with nothing inside. It may stay so, as the raised "st" of "1st" does in German. */
  emptyStyle(chips: Chips, label: string, saveAnyway: () => void): void {
    const confirm = button("link", saveAnyway, "Save it empty");
    this.#show([element("p", { className: "fault" }, `${emptyAdvice(chips, label)} `, confirm)], true);
  }

  #show(lines: HTMLElement[], isInvalid: boolean): void {
    this.#field.ariaInvalid = String(isInvalid);
    // A screen reader would say the same line again after each key.
    const isAsShown = lines.map((line) => line.outerHTML).join("") === this.element.innerHTML;
    if (!isAsShown || this.element.querySelector("button")) this.element.replaceChildren(...lines);
  }
}

function advice(chips: Chips, { message, mend }: Fault): string {
  if (mend?.kind === "pair") {
    const name = chips.fullName(mend.label);
    return `The start and the end of ${name} do not pair up. Select its words, and click its button.`;
  }
  if (mend?.kind === "fill") return emptyAdvice(chips, mend.label);
  if (mend?.kind === "remove") return `The translation has ${chips.fullName(mend.label)} twice. Delete one.`;
  if (mend?.kind === "reword") return variableAdvice(chips, mend.label);
  return `${message.charAt(0).toUpperCase()}${message.slice(1).replaceAll("`", "")}.`;
}

function emptyAdvice(chips: Chips, label: string): string {
  return `Nothing is typed in ${chips.fullName(label)}, so it would vanish from the page. Type its words between its two chips.`;
}

/** @param code What looks like a variable. */
function variableAdvice(chips: Chips, code: string): string {
  const cause = `${code} looks like a variable, and the original does not have it.`;
  if (chips.all.some((chip) => chip.kind === "variable")) {
    return `${cause} A variable keeps its name: put it in with its button. For plain words, use round brackets.`;
  }
  return `${cause} Write it with round brackets, or with none.`;
}

function toComeLine(chips: Chips, [first = "", ...rest]: string[]): HTMLElement {
  const digit = chips.digit(first);
  const key = digit === null || IS_TOUCH ? "" : ` (${COMMAND_KEY}+${digit})`;
  const more = rest.length > 0 ? ` and ${rest.length} more` : "";
  return element("p", { className: "fault mild brief" }, `Still to put in: ${chips.fullName(first)}${key}${more}`);
}

function leftOutLine(chips: Chips, text: string, labels: string[]): HTMLElement {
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

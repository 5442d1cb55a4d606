// The field in which a translation is typed: plain text, with chips for its placeholders.
//
// The browser does the typing, so input methods and spell-checking work as anywhere else. The field
// is drawn anew only when its chips change, and never during a composition. Since that defeats the
// browser's own undo, the field keeps a history itself.

import { select, selectionIn, spellingOf } from "./caret.js";
import { Chips } from "./chips.js";
import { element } from "./dom.js";
import { partsOf } from "./parts.js";

/** @import { Span } from "./caret.js" */
/** @import { Chip, Language } from "./types.js" */

/** @typedef {{ value: string, selection: Span }} Step */

/** Keys that follow each other within this many milliseconds are undone together. */
const TYPING_PAUSE = 700;

export class Field {
  element = element("div", {
    className: "field words",
    contentEditable: "true",
    role: "textbox",
    ariaLabel: "Translation",
    ariaMultiLine: "true",
    spellcheck: true,
    tabIndex: 0,
  });
  #chips = new Chips([], undefined);
  #hasLines = false;
  /** @type {Step} */
  #now = stepAtEnd("");
  /** @type {Step[]} */
  #past = [];
  /** @type {Step[]} */
  #future = [];
  #typedAt = 0;
  #onChange;

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;

    const field = this.element;
    field.addEventListener("beforeinput", (event) => this.#beforeInput(event));
    field.addEventListener("input", (event) => this.#read(event instanceof InputEvent && event.isComposing));
    field.addEventListener("compositionend", () => this.#read(false));
    field.addEventListener("keydown", (event) => this.#keyDown(event));
    field.addEventListener("copy", (event) => this.#copy(event));
    field.addEventListener("cut", (event) => this.#copy(event));
    field.addEventListener("paste", (event) => {
      event.preventDefault();
      this.insert(event.clipboardData?.getData("text/plain") ?? "");
    });
    field.addEventListener("blur", () => this.#selection());
  }

  /** @returns {string} */
  get value() {
    return this.#now.value;
  }

  /**
   * Starts on another text, with no history.
   * @param {{ value: string, chips: Chips, language: Language, hasLines: boolean }} start
   * @returns {void}
   */
  reset({ value, chips, language, hasLines }) {
    this.#chips = chips;
    this.#hasLines = hasLines;
    this.#now = stepAtEnd(value);
    this.#past = [];
    this.#future = [];
    this.#typedAt = 0;

    this.element.lang = language.tag;
    this.element.dir = language.direction;
    this.element.ariaPlaceholder = language.name;
    this.#draw();
  }

  /** @returns {void} */
  focus() {
    const selection = this.#now.selection;
    this.element.focus({ preventScroll: true });
    select(this.element, selection);
  }

  /**
   * Replaces all the text, in a step that can be undone.
   * @param {string} value
   * @returns {void}
   */
  set(value) {
    this.#change(stepAtEnd(value));
  }

  /**
   * Puts text in place of the selection.
   * @param {string} text
   * @returns {void}
   */
  insert(text) {
    const inserted = this.#hasLines ? text.replace(/\r\n?/g, "\n") : text.replace(/\s*[\r\n]\s*/g, " ");
    const { start, end } = this.#selection();
    this.#change(stepAt(this.value.slice(0, start) + inserted, this.value.slice(end)));
  }

  /**
   * Puts a chip at the caret, or a pair around the selection. A placeholder that is in the text
   * already moves there. At the end of its own pair, the caret steps out of it instead.
   * @param {Chip} chip
   * @returns {void}
   */
  place(chip) {
    if (chip.kind === "variable") {
      this.insert(chip.label);
      return;
    }

    const { start, end } = this.#selection();
    const close = `</${chip.label}>`;
    if (start === end && this.value.startsWith(close, end)) {
      this.#now.selection = { start: end + close.length, end: end + close.length };
      this.focus();
      return;
    }

    const before = this.#without(chip, this.value.slice(0, start));
    const selected = this.#without(chip, this.value.slice(start, end));
    const after = this.#without(chip, this.value.slice(end));
    if (chip.kind === "single") {
      this.#change(stepAt(`${before}<${chip.label}/>`, after));
    } else if (selected) {
      this.#change(stepAt(`${before}<${chip.label}>${selected}${close}`, after));
    } else {
      this.#change(stepAt(`${before}<${chip.label}>`, close + after));
    }
  }

  /**
   * @param {Chip} chip
   * @param {string} text
   * @returns {string}
   */
  #without(chip, text) {
    const kept = partsOf(text, this.#chips.all).filter((part) => part.kind === "text" || part.label !== chip.label);
    return kept.map((part) => part.spelling).join("");
  }

  /** @returns {Span} The selection, or where it was when the field lost the focus. */
  #selection() {
    this.#now.selection = selectionIn(this.element) ?? this.#now.selection;
    return this.#now.selection;
  }

  /**
   * @param {Step} step
   * @returns {void}
   */
  #change(step) {
    this.#past.push(this.#now);
    this.#future = [];
    this.#show(step);
  }

  /**
   * @param {Step} step
   * @returns {void}
   */
  #show(step) {
    this.#now = step;
    this.#typedAt = 0;
    this.#draw();
    this.focus();
    this.#onChange();
  }

  /** @returns {void} */
  #draw() {
    this.element.replaceChildren(...this.#chips.draw(this.value));
    // A last line that is empty is only shown if something ends it.
    if (this.value.endsWith("\n")) this.element.append(element("br", {}));
  }

  /**
   * Takes in what the browser has done to the field.
   * @param {boolean} isComposing
   * @returns {void}
   */
  #read(isComposing) {
    const value = spellingOf(this.element);
    if (value !== this.value) {
      if (performance.now() - this.#typedAt > TYPING_PAUSE) this.#past.push(this.#now);
      this.#typedAt = performance.now();
      this.#future = [];
    }
    this.#now = { value, selection: selectionIn(this.element) ?? stepAtEnd(value).selection };

    const chips = partsOf(value, this.#chips.all).filter((part) => part.kind !== "text");
    const children = [...this.element.children];
    const isAsDrawn = children.length === chips.length && children.every((child) => child.matches(".chip"));
    if (!isComposing && !isAsDrawn) {
      this.#draw();
      select(this.element, this.#now.selection);
    }
    this.#onChange();
  }

  /**
   * @param {InputEvent} event
   * @returns {void}
   */
  #beforeInput(event) {
    const type = event.inputType;
    const isNewLine = type === "insertParagraph" || type === "insertLineBreak";
    if (isNewLine || /^(format|history)|Drop$|Drag$/.test(type)) event.preventDefault();
    if (!event.isComposing) this.#selection();

    if (isNewLine && this.#hasLines) this.insert("\n");
    if (type === "historyUndo") this.#travel(this.#past, this.#future);
    if (type === "historyRedo") this.#travel(this.#future, this.#past);
  }

  /**
   * @param {KeyboardEvent} event
   * @returns {void}
   */
  #keyDown(event) {
    // Windows reports AltGr, with which many characters are typed, as Ctrl and Alt.
    if (event.isComposing || event.altKey || !(event.ctrlKey || event.metaKey)) return;

    const key = event.key.toLowerCase();
    const chip = this.#chips.all[Number(event.code.match(/^Digit([1-9])$/)?.[1]) - 1];
    if (chip) {
      this.place(chip);
    } else if (key === "y" || (key === "z" && event.shiftKey)) {
      this.#travel(this.#future, this.#past);
    } else if (key === "z") {
      this.#travel(this.#past, this.#future);
    } else {
      return;
    }
    event.preventDefault();
  }

  /**
   * @param {Step[]} from
   * @param {Step[]} to
   * @returns {void}
   */
  #travel(from, to) {
    const step = from.pop();
    if (!step) return;
    to.push(this.#now);
    this.#show(step);
  }

  /**
   * Copies chips by their spelling, so that they are chips again when pasted.
   * @param {ClipboardEvent} event
   * @returns {void}
   */
  #copy(event) {
    const { start, end } = this.#selection();
    if (start === end) return;

    event.preventDefault();
    event.clipboardData?.setData("text/plain", this.value.slice(start, end));
    if (event.type === "cut") this.insert("");
  }
}

/**
 * A text with the caret between its two parts.
 * @param {string} before
 * @param {string} after
 * @returns {Step}
 */
function stepAt(before, after) {
  return { value: before + after, selection: { start: before.length, end: before.length } };
}

/**
 * @param {string} value
 * @returns {Step}
 */
function stepAtEnd(value) {
  return stepAt(value, "");
}

// The field in which a translation is typed: plain text, with chips for its placeholders.
//
// The browser does the typing, so input methods and spell-checking work as anywhere else. The field
// does all deleting itself, for the reason in `keys.ts`. It is drawn anew only when its chips change,
// and never during a composition. Since that defeats the browser's own undo, it keeps a history too.

import type { Span } from "./caret";
import { leaveChip, markSelectedChips, overwrite, scrollToOffset, select, selectionIn, spellingOf } from "./caret";
import { Chips } from "./chips";
import { COMMAND_KEY, element } from "./dom";
import type { Reach } from "./keys";
import { moveCaret, reachOfInput, reachOfShortcut, spanToDelete } from "./keys";
import { placeholderName } from "./names";
import { elementName, hasChip, partsOf } from "./parts";
import type { Step } from "./placing";
import { stepAt, withChip } from "./placing";
import type { Chip, LanguageLabel } from "./protocol";
import { UndoHistory } from "./undo";

/** The chips that a word processor's shortcuts stand for. */
const STYLE_KEYS: Record<string, string> = { b: "bold", i: "italic", u: "underline", k: "link" };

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
  #chips = new Chips({ chips: [], source: "", notes: [] }, undefined);
  #hasLines = false;
  #now: Step = stepAtEnd("");
  #history = new UndoHistory();
  #onChange: () => void;
  #explain: (hint: string) => void;

  /** @param explain It says why a key has done nothing. */
  constructor(onChange: () => void, explain: (hint: string) => void) {
    this.#onChange = onChange;
    this.#explain = explain;

    const field = this.element;
    field.addEventListener("beforeinput", (event) => this.#beforeInput(event));
    field.addEventListener("input", (event) => this.#read(event instanceof InputEvent && event.isComposing));
    field.addEventListener("compositionstart", () => this.#makeRoomToCompose());
    field.addEventListener("compositionend", () => this.#read(false));
    field.addEventListener("keydown", (event) => this.#keyDown(event));
    field.addEventListener("mousedown", (event) => this.#mouseDown(event));
    field.addEventListener("copy", (event) => this.#copy(event));
    field.addEventListener("cut", (event) => this.#copy(event));
    field.addEventListener("paste", (event) => {
      event.preventDefault();
      this.insert(event.clipboardData?.getData("text/plain") ?? "");
    });
    field.addEventListener("blur", () => this.#selection());
    // After a click on other text, Firefox has moved the selection before the field loses the focus.
    document.addEventListener("selectionchange", () => this.#selection());
    document.addEventListener("selectionchange", () => markSelectedChips(field));
    // The field may get lower after the caret was put, as when a hint takes another line in a low window.
    new ResizeObserver(() => scrollToOffset(field, this.#selection().end)).observe(field);
  }

  get value(): string {
    return this.#now.value;
  }

  /** Starts on another text, with no history. */
  reset({
    value,
    chips,
    language,
    hasLines,
  }: {
    value: string;
    chips: Chips;
    language: LanguageLabel;
    hasLines: boolean;
  }): void {
    this.#chips = chips;
    this.#hasLines = hasLines;
    this.#now = stepAtEnd(value);
    this.#history = new UndoHistory();

    this.element.lang = language.tag;
    this.element.dir = language.direction;
    this.element.ariaPlaceholder = language.name;
    this.#draw();
  }

  focus(): void {
    const selection = this.#now.selection;
    this.element.focus({ preventScroll: true });
    select(this.element, selection);
  }

  /** Replaces all the text, in a step that can be undone. */
  set(value: string): void {
    this.#change(stepAtEnd(value));
  }

  /** Puts text in place of the selection. */
  insert(text: string): void {
    const inserted = this.#hasLines ? text.replace(/\r\n?/g, "\n") : text.replace(/\s*[\r\n]\s*/g, " ");
    const { start, end } = this.#selection();
    this.#change(stepAt(this.value.slice(0, start) + inserted, this.value.slice(end)));
  }

  place(chip: Chip): void {
    const step = withChip({ value: this.value, selection: this.#selection() }, chip, this.#chips);
    if (step.value !== this.value) {
      this.#change(step);
      return;
    }

    // A move of the caret is nothing to undo.
    this.#putCaret(step.selection.end);
  }

  /** Puts the caret after the start of a pair. */
  enter(label: string): void {
    const open = `<${label}>`;
    const at = this.value.indexOf(open);
    if (at >= 0) this.#putCaret(at + open.length);
  }

  #putCaret(offset: number): void {
    this.#now.selection = { start: offset, end: offset };
    this.focus();
  }

  /** The selection, or where it was when the field lost the focus. */
  #selection(): Span {
    this.#now.selection = selectionIn(this.element) ?? this.#now.selection;
    return this.#now.selection;
  }

  #change(step: Step): void {
    this.#history.noteEdit(this.#now);
    this.#show(step);
  }

  #show(step: Step | undefined): void {
    if (!step) return;

    this.#now = step;
    this.#draw();
    this.focus();
    this.#onChange();
    // The button that has made the change may be far down in a card that scrolls.
    this.element.scrollIntoView({ block: "nearest" });
  }

  #draw(): void {
    this.element.replaceChildren(...this.#chips.draw(this.value));
    // A last line that is empty is only shown if something ends it.
    if (this.value.endsWith("\n")) this.element.append(element("br", {}));
  }

  /** Takes in what the browser has done to the field. */
  #read(isComposing: boolean): void {
    const value = spellingOf(this.element);
    const step = { value, selection: selectionIn(this.element) ?? stepAtEnd(value).selection };
    this.#history.noteTyping(this.#now, step, isComposing);
    this.#now = step;

    const chips = this.#chips.parts(value).filter((part) => part.kind !== "text");
    const children = [...this.element.children];
    const hasOnlyChips = children.length === chips.length && children.every((child) => child.matches(".chip"));
    const isAsDrawn = hasOnlyChips && !value.endsWith("\n");
    if (!isComposing && !isAsDrawn) {
      this.#draw();
      select(this.element, this.#now.selection);
    }
    this.#onChange();
  }

  #beforeInput(event: InputEvent): void {
    const type = event.inputType;
    const isNewLine = type === "insertParagraph" || type === "insertLineBreak";
    if (isNewLine || /^(format|history)|Drop$|Drag$/.test(type)) event.preventDefault();
    if (!event.isComposing) this.#selection();

    if (isNewLine) this.#breakLine();
    if (type === "historyUndo") this.#show(this.#history.undo(this.#now));
    if (type === "historyRedo") this.#show(this.#history.redo(this.#now));
    if (event.isComposing || event.defaultPrevented || !event.cancelable) return;

    const { selection } = this.#now;
    if (/^delete.*(Backward|Forward)$/.test(type)) {
      this.#delete(reachOfInput(type));
    } else if (type === "insertText" && selection.start !== selection.end) {
      this.#overwrite(selection, event.data ?? "");
    } else {
      return;
    }
    event.preventDefault();
  }

  /** A translation can break its lines only in the way that its original does. */
  #breakLine(): void {
    const breaks = this.#chips.offered.filter(({ kind, label }) => kind === "single" && elementName(label) === "br");
    const parts = partsOf(this.value, this.#chips.all);
    const unused = breaks.find(({ label }) => !hasChip(parts, label));

    if (this.#hasLines) {
      this.insert("\n");
    } else if (unused) {
      this.place(unused);
    } else {
      const limit = breaks.length > 0 ? "The original has no more line breaks." : "This text is one line.";
      this.#explain(`${limit} To save it, press ${COMMAND_KEY}+Enter.`);
    }
  }

  #delete(reach: Reach): void {
    const selection = this.#selection();
    this.#overwrite(spanToDelete(this.element, this.#chips.parts(this.value), selection, reach), "");
  }

  /** An edit that counts as typing. */
  #overwrite(span: Span, text: string): void {
    overwrite(this.element, span, text);
    this.#read(false);
  }

  #makeRoomToCompose(): void {
    const selection = this.#selection();
    if (selection.start === selection.end) return;

    overwrite(this.element, selection, "");
    this.#read(true);
  }

  #keyDown(event: KeyboardEvent): void {
    if (event.isComposing) return;
    leaveChip(this.element);

    const reach = reachOfShortcut(event);
    if (reach) {
      event.preventDefault();
      this.#delete(reach);
    } else if (moveCaret(this.element, this.#chips.parts(this.value), event)) {
      event.preventDefault();
    } else {
      this.#takeShortcut(event);
    }
  }

  #takeShortcut(event: KeyboardEvent): void {
    // Windows reports AltGr, with which many characters are typed, as Ctrl and Alt.
    if (event.altKey || !(event.ctrlKey || event.metaKey)) return;

    const key = event.key.toLowerCase();
    const chip = this.#chips.offered[Number(event.code.match(/^Digit([1-9])$/)?.[1]) - 1];
    if (chip) {
      this.place(chip);
    } else if (STYLE_KEYS[key] && !event.shiftKey) {
      this.#placeStyle(STYLE_KEYS[key]);
    } else if (key === "y" || (key === "z" && event.shiftKey)) {
      this.#show(this.#history.redo(this.#now));
    } else if (key === "z") {
      this.#show(this.#history.undo(this.#now));
    } else {
      return;
    }
    event.preventDefault();
  }

  /** Of the pairs with this name, takes the one that the caret is to leave, or else the next to put in. */
  #placeStyle(name: string): void {
    const pairs = this.#chips.offered.filter((chip) => chip.kind === "pair" && placeholderName(chip) === name);
    const { end } = this.#selection();
    const ending = pairs.find(({ label }) => this.value.startsWith(`</${label}>`, end));
    const unused = pairs.find(({ label }) => !this.value.includes(`<${label}>`));

    const chip = ending ?? unused ?? pairs[0];
    if (chip) {
      this.place(chip);
    } else {
      this.#explain(`The original has no ${name}, so the translation cannot have any.`);
    }
  }

  /** A click on a chip puts the caret on its nearer side, and so does one in the margin beside it. */
  #mouseDown(event: MouseEvent): void {
    const chip = chipAt(this.element, event);
    if (!chip || event.shiftKey) return;
    event.preventDefault();

    const box = chip.getBoundingClientRect();
    const isOnRight = event.clientX > box.left + box.width / 2;
    const isAfter = this.element.dir === "rtl" ? !isOnRight : isOnRight;
    const nodes = [...this.element.childNodes];
    const before = nodes.slice(0, nodes.indexOf(chip) + (isAfter ? 1 : 0));
    this.#putCaret(before.map(spellingOf).join("").length);
  }

  /** Copies chips by their spelling, so that they are chips again when pasted. */
  #copy(event: ClipboardEvent): void {
    const { start, end } = this.#selection();
    if (start === end) return;

    event.preventDefault();
    event.clipboardData?.setData("text/plain", this.value.slice(start, end));
    if (event.type === "cut") this.insert("");
  }
}

/** The chip under the pointer, or the one that starts the text if the pointer is in front of that. */
function chipAt(field: HTMLElement, { target, clientX, clientY }: MouseEvent): HTMLElement | null {
  if (target instanceof HTMLElement && target.matches(".chip")) return target;

  const first = field.firstChild;
  if (!(first instanceof HTMLElement) || !first.matches(".chip")) return null;

  const box = first.getBoundingClientRect();
  const isInFront = field.dir === "rtl" ? clientX >= box.right : clientX <= box.left;
  return isInFront && clientY <= box.bottom ? first : null;
}

function stepAtEnd(value: string): Step {
  return stepAt(value, "");
}

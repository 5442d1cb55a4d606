// The card in which one text is translated.

import type { Server } from "./api";
import { messageOf } from "./api";
import { Checker } from "./checker";
import { Chips } from "./chips";
import { button, element, iconButton, scrolls } from "./dom";
import { Feedback } from "./feedback";
import { Field } from "./field";
import { Footer } from "./footer";
import type { Place } from "./locate";
import type { Drafts } from "./memory";
import { kindOf, needsWork, STATE_NAMES } from "./names";
import type { Page } from "./page";
import type { PageText } from "./protocol";
import * as sections from "./sections";
import { Sharing } from "./sharing";

/** What the card leaves to the editor around it. */
export type Actions = {
  close: () => void;
  open: (key: string) => void;
  step: (by: 1 | -1) => void;
  /** Goes to the next text that needs work. */
  next: () => void;
  saved: (key: string, undo: number | null) => void;
  undo: () => void;
  typed: () => void;
};

/**
 * `kind` is what the text is used as where it was opened. `version` is that of the text that the field started from.
 */
export type Work = sections.Subject & { kind: string; version: string };

export class Card {
  element: HTMLElement;
  #work: Work | null = null;
  #isSaving = false;
  #server: Server;
  #page: Page;
  #drafts: Drafts;
  #actions: Actions;
  #sharing: Sharing;
  #checker: Checker;

  #field = new Field(
    () => this.#changed(),
    (hint) => this.#explain(hint),
  );
  #feedback = new Feedback(this.#field.element);
  #badge = element("span", {});
  #kind = element("h2", {});
  #unseen = element("span", { className: "unseen" }, "· not visible here");
  #source = element("div", { className: "stack", id: "source" });
  #chips = element("div", { className: "row chips" });
  #conflict = element("div", { className: "stack", role: "alert" });
  #help = element("div", { className: "stack help" });
  #machine = button("link", () => this.#askEngine());
  #discard = button("link", () => this.#revert(), "Discard changes");
  footer = new Footer({ save: (goesOn) => this.#save(goesOn), undo: () => this.#actions.undo() });

  constructor(server: Server, page: Page, drafts: Drafts, actions: Actions) {
    this.#server = server;
    this.#page = page;
    this.#drafts = drafts;
    this.#actions = actions;
    this.#checker = new Checker(server, this.#feedback);
    this.#sharing = new Sharing(page, actions.open);
    this.#sharing.onlyHere.onchange = () => this.#changed();

    this.element = element("section", { className: "card", role: "dialog", ariaLabel: "Edit text", hidden: true });
    this.element.append(this.#header(), this.#body(), this.footer.element);
    this.element.addEventListener("keydown", (event) => this.#keyDown(event));
    // What is clicked in the card keeps the keys in the card, and away from the page.
    this.element.tabIndex = -1;
    this.element.addEventListener("click", (event) => this.#click(event));
    this.#field.element.setAttribute("aria-describedby", "source faults");
    page.addEventListener("change", () => this.#followPage());

    // The keyboard has to reach an original that scrolls, and need not stop at any other.
    const followSize = () => {
      this.#source.tabIndex = scrolls(this.#source) ? 0 : -1;
    };
    new ResizeObserver(followSize).observe(this.#source);
  }

  get text(): PageText | undefined {
    return this.#work?.text;
  }

  open(text: PageText, place: Place | undefined): void {
    const data = this.#page.data;
    const draft = this.#drafts.get(text.key);
    const chips = new Chips(text, place);
    const kind = kindOf(text, place);
    const work = { text, kind, chips, data, field: this.#field, version: draft?.version ?? text.version };
    this.#work = work;

    const value = draft?.value ?? startingValue(text);
    this.#field.reset({ value, chips, language: data.language, hasLines: text.source.includes("\n") });
    this.#sharing.onlyHere.checked = draft?.onlyHere ?? false;
    this.#kind.textContent = kind;
    this.#checker.cancel();
    this.#feedback.clear();
    this.#help.replaceChildren();
    this.#sharing.show(work, null);

    this.element.hidden = false;
    this.#showText(work);
    this.#changed();
    this.#field.focus();
    this.#loadDetails(work);
  }

  close(): void {
    this.#work = null;
    this.#checker.cancel();
    this.element.hidden = true;
    this.#page.preview(null);
  }

  /** Puts a translation in the field, without saving it. */
  propose(value: string): void {
    this.#field.set(value);
  }

  /** @param isSeen Whether the page shows the text just now. */
  showWhetherSeen(isSeen: boolean): void {
    this.#unseen.hidden = isSeen;
  }

  #header(): HTMLElement {
    const previous = iconButton("up", "Previous text (Alt+↑)", () => this.#actions.step(-1));
    const next = iconButton("down", "Next text (Alt+↓)", () => this.#actions.step(1));
    const close = iconButton("close", "Close (Esc)", this.#actions.close);
    const heading = element("div", { className: "heading" }, this.#badge, this.#kind, this.#unseen);
    return element("div", { className: "top" }, heading, previous, next, close);
  }

  #body(): HTMLElement {
    const copy = button("link", () => this.#field.set(this.text?.source ?? ""), "Copy original");
    const links = element("div", { className: "row" }, copy, this.#machine, this.#discard);
    const work = [this.#source, this.#field.element, this.#chips, this.#feedback.element, links];
    const top = element("div", { className: "work" }, ...work);
    return element("div", { className: "middle" }, top, this.#conflict, this.#sharing.element, this.#help);
  }

  #keyDown(event: KeyboardEvent): void {
    // While an input method composes, Enter and Escape are its own.
    if (event.isComposing) return;

    const isCommand = (event.ctrlKey || event.metaKey) && !event.altKey;
    if (event.key === "Escape") {
      this.#actions.close();
    } else if (isCommand && event.key === "Enter") {
      this.#save(true);
    } else if (isCommand && event.key === "s") {
      this.#save(false);
    } else if (event.altKey && (event.key === "ArrowDown" || event.key === "ArrowUp")) {
      this.#actions.step(event.key === "ArrowDown" ? 1 : -1);
    } else {
      return;
    }
    event.preventDefault();
  }

  /** Typing goes on after a click on no control, unless that has selected words to copy. */
  #click({ target }: MouseEvent): void {
    const isOnControl = target instanceof Element && target.closest("button, label, .field") !== null;
    if (!isOnControl && !getSelection()?.toString()) this.#field.focus();
  }

  #showState(text: PageText, isEdited: boolean): void {
    // A state such as "Done" would seem to speak of what is in the field.
    this.#badge.className = `badge ${isEdited ? "draft" : text.state}`;
    this.#badge.textContent = isEdited ? "Not saved" : STATE_NAMES[text.state];
  }

  #showText(work: Work): void {
    const { data } = work;
    this.#source.replaceChildren(...sections.sourceSection(work));
    this.#machine.hidden = data.engine === null;
    this.#machine.textContent = `Ask ${data.engine}`;
  }

  /** Keeps the draft, and brings the page and the card in line with the field. */
  #changed(): void {
    const work = this.#work;
    if (!work) return;
    const { text } = work;
    const value = this.#field.value;
    const onlyHere = this.#sharing.onlyHere.checked;

    const isEdited = value !== startingValue(text);
    if (isEdited) {
      this.#drafts.set(text.key, { source: text.source, value, version: work.version, onlyHere });
    } else {
      this.#drafts.delete(text.key);
      work.version = text.version;
    }
    this.#page.preview({ text, value, onlyHere });

    this.#showState(text, isEdited);
    this.footer.showSave(!isEdited && value !== "" && needsWork(text));
    this.#discard.hidden = !isEdited;
    this.#chips.replaceChildren(...sections.chipButtons(work));
    this.#showConflict(work);

    this.#checker.check({ key: text.key, text: value, chips: work.chips });
    this.#actions.typed();
  }

  /** Takes in what the server now says of the open text. What was typed is never replaced. */
  #followPage(): void {
    const work = this.#work;
    const text = work && this.#page.text(work.text.key);
    if (!work || !text || this.#isSaving || text.version === work.text.version) return;

    const wasEdited = this.#field.value !== startingValue(work.text);
    work.text = text;
    this.#showText(work);
    if (wasEdited) {
      this.#changed();
    } else {
      this.#revert();
    }
  }

  #revert(): void {
    if (this.text) this.#field.set(startingValue(this.text));
  }

  #showConflict(work: Work): void {
    const wasShown = this.#conflict.hasChildNodes();
    this.#conflict.replaceChildren();
    if (work.version === work.text.version) return;

    // Under a long translation it would be out of sight.
    if (!wasShown) requestAnimationFrame(() => this.#conflict.scrollIntoView({ block: "nearest" }));

    const keepMine = () => {
      work.version = work.text.version;
      this.#field.focus();
      this.#save(false);
    };
    this.#conflict.append(sections.conflictSection(work, { keepMine, takeTheirs: () => this.#revert() }));
  }

  #explain(hint: string): void {
    this.#checker.cancel();
    this.#feedback.hint(hint);
  }

  #showFailure(work: Work, message: string): void {
    if (work === this.#work) this.#feedback.failure(message);
  }

  async #loadDetails(work: Work): Promise<void> {
    // The check tells of a server that does not answer, and the card is of use without the details.
    const details = await this.#server.ask("details", { key: work.text.key }).catch(() => null);
    if (!details || work !== this.#work) return;

    this.#help.replaceChildren(...sections.helpSection(work, details));
    this.#sharing.show(work, details);
  }

  async #askEngine(): Promise<void> {
    const work = this.#work;
    if (!work || this.#machine.ariaBusy === "true") return;

    const before = this.#field.value;
    this.#machine.ariaBusy = "true";
    try {
      const answer = await this.#server.ask("machine", { key: work.text.key });
      if (work !== this.#work) return;

      if (this.#field.value === before) {
        this.#field.set(answer);
      } else {
        this.#help.prepend(button("suggestion", () => this.#field.set(answer), ...work.chips.draw(answer)));
      }
    } catch (error) {
      this.#showFailure(work, messageOf(error));
    } finally {
      this.#machine.ariaBusy = null;
    }
  }

  async #save(goesOn: boolean, allowsEmptyStyles: boolean = false): Promise<void> {
    const work = this.#work;
    if (!work || this.#isSaving) return;
    this.#checker.cancel();

    const value = this.#field.value;
    if (!value.trim()) {
      this.#showFailure(work, "Type a translation first. If the original is right as it is, copy it.");
      return;
    }

    const [empty] = allowsEmptyStyles ? [] : work.chips.emptyIn(value);

    this.#isSaving = true;
    let isSaved = false;
    try {
      if (empty === undefined) {
        isSaved = await this.#send(work, value);
      } else {
        await this.#askAboutEmpty(work, value, empty, () => this.#save(goesOn, true));
      }
    } catch (error) {
      this.#showFailure(work, messageOf(error));
    }
    this.#isSaving = false;

    this.#followPage();
    if (isSaved && goesOn && work === this.#work && !this.#drafts.get(work.text.key)) this.#actions.next();
  }

  /** Offers to save a translation with an empty pair, unless bob's checks refuse it, as for a link. */
  async #askAboutEmpty(work: Work, text: string, label: string, saveAnyway: () => void): Promise<void> {
    const faults = await this.#server.ask("check", { key: work.text.key, text });
    if (work !== this.#work) return;

    const toFill = faults.find((fault) => fault.mend?.kind === "fill")?.mend?.label;
    if (toFill !== undefined && text === this.#field.value) this.#field.enter(toFill);

    if (faults.length > 0) {
      this.#feedback.faults(work.chips, text, faults, true);
    } else {
      this.#feedback.emptyStyle(work.chips, label, saveAnyway);
    }
  }

  /** Whether the file has the translation now. */
  async #send(work: Work, value: string): Promise<boolean> {
    const { key, source } = work.text;
    // A space at either end is a slip, unless the source has one too.
    const text = source === source.trim() ? value.replace(/^ +| +$/g, "") : value;
    const onlyHere = this.#sharing.onlyHere.checked;

    const answer = await this.#server.ask("save", { key, text, version: work.version, onlyHere });
    if (answer.outcome === "refused") {
      if (work === this.#work) this.#feedback.faults(work.chips, text, answer.faults, true);
      return false;
    }
    this.#page.update(answer.page);
    if (answer.outcome === "conflict") return false;

    // What was typed while the request was under way stays a draft, on top of what was saved.
    work.text = this.#page.text(key) ?? work.text;
    work.version = work.text.version;
    const draft = this.#drafts.get(key);
    if (draft && draft.value !== value) {
      this.#drafts.set(key, { ...draft, version: work.version });
    } else {
      this.#drafts.delete(key);
    }

    if (work === this.#work) {
      this.#showText(work);
      if (onlyHere) this.#sharing.element.replaceChildren();
      if (this.#field.value === value && text !== value) this.#field.set(text);
      this.#changed();
    }
    this.#actions.saved(key, answer.undo);
    return true;
  }
}

function startingValue(text: PageText): string {
  const translation = text.translation ?? "";
  return text.state === "outdated" ? sections.withKnownTags(translation, text) : translation;
}

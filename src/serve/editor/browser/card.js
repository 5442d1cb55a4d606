// The card in which one text is translated.

import { messageOf } from "./api.js";
import { Chips } from "./chips.js";
import { button, COMMAND_KEY, element, iconButton, shortcut } from "./dom.js";
import { Field } from "./field.js";
import { boxOf } from "./geometry.js";
import { kindOf, needsWork, STATE_NAMES } from "./names.js";
import * as sections from "./sections.js";

/** @import { Server } from "./api.js" */
/** @import { Place } from "./locate.js" */
/** @import { Drafts } from "./memory.js" */
/** @import { Page } from "./page.js" */
/** @import { Fault, PageText } from "./types.js" */

/**
 * @typedef {object} Actions What the card leaves to the editor around it.
 * @property {() => void} close
 * @property {(by: 1 | -1) => void} step
 * @property {() => void} next Goes to the next text that needs work.
 * @property {(key: string, undo: number | null) => void} saved
 * @property {() => void} undo
 * @property {() => void} typed
 *
 * @typedef {sections.Subject & { version: string }} Work `version` is that of the text that the field started from.
 */

/** The check waits this many milliseconds for the next key. */
const CHECK_DELAY = 120;

export class Card {
  /** @type {Work | null} */
  #work = null;
  #isSaving = false;
  #checkTimer = 0;
  #server;
  #page;
  #drafts;
  #actions;

  #field = new Field(() => this.#changed());
  #heading = element("div", { className: "heading" });
  #source = element("div", { className: "stack", id: "source" });
  #chips = element("div", { className: "row chips" });
  #faults = element("div", { className: "stack", id: "faults", role: "status" });
  #conflict = element("div", { className: "stack", role: "alert" });
  #sharing = element("div", { className: "sharing" });
  #help = element("div", { className: "stack help" });
  #onlyHere = element("input", { type: "checkbox", onchange: () => this.#changed() });
  #machine = button("link", () => this.#askEngine());
  #discard = button("link", () => this.#revert(), "Discard");
  #saveAndNext = button("primary", () => this.#save(true));
  undoButton = button("link", () => this.#actions.undo(), "Undo last save");

  /**
   * @param {Server} server
   * @param {Page} page
   * @param {Drafts} drafts
   * @param {Actions} actions
   */
  constructor(server, page, drafts, actions) {
    this.#server = server;
    this.#page = page;
    this.#drafts = drafts;
    this.#actions = actions;

    this.element = element("section", { className: "card", role: "dialog", ariaLabel: "Edit text", hidden: true });
    this.element.append(this.#header(), this.#body(), this.#footer());
    this.element.addEventListener("keydown", (event) => this.#keyDown(event));
    this.#field.element.setAttribute("aria-describedby", "source faults");
    page.addEventListener("change", () => this.#followPage());
  }

  /** @returns {PageText | undefined} */
  get text() {
    return this.#work?.text;
  }

  /**
   * @param {PageText} text
   * @param {Place | undefined} place
   * @returns {void}
   */
  open(text, place) {
    const data = this.#page.data;
    const draft = this.#drafts.get(text.key);
    const chips = new Chips(text.chips, place);
    const work = { text, chips, data, field: this.#field, version: draft?.version ?? text.version };
    this.#work = work;

    const value = draft?.value ?? startingValue(text);
    this.#field.reset({ value, chips, language: data.language, hasLines: text.source.includes("\n") });
    this.#onlyHere.checked = draft?.onlyHere ?? false;
    const kind = place && boxOf(place) ? kindOf(text, place) : `${kindOf(text, place)} · not visible here`;
    this.#heading.replaceChildren(element("span", {}), element("h2", {}, kind));
    for (const part of [this.#faults, this.#sharing, this.#help]) part.replaceChildren();

    this.element.hidden = false;
    this.#showText(work);
    this.#changed();
    this.#field.focus();
    this.#loadDetails(work);
  }

  /** @returns {void} */
  close() {
    this.#work = null;
    this.element.hidden = true;
    this.#page.preview(null);
  }

  /**
   * Puts a translation in the field, without saving it.
   * @param {string} value
   * @returns {void}
   */
  propose(value) {
    this.#field.set(value);
  }

  /** @returns {HTMLElement} */
  #header() {
    const previous = iconButton("up", "Previous text (Alt+↑)", () => this.#actions.step(-1));
    const next = iconButton("down", "Next text (Alt+↓)", () => this.#actions.step(1));
    const close = iconButton("close", "Close (Esc)", this.#actions.close);
    return element("div", { className: "top" }, this.#heading, previous, next, close);
  }

  /** @returns {HTMLElement} */
  #body() {
    const copy = button("link", () => this.#field.set(this.text?.source ?? ""), "Copy original");
    const tools = element("div", { className: "row tools" }, this.#chips, this.#machine, copy);
    const parts = [this.#source, this.#field.element, tools, this.#faults, this.#conflict, this.#sharing, this.#help];
    return element("div", { className: "middle" }, ...parts);
  }

  /** @returns {HTMLElement} */
  #footer() {
    const save = button("plain", () => this.#save(false), "Save");
    save.title = `Save and stay (${COMMAND_KEY}+S)`;
    save.ariaKeyShortcuts = "Control+S";
    this.#saveAndNext.ariaKeyShortcuts = "Control+Enter";
    this.undoButton.hidden = true;

    const aside = element("div", { className: "row" }, this.undoButton, this.#discard);
    return element("div", { className: "bottom" }, aside, save, this.#saveAndNext);
  }

  /**
   * @param {KeyboardEvent} event
   * @returns {void}
   */
  #keyDown(event) {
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

  /**
   * @param {Work} work
   * @returns {void}
   */
  #showText(work) {
    const { text, data } = work;
    const badge = element("span", { className: `badge ${text.state}` }, STATE_NAMES[text.state]);
    this.#heading.firstChild?.replaceWith(badge);
    this.#source.replaceChildren(...sections.sourceSection(work));
    this.#machine.hidden = data.engine === null;
    this.#machine.textContent = `Ask ${data.engine}`;
  }

  /**
   * Keeps the draft, and brings the page and the card in line with the field.
   * @returns {void}
   */
  #changed() {
    const work = this.#work;
    if (!work) return;
    const { text } = work;
    const value = this.#field.value;
    const onlyHere = this.#onlyHere.checked;

    const isEdited = value !== startingValue(text);
    if (isEdited) {
      this.#drafts.set(text.key, { source: text.source, value, version: work.version, onlyHere });
    } else {
      this.#drafts.delete(text.key);
      work.version = text.version;
    }
    this.#page.preview({ text, value, onlyHere });

    const isApproval = !isEdited && value !== "" && needsWork(text);
    this.#saveAndNext.replaceChildren(isApproval ? "Approve and next" : "Save and next", shortcut(`${COMMAND_KEY} ↵`));
    this.#discard.hidden = !isEdited;
    this.#chips.replaceChildren(...sections.chipButtons(work));
    this.#showConflict(work);

    clearTimeout(this.#checkTimer);
    this.#checkTimer = setTimeout(() => this.#check(work), CHECK_DELAY);
    this.#actions.typed();
  }

  /**
   * Takes in what the server now says of the open text. What was typed is never replaced.
   * @returns {void}
   */
  #followPage() {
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

  /** @returns {void} */
  #revert() {
    if (this.text) this.#field.set(startingValue(this.text));
  }

  /**
   * @param {Work} work
   * @returns {void}
   */
  #showConflict(work) {
    this.#conflict.replaceChildren();
    if (work.version === work.text.version) return;

    const keepMine = () => {
      work.version = work.text.version;
      this.#field.focus();
      this.#save(false);
    };
    this.#conflict.append(sections.conflictSection(work, { keepMine, takeTheirs: () => this.#revert() }));
  }

  /**
   * @param {Work} work
   * @param {Fault[]} faults
   * @param {boolean} wasRefused
   * @returns {void}
   */
  #showFaults(work, faults, wasRefused) {
    if (work !== this.#work) return;
    this.#faults.replaceChildren(...sections.faultLines(work, faults, wasRefused));
    this.#field.element.ariaInvalid = String(faults.some((fault) => fault.breaksPage || wasRefused));
  }

  /**
   * @param {Work} work
   * @param {string} message
   * @returns {void}
   */
  #showFailure(work, message) {
    if (work === this.#work) this.#faults.replaceChildren(element("p", { className: "fault" }, message));
  }

  /**
   * @param {Work} work
   * @returns {Promise<void>}
   */
  async #check(work) {
    const text = this.#field.value;
    try {
      const faults = text.trim() ? await this.#server.ask("check", { key: work.text.key, text }) : [];
      if (text === this.#field.value) this.#showFaults(work, faults, false);
    } catch (error) {
      this.#showFailure(work, messageOf(error));
    }
  }

  /**
   * @param {Work} work
   * @returns {Promise<void>}
   */
  async #loadDetails(work) {
    // The check tells of a server that does not answer, and the card is of use without the details.
    const details = await this.#server.ask("details", { key: work.text.key }).catch(() => null);
    if (!details || work !== this.#work) return;

    this.#help.replaceChildren(...sections.helpSection(work, details));
    const sharing = sections.sharing(details);
    if (sharing) {
      const exception = element("label", {}, this.#onlyHere, sharing.exception);
      this.#sharing.replaceChildren(element("span", {}, sharing.fact), exception);
    }
  }

  /** @returns {Promise<void>} */
  async #askEngine() {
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

  /**
   * @param {boolean} goesOn
   * @returns {Promise<void>}
   */
  async #save(goesOn) {
    const work = this.#work;
    if (!work || this.#isSaving) return;
    clearTimeout(this.#checkTimer);

    const value = this.#field.value;
    if (!value.trim()) {
      this.#showFailure(work, "Type a translation first. If the original is right as it is, copy it.");
      return;
    }

    this.#isSaving = true;
    let isSaved = false;
    try {
      isSaved = await this.#send(work, value);
    } catch (error) {
      this.#showFailure(work, messageOf(error));
    }
    this.#isSaving = false;

    this.#followPage();
    if (isSaved && goesOn && work === this.#work && !this.#drafts.get(work.text.key)) this.#actions.next();
  }

  /**
   * @param {Work} work
   * @param {string} value
   * @returns {Promise<boolean>} Whether the file has the translation now.
   */
  async #send(work, value) {
    const { key, source } = work.text;
    // A space at either end is a slip, unless the source has one too.
    const text = source === source.trim() ? value.replace(/^ +| +$/g, "") : value;
    const onlyHere = this.#onlyHere.checked;

    const answer = await this.#server.ask("save", { key, text, version: work.version, onlyHere });
    if (answer.outcome === "refused") {
      this.#showFaults(work, answer.faults, true);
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
      if (onlyHere) this.#sharing.replaceChildren();
      if (this.#field.value === value && text !== value) this.#field.set(text);
      this.#changed();
    }
    this.#actions.saved(key, answer.undo);
    return true;
  }
}

/**
 * @param {PageText} text
 * @returns {string}
 */
function startingValue(text) {
  const translation = text.translation ?? "";
  return text.state === "outdated" ? sections.withKnownTags(translation, text) : translation;
}

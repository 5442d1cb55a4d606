// The foot of the card: the buttons that save, and the one that takes a save back.

import { button, COMMAND_KEY, element, shortcut } from "./dom";
import { quoted, withoutTags } from "./parts";

/** The button for undoing quotes at most this many characters. */
const LONGEST_QUOTE = 20;

export class Footer {
  element: HTMLDivElement;
  #undo: HTMLButtonElement;
  #saveAndNext: HTMLButtonElement;

  constructor(actions: { save: (goesOn: boolean) => void; undo: () => void }) {
    this.#undo = button("undo", actions.undo);
    this.#undo.hidden = true;

    const save = button("plain", () => actions.save(false), "Save");
    save.title = `Save and stay (${COMMAND_KEY}+S)`;
    save.ariaKeyShortcuts = "Control+S";

    this.#saveAndNext = button("primary", () => actions.save(true));
    this.#saveAndNext.ariaKeyShortcuts = "Control+Enter";

    this.element = element("div", { className: "bottom" }, this.#undo, save, this.#saveAndNext);
  }

  /** @param isApproval Whether a save would keep the translation as it is. */
  showSave(isApproval: boolean): void {
    this.#saveAndNext.replaceChildren(isApproval ? "Approve and next" : "Save and next", shortcut(`${COMMAND_KEY} ↵`));
  }

  /** @param translation That of the latest save that can be undone. */
  showUndo(translation: string | undefined): void {
    this.#undo.hidden = translation === undefined;
    if (translation === undefined) return;

    const filler = element("span", { className: "long" }, "last save ");
    this.#undo.replaceChildren("Undo ", filler, element("bdi", {}, quoted(translation, LONGEST_QUOTE)));
    this.#undo.title = `Take back the save of “${withoutTags(translation)}”`;
  }
}

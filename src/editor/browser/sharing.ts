// The part of the card that tells where else a translation shows, and offers to make an exception.

import { button, element } from "./dom";
import { kindsOf } from "./names";
import type { Page } from "./page";
import type { Details, PageText } from "./protocol";

export class Sharing {
  element = element("div", { className: "sharing" });
  onlyHere = element("input", { type: "checkbox" });
  #page: Page;
  #open: (key: string) => void;

  constructor(page: Page, open: (key: string) => void) {
    this.#page = page;
    this.#open = open;
  }

  /**
   * @param opened `kind` is what the text is used as where it was opened.
   * @param details What the page itself tells is shown before they arrive.
   */
  show({ text, kind }: { text: PageText; kind: string }, details: Details | null): void {
    this.element.replaceChildren();

    // Only a use that is a text of its own can be opened, and given another translation.
    const siblings = this.#page.sharing(text).filter((other) => other.key !== text.key);
    const uses: Map<string, HTMLElement | string> = new Map(this.#kindsOf(text).map((name) => [name, name]));
    for (const sibling of siblings) {
      for (const name of this.#kindsOf(sibling)) {
        const opener = button("link", () => this.#open(sibling.key), name);
        if (!uses.has(name)) uses.set(name, opener);
      }
    }
    uses.delete(kind);

    if (uses.size > 0) {
      const list = [...uses.values()].flatMap((use) => [", ", use]).slice(1);
      this.element.append(element("p", { className: "uses" }, "On this page it is also used as: ", ...list));
    }

    const { pages, places } = details ?? { pages: 1, places: 1 };
    if (pages > 1) {
      this.element.append(element("span", {}, `This text appears on ${pages} pages.`));
    } else if (places > 1) {
      this.element.append(element("span", {}, `This text appears in ${places} places.`));
    }

    if (pages > 1 || places > 1 || siblings.length > 0) {
      const exception = pages > 1 && siblings.length === 0 ? "Change it only on this page" : "Change it only here";
      this.element.append(element("label", {}, this.onlyHere, exception));
    }
  }

  #kindsOf(text: PageText): string[] {
    return kindsOf(text, this.#page.placesOf(text));
  }
}

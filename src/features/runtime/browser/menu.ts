// Keeps the language menu in the page, and makes it that of the page which is shown.

import { MENU } from "./elements";

/** A copy of one element of a menu, and which element holds it. */
interface Piece {
  copy: Element;
  selector: string;
  /** Which of the selector's matches is the holder. */
  position: number;
}

const IN_MENU = `[${MENU}]`;

let pieces: Piece[] = [];
/** The elements of the menu that were last seen in the page. */
let shown: Element[] = [];

const all = (root: ParentNode, selector: string): Element[] => [...root.querySelectorAll(selector)];

/** Takes the menu of the open page, or that of a fetched one in its place. */
export function learnMenu(page: Document): void {
  pieces = all(page, IN_MENU).map((element) => {
    // A router changes the address that relative links start from.
    for (const link of [element, ...all(element, "a")] as HTMLAnchorElement[]) {
      if (link.href) link.setAttribute("href", link.href);
    }

    const selector = element.getAttribute(MENU) as string;
    const position = all(page, selector).indexOf(element.parentElement as Element);
    return { copy: element.cloneNode(true) as Element, selector, position };
  });

  if (page !== document) {
    for (const element of all(document, IN_MENU)) element.remove();
  }
  shown = [];
}

/** Puts the menu back into each holder that has lost it. */
export function keepMenu(): void {
  const isWhole = shown.length >= pieces.length && shown.every((element) => element.isConnected);
  if (isWhole) return;

  // A menu can have several pieces in one holder, so all are looked at before any is added.
  const holders = pieces.map(({ selector, position }) => all(document, selector)[position]);
  const emptied = holders.map((holder) => !holder?.querySelector(`:scope>${IN_MENU}`));
  pieces.forEach(({ copy }, at) => {
    if (emptied[at]) holders[at]?.append(" ", copy.cloneNode(true));
  });
  shown = all(document, IN_MENU);
}

/** Another language is another site to a router, so it must not see clicks on the menu's links. */
export function shieldMenu(event: Event): void {
  if ((event.target as Element).closest?.("a")?.closest(IN_MENU)) event.stopImmediatePropagation();
}

// Says why a click on some words of the page opens no text.

import { holds } from "./geometry";
import type { PageTexts } from "./protocol";

/** A `pre` without child elements is offered, since it may be a poem. */
const CODE = "code, kbd, samp, pre:has(*)";
/** A click on one of these has an effect of its own, which a message would only distract from. */
const CONTROLS = "a[href], button, input, label, select, summary, textarea";

/**
 * @param event A click that has found no text.
 * @returns Null if the click was not meant to open one.
 */
export function whyUnoffered(data: PageTexts, event: MouseEvent): string | null {
  const { target } = event;
  if (!(target instanceof Element) || target.closest(CONTROLS)) return null;
  // Whoever has selected words means to copy them.
  if (getSelection()?.toString()) return null;

  const isCode = target.closest(CODE) !== null;
  if (!isCode && !isOnWords(target, event)) return null;

  if (data.language.tag === data.source.tag) return "This is the original. Choose a language to translate it into.";
  if (data.texts.length === 0) return "This page has no texts to translate.";
  if (target.closest("[translate=no i]"))
    return "The site marks this text as one that stays the same in every language.";
  if (isCode) return "Code stays the same in every language, so there is nothing to translate here.";
  if (!/\p{L}/u.test(target.textContent)) return "The site keeps numbers that stand alone the same in every language.";
  return "The site leaves this text out, or a script has written it. “Texts” lists all that can be translated.";
}

/** Whether the pointer is on the element's own letters or digits, and not just in its box. */
function isOnWords(target: Element, event: MouseEvent): boolean {
  for (const node of target.childNodes) {
    if (!(node instanceof Text) || !/[\p{L}\p{N}]/u.test(node.data)) continue;

    const range = new Range();
    range.selectNode(node);
    if (holds(range.getBoundingClientRect(), event)) return true;
  }
  return false;
}

// Turns the pointer into a tool for choosing texts, while Edit is on.

import { holds, isWritten, rangeOf } from "./geometry";
import type { Place } from "./locate";
import { needsWork } from "./names";
import type { Page } from "./page";
import { whyUnoffered } from "./unoffered";

export type Actions = {
  hover: (place: Place | null) => void;
  choose: (place: Place) => void;
  /** It tells why a click has opened nothing. */
  explain: (reason: string) => void;
  /** It points to the label of a control that was left to work. */
  offer: (place: Place) => void;
};

/** The controls of which any part counts as a click on their only text. */
const CONTROLS = "a, button, label, summary";

/** @param signal It ends all this. */
export function followPointer(page: Page, actions: Actions, signal: AbortSignal): void {
  // These listeners come before any of the page's elements has its turn.
  const options = { capture: true, signal };

  addEventListener("pointermove", (event) => actions.hover(event.altKey ? null : placeAt(page, event)), options);
  addEventListener("scroll", () => actions.hover(null), options);
  visualViewport?.addEventListener("scroll", () => actions.hover(null), options);
  document.documentElement.addEventListener("pointerleave", () => actions.hover(null), { signal });

  function intercept(event: MouseEvent): void {
    if (!event.isTrusted || event.button !== 0) return;
    const place = placeAt(page, event);
    const isClick = event.type === "click";
    if (!place) {
      if (isClick && !event.altKey) answerMiss(page, event, actions);
      return;
    }

    if (event.altKey && !isClick) return;
    event.stopImmediatePropagation();
    if (!event.type.startsWith("pointer")) event.preventDefault();
    if (!isClick) return;

    if (event.altKey) {
      // The page gets a plain click, since with Alt a browser would download a link.
      event.target?.dispatchEvent(new MouseEvent("click", { bubbles: true, cancelable: true, composed: true }));
    } else {
      actions.choose(place);
    }
  }
  for (const type of ["pointerdown", "mousedown", "pointerup", "mouseup", "click"] as const) {
    addEventListener(type, intercept, options);
  }
}

/** Answers a click that has found no text to open. */
function answerMiss(page: Page, event: MouseEvent, actions: Actions): void {
  const control = event.target instanceof Element ? event.target.closest(CONTROLS) : null;
  for (const place of page.places()) {
    const text = place.element === control ? page.text(place.key) : undefined;
    if (place.kind === "attribute" && text && needsWork(text)) {
      actions.offer(place);
      return;
    }
  }

  const reason = whyUnoffered(page.data, event);
  if (reason) actions.explain(reason);
}

function placeAt(page: Page, event: MouseEvent): Place | null {
  const target = event.target;
  if (!(target instanceof Element) || target.matches("bob-editor, bob-toolbar")) return null;

  const places = page.places();
  const attributes = places.filter((place) => place.kind === "attribute" && place.element === target);
  const seen = attributes.find(isWritten);
  if (seen) return seen;

  // Of sentences inside one another, the innermost comes last.
  const around = places.filter((place) => place.kind === "sentence" && place.element.contains(target));
  for (const place of around.reverse()) {
    if (place.kind === "sentence" && holds(rangeOf(place).getBoundingClientRect(), event)) return place;
  }

  const control = target.closest(CONTROLS);
  const inside = places.filter((place) => (control ?? target).contains(place.element));
  const sentences = inside.filter((place) => place.kind === "sentence");
  const isAllItSays = sentences.length === 1 && (control || target.children.length <= 1);
  if (isAllItSays) return sentences[0] ?? null;

  // A button that has only an icon must go on working, or no menu could be opened.
  return target.matches("img, abbr") ? (attributes[0] ?? null) : null;
}

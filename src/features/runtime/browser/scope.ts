// What an element inherits from those around it. It mirrors `inherit` in `src/message/roles.rs`.

import { isElement, Kind, kindOf, matches } from "./elements";
import { settings } from "./settings";

/** The flags of a `Scope`. `Code` and `SvgText` have the values of the `Kind` that starts them. */
export enum In {
  /** Under `translate="no"` or `skip`. */
  Skipped = 1,
  /** What a visitor can type in. */
  Editor = 2,
  Code = 4,
  SvgText = 16,
}

/** A sum of `In` flags. A number costs nothing to make, and every element needs a scope. */
export type Scope = number;

/** The scope inside an element, given the one around it. */
export function enter(element: Element, outer: Scope): Scope {
  let scope = outer | (kindOf(element) & (In.Code | In.SvgText));

  if (matches(element, settings.special)) {
    if (matches(element, settings.allow)) scope &= ~(In.Skipped | In.Code);
    if (matches(element, settings.skip)) scope |= In.Skipped;
    if (matches(element, settings.editors)) scope |= In.Editor;
  }
  return scope;
}

/** The node's parent, or the host of a shadow root. */
export const outerOf = (node: Node): Node | undefined => node.parentNode ?? (node as ShadowRoot).host;

/** The scope inside any node of the page. */
export function scopeIn(node: Node | undefined): Scope {
  if (!node) return 0;
  const outer = scopeIn(outerOf(node));
  return isElement(node) ? enter(node, outer) : outer;
}

/** Whether the text directly inside `parent` is for translating. */
export function offersText(parent: Node, scope: Scope): boolean {
  const silent = scope & In.SvgText ? Kind.Mute : Kind.Mute | Kind.Graphic;
  return !(scope & (In.Skipped | In.Code | In.Editor) || kindOf(parent) & silent);
}

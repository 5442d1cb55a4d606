// Translates the attributes that hold text, and the targets of links.

import type { Mark } from "./data";
import { matches } from "./elements";
import { fold } from "./key";
import { localized } from "./links";
import { isTranslated, translationOf } from "./recognize";
import { enter, In, outerOf, type Scope, scopeIn } from "./scope";
import { settings } from "./settings";
import { plainText } from "./write";

/** The values that are translated, and must not be translated a second time. */
const settled = new WeakMap<Element, Record<string, string>>();
/** A custom element may answer a new value by drawing, so these wait until that can be observed. */
const pending: [Element, name: string, value: string][] = [];

function newValue(element: Element, name: string, value: string, scope: Scope): string | undefined {
  if (name === "href") return localized((element as HTMLAnchorElement).href);
  if (scope & In.Skipped) return;

  const key = fold(value);
  if (!key || isTranslated(key)) return value;

  const match = translationOf(key, []);
  return match?.parts.map((part) => plainText(part as string | Mark, match)).join("");
}

/** `outer` is the scope around the element, if the caller has it at hand. */
export function translateAttribute(element: Element, name: string, outer?: Scope): void {
  const selector = settings.attributes[name];
  const value = typeof selector === "string" && element.getAttribute(name);
  if (!value || settled.get(element)?.[name] === value || !matches(element, selector)) return;

  const scope = enter(element, outer ?? scopeIn(outerOf(element)));
  // The attributes of an editor itself are the site's, but those inside it are the visitor's.
  if (scope & In.Editor && element.parentElement?.isContentEditable) return;

  const translated = newValue(element, name, value, scope);
  if (!translated) return;

  settled.set(element, { ...settled.get(element), [name]: translated });
  if (translated !== value) pending.push([element, name, translated]);
}

export function writeAttributes(): void {
  for (const [element, name, value] of pending.splice(0)) element.setAttribute(name, value);
}

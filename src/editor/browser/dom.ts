// Makes the editor's elements. Strings only ever become text nodes, never markup.

import type { LanguageLabel } from "./protocol";

const HTML = "http://www.w3.org/1999/xhtml";
const SVG = "http://www.w3.org/2000/svg";

const ICONS = {
  close: "M4 4l8 8M12 4l-8 8",
  up: "M4 10l4-4 4 4",
  down: "M4 6l4 4 4-4",
};

/** The name of the key that shortcuts start with. Both it and Ctrl work everywhere. */
export const COMMAND_KEY = /Mac|iPhone|iPad/.test(navigator.userAgent) ? "⌘" : "Ctrl";

/** Whether the device is worked with a finger, and so most likely has no keys for shortcuts. */
export const IS_TOUCH = matchMedia("(pointer: coarse)").matches;

export function element<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  properties: Partial<HTMLElementTagNameMap[Name]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  const made = document.createElementNS(HTML, name) as HTMLElementTagNameMap[Name];
  Object.assign(made, properties);
  made.append(...children);
  return made;
}

export function button(className: string, action: () => unknown, ...children: (Node | string)[]): HTMLButtonElement {
  return element("button", { type: "button", className, onclick: () => action() }, ...children);
}

export function iconButton(icon: keyof typeof ICONS, label: string, action: () => unknown): HTMLButtonElement {
  const path = document.createElementNS(SVG, "path");
  path.setAttribute("d", ICONS[icon]);
  const picture = document.createElementNS(SVG, "svg");
  picture.setAttribute("viewBox", "0 0 16 16");
  picture.ariaHidden = "true";
  picture.append(path);

  return Object.assign(button("icon", action, picture), { ariaLabel: label, title: label });
}

/** A shortcut beside a button's name. Screen readers get it from `aria-keyshortcuts` instead. */
export function shortcut(keys: string): HTMLElement {
  const hint = element("kbd", { ariaHidden: "true" });
  hint.dataset.keys = keys;
  return hint;
}

/** A block of text in one of the site's languages. */
export function inLanguage(language: LanguageLabel, className: string, ...children: (Node | string)[]): HTMLElement {
  return element("span", { className: `words ${className}`, lang: language.tag, dir: language.direction }, ...children);
}

/** Puts the corner of an element at a point of the window. Its parent may be anywhere in that. */
export function putAt(element: HTMLElement, left: number, top: number): void {
  const origin = element.parentElement?.getBoundingClientRect() ?? new DOMRect();
  element.style.left = `${left - origin.left}px`;
  element.style.top = `${top - origin.top}px`;
}

/** Whether it holds more lines than it shows. */
export function scrolls(box: Element): boolean {
  // The two heights are rounded, each in its own way.
  return box.scrollHeight > box.clientHeight + 1;
}

/** A constructed sheet is allowed even where the page forbids inline styles. */
export function adopt(root: DocumentOrShadowRoot, rules: string): CSSStyleSheet {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(rules);
  root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
  return sheet;
}

/** Keeps what happens in the editor from the page's listeners, to which an `s` may mean "search". */
export function keepEventsIn(host: HTMLElement): void {
  const keys = ["keydown", "keyup", "keypress", "beforeinput", "input", "change", "paste", "copy", "cut"];
  const pointer = ["click", "dblclick", "mousedown", "mouseup", "pointerdown", "pointerup", "touchstart", "wheel"];
  for (const type of [...keys, ...pointer, "focusin", "focusout"]) {
    host.addEventListener(type, (event) => event.stopPropagation(), { passive: true });
  }
}

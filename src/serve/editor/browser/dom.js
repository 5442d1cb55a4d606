// Makes the editor's elements. Strings only ever become text nodes, never markup.

/** @import { Language } from "./types.js" */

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

/**
 * @template {keyof HTMLElementTagNameMap} Name
 * @param {Name} name
 * @param {Partial<HTMLElementTagNameMap[Name]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Name]}
 */
export function element(name, properties, ...children) {
  const made = /** @type {HTMLElementTagNameMap[Name]} */ (document.createElementNS(HTML, name));
  Object.assign(made, properties);
  made.append(...children);
  return made;
}

/**
 * @param {string} className
 * @param {() => unknown} action
 * @param {(Node | string)[]} children
 * @returns {HTMLButtonElement}
 */
export function button(className, action, ...children) {
  return element("button", { type: "button", className, onclick: () => action() }, ...children);
}

/**
 * @param {keyof typeof ICONS} icon
 * @param {string} label
 * @param {() => unknown} action
 * @returns {HTMLButtonElement}
 */
export function iconButton(icon, label, action) {
  const path = document.createElementNS(SVG, "path");
  path.setAttribute("d", ICONS[icon]);
  const picture = document.createElementNS(SVG, "svg");
  picture.setAttribute("viewBox", "0 0 16 16");
  picture.ariaHidden = "true";
  picture.append(path);

  return Object.assign(button("icon", action, picture), { ariaLabel: label, title: label });
}

/**
 * A shortcut beside a button's name. Screen readers get it from `aria-keyshortcuts` instead.
 * @param {string} keys
 * @returns {HTMLElement}
 */
export function shortcut(keys) {
  const hint = element("kbd", { ariaHidden: "true" });
  hint.dataset.keys = keys;
  return hint;
}

/**
 * A block of text in one of the site's languages.
 * @param {Language} language
 * @param {string} className
 * @param {(Node | string)[]} children
 * @returns {HTMLElement}
 */
export function inLanguage(language, className, ...children) {
  return element("span", { className: `words ${className}`, lang: language.tag, dir: language.direction }, ...children);
}

/**
 * Puts the corner of an element at a point of the window. Its parent may be anywhere in that.
 * @param {HTMLElement} element
 * @param {number} left
 * @param {number} top
 * @returns {void}
 */
export function putAt(element, left, top) {
  const origin = element.parentElement?.getBoundingClientRect() ?? new DOMRect();
  element.style.left = `${left - origin.left}px`;
  element.style.top = `${top - origin.top}px`;
}

/**
 * @param {Element} box
 * @returns {boolean} Whether it holds more lines than it shows.
 */
export function scrolls(box) {
  // The two heights are rounded, each in its own way.
  return box.scrollHeight > box.clientHeight + 1;
}

/**
 * A constructed sheet is allowed even where the page forbids inline styles.
 * @param {DocumentOrShadowRoot} root
 * @param {string} rules
 * @returns {CSSStyleSheet}
 */
export function adopt(root, rules) {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(rules);
  root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
  return sheet;
}

/**
 * Keeps what happens in the editor from the page's listeners, to which an `s` may mean "search".
 * @param {HTMLElement} host
 * @returns {void}
 */
export function keepEventsIn(host) {
  const keys = ["keydown", "keyup", "keypress", "beforeinput", "input", "change", "paste", "copy", "cut"];
  const pointer = ["click", "dblclick", "mousedown", "mouseup", "pointerdown", "pointerup", "touchstart", "wheel"];
  for (const type of [...keys, ...pointer, "focusin", "focusout"]) {
    host.addEventListener(type, (event) => event.stopPropagation(), { passive: true });
  }
}

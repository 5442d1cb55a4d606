// What states, kinds of text and placeholders are called, in a translator's words.

import { isWritten } from "./geometry";
import type { Place } from "./locate";
import { elementName } from "./parts";
import type { Chip, PageText, ShownState } from "./protocol";

export const STATE_NAMES: Record<ShownState, string> = {
  missing: "Missing",
  outdated: "Outdated",
  machine: "Machine",
  inherited: "Inherited",
  done: "Done",
};

const ATTRIBUTES: Record<string, string> = {
  alt: "Image description",
  "aria-label": "Label for screen readers",
  placeholder: "Hint in a field",
  title: "Tooltip",
  value: "Button",
};

/** The first that is around a text names it. */
const SURROUNDINGS: [selector: string, name: string][] = [
  ["option", "Choice in a list"],
  ["button", "Button"],
  ["h1, h2, h3, h4, h5, h6", "Heading"],
  ["label", "Label"],
  ["nav", "Menu"],
  ["a", "Link"],
];

const PLACEHOLDERS: Record<string, string> = {
  a: "link",
  abbr: "abbreviation",
  b: "bold",
  br: "line break",
  button: "button",
  cite: "title",
  code: "code",
  del: "struck out",
  em: "italic",
  i: "italic",
  img: "image",
  input: "field",
  kbd: "key",
  label: "label",
  mark: "highlight",
  q: "quotation",
  s: "struck out",
  select: "list",
  small: "small print",
  strong: "bold",
  sub: "lowered",
  sup: "raised",
  svg: "icon",
  time: "date",
  u: "underline",
  wbr: "possible break",
};

export function needsWork(text: PageText): boolean {
  return text.state !== "done" && text.state !== "inherited";
}

export function kindOf(text: PageText, place: Place | undefined): string {
  if (text.key === "title") return "Page title";
  if (text.key === "meta.description") return "Description for search engines";
  if (text.key.startsWith("meta.")) return `Page data: ${text.key.slice("meta.".length)}`;

  const form = text.key.match(/(?:^|#)translations\/.*\/(zero|one|two|few|many|other)$/)?.[1];
  if (form) return `Plural form “${form}”`;

  const use = place ?? text.uses[0];
  if (!use) return documentOf(text) ?? "Text of a script";
  if (use.kind === "attribute") return ATTRIBUTES[use.name] ?? `Attribute ${use.name}`;
  return SURROUNDINGS.find(([selector]) => place?.element.closest(selector))?.[1] ?? "Text";
}

/**
 * All that a text is used as, each once. What a reader sees comes first.
 * @param places Those of this text.
 */
export function kindsOf(text: PageText, places: Place[]): string[] {
  if (places.length === 0) return [kindOf(text, undefined)];

  const writtenFirst = [...places.filter(isWritten), ...places];
  return [...new Set(writtenFirst.map((place) => kindOf(text, place)))];
}

/** The feed or manifest that it is from. */
export function documentOf(text: PageText): string | undefined {
  return text.uses.length === 0 ? text.key.match(/^(.*\.(?:atom|json|rss|webmanifest|xml))#/i)?.[1] : undefined;
}

export function placeholderName({ kind, label }: Chip): string {
  return PLACEHOLDERS[elementName(label)] ?? (kind === "pair" ? "styled" : "symbol");
}

/**
 * Some numbers for which a language uses a text's plural form.
 * @returns Null if the text is no plural form.
 */
export function pluralExamples(text: PageText, language: string): string | null {
  if (!/(^|#)translations\//.test(text.key)) return null;

  const rules = new Intl.PluralRules(language);
  const numbers = [...Array(103).keys(), 1000000, 1.5];
  const fitting = numbers.filter((number) => text.key.endsWith(`/${rules.select(number)}`));
  return fitting.length > 0 ? `For numbers such as ${fitting.slice(0, 5).join(", ")}.` : null;
}

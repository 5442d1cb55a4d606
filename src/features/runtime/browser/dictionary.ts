// The translations that have been loaded, and how a key finds its own. The first of these decides:
//
// 1. a message with exactly this key
// 2. a message whose variables can be filled in to give it
// 3. a message that differs only inside elements, as when a script fills in a year or a name

import type { Forms, Mark, Part, Texts, Unit } from "./data";
import { CLOSE, fold, OPEN, outline, PLAIN } from "./key";
import { settings } from "./settings";

/** A translation, and what it takes to write it into one sentence. */
export interface Match {
  parts: Part[];
  fillings?: Record<string, string | undefined>;
  /** For a match of the third kind, whether each element says something else than the message. */
  changed?: boolean[];
}

/** A message with variables. */
interface Pattern {
  expression: RegExp;
  variables: Mark[];
  forms: Forms;
}

/** Stands for a variable in a key, until that becomes a regular expression. */
const VARIABLE = "\x03";
const NUMBER = "(-?\\d+(?:[.,\xa0\u202f]\\d+)*)";
const REGEX_SYNTAX = /[$()*+.?[\\\]^{|}]/g;

/** The messages without variables, by their keys. */
export const units = new Map<string, Unit>();
/** What built pages show, with the unit that it is the translation of, if any. */
export const built = new Map<string, Unit | undefined>();
/** Those of `units` that have elements, by their keys without the content of these. */
const outlines = new Map<string, Unit>();
/** By the source of their regular expressions. */
const patterns = new Map<string, Pattern>();
let pluralRules: Intl.PluralRules | undefined;

function spell(parts: Part[], variables: Mark[]): string {
  let text = "";
  for (const part of parts) {
    if (typeof part === "string") {
      text += part;
    } else if (Array.isArray(part)) {
      text += OPEN + spell(part.slice(1) as Part[], variables) + CLOSE;
    } else if (part.variable) {
      text += VARIABLE;
      variables.push(part);
    }
  }
  return text;
}

const keyOf = (parts: Part[], variables: Mark[] = []): string => fold(spell(parts, variables));

function addPattern(key: string, variables: Mark[], forms: Forms): void {
  let source = key.replace(REGEX_SYNTAX, "\\$&");
  for (const { isNumber } of variables) {
    source = source.replace(VARIABLE, isNumber ? NUMBER : `(${PLAIN}+?)`);
  }
  patterns.set(source, { expression: new RegExp(`^${source}$`), variables, forms });
}

/** Adds texts, which take the place of any earlier ones with the same source. */
export function learn(texts: Texts): void {
  for (const unit of texts.units) {
    const [source, forms] = unit;
    const variables: Mark[] = [];
    const key = keyOf(source, variables);

    if (variables.length > 0) {
      addPattern(key, variables, forms);
    } else {
      units.set(key, unit);
      built.set(keyOf(forms.other as Part[]), unit);
      if (key.includes(OPEN)) outlines.set(outline(key), unit);
    }
  }
  for (const parts of texts.kept) built.set(keyOf(parts), undefined);
}

/** Whether a key without elements is that of a message, or of something that a built page shows. */
export function isKnown(key: string): boolean {
  if (units.has(key) || built.has(key)) return true;

  for (const pattern of patterns.values()) {
    if (pattern.expression.test(key)) return true;
  }
  return false;
}

/** A separator before three digits groups them, as in `1,024`. Any other starts the decimals. */
function pluralForm(written: string): Intl.LDMLPluralRule {
  const withoutGroups = written.replace(/\D(?=\d{3}\b)/g, "");
  pluralRules ??= new Intl.PluralRules(settings.language);
  return pluralRules.select(Number(withoutGroups.replace(",", ".")));
}

function fillIn({ variables, forms }: Pattern, found: RegExpExecArray): Match | undefined {
  const fillings: Match["fillings"] = {};
  let form: Intl.LDMLPluralRule | undefined;

  variables.forEach(({ variable, isNumber }, at) => {
    const value = found[at + 1] as string;
    fillings[variable as string] = value;
    if (isNumber) form ??= pluralForm(value);
  });

  const parts = forms[form ?? "other"];
  return parts && { parts, fillings };
}

export function lookUp(key: string): Match | undefined {
  const exact = units.get(key);
  if (exact) return { parts: exact[1].other as Part[] };

  for (const pattern of patterns.values()) {
    const found = pattern.expression.exec(key);
    if (found) return fillIn(pattern, found);
  }

  const similar = key.includes(OPEN) && outlines.get(outline(key));
  if (!similar) return;

  // Each piece starts with the content of one element, and the text between them is the same.
  const pieces = keyOf(similar[0]).split(OPEN);
  const changed = key.split(OPEN).map((piece, at) => piece !== pieces[at]);
  return { parts: similar[1].other as Part[], changed: changed.slice(1) };
}

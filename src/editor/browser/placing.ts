// Works out what the field holds once a chip is put in. It touches no element.

import type { Span } from "./caret";
import type { Chips } from "./chips";
import { hasChip, partsOf, spell } from "./parts";
import type { Chip } from "./protocol";

/** What the field holds at one moment. */
export type Step = { value: string; selection: Span };

/** A text with the caret between its two parts. */
export function stepAt(before: string, after: string): Step {
  return { value: before + after, selection: { start: before.length, end: before.length } };
}

/**
 * Puts a chip at the caret, or a pair around the selection. A placeholder that is in the text
 * already moves there.
 */
export function withChip(now: Step, chip: Chip, chips: Chips): Step {
  const { value, selection } = now;
  const { start, end } = selection;
  if (chip.kind === "variable") return stepAt(value.slice(0, start) + chip.label, value.slice(end));

  const special = inPlaceOfWords(now, chip, chips) ?? withWordlessPair(now, chip, chips) ?? withOtherEnd(now, chip);
  if (special) return special;

  const before = without([chip.label], value.slice(0, start), chips);
  const selected = without([chip.label], value.slice(start, end), chips);
  const after = without([chip.label], value.slice(end), chips);
  if (chip.kind === "single") return stepAt(`${before}<${chip.label}/>`, after);

  const open = `<${chip.label}>`;
  const close = `</${chip.label}>`;
  return selected ? stepAt(before + open + selected + close, after) : stepAt(before + open, close + after);
}

/** A pair without words brings its content, unless the translator has selected words for it. */
function withWordlessPair({ value, selection: { start, end } }: Step, chip: Chip, chips: Chips): Step | null {
  const whole = chips.wordless(chip.label);
  if (whole === null) return null;

  const showsText = chips.parts(whole).some((part) => part.kind === "text");
  if (start !== end && showsText) return null;

  const family = partsOf(whole, chips.all).flatMap((part) => (part.kind === "text" ? [] : [part.label]));
  const rest = (text: string) => without(family, text.replace(whole, ""), chips);
  // Keys take the place of what is selected, whereas a footnote's mark follows it.
  const keptUntil = chips.fixedWords(chip.label) === null ? end : start;
  return stepAt(rest(value.slice(0, keptUntil)) + whole, rest(value.slice(end)));
}

/** At the end of its own pair, the caret steps out of it. A pair that has lost an end gets that back. */
function withOtherEnd({ value, selection: { start, end } }: Step, chip: Chip): Step | null {
  if (chip.kind !== "pair" || start !== end) return null;

  const open = `<${chip.label}>`;
  const close = `</${chip.label}>`;
  const before = value.slice(0, start);
  const after = value.slice(start);

  if (after.startsWith(close)) return stepAt(before + close, after.slice(close.length));
  if (before.includes(open) && !value.includes(close)) return stepAt(before + close, after);
  if (after.includes(close) && !value.includes(open)) return stepAt(before + open, after);
  return null;
}

/** A chip that is still to come takes the place of its own words, if the translator has typed those. */
function inPlaceOfWords({ value, selection }: Step, { label }: Chip, chips: Chips): Step | null {
  if (selection.start !== selection.end || hasChip(partsOf(value, chips.all), label)) return null;

  const typed = chips.typedOut(label, value);
  if (!typed) return null;

  // Code such as `in` or `also` may be a word of the translation too, unless it was typed just now.
  const isPlainWord = /^[\p{L} ]+$/u.test(value.slice(typed.start, typed.end));
  if (isPlainWord && typed.end !== selection.end) return null;

  const spelling = chips.wordless(label) ?? `<${label}/>`;
  return stepAt(value.slice(0, typed.start) + spelling, value.slice(typed.end));
}

function without(labels: string[], text: string, chips: Chips): string {
  const parts = partsOf(text, chips.all);
  return spell(parts.filter((part) => part.kind === "text" || !labels.includes(part.label)));
}

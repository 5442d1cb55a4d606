// The parts of the card that only show something: the source, a conflict and the help.

import type { Chips } from "./chips";
import { drawChanges } from "./diff";
import { button, COMMAND_KEY, element, inLanguage } from "./dom";
import type { Field } from "./field";
import { pluralExamples } from "./names";
import { hasChip, insideOf, partsOf, withoutTags } from "./parts";
import type { Details, PageText, PageTexts, Suggestion } from "./protocol";

/** What the card is open on. */
export type Subject = { text: PageText; chips: Chips; data: PageTexts; field: Field };

export function caption(words: string): HTMLElement {
  return element("span", { className: "caption" }, words);
}

export function sourceSection({ text, chips, data }: Subject): HTMLElement[] {
  const shown = [inLanguage(data.source, "source", ...chips.draw(text.source))];

  if (text.state === "outdated") {
    const box = element("div", { className: "changes" });
    if (text.previous === null || text.previous === text.source) {
      box.append("This translation is marked for review.");
    } else if (withoutTags(text.previous) === withoutTags(text.source)) {
      box.append("Only the links or styles of the original have changed.");
    } else {
      const changes = drawChanges(text.previous, text.source, data.source.tag);
      box.append(caption("The original has changed"), inLanguage(data.source, "", ...changes));
    }

    // Only a language with a region or a script can have another to inherit from.
    const seen = data.language.tag.includes("-") ? "the original, or an inherited text," : "the original";
    box.append(element("p", { className: "quiet" }, `Visitors see ${seen} until this translation is approved.`));
    shown.push(box);
  }

  for (const note of [pluralExamples(text, data.language.tag), ...text.notes.map((note) => chips.restOf(note))]) {
    if (!note) continue;
    const words = element("bdi", {}, ...chips.draw(note));
    shown.push(element("p", { className: "note" }, element("b", {}, "Note "), words));
  }
  return shown;
}

/** A button for each chip. Those that the translation has already are dimmed. */
export function chipButtons({ chips, field }: Subject): HTMLElement[] {
  const parts = partsOf(field.value, chips.all);
  const empty = chips.emptyIn(field.value);

  return chips.offered.map((chip) => {
    const name = chips.fullName(chip.label);
    const isThere = chip.kind === "pair" ? insideOf(parts, chip.label) !== null : hasChip(parts, chip.label);
    const isUsed = isThere && !empty.includes(chip.label);
    const className = `insert ${chips.colour(chip.label)} ${isUsed ? "used" : ""}`;
    const made = button(className, () => field.place(chip), element("bdi", {}, name));
    made.ariaLabel = `Insert ${name}`;

    made.title = chips.takesWords(chip.label)
      ? "Select words and click, or click and type inside"
      : "Put it at the cursor";
    const digit = chips.digit(chip.label);
    if (digit !== null) {
      made.ariaKeyShortcuts = `Control+${digit}`;
      made.title += ` (${COMMAND_KEY}+${digit})`;
    }
    return made;
  });
}

export function conflictSection(
  { text, chips, data, field }: Subject,
  actions: { keepMine: () => void; takeTheirs: () => void },
): HTMLElement {
  const theirs = text.translation === null ? ["(no translation)"] : chips.draw(text.translation);
  return element(
    "div",
    { className: "conflict" },
    element("b", {}, "This text was changed elsewhere while you were typing."),
    caption("In the file now"),
    inLanguage(data.language, "", ...theirs),
    caption("Yours"),
    inLanguage(data.language, "", ...chips.draw(field.value)),
    element(
      "div",
      { className: "row" },
      button("plain", actions.keepMine, "Save mine"),
      button("plain", actions.takeTheirs, "Use the file’s"),
    ),
  );
}

/** The glossary's terms and similar translations. A click puts one in the field. */
export function helpSection(subject: Subject, details: Details): HTMLElement[] {
  const { data, field } = subject;
  const shown = [];

  if (details.terms.length > 0) {
    const terms = details.terms.map(({ source, translation }) => {
      const words = [inLanguage(data.source, "", source), " → ", inLanguage(data.language, "", translation)];
      return button("term", () => field.insert(translation), ...words);
    });
    shown.push(caption("Glossary"), element("div", { className: "row" }, ...terms));
  }

  const earlier = details.suggestions.filter((suggestion) => suggestion.isEarlier);
  if (earlier.length > 0) shown.push(caption("Translated before the original changed · click to use"));
  for (const suggestion of earlier) shown.push(suggestionButton(subject, suggestion));

  const similar = details.suggestions.filter((suggestion) => !suggestion.isEarlier);
  if (similar.length > 0) shown.push(caption("Similar translations"));
  for (const suggestion of similar) shown.push(suggestionButton(subject, suggestion));

  return shown;
}

function suggestionButton({ text, data, field }: Subject, { source, translation, percent }: Suggestion): HTMLElement {
  const made = button(
    "suggestion",
    () => field.set(withKnownTags(translation, text)),
    inLanguage(data.language, "", withoutTags(translation)),
    element("span", { className: "percent" }, `${percent}%`),
    inLanguage(data.source, "quiet", ...drawChanges(source, text.source, data.source.tag)),
  );
  made.title = "Start from this translation";
  return made;
}

/**
 * A carried translation without the placeholders that this source lacks. The server has numbered those
 * 0 that it could not place, and refuses a save until the translator has put their chips in.
 */
export function withKnownTags(translation: string, text: PageText): string {
  return translation.replace(/<\/?([a-z][\w:.-]*\d) *\/?>/gi, (tag, label) =>
    text.source.includes(`<${label}`) ? tag : "",
  );
}

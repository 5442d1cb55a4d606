// Cuts a message or a translation at its placeholders and variables.
//
// This only decides what is drawn as a chip. Whether a translation is valid is for the server to say.

import type { Chip } from "./protocol";

export type TextPart = { kind: "text"; spelling: string };

export type ChipPart = { kind: "open" | "close" | "single" | "variable"; label: string; spelling: string };

export type Part = TextPart | ChipPart;

/** A single placeholder has no children. */
export type Branch = string | { label: string; children: Branch[] | null };

const TAG = "<(?<slash>/?)(?<label>[A-Za-z][\\w:.-]*\\d) */?>";
/** The blocks of Unicode from Hebrew to Arabic's extensions. */
const RIGHT_TO_LEFT = /[\u0590-\u08ff]/;

export function partsOf(text: string, chips: Chip[]): Part[] {
  if (chips.length === 0) return text ? [{ kind: "text", spelling: text }] : [];

  const variables = chips.filter((chip) => chip.kind === "variable").map((chip) => chip.label);
  variables.sort((one, other) => other.length - one.length);
  const escaped = variables.map(literally);

  const parts: Part[] = [];
  let at = 0;
  for (const match of text.matchAll(new RegExp([...escaped, TAG].join("|"), "g"))) {
    const part = chipPart(match, chips);
    if (!part) continue;

    if (match.index > at) parts.push({ kind: "text", spelling: text.slice(at, match.index) });
    parts.push(part);
    at = match.index + part.spelling.length;
  }
  if (at < text.length) parts.push({ kind: "text", spelling: text.slice(at) });
  return parts;
}

/** A pattern that matches just this text. */
export function literally(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/** Null for what only looks like a placeholder. */
function chipPart(match: RegExpExecArray, chips: Chip[]): ChipPart | null {
  const spelling = match[0];
  const label = match.groups?.label?.toLowerCase();
  if (!label) return { kind: "variable", label: spelling, spelling };

  const chip = chips.find((chip) => chip.label.toLowerCase() === label);
  if (!chip) return null;
  if (chip.kind === "single") return { kind: "single", label: chip.label, spelling };
  return { kind: match.groups?.slash ? "close" : "open", label: chip.label, spelling };
}

/**
 * The parts as the page nests them. A text that is half typed is made whole: an open pair ends with
 * the text, and a placeholder counts only once.
 */
export function treeOf(parts: Part[]): Branch[] {
  const root: Branch[] = [];
  const open: { label: string; children: Branch[] }[] = [];
  const used = new Set();

  for (const part of parts) {
    const siblings = open.at(-1)?.children ?? root;

    if (part.kind === "text" || part.kind === "variable") {
      // A browser takes PHP for a comment.
      const isHidden = part.kind === "variable" && part.spelling.startsWith("<?");
      if (!isHidden) appendText(siblings, part.spelling);
    } else if (part.kind === "close") {
      const depth = open.findIndex((pair) => pair.label === part.label);
      if (depth >= 0) open.length = depth;
    } else if (!used.has(part.label)) {
      used.add(part.label);
      const children = part.kind === "open" ? [] : null;
      siblings.push({ label: part.label, children });
      if (children) open.push({ label: part.label, children });
    }
  }
  return root;
}

export function appendText(branches: Branch[], text: string): void {
  const last = branches.at(-1);
  if (typeof last === "string") {
    branches[branches.length - 1] = last + text;
  } else if (text) {
    branches.push(text);
  }
}

/**
 * The words of a text, for where no chips are drawn.
 * @param code The code that single placeholders stand for, by their labels.
 */
export function withoutTags(text: string, code?: Map<string, string>): string {
  return text.replace(new RegExp(TAG, "g"), (tag, _slash, label) => code?.get(label) ?? signFor(tag)).trim();
}

/** What shows in plain text that a placeholder stands there. */
function signFor(tag: string): string {
  if (!tag.endsWith("/>")) return "";
  return /^<br\d/i.test(tag) ? " ↵ " : "[…]";
}

/** A text's words in quotes, cut to fit a button or a line. */
export function quoted(text: string, longest: number): string {
  const words = abridged(withoutTags(text), longest);
  // Unless they are isolated, the punctuation after words that run from right to left goes to their wrong end.
  return RIGHT_TO_LEFT.test(words) ? `“\u2068${words}\u2069”` : `“${words}”`;
}

export function abridged(words: string, longest: number): string {
  const characters = [...words];
  return characters.length > longest
    ? `${characters
        .slice(0, longest - 1)
        .join("")
        .trimEnd()}…`
    : words;
}

/** Whether a chip, or either end of one, is among the parts. */
export function hasChip(parts: Part[], label: string): boolean {
  return parts.some((part) => part.kind !== "text" && part.label === label);
}

/**
 * What stands between the two ends of a pair.
 * @returns Null unless both ends are there, in their order.
 */
export function insideOf(parts: Part[], label: string): Part[] | null {
  const start = parts.findIndex((part) => part.kind === "open" && part.label === label);
  const end = parts.findIndex((part) => part.kind === "close" && part.label === label);
  return start >= 0 && start < end ? parts.slice(start + 1, end) : null;
}

export function spell(parts: Part[]): string {
  return parts.map((part) => part.spelling).join("");
}

/** The name of the element that a placeholder stands for: the `a` of `a1`. */
export function elementName(label: string): string {
  return label.replace(/[-_]?\d+$/, "").toLowerCase();
}

// Cuts a message or a translation at its placeholders and variables.
//
// This only decides what is drawn as a chip. Whether a translation is sound is for the server to say.

/** @import { Chip } from "./types.js" */

/**
 * @typedef {{ kind: "text", spelling: string }} TextPart
 * @typedef {{ kind: "open" | "close" | "single" | "variable", label: string, spelling: string }} ChipPart
 * @typedef {TextPart | ChipPart} Part
 * @typedef {string | { label: string, children: Branch[] | null }} Branch A single placeholder has no children.
 */

const TAG = "<(?<slash>/?)(?<label>[A-Za-z][\\w:.-]*\\d) */?>";
/** The blocks of Unicode from Hebrew to Arabic's extensions. */
const RIGHT_TO_LEFT = /[\u0590-\u08ff]/;

/**
 * @param {string} text
 * @param {Chip[]} chips
 * @returns {Part[]}
 */
export function partsOf(text, chips) {
  if (chips.length === 0) return text ? [{ kind: "text", spelling: text }] : [];

  const variables = chips.filter((chip) => chip.kind === "variable").map((chip) => chip.label);
  variables.sort((one, other) => other.length - one.length);
  const escaped = variables.map(literally);

  /** @type {Part[]} */
  const parts = [];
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

/**
 * @param {string} text
 * @returns {string} A pattern that matches just this text.
 */
export function literally(text) {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/**
 * @param {RegExpExecArray} match
 * @param {Chip[]} chips
 * @returns {ChipPart | null} Null for what only looks like a placeholder.
 */
function chipPart(match, chips) {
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
 * @param {Part[]} parts
 * @returns {Branch[]}
 */
export function treeOf(parts) {
  /** @type {Branch[]} */
  const root = [];
  /** @type {{ label: string, children: Branch[] }[]} */
  const open = [];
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

/**
 * @param {Branch[]} branches
 * @param {string} text
 * @returns {void}
 */
export function appendText(branches, text) {
  const last = branches.at(-1);
  if (typeof last === "string") {
    branches[branches.length - 1] = last + text;
  } else if (text) {
    branches.push(text);
  }
}

/**
 * The words of a text, for where no chips are drawn.
 * @param {string} text
 * @param {Map<string, string>} [code] The code that single placeholders stand for, by their labels.
 * @returns {string}
 */
export function withoutTags(text, code) {
  return text.replace(new RegExp(TAG, "g"), (tag, _slash, label) => code?.get(label) ?? signFor(tag)).trim();
}

/**
 * @param {string} tag
 * @returns {string} What shows in plain text that a placeholder stands there.
 */
function signFor(tag) {
  if (!tag.endsWith("/>")) return "";
  return /^<br\d/i.test(tag) ? " ↵ " : "[…]";
}

/**
 * A text's words in quotes, cut to fit a button or a line.
 * @param {string} text
 * @param {number} longest
 * @returns {string}
 */
export function quoted(text, longest) {
  const words = abridged(withoutTags(text), longest);
  // Unless they are isolated, the punctuation after words that run from right to left goes to their wrong end.
  return RIGHT_TO_LEFT.test(words) ? `“\u2068${words}\u2069”` : `“${words}”`;
}

/**
 * @param {string} words
 * @param {number} longest
 * @returns {string}
 */
export function abridged(words, longest) {
  const characters = [...words];
  return characters.length > longest
    ? `${characters
        .slice(0, longest - 1)
        .join("")
        .trimEnd()}…`
    : words;
}

/**
 * @param {Part[]} parts
 * @param {string} label
 * @returns {boolean} Whether a chip, or either end of one, is among the parts.
 */
export function hasChip(parts, label) {
  return parts.some((part) => part.kind !== "text" && part.label === label);
}

/**
 * What stands between the two ends of a pair.
 * @param {Part[]} parts
 * @param {string} label
 * @returns {Part[] | null} Null unless both ends are there, in their order.
 */
export function insideOf(parts, label) {
  const start = parts.findIndex((part) => part.kind === "open" && part.label === label);
  const end = parts.findIndex((part) => part.kind === "close" && part.label === label);
  return start >= 0 && start < end ? parts.slice(start + 1, end) : null;
}

/**
 * @param {Part[]} parts
 * @returns {string}
 */
export function spell(parts) {
  return parts.map((part) => part.spelling).join("");
}

/**
 * The name of the element that a placeholder stands for: the `a` of `a1`.
 * @param {string} label
 * @returns {string}
 */
export function elementName(label) {
  return label.replace(/[-_]?\d+$/, "").toLowerCase();
}

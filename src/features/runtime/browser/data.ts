// What the data files of a built site hold. `../files.rs` writes them.

/** An inline element of a sentence: its position in the source, and then its content. */
export type Placeholder = [id: number, ...content: Part[]];

/** A variable such as `{n}`, or a comment that stood in the source's sentence. */
export interface Mark {
  variable?: string;
  isNumber?: boolean;
  comment?: string;
}

/** One piece of a message or of its translation. */
export type Part = string | Placeholder | Mark;

/** A translation for each plural form. One that is not counted has only `other`. */
export type Forms = Partial<Record<Intl.LDMLPluralRule, Part[]>>;

/** A message and its translation. */
export type Unit = [source: Part[], forms: Forms];

/** The texts of one page, or those that all pages share. */
export interface Texts {
  units: Unit[];
  /** What the built page shows that no unit accounts for, and that is to stay as it is. */
  kept: Part[][];
}

/** The project's settings, as far as they bear on what is translated. */
export interface Settings {
  language: string;
  /** The `Kind` flags of HTML elements by their names, and those of SVG and MathML elements. */
  html: Record<string, number>;
  foreign: Record<string, number>;
  /** For each attribute that holds text, and for `href`, the selector of the elements to mind. */
  attributes: Record<string, string>;
  /** Selects the elements with `translate="yes"`. */
  allow: string;
  /** Selects the elements that count as `translate="no"`. */
  skip: string;
  /** Selects what a visitor can type in. */
  editors: string;
  /** Selects what any of those three does. Few elements match, and the others need only this test. */
  special: string;
  /** Selects the inline elements whose text is no part of the sentence around them. */
  apart: string;
  /** Every text node is a message. */
  cutsAtNodes: boolean;
}

/** Where the source's pages are in this language. */
export interface Links {
  /** The path of the source's root, and its whole address. */
  from: string[];
  /** The path of this language's root. */
  to: string;
  /** By each page's path without `index.html`, `.html` or a last slash: its new name, or "". */
  pages: Record<string, string>;
}

/** What one data file passes to `bobRuntime.add`. Only the shared texts come with settings. */
export interface Data {
  settings?: Settings;
  texts?: Texts;
  links?: Links;
}

/**
 * Hears of each text that the data does not know. In `key`, U+0001 and U+0002 stand around the
 * content of each of the `inlines`.
 */
export type Listener = (key: string, inlines: { element: Element }[]) => void;

/** What the script offers to the data files, and to the toolbar of `bob serve`. */
export interface Runtime {
  add(data: Data): void;
  listen(listener: Listener): void;
}

declare global {
  var bobRuntime: Runtime | undefined;
}

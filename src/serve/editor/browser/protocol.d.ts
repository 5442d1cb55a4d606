// What the server and the editor send each other. The Rust types of the same names make the JSON.

export type State = "missing" | "outdated" | "machine" | "inherited" | "done";

export type Language = { tag: string; name: string; direction: "ltr" | "rtl" };

/** The page that a request is about, by its language and its path in the source folder. */
export type Address = { language: string; page: string };

/** A placeholder or variable that a translation may use. The label is `a1` or `{name}`. */
export type Chip = { kind: "pair" | "single" | "variable"; label: string };

/** One place in the page's source that shows a text. */
export type Use = { offset: number } & ({ kind: "content" } | { kind: "attribute"; name: string });

export type PageText = {
  key: string;
  source: string;
  chips: Chip[];
  state: State;
  /** What the language file has for it, which for an outdated text is not what the page shows. */
  translation: string | null;
  /** The translation that the page shows. Without one, it shows the source. */
  shown: string | null;
  /** The source that an outdated translation was written for. */
  previous: string | null;
  notes: string[];
  /** It changes whenever the source or the entry in the language file does. */
  version: string;
  /** Texts with the same number have one translation. */
  sharedUnit: number | null;
  /** The text of a script has none. */
  uses: Use[];
};

export type Progress = { done: number; total: number };

export type PageTexts = {
  language: Language;
  source: Language;
  texts: PageText[];
  progress: Progress;
  /** The name of the engine for machine translation, if the project has one. */
  engine: string | null;
};

/** What is to be done to a chip to mend a fault. */
export type Mend = { kind: "insert" | "fill" | "pair" | "remove" | "reword"; label: string };

export type Fault = { message: string; breaksPage: boolean; mend: Mend | null };

/** `isEarlier` tells that the site no longer has its source. */
export type Suggestion = { source: string; translation: string; percent: number; isEarlier: boolean };

export type Details = {
  /** On how many pages, and in how many places of them, one translation serves this text. */
  pages: number;
  places: number;
  suggestions: Suggestion[];
  terms: { source: string; translation: string }[];
};

export type Saved =
  | { outcome: "saved"; page: PageTexts; undo: number | null }
  | { outcome: "conflict"; page: PageTexts }
  | { outcome: "refused"; faults: Fault[] };

export type Overview = {
  languages: { language: Language; url: string; progress: Progress }[];
  pages: { path: string; title: string | null; url: string; progress: Progress; machine: number }[];
};

/** `page` is the page whose list has the texts of `file`. */
export type Hit = {
  file: string;
  page: string;
  url: string;
  key: string;
  source: string;
  translation: string | null;
  state: State;
};

/** Each request, with what it sends besides the address and what it gets back. */
export type Requests = {
  texts: [object, PageTexts];
  details: [{ key: string }, Details];
  check: [{ key: string; text: string }, Fault[]];
  machine: [{ key: string }, string];
  save: [{ key: string; text: string; version: string; onlyHere: boolean }, Saved];
  undo: [{ number: number }, PageTexts];
  overview: [object, Overview];
  search: [{ query: string }, { hits: Hit[]; total: number }];
};

export type Problem = { message: string; line: string | null; hint: string | null };
export type SiteStatus = {
  build: number;
  layout: number;
  revision: number;
  coverage: number[];
  waiting: boolean;
  errors: Problem[];
};
export type PageStatus = {
  languages: { name: string; path: string }[];
  language: number;
  needed: number;
  open: number;
  address: Address;
  token: string | null;
  textsFile: string | null;
};

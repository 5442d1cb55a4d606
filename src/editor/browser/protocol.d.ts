// Generated from the Rust types of these names by `task browser-code`.

export type AboutPage = Record<symbol, never>;
export type AboutText = { key: string, };
export type Chip = { "kind": "pair", "label": string } | { "kind": "single", "label": string } | { "kind": "variable", "label": string };
export type Details = { pages: number, places: number, suggestions: Array<Suggestion>, terms: Array<Term>, };
export type Fault = { message: string, breaksPage: boolean, mend: Mend | null, };
export type Hit = { file: string, page: string, url: string, key: string, source: string, translation: string | null, state: ShownState, };
export type Hits = { hits: Array<Hit>, total: number, };
export type LanguageLabel = { tag: string, name: string, direction: 'ltr' | 'rtl', };
export type LanguageLink = { name: string, path: string, };
export type LanguageRow = { language: LanguageLabel, url: string, progress: TextCount, };
export type Mend = { "kind": "insert", "label": string } | { "kind": "fill", "label": string } | { "kind": "pair", "label": string } | { "kind": "remove", "label": string } | { "kind": "reword", "label": string };
export type Overview = { languages: Array<LanguageRow>, pages: Array<PageRow>, };
export type PageAddress = { language: string, page: string, };
export type PageRow = { path: string, title: string | null, url: string, progress: TextCount, machine: number, };
export type PageStatus = { languages: Array<LanguageLink>, language: number, needed: number, open: number, address: PageAddress, token: string | null, textsFile: string | null, };
export type PageText = { key: string, source: string, chips: Array<Chip>, state: ShownState, translation: string | null, shown: string | null, previous: string | null, notes: Array<string>, version: string, sharedUnit: number | null, uses: Array<Use>, };
export type PageTexts = { language: LanguageLabel, source: LanguageLabel, texts: Array<PageText>, progress: TextCount, engine: string | null, };
export type Save = { key: string, text: string, version: string, onlyHere: boolean, };
export type SaveOutcome = { "outcome": "saved", page: PageTexts, undo: number | null, } | { "outcome": "conflict", page: PageTexts, } | { "outcome": "refused", faults: Array<Fault>, };
export type Search = { query: string, };
export type ShownError = { message: string, line: string | null, hint: string | null, };
export type ShownState = "missing" | "outdated" | "machine" | "inherited" | "done";
export type SiteStatus = { build: number, layout: number, revision: number, coverage: Array<number | null>, waiting: boolean, errors: Array<ShownError>, };
export type Suggestion = { source: string, translation: string, percent: number, isEarlier: boolean, };
export type Term = { source: string, translation: string, };
export type TextCount = { done: number, total: number, };
export type Typed = { key: string, text: string, };
export type Undo = { number: number, };
export type Use = { "kind": "content", offset: number, } | { "kind": "attribute", offset: number, name: string, };

// Each request, with what it sends besides its page's address and what it gets back.
export type Requests = { texts: [AboutPage, PageTexts]; check: [Typed, Array<Fault>]; details: [AboutText, Details]; machine: [AboutText, string]; save: [Save, SaveOutcome]; undo: [Undo, PageTexts]; overview: [AboutPage, Overview]; search: [Search, Hits]; };

// The toolbar of `bob serve`: reloads the page, shows errors, switches language.

import { adopt, element } from "../../editor/browser/dom";
import type { Editor } from "../../editor/browser/editor";
import type { PageStatus, SiteStatus } from "../../editor/browser/protocol";
import type { Toolbar } from "../../editor/browser/toolbar";
import { collect } from "./collector";
import COLLECTOR_STYLE from "./collector.css";
import { addScreen } from "./screen";
import STYLE from "./toolbar.css";

// The outline lies inside the text's box, where no element around it can clip it.
const OUTLINE = "bob-untranslated { outline: 1px dashed #f97316; outline-offset: -1px; background: #f9731624; }";
const OUTLINE_KEY = "bob-outline";
const EDIT_KEY = "bob-edit";
const WAITING = "waiting for files to be written";
const UNREACHABLE = "the server has stopped";
/** How long the tip on Edit stays, in milliseconds. */
const TIP_DURATION = 6000;

const script = document.currentScript as HTMLScriptElement;
const loaded: SiteStatus = JSON.parse(script.dataset.status ?? "");
const page: PageStatus | null = JSON.parse(script.dataset.page ?? "");
// The page's own scripts and selectors should find the `head` that the build has.
script.remove();

const errors = element("div", { className: "errors", role: "alert" });
const coverage = element("span", { className: "coverage" });
const notice = element("span", { className: "notice", role: "status" });

const strip = element("div", { className: "bar" });
const outline = element("input", { type: "checkbox", checked: sessionStorage.getItem(OUTLINE_KEY) !== "off" });
const edit = element("input", { type: "checkbox" });
let editor: Promise<Editor> | undefined;
let latest = loaded;

/** Points at Edit on a first visit, and whenever the pointer comes to an untranslated text. */
function editTip(page: PageStatus): HTMLElement {
  const tip = element("span", { className: "tip" });
  let timer = 0;
  const point = () => {
    if (edit.checked) return;
    tip.textContent = "Tick Edit, then click a text to translate it";
    clearTimeout(timer);
    timer = setTimeout(() => tip.replaceChildren(), TIP_DURATION);
  };

  for (const type of ["pointerover", "pointerdown"]) {
    addEventListener(type, ({ target }) => target instanceof Element && target.closest("bob-untranslated") && point());
  }
  edit.addEventListener("change", () => tip.replaceChildren());
  if (page.language !== 0 && page.open > 0 && sessionStorage.getItem(EDIT_KEY) === null) point();
  return tip;
}

/**
 * The button with which a translator starts from the original. It leads to the only other
 * language, or else has the editor offer them all.
 */
function startButton(page: PageStatus, overview: HTMLButtonElement): HTMLButtonElement {
  const only = page.languages.length === 2 ? page.languages[1] : undefined;
  if (!only) return Object.assign(overview, { className: "start", textContent: "Translate…" });

  const start = () => {
    sessionStorage.setItem(EDIT_KEY, "on");
    visit(only.path);
  };
  return element("button", { className: "start", onclick: start }, `Translate into ${only.name}`);
}

function visit(path: string): void {
  location.assign(location.origin + path + location.search + location.hash);
}

/**
 * The checkbox that turns the editor on, whose code is loaded only then, and the editor's buttons.
 * Those are there from the start, so that the bar keeps its width.
 */
function editControls(page: PageStatus, token: string): HTMLElement[] {
  const path = location.pathname;
  const views = { Texts: element("button", {}, "Texts"), Overview: element("button", {}, "Overview") };
  const drafts = element("button", { className: "drafts", title: "Open a draft", hidden: true });
  const showProgress: Toolbar["showProgress"] = ({ done, total }) => {
    page.needed = total;
    page.open = total - done;
    show(latest);
  };

  const toggle = async (isByHand: boolean) => {
    sessionStorage.setItem(EDIT_KEY, edit.checked ? "on" : "off");
    const main = new URL("editor/editor.js", script.src).href;
    const toolbar: Toolbar = {
      address: page.address,
      path,
      token,
      bar: strip,
      views,
      drafts,
      outline,
      showProgress,
      addScreen,
    };
    editor ??= import(main).then(({ load }) => load(toolbar));
    try {
      const ready = await editor;
      if (edit.checked) ready.turnOn(isByHand);
      else ready.turnOff();
    } catch (error) {
      notice.textContent = error instanceof Error ? error.message : UNREACHABLE;
      editor = undefined;
      edit.checked = false;
    }
  };
  edit.onchange = () => toggle(true);
  edit.checked = sessionStorage.getItem(EDIT_KEY) === "on";
  if (edit.checked) toggle(false);

  for (const name of ["Texts", "Overview"] as const) {
    views[name].onclick = async () => {
      const wasOff = !edit.checked;
      if (wasOff) edit.click();
      (await editor)?.choosePanel(name, wasOff);
    };
  }

  drafts.addEventListener("click", () => edit.checked || edit.click());

  const checkbox = element("span", { className: "edit" }, element("label", {}, edit, "Edit"), editTip(page));
  const buttons = page.language === 0 ? [startButton(page, views.Overview)] : [views.Texts, views.Overview, drafts];
  return [checkbox, element("span", { className: "tools" }, ...buttons)];
}

/** The button that folds the bar away from the end of the page, and back. */
function foldButton(): HTMLElement {
  const fold = element("button", { className: "fold" });
  const setFolded = (isFolded: boolean) => {
    strip.classList.toggle("folded", isFolded);
    fold.title = isFolded ? "Show the bar" : "Hide the bar";
    fold.ariaLabel = fold.title;
  };
  fold.onclick = () => setFolded(!strip.matches(".folded"));
  setFolded(false);
  return fold;
}

function bar(page: PageStatus): HTMLElement {
  const options = page.languages.map(({ name, path }, index) =>
    element("option", { value: path, selected: index === page.language }, name),
  );
  const languages = element("select", { ariaLabel: "Language" }, ...options);
  languages.onchange = () => visit(languages.value);

  const outlineSheet = adopt(document, OUTLINE);
  outlineSheet.disabled = !outline.checked;
  outline.onchange = () => {
    outlineSheet.disabled = !outline.checked;
    sessionStorage.setItem(OUTLINE_KEY, outline.checked ? "on" : "off");
  };
  const outlineName = element("span", {}, "Outline", element("span", { className: "long" }, " untranslated"));

  strip.append(element("b", {}, "bob"), languages, coverage);
  if (page.language !== 0) strip.append(element("label", {}, outline, outlineName));
  if (page.token !== null) strip.append(...editControls(page, page.token));
  strip.append(notice, foldButton());
  return strip;
}

function show(status: SiteStatus): void {
  latest = status;
  errors.replaceChildren(
    ...status.errors.map(({ message, line, hint }) =>
      element("div", {}, element("b", {}, message), line ? element("code", {}, line) : "\n", hint ?? ""),
    ),
  );
  notice.textContent = status.waiting ? WAITING : "";
  if (page) {
    const site = status.coverage[page.language];
    const here = `${page.needed - page.open} of ${page.needed} texts`;
    const figure = element("span", { className: "site" }, typeof site !== "number" ? "…" : `${site}%`);
    coverage.replaceChildren(...(page.language === 0 ? ["original"] : [`${here} · site `, figure]));
    if (page.needed > 0) strip.style.setProperty("--done", `${100 - (100 * page.open) / page.needed}%`);
  }
}

const once = (event: string): Promise<unknown> =>
  new Promise((done) => document.addEventListener(event, done, { once: true }));

/** Whether a later run of this script has put its own toolbar in the page. */
const isSuperseded = (): boolean => (document.querySelector("bob-toolbar") ?? host) !== host;

async function follow(): Promise<void> {
  /** The revision that is shown. Without one, the server answers at once. */
  let revision: number | null = loaded.revision;
  while (!isSuperseded()) {
    // A browser has few connections for one host, so a tab in the background gives its own up.
    while (document.hidden) await once("visibilitychange");
    const hidden = new AbortController();
    const giveUp = () => hidden.abort();
    document.addEventListener("visibilitychange", giveUp);
    try {
      const response = await fetch(new URL(`status?after=${revision ?? ""}`, script.src), { signal: hidden.signal });
      const status: SiteStatus = await response.json();
      if (status.build !== latest.build) {
        // The editor shows new translations in place.
        if (!edit.checked || status.layout !== loaded.layout) return location.reload();
        editor?.then((ready) => ready.refresh());
      }
      revision = status.revision;
      show(status);
    } catch {
      // One failure may only mean that the reader is leaving the page.
      if (revision === null && !hidden.signal.aborted) notice.textContent = UNREACHABLE;
      revision = null;
      await new Promise((done) => setTimeout(done, 500));
    }
    document.removeEventListener("visibilitychange", giveUp);
  }
}

/** Adds the list of the texts that scripts draw, on a page with the runtime script. */
function addCollector({ token, textsFile }: PageStatus): void {
  if (!self.bobRuntime || token === null) return;

  const { add, listen } = self.bobRuntime;
  /** What the editor writes into the page is no text of a script. */
  const listenUnlessEditing: typeof listen = (listener) => listen((...heard) => edit.checked || listener(...heard));
  const runtime = { add, listen: listenUnlessEditing };
  const { button, panel } = collect(runtime, { file: textsFile, token, url: new URL("texts", script.src) });
  adopt(shadow, COLLECTOR_STYLE);
  notice.before(button);
  screen.append(panel);
}

// A router that fetches pages runs this script again for each.
document.querySelector("bob-toolbar")?.remove();

const host = document.createElement("bob-toolbar");
host.translate = false;
const shadow = host.attachShadow({ mode: "open" });
adopt(shadow, STYLE);
const screen = addScreen(shadow).element;
screen.append(errors, ...(page && window === top ? [bar(page)] : []));
document.documentElement.append(host);
show(loaded);
follow();
if (page && window === top) addCollector(page);

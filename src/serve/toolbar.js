// @ts-check
// The toolbar of `bob serve`: reloads the page, shows errors, switches language.

/**
 * @typedef {{ message: string, line: string | null, hint: string | null }} Problem
 * @typedef {{ build: number, layout: number, revision: number, coverage: number[], waiting: boolean, errors: Problem[] }} Status
 * @typedef {{ languages: { name: string, path: string }[], language: number, needed: number, open: number,
 *   address: import("./editor/browser/types.js").Address, token: string | null, textsFile: string | null }} Page
 */

(() => {
  const STYLE = `
    :host { all: initial; direction: ltr; }
    * { box-sizing: border-box; }
    .window { z-index: 2147483647; }
    .screen > * { pointer-events: auto; }
    .bar, .errors { color: #f4f4f5; font: 13px/1.4 system-ui, sans-serif; }
    .bar { inset: auto 0 12px; margin: 0 auto; display: flex; flex-wrap: wrap; gap: 4px 12px; align-items: center;
      justify-content: center; width: fit-content; max-width: calc(100% - 24px); padding: 6px 8px 6px 14px; border-radius: 18px; background: #18181b;
      box-shadow: 0 0 0 1px #fff3, 0 4px 16px #0005; }
    /* It stands above the bar, so that no button moves away from under the pointer when it appears. */
    .notice { position: absolute; inset: auto 0 calc(100% + 4px) auto; padding: 3px 10px; border-radius: 10px;
      background: inherit; color: #fdba74; pointer-events: none; }
    .notice:empty, .tip:empty { display: none; }
    .edit { position: relative; }
    .tip { position: absolute; bottom: calc(100% + 16px); left: 50%; padding: 6px 12px; border-radius: 8px; background: #2156d9;
      translate: -50%; white-space: nowrap; pointer-events: none; }
    .tip::after { position: absolute; top: 100%; left: calc(50% - 6px); border: 6px solid #0000; border-top-color: #2156d9; content: ""; }
    .coverage { font-variant-numeric: tabular-nums; }
    /* The figure is unknown for a moment after each save, which must not move the buttons. */
    .site { display: inline-block; width: 2.8em; }
    select { padding: 2px 4px; border: 1px solid #52525b; border-radius: 6px; background: #27272a; color: inherit; font: inherit; }
    label { display: flex; gap: 5px; align-items: center; cursor: pointer; }
    .bar button { padding: 2px 9px; border: 0; border-radius: 6px; background: #3f3f46; color: inherit; font: inherit; cursor: pointer; }
    .bar button[aria-expanded="true"] { background: #f4f4f5; color: #18181b; }
    .bar button.start { background: #2156d9; color: #fff; font-weight: 600; }
    .bar button.drafts { position: absolute; bottom: calc(100% + 4px); left: 0; border-radius: 10px; background: #2156d9; color: #fff;
      box-shadow: 0 0 0 1px #fff6; }
    .bar button.fold { display: grid; place-items: center; width: 24px; height: 24px; margin-left: -6px; padding: 0; background: none; }
    .fold::before { width: 6px; height: 6px; border: solid #d4d4d8; border-width: 0 1.5px 1.5px 0; rotate: 45deg; translate: 0 -2px; content: ""; }
    .bar.folded { inset: auto 0 0; width: fit-content; padding: 0; border-radius: 8px 8px 0 0; }
    .folded > :not(.fold, .notice) { display: none; }
    .folded .notice { white-space: nowrap; }
    .bar.folded .fold { width: 48px; height: 16px; margin: 0; }
    .folded .fold::before { rotate: 225deg; translate: 0 2px; }
    .bar.faded:not(:hover, :focus-within) { opacity: .1; }
    .tools { display: flex; gap: 6px; }
    input { margin: 0; accent-color: #f97316; }
    .errors { inset: 0 0 auto; max-height: 60%; overflow: auto; background: #450a0a; box-shadow: 0 4px 16px #0007; }
    .errors div { padding: 12px 20px; border-bottom: 1px solid #fff2; white-space: pre-wrap; overflow-wrap: anywhere; }
    code { display: block; margin: 6px 0; padding: 6px 10px; border-radius: 4px; background: #0006; }
    /* One row of controls fits a phone if a line along the top stands in for the figures. */
    @container (max-width: 640px) {
      .bar { bottom: 0; width: 100%; max-width: none; gap: 4px; justify-content: space-between; padding: 9px 2px 8px 8px;
        border-radius: 0; background: linear-gradient(#22a559 0 0) 0 0 / var(--done, 0%) 2px no-repeat #18181b; font-size: 12px; }
      .bar > b, .coverage, .long { display: none; }
      .bar button { padding: 4px 7px; }
      .bar button.fold { margin: 0; }
      .bar button.drafts { left: 8px; }
      .tools { gap: 4px; }
      .notice { background: #18181b; }
      select { max-width: 84px; }
    }
    @media print { :host { display: none; } }`;
  const SCREEN_STYLE = `
    .window { position: fixed; inset: 0; pointer-events: none; }
    .screen { position: absolute; width: 100%; max-width: 100%; height: 100%; container-type: inline-size; }
    .screen > * { position: absolute; }`;
  // The outline lies inside the text's box, where no element around it can clip it.
  const OUTLINE = "bob-untranslated { outline: 1px dashed #f97316; outline-offset: -1px; background: #f9731624; }";
  const OUTLINE_KEY = "bob-outline";
  const EDIT_KEY = "bob-edit";
  const WAITING = "waiting for files to be written";
  const UNREACHABLE = "the server has stopped";
  /** How long the tip on Edit stays, in milliseconds. */
  const TIP_DURATION = 6000;
  /** A smaller scale than this is no zoom, but only a rounding error. */
  const LEAST_ZOOM = 1.01;

  const script = /** @type {HTMLScriptElement} */ (document.currentScript);
  /** @type {Status} */
  const loaded = JSON.parse(script.dataset.status ?? "");
  /** @type {Page | null} */
  const page = JSON.parse(script.dataset.page ?? "");
  // The page's own scripts and selectors should find the `head` that the build has.
  script.remove();

  /**
   * @template {keyof HTMLElementTagNameMap} Name
   * @param {Name} name
   * @param {Partial<HTMLElementTagNameMap[Name]>} properties
   * @param {(Node | string)[]} children
   * @returns {HTMLElementTagNameMap[Name]}
   */
  function element(name, properties, ...children) {
    const made = Object.assign(document.createElement(name), properties);
    made.append(...children);
    return made;
  }

  /**
   * A constructed sheet is allowed even where the page forbids inline styles.
   * @param {DocumentOrShadowRoot} root
   * @param {string} rules
   * @returns {CSSStyleSheet}
   */
  function adopt(root, rules) {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(rules);
    root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
    return sheet;
  }

  /**
   * Adds a layer over the part of the window that can be seen. On a phone that is less than all of it,
   * if the page is too wide or the keyboard is up.
   * @param {ShadowRoot} root
   * @returns {import("./editor/browser/types.js").Screen}
   */
  function addScreen(root) {
    const screen = element("div", { className: "screen" });
    const whole = element("div", { className: "window" }, screen);
    adopt(root, SCREEN_STYLE);
    root.append(whole);

    const fit = () => {
      // Whoever zooms in means to enlarge the controls too, so they stay where they are in the page.
      if (!visualViewport || visualViewport.scale > LEAST_ZOOM) return;

      // On a right-to-left page that is too wide, Chromium has fixed elements start outside the window.
      screen.style.left = `${visualViewport.offsetLeft - whole.getBoundingClientRect().left}px`;
      screen.style.top = `${visualViewport.offsetTop}px`;
      screen.style.width = `${visualViewport.width}px`;
      screen.style.height = `${visualViewport.height}px`;
    };
    visualViewport?.addEventListener("resize", fit);
    visualViewport?.addEventListener("scroll", fit);
    // A long word can widen the window itself, of which no event tells.
    new ResizeObserver(fit).observe(whole);
    return { element: screen, fit };
  }

  const errors = element("div", { className: "errors", role: "alert" });
  const coverage = element("span", { className: "coverage" });
  const notice = element("span", { className: "notice", role: "status" });

  const strip = element("div", { className: "bar" });
  const outline = element("input", { type: "checkbox", checked: sessionStorage.getItem(OUTLINE_KEY) !== "off" });
  const edit = element("input", { type: "checkbox" });
  /** @type {Promise<import("./editor/browser/editor.js").Editor> | undefined} */
  let editor;
  let latest = loaded;

  /**
   * Points at Edit on a first visit, and whenever the pointer comes to an untranslated text.
   * @param {Page} page
   * @returns {HTMLElement}
   */
  function editTip(page) {
    const tip = element("span", { className: "tip" });
    let timer = 0;
    const point = () => {
      if (edit.checked) return;
      tip.textContent = "Tick Edit, then click a text to translate it";
      clearTimeout(timer);
      timer = setTimeout(() => tip.replaceChildren(), TIP_DURATION);
    };

    for (const type of ["pointerover", "pointerdown"]) {
      addEventListener(
        type,
        ({ target }) => target instanceof Element && target.closest("bob-untranslated") && point(),
      );
    }
    edit.addEventListener("change", () => tip.replaceChildren());
    if (page.language !== 0 && page.open > 0 && sessionStorage.getItem(EDIT_KEY) === null) point();
    return tip;
  }

  /**
   * The button with which a translator starts from the original. It leads to the only other
   * language, or else has the editor offer them all.
   * @param {Page} page
   * @param {HTMLButtonElement} overview
   * @returns {HTMLButtonElement}
   */
  function startButton(page, overview) {
    const only = page.languages.length === 2 ? page.languages[1] : undefined;
    if (!only) return Object.assign(overview, { className: "start", textContent: "Translate…" });

    const start = () => {
      sessionStorage.setItem(EDIT_KEY, "on");
      visit(only.path);
    };
    return element("button", { className: "start", onclick: start }, `Translate into ${only.name}`);
  }

  /**
   * @param {string} path
   * @returns {void}
   */
  function visit(path) {
    location.assign(location.origin + path + location.search + location.hash);
  }

  /**
   * The checkbox that turns the editor on, whose code is loaded only then, and the editor's buttons.
   * Those are there from the start, so that the bar keeps its width.
   * @param {Page} page
   * @param {string} token
   * @returns {HTMLElement[]}
   */
  function editControls(page, token) {
    const path = location.pathname;
    const views = { Texts: element("button", {}, "Texts"), Overview: element("button", {}, "Overview") };
    const drafts = element("button", { className: "drafts", title: "Open a draft", hidden: true });
    /** @type {import("./editor/browser/types.js").Toolbar["showProgress"]} */
    const showProgress = ({ done, total }) => {
      page.needed = total;
      page.open = total - done;
      show(latest);
    };

    const toggle = async (/** @type {boolean} */ isByHand) => {
      sessionStorage.setItem(EDIT_KEY, edit.checked ? "on" : "off");
      const main = new URL("editor/main.js", script.src).href;
      /** @type {import("./editor/browser/types.js").Toolbar} */
      const toolbar = {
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

    for (const name of /** @type {const} */ (["Texts", "Overview"])) {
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

  /** @returns {HTMLElement} The button that folds the bar away from the end of the page, and back. */
  function foldButton() {
    const fold = element("button", { className: "fold" });
    const setFolded = (/** @type {boolean} */ isFolded) => {
      strip.classList.toggle("folded", isFolded);
      fold.title = isFolded ? "Show the bar" : "Hide the bar";
      fold.ariaLabel = fold.title;
    };
    fold.onclick = () => setFolded(!strip.matches(".folded"));
    setFolded(false);
    return fold;
  }

  /**
   * @param {Page} page
   * @returns {HTMLElement}
   */
  function bar(page) {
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

  /**
   * @param {Status} status
   * @returns {void}
   */
  function show(status) {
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
      const figure = element("span", { className: "site" }, site === undefined ? "…" : `${site}%`);
      coverage.replaceChildren(...(page.language === 0 ? ["original"] : [`${here} · site `, figure]));
      if (page.needed > 0) strip.style.setProperty("--done", `${100 - (100 * page.open) / page.needed}%`);
    }
  }

  /**
   * @param {string} event
   * @returns {Promise<unknown>}
   */
  const once = (event) => new Promise((done) => document.addEventListener(event, done, { once: true }));

  /** @returns {boolean} Whether a later run of this script has put its own toolbar in the page. */
  const isSuperseded = () => (document.querySelector("bob-toolbar") ?? host) !== host;

  /** @returns {Promise<void>} */
  async function follow() {
    /** @type {number | null} The revision that is shown. Without one, the server answers at once. */
    let revision = loaded.revision;
    while (!isSuperseded()) {
      // A browser has few connections for one host, so a tab in the background gives its own up.
      while (document.hidden) await once("visibilitychange");
      const hidden = new AbortController();
      const giveUp = () => hidden.abort();
      document.addEventListener("visibilitychange", giveUp);
      try {
        const response = await fetch(new URL(`status?after=${revision ?? ""}`, script.src), { signal: hidden.signal });
        /** @type {Status} */
        const status = await response.json();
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

  /**
   * Adds the list of the texts that scripts draw, on a page with the runtime script.
   * @param {Page} page
   * @returns {Promise<void>}
   */
  async function addCollector({ token, textsFile }) {
    if (!self.bobRuntime || token === null) return;

    /** @type {typeof import("./collector.js")} */
    const collector = await import(new URL("collector.js", script.src).href);
    const { add, listen } = self.bobRuntime;
    /** @type {typeof listen} What the editor writes into the page is no text of a script. */
    const listenUnlessEditing = (listener) => listen((...heard) => edit.checked || listener(...heard));
    const runtime = { add, listen: listenUnlessEditing };
    const { button, panel } = collector.collect(runtime, { file: textsFile, token }, element);
    adopt(shadow, collector.STYLE);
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
})();

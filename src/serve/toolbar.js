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
    .bar, .errors { position: fixed; z-index: 2147483647; color: #f4f4f5; font: 13px/1.4 system-ui, sans-serif; }
    .bar { inset: auto 0 12px; margin: 0 auto; display: flex; flex-wrap: wrap; gap: 4px 14px; align-items: center;
      justify-content: center; width: fit-content; max-width: calc(100vw - 24px); padding: 7px 14px; border-radius: 18px; background: #18181b;
      box-shadow: 0 0 0 1px #fff3, 0 4px 16px #0005; }
    /* It stands above the bar, so that no button moves away from under the pointer when it appears. */
    .notice { position: absolute; inset: auto 0 calc(100% + 4px) auto; padding: 3px 10px; border-radius: 10px;
      background: inherit; color: #fdba74; pointer-events: none; }
    .notice:empty { display: none; }
    select { padding: 2px 4px; border: 1px solid #52525b; border-radius: 6px; background: #27272a; color: inherit; font: inherit; }
    label { display: flex; gap: 5px; align-items: center; cursor: pointer; }
    .bar button { padding: 2px 9px; border: 0; border-radius: 6px; background: #3f3f46; color: inherit; font: inherit; cursor: pointer; }
    .bar button[aria-expanded="true"] { background: #f4f4f5; color: #18181b; }
    .tools { display: flex; gap: 6px; }
    .tools:empty { display: none; }
    input { margin: 0; accent-color: #f97316; }
    .errors { inset: 0 0 auto; max-height: 60vh; overflow: auto; background: #450a0a; box-shadow: 0 4px 16px #0007; }
    .errors div { padding: 12px 20px; border-bottom: 1px solid #fff2; white-space: pre-wrap; overflow-wrap: anywhere; }
    code { display: block; margin: 6px 0; padding: 6px 10px; border-radius: 4px; background: #0006; }
    @media print { :host { display: none; } }`;
  const OUTLINE = "bob-untranslated { outline: 2px dashed #f97316; outline-offset: 1px; }";
  const OUTLINE_KEY = "bob-outline";
  const EDIT_KEY = "bob-edit";
  const WAITING = "waiting for files to be written";
  const UNREACHABLE = "the server has stopped";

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

  const errors = element("div", { className: "errors", role: "alert" });
  const coverage = element("span", {});
  const notice = element("span", { className: "notice", role: "status" });

  const edit = element("input", { type: "checkbox" });
  /** @type {Promise<import("./editor/browser/editor.js").Editor> | undefined} */
  let editor;
  let latest = loaded;

  /**
   * The checkbox that turns the editor on. Its code is loaded only then.
   * @param {Page} page
   * @param {string} token
   * @returns {HTMLElement[]}
   */
  function editControls(page, token) {
    const path = location.pathname;
    const slot = element("span", { className: "tools" });
    /** @type {import("./editor/browser/types.js").Toolbar["showProgress"]} */
    const showProgress = ({ done, total }) => {
      page.needed = total;
      page.open = total - done;
      show(latest);
    };

    const toggle = async (/** @type {boolean} */ isByHand) => {
      sessionStorage.setItem(EDIT_KEY, edit.checked ? "on" : "off");
      const main = new URL("editor/main.js", script.src).href;
      editor ??= import(main).then(({ load }) => load({ address: page.address, path, token, slot, showProgress }));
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
    return [element("label", {}, edit, "Edit"), slot];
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
    languages.onchange = () => location.assign(location.origin + languages.value + location.search + location.hash);
    const outline = adopt(document, OUTLINE);
    const toggle = element("input", { type: "checkbox", checked: sessionStorage.getItem(OUTLINE_KEY) !== "off" });
    outline.disabled = !toggle.checked;
    toggle.onchange = () => {
      outline.disabled = !toggle.checked;
      sessionStorage.setItem(OUTLINE_KEY, toggle.checked ? "on" : "off");
    };
    /** @type {HTMLElement[]} */
    const extras = page.language === 0 ? [] : [element("label", {}, toggle, "Outline untranslated")];
    if (page.token !== null) extras.push(...editControls(page, page.token));
    return element("div", { className: "bar" }, element("b", {}, "bob"), languages, coverage, ...extras, notice);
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
      coverage.textContent = page.language === 0 ? "source" : site === undefined ? here : `${here} · site ${site}%`;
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
    shadow.append(panel);
  }

  // A router that fetches pages runs this script again for each.
  document.querySelector("bob-toolbar")?.remove();

  const host = document.createElement("bob-toolbar");
  host.translate = false;
  const shadow = host.attachShadow({ mode: "open" });
  adopt(shadow, STYLE);
  shadow.append(errors, ...(page && window === top ? [bar(page)] : []));
  document.documentElement.append(host);
  show(loaded);
  follow();
  if (page && window === top) addCollector(page);
})();

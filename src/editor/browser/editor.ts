// Ties the editor's parts together: which text is open, which comes next, and what can be undone.

import type { Server } from "./api";
import { messageOf } from "./api";
import { Card } from "./card";
import { codeIn } from "./chips";
import { IS_TOUCH } from "./dom";
import { bestOf, reveal } from "./geometry";
import { TextList } from "./list";
import type { Place } from "./locate";
import { Drafts, recallOpen, rememberOpen } from "./memory";
import { needsWork } from "./names";
import type { Stop } from "./order";
import { compare, following, neighbour, nextToDo } from "./order";
import { SiteOverview } from "./overview";
import type { Page } from "./page";
import type { ViewName } from "./panel";
import { Panel } from "./panel";
import { quoted, withoutTags } from "./parts";
import type { Actions as PointerActions } from "./pointer";
import { followPointer } from "./pointer";
import type { Hit } from "./protocol";
import { Stage } from "./stage";
import { Toast } from "./toast";
import type { Toolbar } from "./toolbar";
import { goTo, isHeld, nextPageToDo, returnIfSentOn } from "./travel";

/** How often the address is looked at, in milliseconds. Not every browser announces a change. */
const ADDRESS_INTERVAL = 300;
/** A message quotes at most this many characters of a text. */
const LONGEST_QUOTE = 30;
const HAS_LABEL = "This link or button has a label that is not written on the page.";
const HOW_TO_CLICK = "Click a text to translate it. Alt+click opens a link or a menu.";
const HOW_TO_TAP = "Tap a text to translate it. Untick Edit to follow a link.";

export class Editor {
  #toast = new Toast();
  /** The saves that can be undone, the latest last. */
  #saves: (Stop & { number: number; translation: string })[] = [];
  #listening = new AbortController();
  #toolbar: Toolbar;
  #server: Server;
  #page: Page;
  #drafts: Drafts;
  #card: Card;
  #list: TextList;
  #panel: Panel;
  #stage: Stage;

  constructor(root: ShadowRoot, toolbar: Toolbar, server: Server, page: Page) {
    this.#toolbar = toolbar;
    this.#server = server;
    this.#page = page;
    this.#drafts = new Drafts(server.address);

    this.#card = new Card(server, page, this.#drafts, {
      close: () => this.#close(),
      open: (key) => this.#open(key),
      step: (by) => this.#step(by),
      next: () => this.#next(),
      saved: (key, number) => this.#saved(key, number),
      undo: () => this.#undo(),
      typed: () => this.#stage.arrange(),
    });
    this.#list = new TextList(page, this.#drafts, (key) => this.#open(key));
    const overview = new SiteOverview(server, page, (hit) => this.#goTo(hit));
    this.#panel = new Panel({ Texts: this.#list, Overview: overview }, toolbar.views, () => this.#stage.arrange());

    const parts = { page, drafts: this.#drafts, card: this.#card, panel: this.#panel, toast: this.#toast };
    this.#stage = new Stage(root, toolbar, parts);

    page.addEventListener("change", () => this.#showNews());
    this.#drafts.addEventListener("change", () => this.#countDrafts());
    toolbar.drafts.onclick = () => this.#nextDraft();
  }

  /** @param isByHand It is false when the editor only comes back after a reload. */
  turnOn(isByHand: boolean): void {
    this.#listening.abort();
    this.#listening = new AbortController();
    const { signal } = this.#listening;
    this.#stage.show(signal);

    const pointer: PointerActions = {
      hover: (place) => this.#stage.hover(place),
      choose: (place) => this.#open(place.key, place),
      explain: (reason) => this.#toast.show(reason),
      offer: (place) => this.#toast.show(HAS_LABEL, { "Translate it": () => this.#open(place.key, place) }),
    };
    followPointer(this.#page, pointer, signal);
    addEventListener("keydown", (event) => event.key === "Escape" && this.#close(), { signal });
    this.#followRouter(signal);

    const { language, source } = this.#page.data;
    if (language.tag === source.tag) {
      this.#panel.show("Overview");
      return;
    }

    if (returnIfSentOn(this.#server.address.page)) return;

    this.#panel.restore();
    this.#mark();
    this.#stage.followPage(signal);
    this.#resume(isByHand);
  }

  turnOff(): void {
    this.#close();
    this.#listening.abort();
    this.#panel.show(null);
    this.#stage.hide();
  }

  /**
   * Does what a button of the toolbar asks for: it opens its view, or closes it if it is open.
   * @param wasOff Whether the same click has turned the editor on.
   */
  choosePanel(name: ViewName, wasOff: boolean): void {
    const isInSight = this.#panel.shown === name && this.#panel.element.checkVisibility({ visibilityProperty: true });
    if (isInSight && !wasOff) {
      this.#panel.open(null);
      return;
    }

    if (!this.#card.text) this.#toast.hide();
    this.#panel.open(name);
    // The choice of a language need not come along to that language.
    if (this.#page.data.language.tag === this.#page.data.source.tag) this.#panel.forget();
    if (this.#panel.element.matches(".behind")) this.#close();
  }

  /** Takes in a change of the language files. */
  async refresh(): Promise<void> {
    await this.#page.refresh().catch((error) => this.#toast.show(messageOf(error)));
  }

  /** Reloads once a script has gone to another page, since the editor knows only the served one. */
  #followRouter(signal: AbortSignal): void {
    const timer = setInterval(() => {
      if (location.pathname === this.#toolbar.path) return;
      clearInterval(timer);
      location.reload();
    }, ADDRESS_INTERVAL);
    signal.addEventListener("abort", () => clearInterval(timer));
  }

  /** Opens what was open before the page loaded, or else says how to begin. */
  #resume(isByHand: boolean): void {
    const key = recallOpen(this.#server.address.page);
    if (key !== null) this.#open(key);

    const hasOrphans = this.#drafts.all().some(([key]) => !this.#page.text(key));
    if (hasOrphans) this.#panel.show("Texts");

    const start = this.#card.text ? undefined : { Start: () => this.#next() };
    if (isHeld()) {
      this.#toast.show("This page sends visitors on. It is held here so that you can translate it.", start);
    } else if (start && (isByHand || this.#page.data.texts.some(needsWork))) {
      this.#toast.show(IS_TOUCH ? HOW_TO_TAP : HOW_TO_CLICK, start);
    }
  }

  /** @param chosen One of the text's places. */
  #open(key: string, chosen?: Place): void {
    const text = this.#page.text(key);
    if (!text) return;

    const left = this.#stop();
    const place = chosen ?? bestOf(this.#page.placesOf(text));
    if (place && !chosen) reveal(place);

    this.#stage.turnTo(place ?? null);
    this.#toast.hide();
    this.#card.open(text, place);
    this.#mark();
    if (left && left.key !== key) this.#tellOfDraft(left);
    this.#list.mark(key);
    rememberOpen(this.#server.address.page, key);
  }

  /** Opens a text that the translator has not clicked, and scrolls to it. */
  #moveTo({ key, place }: Stop): void {
    const isStillThere = place !== undefined && this.#page.places().includes(place);
    if (isStillThere) reveal(place);
    this.#open(key, isStillThere ? place : undefined);
  }

  /** Where the translator is. */
  #stop(): Stop | null {
    const key = this.#card.text?.key;
    return key === undefined ? null : { key, place: this.#stage.place ?? undefined };
  }

  #close(): void {
    const left = this.#stop();
    if (!left) return;

    this.#card.close();
    this.#stage.turnTo(null);
    this.#stage.arrange();
    this.#mark();
    this.#list.mark(undefined);
    this.#panel.redraw();
    rememberOpen(this.#server.address.page, null);
    this.#tellOfDraft(left);

    const row = this.#panel.shown === "Texts" ? this.#list.row(left.key) : undefined;
    (row ?? this.#panel.buttons.Texts).focus({ preventScroll: true });
  }

  /** @param left The text that the translator has just turned away from. */
  #tellOfDraft(left: Stop): void {
    const draft = this.#drafts.get(left.key);
    if (!draft) return;

    if (this.#panel.shown === "Texts") this.#panel.redraw();
    const words = quoted(this.#wordsOf(left.key, draft.value.trim() || draft.source), LONGEST_QUOTE);
    this.#toast.show(`Not saved yet: ${words}. Your draft is kept.`, { "Back to it": () => this.#moveTo(left) });
  }

  /** The keys of the drafts that the translator has turned away from. */
  #leftDrafts(): string[] {
    const keys = this.#drafts.all().map(([key]) => key);
    return keys.filter((key) => key !== this.#card.text?.key);
  }

  #countDrafts(): void {
    const count = this.#leftDrafts().length;
    this.#toolbar.drafts.hidden = count === 0;
    this.#toolbar.drafts.textContent = `${count} not saved`;
  }

  #nextDraft(): void {
    // The one that was typed in longest ago comes first, and opening a draft counts as typing.
    const key = this.#leftDrafts().find((key) => this.#page.text(key));
    if (key !== undefined) {
      this.#open(key);
    } else {
      this.#panel.show("Texts");
    }
  }

  #step(by: 1 | -1): void {
    const here = this.#stop();
    const next = here && neighbour(this.#page, here, by);
    if (next) this.#moveTo(next);
  }

  #next(): void {
    const here = this.#stop();
    const next = this.#nextFound() ?? nextToDo(this.#page, here);
    if (next) {
      const left = this.#card.text;
      const saved = left?.translation && this.#wordsOf(left.key, left.translation);
      this.#moveTo(next);

      const goesBack = here?.place && next.place && compare(next.place, here.place) < 0;
      const turn = goesBack ? " The rest is further up the page." : "";
      if (saved) this.#toast.confirm(`Saved ${quoted(saved, LONGEST_QUOTE)}.${turn}`);
      return;
    }

    this.#close();
    const actions: Record<string, () => void> = { "Next page": () => this.#nextPage() };
    if (this.#saves.length > 0) actions.Undo = () => this.#undo();
    this.#toast.show("This page is done.", actions);
    this.#toast.element.querySelector("button")?.focus();
  }

  /** The next find that needs work, if the open text is one that a search has found. */
  #nextFound(): Stop | undefined {
    const found = this.#panel.shown === "Texts" ? this.#list.found() : [];
    const at = found.findIndex(({ key }) => key === this.#card.text?.key);
    if (at < 0) return undefined;

    const next = following(found, at).find(needsWork);
    return next && { key: next.key, place: undefined };
  }

  async #nextPage(): Promise<void> {
    try {
      const { pages } = await this.#server.ask("overview", {});
      const next = nextPageToDo(pages, this.#server.address.page);
      if (next) {
        goTo(next.path, next.url);
      } else {
        this.#toast.show("Every page is translated.");
      }
    } catch (error) {
      this.#toast.show(messageOf(error));
    }
  }

  #goTo(hit: Hit): void {
    if (hit.page === this.#server.address.page) {
      this.#open(hit.key);
    } else {
      rememberOpen(hit.page, hit.key);
      goTo(hit.page, hit.url);
    }
  }

  /** @param number It is null if the file had this translation already. */
  #saved(key: string, number: number | null): void {
    const translation = this.#page.text(key)?.translation ?? "";
    const place = this.#stage.place?.key === key ? this.#stage.place : undefined;
    if (number !== null) this.#saves.push({ key, place, number, translation });
    this.#showUndo();
    if (this.#panel.shown === "Texts") this.#panel.redraw();
    this.#toast.confirm(`Saved ${quoted(this.#wordsOf(key, translation), LONGEST_QUOTE)}.`);
  }

  #showUndo(): void {
    const latest = this.#saves.at(-1);
    this.#card.footer.showUndo(latest && this.#wordsOf(latest.key, latest.translation));
  }

  /**
   * @param spelling The source or a translation of that text.
   * @returns What a message quotes of it.
   */
  #wordsOf(key: string, spelling: string): string {
    return withoutTags(spelling, codeIn(this.#page.text(key)?.notes ?? []));
  }

  async #undo(): Promise<void> {
    const save = this.#saves.pop();
    this.#showUndo();
    if (!save) return;

    try {
      this.#page.update(await this.#server.ask("undo", { number: save.number }));
      this.#moveTo(save);
      this.#toast.show("The save is undone.", { "Put it back": () => this.#card.propose(save.translation) });
    } catch (error) {
      this.#toast.show(messageOf(error));
    }
  }

  #showNews(): void {
    this.#toolbar.showProgress(this.#page.data.progress);
    if (!this.#stage.isShown) return;

    this.#mark();
    this.#panel.redraw();
    this.#stage.arrange();
  }

  #mark(): void {
    this.#stage.mark();
    this.#countDrafts();
  }
}

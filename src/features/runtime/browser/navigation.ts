// Follows client-side navigation.
//
// The built HTML of a page names its texts and holds its menu. So when the address changes, that
// HTML is fetched and read, and no list of the site's pages is needed.

import type { Texts } from "./data";
import { learn } from "./dictionary";
import { learnMenu } from "./menu";
import { reading } from "./recognize";

/** A path without a file extension, or with that of HTML. */
const PAGE_PATH = /(\/[^.]*|html?)$/;

/** The pages that have been asked for, by their paths. */
const fetched = new Map<string, Promise<Document | null>>();
/** The texts of pages, by the address of their file. */
const loaded = new Map<string, Texts>();
let shared: Texts | undefined;
let currentPath = location.pathname;

const textsFileOf = (page: Document | null): string =>
  page?.querySelector<HTMLScriptElement>("script[data-bob-texts]")?.src ?? "";

/** Takes the texts of the data file that is running: the shared ones, and then each page's. */
export function addTexts(texts: Texts): void {
  const isOfFirstPage = loaded.size === 0;
  if (shared) loaded.set((document.currentScript as HTMLScriptElement).src, texts);
  shared ??= texts;

  // Those of any other page wait until it is shown.
  if (isOfFirstPage) learn(texts);
}

/** Unlike `DOMParser`, this gives a document with its own address, and needs no Trusted Type. */
function request(path: string): Promise<Document | null> {
  return new Promise((done) => {
    const exchange = new XMLHttpRequest();
    exchange.open("GET", location.origin + path);
    exchange.responseType = "document";
    exchange.onloadend = () => done(exchange.status === 200 ? exchange.response : null);
    exchange.send();
  });
}

function runScript(src: string): Promise<unknown> {
  return new Promise((done) => {
    const script = Object.assign(document.createElement("script"), { src, onload: done, onerror: done });
    document.head.append(script);
  });
}

async function fetchWithTexts(path: string): Promise<Document | null> {
  const page = await request(path);
  const file = textsFileOf(page);
  if (file && !loaded.has(file)) await runScript(file);

  // A request that failed is tried again on the next visit.
  if (!page) fetched.delete(path);
  return page;
}

function load(path: string): Promise<Document | null> {
  const page = fetched.get(path) ?? fetchWithTexts(path);
  fetched.set(path, page);
  return page;
}

/** Loads the texts of a page whose link the visitor is about to follow. */
export function loadAhead(event: Event): void {
  const link = (event.target as Element).closest?.<HTMLAnchorElement>("a:not([hreflang])");
  const isPage = link?.origin === location.origin && PAGE_PATH.test(link.pathname);
  if (isPage && link.pathname !== currentPath) load(link.pathname);
}

/** If the address has changed, switches to that page's texts and menu, and calls `onArrival`. */
export async function followAddress(language: string, onArrival: () => void): Promise<void> {
  const path = location.pathname;
  if (path === currentPath) return;
  currentPath = path;

  reading.isWaiting = true;
  const page = await load(path);
  if (path !== currentPath) return;
  reading.isWaiting = false;

  if (page?.querySelector("script[data-bob-runtime]")) {
    if (page.documentElement.lang !== language) location.reload();
    for (const texts of [shared, loaded.get(textsFileOf(page))]) {
      if (texts) learn(texts);
    }
    learnMenu(page);
  }
  onArrival();
}

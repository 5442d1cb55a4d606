// Decides when to translate: after each change that a script makes, and before the next paint.

import { writeAttributes } from "./attributes";
import { added, changed, clearChanges, note, translateChanges } from "./changes";
import { keepMenu, learnMenu } from "./menu";
import { followAddress } from "./navigation";
import { reading } from "./recognize";
import { settings } from "./settings";
import { orders, restore } from "./source";

/** More rounds than this in one task mean that a script undoes each translation at once. */
const MOST_ROUNDS = 100;

const root = document.documentElement;
const { lang, dir } = root;

let rounds = 0;
let isParsing = true;

// The document has an observer of its own, since only that one is easy to stop and start again.
const pageObserver = new MutationObserver(onChanges);
const shadowObserver = new MutationObserver(onChanges);

function onChanges(records: MutationRecord[]): void {
  records.forEach(note);
  if (rounds++ === 0) setTimeout(endRounds);
  if (rounds < MOST_ROUNDS) update();
}

/** Catches up once. A script that answers again has the last word, which ends the exchange. */
function endRounds(): void {
  if (rounds < MOST_ROUNDS) {
    rounds = 0;
    return;
  }
  update();
  setTimeout(() => {
    rounds = 0;
  });
}

export function observe(node: Node): void {
  const observer = node === document ? pageObserver : shadowObserver;
  observer.observe(node, {
    subtree: true,
    childList: true,
    characterData: true,
    attributeFilter: ["lang", "dir", ...Object.keys(settings.attributes)],
  });
}

/** Makes changes that are not taken for those of a script. */
function unobserved(work: () => void): void {
  pageObserver.takeRecords().forEach(note);
  shadowObserver.takeRecords().forEach(note);

  // Recording each write would cost more than the write does.
  pageObserver.disconnect();
  try {
    work();
  } finally {
    shadowObserver.takeRecords();
    observe(document);
  }
}

function update(): void {
  followAddress(lang, updateAll);

  unobserved(() => {
    reading.isBuiltPage = isParsing;
    if (settings.language) {
      translateChanges(observe);
      if (root.lang !== lang) root.lang = lang;
      if (root.dir !== dir) root.dir = dir;
    }
    clearChanges();
    keepMenu();
  });
  writeAttributes();
}

export function updateAll(): void {
  added.add(root);
  update();
}

export function endParsing(): void {
  update();
  isParsing = false;
  learnMenu(document);
}

/**
 * Frameworks find their nodes by stepping from one to the next, when they hydrate and when they
 * remove a range. A sentence whose nodes were rearranged therefore goes back to the source's order
 * as soon as a script steps into it, and is translated again before the next paint.
 */
export function restoreOnStep(property: string, parentOf: (node: Node) => Node | null): void {
  const step = Object.getOwnPropertyDescriptor(Node.prototype, property) as { get(): Node | null };

  Object.defineProperty(Node.prototype, property, {
    get(this: Node): Node | null {
      const parent = parentOf(this);
      if (parent && orders.has(parent)) {
        unobserved(() => restore(parent));
        changed.add(parent);
        // Setting an attribute, even to its own value, wakes the observer.
        root.lang = lang;
      }
      return step.get.call(this);
    },
  });
}

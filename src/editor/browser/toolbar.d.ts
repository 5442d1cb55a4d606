// What the editor needs of the toolbar that loads it.

import type { PageAddress, TextCount } from "./protocol";

/** A layer that stays over the part of the window that can be seen. `fit` has it catch up at once. */
export type Screen = { element: HTMLElement; fit: () => void };

/** What the toolbar hands to the editor. */
export type Toolbar = {
  address: PageAddress;
  /** The path at which the page was loaded. */
  path: string;
  token: string;
  bar: HTMLElement;
  /** The buttons that open the side panel. */
  views: Record<"Texts" | "Overview", HTMLButtonElement>;
  /** The button that counts the drafts. */
  drafts: HTMLButtonElement;
  /** The checkbox "Outline untranslated". */
  outline: HTMLInputElement;
  showProgress: (progress: TextCount) => void;
  /** Adds a `.window` with a `.screen` in it. */
  addScreen: (root: ShadowRoot) => Screen;
};

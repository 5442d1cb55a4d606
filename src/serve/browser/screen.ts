// The layer that the toolbar and the editor draw in.

import { adopt, element } from "../../editor/browser/dom";
import type { Screen } from "../../editor/browser/toolbar";
import SCREEN_STYLE from "./screen.css";

/** A smaller scale than this is no zoom, but only a rounding error. */
const LEAST_ZOOM = 1.01;

/**
 * Adds a layer over the part of the window that can be seen. On a phone that is less than all of it,
 * if the page is too wide or the keyboard is up.
 */
export function addScreen(root: ShadowRoot): Screen {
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

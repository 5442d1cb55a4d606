// The script that `runtime: true` adds to each page. It keeps the page in its language when the
// page's own scripts draw text, without knowing any framework. `../mod.rs` has an overview.

import type { Data, Listener } from "./data";
import { links } from "./links";
import { shieldMenu } from "./menu";
import { addTexts, loadAhead } from "./navigation";
import { endParsing, observe, restoreOnStep, updateAll } from "./observer";
import { reading } from "./recognize";
import { settings } from "./settings";

/** An observer of the page hears nothing of a shadow root that is attached later. */
function observeNewShadowRoots(): void {
  const attach = Element.prototype.attachShadow;

  Element.prototype.attachShadow = function (this: Element, options: ShadowRootInit): ShadowRoot {
    const shadow = attach.call(this, options);
    // Only an open root shows in `shadowRoot`.
    if (this.shadowRoot) observe(shadow);
    return shadow;
  };
}

function add(data: Data): void {
  // A router that swaps the head runs the shared file again.
  if (data.settings) {
    if (settings.language) return;
    Object.assign(settings, data.settings);

    observe(document);
    observeNewShadowRoots();
    restoreOnStep("firstChild", (node) => node);
    restoreOnStep("nextSibling", (node) => node.parentNode);
  }

  if (data.texts) addTexts(data.texts);
  if (data.links) {
    Object.assign(links, data.links);
    updateAll();
  }
}

function listen(listener: Listener): void {
  reading.listener = listener;
  updateAll();
}

if (!self.bobRuntime) {
  self.bobRuntime = { add, listen };
  observe(document);

  // This comes before deferred scripts and modules run.
  document.addEventListener("readystatechange", endParsing, { once: true });
  addEventListener("click", shieldMenu, true);

  // The attribute has a value only on a site with a router.
  if (document.currentScript?.dataset.bobRuntime) {
    addEventListener("pointerover", loadAhead);
    addEventListener("focusin", loadAhead);
  }
}

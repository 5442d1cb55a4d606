// The entry point, which the toolbar imports when Edit is first turned on.

import { Server } from "./api.js";
import { adopt, keepEventsIn } from "./dom.js";
import { Editor } from "./editor.js";
import { Page } from "./page.js";

/** @import { Toolbar } from "./types.js" */

/**
 * @param {Toolbar} toolbar
 * @returns {Promise<Editor>}
 */
export async function load(toolbar) {
  const server = new Server(toolbar.address, toolbar.token);
  const styles = fetch(new URL("editor.css", import.meta.url)).then((response) => response.text());
  const [rules, data] = await Promise.all([styles, server.ask("texts", {})]);

  const host = document.createElement("bob-editor");
  host.lang = "en";
  host.translate = false;
  keepEventsIn(host);

  const root = host.attachShadow({ mode: "open" });
  adopt(root, rules);
  return new Editor(root, toolbar, server, new Page(server, data));
}

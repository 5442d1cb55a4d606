// The entry point, which the toolbar imports when Edit is first turned on.

import { Server } from "./api";
import { adopt, keepEventsIn } from "./dom";
import { Editor } from "./editor";
import STYLE from "./editor.css";
import { Page } from "./page";
import type { Toolbar } from "./toolbar";

export async function load(toolbar: Toolbar): Promise<Editor> {
  const server = new Server(toolbar.address, toolbar.token);
  const data = await server.ask("texts", {});

  const host = document.createElement("bob-editor");
  host.lang = "en";
  host.translate = false;
  keepEventsIn(host);

  const root = host.attachShadow({ mode: "open" });
  adopt(root, STYLE);
  return new Editor(root, toolbar, server, new Page(server, data));
}

// Prints the page as the frameworks render it on a server.

import { createElement } from "react";
import { renderToString as renderReact } from "react-dom/server";
import { createSSRApp } from "vue";
import { renderToString as renderVue } from "vue/server-renderer";
import { ReactCounter, VueCounter } from "./apps.js";

renderVue(createSSRApp(VueCounter)).then((vue) => {
  console.log(`<!doctype html><html lang="en"><head><meta charset="utf-8"><link rel="icon" href="data:,">
<script type="module" src="/client.js"></script></head>
<body><div id="react">${renderReact(createElement(ReactCounter))}</div><div id="vue">${vue}</div></body></html>`);
});

// Hydrates both counters.

import { createElement } from "react";
import { hydrateRoot } from "react-dom/client";
import { createSSRApp } from "vue";
import { ReactCounter, VueCounter } from "./apps.js";

hydrateRoot(document.getElementById("react"), createElement(ReactCounter));
createSSRApp(VueCounter).mount("#vue");

// One counter, written for React and for Vue. Its sentence has two links, which a translation swaps.

import { createElement, useEffect, useState } from "react";
import { h, onMounted, ref } from "vue";

const link = (name, onClick) => ({ href: `#${name}`, className: name, onClick });

function markReady(name) {
  document.getElementById(name).dataset.ready = "yes";
}

export function ReactCounter() {
  const [count, setCount] = useState(0);
  useEffect(() => markReady("react"), []);

  const add = link("add", () => setCount(count + 1));
  const reset = link("reset", () => setCount(0));
  return createElement(
    "p",
    null,
    createElement("a", add, "Add one"),
    " to your ",
    count,
    " plants, or ",
    createElement("a", reset, "start ", createElement("b", null, "again")),
    count > 0 && createElement("input", { type: "checkbox", "aria-label": "Watered" }),
    ".",
  );
}

export const VueCounter = {
  setup() {
    const count = ref(0);
    onMounted(() => markReady("vue"));

    const add = { href: "#add", class: "add", onClick: () => count.value++ };
    const startAgain = () => {
      count.value = 0;
    };
    const reset = { href: "#reset", class: "reset", onClick: startAgain };
    // An inner list is a fragment, which the server puts between comments.
    return () =>
      h("p", [
        h("a", add, "Add one"),
        [` to your ${count.value} plants`],
        ", or ",
        h("a", reset, ["start ", h("b", "again")]),
        count.value > 0 ? h("input", { type: "checkbox", "aria-label": "Watered" }) : null,
        ".",
      ]);
  },
};

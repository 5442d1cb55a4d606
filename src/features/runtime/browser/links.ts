// Keeps the links that scripts draw in the language, if they lead to a page of the site.

import type { Links } from "./data";

/** Empty until its data file has arrived, which no paint waits for. */
export const links = { from: [] as string[] } as Links;

/** What the path of a page may end in or not: a slash, `index.html` or `.html`. */
const OPTIONAL_END = /(^|\/)(index\.x?html?)?$|\.html$/;

/** Where a link should lead in place of `href`, if anywhere. */
export function localized(href: string): string | undefined {
  for (const from of links.from) {
    const root = new URL(from, location.href).href;
    if (!href.startsWith(root)) continue;

    const rest = href.slice(root.length);
    const path = rest.replace(/[?#].*/, "");
    const renamed = links.pages[path.replace(OPTIONAL_END, "")];
    if (typeof renamed !== "string") return;

    const target = renamed ? renamed + rest.slice(path.length) : links.to + rest;
    return location.origin + target === href ? undefined : target;
  }
}

//! What `init` writes for a site that hydrates, and what `build` says when that is missing.

use super::*;

/// A trace of each framework that has a router, with its name.
const ROUTED: [(&str, &str); 7] = [
    (
        "Next.js",
        "<script src=/_next/static/chunks/main.js></script>",
    ),
    (
        "Next.js",
        "<script id=__NEXT_DATA__ type=application/json>{}</script>",
    ),
    ("Nuxt", "<div id=__nuxt></div>"),
    ("SvelteKit", "<script>__sveltekit_1a = {}</script>"),
    (
        "VitePress",
        "<meta name=generator content='VitePress v1.5.0'>",
    ),
    ("Docusaurus", "<div id=__docusaurus></div>"),
    ("Gatsby", "<div id=___gatsby></div>"),
];
const ISLAND: &str = "<astro-island></astro-island>";

fn site_with(markup: &str) -> Folder {
    Folder::with(&[("site/index.html", &page(&format!("{markup}<p>Mugs")))])
}

#[test]
fn a_routed_site_gets_the_runtime_and_hosts_to_fill_in() {
    for (name, markup) in ROUTED {
        let folder = site_with(markup);
        let printed = folder.exits(0, "init site en-XA");
        assert_has(&printed.stderr, &[name, "replace your-site.example"]);

        let settings = folder.yaml("bob.yaml");
        assert_eq!(settings["runtime"], true);
        assert_eq!(settings["base_url"], "https://your-site.example/");
        assert_eq!(settings["hosts"]["*"], "https://{lang}.your-site.example/");
        folder.warns("build", &["placeholder", "https://your-site.example/"]);

        let filled = folder.read("bob.yaml").replace("your-site", "kiln");
        folder.write("bob.yaml", filled);
        folder.ok("build");
    }
}

#[test]
fn the_hosts_keep_the_path_that_the_router_expects() {
    let canonical = "<div id=__nuxt></div><link rel=canonical href=https://kiln.example/docs/>";
    let folder = site_with(canonical);
    folder.exits(0, "init site en-XA");

    let settings = folder.yaml("bob.yaml");
    assert_eq!(settings["base_url"], "https://kiln.example/docs/");
    assert_eq!(
        settings["hosts"]["*"],
        "https://{lang}.your-site.example/docs/"
    );
    folder.warns("build", &["placeholder"]);
}

#[test]
fn islands_get_the_runtime_alone_and_a_plain_site_neither() {
    let islands = site_with(ISLAND);
    islands.exits(0, "init site en-XA");
    assert_eq!(islands.yaml("bob.yaml")["runtime"], true);
    assert!(islands.yaml("bob.yaml")["hosts"].is_null());
    islands.ok("build");

    let plain = site_with("<p>SvelteKit sets <code>__sveltekit_</code> in #__nuxt</p>");
    plain.exits(0, "init site en-XA");
    assert!(plain.yaml("bob.yaml")["runtime"].is_null());
    plain.ok("build");
}

#[test]
fn build_warns_of_each_missing_setting_unless_the_runtime_is_declined() {
    let folder = site_with("<div id=__nuxt></div>");
    folder.write("bob.yaml", "source: site");
    folder.ok("build");

    folder.ok("data new en-XA");
    folder.warns("build", &["Nuxt", "`runtime: true`", "`hosts`"]);

    folder.write("bob.yaml", "source: site\nruntime: true");
    let printed = folder.exits(0, "build");
    assert_has(&printed.stderr, &["router of Nuxt", "`hosts`"]);
    assert_lacks(&printed.stderr, &["`runtime: true`"]);

    folder.write("bob.yaml", "source: site\nruntime: false");
    folder.ok("build");

    folder.write("site/index.html", page("<p>Mugs"));
    folder.write("bob.yaml", "source: site\nscript_texts: texts.txt");
    folder.warns("build", &["no page uses the texts"]);
}

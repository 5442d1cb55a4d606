//! The settings that `init` writes are enough: what follows it needs no edit of `bob.yaml`.

use super::*;

/// Runs `init` for these languages on a site of one page.
#[track_caller]
fn initialized(page: &str, languages: &str) -> Folder {
    let folder = Folder::with(&[("site/index.html", page)]);
    folder.ok(&format!("init site {languages}"));
    folder
}

#[test]
fn the_text_of_json_ld_is_offered_and_its_names_are_not() {
    let page = r#"<script type="application/ld+json">
        {"@type":"Product","sku":"MUG-L","description":"Holds half a litre"}</script><p>Mugs</p>"#;

    let file = initialized(page, "de").read("languages/de.yaml");

    assert_has(&file, &["Holds half a litre"]);
    assert_lacks(&file, &["MUG-L", "Product"]);
}

#[test]
fn a_page_written_for_one_language_is_that_languages_own() {
    let folder = Folder::with(&[
        (
            "site/index.html",
            "<html lang=en><a href=legal.html>Legal</a>",
        ),
        ("site/legal.html", "<html lang=en><p>Terms</p>"),
        (
            "site/de/legal.html",
            "<html lang=de><p>Eigene Bedingungen</p>",
        ),
    ]);

    folder.ok("init site de fr");
    build(&folder);

    assert_has(&folder.read("dist/de/legal.html"), &["Eigene Bedingungen"]);
    assert_has(&folder.read("dist/fr/legal.html"), &["Terms"]);
    assert_lacks(&folder.read("languages/fr.yaml"), &["Eigene"]);
    assert!(!folder.has("dist/de/de"));
    assert!(!folder.has("dist/fr/de"));
}

#[test]
fn an_icons_name_in_a_link_is_not_offered() {
    let page = "<a href=#><span class='material-icons notranslate'>home</span></a><p>Mugs</p>";

    let file = initialized(page, "de").read("languages/de.yaml");

    assert_has(&file, &["original: Mugs"]);
    assert_lacks(&file, &["original: home"]);
}

#[test]
fn a_translation_without_the_ruby_readings_is_complete() {
    let page = "<html lang=ja><p>この<ruby>茶碗<rt>ちゃわん</rt></ruby>は青い。</p>";
    let folder = initialized(page, "en");
    folder.answer(
        "languages/en.yaml",
        "この<ruby1>茶碗<rt2>ちゃわん</rt2></ruby1>は青い。",
        "This bowl is blue.",
    );

    folder.ok("data check");
    folder.ok("build --strict");

    assert_has(
        &folder.read("dist/en/index.html"),
        &["<p>This bowl is blue.</p>"],
    );
}

#[test]
fn an_option_without_a_value_still_sends_the_source_text() {
    let folder = initialized(
        "<html lang=en><select name=g><option>Blue</option></select>",
        "de",
    );
    folder.answer("languages/de.yaml", "Blue", "Blau");

    build(&folder);

    assert_has(
        &folder.read("dist/de/index.html"),
        &["<option value=\"Blue\">Blau</option>"],
    );
}

#[test]
fn left_to_right_text_on_an_arabic_page_is_isolated() {
    let page = "<html lang=en><h1>Mugs</h1><p>3 are left (all blue)!</p><pre><code>fire(1200);</code></pre>";
    let folder = initialized(page, "ar");
    folder.answer("languages/ar.yaml", "Mugs", "أكواب");

    folder.exits(0, "build");

    assert_has(
        &folder.read("dist/ar/index.html"),
        &[
            "<h1>أكواب</h1>",
            "<bdi dir=\"ltr\" lang=\"en\">3 are left",
            "<pre dir=\"ltr\"><code>fire",
        ],
    );
}

#[test]
fn a_site_in_dist_is_built_elsewhere_and_stays_as_it_is() {
    let folder = Folder::with(&[("dist/index.html", "<p>Mugs</p>")]);
    let before = folder.files("dist");

    folder.ok("init dist de");
    build(&folder);

    assert_has(&folder.read("translated/de/index.html"), &["Mugs"]);
    assert_eq!(folder.files("dist"), before);
}

#[test]
fn the_canonical_link_of_a_translation_is_below_the_found_address() {
    let page = "<html lang=en><link rel=\"canonical\" href=\"https://kiln.example/blog/\"><p>Mugs";
    let folder = initialized(page, "de");

    build(&folder);

    assert_has(
        &folder.read("dist/de/index.html"),
        &["rel=\"canonical\" href=\"https://kiln.example/blog/de/\""],
    );
}

#[test]
fn json_ld_is_translated_and_readdressed_at_once() {
    let page = r#"<html lang=en><link rel=canonical href=https://kiln.example/>
        <script type="application/ld+json">{"@type":"Article","headline":"Glazing","inLanguage":"en","url":"https://kiln.example/"}</script>
        <h1>Glazing</h1>"#;
    let folder = initialized(page, "pt-BR");
    folder.answer("languages/pt-BR.yaml", "Glazing", "Vidrado </script>");

    build(&folder);

    assert_has(
        &folder.read("dist/pt-BR/index.html"),
        &[
            r#""headline":"Vidrado \u003c/script>","inLanguage":"pt-BR","url":"https://kiln.example/pt-BR/""#,
        ],
    );
}

#[test]
fn each_language_is_a_whole_copy_with_its_own_feed() {
    let page = r#"<html lang="en"><link rel="canonical" href="https://kiln.example/"><h1>Mugs</h1>
        <img src="m.png" alt=""><a href="/feed.xml">News</a><script>fetch("data.json")</script>"#;
    let feed = "<rss version=\"2.0\"><channel><title>Mugs</title><link>https://kiln.example/</link>\
        <language>en</language></channel></rss>";
    let folder = Folder::with(&[
        ("site/index.html", page),
        ("site/m.png", "x"),
        ("site/data.json", "{}"),
        ("site/feed.xml", feed),
    ]);
    folder.ok("init site de");
    folder.answer("languages/de.yaml", "Mugs", "Becher & Co");

    build(&folder);

    assert_eq!(folder.read("dist/de/data.json"), "{}");
    assert_has(
        &folder.read("dist/de/index.html"),
        &["src=\"m.png\"", "href=\"/de/feed.xml\""],
    );
    assert_has(
        &folder.read("dist/de/feed.xml"),
        &[
            "<title>Becher &amp; Co</title>",
            "<link>https://kiln.example/de/</link>",
            "<language>de</language>",
        ],
    );
}

//! The `ask_once` setting.

use super::{GERMAN, figures};
use crate::harness::*;

const RYE: &str = r#"<html lang="en"><head><title>Rye</title><meta property="og:title" content="Rye">
<script type="application/ld+json">{"@type":"Article","headline":"Rye"}</script></head>
<body><h1 data-bob-note="The grain">Rye</h1><img src="r.png" alt="Rye"><p>61</p></body></html>"#;

fn entries(folder: &Folder) -> usize {
    folder.read(GERMAN).matches("original:").count()
}

fn translated_rye() -> Folder {
    let folder = Folder::site(&[("index.html", RYE)]).after_init("de");
    folder.answer(GERMAN, "Rye", "Roggen");
    folder
}

fn let_the_title_differ(folder: &Folder) {
    let title = "  lang: de\n  title: {original: Rye, text: Roggenbrot}\n";
    folder.replace(GERMAN, "  lang: de\n", title);
}

#[test]
fn equal_text_is_asked_for_once() {
    let folder = Folder::site(&[("index.html", RYE)]).after_init("de");
    folder.write("site/other.html", "<html lang=en><title>Rye</title>");
    folder.ok("data update");

    assert_eq!(entries(&folder), 1);
    assert_eq!(figures(&folder, "--min-coverage 0")["words_left"], 1);
    folder.warns("build", &["has 1 untranslated entry"]);

    folder.answer(GERMAN, "Rye", "Roggen");
    folder.ok("build --strict");
    assert_lacks(&folder.read("dist/de/index.html"), &["Rye"]);
    assert_lacks(&folder.read("dist/de/other.html"), &["Rye"]);
    assert_eq!(figures(&folder, "--lang de")["total"], 1);
}

#[test]
fn equal_text_is_one_unit_for_translators_and_for_templates() {
    let folder = Folder::site(&[("index.html", RYE)]).after_init("de");
    folder.ok("data export --format po --output x");
    let exported = folder.read("x/de.po");
    assert_eq!(exported.matches("msgctxt").count(), 1);
    assert_has(&exported, &["#. The grain", "*#p.rye.text"]);

    folder.answer("x/de.po", "Rye", "Roggen");
    folder.ok("data import x/de.po");
    folder.ok("template prepare");
    folder.ok("html generate --strict");

    assert_lacks(&folder.read("dist/de/index.html"), &["Rye"]);
}

#[test]
fn one_place_can_differ_and_switching_changes_no_page() {
    let folder = translated_rye();
    let_the_title_differ(&folder);
    folder.ok("build --strict");
    let built = folder.files("dist");
    assert_has(
        &folder.read("dist/de/index.html"),
        &["<title>Roggenbrot<", ">Roggen</h1>"],
    );

    let settings = folder.read("bob.yaml");
    for (ask_once, expected) in [(false, 4), (true, 2)] {
        folder.write("bob.yaml", format!("{settings}ask_once: {ask_once}"));
        folder.ok("data update");
        folder.ok("build --strict");

        assert_eq!(entries(&folder), expected);
        assert_eq!(folder.files("dist"), built);
    }
}

#[test]
fn a_named_message_stays_apart_also_if_its_name_is_its_text() {
    let page = "<html lang=en><title>Book</title><img src=b.png alt=Book>\
        <button data-bob-reference=book>Book</button><img src=c.png alt=Book data-bob-reference=c>";
    let folder = Folder::site(&[("index.html", page)]).after_init("de");
    assert_eq!(entries(&folder), 3);

    folder.replace(
        GERMAN,
        "original: Book\n      text:",
        "original: Book\n      text: Buch",
    );
    folder.warns("build", &["has 2 untranslated entries"]);

    let built = folder.read("dist/de/index.html");
    assert_has(
        &built,
        &["<title>Buch<", ">Book</button>", "c.png alt=Book"],
    );
}

#[test]
fn text_that_only_looks_like_markup_stays_apart() {
    let page = "<html lang=en><title>&lt;b1>Rye&lt;/b1> bread</title><p><b>Rye</b> bread</p>\
        <img src=a.png alt='Hi &#123;name}'><p>Hi {name}</p>";

    assert_eq!(
        entries(&Folder::site(&[("index.html", page)]).after_init("de")),
        4
    );
}

#[test]
fn the_other_places_keep_the_translation_when_one_changes_or_goes() {
    let folder = translated_rye();
    folder.replace(GERMAN, "Roggen\"", "Roggen\"  # not Korn");

    for page in [
        "<html lang=en><title>Rye</title><h1>Rye bread</h1><img src=r.png alt=Rye>",
        "<html lang=en><title>Rye</title>",
    ] {
        folder.write("site/index.html", page);
        folder.ok("data update");
        folder.exits(0, "build");

        assert_has(&folder.read("dist/de/index.html"), &["<title>Roggen<"]);
        assert_has(&folder.read(GERMAN), &["# not Korn"]);
    }
    assert_lacks(&folder.read(GERMAN), &["everywhere"]);
}

//! `bob html generate`: which language files it reads, what it reports and where it writes.
//! The tests in `translate` cover what a translation does to a page.

use crate::harness::*;

fn prepared(files: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(files);
    folder.ok(PREPARE);
    folder
}

#[test]
fn a_data_file_written_for_the_original_bob_is_rendered() {
    let page = r#"<html lang=en><title>T</title><p>You can try the following steps:</p><p>Go <a href="/a.html" title="Yes">home</a> now</p></html>"#;
    let data = r#"a.html:
    export: de/a.html
    lang: de
    title: No
    meta:
        description:
    anchors:
        - {id: yes-a-html, href: /de/a.html, hreflang: "", title: Ja}
    text:
        - {id: you-can-try-the-foll-3363859033, text: 1.10}
        - {id: go, text: Geh}
        - {id: home, text: heim}
        - {id: now, text: jetzt}
"#;
    let folder = prepared(&[("src/a.html", page), ("lang/de.yaml", data)]);

    folder.ok(GENERATE);

    assert_eq!(
        folder.read("out/de/a.html"),
        r#"<html lang=de><title>No</title><p>1.10</p><p>Geh <a href="/de/a.html" title="Ja">heim</a> jetzt</p></html>"#
    );
}

#[test]
fn a_plain_slug_is_used_only_where_it_is_unambiguous() {
    let data = "a.html: {text: [{id: c, text: Zeh}, {id: caf, text: Lokal}], images: {id: th-t-png, alt: Tee}}";
    let folder = prepared(&[
        ("src/a.html", "<p>C<p>C++<p>Café<img alt=Thé src=t.png>"),
        ("lang/de.yaml", data),
    ]);

    folder.warns(GENERATE, &["2 untranslated entries", "1 unused entry"]);

    assert_eq!(
        folder.read("out/de/a.html"),
        "<p>C<p>C++<p>Lokal<img alt=Tee src=t.png>"
    );
}

#[test]
fn bindings_may_be_written_by_hand() {
    let template = r#"<img src="a.png" data-attributes="alt path:img.id1003.alt, src path:img.id1003.src"><h1 data-attributes="text path:shop.owners.0">?</h1>"#;
    let data =
        "a.html: {images: [{id: id1003, source: b.png, alt: Topf}], shop: {owners: [A & B]}}";
    let folder = Folder::with(&[("tpl/a.html", template), ("lang/de.yaml", data)]);

    folder.ok(GENERATE);

    assert_eq!(
        folder.read("out/de/a.html"),
        r#"<img src="b.png" alt="Topf"><h1>A &amp; B</h1>"#
    );
}

#[test]
fn lang_comes_from_the_file_name_unless_it_is_null() {
    let folder = prepared(&[
        ("src/a.html", "<html lang=en>"),
        ("lang/de.yaml", "a.html:"),
        ("lang/fr.yaml", "a.html: {lang: null}"),
    ]);

    folder.ok(GENERATE);

    assert_eq!(folder.read("out/de/a.html"), "<html lang=de>");
    assert_eq!(folder.read("out/fr/a.html"), "<html lang=en>");
}

#[test]
fn two_files_with_one_export_are_an_error_but_data_yaml_yields_to_its_own_language() {
    let folder = prepared(&[("src/a.html", "<html lang=en><p>Colour")]);
    let data = folder.read("tpl/data.yaml");

    folder.write("tpl/en.yaml", data.replace("text: Colour", "text: Color"));
    folder.ok("html generate -i tpl -o out");
    assert_eq!(folder.read("out/en/a.html"), "<html lang=en><p>Color");

    folder.write("tpl/de.yaml", data.replace("lang: en", "lang: de"));
    folder.fails(
        "html generate -i tpl -o new",
        &[
            "tpl/data.yaml",
            "tpl/de.yaml",
            "both have the export en/a.html",
        ],
    );
    assert!(folder.files("new").is_empty());
}

#[test]
fn a_copy_that_still_says_en_is_pointed_out() {
    let folder = prepared(&[("src/a.html", "<html lang=en><p>Hi")]);
    let data = folder.read("tpl/data.yaml");
    folder.write("tpl/de.yaml", data.replace("text: Hi", "text: Hallo"));

    folder.warns(
        "html generate -i tpl -o out",
        &["named after de, but its `lang` is en"],
    );
}

#[test]
fn all_errors_are_reported_and_the_other_pages_are_written() {
    let data = "a.html: {text: {id: a, text: <i1>}}\nb.html: {text: {id: b, text: Bee}}\nc.html: {export: /c.html}\ngone.html:\n";
    let folder = prepared(&[
        ("src/a.html", "A"),
        ("src/b.html", "B"),
        ("src/c.html", "C"),
        ("lang/de.yaml", data),
    ]);

    folder.fails(
        GENERATE,
        &["de.yaml:1", "de.yaml:3", "no template gone.html"],
    );

    assert_eq!(folder.file_names("out"), ["de/b.html"]);
}

#[test]
fn gaps_are_counted_and_strict_makes_them_errors() {
    let data = "a.html:\n  titel: x\n  text: [{id: one, original: Once, text: Einmal}, {id: old, text: Alt}]\n";
    let folder = prepared(&[
        ("src/a.html", "<p>One<p>Two"),
        ("src/b.html", "B"),
        ("lang/de.yaml", data),
    ]);
    let warnings = [
        "1 untranslated entry",
        "1 outdated translation",
        "1 unused entry",
        "does not list 1 template",
        "did you mean `title`?",
    ];

    folder.fails(&format!("{GENERATE} --strict"), &warnings);
    assert!(!folder.has("out/de/a.html"));

    folder.warns(GENERATE, &warnings);
    assert_eq!(folder.read("out/de/a.html"), "<p>One<p>Two");
}

#[test]
fn shared_data_applies_everywhere_and_a_pages_own_wins() {
    let data = "\"*\":\n  text: {id: open, text: Auf}\n  modifications: {add: {selector: p, html: '1'}, remove: i}\n\
                a.html: {modifications: {add: {selector: p, html: '2'}}}\nb.html: {text: {id: open, text: Offen}}";
    let folder = prepared(&[
        ("src/a.html", "<p>Open</p><i></i>"),
        ("src/b.html", "<p>Open</p>"),
        ("lang/de.yaml", data),
    ]);

    folder.ok(GENERATE);

    assert_eq!(folder.read("out/de/a.html"), "<p>Auf12</p>");
    assert_eq!(folder.read("out/de/b.html"), "<p>Offen1</p>");
}

#[test]
fn an_id_selector_without_quotes_is_pointed_out() {
    let folder = prepared(&[
        ("src/a.html", "<hr id=ad>"),
        (
            "lang/de.yaml",
            "a.html:\n  modifications:\n    remove:\n      - #ad\n",
        ),
    ]);

    folder.warns(GENERATE, &["takes `#ad` for a comment", "de.yaml:4"]);
}

#[test]
fn one_language_can_be_chosen() {
    let folder = prepared(&[
        ("src/a.html", "<hr>"),
        ("lang/de.yaml", "a.html:"),
        ("lang/french.yaml", "a.html: {lang: fr}"),
    ]);

    folder.ok(&format!("{GENERATE} --lang fr"));
    assert_eq!(folder.file_names("out"), ["fr/a.html"]);

    folder.fails(
        &format!("{GENERATE} --lang it"),
        &["no data file in lang is for it"],
    );
}

#[test]
fn nothing_is_written_outside_the_output_or_over_an_input() {
    let folder = prepared(&[("src/a.html", "<hr>")]);
    let cases = [
        ("../src/a.html:", "leaves its folder"),
        (
            "a.html: {export: 'de\\..\\..\\x.html'}",
            "leaves its folder",
        ),
        ("a.html: {export: 'C:\\x.html'}", "leaves its folder"),
        ("a.html: {export: .git/hooks/x}", "git's or bob's own"),
        ("a.html: {export: tpl/a.html}", "overwrite an input"),
        ("a.html: {export: lang/de.yaml}", "overwrite an input"),
    ];

    for (data, error) in cases {
        folder.write("lang/de.yaml", data);
        let before = folder.files("");

        folder.fails("html generate -i tpl -o . -d lang", &[error]);

        assert_eq!(folder.files(""), before);
    }
}

#[test]
fn exports_that_differ_only_in_letter_case_are_reported() {
    let folder = prepared(&[
        ("src/a.html", "<hr>"),
        ("src/b.html", "<br>"),
        (
            "lang/de.yaml",
            "a.html: {export: de/X.html}\nb.html: {export: de/x.html}",
        ),
    ]);

    folder.warns(
        GENERATE,
        &["de/X.html and de/x.html differ only in letter case"],
    );
}

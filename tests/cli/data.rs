//! `bob data new`, `update` and `check`, which keep language files in step with the pages.

use crate::harness::*;

const UPDATE: &str = "data update --input src --data-files lang";
const CHECK: &str = "data check -i src -d lang";
const COUNTED: &str = r#"<script type="application/json" data-monster-role="translations">{"n": {"one": "One pot", "other": "${n} pots"}}</script>"#;

#[test]
fn update_keeps_translations_and_comments() {
    let data = "# checked in March\na.html:\n  export: de/a.html\n  lang: de\n  text:\n    - id: bread\n      text: Brot  # not Semmel\n";
    let folder = Folder::with(&[
        ("src/a.html", "<p>Milk</p><p>Bread</p>"),
        ("lang/de.yaml", data),
    ]);

    folder.exits(1, &format!("{UPDATE} --check"));
    let diff = folder.ok(&format!("{UPDATE} --dry-run")).stdout;
    assert_has(
        &diff,
        &[
            "   text:\n+    - id: milk\n+      original: Milk\n+      text:\n     - id: bread\n+      original: Bread\n",
        ],
    );
    assert_eq!(folder.read("lang/de.yaml"), data);

    folder.ok(UPDATE);
    let updated = data.replace(
        "    - id: bread\n",
        "    - id: milk\n      original: Milk\n      text:\n    - id: bread\n      original: Bread\n",
    );
    assert_eq!(folder.read("lang/de.yaml"), updated);

    folder.ok(&format!("{UPDATE} --check"));
}

#[test]
fn a_reworded_text_does_not_count_as_moved() {
    let folder = Folder::with(&[
        ("src/a.html", "<p>We open at seven every day</p><p>Milk</p>"),
        ("src/b.html", "<p>Bread</p>"),
    ]);
    folder.ok("data new de -i src -d lang");
    folder.answer("lang/de.yaml", "We open at seven every day", "Ab sieben");
    folder.answer("lang/de.yaml", "Milk", "Milch");

    folder.replace("src/a.html", "at seven", "at six");
    let printed = folder.ok(UPDATE);
    assert_has(&printed.stdout, &["0 new, 0 moved, 1 to review"]);

    folder.replace("src/a.html", "<p>Milk</p>", "");
    folder.replace("src/b.html", "</p>", "</p><p>Milk</p>");
    let printed = folder.ok(UPDATE);
    assert_has(&printed.stdout, &["0 new, 1 moved, 0 to review"]);
}

#[test]
fn a_failing_check_lists_the_texts_that_are_left() {
    let data = "a.html:\n  lang: de\n  text:\n    - id: bread\n      original: Bread\n      text: Brot\n      review: true\n";
    let page = "<p>Bread\n<p>Milk<p>Eggs<p>Salt<p>Rice<p>Tea<p>Jam";
    let folder = Folder::with(&[("src/a.html", page), ("lang/de.yaml", data)]);

    let notes = folder.exits(1, CHECK).stderr;
    assert_has(
        &notes,
        &[
            "de has 7 texts left:\n",
            "de.yaml:6: outdated: Bread\n",
            "a.html:2: missing: Milk\n",
            "and 2 more; --verbose",
            "`bob serve`",
            "`bob translate`",
        ],
    );
    assert_lacks(&notes, &["Tea"]);

    let all = folder.exits(1, &format!("{CHECK} --verbose")).stderr;
    assert_has(&all, &["missing: Tea", "missing: Jam"]);
    assert_lacks(&all, &["--verbose"]);

    for format in ["text", "json", "github"] {
        let printed = folder.exits(1, &format!("{CHECK} --format {format}"));
        assert_lacks(&printed.stdout, &["Milk", "bob serve"]);
    }
    let passed = folder.ok(&format!("{CHECK} --min-coverage 0"));
    assert_lacks(&passed.stderr, &["Milk"]);
}

#[test]
fn data_new_never_overwrites_a_language_file() {
    let folder = Folder::with(&[("src/a.html", "<p>Hi"), ("lang/de_DE.YML", "# mine")]);

    folder.fails(
        "data new fr de-DE -i src -d lang",
        &["de_DE.YML exists already"],
    );

    assert_eq!(folder.files("lang").len(), 1);
}

#[test]
fn plain_and_prepared_pages_give_the_same_file() {
    let folder = Folder::copy_of("fixtures/example/site");

    folder.ok("data new de -i . -d .plain");
    folder.ok("template prepare -i . -o .tpl");
    folder.ok("data new de -i .tpl -d .prepared");

    assert_eq!(
        folder.read(".plain/de.yaml"),
        folder.read(".prepared/de.yaml")
    );
}

#[test]
fn pseudo_locales_come_filled_in_and_stay_so() {
    let folder = Folder::with(&[(
        "src/a.html",
        "<html lang=en><meta charset=utf-8><p>Add <b>{n}</b> to the cart",
    )]);
    folder.ok("data new en-XA ar-XB -i src -d lang");
    folder.replace("src/a.html", "cart", "cart<p>Go");

    folder.ok(UPDATE);
    folder.ok("build -i src -d lang --strict");

    assert_has(
        &folder.read("dist/en-XA/a.html"),
        &["<p>[Åðð <b>{n}</b> ţö ţĥé çåŕţ~~~~]<p>[Ĝö]"],
    );
    assert_has(
        &folder.read("dist/ar-XB/a.html"),
        &["dir=\"rtl\"", "\u{202e}Go\u{202c}"],
    );
}

#[test]
fn pseudo_locales_leave_shown_code_alone_and_so_pass_the_check() {
    let page = "<p>Start with &lt;?xml version?&gt; or &lt;% page %&gt; here";
    let folder = Folder::with(&[("src/a.html", page)]);

    folder.ok("data new en-XA ar-XB -i src -d lang");

    folder.ok("data check -i src -d lang");
    assert_has(
        &folder.read("lang/en-XA.yaml"),
        &["ŵîţĥ <?xml version?> öŕ <% page %> ĥéŕé"],
    );
}

#[test]
fn a_plain_copy_is_adopted_and_renders_as_before() {
    let folder = Folder::with(&[
        (
            "src/a.html",
            &format!("<html lang=en><title>A</title><a href=b.html>Home</a>{COUNTED}"),
        ),
        ("src/b.html", "<p>Home<p>Same"),
    ]);
    folder.ok(PREPARE);
    let copy = folder
        .read("tpl/data.yaml")
        .replace(": en", ": de")
        .replace("text: Home", "text: Start")
        .replace("One pot", "Ein Topf");
    folder.write("lang/de.yaml", copy.replace("href: b.html", "href: c.html"));
    folder.ok(GENERATE);
    let before = folder.files("out");

    folder.ok(UPDATE);
    folder.exits(0, GENERATE);

    assert_eq!(folder.files("out"), before);
    assert_eq!(folder.yaml("lang/de.yaml")["*"]["text"][0]["text"], "Start");
    assert_lacks(&folder.read("lang/de.yaml"), &["obsolete", "hreflang"]);
}

#[test]
fn an_update_keeps_the_anchors_and_windows_habits_of_a_file() {
    let data = "---\r\na.html: &page\r\n  lang: de\r\n  text:\r\n  - {id: hi, text: Hallo}  # kept\r\nb.html:\r\n  <<: *page\r\n  export: de/b.html\r\n";
    let folder = Folder::with(&[("src/a.html", "<p>Hi<p>Only here"), ("src/b.html", "<p>Hi")]);
    folder.write("lang/de.yaml", utf16(data));

    folder.ok(UPDATE);
    folder.ok(&format!("{UPDATE} --check"));

    let bytes = folder.bytes("lang/de.yaml");
    let (text, encoding, _) = encoding_rs::UTF_8.decode(&bytes);
    assert_eq!(encoding.name(), "UTF-16LE");
    assert_eq!(text.matches('\n').count(), text.matches("\r\n").count());
    assert_has(&text, &["# kept"]);

    folder.exits(0, "build -i src -d lang");
    assert_eq!(folder.read("dist/de/a.html"), "<p>Hallo<p>Only here");
    assert_eq!(folder.read("dist/de/b.html"), "<p>Hallo");
}

#[test]
fn an_error_anywhere_leaves_every_language_file_alone() {
    let folder = Folder::with(&[
        ("src/a.html", "<p>Hi"),
        ("lang/de.yaml", "a.html:"),
        ("lang/fr.yaml", "a.html: ["),
        ("empty/x.txt", ""),
    ]);
    let before = folder.files("lang");

    folder.fails(UPDATE, &["fr.yaml:1"]);
    folder.fails(
        "data update -i empty -d lang --lang de",
        &["nothing to translate"],
    );

    assert_eq!(folder.files("lang"), before);
}

#[test]
fn update_does_not_hide_a_translation_that_was_cut_short() {
    let folder = Folder::with(&[
        ("src/a.html", "<title>Number one</title>"),
        ("lang/de.yaml", "a.html:\n  title: Die #1\n"),
    ]);

    folder.warns(UPDATE, &["takes `#1` for a comment"]);

    assert_has(&folder.read("lang/de.yaml"), &["text: Die #1\n"]);
}

/// Makes a language file with one entry in each state that `check` counts.
fn partly_translated() -> Folder {
    let data = "a.html:\n  text:\n    - {id: one, original: One, text: Eins}\n    - {id: ok, original: OK, text: OK}\n    \
                - {id: three, original: Three, text: Drei, review: true}\nobsolete:\n  - {id: x, original: X, text: Y}\n";
    Folder::with(&[
        ("src/a.html", "<p>One<p>OK<p>Three<p>Two more words"),
        ("lang/de.yaml", data),
    ])
}

#[test]
fn check_counts_and_decides_the_exit_code() {
    let folder = partly_translated();
    let table = "language  translated  same as source  missing  outdated  obsolete  words left  coverage\n\
                 de                 1               1        1         1         1           4     50.0%\n";

    assert_eq!(folder.exits(1, CHECK).stdout, table);

    folder.ok(&format!("{CHECK} --min-coverage 50"));
    folder.exits(1, &format!("{CHECK} --min-coverage 50.1"));
}

#[test]
fn check_reports_faults_for_people_scripts_and_github() {
    let folder = partly_translated();
    folder.replace("lang/de.yaml", "Eins", "\"Eins {x} 1%\"");

    folder.fails(
        &format!("{CHECK} --min-coverage 0"),
        &["adds the variable `{x}`", "de.yaml:3"],
    );

    let report = folder.exits(1, &format!("{CHECK} --format json")).stdout;
    let json: serde_json::Value = serde_json::from_str(&report).unwrap();
    assert_eq!(json["languages"][0]["words_left"], 4);
    assert_eq!(json["faults"][0]["line"], 3);

    let annotations = folder.exits(1, &format!("{CHECK} --format github")).stdout;
    assert_has(
        &annotations,
        &[
            "::error file=lang/de.yaml,line=3::p.one.text: the translation adds",
            "::error file=src/a.html,line=1::de has 1 missing",
        ],
    );
}

#[test]
fn a_language_needs_its_own_plural_forms() {
    let data = "a.html:\n  translations:\n    - id: translations\n      translations: {n: {one: '${n} garnek', other: '${n} garnka'}}\n";
    let folder = Folder::with(&[("src/a.html", COUNTED), ("lang/pl.yaml", data)]);

    folder.fails(
        CHECK,
        &[
            "pl needs the plural form `few`",
            "pl needs the plural form `many`",
            "pl.yaml:4",
        ],
    );

    folder.ok(UPDATE);
    let updated = folder.read("lang/pl.yaml");
    folder.write(
        "lang/pl.yaml",
        updated.replace("text:\n", "text: ${n} garnki\n"),
    );
    folder.ok(CHECK);
}

#[test]
fn serbian_and_bosnian_have_the_plural_form_few_in_either_script() {
    let folder = Folder::with(&[("site/index.html", COUNTED)]);

    folder.ok("init site sr-Latn bs-Cyrl");

    for name in ["languages/sr-Latn.yaml", "languages/bs-Cyrl.yaml"] {
        assert_has(&folder.read(name), &["few:"]);
    }
}

#[test]
fn the_code_of_a_country_suggests_that_of_its_language() {
    let folder = Folder::with(&[("src/a.html", "<p>Bread")]);

    for (typed, meant) in [("jp", "ja"), ("cn", "zh"), ("dk", "da"), ("ua", "uk")] {
        let suggestion = format!("did you mean `{meant}`");
        folder.warns(&format!("data new {typed} -i src -d lang"), &[&suggestion]);
    }

    // This one is a language too, so it is no reason for a warning.
    let printed = folder.ok("data new se -i src -d lang");
    assert_has(&printed.stderr, &["did you mean `sv`"]);
}

#[test]
fn an_original_whose_accents_were_decomposed_still_applies() {
    let data = "index.html: {title: {original: \"Corner cafe\u{301}\", text: Eckladen}}\n";
    let folder = Folder::project("", &[("index.html", "<title>Corner caf\u{e9}</title>")])
        .with_file("languages/de.yaml", data);

    folder.ok("build");
    folder.ok("data update --check");

    assert_has(&folder.read("dist/de/index.html"), &["Eckladen"]);
}

#[test]
fn a_text_whose_accents_were_decomposed_keeps_its_translation() {
    let folder = Folder::with(&[("site/index.html", "<p>Corner caf\u{e9}")]);
    folder.ok("init site de");
    folder.answer("languages/de.yaml", "Corner caf\u{e9}", "Eckladen");
    folder.write("site/index.html", "<p>Corner cafe\u{301}");

    folder.ok("data update");

    folder.ok("data check");
    assert_lacks(&folder.read("languages/de.yaml"), &["obsolete"]);
}

#[test]
fn a_note_from_the_page_does_not_erase_a_translators_note() {
    let data = "a.html:\n  text:\n    - id: book\n      note: Ask the owner\n      original: Book\n      text: Buchen\n";
    let folder = Folder::with(&[
        ("src/a.html", "<p data-bob-note=Verb>Book"),
        ("lang/de.yaml", data),
    ]);

    folder.ok(UPDATE);

    let unit = &folder.yaml("lang/de.yaml")["a.html"]["text"][0];
    assert_eq!(unit["note"], "Verb");
    assert_eq!(unit["comment"], "Earlier note: Ask the owner");
    folder.ok(&format!("{UPDATE} --check"));
}

//! The lines of `script_texts` as ordinary texts of a project.

use super::*;

#[test]
fn a_line_is_listed_checked_exported_and_imported_like_any_text() {
    let folder = with_runtime("", "Copy\r\n\r\n  No <b1>results</b1>\r\nCopy\r\n");
    folder.ok("data new de");
    assert_has(
        &folder.read(GERMAN),
        &["texts.txt:", "original: Copy", "No <b1>results</b1>"],
    );
    folder.exits(1, "data check --min-coverage 100");

    folder.ok("data export --format po --output po");
    assert_has(&folder.read("po/de.po"), &["texts.txt:3"]);
    folder.answer("po/de.po", "Copy", "Kopieren");
    folder.answer("po/de.po", "No <b1>results</b1>", "<b1>Nichts</b1>");
    folder.ok("data import po/de.po");
    folder.ok("data check --min-coverage 100");
    folder.ok("build");
    assert_has(&folder.read("dist/de/bob-runtime/shared.js"), &["Nichts"]);

    folder.write("texts.txt", "No <b1>results</b1>\n");
    folder.exits(0, "data update");
    assert_has(&folder.read(GERMAN), &["obsolete:", "Kopieren"]);
}

#[test]
fn a_counted_line_asks_for_the_plural_forms_of_each_language() {
    let folder = with_runtime("", "{n} files\nHello {name}\n");
    folder.ok("data new pl ja");

    let forms = |language: &str| {
        let file = folder.yaml(&format!("languages/{language}.yaml"));
        let counted = &file["texts.txt"]["translations"][0]["translations"];
        assert_eq!(counted.as_mapping().unwrap().len(), 1);
        let keys = counted["n-files"].as_mapping().unwrap().keys();
        keys.map(|key| key.as_str().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(forms("pl"), ["one", "few", "many", "other"]);
    assert_eq!(forms("ja"), ["other"]);
}

#[test]
fn a_bad_line_is_an_error_with_its_place() {
    let cases = [
        ("Read <a1>this", "`a1` is not opened and closed in order"),
        ("A <b1>b <i2>c</b1></i2>", "`b1` is not opened and closed"),
        ("Two <br1/> <BR1/>", "`BR1` twice"),
        ("{anything}", "no words of its own"),
        ("Bell \u{7}", "control character"),
    ];
    for (line, cause) in cases {
        let folder = with_runtime("", &format!("Fine\n{line}\n"));
        for command in ["data new de", "build"] {
            folder.fails(command, &["texts.txt:2", cause]);
        }
    }

    let folder = with_runtime("", "");
    folder.write("bob.yaml", SETTINGS.replace("texts.txt", "texts.yaml"));
    folder.fails("build", &["texts.yaml", "must end in .txt"]);
}

#[test]
fn a_translation_that_would_break_its_text_is_refused_and_one_that_nests_anew_is_warned_of() {
    let source = "See <a1>this</a1> <b2>now</b2>";
    let folder = with_runtime("", source);
    folder.ok("data new de");

    folder.answer(GERMAN, source, "Sieh <a1>das");
    for command in ["build", "data check"] {
        folder.fails(command, &["de.yaml"]);
    }

    folder.answer(GERMAN, source, "Sieh <a1>das <b2>jetzt</b2></a1>");
    folder.warns("build", &["texts.txt:1", "stays untranslated"]);
    assert_lacks(&folder.read("dist/de/bob-runtime/shared.js"), &["jetzt"]);
}

#[test]
fn the_file_of_script_texts_may_be_absent_and_is_not_published() {
    let folder = Folder::with(&[
        ("bob.yaml", "runtime: true\nscript_texts: texts.txt"),
        ("index.html", &page("")),
    ]);
    folder.ok("build");

    folder.write("texts.txt", "Copy");
    folder.ok("build");
    assert!(!folder.has("dist/texts.txt"));
}

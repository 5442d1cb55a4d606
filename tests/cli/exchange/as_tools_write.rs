//! PO and XLIFF in the forms that other programs give them, and the template that they start from.

use serde_yaml::Value;

use super::{LANGUAGE_FILE, bakery};
use crate::harness::*;

const BREAD: &str = "msgctxt \"index.html#p.fresh-bread.text\"\nmsgid \"Fresh bread\"\n";

fn po(language: &str, charset: &str, entries: &str) -> String {
    format!(
        "msgid \"\"\nmsgstr \"Language: {language}\\nContent-Type: text/plain; charset={charset}\\n\"\n\n{entries}\n"
    )
}

/// Imports a file into a project with one page, and returns the unit of its first text.
fn imported(page: &str, content: &str) -> Value {
    let folder = Folder::with(&[("site/index.html", page), ("back", content)]);
    folder.ok("init site de");
    folder.ok("data import back");
    folder.yaml(LANGUAGE_FILE)["index.html"]["text"][0].clone()
}

#[track_caller]
fn assert_unit(unit: &Value, text: Option<&str>, needs_review: bool) {
    assert_eq!(unit["text"].as_str(), text, "{unit:?}");
    assert_eq!(unit["review"] == true, needs_review, "{unit:?}");
}

#[test]
fn po_escapes_are_bytes_in_the_files_encoding() {
    for (charset, string) in [
        ("UTF-8", r#""Br\303\266tchen""#),
        ("UTF-8", r#""Br\xc3\xB6tchen""#),
        ("UTF-8", "\"Br\\303\"\n\"\\266tchen\""),
        ("ISO-8859-1", r#""Br\366tchen""#),
    ] {
        let file = po("de", charset, &format!("{BREAD}msgstr {string}"));

        assert_unit(&imported("<p>Fresh bread", &file), Some("Brötchen"), false);
    }
}

#[test]
fn po_may_have_earlier_sources_obsolete_entries_and_either_line_for_flags() {
    let obsolete =
        "#, fuzzy\n#~| msgid \"Sale\"\n#~| \"s\"\n#~ msgid \"Big sale\"\n#~ msgstr \"Angebot\"";

    for (flags, needs_review) in [
        ("#= fuzzy", true),
        ("#, no-wrap,fuzzy", true),
        ("#= no-wrap", false),
    ] {
        let entries = format!("{flags}\n#| msgid \"Bread\"\n{BREAD}msgstr \"Brot\"\n\n{obsolete}");

        let unit = imported("<p>Fresh bread", &po("de", "UTF-8", &entries));

        assert_unit(&unit, Some("Brot"), needs_review);
        assert_eq!(unit["comment"], Value::Null);
    }
}

#[test]
fn work_that_a_tool_has_made_obsolete_is_kept() {
    let folder = bakery("de");
    let entry =
        "#~ msgctxt \"index.html#p.sale.text\"\n#~ msgid \"Sale\"\n#~ msgstr \"\"\n#~ \"Angebot\"";
    folder.write("de.po", po("de", "UTF-8", entry));

    folder.warns("data import de.po", &["de.po:5", "kept under `obsolete`"]);

    assert_eq!(folder.yaml(LANGUAGE_FILE)["obsolete"][0]["text"], "Angebot");
}

#[test]
fn a_broken_po_entry_is_an_error_at_its_line() {
    for (rest, cause, line) in [
        (r#"msgstr "Br\366t""#, "not UTF-8", 6),
        (r#"msgstr "C:\brot\zwei""#, "no known escape", 6),
        (r#"msgstr "\777""#, "no known escape", 6),
        (r#"msgstr "Brot"#, "double quotes", 6),
        ("msgstr \"Brot\"\nmsgstr \"Laib\"", "out of place", 7),
        ("msgid \"Other\"\nmsgstr \"Brot\"", "out of place", 6),
        ("", "no `msgstr`", 5),
    ] {
        let folder = bakery("de");
        folder.write("de.po", po("de", "UTF-8", &format!("{BREAD}{rest}")));

        folder.fails("data import de.po", &[cause, &format!("de.po:{line}")]);
    }
}

#[test]
fn an_empty_file_is_not_imported_in_silence() {
    let folder = bakery("de");
    folder.write("de.po", "");

    folder.warns("data import de.po", &["de.po", "has no units"]);
}

#[test]
fn a_file_goes_to_the_language_that_its_tag_means() {
    let folder = bakery("nb ar zh-Hans zh-Hant sr sr-Latn ca ca-valencia de");

    for (stated, tag) in [
        ("nb_NO", "nb"),
        ("ar_SA", "ar"),
        ("zh_CN", "zh-Hans"),
        ("zh_TW", "zh-Hant"),
        ("sr_RS@latin", "sr-Latn"),
        ("sr_RS", "sr"),
        ("ca@valencia", "ca-valencia"),
        ("de_DE.UTF-8", "de"),
    ] {
        folder.write(
            "back.po",
            po(stated, "UTF-8", &format!("{BREAD}msgstr \"{stated}\"")),
        );

        folder.ok("data import back.po");

        let data = folder.yaml(&format!("languages/{tag}.yaml"));
        assert_eq!(data["index.html"]["text"][0]["text"], stated);
    }
}

#[test]
fn lang_says_where_a_file_goes_if_its_tag_does_not() {
    let entry = format!("{BREAD}msgstr \"Brot\"");
    for (stated, cause) in [
        ("de_CH", "--lang de"),
        ("", "does not say which language"),
        ("German (Germany)", "not a language tag"),
    ] {
        let folder = bakery("de");
        folder.write("back.po", po(stated, "UTF-8", &entry));

        folder.fails("data import back.po", &[cause, "--lang"]);
        folder.ok("data import back.po --lang de");

        assert_has(&folder.read(LANGUAGE_FILE), &["text: Brot"]);
    }

    let folder = bakery("zh zh-Hans");
    folder.write("back.po", po("zh_CN", "UTF-8", &entry));
    folder.fails(
        "data import back.po",
        &["fits both", "zh.yaml", "zh-Hans.yaml"],
    );

    folder.write("back.po", po("fr", "UTF-8", &entry));
    folder.warns("data import back.po --lang zh", &["is for fr"]);
}

fn xliff_1(inside: &str) -> String {
    format!(
        r#"<xliff version="1.2"><file target-language="de"><body><trans-unit id="index.html#p.go-stop.text"><source>Go. Stop.</source>{inside}</trans-unit></body></file></xliff>"#
    )
}

#[test]
fn an_xliff_draft_is_not_final() {
    for state in ["new", "needs-translation", "needs-l10n"] {
        let file = xliff_1(&format!(r#"<target state="{state}">Los?</target>"#));
        assert_unit(&imported("<p>Go. Stop.", &file), Some("Los?"), true);
    }

    let only_the_source = xliff_1(r#"<target state="new">Go. Stop.</target>"#);
    assert_unit(&imported("<p>Go. Stop.", &only_the_source), None, false);
}

#[test]
fn half_of_a_units_segments_is_for_review_and_none_is_nothing() {
    let segment = |id, text| format!(r#"<mrk mtype="seg" mid="{id}">{text}</mrk>"#);
    let both = |first, second| format!("{} {}", segment(1, first), segment(2, second));

    for (target, text, needs_review) in [
        (both("Los.", "Halt."), Some("Los. Halt."), false),
        (both("", "Halt."), Some("Go. Halt."), true),
        (both("Los.", " "), Some("Los. Stop."), true),
        (segment(1, "Los."), Some("Los."), true),
        (both("", ""), None, false),
    ] {
        let source = both("Go.", "Stop.");
        let file = xliff_1(&format!(
            "<seg-source>{source}</seg-source><target>{target}</target>"
        ));

        assert_unit(&imported("<p>Go. Stop.", &file), text, needs_review);
    }
}

#[test]
fn xliff_2_puts_its_targets_in_their_order() {
    let file = r#"<xliff version="2.0" trgLang="de"><file><unit id="1" name="index.html#p.go-stop.text">
        <notes><note>Reversed</note></notes>
        <segment><source>Go.</source><target order="3">Los.</target></segment>
        <ignorable><source> </source></ignorable>
        <segment><source>Stop.</source><target order="1">Halt.</target></segment>
        </unit></file></xliff>"#;

    let unit = imported("<p>Go. Stop.", file);

    assert_unit(&unit, Some("Halt. Los."), false);
    assert_eq!(unit["comment"], "Reversed");
}

#[test]
fn a_template_has_every_text_and_no_translation() {
    let counted = r#"<script type="application/json" data-monster-role="translations">{"n": {"one": "One pot", "other": "${n} pots"}}</script>"#;
    let folder = bakery("de pl en-XA");
    folder.write("site/pots.html", counted);
    folder.answer(LANGUAGE_FILE, "Fresh bread", "Brot");

    folder.exits(0, "data export --format pot --output x");

    assert_eq!(folder.file_names("x"), ["messages.pot"]);
    let template = folder.read("x/messages.pot");
    assert_has(
        &template,
        &["\"Language: \\n\"", BREAD, "/n/other", "/n/few"],
    );
    assert_eq!(
        template.matches("msgstr \"").count(),
        template.matches("msgstr \"\"\n").count()
    );

    folder.write("pl.po", &template);
    folder.answer("pl.po", "Fresh bread", "Chleb");
    folder.ok("data import pl.po");
    assert_has(&folder.read("languages/pl.yaml"), &["text: Chleb"]);

    folder.write("x/messages.pot", folder.read("pl.po"));
    folder.fails("data export --format pot --output x", &["has translations"]);
}

#[test]
fn a_template_needs_no_language_file() {
    let folder = Folder::with(&[("site/index.html", "<p>Fresh bread")]);

    folder.ok("data export --format pot --output x --input site");

    assert_has(&folder.read("x/messages.pot"), &[BREAD]);
}

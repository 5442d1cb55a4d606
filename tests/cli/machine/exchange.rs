//! Machine text on its way to a translator and back.

use super::{DE, built, figures, translate, translated_project};
use crate::harness::{Folder, assert_has, assert_lacks};

const BODY: &str = "<p>One</p><p>Two</p><p>Three</p>";

#[test]
fn machine_text_is_fuzzy_in_po_until_a_translator_confirms_or_edits_it() {
    let (folder, _) = translated_project(BODY, "");
    folder.ok("data export --format po --output x");
    assert_has(
        &folder.read("x/de.po"),
        &["#. Machine translation by deepl\n"],
    );

    let before = folder.read(DE);
    folder.ok("data import x/de.po");
    assert_eq!(folder.read(DE), before);

    folder.replace("x/de.po", "#, fuzzy\n", "");
    folder.replace("x/de.po", "#, fuzzy\n", "");
    folder.answer("x/de.po", "Two", "Zwei");
    folder.ok("data import x/de.po");

    assert_has(&built(&folder), &["<p>ONE</p><p>Zwei</p><p>THREE</p>"]);
    assert_eq!(folder.read(DE).matches("machine:").count(), 1);
    assert_lacks(&folder.read(DE), &["review", "obsolete", "comment"]);
}

#[test]
fn machine_text_is_a_suggestion_in_xliff_until_a_translator_confirms_it() {
    let (folder, _) = translated_project(BODY, "");
    folder.ok("data export --format xliff --output x");
    let suggestion = "state=\"needs-l10n\" state-qualifier=\"mt-suggestion\"";
    assert_lacks(&folder.read("x/de.xlf"), &["approved"]);

    folder.replace("x/de.xlf", suggestion, "state=\"translated\"");
    folder.ok("data import x/de.xlf");

    let figures = figures(&folder);
    assert_eq!(figures["translated"], 1);
    assert_eq!(figures["machine"], 2);
}

#[test]
fn machine_text_keeps_its_mark_when_imported_into_a_new_language_file() {
    for (format, file) in [("po", "x/de.po"), ("xliff", "x/de.xlf")] {
        let (folder, _) = translated_project(BODY, "");
        let before = folder.read(DE);
        folder.ok(&format!("data export --format {format} --output x"));
        std::fs::remove_file(folder.path(DE)).unwrap();
        folder.ok("data new de");

        folder.ok(&format!("data import {file}"));

        assert_eq!(folder.read(DE), before);
    }
}

#[test]
fn a_translators_work_replaces_machine_text_that_came_after_the_export() {
    let (folder, server) = translated_project("<p>Zero</p>", "");
    folder.replace("site/index.html", "<p>Zero</p>", BODY);
    folder.ok("data export --format po --output x");
    translate(&folder, &server, "", 0);

    folder.answer("x/de.po", "One", "Eins");
    folder.answer("x/de.po", "Two", "TWO");
    folder.answer("x/de.po", "Three", "Drei?");
    folder.replace(
        "x/de.po",
        "msgctxt \"index.html#p.three",
        "#, fuzzy\nmsgctxt \"index.html#p.three",
    );
    folder.ok("data import x/de.po");

    let figures = figures(&folder);
    assert_eq!(figures["translated"], 2);
    assert_eq!(figures["outdated"], 1);
    assert_eq!(figures["machine"], 0);
}

#[test]
fn machine_text_that_comes_back_does_not_undo_a_correction() {
    let (folder, _) = translated_project(BODY, "");
    folder.ok("data export --format po --output x");
    folder.answer(DE, "One", "Eins");
    let before = folder.read(DE);

    folder.ok("data import x/de.po");

    assert_eq!(folder.read(DE), before);
}

#[test]
fn a_corrected_draft_stays_published_though_it_keeps_its_draft_mark() {
    for (format, file) in [("po", "x/de.po"), ("xliff", "x/de.xlf")] {
        let (folder, _) = translated_project(BODY, "");
        folder.ok(&format!("data export --format {format} --output x"));
        folder.replace(file, "TWO", "Zwei");

        folder.ok(&format!("data import {file}"));

        assert_has(&built(&folder), &["<p>ONE</p><p>Zwei</p><p>THREE</p>"]);
        assert_eq!(figures(&folder)["translated"], 1);

        let imported = folder.read(DE);
        folder.ok(&format!("data import {file}"));
        assert_eq!(folder.read(DE), imported);
    }
}

#[test]
fn a_corrected_draft_that_would_break_its_page_is_an_error() {
    let (folder, _) = translated_project(BODY, "");
    folder.ok("data export --format po --output x");
    folder.answer("x/de.po", "Two", "<b9>Zwei</b9>");

    folder.fails("data import x/de.po", &["no placeholder", "de.po:"]);

    assert_has(&built(&folder), &["<p>TWO</p>"]);
}

#[test]
fn an_edited_draft_of_an_outdated_text_stays_under_review() {
    let (folder, _) = translated_project("<p>We open at seven every day</p>", "");
    folder.replace("site/index.html", "seven", "six");
    folder.ok("data export --format po --output x");
    folder.replace("x/de.po", "WE OPEN", "Wir öffnen");

    folder.ok("data import x/de.po");

    assert_has(&folder.read(DE), &["Wir öffnen AT SEVEN", "review: true"]);
    assert_has(&built(&folder), &["We open at six"]);
}

#[test]
fn a_draft_that_has_lost_a_sentence_is_no_correction() {
    let (folder, _) = translated_project("<p>Go. Stop.</p>", "");
    folder.ok("data export --format xliff --output x");
    let first = "<mrk mtype=\"seg\" mid=\"1\">";
    let second = "<mrk mtype=\"seg\" mid=\"2\">";
    let segmented =
        format!("</source><seg-source>{first}Go.</mrk> {second}Stop.</mrk></seg-source>");
    folder.replace("x/de.xlf", "</source>", &segmented);
    folder.replace(
        "x/de.xlf",
        "GO. STOP.",
        &format!("{first}Los.</mrk> {second}</mrk>"),
    );

    folder.ok("data import x/de.xlf");

    assert_has(&folder.read(DE), &["Los. Stop.", "review: true"]);
}

/// Rewrites the export as Weblate's converted download has it: without `extradata`, and with
/// every target `translated`.
fn convert_export(folder: &Folder, approved: &str, keeps_notes: bool) {
    let mut converted = String::new();
    for line in folder.read("x/de.xlf").lines() {
        if let Some((start, _)) = line.split_once(" extradata=") {
            converted += &format!("{start} {approved}>");
        } else if keeps_notes || !line.contains("<note") {
            converted += &line.replace("needs-l10n", "translated");
        }
    }
    folder.write("x/de.xlf", converted);
}

#[test]
fn an_identical_text_confirms_nothing_unless_it_is_approved() {
    for keeps_notes in [true, false] {
        for (approved, by_people) in [("approved=\"no\"", 1), ("", 1), ("approved=\"yes\"", 3)] {
            let (folder, _) = translated_project(BODY, "");
            folder.ok("data export --format xliff --output x");
            convert_export(&folder, approved, keeps_notes);
            folder.replace("x/de.xlf", "TWO", "Zwei");

            folder.ok("data import x/de.xlf");

            let figures = figures(&folder);
            assert_eq!(figures["translated"], by_people, "{approved}");
            assert_eq!(figures["machine"], 3 - by_people, "{approved}");
            assert_lacks(&folder.read(DE), &["comment"]);
        }
    }
}

#[test]
fn an_outdated_text_that_is_not_approved_stays_under_review() {
    for keeps_notes in [true, false] {
        let (folder, _) = translated_project("<p>We open at seven every day</p>", "");
        folder.answer(DE, "We open at seven every day", "Täglich ab sieben");
        folder.replace("site/index.html", "seven", "six");
        folder.ok("data export --format xliff --output x");
        convert_export(&folder, "approved=\"no\"", keeps_notes);

        let printed = folder.ok("data import x/de.xlf");

        assert_has(&printed.stderr, &["neither changed nor approved"]);
        assert_has(&built(&folder), &["We open at six"]);

        folder.replace("x/de.xlf", "\"translated\"", "\"final\"");
        folder.ok("data import x/de.xlf");
        assert_has(&built(&folder), &["Täglich ab sieben"]);
    }
}

#[test]
fn machine_text_in_a_converted_file_does_not_undo_a_correction() {
    let (folder, _) = translated_project(BODY, "");
    folder.ok("data export --format xliff --output x");
    convert_export(&folder, "approved=\"no\"", true);
    folder.answer(DE, "One", "Eins");
    let before = folder.read(DE);

    folder.ok("data import x/de.xlf");

    assert_eq!(folder.read(DE), before);
}

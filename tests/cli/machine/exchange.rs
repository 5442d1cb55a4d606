//! Machine text on its way to a translator and back.

use super::{DE, built, figures, translate, translated_project};
use crate::harness::{assert_has, assert_lacks};

const BODY: &str = "<p>One</p><p>Two</p><p>Three</p>";

#[test]
fn in_po_it_is_fuzzy_until_a_translator_confirms_or_edits_it() {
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
fn in_xliff_it_is_a_suggestion_until_a_translator_confirms_it() {
    let (folder, _) = translated_project(BODY, "");
    folder.ok("data export --format xliff --output x");
    let suggestion = "state=\"needs-review-translation\" state-qualifier=\"mt-suggestion\"";
    assert_lacks(&folder.read("x/de.xlf"), &["approved"]);

    folder.replace("x/de.xlf", suggestion, "state=\"translated\"");
    folder.ok("data import x/de.xlf");

    let figures = figures(&folder);
    assert_eq!(figures["translated"], 1);
    assert_eq!(figures["machine"], 2);
}

#[test]
fn it_is_still_a_machines_in_a_file_that_did_not_have_it() {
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

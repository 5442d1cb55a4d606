//! The links of a translation that is carried to a reworded text.

use super::GERMAN;
use crate::harness::*;

const PAGE: &str = "site/index.html";
const BUILT: &str = "dist/de/index.html";

const BEFORE: &str = r#"<p>Read <a href="/t">the terms</a> and <a href="/p">the privacy notice</a> before you order.</p>"#;
const SWAPPED: &str = r#"<p>Read <a href="/p">the privacy notice</a> and <a href="/t">the terms</a> before you order.</p>"#;
const REPLACED: &str = r#"<p>Read <a href="/p">the privacy notice</a> and <a href="/m">the menu</a> before you order.</p>"#;

const SOURCE: &str = "Read <a1>the terms</a1> and <a2>the privacy notice</a2> before you order.";
const TRANSLATION: &str = "Lies vorher <a1>die AGB</a1> und <a2>den Hinweis</a2>.";
const RIGHT_LINKS: [&str; 2] = [
    r#"<a href="/t">die AGB</a>"#,
    r#"<a href="/p">den Hinweis</a>"#,
];

fn translated() -> Folder {
    let folder = Folder::site(&[("index.html", BEFORE)]).after_init("de");
    folder.answer(GERMAN, SOURCE, TRANSLATION);
    folder
}

fn reword(folder: &Folder, page: &str) {
    folder.write(PAGE, page);
    folder.ok("data update");
}

/// Approves the text under review by hand, without a look at it.
fn approve(folder: &Folder) {
    folder.replace(GERMAN, "review: true", "review: false");
}

#[track_caller]
fn assert_links_are_right_once_approved(folder: &Folder) {
    approve(folder);
    folder.exits(0, "build");
    assert_has(&folder.read(BUILT), &RIGHT_LINKS);
}

#[test]
fn the_links_of_a_carried_translation_keep_their_targets() {
    let folder = translated();

    reword(&folder, SWAPPED);

    assert_links_are_right_once_approved(&folder);
}

#[test]
fn the_links_keep_their_targets_through_two_rewordings_and_a_return() {
    let folder = translated();

    reword(&folder, SWAPPED);
    reword(&folder, &SWAPPED.replace("Read", "<b>Do</b> read"));
    assert_eq!(
        folder.yaml(GERMAN)["obsolete"].as_sequence().unwrap().len(),
        1
    );
    assert_links_are_right_once_approved(&folder);

    reword(&folder, BEFORE);
    folder.exits(0, "build");
    assert_has(&folder.read(BUILT), &RIGHT_LINKS);
}

#[test]
fn the_links_of_a_translation_from_obsolete_keep_their_targets() {
    let folder = translated();

    reword(&folder, "<p>Closed</p>");
    reword(&folder, SWAPPED);

    assert_links_are_right_once_approved(&folder);
}

#[test]
fn the_links_of_a_named_message_keep_their_targets() {
    let named = |page: &str| page.replace("<p>", "<p data-bob-reference=legal>");
    let folder = Folder::site(&[("index.html", &named(BEFORE))]).after_init("de");
    folder.answer(GERMAN, SOURCE, TRANSLATION);

    reword(&folder, &named(SWAPPED));

    assert_links_are_right_once_approved(&folder);
}

#[test]
fn an_update_mends_the_links_that_an_earlier_release_left_for_review() {
    let folder = translated();
    reword(&folder, SWAPPED);
    folder.replace(
        GERMAN,
        "<a2>die AGB</a2> und <a1>den Hinweis</a1>",
        "<a1>die AGB</a1> und <a2>den Hinweis</a2>",
    );

    folder.ok("data update");

    folder.ok("data update --check");
    assert_links_are_right_once_approved(&folder);
}

#[test]
fn a_translation_with_an_unknown_link_cannot_be_approved_until_that_is_placed() {
    let folder = translated();
    reword(&folder, REPLACED);
    folder.exits(0, "build");

    approve(&folder);
    for command in ["build", "data check"] {
        folder.fails(command, &["<a0>, which is yet to be placed", "de.yaml:"]);
    }

    folder.replace(GERMAN, "<a0>die AGB</a0>", "<a2>die Karte</a2>");
    folder.exits(0, "build");
    assert_has(
        &folder.read(BUILT),
        &[r#"<a href="/m">die Karte</a>"#, RIGHT_LINKS[1]],
    );
}

#[test]
fn hidden_code_keeps_its_place_in_a_carried_translation() {
    let folder = Folder::with(&[
        ("bob.yaml", "source: site\ncode_placeholders: true"),
        (
            PAGE,
            "<p>Use <code>up</code> to start it and <code>down</code> to stop it.</p>",
        ),
    ]);
    folder.ok("data new de");
    let source = "Use <code1/> to start it and <code2/> to stop it.";
    folder.answer(GERMAN, source, "An: <code1/>, aus: <code2/>");

    reword(
        &folder,
        "<p>Use <code>down</code> to stop it and <code>up</code> to start it.</p>",
    );
    approve(&folder);

    folder.exits(0, "build");
    assert_has(
        &folder.read(BUILT),
        &["An: <code>up</code>, aus: <code>down</code>"],
    );
}

const PO: &str = "x/de.po";
const EXPORT: &str = "data export --format po --output x";
const IMPORT: &str = "data import x/de.po";

#[test]
fn the_links_of_an_import_whose_source_has_changed_keep_their_targets() {
    for exported in ["", "<a1>Alt</a1> und <a2>falsch</a2>."] {
        let folder = Folder::site(&[("index.html", BEFORE)]).after_init("de");
        if !exported.is_empty() {
            folder.answer(GERMAN, SOURCE, exported);
        }
        folder.ok(EXPORT);
        let unit_with = |text| format!("order.\"\nmsgstr \"{text}\"");
        folder.replace(PO, &unit_with(exported), &unit_with(TRANSLATION));
        reword(&folder, SWAPPED);

        folder.warns(IMPORT, &["has changed since the export"]);

        assert_links_are_right_once_approved(&folder);
    }
}

#[test]
fn a_copy_that_a_tool_has_moved_to_other_words_keeps_its_targets_when_it_is_confirmed() {
    let folder = translated();
    folder.ok(EXPORT);
    let id = || {
        folder.yaml(GERMAN)["index.html"]["text"][0]["id"]
            .as_str()
            .unwrap()
            .to_owned()
    };
    let old_id = id();
    reword(&folder, SWAPPED);

    // This is what `msgmerge` makes of the unit, once someone has removed its `fuzzy`.
    folder.replace(PO, &old_id, &id());
    let swapped = "Read <a1>the privacy notice</a1> and <a2>the terms</a2> before you order.";
    folder.replace(PO, SOURCE, swapped);
    folder.exits(0, IMPORT);

    folder.ok("build --strict");
    assert_has(&folder.read(BUILT), &RIGHT_LINKS);
}

#[test]
fn an_import_does_not_confirm_a_translation_with_an_unplaced_link() {
    let folder = translated();
    reword(&folder, REPLACED);
    folder.ok(EXPORT);
    folder.ok(&format!("{IMPORT} --check"));
    let before = folder.read(GERMAN);

    folder.replace(PO, "#, fuzzy", "#");

    folder.fails(IMPORT, &["<a0>, which is yet to be placed", "de.po:"]);
    assert_eq!(folder.read(GERMAN), before);
}

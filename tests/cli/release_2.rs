//! The files that bob's second release wrote still open, and still give the same results.
//! `fixtures/release-2/README.md` says what each file is.

use crate::harness::*;

const PROJECT: &str = "fixtures/release-2";

#[track_caller]
fn assert_builds_as_released(folder: &Folder) {
    folder.exits(0, "build");

    assert_has(
        &folder.read("dist/de/index.html"),
        &[
            "<title>Ofenwerk</title>",
            r#""name":"Großer Becher""#,
            r#"<p>Lies <a href="/de/shop/">die Liste</a> und starte <code>fire()</code>.</p>"#,
            "<p><strong>Zeiten</strong>:</p>",
            "<p>We open at six. Dogs are welcome.</p>",
            ">4.3.2027</time>",
            "<p>€1,250.00</p>",
        ],
    );
    assert_has(
        &folder.read("dist/de-AT/shop/index.html"),
        &["<p>Neues Brot</p>", "<p>Im Jänner</p>", "Handarbeit"],
    );
    assert_has(&folder.read("dist/de/feed.xml"), &["Neues aus dem Ofen"]);
}

#[track_caller]
fn assert_nothing_is_lost(folder: &Folder) {
    assert_has(
        &folder.read("languages/de.yaml"),
        &[
            "Altes Angebot",
            "Wir öffnen um sieben. Hunde sind willkommen.",
            "{n} Treffer",
            "machine: libretranslate-bc737eaa",
            "machine: libretranslate-5f843376",
        ],
    );
}

#[test]
fn a_project_of_release_2_builds_the_same_site() {
    assert_builds_as_released(&Folder::copy_of(PROJECT));
}

#[test]
fn language_files_of_release_2_need_no_update() {
    let folder = Folder::copy_of(PROJECT);

    folder.exits(0, "data update --check");
    folder.exits(0, "data update");

    assert_builds_as_released(&folder);
    assert_nothing_is_lost(&folder);
}

#[test]
#[cfg(unix)]
fn what_was_translated_is_not_sent_to_an_engine_again() {
    let folder = Folder::copy_of(PROJECT);

    let mut translate = folder.command("translate --engine command --command");
    expect_exit(translate.arg("tee asked"), 0);

    assert!(!folder.has("asked"));
}

#[test]
fn a_po_file_of_release_2_is_imported_and_untouched_drafts_stay_drafts() {
    let folder = Folder::copy_of(PROJECT);
    folder.answer("po/de.po", "Made by hand", "Von Hand");

    folder.exits(0, "data import po/de.po");
    folder.exits(0, "build");

    assert_has(
        &folder.read("dist/de/shop/index.html"),
        &["Von Hand", "Neues Brot"],
    );
    assert_nothing_is_lost(&folder);
}

#[test]
fn an_xliff_file_of_release_2_is_imported() {
    let folder = Folder::copy_of(PROJECT);
    folder.replace("po/de.xlf", "Handarbeit", "Handwerk");

    folder.exits(0, "data import po/de.xlf");
    folder.exits(0, "build");

    assert_has(&folder.read("dist/de/index.html"), &["Handwerk"]);
    assert_nothing_is_lost(&folder);
}

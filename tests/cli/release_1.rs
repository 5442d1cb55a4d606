//! The files that bob's first release wrote still open, and still give the same results.
//! `fixtures/release-1/README.md` says what each file is.

use std::fs;

use crate::harness::*;

const PROJECT: &str = "fixtures/release-1/project";

/// Reads a file that the first release wrote.
fn released(name: &str) -> String {
    fs::read_to_string(repository("fixtures/release-1").join(name)).unwrap()
}

#[test]
fn a_project_of_release_1_builds_the_same_pages() {
    let folder = Folder::copy_of(PROJECT);

    folder.exits(0, "data check");
    folder.exits(0, "data update --check");
    folder.exits(0, "build --strict");

    for page in ["index.html", "de/index.html", "de/laden/index.html"] {
        assert_eq!(
            folder.read(&format!("dist/{page}")),
            released(&format!("expected/build/{page}")),
            "{page}"
        );
    }
}

#[test]
fn templates_of_release_1_render_the_same_pages() {
    let folder = Folder::copy_of(PROJECT);

    folder.exits(
        0,
        "html generate -input tpl -data-files languages -output out --strict",
    );

    for page in ["de/index.html", "de/laden/index.html"] {
        assert_eq!(
            folder.read(&format!("out/{page}")),
            released(&format!("expected/generate/{page}")),
            "{page}"
        );
    }
}

#[test]
fn prepare_writes_the_same_templates_as_release_1() {
    let folder = Folder::copy_of(PROJECT);

    folder.exits(0, "template prepare --input site --output again");

    for file in ["index.html", "shop/index.html", "data.yaml"] {
        assert_eq!(
            folder.read(&format!("again/{file}")),
            released(&format!("project/tpl/{file}")),
            "{file}"
        );
    }
}

#[test]
fn a_po_file_of_release_1_is_imported_and_undoes_no_correction() {
    let folder = Folder::copy_of(PROJECT);
    folder.answer("x/de.po", "Your name", "Ihr Name");
    folder.answer("languages/de.yaml", "Made by hand", "Von Hand");

    folder.exits(0, "data import x/de.po");

    assert_has(
        &folder.read("languages/de.yaml"),
        &[
            "Ihr Name",
            "Von Hand",
            "Angebot",
            "the owner wants this in German",
        ],
    );
}

#[test]
fn an_xliff_file_of_release_1_is_imported() {
    let folder = Folder::copy_of(PROJECT);
    folder.replace("x/de.xlf", "Dein Name", "Ihr Name");

    folder.exits(0, "data import x/de.xlf");

    assert_has(&folder.read("languages/de.yaml"), &["Ihr Name"]);
}

#[test]
fn the_json_report_keeps_its_keys() {
    let folder = Folder::copy_of(PROJECT);

    let printed = folder.exits(0, "data check --format json");

    let report: serde_json::Value = serde_json::from_str(&printed.stdout).unwrap();
    assert_eq!(report["passed"], true);
    assert!(report["faults"].is_array(), "{report}");
    assert!(report["languages"][0]["coverage"].is_number(), "{report}");
    assert!(report["languages"][0]["words_left"].is_number(), "{report}");
}

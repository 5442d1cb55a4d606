//! What spares translators work: `ask_once`, `inherit`, and numbers that change.

mod ask_once;
mod inherit;

use crate::harness::*;

const GERMAN: &str = "languages/de.yaml";

/// Runs `init` on a site with this one page.
fn project(page: &str, languages: &str) -> Folder {
    let folder = Folder::with(&[("site/index.html", page)]);
    folder.ok(&format!("init site {languages}"));
    folder
}

/// The figures of the first language that a check reports.
fn figures(folder: &Folder, flags: &str) -> serde_json::Value {
    let printed = folder.exits(0, &format!("data check --format json {flags}"));
    let report: serde_json::Value = serde_json::from_str(&printed.stdout).unwrap();
    report["languages"][0].clone()
}

#[test]
fn a_new_version_number_needs_no_translator() {
    let folder = project("<html lang=en><title>Kettle 1.1 manual</title>", "de");
    folder.answer(GERMAN, "Kettle 1.1 manual", "Handbuch zu Kettle 1.1");
    folder.replace("site/index.html", "1.1", "1.2");

    let printed = folder.ok("data update");
    folder.ok("build --strict");

    assert_has(&printed.stdout, &["0 obsolete, 1 with a new number"]);

    assert_has(
        &folder.read("dist/de/index.html"),
        &["Handbuch zu Kettle 1.2"],
    );
    assert_has(
        &folder.read(GERMAN),
        &["obsolete:", "Handbuch zu Kettle 1.1"],
    );
}

#[test]
fn a_number_with_another_plural_form_needs_a_review() {
    let folder = project(
        "<html lang=en><title>4 mugs</title><h1>4 mugs</h1>",
        "de pl",
    );
    folder.answer(GERMAN, "4 mugs", "4 Becher");
    folder.answer("languages/pl.yaml", "4 mugs", "4 kubki");
    folder.write(
        "site/index.html",
        "<html lang=en><title>5 mugs</title><h1>5 mugs</h1>",
    );

    folder.ok("data update");

    folder.ok("build --strict --lang de");
    assert_has(
        &folder.read("dist/de/index.html"),
        &["<title>5 Becher<", "<h1>5 Becher<"],
    );
    assert_has(
        &folder.read("languages/pl.yaml"),
        &["4 kubki\"\n      review: true"],
    );
}

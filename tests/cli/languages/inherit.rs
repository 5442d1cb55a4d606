//! The `inherit` setting.

use super::{GERMAN, figures};
use crate::harness::*;

const PAGE: &str = r#"<html lang="en"><p>Mugs</p><p>January</p>"#;
const AUSTRIAN: &str = "languages/de-AT.yaml";
const BUILT: &str = "dist/de-AT/index.html";

fn austrian_project() -> Folder {
    let folder = Folder::site(&[("index.html", PAGE)]).after_init("de de-AT");
    folder.answer(GERMAN, "Mugs", "Becher");
    folder.answer(GERMAN, "January", "Januar");
    folder.answer(AUSTRIAN, "January", "Jänner");
    folder
}

#[test]
fn de_at_falls_back_on_de() {
    let folder = austrian_project();

    assert_has(&folder.ok("data check").stdout, &["coverage  inherited"]);
    let report = figures(&folder, "--lang de-AT");
    assert_eq!(report["translated"], 1);
    assert_eq!(report["inherited"], 1);
    assert_eq!(report["coverage"], 100.0);

    folder.ok("build --strict --lang de-AT");
    assert_has(&folder.read(BUILT), &["<p>Becher</p><p>Jänner</p>"]);

    folder.ok("template prepare");
    folder.ok("html generate --strict --lang de-AT --output generated");
    assert_has(
        &folder.read("generated/de-AT/index.html"),
        &["Becher", "Jänner"],
    );

    folder.replace("bob.yaml", "defaults: 2", "defaults: 2\ninherit: false");
    folder.warns("build", &["de-AT.yaml has 1 untranslated entry"]);
    assert_has(&folder.read(BUILT), &["<p>Mugs</p>"]);
}

#[test]
fn an_inherited_page_is_advertised() {
    let folder = austrian_project();
    let settings =
        "source: site\ninherit: true\nbase_url: https://kiln.example/\nadvertise_at: 100";
    folder.write("bob.yaml", settings);

    folder.ok("build");

    assert_has(&folder.read("dist/index.html"), &["hreflang=\"de-AT\""]);
}

#[test]
fn a_fault_of_the_parent_is_reported_once_at_its_line() {
    let folder = austrian_project();
    folder.answer(GERMAN, "Mugs", "<b1>Becher</b1>");

    for command in [
        "build",
        "build --lang de-AT",
        "data check",
        "data check --lang de-AT",
    ] {
        let printed = folder.exits(1, command).stderr;

        assert_eq!(printed.matches("de.yaml:").count(), 1, "{printed}");
        assert_lacks(&printed, &["de-AT.yaml"]);
    }
}

#[test]
fn a_draft_is_not_inherited_and_hides_no_inherited_translation() {
    let folder = austrian_project();
    folder.replace(GERMAN, "Becher\"", "Becher\"\n      review: true");
    folder.replace(AUSTRIAN, "Jänner\"", "Jänner\"\n      review: true");

    folder.warns(
        "build --lang de-AT",
        &["1 untranslated entry", "1 outdated translation"],
    );

    assert_has(&folder.read(BUILT), &[">Mugs<", ">Januar<"]);
}

#[test]
fn other_scripts_pseudo_locales_and_the_source_language_inherit_nothing() {
    let folder = Folder::site(&[("index.html", "<html lang=de-AT><p>Jänner</p>")])
        .after_init("de de-AT-1996 sr sr-Latn en en-XA");
    folder.write(AUSTRIAN, "index.html: {text: [{id: x, text: ''}]}");
    for language in ["de", "sr", "en"] {
        folder.answer(&format!("languages/{language}.yaml"), "Jänner", "Parent");
    }
    folder.write("languages/en-XA.yaml", "index.html: {}");

    folder.exits(0, "build");

    assert_has(&folder.read("dist/de-AT-1996/index.html"), &["Parent"]);
    for page in ["index.html", "sr-Latn/index.html", "en-XA/index.html"] {
        assert_has(&folder.read(&format!("dist/{page}")), &["Jänner"]);
    }
}

#[test]
fn nothing_is_inherited_from_the_source_language() {
    let folder = Folder::site(&[("index.html", PAGE)]).after_init("en-GB");
    folder.write(
        "languages/en.yaml",
        "index.html: {text: [{id: mugs, text: Cups}]}",
    );

    folder.warns("build", &["en-GB.yaml has 2 untranslated entries"]);
}

#[test]
fn an_export_shows_what_is_inherited_and_an_import_does_not_copy_it() {
    let folder = austrian_project();

    folder.ok("data export --format po --output x --lang de-AT");
    folder.ok("data import x/de-AT.po");

    assert_has(
        &folder.read("x/de-AT.po"),
        &["inherited: Becher", "msgid \"Mugs\"\nmsgstr \"\""],
    );
    assert_lacks(&folder.read(AUSTRIAN), &["Becher"]);
}

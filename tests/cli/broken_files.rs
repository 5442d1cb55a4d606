//! A language file that is broken is an error for every command, and takes nothing off the site.

use crate::harness::*;

const POINTER: &str = "version https://git-lfs.github.com/spec/v1\noid sha256:12ab\nsize 9\n";
const CHECK: &str = "data check --min-coverage 0";
const EXPORT: &str = "data export --format po --output po";

fn bakery() -> Folder {
    let page = "<html lang=en><h1>Fresh <b>rye</b> bread</h1>";
    Folder::project("", &[("index.html", page)]).with_languages("de")
}

#[test]
fn a_language_file_without_pages_fails_and_its_pages_stay() {
    for content in [POINTER, "version 1\noid 12ab\n", "- a\n- b\n", "name: ci\n"] {
        let folder = bakery();
        folder.exits(0, "build");
        folder.write("languages/de.yaml", content);

        for command in ["build", CHECK, EXPORT, "data update"] {
            folder.fails(command, &["de.yaml"]);
        }

        assert!(folder.has("dist/de/index.html"));
        assert_eq!(folder.read("languages/de.yaml"), content);
    }
}

#[test]
fn a_pointer_is_an_error_under_any_name() {
    let folder = bakery();
    folder.write("languages/french.yaml", POINTER);

    folder.fails("build", &["french.yaml", "git lfs pull"]);
}

#[test]
fn another_tools_file_with_a_short_name_is_still_passed_over() {
    let folder = bakery();
    folder.write("languages/ci.yaml", "stages: [test]\n");

    folder.warns(CHECK, &["passed over", "ci.yaml"]);
}

#[test]
fn an_empty_file_is_a_language_with_nothing_translated() {
    let folder = bakery();
    folder.write("languages/de.yaml", "");

    folder.warns("build", &["1 untranslated entry"]);

    assert_has(&folder.read("dist/de/index.html"), &["lang=de", "Fresh"]);
    folder.exits(1, "data check --min-coverage 1");
}

#[test]
fn a_check_of_no_languages_fails() {
    let folder = Folder::project("", &[("index.html", "<p>Bread")])
        .with_file("languages/other.yaml", "stages: [test]\n");

    folder.fails(CHECK, &["no language files"]);
}

#[test]
fn check_and_export_refuse_what_build_refuses() {
    let bundle = "<script data-bob-source=a.js data-bob-script-dist=index.html></script>";
    let cases = [
        ("languages/de.yml", "index.html: {}", "de.yml"),
        (
            "languages/fr.yaml",
            "index.html: {export: de/index.html}",
            "both have the export",
        ),
        (
            "languages/fr.yaml",
            "index.html: {lang: not a tag}",
            "not a language tag",
        ),
        (
            "languages/fr.yaml",
            "index.html: {text: {id: THE-ID, text: <b1>Pain}}",
            "b1",
        ),
        ("site/app.html", bundle, "a bundle and a page"),
        (
            "site/app.html",
            "<script data-bob-source=a.js></script>",
            "data-bob-script-dist",
        ),
    ];

    for (file, content, cause) in cases {
        let folder = bakery();
        let id = folder.yaml("languages/de.yaml")["index.html"]["text"][0]["id"].clone();
        folder.write(file, content.replace("THE-ID", id.as_str().unwrap()));

        for command in [CHECK, EXPORT] {
            folder.fails(command, &[cause]);
        }
        folder.exits(1, "build");
        assert!(!folder.has("po/fr.po"), "{cause}");
    }
}

#[test]
fn strict_withholds_a_page_whose_encoding_was_guessed() {
    let folder = Folder::project("", &[("fine.html", "<p>Tea")]);
    folder.write("site/index.html", windows_1252("<p>Café</p>"));

    folder.fails("build --strict", &["windows-1252"]);

    assert!(!folder.has("dist/index.html"));
    assert!(folder.has("dist/fine.html"));
}

#[test]
fn strict_withholds_the_pages_of_a_doubtful_language_file() {
    let folder = Folder::project("", &[("index.html", "<hr>")])
        .with_file("languages/de.yaml", "index.html: {}\nindex.hmtl: {}\n");

    folder.fails("build --strict", &["unknown key"]);

    assert!(!folder.has("dist/de/index.html"));
    assert!(folder.has("dist/index.html"));
}

#[test]
fn strict_generate_withholds_a_template_whose_encoding_was_guessed() {
    let folder = Folder::with(&[("lang/de.yaml", "a.html: {}")]);
    folder.write("tpl/a.html", windows_1252("<p>Café</p>"));

    folder.fails(&format!("{GENERATE} --strict"), &["windows-1252"]);

    assert!(!folder.has("out/de/a.html"));
}

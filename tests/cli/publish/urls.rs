//! Every URL of a translated page still leads somewhere.

use super::*;

/// Builds a page beside these empty files, and returns its German version.
#[track_caller]
fn german(page: &str, files: &[&str]) -> String {
    let mut site = vec![("index.html", page)];
    site.extend(files.iter().map(|name| (*name, "")));
    built("", "de", &site).read("dist/de/index.html")
}

#[test]
fn import_maps_and_inline_modules_are_found_from_the_languages_folder() {
    let page = r#"<script type="importmap">{"imports":{"wheel":"./js/a.js","top/":"./"}}</script>
<script type="module">import {b} from "./js/b.js"; const note = "./js/missing.js";</script>"#;

    let built = german(page, &["js/a.js", "js/b.js"]);

    assert_has(
        &built,
        &[
            r#""wheel":"../js/a.js","top/":"../""#,
            r#"from "../js/b.js""#,
            r#""./js/missing.js""#,
        ],
    );
}

#[test]
fn a_value_that_is_exactly_a_file_of_the_site_is_rewritten() {
    let page = "<div data-bg=img/a.jpg data-kind=img data-gone=img/b.jpg data-join=/ ></div>\
                <input type=hidden value=/thanks/><option value=/thanks/></option>";

    let built = german(page, &["img/a.jpg", "thanks/index.html"]);

    assert_eq!(
        built,
        "<div data-bg=../img/a.jpg data-kind=img data-gone=img/b.jpg data-join=/ ></div>\
         <input type=hidden value=/de/thanks/><option value=/de/thanks/></option>"
    );
}

#[test]
fn srcdoc_and_a_bare_refresh_are_rewritten() {
    let page = "<meta http-equiv=refresh content='0; /next.html'><iframe srcdoc='<img src=a.png>'></iframe>";

    let built = german(page, &["a.png", "next.html"]);

    assert_has(&built, &["0; /de/next.html", "<img src=../a.png>"]);
}

#[test]
fn a_variant_takes_its_srcset_and_its_srclang_along() {
    let page = "<picture><source srcset='tag.webp'><img src=tag.png srcset='tag.png 1x, tag2.png 2x'></picture>\
                <video><track src=talk.vtt srclang=en><track src=other.vtt srclang=en></video>";
    let files = [
        "tag.png",
        "tag.de.png",
        "tag2.png",
        "tag.webp",
        "talk.vtt",
        "talk.de.vtt",
        "other.vtt",
    ];

    let built = german(page, &files);

    assert_has(
        &built,
        &[
            "srcset='../tag.de.png 1x'",
            "src=../talk.de.vtt srclang=de",
            "src=../other.vtt srclang=en",
        ],
    );
    assert_lacks(&built, &["tag2.png", "tag.webp"]);
}

#[test]
fn a_script_that_would_not_find_its_file_is_reported() {
    let files = [
        ("index.html", "<script>fetch('data.json')</script>"),
        ("data.json", "{}"),
    ];

    Folder::project("", &files)
        .with_languages("de")
        .warns("build", &["data.json", "assets: copied", "index.html:1"]);
    Folder::project("assets: copied", &files)
        .with_languages("de")
        .ok("build");
}

#[test]
fn a_translated_lazy_source_may_not_run_code() {
    let files = [("index.html", "<iframe data-src=map.html></iframe>")];
    let folder = Folder::project("attributes: [iframe=data-src]", &files).with_languages("de");
    folder.answer("languages/de.yaml", "map.html", "javascript:go()");

    folder.fails("build", &["may not run code"]);
}

//! Which files the built site has, and where.

use super::*;

const HOSTS: &str = "base_url: https://kiln.example/
hosts: {de: 'https://ofen.example/laden/', '*': 'https://{lang}.kiln.example/'}
";

#[test]
fn files_are_left_out_and_pages_are_copied_as_they_are() {
    let settings = "source_at_root: false\nassets: copied\nexclude: [drafts, '*.psd']\nverbatim: ['proof-*.html']";
    let files = [
        ("index.html", HOME),
        ("drafts/a.html", "<p>Secret plan</p>"),
        ("img/logo.psd", "x"),
        ("proof-12.html", "token: 12"),
    ];

    let folder = built(settings, "de", &files);

    assert_eq!(
        folder.file_names("dist"),
        [
            ".bob-manifest",
            "de/index.html",
            "en/index.html",
            "index.html",
            "proof-12.html"
        ]
    );
    assert_eq!(folder.read("dist/proof-12.html"), "token: 12");
    assert_lacks(&folder.read("languages/de.yaml"), &["Secret", "token"]);
}

#[test]
fn with_copied_assets_each_folder_is_a_whole_site() {
    let page =
        "<img src=m.png><img src=/m.png><a href=robots.txt></a><form action=api/send></form>";
    let files = [
        ("index.html", page),
        ("m.png", "x"),
        ("data.json", "{}"),
        ("robots.txt", ""),
    ];

    let folder = built("assets: copied", "de", &files);

    assert_eq!(
        folder.file_names("dist/de"),
        ["data.json", "index.html", "m.png"]
    );
    assert_eq!(
        folder.read("dist/de/index.html"),
        "<img src=m.png><img src=/m.png><a href=../robots.txt></a><form action=../api/send></form>"
    );
}

#[test]
fn each_language_can_have_a_host() {
    let links = "<html><base href=/><a href=care/></a><a href=https://kiln.example/m.png></a>\
                 <a href=/care/ hreflang=en></a><p data-bob-languages></p>";
    let files = [
        ("index.html", HOME),
        ("care/index.html", CARE),
        ("links.html", links),
        ("m.png", "x"),
        ("CNAME", "kiln.example"),
        ("robots.txt", "Sitemap: https://kiln.example/sitemap.xml"),
    ];

    let folder = built(HOSTS, "de fr", &files);

    assert_eq!(
        folder.file_names("dist/de"),
        [
            "care/index.html",
            "index.html",
            "links.html",
            "m.png",
            "robots.txt",
            "sitemap.xml"
        ]
    );
    assert!(folder.has("dist/en/CNAME"));
    assert!(!folder.has("dist/m.png"));
    assert_has(
        &folder.read("dist/de/index.html"),
        &[
            "href=\"/laden/care/\"",
            "rel=\"canonical\" href=\"https://ofen.example/laden/\"",
            "hreflang=\"fr\" href=\"https://fr.kiln.example/\"",
        ],
    );
    assert_has(
        &folder.read("dist/de/links.html"),
        &[
            "<base href=/laden/>",
            "<a href=care/></a><a href=https://ofen.example/laden/m.png></a>",
            "<a href=https://kiln.example/care/ hreflang=en>",
            "<a href=\"https://fr.kiln.example/links.html\" hreflang=\"fr\"",
            "<a href=\"links.html\" hreflang=\"de\"",
        ],
    );
    assert_has(&folder.read("dist/fr/index.html"), &["href=\"/care/\""]);

    let sitemap = folder.read("dist/de/sitemap.xml");
    assert_has(&sitemap, &["<loc>https://ofen.example/laden/care/</loc>"]);
    assert_lacks(&sitemap, &["kiln.example"]);
    assert_eq!(
        folder.read("dist/fr/robots.txt"),
        "Sitemap: https://fr.kiln.example/sitemap.xml"
    );
}

#[test]
fn hosts_that_cannot_work_are_errors() {
    let cases = [
        (
            "hosts: {de: 'https://ofen.example/'}".to_owned(),
            "needs `base_url`",
        ),
        (
            format!("{PUBLISHED}hosts: {{fr: 'https://four.example/'}}"),
            "no address for de",
        ),
        (
            format!("{PUBLISHED}hosts: {{'*': 'https://kiln.example/'}}"),
            "en and de both have",
        ),
        (
            format!("{PUBLISHED}hosts:\n  de: ofen.example"),
            "bob.yaml:4",
        ),
        (
            format!("{PUBLISHED}hosts:\n  german!: https://ofen.example/"),
            "not a language tag",
        ),
    ];

    for (settings, cause) in cases {
        let folder = Folder::project("", &[("index.html", HOME)]).with_languages("de");
        folder.configure(&settings);

        folder.fails("build", &[cause]);
        assert!(!folder.has("dist"));
    }
}

#[test]
fn an_export_must_stay_on_its_host() {
    let folder = Folder::project(HOSTS, &[("index.html", HOME)]).with_languages("de");
    folder.replace("languages/de.yaml", "de/index.html", "start.html");

    folder.fails("build", &["start.html", "start it with de/"]);
}

#[test]
fn a_page_written_for_one_language_takes_the_place_of_the_generated_one() {
    let own = "<html lang=de><head></head><p>Gift</p><a href=../index.html></a><a href=index.html></a><img src=../a.png>";
    let files = [
        (
            "index.html",
            "<html lang=en><p>Gift</p><a href=legal.html></a><a href=de/imprint.html></a>",
        ),
        (
            "legal.html",
            "<html lang=en><head></head><p>Terms</p><p>Gift</p>",
        ),
        ("de/legal.html", own),
        (
            "de/imprint.html",
            "<html lang=de><head></head><p>Impressum</p><p data-bob-languages></p>",
        ),
        ("a.png", ""),
    ];
    let folder =
        Folder::project(&format!("{PUBLISHED}own_pages: true"), &files).with_languages("de fr");
    folder.answer("languages/de.yaml", "Gift", "Geschenk");

    build(&folder);

    assert_eq!(
        folder.file_names("dist/de"),
        ["imprint.html", "index.html", "legal.html"]
    );
    assert_eq!(folder.file_names("dist/fr"), ["index.html", "legal.html"]);
    assert_has(
        &folder.read("dist/de/legal.html"),
        &[
            "<p>Gift</p><a href=index.html></a><a href=index.html></a><img src=../a.png>",
            "hreflang=\"fr\"",
        ],
    );
    assert_has(
        &folder.read("dist/fr/index.html"),
        &["<a href=legal.html></a><a href=../de/imprint.html>"],
    );

    let imprint = folder.read("dist/de/imprint.html");
    assert_has(&imprint, &["<a href=\"../fr/index.html\" hreflang=\"fr\""]);
    assert_lacks(&imprint, &["alternate\" hreflang=\"fr\"", "x-default"]);

    assert_lacks(&folder.read("languages/fr.yaml"), &["Impressum"]);
    assert_lacks(&folder.read("languages/de.yaml"), &["Terms"]);
    folder.ok("data check --lang de");
}

#[test]
fn a_variant_is_never_taken_from_another_script() {
    let files = [
        ("index.html", "<img src=a.png>"),
        ("a.png", ""),
        ("a.zh.png", ""),
        ("a.de.png", ""),
    ];

    let folder = built("", "zh-TW zh-CN de-AT", &files);

    assert_eq!(folder.read("dist/zh-TW/index.html"), "<img src=../a.png>");
    assert_eq!(
        folder.read("dist/zh-CN/index.html"),
        "<img src=../a.zh.png>"
    );
    assert_eq!(
        folder.read("dist/de-AT/index.html"),
        "<img src=../a.de.png>"
    );
}

#[test]
fn a_link_finds_its_page_however_the_accents_are_stored() {
    let files = [
        ("index.html", "<a href=/caf%C3%A9.html></a>"),
        ("cafe\u{301}.html", ""),
    ];

    let folder = built("", "de", &files);

    assert_eq!(
        folder.read("dist/de/index.html"),
        "<a href=/de/caf%C3%A9.html></a>"
    );
}

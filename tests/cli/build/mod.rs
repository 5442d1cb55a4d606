//! `bob build`: links, assets, addresses, and which files it writes and removes.

mod manifest;

use crate::harness::*;

const GERMAN: &str =
    "about.html: {export: de/über uns.html}\nblog/index.html: {export: de/news/index.html}\n";

/// Makes a site in English and German. Its index page is given, and its other files are empty.
fn blog(settings: &str, index: &str) -> Folder {
    let folder =
        Folder::project(settings, &[("index.html", index)]).with_file("languages/de.yaml", GERMAN);
    let names = [
        "about.html",
        "blog/index.html",
        "blog/post.html",
        "a.css",
        "logo.png",
        "logo.de.png",
        "b.png",
    ];
    for name in names {
        folder.write(&format!("site/{name}"), "");
    }
    folder
}

/// Builds a [`site`], and returns its German index page.
#[track_caller]
fn german(settings: &str, index: &str) -> String {
    let folder = blog(settings, index);
    folder.ok("build");
    folder.read("dist/de/index.html")
}

#[test]
fn links_stay_in_the_readers_language_and_keep_their_spelling() {
    let cases = [
        ("blog/post.html?a=1#b", "blog/post.html?a=1#b"),
        ("./about.html#team", "%C3%BCber%20uns.html#team"),
        ("about", "%C3%BCber%20uns"),
        ("blog/", "news/"),
        ("blog", "news"),
        ("/blog/post.html", "/docs/de/blog/post.html"),
        ("/docs/", "/docs/de/"),
        (
            "https://example.com/docs/blog/?q",
            "https://example.com/docs/de/news/?q",
        ),
        (
            "https://example.com/other.html",
            "https://example.com/other.html",
        ),
        ("/other.html", "/other.html"),
        ("missing.pdf", "../missing.pdf"),
        ("../above.html", "../../above.html"),
        ("#top", "#top"),
        ("mailto:a@example.com", "mailto:a@example.com"),
        ("{{ url }}", "{{ url }}"),
    ];

    for (source, expected) in cases {
        let link = format!("<a href=\"{source}\"></a>");

        let built = german("base_url: https://example.com/docs", &link);

        assert_eq!(built, format!("<a href=\"{expected}\"></a>"));
    }

    assert_eq!(
        german("", "<a href=/blog/></a><img src=/b.png>"),
        "<a href=/de/news/></a><img src=/b.png>"
    );
}

#[test]
fn assets_resolve_and_take_their_language_variant() {
    let page = |up, logo| {
        format!(
            "<link href={up}a.css><img src={up}{logo}><img srcset='{up}b.png 2x'><style>p {{ top: url({up}b.png) }}</style><p style=\"top: url(&quot;{up}b.png&quot;)\">"
        )
    };

    assert_eq!(
        german("", &page("", "logo.png")),
        page("../", "logo.de.png")
    );
}

#[test]
fn links_are_resolved_against_the_base_element() {
    assert_eq!(
        german(
            "",
            "<base href=blog/><a href=post.html></a><img src=../b.png>"
        ),
        "<base href=../blog/><a href=../de/blog/post.html></a><img src=../b.png>"
    );

    let elsewhere = "<base href=https://other.example/><a href=about.html></a>";
    assert_eq!(german("", elsewhere), elsewhere);
}

#[test]
fn a_link_with_hreflang_or_set_by_a_translator_keeps_its_target() {
    let folder = blog(
        "",
        "<a href=about.html hreflang=en></a><a href=/about.html hreflang=en></a><a href=blog/></a><img src=logo.png>",
    );
    folder.write(
        "languages/de.yaml",
        "index.html: {anchors: {id: blog, href: /blog/}, images: {id: logo-png, source: b.png}}",
    );

    folder.ok("build");

    assert_eq!(
        folder.read("dist/de/index.html"),
        "<a href=../about.html hreflang=en></a><a href=/about.html hreflang=en></a><a href=/blog/></a><img src=../b.png>"
    );
}

#[test]
fn base_url_brings_alternates_a_canonical_link_and_a_sitemap() {
    let head = "<head>\n <link rel=alternate hreflang=x-default href=/>\n <meta property=og:url content=x>\n</head>";
    let folder = blog("base_url: https://example.com", head);
    folder.write(
        "site/about.html",
        "<html><meta name=robots content=noindex>",
    );

    folder.ok("build");

    let expected = "<head>\n <meta property=og:url content=https://example.com/de/index.html>
 <link rel=\"canonical\" href=\"https://example.com/de/index.html\">
 <link rel=\"alternate\" hreflang=\"en\" href=\"https://example.com/index.html\">
 <link rel=\"alternate\" hreflang=\"de\" href=\"https://example.com/de/index.html\">
 <link rel=\"alternate\" hreflang=\"x-default\" href=\"https://example.com/index.html\">\n</head>";
    assert_eq!(folder.read("dist/de/index.html"), expected);

    let sitemap = folder.read("dist/sitemap.xml");
    let document = roxmltree::Document::parse(&sitemap).unwrap();
    let urls: Vec<_> = document
        .descendants()
        .filter(|node| node.has_tag_name("loc"))
        .map(|node| node.text().unwrap())
        .collect();
    assert_eq!(
        urls,
        [
            "https://example.com/index.html",
            "https://example.com/de/index.html"
        ]
    );
}

#[test]
fn a_page_is_known_everywhere_by_the_address_that_its_canonical_link_gives() {
    let folder = blog(
        "base_url: https://example.com",
        "<head><link rel=canonical href=/></head>",
    );

    folder.ok("build");

    let both = folder.read("dist/de/index.html") + &folder.read("dist/sitemap.xml");
    assert_eq!(both.matches("https://example.com/de/").count(), 3, "{both}");
    assert_lacks(&both, &["index.html"]);
}

#[test]
fn strict_withholds_a_page_with_a_warning() {
    let folder = blog("", "<p>Hi");

    folder.fails("build --strict", &["1 untranslated entry"]);

    assert!(folder.has("dist/index.html"));
    assert!(!folder.has("dist/de/index.html"));
}

#[test]
fn the_language_menu_links_to_this_page_in_each_language() {
    let expected = "<ul data-bob-languages><li><a href=\"../index.html\" hreflang=\"en\" lang=\"en\">English</a></li> \
                    <li><a href=\"index.html\" hreflang=\"de\" lang=\"de\" aria-current=\"page\">Deutsch</a></li></ul>";

    assert_eq!(german("", "<ul data-bob-languages></ul>"), expected);
}

#[test]
fn the_source_language_can_have_a_folder_of_its_own() {
    let folder = blog(
        "source_at_root: no",
        "<a href=about.html></a><img src=b.png>",
    );

    folder.ok("build");

    assert_eq!(
        folder.read("dist/en/index.html"),
        "<a href=about.html></a><img src=../b.png>"
    );
    assert_has(&folder.read("dist/index.html"), &["url=en/index.html"]);
}

#[test]
fn only_what_belongs_to_the_site_is_published() {
    let names = [
        "bob.yaml",
        "languages/de.yaml",
        ".env",
        ".git/x",
        "node_modules/x.js",
        ".htaccess",
        ".nojekyll",
        ".well-known/a.txt",
        "a.html",
        "api.yaml",
    ];
    let folder = Folder::with(&names.map(|name| (name, "")));

    folder.ok("build");
    folder.ok("build");

    assert_eq!(
        folder.file_names("dist"),
        [
            ".bob-manifest",
            ".htaccess",
            ".nojekyll",
            ".well-known/a.txt",
            "a.html",
            "api.yaml",
            "de/a.html"
        ]
    );
}

#[test]
fn a_build_removes_only_its_own_stale_files_and_touches_no_unchanged_one() {
    let folder = blog("", "");
    folder.ok("build");
    folder.write("dist/de/mine.html", "mine");

    let written_at = || {
        let metadata = folder.path("dist/a.css").metadata().unwrap();
        metadata.modified().unwrap()
    };
    let before = written_at();

    std::fs::remove_file(folder.path("site/blog/post.html")).unwrap();

    let printed = folder.ok("build --lang de");

    assert_has(&printed.stdout, &["0 files written", "2 removed"]);
    assert!(!folder.has("dist/de/blog"));
    assert!(!folder.has("dist/blog/post.html"));
    assert!(folder.has("dist/de/mine.html"));
    assert!(folder.has("dist/index.html"));
    assert_eq!(written_at(), before);
}

#[test]
fn a_broken_language_file_or_a_contested_export_changes_nothing() {
    let folder = blog("", "");
    folder.ok("build");
    let before = folder.files("dist");
    let cases = [
        ("index.html: [", "de.yaml:1"),
        (
            "index.html: {export: about.html}",
            "both have the export about.html",
        ),
        ("index.html: {export: a.css}", "an asset"),
    ];

    for (data, error) in cases {
        folder.write("languages/de.yaml", data);

        folder.fails("build", &[error]);

        assert_eq!(folder.files("dist"), before);
    }
}

#[test]
fn the_example_is_complete_and_up_to_date() {
    let folder = Folder::copy_of("fixtures/example");

    folder.ok("data update --check");
    folder.ok("data check");
    folder.ok("build --strict");

    assert_has(
        &folder.read("dist/ar/index.html"),
        &["<html lang=\"ar\" dir=\"rtl\">"],
    );
    assert_has(
        &folder.read("dist/de/index.html"),
        &["<a href=\"besuch.html\" title=\"Öffnungszeiten\">unsere offene Werkstatt</a>"],
    );
}

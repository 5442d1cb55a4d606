//! What the built site tells search engines is true.

use std::io::{Read, Write};

use flate2::read::GzDecoder;
use flate2::write::GzEncoder;

use super::*;

fn with_head(tags: &str) -> String {
    format!("<html lang=\"en\"><head>{tags}</head><body><p>Ash</p></body></html>")
}

fn urlset(urls: &str) -> String {
    format!("<urlset xmlns=\"http://www.sitemaps.org/schemas/sitemap/0.9\">{urls}</urlset>")
}

#[test]
fn a_canonical_link_without_base_url_is_reported() {
    let page = with_head("<link rel=canonical href=https://kiln.example/>");
    let folder = Folder::project("", &[("index.html", &page)]).with_languages("de");

    folder.warns("build", &["base_url", "index.html:1"]);
}

#[test]
fn a_base_url_that_no_canonical_link_agrees_with_is_reported() {
    let page = with_head("<link rel=canonical href=https://www.kiln.example/>");
    let folder = Folder::project(PUBLISHED, &[("index.html", &page)]).with_languages("de");

    folder.warns("build", &["another site than `base_url`"]);
}

#[test]
fn metadata_follows_the_language() {
    let page = with_head(
        r#"<meta property="og:locale" content="en_GB"><meta property="og:locale:alternate" content="pt_BR">
<meta http-equiv="Content-Language" content="en">
<script type="application/ld+json">{"inLanguage":"en","url":"https:\/\/kiln.example\/glaze.html#top",
"image":"https:\/\/kiln.example\/a.png","about":{"inLanguage":"fr","@id":"https://kiln.example/id/7"}}</script>"#,
    );

    let folder = built(PUBLISHED, "pt-BR", &[("glaze.html", &page), ("a.png", "")]);

    assert_has(
        &folder.read("dist/pt-BR/glaze.html"),
        &[
            r#""og:locale" content="pt_BR""#,
            r#""og:locale:alternate" content="en_US""#,
            r#""Content-Language" content="pt-BR""#,
            r#"{"inLanguage":"pt-BR","url":"https://kiln.example/pt-BR/glaze.html#top","#,
            r#""image":"https:\/\/kiln.example\/a.png","about":{"inLanguage":"fr","@id":"https://kiln.example/id/7"}"#,
        ],
    );
    assert_has(
        &folder.read("dist/glaze.html"),
        &[
            r#""og:locale" content="en_GB""#,
            r#"{"inLanguage":"en","url":"https:\/\/kiln"#,
        ],
    );
}

#[test]
fn pages_that_are_no_search_result_stay_out_of_the_alternates_and_the_sitemap() {
    let guest = with_head("<link rel=\"canonical\" href=\"https://journal.example/ash\">");
    let copy = with_head("<link rel=\"canonical\" href=\"https://kiln.example/care/\">");
    let old = with_head("<meta http-equiv=\"refresh\" content=\"0; url=/care/\">");
    let private = with_head("<meta name=\"robots\" content=\"noindex, follow\">");
    let reloading = with_head("<meta http-equiv=\"refresh\" content=\"300\">");
    let files = [
        ("index.html", HOME),
        ("care/index.html", CARE),
        ("guest.html", &guest),
        ("copy.html", &copy),
        ("old/index.html", &old),
        ("private.html", &private),
        ("live.html", &reloading),
    ];

    let folder = built(PUBLISHED, "de en-XA", &files);

    let sitemap = folder.read("dist/sitemap.xml");
    assert_has(
        &sitemap,
        &["<loc>https://kiln.example/de/care/</loc>", "de/live.html"],
    );
    assert_lacks(
        &sitemap,
        &["index.html", "guest", "copy", "old", "private", "en-XA"],
    );
    for page in [
        "guest.html",
        "de/copy.html",
        "de/old/index.html",
        "private.html",
        "en-XA/index.html",
    ] {
        assert_lacks(&folder.read(&format!("dist/{page}")), &["hreflang"]);
    }
    assert_lacks(&folder.read("dist/index.html"), &["en-XA"]);
    assert_has(
        &folder.read("dist/de/guest.html"),
        &["href=\"https://journal.example/ash\""],
    );
    assert_has(
        &folder.read("dist/de/copy.html"),
        &["href=\"https://kiln.example/de/care/\""],
    );
}

#[test]
fn a_generators_sitemap_is_superseded_under_all_its_names_and_its_dates_are_kept() {
    let part = urlset(
        "<url><loc>https://kiln.example/care/</loc><lastmod>2031-03-04</lastmod></url>\
         <url><loc>https://kiln.example/prices.pdf</loc></url>",
    );
    let index = "<sitemapindex><sitemap><loc>https://kiln.example/sitemap-0.xml</loc></sitemap></sitemapindex>";
    let files = [
        ("care/index.html", CARE),
        ("prices.pdf", ""),
        ("sitemap-index.xml", index),
        ("sitemap-0.xml", &part),
    ];
    let folder = Folder::project(PUBLISHED, &files).with_languages("de");
    let mut packed = GzEncoder::new(Vec::new(), Default::default());
    packed.write_all(urlset("").as_bytes()).unwrap();
    folder.write("site/sitemap.xml.gz", packed.finish().unwrap());

    build(&folder);

    let sitemap = folder.read("dist/sitemap.xml");
    assert_has(
        &sitemap,
        &[
            "<loc>https://kiln.example/de/care/</loc><lastmod>2031-03-04</lastmod>",
            "example/prices.pdf",
        ],
    );
    assert_eq!(folder.read("dist/sitemap-index.xml"), sitemap);
    assert!(!folder.has("dist/sitemap-0.xml"));

    let mut unpacked = String::new();
    GzDecoder::new(folder.bytes("dist/sitemap.xml.gz").as_slice())
        .read_to_string(&mut unpacked)
        .unwrap();
    assert_eq!(unpacked, sitemap);
}

#[test]
fn addresses_are_spelled_as_the_sites_links_spell_them() {
    for (link, expected) in [
        ("care", "de/care</loc>"),
        ("care.html", "de/care.html</loc>"),
    ] {
        let home = format!("<html><a href=/{link}></a>");

        let folder = built(
            PUBLISHED,
            "de",
            &[("index.html", &home), ("care.html", CARE)],
        );

        assert_has(&folder.read("dist/sitemap.xml"), &[expected]);
    }
}

#[test]
fn a_page_that_is_hardly_translated_is_built_but_not_advertised() {
    let news = "<html lang=en><head><title>Kiln</title></head><body><p>We fired the big kiln on Sunday.</p>";
    let settings = format!("{PUBLISHED}advertise_at: 50");
    let folder = Folder::project(&settings, &[("index.html", HOME), ("news.html", news)])
        .with_languages("de");
    folder.answer("languages/de.yaml", "Kiln", "Ofen");
    folder.answer("languages/de.yaml", "Care", "Pflege");

    build(&folder);

    assert_has(&folder.read("dist/index.html"), &["hreflang=\"de\""]);
    assert_has(&folder.read("dist/de/news.html"), &["Ofen"]);
    assert_lacks(&folder.read("dist/de/news.html"), &["hreflang"]);
    assert_lacks(&folder.read("dist/news.html"), &["hreflang=\"de\""]);
    assert_lacks(&folder.read("dist/sitemap.xml"), &["de/news.html"]);
}

#[test]
fn the_alternates_can_go_into_the_sitemap_in_place_of_the_head() {
    let settings = format!("{PUBLISHED}hreflang: sitemap");

    let folder = built(
        &settings,
        "de en-XA",
        &[("index.html", HOME), ("care/index.html", CARE)],
    );

    let links = "<xhtml:link rel=\"alternate\" hreflang=\"en\" href=\"https://kiln.example/care/\"/>\
        <xhtml:link rel=\"alternate\" hreflang=\"de\" href=\"https://kiln.example/de/care/\"/>\
        <xhtml:link rel=\"alternate\" hreflang=\"x-default\" href=\"https://kiln.example/care/\"/></url>";
    let sitemap = folder.read("dist/sitemap.xml");
    assert_eq!(sitemap.matches(links).count(), 2, "{sitemap}");
    roxmltree::Document::parse(&sitemap).unwrap();

    let page = folder.read("dist/de/care/index.html");
    assert_has(&page, &["canonical"]);
    assert_lacks(&page, &["alternate"]);
}

#[test]
fn search_engines_get_language_codes_that_they_know() {
    let page = with_head(r#"<meta property="og:locale" content="en_GB">"#);

    let folder = built(PUBLISHED, "es-419 eo", &[("index.html", &page)]);

    let home = folder.read("dist/index.html");
    assert_has(
        &home,
        &[r#"hreflang="es" href="https://kiln.example/es-419/"#],
    );
    assert_lacks(&home, &[r#"hreflang="es-419""#]);
    assert_has(
        &folder.read("dist/es-419/index.html"),
        &[r#"lang="es-419""#, r#"content="es_LA""#],
    );
    assert_has(&folder.read("dist/eo/index.html"), &[r#"content="eo_EO""#]);
}

#[test]
fn two_languages_never_share_an_hreflang_code() {
    let settings = format!("{PUBLISHED}hreflang: sitemap");
    let languages = "es-419 es es-MX de-1901 de ast";
    let folder = Folder::project(&settings, &[("a.html", CARE)]).with_languages(languages);

    let printed = folder.exits(0, "build");

    assert_has(&printed.stderr, &["no code for de-1901", "no code for ast"]);
    let sitemap = folder.read("dist/sitemap.xml");
    let source = sitemap.lines().find(|line| line.contains("<loc>")).unwrap();
    for (code, language) in [
        ("de", "de"),
        ("es", "es"),
        ("es-MX", "es-MX"),
        ("es-AR", "es-419"),
    ] {
        let link = format!(r#"hreflang="{code}" href="https://kiln.example/"#);
        assert_eq!(source.matches(&link).count(), 1, "{source}");
        assert_has(source, &[&format!("{link}{language}/a.html")]);
    }
    assert_lacks(source, &["1901", "ast"]);
    assert_has(
        &sitemap,
        &["<url><loc>https://kiln.example/de-1901/a.html</loc></url>"],
    );
}

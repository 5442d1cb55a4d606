//! Feeds, web manifests and MkDocs' search index, which `documents` has written in each language.

use serde_json::{Value, json};

use super::*;

const DE: &str = "languages/de.yaml";

const RSS: &str = r#"<?xml version="1.0" encoding="utf-8"?>
<?xml-stylesheet href="feed.xsl" type="text/xsl"?>
<rss version='2.0' xmlns:atom="http://www.w3.org/2005/Atom"><channel>
  <title>Kiln</title> <!-- kept -->
  <link>https://kiln.example/</link>
  <description> News from the kiln </description>
  <language>en-us</language>
  <atom:link href="https://kiln.example/feed.xml" rel="self"/>
  <item>
    <title><![CDATA[Washing up]]></title>
    <link>https://kiln.example/care/</link>
    <guid>https://kiln.example/care/</guid>
    <description>&lt;p class=&#34;a&#34;&gt;Read &lt;a href=&#34;/care/&#34;&gt;this&lt;/a&gt;.&lt;/p&gt;&lt;p&gt;Rinse by hand.&lt;img src=&#34;m.png&#34;&gt;&lt;/p&gt;</description>
  </item>
  <item><guid isPermaLink="false">post-12</guid><description><![CDATA[<p>Glaze</p>]]></description></item>
</channel></rss>
"#;

const ATOM: &str = r#"<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="en" xml:base="https://kiln.example/">
<title>Kiln</title><id>tag:kiln.example,2031:feed</id><link href="care/" hreflang="en"/>
<link href="https://kiln.example/" hreflang="fr"/><author><name>Kiln</name></author>
<entry><id>https://kiln.example/care/</id><summary type="html">Dry &lt;b>well&lt;/b></summary>
<content type="xhtml"><div xmlns="http://www.w3.org/1999/xhtml"><p>Soak<br/>twice</p></div></content></entry>
</feed>"#;

const MANIFEST: &str = r#"{ "name": "Kiln", "short_name": "Pots", "lang": "en", "dir": "ltr",
  "id": "/", "start_url": "./?from=app", "scope": "/", "display": "standalone",
  "icons": [{"src": "care/m.png"}, {"src": "/care/m.png"}],
  "shortcuts": [{"name": "Care", "url": "/care/"}] }"#;

fn with_documents(settings: &str, languages: &str, documents: &[(&str, &str)]) -> Folder {
    let names: Vec<&str> = documents.iter().map(|(name, _)| *name).collect();
    let settings = format!("{PUBLISHED}documents: {names:?}\n{settings}");

    let mut files = vec![
        ("index.html", HOME),
        ("care/index.html", CARE),
        ("care/m.png", "x"),
    ];
    files.extend(documents);
    Folder::project(&settings, &files).with_languages(languages)
}

fn json_of(folder: &Folder, name: &str) -> Value {
    serde_json::from_str(&folder.read(name)).unwrap()
}

#[test]
fn a_feed_changes_only_its_texts_links_ids_and_language() {
    let folder = with_documents("", "de", &[("feed.xml", RSS)]);
    folder.answer(DE, "Kiln", "Ofen & Co");
    folder.answer(DE, "News from the kiln", "Neues");
    folder.answer(DE, "Washing up", "Abwasch");
    folder.answer(DE, "Read <a1>this</a1>.", "<a1>Dies</a1> lesen & merken.");
    folder.answer(DE, "Rinse by hand.", "Von Hand spülen.");
    folder.answer(DE, "Glaze", "Glasur");

    build(&folder);

    let expected = RSS
        .replace("\"feed.xsl", "\"../feed.xsl")
        .replace("Kiln", "Ofen &amp; Co")
        .replace("kiln.example/", "kiln.example/de/")
        .replace("News from the kiln", "Neues")
        .replace("en-us", "de")
        .replace("Washing up", "Abwasch")
        .replace("Read &lt;a href=&#34;/", "&lt;a href=&#34;/de/")
        .replace("this&lt;/a&gt;.", "Dies&lt;/a&gt; lesen &amp;amp; merken.")
        .replace("Rinse by hand.", "Von Hand spülen.")
        .replace("m.png", "../../care/m.png")
        .replace("post-12", "post-12#de")
        .replace("Glaze", "Glasur");
    assert_eq!(folder.read("dist/de/feed.xml"), expected);
    assert_eq!(folder.read("dist/feed.xml"), RSS);
}

#[test]
fn an_atom_feed_follows_its_base_and_keeps_other_languages() {
    let folder = with_documents("", "de", &[("feed.atom", ATOM)]);
    folder.answer(DE, "Kiln", "Ofen");
    folder.answer(DE, "Dry <b1>well</b1>", "<b1>Gut</b1> trocknen");
    folder.answer(DE, "Soak<br1/>twice", "Zweimal<br1/>wässern & so");

    build(&folder);

    let expected = ATOM
        .replace("lang=\"en\"", "lang=\"de\"")
        .replace("<title>Kiln", "<title>Ofen")
        .replace(":feed<", ":feed#de<")
        .replace("care/", "de/care/")
        .replace("Dry &lt;b>well&lt;/b>", "&lt;b>Gut&lt;/b> trocknen")
        .replace("Soak<br/>twice", "Zweimal<br/>wässern &amp; so");
    assert_eq!(folder.read("dist/de/feed.atom"), expected);
}

#[test]
fn no_translation_can_break_a_document() {
    let hostile = "</title>]]> \"&' \u{fffe}<x";
    let folder = with_documents("", "de", &[("feed.xml", RSS), ("a.webmanifest", MANIFEST)]);
    for source in ["News from the kiln", "Washing up", "Glaze", "Pots"] {
        folder.answer(DE, source, hostile);
    }
    // YAML has this character only as an escape, and XML not at all.
    folder.write(DE, folder.read(DE).replace('\u{fffe}', "\\uFFFE"));

    folder.exits(0, "build");

    let feed = folder.read("dist/de/feed.xml");
    let parsed = roxmltree::Document::parse(&feed).unwrap();
    let texts: Vec<&str> = parsed
        .descendants()
        .filter_map(|node| node.text())
        .collect();
    assert!(texts.contains(&"</title>]]> \"&' <x"), "{texts:?}");
    assert!(texts.contains(&"<p>&lt;/title&gt;]]&gt; \"&amp;' &lt;x</p>"));
    let manifest = json_of(&folder, "dist/de/a.webmanifest");
    assert_eq!(manifest["short_name"], hostile.replace('\u{fffe}', ""));

    folder.answer(DE, "Read <a1>this</a1>.", "Lies <a1>das");
    folder.fails("data check", &["de.yaml", "a1"]);
    folder.fails("build", &["de.yaml", "a1"]);
    assert_eq!(folder.read("dist/de/feed.xml"), feed);
}

#[test]
fn only_the_text_that_no_page_has_is_listed_counted_and_exported() {
    let feed = "<rss><channel><title>Kiln</title><description>Read the news.</description>\
                <copyright>Ours</copyright></channel></rss>";
    let folder = with_documents("", "de", &[("feed.xml", "<rss/>")]);
    folder.write("site/feed.xml", feed);
    folder.write("site/news.html", "<p>Read <b>the news</b>.</p>");
    folder.ok("data update");

    let listed = &folder.yaml(DE)["feed.xml"];
    assert_eq!(listed["text"].as_sequence().unwrap().len(), 1);
    for source in ["Kiln", "Care", "Open daily", "Rinse by hand."] {
        folder.answer(DE, source, "Wort");
    }
    folder.answer(DE, "Read <b1>the news</b1>.", "Lies <b1>Neues</b1>.");
    folder.fails("build --strict", &["1 untranslated entry"]);
    assert!(!folder.has("dist/de/feed.xml"));

    folder.ok("data export --format po --output po");
    folder.answer("po/de.po", "Ours", "Unser");
    folder.ok("data import po/de.po");
    folder.ok("data check");
    folder.ok("build --strict");
    let translated = ["<title>Wort<", ">Lies Neues.<", ">Unser<"];
    assert_has(&folder.read("dist/de/feed.xml"), &translated);

    folder.replace("site/feed.xml", "Ours", "All rights reserved");
    folder.ok("data update");
    assert_eq!(folder.yaml(DE)["obsolete"][0]["text"], "Unser");
}

#[test]
fn a_document_may_differ_from_the_page_whose_text_it_has() {
    let folder = with_documents("", "de", &[("a.webmanifest", MANIFEST)]);
    folder.answer(DE, "Kiln", "Ofen");
    let own = "- {id: kiln, original: Kiln, text: App}\n    - id: pots";
    folder.replace(DE, "- id: pots", own);

    folder.ok("data update");
    build(&folder);

    assert_eq!(json_of(&folder, "dist/de/a.webmanifest")["name"], "App");
    assert_has(&folder.read("dist/de/index.html"), &["<title>Ofen<"]);
}

#[test]
fn documents_are_asked_for_once_and_inherited() {
    let documents = [("feed.xml", RSS), ("b.rss", RSS)];
    let folder = with_documents("ask_once: true\ninherit: true", "de de-AT", &documents);
    for source in ["original: Kiln\n", "original: Glaze\n"] {
        assert_eq!(folder.read(DE).matches(source).count(), 1);
    }
    folder.answer(DE, "Kiln", "Ofen");
    folder.answer(DE, "Glaze", "Glasur");

    build(&folder);

    let feed = folder.read("dist/de-AT/b.rss");
    assert_has(&feed, &["<title>Ofen<", "Glasur", "<language>de-AT<"]);
}

#[test]
fn a_manifest_and_the_links_to_it_follow_every_layout() {
    let layouts = [
        ("", "/ar/", "../care/m.png"),
        ("assets: copied", "/ar/", "care/m.png"),
        ("hosts: {ar: 'https://ar.example/'}", "/", "care/m.png"),
    ];
    for (settings, root, icon) in layouts {
        let folder = with_documents(settings, "ar", &[("app.json", MANIFEST)]);
        let links = "<link rel=manifest href='../app.json'><a href='/app.json'>App</a>";
        folder.write("site/care/links.html", links);
        folder.answer("languages/ar.yaml", "Kiln", "فرن");

        build(&folder);

        let expected = MANIFEST
            .replace("Kiln", "فرن")
            .replace("\"en\"", "\"ar\"")
            .replace("ltr", "rtl")
            .replace("\"scope\": \"/", &format!("\"scope\": \"{root}"))
            .replace("\"url\": \"/", &format!("\"url\": \"{root}"))
            .replace("\"care/m.png", &format!("\"{icon}"));
        assert_eq!(folder.read("dist/ar/app.json"), expected, "{settings}");
        assert_eq!(
            folder.read("dist/ar/care/links.html"),
            links.replace("'/app", &format!("'{root}app"))
        );
    }
}

#[test]
fn a_feed_on_a_host_of_its_own_links_to_that_host() {
    let hosts = "hosts: {de: 'https://ofen.example/'}";
    let folder = with_documents(hosts, "de", &[("feed.xml", RSS)]);

    build(&folder);

    assert_lacks(&folder.read("dist/de/feed.xml"), &["kiln.example", "/de/"]);
    assert_eq!(folder.read("dist/en/feed.xml"), RSS);
    assert!(!folder.has("dist/feed.xml"));
}

#[test]
fn subscribers_keep_their_feed_and_its_ids_when_the_source_moves() {
    let folder = with_documents("source_at_root: false", "de", &[("feed.xml", RSS)]);

    build(&folder);

    let item = [
        "<link>https://kiln.example/en/care/</link>",
        "<guid isPermaLink=\"false\">https://kiln.example/care/</guid>",
        ">post-12<",
    ];
    assert_has(&folder.read("dist/feed.xml"), &item);
    assert_has(&folder.read("dist/en/feed.xml"), &item);
}

#[test]
fn other_encodings_and_byte_order_marks_are_read() {
    let folder = with_documents("", "de", &[("feed.xml", RSS), ("app.json", MANIFEST)]);
    let old = "<?xml version='1.0' encoding='ISO-8859-1'?><rss><title>Café</title></rss>";
    folder.write("site/feed.xml", windows_1252(old));
    folder.write("site/app.json", format!("\u{feff}{MANIFEST}"));
    folder.ok("data update");
    folder.answer(DE, "Café", "Café ☕");

    build(&folder);

    let expected = old.replace("ISO-8859-1", "UTF-8").replace("é", "é ☕");
    assert_eq!(folder.read("dist/de/feed.xml"), expected);
    let manifest = folder.read("dist/de/app.json");
    assert_has(&manifest, &["\u{feff}{", "\"lang\": \"de\","]);
}

#[test]
fn what_cannot_be_translated_is_reported_with_its_place() {
    let folder = with_documents("", "de", &[("feed.xml", RSS), ("app.json", MANIFEST)]);
    let listed = folder.read(DE);

    folder.write("site/feed.xml", "<rss>\n<title>A & B</title></rss>");
    folder.write("site/app.json", "{\n\n\"name\": }");
    for command in ["build", "data update", "data check"] {
        folder.fails(command, &["feed.xml:2", "XML", "app.json:3", "JSON"]);
    }
    assert_eq!(folder.read(DE), listed);

    folder.write("site/app.json", "{\"äöü\": ?, \"name\": \"Kiln\"}");
    folder.fails("build", &["app.json:1:9"]);

    folder.write("site/feed.xml", "<svg/>");
    std::fs::remove_file(folder.path("site/app.json")).unwrap();
    folder.warns("build", &["is only copied", "no file matches `app.json`"]);
    assert_eq!(folder.read("dist/feed.xml"), "<svg/>");

    let files = [("index.html", HOME), ("feed.xml", RSS)];
    Folder::project("documents: feed.xml", &files)
        .with_languages("de")
        .warns("build", &["feed.xml:5", "base_url"]);
}

#[test]
fn init_leaves_a_broken_manifest_to_be_copied() {
    let folder = Folder::with(&[("site/index.html", HOME), ("site/a.webmanifest", "{")]);

    folder.exits(0, "init site de");

    build(&folder);
    assert_eq!(folder.read("dist/a.webmanifest"), "{");
}

#[test]
fn a_language_may_have_a_feed_of_its_own() {
    let own = "<rss><title>Eigenes</title></rss>";
    let files = [
        ("index.html", HOME),
        ("feed.xml", RSS),
        ("de/index.html", "<html lang=de><p>Hallo"),
        ("de/feed.xml", own),
    ];
    let settings = format!("{PUBLISHED}source_language: en\ndocuments: feed.xml\n");
    Folder::project(&settings, &files)
        .with_languages("de")
        .fails("build", &["both have the export de/feed.xml"]);

    let folder = built(&format!("{settings}own_pages: true"), "de fr", &files);

    assert_eq!(folder.read("dist/de/feed.xml"), own);
    assert_has(&folder.read("dist/fr/feed.xml"), &["<language>fr<"]);
}

#[test]
fn html_generate_passes_over_documents() {
    let feed = "<rss><title>News</title></rss>";
    let folder = with_documents("", "de", &[("a.xml", feed), ("b.xml", feed)]);
    for source in ["Kiln", "Care", "Open daily", "Rinse by hand.", "News"] {
        folder.answer(DE, source, "Wort");
    }

    folder.ok("template prepare");
    folder.ok("html generate --strict");

    assert_has(&folder.read("dist/de/index.html"), &["Wort"]);
    assert!(!folder.has("dist/de/a.xml"));
    assert_lacks(&folder.read(".bob/templates/data.yaml"), &["News"]);
}

const INDEX: &str = "search/search_index.json";

/// A site with one page of MkDocs, translated into German but for its last sentence.
fn mkdocs(script: &str, index: Value, assets: &[&str]) -> Folder {
    let page = format!(
        "<html lang=en><body><nav>Menu</nav><div role=main>\
         <h1 id=care>Care<a class=headerlink href=#care>¶</a></h1><p>Rinse <code>a&lt;b</code></p>\
         <h2 id=dry>Dry</h2><p>Wait</p></div>{script}"
    );
    let index = index.to_string();
    let mut files = vec![("care/index.html", page.as_str()), (INDEX, &index)];
    files.extend(assets.iter().map(|name| (*name, "x")));

    let folder = Folder::project("documents: search_index.json\nskip: .headerlink", &files)
        .with_languages("de ta uk");
    folder.answer(DE, "Care", "Pflege");
    folder.answer(DE, "Rinse <code1>a<b</code1>", "Spüle <code1>a<b</code1>");
    folder.answer(DE, "Dry", "Trocknen");
    folder
}

fn entry(location: &str, title: &str, text: &str) -> Value {
    json!({"location": location, "title": title, "text": text})
}

#[test]
fn the_index_of_material_follows_a_renamed_page() {
    let worker = "assets/javascripts/workers/search.js";
    let script = format!(
        r#"<script id=__config type=application/json>{{"base": "..", "search": "../{worker}"}}</script>"#
    );
    let index = json!({
        "config": {"lang": ["en"], "pipeline": []},
        "docs": [entry("care/", "Care", "…"), entry("care/#dry", "Dry", "…")],
    });
    let stemmer = "assets/javascripts/lunr/min/lunr.de.min.js";
    let broken = "assets/javascripts/lunr/min/lunr.ta.min.js";
    let multi = "assets/javascripts/lunr/min/lunr.multi.min.js";
    let folder = mkdocs(&script, index.clone(), &[worker, stemmer, broken, multi]);
    folder.replace(
        DE,
        "export: de/care/index.html",
        "export: de/a/b/pflege.html",
    );

    build(&folder);

    let expected = json!({
        "config": {"lang": ["en", "de"], "pipeline": []},
        "docs": [
            entry("a/b/pflege.html", "Pflege", "<p>Spüle <code>a&lt;b</code></p>"),
            entry("a/b/pflege.html#dry", "Trocknen", "<p>Wait</p>"),
        ],
    });
    assert_eq!(json_of(&folder, &format!("dist/de/{INDEX}")), expected);
    assert_has(
        &folder.read("dist/de/a/b/pflege.html"),
        &[r#""base": "../../", "search": "../../../assets/"#],
    );
    for language in ["ta", "uk"] {
        let without_stemmer = json_of(&folder, &format!("dist/{language}/{INDEX}"));
        assert_eq!(without_stemmer["config"], index["config"]);
    }
    assert_eq!(folder.read(&format!("dist/{INDEX}")), index.to_string());
}

#[test]
fn a_plain_index_has_whole_pages_and_takes_its_scripts_along() {
    let index = json!({
        "config": {"lang": ["en"], "indexing": "full"},
        "docs": [entry("care/", "Care", "…"), entry("care/#care", "Care", "…")],
        "index": {"version": "prebuilt"},
    });
    let script = "<script>var base_url = '..';</script>";
    let folder = mkdocs(script, index, &["search/worker.js"]);
    folder.replace(DE, "export: de/care/index.html", "export: de/pflege.html");

    let printed = folder.exits(0, "build");

    let expected = json!({
        "config": {"lang": ["en"], "indexing": "full"},
        "docs": [
            entry("pflege.html", "Pflege", "Pflege Spüle a<b Trocknen Wait"),
            entry("pflege.html#care", "Pflege", "Spüle a<b"),
        ],
    });
    assert_eq!(json_of(&folder, &format!("dist/de/{INDEX}")), expected);
    assert!(folder.has("dist/de/search/worker.js"));
    assert_has(&folder.read("dist/de/pflege.html"), &["base_url = \"./\";"]);
    assert_has(&folder.read("dist/uk/care/index.html"), &[script]);
    assert_has(&printed.stderr, &["no stemmer for de"]);
}

#[test]
fn serve_writes_documents_as_they_and_their_translations_change() {
    let folder = with_documents("", "de", &[("feed.xml", RSS)]);
    let server = folder.serve();
    let shows = |part: &str| {
        eventually(part, || {
            let response = ureq::get(format!("http://{}/de/feed.xml", server.address)).call();
            response.is_ok_and(|mut ok| ok.body_mut().read_to_string().unwrap().contains(part))
        });
    };

    shows("<link>/de/care/</link>");
    folder.answer(DE, "Glaze", "Glasur");
    shows("<p>Glasur</p>");
    folder.replace("site/feed.xml", "Washing up", "Drying");
    shows("Drying");
}

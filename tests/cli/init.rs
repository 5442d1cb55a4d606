//! `bob init` looks at the site, and writes the settings that it needs.

use serde_yaml::Value;

use crate::harness::{Folder, assert_has, assert_lacks, expect_exit};

const PLAIN: &str = "<html lang=en><p>Mugs";

fn canonical(address: &str) -> String {
    format!("<html lang=en><link rel=canonical href='{address}'><p>Mugs")
}

fn sitemap(addresses: &[&str]) -> String {
    let urls: Vec<_> = addresses
        .iter()
        .map(|address| format!("<url><loc>{address}</loc></url>"))
        .collect();
    format!("<urlset>{}</urlset>", urls.concat())
}

/// The settings that `init` writes for a site of these files.
fn settings_for(files: &[(&str, &str)]) -> Value {
    let folder = Folder::site(files);
    folder.ok("init site de");
    folder.yaml("bob.yaml")
}

fn list(value: &Value) -> Vec<String> {
    serde_yaml::from_value(value.clone()).unwrap()
}

#[test]
fn a_plain_site_gets_the_usual_settings_each_with_a_reason() {
    let folder = Folder::site(&[("index.html", PLAIN)]);

    folder.ok("init site de");

    let expected = "{source: site, data: languages, output: dist, source_language: en, \
        switcher: floating, skip: [.notranslate], defaults: 2}";
    assert_eq!(
        folder.yaml("bob.yaml"),
        serde_yaml::from_str::<Value>(expected).unwrap()
    );
    let text = folder.read("bob.yaml");
    assert!(
        text.split("\n\n")
            .all(|paragraph| paragraph.starts_with("# "))
    );
    assert_eq!(text.split("\n\n").count(), 10);
    folder.ok("data update --check");
}

#[test]
fn the_commented_hints_are_valid_settings() {
    let folder = Folder::site(&[("index.html", PLAIN)]);
    folder.ok("init site de");

    for key in ["base_url", "advertise_at", "hosts"] {
        folder.replace("bob.yaml", &format!("# {key}:"), &format!("{key}:"));
    }

    assert_has(&folder.ok("config").stdout, &["https://example.com/", "80"]);
}

#[test]
fn links_under_the_found_path_stay_in_the_language() {
    let home = canonical("https://kiln.example/blog/") + "<a href='/blog/care/'>Care</a>";
    let care = canonical("https://kiln.example/blog/care/");
    let folder = Folder::site(&[("index.html", &home), ("care/index.html", &care)]);

    let printed = folder.ok("init site de");
    folder.exits(0, "build");

    assert_has(&printed.stdout, &["base_url: https://kiln.example/blog/"]);
    assert_has(
        &folder.read("dist/de/index.html"),
        &["/blog/de/care/", "https://kiln.example/blog/de/"],
    );
}

#[test]
fn the_address_is_found_in_every_spelling_of_a_page() {
    for (page, address) in [
        ("index.html", "https://kiln.example/v1.2"),
        (
            "index.html",
            "https://kiln.example/v1.2/index.html?from=feed#top",
        ),
        (
            "care/index.html",
            "https://user:secret@kiln.example/v1.2/care",
        ),
        ("care.html", "https://kiln.example/v1.2/care/"),
        ("v1.2/index.html", "https://kiln.example/v1.2/v1.2/"),
        (
            "größe.html",
            "https://kiln.example/v1.2/gr%C3%B6%C3%9Fe.html",
        ),
    ] {
        let settings = settings_for(&[(page, &canonical(address))]);
        assert_eq!(
            settings["base_url"], "https://kiln.example/v1.2/",
            "{address}"
        );
    }
}

#[test]
fn the_address_may_come_from_og_url_or_the_sitemap() {
    let page =
        "<link rel=canonical href=/a/><meta property=og:url content=https://kiln.example/a/>";
    assert_eq!(
        settings_for(&[("index.html", page)])["base_url"],
        "https://kiln.example/a/"
    );

    let settings = settings_for(&[
        ("index.html", PLAIN),
        ("care/index.html", PLAIN),
        ("sitemap.xml", &sitemap(&["https://kiln.example/b/care/"])),
    ]);
    assert_eq!(settings["base_url"], "https://kiln.example/b/");
}

#[test]
fn a_feed_gives_the_address_where_nothing_else_does() {
    let feed = (
        "feed.xml",
        "<feed><link rel='self' href='https://news.example/a/feed.xml'/></feed>",
    );

    let settings = settings_for(&[("index.html", PLAIN), feed]);
    assert_eq!(settings["base_url"], "https://news.example/a/");

    let settings = settings_for(&[("index.html", &canonical("https://kiln.example/")), feed]);
    assert_eq!(settings["base_url"], "https://kiln.example/");
}

#[test]
fn guest_pages_and_redirects_do_not_give_the_address() {
    let ash = canonical("https://journal.example/ash");
    let salt = canonical("https://journal.example/salt");
    let home = canonical("https://kiln.example/");
    let redirect = canonical("https://kiln.example/start/")
        + "<meta http-equiv=refresh content='0; url=start/'>";

    let settings = settings_for(&[
        ("index.html", &home),
        ("ash.html", &ash),
        ("b.html", PLAIN),
        ("salt.html", &salt),
    ]);
    assert_eq!(settings["base_url"], "https://kiln.example/");

    let settings = settings_for(&[
        ("index.html", &home),
        ("ash.html", &ash),
        ("salt.html", &salt),
    ]);
    assert_eq!(settings["base_url"], "https://kiln.example/");

    let settings = settings_for(&[("index.html", PLAIN), ("ash.html", &ash)]);
    assert!(settings["base_url"].is_null());

    let settings = settings_for(&[("index.html", &redirect), ("start/index.html", PLAIN)]);
    assert!(settings["base_url"].is_null());
}

#[test]
fn a_local_address_is_not_taken() {
    for address in [
        "http://localhost:1313/",
        "http://127.0.0.1:8000/",
        "http://[::1]/",
        "file:///doc/index.html",
    ] {
        let folder = Folder::site(&[("index.html", &canonical(address))]);

        let printed = folder.ok("init site de");

        assert!(folder.yaml("bob.yaml")["base_url"].is_null(), "{address}");
        assert_has(&printed.stderr, &["set `base_url`"]);
    }
}

#[test]
fn the_output_is_no_folder_of_the_users() {
    for (source, other_file, output) in [
        ("dist", "notes.txt", "translated"),
        ("dist/client", "notes.txt", "translated"),
        ("dist", "translated/a.txt", "translated-2"),
        ("site", "dist/app.js", "translated"),
        ("site", "dist/.gitkeep", "dist"),
    ] {
        let page = format!("{source}/index.html");
        let folder = Folder::with(&[(&page, PLAIN), (other_file, "x")]);

        folder.ok(&format!("init {source} de"));
        folder.exits(0, "build");

        assert!(folder.has(&format!("{output}/de/index.html")), "{source}");
        assert_eq!(folder.read(&page), PLAIN);
    }
}

#[test]
fn a_named_output_is_kept_unless_it_is_the_source() {
    let folder = Folder::with(&[("site/index.html", PLAIN), ("www/old.txt", "x")]);

    folder.fails(
        "init site de --output site",
        &["the output folder is an input folder"],
    );
    assert!(!folder.has("bob.yaml"));

    folder.ok("init site de --output www --data-files texts");
    assert_eq!(folder.yaml("bob.yaml")["output"], "www");
    assert!(folder.has("texts/de.yaml"));
}

#[test]
fn variables_do_not_choose_the_folders() {
    let folder = Folder::site(&[("index.html", PLAIN)]);
    let mut command = folder.command("init site de");
    for name in ["BOB_SOURCE", "BOB_DATA", "BOB_OUTPUT"] {
        command.env(name, "elsewhere");
    }

    expect_exit(&mut command, 0);

    assert_lacks(&folder.read("bob.yaml"), &["elsewhere"]);
    assert!(folder.has("languages/de.yaml"));
}

#[test]
fn assets_are_copied_where_a_script_names_one_relative_to_the_page() {
    for (markup, is_copied) in [
        ("<script>fetch('data.json?v=2')</script>", true),
        ("<script>image.src = `img/${name}.png`</script>", true),
        ("<img onclick=\"this.src = './img/a.png'\">", true),
        ("<script src=js/loads.js></script>", true),
        ("<script type=module src=/js/imports.js></script>", true),
        ("<script type=module>import './js/loads.js'</script>", true),
        (
            "<script type=module>import {a} from './js/quiet.js'</script>",
            false,
        ),
        (
            "<script type=importmap>{\"imports\": {\"a\": \"./js/quiet.js\"}}</script>",
            false,
        ),
        (
            "<script>fetch('/data.json'); go('index.html', 'img', './')</script>",
            false,
        ),
        (
            "<script src=https://cdn.example/js/loads.js></script>",
            false,
        ),
        ("<code>fetch('data.json')</code>", false),
    ] {
        let settings = settings_for(&[
            ("index.html", markup),
            ("data.json", "{}"),
            ("img/a.png", "x"),
            ("js/loads.js", "import './imports.js'; fetch(\"data.json\")"),
            ("js/imports.js", "import('./loads.js')"),
            ("js/quiet.js", "export const a = 'text/html'"),
        ]);
        assert_eq!(settings["assets"] == "copied", is_copied, "{markup}");
    }
}

#[test]
fn mkdocs_and_sphinx_sites_get_copied_assets_and_their_own_settings() {
    let mkdocs = settings_for(&[
        (
            "index.html",
            "<meta name=generator content='mkdocs-1.6.1'><a class=headerlink>¶</a>",
        ),
        ("search/search_index.json", "{\"docs\": []}"),
    ]);
    assert_eq!(mkdocs["assets"], "copied");
    assert_eq!(list(&mkdocs["documents"]), ["search_index.json"]);
    assert_eq!(list(&mkdocs["skip"]), [".notranslate"]);

    let page = ("index.html", "<dt class='sig py'>boil(water)</dt>");
    let sphinx = settings_for(&[page, ("_static/doctools.js", "")]);
    assert_eq!(sphinx["assets"], "copied");
    assert_eq!(list(&sphinx["skip"]), [".notranslate", ".sig"]);

    assert_eq!(list(&settings_for(&[page])["skip"]), [".notranslate"]);
}

#[test]
fn material_for_mkdocs_gets_a_menu_and_alternates_that_its_scripts_cope_with() {
    let settings = settings_for(&[("index.html", "<div data-md-component=container>Mugs</div>")]);

    assert_eq!(
        settings["switcher"],
        "floating in [data-md-component=container]"
    );
    assert_eq!(settings["hreflang"], "sitemap");
}

#[test]
fn the_listings_of_docbook_are_not_offered() {
    let page = "<meta name=generator content='DocBook XSL Stylesheets'><p>Ask for all rows.</p>\
        <pre class=programlisting>SELECT * FROM weather</pre><pre class=screen>(3 rows found)</pre>";
    let folder = Folder::site(&[("index.html", page)]);

    folder.ok("init site de");

    let german = folder.read("languages/de.yaml");
    assert_has(&german, &["Ask for all rows."]);
    assert_lacks(&german, &["SELECT", "3 rows found"]);
}

#[test]
fn the_signatures_of_typedoc_are_not_offered() {
    let page = "<script id=tsd-search-script></script><div class=tsd-signature>boil(water)</div>\
        <h4>Returns <span class=tsd-signature-type>boolean</span></h4>";
    let folder = Folder::site(&[("index.html", page)]);

    folder.ok("init site de");

    let file = folder.read("languages/de.yaml");
    assert_has(&file, &["Returns <span1/>"]);
    assert_lacks(&file, &["boil", "original: boolean"]);
}

#[test]
fn generators_that_would_read_bobs_files_are_noted() {
    for (generator, hint) in [
        ("Jekyll v4.3.1", "_config.yml"),
        ("Eleventy v3.0.0", ".eleventyignore"),
    ] {
        let page = format!("<meta name=generator content='{generator}'><p>Mugs");
        let folder = Folder::site(&[("index.html", &page)]);

        assert_has(&folder.ok("init site de").stderr, &[hint]);
    }
}

#[test]
fn text_that_a_generators_scripts_write_is_noted_once_with_its_settings() {
    let mkdocs = "<meta name=generator content=mkdocs-1.6.1><p>Mugs";
    let material = format!("{mkdocs}<div data-md-component=container></div>");
    let typedoc = "<script id=tsd-search-script></script><p>Mugs";

    for (page, asset, example) in [
        (mkdocs, "a.js", "No results found"),
        (material.as_str(), "a.js", "Type to start searching"),
        (PLAIN, "_static/doctools.js", "Search Results"),
        (typedoc, "a.js", "Copied!"),
    ] {
        let folder = Folder::site(&[("index.html", page), (asset, "")]);

        let notes = folder.ok("init site de").stderr;

        assert_has(&notes, &[example, "`script_texts: texts.txt`"]);
        assert_eq!(notes.matches("`runtime: true`").count(), 1);

        let settings = folder.read("bob.yaml") + "runtime: true\nscript_texts: texts.txt\n";
        folder.write("bob.yaml", settings);
        assert_lacks(&folder.ok("init --suggest").stderr, &[example]);
    }

    let plain = Folder::site(&[("index.html", PLAIN)]).ok("init site de");
    assert_lacks(&plain.stderr, &["scripts write"]);
}

#[test]
fn init_says_what_bob_will_do_and_what_comes_next() {
    for page in [PLAIN, "<div data-md-component=container>Mugs</div>"] {
        let printed = Folder::site(&[("index.html", page)]).ok("init site de");

        assert_has(
            &printed.stdout,
            &[
                "bob adds a language menu",
                "these CSS selectors are not translated",
                "`bob serve`",
                "`bob translate`",
            ],
        );
    }
}

#[test]
fn icon_names_are_skipped_after_the_users_selectors() {
    let page =
        "<div class=material-icons>home</div><div class=notranslate>Kiln</div><h1>Sale</h1><p>Mugs";
    let folder = Folder::site(&[("index.html", page)]);

    folder.ok("init site de --skip h1");

    assert_eq!(
        list(&folder.yaml("bob.yaml")["skip"]),
        ["h1", ".notranslate", ".material-icons"]
    );
    let file = folder.read("languages/de.yaml");
    assert_has(&file, &["Mugs"]);
    assert_lacks(&file, &["home", "Kiln", "Sale"]);
}

#[test]
fn notranslate_on_a_whole_page_does_not_skip_it() {
    let folder = Folder::site(&[(
        "index.html",
        "<html class=notranslate><p>Mugs<p class=notranslate>Kiln",
    )]);

    folder.ok("init site de");

    assert_has(&folder.read("languages/de.yaml"), &["Mugs"]);
    assert_lacks(&folder.read("languages/de.yaml"), &["Kiln"]);
}

#[test]
fn verification_pages_are_copied_verbatim_and_leftover_files_are_excluded() {
    let proof = "google-site-verification: google12ab34cd.html";
    let folder = Folder::site(&[
        ("index.html", PLAIN),
        ("google-maps.html", "<p>Directions"),
        ("google12ab34cd.html", proof),
        ("[a].html", PLAIN),
        ("[a].html~", "old"),
        ("index.html.gz", "old"),
        ("download/index.html.gz", "kept"),
        ("img/Thumbs.db", "x"),
    ]);

    folder.ok("init site de");
    folder.exits(0, "build");

    assert_has(&folder.read("languages/de.yaml"), &["Directions"]);
    assert_lacks(&folder.read("languages/de.yaml"), &["verification"]);
    assert_eq!(folder.read("dist/google12ab34cd.html"), proof);
    assert!(folder.has("dist/download/index.html.gz"));
    for name in [
        "de/google12ab34cd.html",
        "[a].html~",
        "index.html.gz",
        "img/Thumbs.db",
    ] {
        assert!(!folder.has(&format!("dist/{name}")), "{name}");
    }
}

#[test]
fn feeds_and_manifests_are_documents() {
    let rss = "<?xml version='1.0'?><rss><channel/></rss>";
    let settings = settings_for(&[
        ("index.html", "<link rel=manifest href=/app.json><p>Mugs"),
        ("app.json", "{}"),
        ("index.xml", rss),
        ("tags/index.xml", rss),
        (
            "news/all.xml",
            "<feed xmlns='http://www.w3.org/2005/Atom'/>",
        ),
        ("prices/all.xml", "<prices/>"),
    ]);

    assert_eq!(
        list(&settings["documents"]),
        ["app.json", "index.xml", "news/all.xml"]
    );
}

#[test]
fn pages_with_a_menu_get_no_switcher() {
    let folder = Folder::site(&[
        ("index.html", "<nav data-bob-languages></nav>"),
        ("a.html", PLAIN),
    ]);

    let printed = folder.ok("init site de");

    assert!(folder.yaml("bob.yaml")["switcher"].is_null());
    assert_has(&printed.stderr, &["no language menu on 1 page", "a.html"]);
}

#[test]
fn style_sheets_are_mirrored_only_for_a_left_to_right_source() {
    for (page, is_mirrored) in [(PLAIN, true), ("<html lang=he><p>ספלים", false)] {
        let folder = Folder::site(&[("index.html", page)]);
        folder.ok("init site de ar");
        assert_eq!(folder.yaml("bob.yaml")["rtl"] == "mirror", is_mirrored);
    }
}

#[test]
fn own_pages_do_not_count_toward_the_source_language() {
    let german = "<html lang=de-DE><p>Eigene";
    for (home, language) in [("<html lang=fr><p>Tasses", "fr"), ("<p>Mugs", "en")] {
        let settings = settings_for(&[
            ("index.html", home),
            ("de/a.html", german),
            ("de/b.html", german),
        ]);
        assert_eq!(settings["source_language"], language);
    }
}

#[test]
fn pages_in_another_language_than_the_source_are_counted_and_named() {
    let folder = Folder::site(&[
        ("index.html", PLAIN),
        ("care.html", PLAIN),
        ("impressum.html", "<html lang=de><p>Angaben"),
        ("fr/index.html", "<html lang=fr><p>Tasses"),
    ]);

    let printed = folder.ok("init site fr");

    assert_has(&printed.stdout, &["Found 2 pages in en, 1 in fr, 1 in de"]);
    assert_has(
        &printed.stderr,
        &[
            "says that it is in de, and will be translated as if it were in en",
            "impressum.html",
            "move it below de/",
        ],
    );
    assert_lacks(&printed.stderr, &["is in fr"]);
}

#[test]
fn another_script_is_another_language_and_a_region_or_a_redirect_is_not() {
    let redirect = "<html lang=de><meta http-equiv=refresh content='0; url=/'>";
    let cases = [
        ("zh", "<html lang=zh-TW><p>杯子", true),
        ("en", "<html lang=en-GB><p>Mugs", false),
        ("nb", "<html lang=no><p>Krus", false),
        ("en", "<p>Mugs", false),
        ("en", redirect, false),
    ];

    for (source, page, is_noted) in cases {
        let usual = format!("<html lang={source}><p>Mugs");
        let folder = Folder::site(&[("a.html", &usual), ("b.html", &usual), ("c.html", page)]);

        let printed = folder.ok("init site fr");

        let has_note = printed.stderr.contains("will be translated as if");
        assert_eq!(has_note, is_noted, "{page}");
    }
}

#[test]
fn a_dry_run_shows_the_settings_that_init_then_writes() {
    let folder = Folder::site(&[("index.html", PLAIN)]);

    let printed = folder.ok("init site de --dry-run");
    assert_has(&printed.stderr, &["Found 1 page in en", "Would write"]);
    folder.exits(2, "init site de --suggest --dry-run");

    folder.ok("init site de");
    for line in folder.read("bob.yaml").lines() {
        assert_has(&printed.stdout, &[&format!("\n+{line}\n")]);
    }
}

#[test]
fn init_counts_the_same_words_as_data_check() {
    let folder = Folder::site(&[
        (
            "a.html",
            "<h1>Blue mugs</h1><footer>Open every day</footer>",
        ),
        (
            "b.html",
            "<h1>Bowls</h1><p class=notranslate>Kiln</p><footer>Open every day</footer>",
        ),
    ]);

    let printed = folder.ok("init site de");

    assert_has(
        &printed.stdout,
        &["Found 2 pages in en", "\n6 words to translate"],
    );
    assert_has(
        &folder.exits(1, "data check --format json").stdout,
        &["\"words_left\": 6"],
    );
}

#[test]
fn init_reports_what_bob_cannot_translate() {
    let page = "<meta name=generator content='VitePress v1.5.0'><link rel=stylesheet href=/docs/a.css><p>Mugs";
    let folder = Folder::site(&[
        ("index.html", page),
        ("a.css", ""),
        ("pagefind/pagefind-entry.json", "{}"),
        ("order.php", "<p>Order"),
        ("fr/index.html", "<html lang=fr><p>Tasses"),
    ]);

    let printed = folder.ok("init site de");

    assert_has(
        &printed.stderr,
        &[
            "VitePress: its router",
            "pagefind --site",
            "below /docs/",
            "order.php",
            "bob data new fr",
        ],
    );
}

#[test]
fn suggest_prints_what_init_would_write() {
    let folder = Folder::site(&[("index.html", &canonical("https://kiln.example/"))]);

    let printed = folder.ok("init --suggest site ar");
    assert_eq!(folder.file_names(""), ["site/index.html"]);

    folder.ok("init site ar");
    assert_eq!(printed.stdout, folder.read("bob.yaml"));

    let again = folder.ok("init --suggest");
    assert_eq!(again.stdout, printed.stdout);
    assert_lacks(&again.stderr, &["does not set"]);
}

#[test]
fn suggest_starts_from_an_existing_project() {
    let folder = Folder::with(&[
        (
            "bob.toml",
            "source = 'site'\nskip = 'h1'\nexclude = 'drafts'\nbase_url = 'https://ofen.example/'",
        ),
        ("site/index.html", &canonical("https://kiln.example/")),
        ("site/drafts/a.html", "<p>Secret plan"),
        ("languages/ar.yaml", ""),
    ]);
    let before = folder.files("");

    let mut command = folder.command("init --suggest");
    let printed = expect_exit(command.current_dir(folder.path("site")), 0);

    let settings: Value = serde_yaml::from_str(&printed.stdout).unwrap();
    assert_eq!(settings["source"], "site");
    assert_eq!(settings["base_url"], "https://ofen.example/");
    assert_eq!(settings["rtl"], "mirror");
    assert_eq!(list(&settings["skip"]), ["h1", ".notranslate"]);
    assert_has(
        &printed.stderr,
        &["1 word to", "bob.toml does not set", "switcher, rtl"],
    );
    assert_eq!(folder.files(""), before);
}

#[test]
fn init_needs_a_site() {
    let folder = Folder::site(&[("a.txt", "")]);

    folder.exits(2, "init");
    folder.fails("init --suggest", &["no bob.yaml here or above"]);
    folder.fails("init nowhere de", &["cannot read the folder nowhere"]);
    folder.fails("init site de", &["nothing to translate"]);

    assert_eq!(folder.file_names(""), ["site/a.txt"]);
}

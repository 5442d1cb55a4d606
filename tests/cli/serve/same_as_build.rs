//! `bob serve` answers with the files that `bob build` writes and with no others, under all
//! settings. [`without_additions`] and [`with_local_links`] have all that a preview may change.

use std::collections::{BTreeMap, BTreeSet};

use serde_yaml::Value;

use super::hosts::address_of;
use crate::harness::*;

/// Each is added to `source: site`.
const VARIANTS: [&str; 8] = [
    "",
    "defaults: 2\nswitcher: floating\ndocuments: [feed.xml, site.webmanifest]",
    "defaults: 2
base_url: https://kiln.example/shop/
documents: [feed.xml, site.webmanifest, search_index.json]
runtime: true
script_texts: texts.txt
switcher: nav
advertise_at: 50
exclude: [drafts]
verbatim: [google1.html]",
    "defaults: 2
base_url: https://kiln.example/shop/
source_at_root: false
documents: [feed.xml, site.webmanifest, search_index.json]
runtime: true
switcher: floating in main
advertise_at: 50
hreflang: sitemap",
    "defaults: 2
base_url: https://kiln.example/shop/
hosts: {de: 'https://ofen.example/laden/', '*': 'https://{lang}.kiln.example/'}
documents: [feed.xml, site.webmanifest, search_index.json]
runtime: true
script_texts: texts.txt
switcher: nav
advertise_at: 50",
    "base_url: https://kiln.example/
assets: copied
source_at_root: true
own_pages: true
inherit: true
ask_once: true
publish_machine: false",
    "source_at_root: false
assets: copied
skip_numbers: true
code_placeholders: true
structured_data: true
isolate: true",
    "data: translations
output: public
source_language: en-GB
segments: text
attributes: [img=data-caption]
skip: [.price]",
];

const VARIANTS_WITH_PROGRAMS: [&str; 2] = [
    "rtl: mirror\nrtlcss: rtlcss\nesbuild: esbuild",
    "rtl: mirror
base_url: https://kiln.example/shop/
hosts: {'*': 'https://{lang}.kiln.example/'}",
];

/// Neither `build` nor `serve` makes a file of the site from these.
const KEYS_WITHOUT_EFFECT: [&str; 4] = ["$schema", "glossary", "templates", "translate"];

/// The pseudo-locale comes translated in full, so it shows which texts the settings extract.
const TRANSLATED: [&str; 4] = ["de", "de-AT", "ar", "en-XA"];

/// The variants that have esbuild add this to the home page.
const BUNDLE: &str = "<link rel=stylesheet href=main.css>\
                      <script src=main.js data-bob-source=code/main.js \
                      data-bob-script-dist=main.js data-bob-style-dist=main.css></script>";

#[test]
fn serve_answers_with_the_files_that_build_writes_and_no_others() {
    for variant in VARIANTS {
        compare(&Folder::copy_of("fixtures/every-feature"), variant);
    }
}

#[test]
#[ignore = "needs esbuild and rtlcss"]
fn serve_answers_with_the_bundles_and_mirrored_styles_that_build_writes() {
    for variant in VARIANTS_WITH_PROGRAMS {
        let folder = Folder::copy_of("fixtures/every-feature");
        folder.replace("site/index.html", "</head>", &format!("{BUNDLE}</head>"));

        compare(&folder, variant);

        let built = folder.file_names("dist").join("\n");
        assert_has(&built, &["main.rtl.css", "style.rtl.css"]);
    }
}

#[test]
fn every_setting_is_in_a_variant_that_serve_and_build_are_compared_under() {
    let printed = Folder::with(&[]).ok("config --schema");
    let schema: serde_json::Value = serde_json::from_str(&printed.stdout).unwrap();
    let properties = schema["properties"].as_object().unwrap();
    let all_keys: BTreeSet<&str> = properties.keys().map(String::as_str).collect();

    let mut covered = BTreeSet::from(KEYS_WITHOUT_EFFECT);
    covered.insert("source");
    for variant in VARIANTS.iter().chain(&VARIANTS_WITH_PROGRAMS) {
        for line in variant.lines() {
            covered.insert(line.split_once(':').unwrap().0);
        }
    }

    let unmatched: Vec<_> = all_keys.symmetric_difference(&covered).collect();
    assert!(
        unmatched.is_empty(),
        "the schema and the variants differ in {unmatched:?}"
    );
}

fn compare(folder: &Folder, variant: &str) {
    folder.configure(variant);
    let settings = folder.yaml("bob.yaml");
    translate(folder, settings["data"].as_str().unwrap_or("languages"));

    folder.exits(0, "build");
    let mut built = folder.files(settings["output"].as_str().unwrap_or("dist"));
    built.remove(".bob-manifest");
    assert!(built.contains_key("de/pflege/index.html"), "{variant}");

    let server = folder.serve();
    let hosts = hosts(&settings, &server);

    for (name, content) in &built {
        let host = host_of(&hosts, name).unwrap();
        let (status, mut served) = host.fetch(name);
        assert_eq!(status, 200, "{name} under:\n{variant}");

        let mut expected = String::from_utf8(content.clone()).unwrap();
        let is_page = name.ends_with(".html");
        let is_translated_feed = name.ends_with("feed.xml") && !settings["documents"].is_null();
        if is_page {
            served = without_additions(&served, name, host, &built);
        }
        if is_page || is_translated_feed {
            expected = with_local_links(&expected, host, &hosts);
        }

        assert_eq!(served, expected, "{name} under:\n{variant}");
    }

    for name in plausible_names(folder, &built) {
        let is_expected = built.contains_key(&name) || is_spare_runtime_data(&name, &hosts);
        if !is_expected && let Some(host) = host_of(&hosts, &name) {
            let (status, _) = host.fetch(&name);
            assert_eq!(status, 404, "{name} under:\n{variant}");
        }
    }
}

/// Starts the language files. Some texts stay open, so that `advertise_at` withholds pages.
fn translate(folder: &Folder, data: &str) {
    folder.exits(0, &format!("data new {}", TRANSLATED.join(" ")));

    let german = format!("{data}/de.yaml");
    folder.replace(&german, "de/care/index.html", "de/pflege/index.html");
    folder.answer(&german, "Care", "Pflege");
    folder.answer(&german, "Rinse by hand.", "Von Hand spülen.");
    folder.answer(&german, "The kiln", "Der Ofen");
    folder.answer(&german, "Not found", "Fehlt");

    // The mark holds a hash of the text.
    let translated = "text: \"Fehlt\"";
    let by_machine = format!("{translated}\n    machine: deepl-d0f6ddf4");
    folder.replace(&german, translated, &by_machine);

    folder.answer(&format!("{data}/de-AT.yaml"), "Home", "Daheim");
    folder.answer(&format!("{data}/ar.yaml"), "Rinse by hand.", "اغسل باليد.");
}

/// A folder of the output that is published at an address of its own.
struct Host {
    /// Such as `de/`. It is empty if the whole output is on one host.
    folder: String,
    /// Such as `https://kiln.example`. There is none without `base_url`.
    origin: Option<String>,
    /// Such as `/shop/`.
    root: String,
    /// The host and port of its preview.
    preview: String,
}

/// The hosts that the settings give, with that of the source language first.
fn hosts(settings: &Value, server: &Server) -> Vec<Host> {
    let base_url = settings["base_url"].as_str();
    let addresses = &settings["hosts"];
    if addresses.is_null() {
        return vec![Host::new("", base_url, &server.address)];
    }

    let mut hosts = vec![Host::new("en/", base_url, &server.address)];
    for language in TRANSLATED {
        let pattern = addresses.get(language).unwrap_or(&addresses["*"]);
        let label = language.to_lowercase();
        let url = pattern.as_str().unwrap().replace("{lang}", &label);
        let preview = address_of(server, language).unwrap();
        hosts.push(Host::new(&format!("{language}/"), Some(&url), &preview));
    }
    hosts
}

fn host_of<'h>(hosts: &'h [Host], name: &str) -> Option<&'h Host> {
    hosts.iter().find(|host| name.starts_with(&host.folder))
}

impl Host {
    fn new(folder: &str, url: Option<&str>, preview: &str) -> Self {
        let url = url.map(|url| url::Url::parse(url).unwrap());
        Self {
            folder: folder.to_owned(),
            origin: url.as_ref().map(|url| url.origin().ascii_serialization()),
            root: url.as_ref().map_or("/", url::Url::path).to_owned(),
            preview: preview.to_owned(),
        }
    }

    /// Asks the preview for a file of the output, and returns the status and the body.
    fn fetch(&self, name: &str) -> (u16, String) {
        let inside = name[self.folder.len()..].replace(' ', "%20");
        let path = format!("{}{inside}", self.root);

        let response = super::request_at(&self.preview, &path, &self.preview);
        let (head, body) = response.split_once("\r\n\r\n").unwrap();
        let status = head.split(' ').nth(1).unwrap();
        (status.parse().unwrap(), body.to_owned())
    }
}

/// Removes from a served page what is there for the toolbar and the editor.
fn without_additions(
    served: &str,
    name: &str,
    host: &Host,
    built: &BTreeMap<String, Vec<u8>>,
) -> String {
    let own_files = format!("{}/.bob/", host.preview);

    let toolbar = format!("//{own_files}toolbar.js");
    let mut page = without_scripts(served, &toolbar);

    // A content security policy lets the toolbar through.
    page = page.replace(&format!("'self' {own_files}"), "'self'");

    // The toolbar collects the texts of scripts in the source language too, and needs data for it.
    let mut shared_data = built.keys().filter(|name| name.ends_with("/shared.js"));
    let source_has_data = shared_data.any(|name| !is_translated(name));
    if !is_translated(name) && !source_has_data {
        page = without_scripts(&page, "bob-runtime/");
    }

    without_untranslated_marks(&page)
}

/// Removes each script element whose `src` holds `part`.
fn without_scripts(page: &str, part: &str) -> String {
    const START: &str = "<script src=\"";

    let mut pieces = page.split(START);
    let mut kept = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let (src, _) = piece.split_once('"').unwrap();
        if src.contains(part) {
            kept += piece.split_once("></script>").unwrap().1;
        } else {
            kept += START;
            kept += piece;
        }
    }
    kept
}

/// Code in untranslated text also states its direction, since the editor may turn the text round.
fn without_untranslated_marks(page: &str) -> String {
    let mut pieces = page.split("<bob-untranslated>");
    let mut kept = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let (marked, after) = piece.split_once("</bob-untranslated>").unwrap();
        kept += &marked.replace("<code dir=\"ltr\">", "<code>");
        kept += after;
    }
    kept
}

/// Rewrites the links that a reader can follow in a built file, so that they stay in the preview.
/// Addresses that are meant for search engines stay as they are.
fn with_local_links(built: &str, own: &Host, hosts: &[Host]) -> String {
    let mut text = built.to_owned();
    for host in hosts {
        let Some(origin) = &host.origin else {
            continue;
        };
        let public = format!("{origin}{}", host.root);
        let local = if host.folder == own.folder {
            host.root.clone()
        } else {
            format!("/.bob/open/{}", host.folder)
        };

        for before in ["<a href=\"", "<link>"] {
            text = text.replace(&format!("{before}{public}"), &format!("{before}{local}"));
        }
    }
    text
}

fn is_translated(name: &str) -> bool {
    let (folder, _) = name.split_once('/').unwrap_or_default();
    TRANSLATED.contains(&folder)
}

/// The toolbar needs the data files of the runtime in the source language too.
fn is_spare_runtime_data(name: &str, hosts: &[Host]) -> bool {
    name.starts_with(&format!("{}bob-runtime/", hosts[0].folder))
}

/// A server cannot be asked for a list of its files. So this takes the name of each file of the
/// source and of the output, and puts it at the root and in the folder of each language.
fn plausible_names(folder: &Folder, built: &BTreeMap<String, Vec<u8>>) -> BTreeSet<String> {
    let mut known = folder.file_names("site");
    known.extend(built.keys().cloned());

    let mut names = BTreeSet::new();
    for name in &known {
        let inside = match name.split_once('/') {
            Some((first, rest)) if first == "en" || is_translated(name) => rest,
            _ => name,
        };

        names.insert(inside.to_owned());
        names.insert(format!("en/{inside}"));
        for language in TRANSLATED {
            names.insert(format!("{language}/{inside}"));
        }
    }
    names
}

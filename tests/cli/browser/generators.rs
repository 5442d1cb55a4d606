//! Sites that real generators build, translated by the manual's recipes and read in Chromium.
//!
//! Chromium finds `kiln.example` at a server on 127.0.0.1, and no other host anywhere. So each site
//! runs at the address that it was generated for, which its absolute links and its scripts need.

use std::net::TcpListener;

use serde_json::json;
use tower_http::services::ServeDir;

use super::Browser;
use crate::harness::*;
use crate::manual::follow_recipe;

const ORIGIN: &str = "http://kiln.example";

// These are WebDriver's codes for the keys.
const TAB: &str = "\u{e004}";
const ENTER: &str = "\u{e007}";
const ESCAPE: &str = "\u{e00c}";

/// More than any of these pages has of links and buttons.
const MOST_TAB_STOPS: usize = 100;

/// Lists the page's words for readers that have no accent, and so are not in the pseudo-locale.
/// Material's scripts write the state of the search and the copy button, as the manual says.
const ENGLISH: &str = "
    const passed = 'script, style, code, [translate=no], .md-search-result__meta, .md-code__nav';
    const texts = [document.title];
    for (const element of document.body.querySelectorAll('*')) {
      if (element.closest(passed)) continue;
      for (const name of ['alt', 'title', 'placeholder', 'aria-label']) texts.push(element.getAttribute(name) ?? '');
      for (const node of element.childNodes) if (node.nodeType == Node.TEXT_NODE) texts.push(node.data);
    }
    return texts.filter(text => /[a-z]{3}/i.test(text) && !/[À-ɏḀ-ỿ]/.test(text));";

/// A built site, and a browser that reads it.
struct Visit {
    browser: Browser,
    /// The address of the site, with a slash at its end.
    root: String,
    #[expect(dead_code, reason = "held for its drop")]
    server: tokio::sync::oneshot::Sender<()>,
}

/// Follows a generator's recipe on its fixture, and then adds the pseudo-locale and one German
/// sentence.
fn translated(generator: &str, folder: &Folder) {
    follow_recipe(generator, folder);

    folder.ok("data new en-XA");
    folder.answer(
        "languages/de.yaml",
        "Rinse the teapot with warm water.",
        "Die Teekanne mit warmem Wasser ausspülen.",
    );
    folder.exits(0, "build");
}

/// Serves `dist` below `path` as a static host does, until the sender is dropped. It also returns
/// the port.
fn host(folder: &Folder, path: &str) -> (tokio::sync::oneshot::Sender<()>, u16) {
    let files = ServeDir::new(folder.path("dist"));
    let router = match path {
        "/" => axum::Router::new().fallback_service(files),
        _ => axum::Router::new().nest_service(path, files),
    };

    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let port = listener.local_addr().unwrap().port();

    let (sender, dropped) = tokio::sync::oneshot::channel();
    std::thread::spawn(move || {
        let mut builder = tokio::runtime::Builder::new_current_thread();
        builder.enable_all().build().unwrap().block_on(async {
            let listener = tokio::net::TcpListener::from_std(listener).unwrap();
            tokio::spawn(axum::serve(listener, router).into_future());
            let _ = dropped.await;
        });
    });
    (sender, port)
}

impl Visit {
    /// `path` is where the site is published, such as `/blog/`.
    fn start(folder: &Folder, path: &str) -> Self {
        let (server, port) = host(folder, path);
        let hosts =
            format!("--host-resolver-rules=MAP kiln.example 127.0.0.1:{port}, MAP * ~NOTFOUND");
        let flags = [&hosts, "--no-proxy-server", "--window-size=1400,900"];

        Self {
            browser: Browser::start_with(folder, &flags),
            root: format!("{ORIGIN}{path}"),
            server,
        }
    }

    fn open(&self, page: &str) {
        self.browser.open(&format!("{}{page}", self.root));
    }

    /// Waits until the browser shows this page, in this language.
    #[track_caller]
    fn is_at(&self, page: &str, language: &str) {
        self.browser.sees(
            "[location.origin + location.pathname, document.documentElement.lang, document.readyState]",
            &json!([format!("{}{page}", self.root), language, "complete"]).to_string(),
        );
    }

    fn strings(&self, script: &str) -> Vec<String> {
        serde_json::from_value(self.browser.run(script).unwrap()).unwrap()
    }

    #[track_caller]
    fn click(&self, selector: &str) {
        let script = format!("document.querySelector({}).click()", json!(selector));
        eventually(&format!("{selector} can be clicked"), || {
            self.browser.run(&script).is_some()
        });
    }

    fn press(&self, key: &str) {
        let strokes =
            json!([{ "type": "keyDown", "value": key }, { "type": "keyUp", "value": key }]);
        let keyboard = json!({ "type": "key", "id": "keyboard", "actions": strokes });
        self.browser
            .call("actions", &json!({ "actions": [keyboard] }))
            .unwrap();
    }

    #[track_caller]
    fn type_into(&self, selector: &str, text: &str) {
        let script = format!("document.querySelector({}).focus()", json!(selector));
        eventually(&format!("{selector} is there"), || {
            self.browser.run(&script).is_some()
        });

        for letter in text.chars() {
            self.press(&letter.to_string());
        }
    }

    #[track_caller]
    fn tab_to(&self, selector: &str) {
        let script = format!("return document.activeElement.matches({})", json!(selector));
        for _ in 0..MOST_TAB_STOPS {
            self.press(TAB);
            if self.browser.run(&script) == Some(json!(true)) {
                return;
            }
        }
        panic!("the Tab key never reaches {selector}");
    }

    /// Opens, closes and opens the floating menu, and chooses a language, all by keyboard.
    #[track_caller]
    fn switch_to(&self, language: &str) {
        let is_open = "document.querySelector('#bob-menu a').checkVisibility()";

        self.tab_to("#bob-menu button");
        for (key, state) in [(ENTER, "true"), (ESCAPE, "false"), (ENTER, "true")] {
            self.press(key);
            self.browser.sees(is_open, state);
        }

        self.tab_to(&format!("#bob-menu a[hreflang={language}]"));
        self.press(ENTER);
    }

    /// Opens every page of the pseudo-locale that links lead to, and returns how many there are.
    /// None may have English, or a link to another language outside its menu.
    #[track_caller]
    fn read_pseudo_locale(&self) -> usize {
        let home = format!("{}en-XA/", self.root);
        let mut pages = vec![home.clone()];

        let mut read = 0;
        while let Some(page) = pages.get(read).cloned() {
            self.browser.open(&page);
            assert_eq!(self.strings(ENGLISH), [""; 0], "{page}");

            let links = self.strings(
                "return [...document.querySelectorAll('a[href]:not(#bob-menu a)')]
                   .filter(link => link.host == location.host).map(link => link.origin + link.pathname)",
            );
            for link in links {
                assert!(link.starts_with(&home), "{page} links to {link}");
                if !pages.contains(&link) {
                    pages.push(link);
                }
            }
            read += 1;
        }
        read
    }

    /// No request has failed so far, and no script. Browsers ask for an icon that no page names.
    #[track_caller]
    fn has_no_complaints(&self) {
        let mut complaints = self.browser.complaints();
        complaints.retain(|entry| !entry.to_string().contains("/favicon.ico"));
        assert!(complaints.is_empty(), "{complaints:#?}");
    }
}

#[test]
#[ignore = "needs Chromium, ChromeDriver and Material for MkDocs"]
fn a_mkdocs_site_is_fit_to_publish_and_its_search_finds_translated_words() {
    let folder = Folder::copy_of("fixtures/generators/mkdocs");
    translated("MkDocs", &folder);
    let visit = Visit::start(&folder, "/");

    assert_eq!(visit.read_pseudo_locale(), 3);
    visit.open("");
    assert_has(&visit.strings(ENGLISH).concat(), &["Welcome", "A blue mug"]);

    // Instant navigation keeps the window, and starts once the theme has read the sitemap.
    eventually("instant navigation shows the next page", || {
        visit.open("");
        visit.browser.run("window.isKept = true");
        visit.click("article a[href*=washing]");
        visit
            .browser
            .sees("document.querySelector('h1').textContent", "Washing");
        visit.browser.run("return window.isKept") == Some(json!(true))
    });
    visit.switch_to("de");
    visit.is_at("de/care/washing/", "de");

    visit.open("de/firing/");
    visit.type_into(".md-search__input", "Teekanne");
    visit.browser.sees(
        "document.querySelector('.md-search-result__list').textContent",
        "Teekanne mit warmem Wasser",
    );
    visit.click(".md-search-result__link");
    visit.is_at("de/care/washing/", "de");

    visit.has_no_complaints();
}

#[test]
#[ignore = "needs Chromium, ChromeDriver and Hugo"]
fn a_hugo_site_below_a_path_is_fit_to_publish() {
    let folder = Folder::copy_of("fixtures/generators/hugo");
    translated("Hugo", &folder);
    let visit = Visit::start(&folder, "/blog/");

    assert_eq!(visit.read_pseudo_locale(), 7);

    visit.open("posts/washing/");
    visit.switch_to("de");
    visit.is_at("de/posts/washing/", "de");
    visit.browser.sees("document.body.innerText", "Teekanne");
    visit.switch_to("en");
    visit.is_at("posts/washing/", "en");

    visit.has_no_complaints();
    assert_has(
        &folder.read("dist/de/index.xml"),
        &["<link>http://kiln.example/blog/de/posts/washing/</link>"],
    );
}

#[test]
#[ignore = "needs Chromium, ChromeDriver, Hugo and Pagefind"]
fn pagefind_on_the_output_finds_translated_words_in_the_readers_language() {
    let folder = Folder::copy_of("fixtures/generators/hugo");
    folder.write(
        "static/search.html",
        "<!doctype html><html lang=en><meta charset=utf-8><title>Search</title><div id=search></div>\
         <script src=/blog/pagefind/pagefind-ui.js></script>\
         <script>new PagefindUI({ element: '#search' })</script>",
    );
    translated("Hugo", &folder);
    follow_recipe("Pagefind", &folder);
    let visit = Visit::start(&folder, "/blog/");
    let results =
        "[...document.querySelectorAll('.pagefind-ui__result-link')].map(link => link.pathname)";

    visit.open("de/search.html");
    visit.type_into("#search input", "Teekanne");
    visit
        .browser
        .sees(results, r#"["/blog/de/posts/washing/"]"#);

    // This word is untranslated, so the English page has it too.
    visit.open("de/search.html");
    visit.type_into("#search input", "melts");
    visit.browser.sees(results, r#"["/blog/de/posts/ash/"]"#);

    visit.has_no_complaints();
}

#[test]
#[ignore = "needs Chromium, ChromeDriver and Sphinx"]
fn the_search_of_sphinx_matches_source_words_and_stays_in_the_language() {
    let folder = Folder::copy_of("fixtures/generators/sphinx");
    translated("Sphinx", &folder);
    let visit = Visit::start(&folder, "/");

    visit.open("de/");
    visit.type_into("input[name=q]", "teapot");
    visit.press(ENTER);
    visit.is_at("de/search.html", "de");
    visit.click("ul.search a");
    visit.is_at("de/washing.html", "de");
    visit.browser.sees("document.body.innerText", "Teekanne");

    visit.open("de/search.html?q=Teekanne");
    visit
        .browser
        .sees("document.body.innerText", "did not match any documents");

    visit.has_no_complaints();
}

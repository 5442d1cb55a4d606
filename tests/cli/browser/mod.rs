//! The example in a headless browser, which is Chromium unless a test says otherwise.

mod chromium;
mod editor;
mod firefox;
#[cfg(unix)]
mod generators;

use serde_json::{Value, json};

use self::chromium::Chromium;
use self::firefox::Firefox;
use crate::harness::*;

/// A headless browser, which closes when the test ends.
pub enum Browser {
    Chromium(Chromium),
    Firefox(Firefox),
}

impl Browser {
    pub fn start(folder: &Folder) -> Self {
        Self::start_with(folder, &[])
    }

    fn start_with(folder: &Folder, more_flags: &[&str]) -> Self {
        Self::Chromium(Chromium::start(folder, more_flags))
    }

    fn firefox(folder: &Folder) -> Self {
        Self::Firefox(Firefox::start(folder))
    }

    /// Sends a WebDriver command and returns its value, if the browser carried it out.
    fn call(&self, command: &str, body: &Value) -> Option<Value> {
        match self {
            Self::Chromium(chromium) => chromium.call(command, body),
            Self::Firefox(firefox) => firefox.call(command, body),
        }
    }

    pub fn open(&self, url: &str) {
        self.call("url", &json!({ "url": url })).unwrap();
    }

    /// Runs a script in the page, with the toolbar as `bar`. There is no result during a reload.
    pub fn run(&self, script: &str) -> Option<Value> {
        let script =
            format!("const bar = document.querySelector('bob-toolbar')?.shadowRoot; {script}");
        self.call("execute/sync", &json!({ "script": script, "args": [] }))
    }

    /// Runs the body of an async function in the page, and returns its result. `await frame()`
    /// waits until the browser is about to paint.
    #[track_caller]
    pub fn wait_for(&self, body: &str) -> Value {
        let script = format!(
            "const frame = () => new Promise(requestAnimationFrame);
             return (async () => {{ {body} }})().catch(error => ({{ thrown: error.stack }}));"
        );
        let result = self.run(&script).unwrap();
        assert!(result.get("thrown").is_none(), "{result}");
        result
    }

    /// Waits until the value of an expression, as JSON, contains `part`.
    #[track_caller]
    #[expect(
        clippy::print_stdout,
        reason = "only `println!` is captured by the test runner"
    )]
    pub fn sees(&self, expression: &str, part: &str) {
        let mut latest = None;
        eventually(&format!("{expression} has {part}"), || {
            let value = self.run(&format!("return {expression}"));
            let spelled = value.map(|value| value.to_string());

            // A test shows its output only if it fails, and then this tells what was there instead.
            if spelled != latest {
                println!("waiting for {part}, and seeing {spelled:?}");
                latest = spelled;
            }
            latest.as_ref().is_some_and(|value| value.contains(part))
        });
    }

    /// Takes the failed requests and script errors from the browser's log.
    pub fn complaints(&self) -> Vec<Value> {
        let log = self.call("se/log", &json!({ "type": "browser" })).unwrap();
        log.as_array()
            .unwrap()
            .iter()
            .filter(|entry| entry["level"] == "SEVERE")
            .cloned()
            .collect()
    }
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn the_example_loads_switches_language_and_follows_an_edit() {
    let folder = Folder::copy_of("fixtures/example");
    let server = folder.serve();
    let browser = Browser::start(&folder);

    browser.open(&format!("http://{}/visit.html", server.address));
    browser.sees("bar.textContent", "Deutsch");

    browser.run("const menu = bar.querySelector('select'); menu.selectedIndex = 2; menu.dispatchEvent(new Event('change'))");
    browser.sees("location.pathname + bar.textContent", "/de/besuch.html");
    browser.sees("bar.textContent", "site 100%");

    folder.replace("languages/de.yaml", "text: Samstag", "text: Sonnabend");
    browser.sees("document.body.innerText", "Sonnabend");

    folder.replace("languages/de.yaml", "text: Sonnabend", "text: a: b");
    browser.sees("bar.querySelector('.errors').textContent", "needs quotes");

    folder.replace("languages/de.yaml", "text: a: b", "text:");
    browser.sees(
        "getComputedStyle(document.querySelector('bob-untranslated')).outlineStyle",
        "dashed",
    );

    folder.exits(0, "build");
    browser.open(&format!(
        "file://{}",
        folder.path("dist/ar/index.html").display()
    ));
    browser.sees(
        "[document.dir, bar === undefined, document.images[1].naturalWidth > 0]",
        "[\"rtl\",true,true]",
    );
    assert_eq!(browser.complaints(), [] as [Value; 0]);

    browser.run("new Image().src = 'absent.png'");
    eventually("the log shows a failed request when there is one", || {
        !browser.complaints().is_empty()
    });
}

/// A site whose pages, at two depths, have a bundle that shows images from its script and its CSS.
fn site_with_bundled_images(script_type: &str) -> Folder {
    let page = |up: &str| {
        format!(
            "<!doctype html><html lang=en><link rel=icon href=data:,><link rel=stylesheet href={up}css/app.css>\
             <body><script type='{script_type}' src='{up}js/app.js?v=a/b' data-bob-source={up}../code/main.js \
             data-bob-script-dist={up}js/app.js data-bob-style-dist={up}css/app.css></script>"
        )
    };
    let image = |width: u32| {
        format!("<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='1'/>")
    };
    let entry =
        "import './main.css'; import plain from './plain.svg'; import odd from './ä 100%.SVG';
        let URL = src => document.body.append(Object.assign(new Image(), { src }));
        URL(plain); URL(odd);
        onload = async () => {
          const background = getComputedStyle(document.body).backgroundImage;
          for (const [, url] of background.matchAll(/\"(.*?)\"/g)) URL(url);
          URL((await import('./late.svg')).default);
        };";

    Folder::with(&[
        (
            "bob.yaml",
            "source: site\nbase_url: https://example.com/docs/",
        ),
        ("languages/de.yaml", ""),
        ("site/index.html", &page("")),
        ("site/a/b/index.html", &page("../../")),
        ("site/img/root.svg", &image(4)),
        ("code/main.js", entry),
        (
            "code/main.css",
            "body { background: url(style.svg), url(/img/root.svg) }",
        ),
        ("code/plain.svg", &image(1)),
        ("code/ä 100%.SVG", &image(2)),
        ("code/style.svg", &image(3)),
        ("code/late.svg", &image(5)),
    ])
}

#[test]
#[ignore = "needs Chromium, ChromeDriver and esbuild"]
fn the_images_of_a_bundle_load_on_every_page_of_every_language() {
    let home = Folder::with(&[]);
    let browser = Browser::start(&home);

    for script_type in ["module", "text/javascript"] {
        for (command, assets) in [("serve", "shared"), ("serve --development", "copied")] {
            let folder = site_with_bundled_images(script_type);
            folder.replace("bob.yaml", "\n", &format!("\nassets: {assets}\n"));
            let server = folder.serve_as(command);

            for page in ["", "a/b/", "de/", "de/a/b/"] {
                browser.open(&format!("http://{}/docs/{page}", server.address));
                browser.sees(
                    "[...document.images].map(image => image.naturalWidth)",
                    "[1,2,3,4,5]",
                );
            }
            browser.open("about:blank");
        }
    }
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn the_toolbar_is_at_the_bottom_centre_of_any_page_and_says_when_the_server_has_stopped() {
    let xhtml = "<?xml version='1.0'?><html xmlns='http://www.w3.org/1999/xhtml'>\
                 <head><title>A</title></head><body><p>Hi</p></body></html>";
    let folder = Folder::with(&[
        (
            "site/a.html",
            "<!doctype html><p>Hi<script>window.end = '</body>'</script>",
        ),
        ("site/b/index.xhtml", xhtml),
    ]);
    let server = folder.serve_as("serve -i site");
    // With a wide system font, the bar takes more than half of the default window.
    let browser = Browser::start_with(&folder, &["--window-size=1000,700"]);

    for page in ["b", "a.html"] {
        browser.open(&format!("http://{}/{page}", server.address));
        browser.sees(
            "(box => [Math.abs(box.left + box.right - innerWidth) < 2, box.width < innerWidth / 2, \
             Math.round(innerHeight - box.bottom)])(bar.querySelector('.bar').getBoundingClientRect())",
            "[true,true,12]",
        );
    }
    browser.sees("window.end", "</body>");

    drop(server);
    browser.sees("bar.textContent", "the server has stopped");
}

#[test]
#[ignore = "needs Chromium, ChromeDriver and rtlcss"]
fn the_preview_leads_to_another_host_whose_mirrored_sheet_loads_and_follows_an_edit() {
    let folder = Folder::project("rtl: mirror\nbase_url: https://kiln.example/\n\
             hosts: {ar: 'https://kiln.test/shop/'}", &[("index.html", "<html lang=en><link rel=stylesheet href=/a.css integrity=sha256-ungWv48Bz+pBQUDeXa4iI7ADYaOWF3qctBD/YfIAFa0=><p>Hi"), ("a.css", "abc")]).with_file("languages/ar.yaml", "");
    let server = folder.serve();
    let browser = Browser::start(&folder);
    let margin = "getComputedStyle(document.querySelector('p')).marginRight";

    browser.open(&format!("http://{}/?q=1#top", server.address));
    browser.sees("bar.textContent", "original");
    browser.run("const menu = bar.querySelector('select'); menu.selectedIndex = 1; menu.dispatchEvent(new Event('change'))");
    browser.sees("location.href", "/shop/index.html?q=1#top");

    folder.write("site/a.css", "p { margin-left: 7px }");
    browser.sees(margin, "7px");

    folder.write("site/a.css", "p { margin-left: 9px }");
    browser.sees(margin, "9px");
}

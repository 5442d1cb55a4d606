//! The example in headless Chromium, driven through ChromeDriver's WebDriver interface.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use serde_json::{Value, json};

use crate::harness::*;

struct Browser {
    session: String,
    #[expect(dead_code, reason = "held for its drop")]
    driver: Process,
}

fn post(url: &str, body: &Value) -> Option<Value> {
    let text = ureq::post(url)
        .send(body.to_string())
        .ok()?
        .body_mut()
        .read_to_string()
        .ok()?;
    Some(serde_json::from_str::<Value>(&text).ok()?["value"].take())
}

impl Browser {
    fn start(folder: &Folder) -> Self {
        let mut driver = Process(
            folder
                .program("chromedriver")
                .arg("--port=0")
                .stdout(Stdio::piped())
                .spawn()
                .expect("chromedriver"),
        );
        let mut lines = BufReader::new(driver.0.stdout.as_mut().unwrap()).lines();
        let port = lines
            .find_map(|line| {
                Some(
                    line.ok()?
                        .split_once("successfully on port ")?
                        .1
                        .trim_end_matches('.')
                        .to_owned(),
                )
            })
            .unwrap();
        let is_root = expect_exit(folder.program("id").arg("-u"), 0).stdout.trim() == "0";
        let flags = [
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
        ];
        // Chromium's sandbox refuses to run as root.
        let flags: Vec<_> = flags
            .into_iter()
            .chain(is_root.then_some("--no-sandbox"))
            .collect();
        let wanted = json!({ "goog:chromeOptions": { "args": flags }, "goog:loggingPrefs": { "browser": "ALL" } });
        let url = format!("http://127.0.0.1:{port}/session");
        let session = post(&url, &json!({ "capabilities": { "alwaysMatch": wanted } }))
            .expect("Chromium did not start");
        Self {
            session: format!("{url}/{}", session["sessionId"].as_str().unwrap()),
            driver,
        }
    }

    fn call(&self, command: &str, body: &Value) -> Option<Value> {
        post(&format!("{}/{command}", self.session), body)
    }

    /// Nothing while the page is reloading.
    fn run(&self, script: &str) -> Option<Value> {
        let script =
            format!("const bar = document.querySelector('bob-toolbar')?.shadowRoot; {script}");
        self.call("execute/sync", &json!({ "script": script, "args": [] }))
    }

    #[track_caller]
    fn sees(&self, expression: &str, part: &str) {
        eventually(&format!("{expression} has {part}"), || {
            self.run(&format!("return {expression}"))
                .is_some_and(|value| value.to_string().contains(part))
        });
    }

    /// Failed requests and script errors.
    fn complaints(&self) -> Vec<Value> {
        let log = self.call("se/log", &json!({ "type": "browser" })).unwrap();
        log.as_array()
            .unwrap()
            .iter()
            .filter(|entry| entry["level"] == "SEVERE")
            .cloned()
            .collect()
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        let _ = ureq::delete(&self.session).call();
    }
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn the_example_loads_switches_language_and_follows_an_edit() {
    let folder = Folder::copy_of("fixtures/example");
    let (server, browser) = (folder.serve(), Browser::start(&folder));
    browser
        .call(
            "url",
            &json!({ "url": format!("http://{}/visit.html", server.address) }),
        )
        .unwrap();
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
    browser
        .call(
            "url",
            &json!({ "url": format!("file://{}", folder.path("dist/ar/index.html").display()) }),
        )
        .unwrap();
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

//! The example in headless Chromium, driven through ChromeDriver's WebDriver interface.

use std::process::Stdio;

use serde_json::{Value, json};

use crate::harness::*;

/// A headless Chromium, which closes when the test ends.
struct Browser {
    /// The address of the WebDriver session.
    session: String,
    #[expect(dead_code, reason = "held for its drop")]
    driver: Process,
}

/// Sends a WebDriver command and returns its value, if the driver carried it out.
fn post(url: &str, body: &Value) -> Option<Value> {
    let mut response = ureq::post(url).send(body.to_string()).ok()?;
    let text = response.body_mut().read_to_string().ok()?;
    let mut answer: Value = serde_json::from_str(&text).ok()?;
    Some(answer["value"].take())
}

fn chromium_flags(folder: &Folder) -> Vec<&'static str> {
    let mut flags = vec![
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ];

    // Chromium's sandbox refuses to run as root.
    let user = expect_exit(folder.program("id").arg("-u"), 0).stdout;
    if user.trim() == "0" {
        flags.push("--no-sandbox");
    }
    flags
}

impl Browser {
    fn start(folder: &Folder) -> Self {
        let mut command = folder.program("chromedriver");
        command.arg("--port=0").stdout(Stdio::piped());
        let mut driver = Process(command.spawn().expect("chromedriver"));
        let announced = driver.printed_after("successfully on port ").unwrap();
        let port = announced.trim_end_matches('.');

        let flags = chromium_flags(folder);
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

    fn open(&self, url: &str) {
        self.call("url", &json!({ "url": url })).unwrap();
    }

    /// Runs a script in the page, with the toolbar as `bar`. There is no result during a reload.
    fn run(&self, script: &str) -> Option<Value> {
        let script =
            format!("const bar = document.querySelector('bob-toolbar')?.shadowRoot; {script}");
        self.call("execute/sync", &json!({ "script": script, "args": [] }))
    }

    /// Waits until the value of an expression, as JSON, contains `part`.
    #[track_caller]
    fn sees(&self, expression: &str, part: &str) {
        eventually(&format!("{expression} has {part}"), || {
            self.run(&format!("return {expression}"))
                .is_some_and(|value| value.to_string().contains(part))
        });
    }

    /// Takes the failed requests and script errors from the browser's log.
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

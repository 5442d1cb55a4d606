//! A headless Chromium, driven through ChromeDriver's WebDriver interface.

use std::process::Stdio;

use serde_json::{Value, json};

use crate::harness::*;

pub struct Chromium {
    /// The address of the WebDriver session.
    session: String,
    #[expect(dead_code, reason = "held for its drop")]
    driver: Process,
}

impl Chromium {
    pub fn start(folder: &Folder, more_flags: &[&str]) -> Self {
        let (driver, port) = start_driver(folder);

        let flags = [&chromium_flags(folder), more_flags].concat();
        let wanted = json!({ "goog:chromeOptions": { "args": flags }, "goog:loggingPrefs": { "browser": "ALL" } });
        let url = format!("http://127.0.0.1:{port}/session");
        let session = post(&url, &json!({ "capabilities": { "alwaysMatch": wanted } }))
            .expect("Chromium did not start");

        Self {
            session: format!("{url}/{}", session["sessionId"].as_str().unwrap()),
            driver,
        }
    }

    pub fn call(&self, command: &str, body: &Value) -> Option<Value> {
        post(&format!("{}/{command}", self.session), body)
    }
}

impl Drop for Chromium {
    fn drop(&mut self) {
        let _ = ureq::delete(&self.session).call();
    }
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

/// Starts ChromeDriver, and returns it with its port.
///
/// It takes a port that is free for IPv6, and exits if that one is in use for IPv4.
fn start_driver(folder: &Folder) -> (Process, String) {
    const TRIES: usize = 50;

    for _ in 0..TRIES {
        let mut command = folder.program("chromedriver");
        command.arg("--port=0").stdout(Stdio::piped());
        let mut driver = Process(command.spawn().expect("chromedriver"));

        if let Some(announced) = driver.printed_after("successfully on port ") {
            return (driver, announced.trim_end_matches('.').to_owned());
        }
    }
    panic!("ChromeDriver did not start in {TRIES} tries");
}

//! A headless Firefox, driven through Marionette, which is built in and has WebDriver's commands.
//!
//! Each message is JSON after its length and a colon. A command is `[0, id, name, parameters]`, and
//! its answer is `[1, id, error, result]`.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Stdio;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::harness::*;

/// Marionette takes any free port, and Firefox cannot look up the hosts of its own services.
const PREFERENCES: &str = "user_pref('marionette.port', 0);\n\
    user_pref('network.dns.disabled', true);\n";

/// The fields are dropped in their order, so the profile outlasts the process.
pub struct Firefox {
    connection: TcpStream,
    #[expect(dead_code, reason = "held for its drop")]
    process: Process,
    #[expect(dead_code, reason = "held for its drop")]
    profile: TempDir,
}

impl Firefox {
    pub fn start(folder: &Folder) -> Self {
        let profile = tempfile::tempdir().unwrap();
        fs::write(profile.path().join("user.js"), PREFERENCES).unwrap();

        let mut command = folder.program("firefox-esr");
        command.args(["--headless", "--marionette", "--no-remote", "--profile"]);
        command.arg(profile.path()).env("HOME", profile.path());
        command.stdout(Stdio::null()).stderr(Stdio::null());
        let process = Process(command.spawn().expect("firefox-esr"));

        let mut port = None;
        eventually("Firefox tells its port", || {
            let told = fs::read_to_string(profile.path().join("MarionetteActivePort"));
            port = told.ok().and_then(|text| text.trim().parse::<u16>().ok());
            port.is_some()
        });

        let firefox = Self {
            connection: TcpStream::connect(("127.0.0.1", port.unwrap())).unwrap(),
            process,
            profile,
        };
        let greeting = firefox.receive();
        assert_eq!(greeting["applicationType"], "gecko");

        firefox.send("NewSession", &json!({})).unwrap();
        firefox
    }

    /// Carries out a command that is named by its path in WebDriver.
    pub fn call(&self, path: &str, body: &Value) -> Option<Value> {
        let name = match path {
            "url" => "Navigate",
            "execute/sync" => "ExecuteScript",
            "actions" => "PerformActions",
            "window/rect" => "SetWindowRect",
            _ => panic!("`{path}` is only for Chromium"),
        };
        self.send(name, body)
    }

    fn send(&self, name: &str, parameters: &Value) -> Option<Value> {
        let command = json!([0, 1, format!("WebDriver:{name}"), parameters]).to_string();
        let message = format!("{}:{command}", command.len());
        (&self.connection).write_all(message.as_bytes()).unwrap();

        let answer = self.receive();
        answer[2].is_null().then(|| answer[3]["value"].clone())
    }

    /// Only one message is ever under way, so the buffer takes nothing of the next.
    fn receive(&self) -> Value {
        let mut reader = BufReader::new(&self.connection);

        let mut head = Vec::new();
        reader.read_until(b':', &mut head).unwrap();
        let head = String::from_utf8(head).unwrap();
        let length = head
            .trim_end_matches(':')
            .parse()
            .expect("Firefox has quit");

        let mut message = vec![0; length];
        reader.read_exact(&mut message).unwrap();
        serde_json::from_slice(&message).unwrap()
    }
}

//! `bob translate`, and what the other commands make of machine text.
//!
//! Every engine here is a server of the test on 127.0.0.1, or a program of the test.

mod deepl;
mod exchange;
mod failures;
mod glossary;
mod keys;
mod libretranslate;
mod openai;
mod ownership;
#[cfg(unix)]
mod programs;
mod saving;
mod selection;
mod server;
mod services;

use std::process::Command;

use server::Server;

use crate::harness::{Folder, Printed, expect_exit};

const DE: &str = "languages/de.yaml";

/// A sentence with each kind of thing that has to survive.
const RICH: &str = "<p>Hi {name}, read <a href=\"t.html\">the terms</a><br>and run <code>ls</code> if 1 &lt; 2 &amp; more.</p>";
const RICH_TRANSLATED: &str = "HI {name}, READ <a href=\"t.html\">THE TERMS</a><br>AND RUN <code>ls</code> IF 1 &lt; 2 &amp; MORE.";

fn page(body: &str) -> String {
    format!("<!doctype html><html lang=\"en\"><meta charset=\"utf-8\"><body>{body}</body></html>")
}

/// A project with one page that has text, and an empty German file.
fn untranslated_project(body: &str, settings: &str) -> Folder {
    let files = [("index.html", &*page(body)), ("t.html", &page(""))];
    Folder::project(settings, &files).with_languages("de")
}

fn paragraphs(number: usize) -> String {
    (0..number).map(|n| format!("<p>Text {n}</p>")).collect()
}

/// Builds the site, and returns its German page.
fn built(folder: &Folder) -> String {
    folder.exits(0, "build");
    folder.read("dist/de/index.html")
}

/// The texts that a DeepL server has been sent since the last call.
fn sent(server: &Server) -> Vec<String> {
    let requests = server.take_requests();
    let texts = requests
        .iter()
        .map(|one| services::strings(&one.body["text"]));
    texts.flatten().collect()
}

fn deepl_command(folder: &Folder, server: &Server, flags: &str) -> Command {
    let arguments = format!("translate --engine deepl --url {} {flags}", server.url);
    let mut command = folder.command(arguments.trim_end());
    command.env("DEEPL_AUTH_KEY", services::KEY);
    command
}

/// Translates with a DeepL server, and expects this exit code.
#[track_caller]
fn translate(folder: &Folder, server: &Server, flags: &str, code: i32) -> Printed {
    expect_exit(&mut deepl_command(folder, server, flags), code)
}

/// A project whose page a machine has translated, and that machine.
fn translated_project(body: &str, settings: &str) -> (Folder, Server) {
    let folder = untranslated_project(body, settings);
    let server = Server::start(services::deepl);
    translate(&folder, &server, "", 0);
    server.take_requests();
    (folder, server)
}

/// The figures of `data check` for the first language.
fn figures(folder: &Folder) -> serde_json::Value {
    let printed = folder.exits(0, "data check --format json --min-coverage 0");
    let report: serde_json::Value = serde_json::from_str(&printed.stdout).unwrap();
    report["languages"][0].clone()
}

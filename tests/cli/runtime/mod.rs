//! The runtime script, its data, and the texts that only scripts have.

mod collecting;
mod drawing;
mod files;
mod frameworks;
mod navigation;
mod script_texts;
mod sentences;
mod settings;

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::path::{Path, PathBuf};

use crate::browser::Browser;
use crate::harness::*;

const SETTINGS: &str = "source: site\nruntime: true\nscript_texts: texts.txt\n";
const GERMAN: &str = "languages/de.yaml";

/// A whole page in English.
fn page(body: &str) -> String {
    format!(
        "<!doctype html><html lang=en><head><meta charset=utf-8><link rel=icon href=data:,></head>\
         <body>{body}</body></html>"
    )
}

/// A project of one page with the runtime, and these lines in `texts.txt`.
fn with_runtime(body: &str, texts: &str) -> Folder {
    Folder::site(&[("index.html", &page(body))])
        .with_file("bob.yaml", SETTINGS)
        .with_file("texts.txt", texts)
}

/// Starts the German file, types each translation, and builds.
fn build_in_german(folder: &Folder, translations: &[(&str, &str)]) {
    folder.exits(0, "data new de");
    for (source, translation) in translations {
        folder.answer(GERMAN, source, translation);
    }
    folder.exits(0, "build");
}

/// Serves the built site as a plain web server does, until the tests end. Returns its origin.
fn publish(folder: &Folder) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let origin = format!("http://{}", listener.local_addr().unwrap());
    let root = folder.path("dist");

    std::thread::spawn(move || {
        for stream in listener.incoming().flatten() {
            let root = root.clone();
            std::thread::spawn(move || send_file(stream, &root));
        }
    });
    origin
}

fn send_file(mut stream: TcpStream, root: &Path) {
    let lines = BufReader::new(&stream).lines().map_while(Result::ok);
    let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
    let Some(request) = head.first() else { return };

    let path = request.split([' ', '?']).nth(1).unwrap();
    let mut file: PathBuf = root.join(path.trim_start_matches('/'));
    if file.is_dir() {
        file.push("index.html");
    }

    let (status, body) = match std::fs::read(&file) {
        Ok(body) => ("200 OK", body),
        Err(_) => ("404 Not Found", Vec::new()),
    };
    let kind = mime_guess::from_path(&file).first_or_octet_stream();
    // The script has to do without inline scripts and `eval`.
    let head = format!(
        "HTTP/1.1 {status}\r\nContent-Type: {kind}\r\nContent-Security-Policy: script-src 'self'\r\n\
         Connection: close\r\n\r\n"
    );
    let _ = stream.write_all(&[head.as_bytes(), &body].concat());
}

/// Opens a path of the built site.
fn visit(folder: &Folder, path: &str) -> Browser {
    let browser = Browser::start(folder);
    browser.open(&format!("{}{path}", publish(folder)));
    browser
}

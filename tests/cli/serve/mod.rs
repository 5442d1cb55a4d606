//! `bob serve`, as an HTTP client sees it. The tests in `browser` cover its toolbar.

mod addresses;
mod editor;
mod hosts;
#[cfg(unix)]
mod races;
mod same_as_build;
mod watching;

use std::io::{Read, Write};
use std::net::TcpStream;

use crate::harness::*;

/// Writes the request by hand, since a client would tidy the very paths and headers
/// that are being tried.
fn request(server: &Server, path: &str, host: &str) -> String {
    request_at(&server.address, path, host)
}

fn request_at(address: &str, path: &str, host: &str) -> String {
    let mut stream = TcpStream::connect(address).unwrap();
    write!(
        stream,
        "GET {path} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\r\n"
    )
    .unwrap();

    let mut response = String::new();
    stream.read_to_string(&mut response).unwrap();
    response
}

pub fn get(server: &Server, path: &str) -> String {
    request(server, path, &server.address)
}

/// Waits until the response for a path has all the `parts`.
#[track_caller]
pub fn shows(server: &Server, path: &str, parts: &[&str]) {
    eventually(&format!("{path} shows {parts:?}"), || {
        let page = get(server, path);
        parts.iter().all(|part| page.contains(part))
    });
}

#[test]
fn pages_assets_translations_and_settings_are_watched() {
    let folder = Folder::copy_of("fixtures/example");
    let server = folder.serve();

    assert_has(
        &get(&server, "/de/"),
        &["200 OK", "Zur Keramik", "/.bob/toolbar.js"],
    );
    assert_has(&get(&server, "/de"), &["307", "location: /de/"]);

    folder.replace("languages/de.yaml", "Zur Keramik", "Zum Laden");
    shows(&server, "/de/", &["Zum Laden"]);

    folder.replace("site/index.html", "See the pots", "See more");
    shows(
        &server,
        "/de/",
        &["<bob-untranslated>See more</bob-untranslated>"],
    );

    folder.write("site/new/a.css", "p {}");
    shows(&server, "/new/a.css", &["text/css", "p {}"]);

    folder.replace("bob.yaml", "example.com/", "example.org/docs/");
    shows(
        &server,
        "/docs/de/besuch.html",
        &["https://example.org/docs/de/besuch.html"],
    );

    assert!(!folder.has("dist"));
}

#[test]
fn a_regional_language_follows_the_file_that_it_inherits_from() {
    let page = "<html lang=en><title>Mugs</title><h1>Mugs</h1>";
    let folder = Folder::with(&[("site/index.html", page)]);
    folder.ok("init site de de-AT");
    let server = folder.serve();
    shows(&server, "/.bob/status", &["\"coverage\":[100,0,0]"]);

    folder.answer("languages/de.yaml", "Mugs", "Becher");

    shows(&server, "/de-AT/", &["<title>Becher<", "<h1>Becher</h1>"]);
    shows(&server, "/.bob/status", &["\"coverage\":[100,100,100]"]);
}

#[test]
fn an_error_shows_in_the_page_while_the_last_good_build_stays_up() {
    let folder = Folder::copy_of("fixtures/example");
    let server = folder.serve();
    let cases = [
        (
            "languages/de.yaml",
            "Zur Keramik",
            "Zur: Keramik",
            "not valid YAML",
        ),
        (
            "languages/de.yaml",
            "Zur Keramik",
            "Zur <b1>Keramik",
            "no placeholder",
        ),
        ("bob.yaml", "https", "ftp", "bad `base_url`"),
    ];

    for (file, old, new, error) in cases {
        folder.replace(file, old, new);
        shows(&server, "/de/", &["200 OK", ">Zur Keramik<", error]);

        folder.replace(file, new, old);
        shows(
            &server,
            "/.bob/status",
            &["\"errors\":[]", "\"coverage\":[100,100,100]"],
        );
    }
}

#[test]
fn nothing_outside_the_site_is_served_and_no_foreign_host() {
    let folder = Folder::copy_of("fixtures/example");
    folder.write("site/.env", "private");
    let server = folder.serve();

    let paths = [
        "/../bob.yaml",
        "/%2e%2e/bob.yaml",
        "/..%2flanguages/de.yaml",
        "/.env",
        &format!("/{}", folder.path("bob.yaml").display()),
    ];
    for path in paths {
        assert_has(&get(&server, path), &["404 Not Found"]);
    }

    let hosts = [
        "example.com",
        "127.0.0.1.example.com",
        "localhost:1@example.com",
    ];
    for host in hosts {
        assert_has(&request(&server, "/", host), &["403 Forbidden"]);
    }

    assert_has(&request(&server, "/", "localhost:8000"), &["200 OK"]);

    let (_, port) = server.address.split_once(':').unwrap();
    folder.fails(
        &format!("serve --port {port}"),
        &[&format!("port {port} is in use")],
    );
}

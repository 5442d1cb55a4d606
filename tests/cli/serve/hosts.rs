//! The preview of a site whose languages have hosts of their own.

use std::io::{BufRead, BufReader};
use std::net::{TcpListener, TcpStream};
use std::process::Stdio;

use super::{get, request, request_at};
use crate::harness::*;

fn on_two_hosts() -> Folder {
    let settings = "base_url: https://kiln.example/\nswitcher: nav\nhosts:\n  \
                    de: https://ofen.example/laden/\n  '*': https://{lang}.kiln.example/\n";
    let page = |title| format!("<html lang=en><title>{title}</title><nav></nav>");
    let files = [
        ("index.html", &*page("Kiln")),
        ("care/index.html", &page("Care")),
        ("404.html", &page("Gone")),
        ("a.css", "p {}"),
    ];
    let german = "index.html:\n  title: Ofen\n404.html:\n  title: Weg\n";

    Folder::project(settings, &files).with_file("languages/de.yaml", german)
}

/// The host and port that a link to a language leads to, if the server has that language.
pub fn address_of(server: &Server, language: &str) -> Option<String> {
    let response = get(server, &format!("/.bob/open/{language}/"));
    let (_, url) = response.split_once("location: http://")?;
    Some(url.split('/').next()?.to_owned())
}

#[test]
fn each_language_is_a_site_at_a_root_of_its_own() {
    let folder = on_two_hosts();
    let server = folder.serve();
    let address = address_of(&server, "de").unwrap();
    let german = |path: &str| request_at(&address, path, &address);

    assert_has(
        &get(&server, "/"),
        &["<title>Kiln", "href=\"/.bob/open/de/"],
    );
    assert_has(&get(&server, "/de/"), &["404 Not Found", "<title>Gone"]);
    assert_has(&get(&server, "/en/"), &["404 Not Found"]);

    for root in ["/", "/laden/"] {
        assert_has(&german(root), &["<title>Ofen", "/.bob/open/en/index.html"]);
        assert_has(&german(&format!("{root}a.css")), &["p {}"]);
        assert_has(
            &german(&format!("{root}care?q")),
            &[&format!("location: {root}care/?q\r")],
        );
        assert_has(
            &german(&format!("{root}en/x")),
            &["404 Not Found", "<title>Weg"],
        );
    }
    assert_has(&german("/laden"), &["location: /laden/\r"]);
    assert_has(&german("/sitemap.xml"), &["https://ofen.example/laden/"]);
}

#[test]
fn a_link_to_another_host_keeps_its_query_and_the_name_of_this_machine() {
    let folder = on_two_hosts();
    let server = folder.serve();
    let address = address_of(&server, "de").unwrap();
    let (_, port) = address.split_once(':').unwrap();

    assert_has(
        &request(&server, "/.bob/open/de/care/?q=a%20b", "localhost:1"),
        &[&format!(
            "location: http://localhost:{port}/laden/care/?q=a%20b\r"
        )],
    );
    assert_has(
        &request_at(&address, "/.bob/open/en", &address),
        &[&format!("location: http://{}/\r", server.address)],
    );
    assert_has(&get(&server, "/.bob/open/xx/"), &["404 Not Found"]);
}

#[test]
fn ports_follow_the_languages_that_come_and_go() {
    let folder = on_two_hosts();
    let server = folder.serve();
    let german = address_of(&server, "de").unwrap();

    folder.write("languages/cs.yaml", "index.html:\n  title: Pec\n");
    eventually("Czech has a port", || address_of(&server, "cs").is_some());
    let czech = address_of(&server, "cs").unwrap();
    assert_has(&request_at(&czech, "/", &czech), &["<title>Pec"]);
    assert_has(&request_at(&german, "/", &german), &["<title>Ofen"]);

    std::fs::remove_file(folder.path("languages/cs.yaml")).unwrap();
    eventually("its port is closed", || TcpStream::connect(&czech).is_err());

    folder.configure("");
    eventually("German is in a folder", || {
        get(&server, "/de/").contains("200 OK")
    });
    eventually("its port is closed", || {
        TcpStream::connect(&german).is_err()
    });
}

#[test]
fn the_ports_are_the_next_free_ones_and_are_printed() {
    let folder = on_two_hosts();

    // Another test may take the chosen port first, and then bob ends at once.
    eventually("bob starts on a port whose next one is taken", || {
        let taken = TcpListener::bind("127.0.0.1:0").unwrap();
        let taken_port = taken.local_addr().unwrap().port();
        let mut command = folder.command(&format!("serve --port {}", taken_port - 1));
        command.stdout(Stdio::piped()).stderr(Stdio::null());
        let mut process = Process(command.spawn().unwrap());

        for line in BufReader::new(process.0.stdout.take().unwrap()).lines() {
            if let Some(rest) = line
                .unwrap()
                .strip_prefix("Serving de at http://127.0.0.1:")
            {
                let port: u16 = rest.strip_suffix("/laden/").unwrap().parse().unwrap();
                assert!(port > taken_port && port - taken_port < 100, "{port}");
                return true;
            }
        }
        false
    });
}

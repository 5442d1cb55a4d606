//! Collecting texts in `bob serve`, and what guards that write.

use std::io::Read;

use super::*;
use crate::serve::{get, shows};

fn token_of(server: &Server) -> String {
    let html = get(server, "/");
    let (_, rest) = html.split_once("token&quot;:&quot;").unwrap();
    rest.split_once('&').unwrap().0.to_owned()
}

/// Sends a request with these further headers, each with its line end.
fn send(server: &Server, request: &str, headers: &str, body: &str) -> String {
    let mut stream = TcpStream::connect(&server.address).unwrap();
    let host = &server.address;
    let length = body.len();
    let text = format!(
        "{request} HTTP/1.1\r\nHost: {host}\r\n{headers}Content-Length: {length}\r\nConnection: close\r\n\r\n{body}"
    );
    stream.write_all(text.as_bytes()).unwrap();

    let mut response = String::new();
    stream.read_to_string(&mut response).unwrap();
    response
}

fn as_the_toolbar(server: &Server) -> String {
    let token = token_of(server);
    format!(
        "Origin: http://{}\r\nX-Bob-Token: {token}\r\n",
        server.address
    )
}

#[test]
fn chosen_texts_are_added_once_and_the_rest_of_the_file_stays() {
    let folder = with_runtime("", "\u{feff}Copy\r\n\r\n  Paste");
    folder.write(GERMAN, "");
    let server = folder.serve();

    let texts = r#"["Paste", "{n}  results", "Copy", "{n} results"]"#;
    let response = send(&server, "POST /.bob/texts", &as_the_toolbar(&server), texts);

    assert_has(&response, &["204"]);
    assert_eq!(
        folder.read("texts.txt"),
        "\u{feff}Copy\r\n\r\n  Paste\r\n{n} results\r\n"
    );
    shows(&server, "/de/bob-runtime/shared.js", &["\" results\""]);
}

#[test]
fn a_write_needs_the_token_of_this_run_and_this_origin() {
    let folder = with_runtime("", "Copy\n");
    let earlier = token_of(&folder.serve());
    let server = folder.serve();
    let before = folder.files("");

    let origin = format!("Origin: http://{}\r\n", server.address);
    let token = format!("X-Bob-Token: {}\r\n", token_of(&server));
    let refused = [
        origin.clone(),
        token.clone(),
        format!("{origin}X-Bob-Token: \r\n"),
        format!("{origin}X-Bob-Token: {earlier}\r\n"),
        format!("{token}Origin: null\r\n"),
        format!("{token}Origin: https://other.example\r\n"),
    ];
    for headers in refused {
        let response = send(&server, "POST /.bob/texts", &headers, r#"["New"]"#);
        assert_has(&response, &["403 Forbidden"]);
    }

    let allowed = as_the_toolbar(&server);
    let cases = [
        ("GET /.bob/texts", r#"["New"]"#, "405"),
        ("POST /index.html", r#"["New"]"#, "405"),
        ("POST /.bob/texts", r#"{"file": "bob.yaml"}"#, "400"),
        ("POST /.bob/texts", r#"["New", "Two\nlines"]"#, "422"),
        ("POST /.bob/texts", r#"["New", "An <a1>open"]"#, "422"),
    ];
    for (request, body, status) in cases {
        let response = send(&server, request, &allowed, body);
        assert_has(&response, &[&format!("HTTP/1.1 {status}")]);
    }
    assert_eq!(folder.files(""), before);
}

#[test]
fn without_a_file_in_the_settings_the_answer_says_what_to_set() {
    let folder = with_runtime("", "");
    folder.configure("runtime: true");
    let server = folder.serve();

    let headers = as_the_toolbar(&server);
    let response = send(&server, "POST /.bob/texts", &headers, r#"["New"]"#);
    assert_has(&response, &["409", "set `script_texts: texts.txt`"]);
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn the_toolbar_lists_what_scripts_draw_and_adds_what_is_chosen() {
    let body = "<p>Known <b>text</b></p><p>Untranslated</p><div id=stage></div>";
    let folder = with_runtime(body, "");
    std::fs::remove_file(folder.path("texts.txt")).unwrap();
    build_in_german(
        &folder,
        &[("Known <b1>text</b1>", "<b1>Text</b1>, bekannt")],
    );
    let server = folder.serve();
    let browser = Browser::start(&folder);
    let listed = "[...bar.querySelectorAll('[type=text]')].map(field => field.value)";

    browser.open(&format!("http://{}/", server.address));
    browser.sees("bar.textContent", "Script texts: 0");
    browser.run(
        "stage.innerHTML = '<p>Page <b>2</b> of 1,024<br>in v1.5</p><p>42</p><p>Untranslated</p>'",
    );
    browser.sees("bar.textContent", "Script texts: 1");

    browser.open(&format!("http://{}/de/", server.address));
    browser.run("stage.innerHTML = '<p title=Copy>Hello Ann</p>'");
    browser.sees(
        listed,
        r#"["Page <b1>{n}</b1> of {n2}<br2/>in v1.5","Copy","Hello Ann"]"#,
    );

    browser.run(
        "const [page, , hello] = bar.querySelectorAll('li');
         page.firstChild.click();
         hello.lastChild.value = 'Hello {name}';
         hello.lastChild.dispatchEvent(new Event('input'));
         bar.querySelector('.add').click()",
    );
    eventually("the file is written", || folder.has("texts.txt"));
    assert_eq!(
        folder.read("texts.txt"),
        "Page <b1>{n}</b1> of {n2}<br2/>in v1.5\nHello {name}\n"
    );

    // The page reloads, and knows the new texts.
    browser.sees("stage.childElementCount", "0");
    browser.sees(listed, r#"["Copy"]"#);
    browser.run("stage.innerHTML = '<p>Hello Bo</p><p>Last</p>'");
    browser.sees(listed, r#"["Copy","Last"]"#);
}

//! The requests of the editor. The tests in `browser` cover what a translator sees of it.

use std::io::{Read, Write};
use std::net::TcpStream;

use serde_json::{Value, json};

use super::{get, shows};
use crate::harness::*;

const GERMAN: &str = "languages/de.yaml";

/// Sends requests as the editor does on one German page.
pub(super) struct Editor<'s> {
    server: &'s Server,
    page: &'s str,
    token: String,
}

impl<'s> Editor<'s> {
    pub fn on(server: &'s Server, page: &'s str) -> Self {
        let html = get(server, "/").replace("&quot;", "\"");
        let (_, rest) = html.split_once("\"token\":").unwrap();
        let token = rest.chars().skip(1).take(32).collect();
        Self {
            server,
            page,
            token,
        }
    }

    fn own_headers(&self) -> String {
        format!(
            "Origin: http://{}\r\nX-Bob-Token: {}\r\n",
            self.server.address, self.token
        )
    }

    /// Returns the whole response. The body may name another language or page.
    fn send(&self, name: &str, headers: &str, values: &Value) -> String {
        let mut body = json!({ "language": "de", "page": self.page });
        body.as_object_mut()
            .unwrap()
            .extend(values.as_object().unwrap().clone());
        let body = body.to_string();

        let address = &self.server.address;
        let length = body.len();
        let request = format!(
            "POST /.bob/editor/{name} HTTP/1.1\r\nHost: {address}\r\nConnection: close\r\n\
             {headers}Content-Length: {length}\r\n\r\n{body}"
        );
        let mut stream = TcpStream::connect(address).unwrap();
        stream.write_all(request.as_bytes()).unwrap();

        // A server that refuses a request may close before it has read it, and that is an error.
        let mut response = Vec::new();
        let _ = stream.read_to_end(&mut response);
        String::from_utf8(response).unwrap()
    }

    #[track_caller]
    fn ask(&self, name: &str, values: Value) -> Value {
        let response = self.send(name, &self.own_headers(), &values);
        assert_has(&response, &["200 OK"]);
        serde_json::from_str(response.split_once("\r\n\r\n").unwrap().1).unwrap()
    }

    /// The texts of the page with this source.
    fn texts(&self, source: &str) -> Vec<Value> {
        let mut texts = self.ask("texts", json!({}))["texts"]
            .as_array()
            .unwrap()
            .clone();
        texts.retain(|text| text["source"] == source);
        texts
    }

    #[track_caller]
    fn text(&self, source: &str) -> Value {
        self.texts(source).into_iter().next().expect(source)
    }

    #[track_caller]
    pub fn save(&self, source: &str, translation: &str) -> Value {
        self.ask("save", saving(&self.text(source), translation))
    }

    #[track_caller]
    fn details(&self, source: &str) -> Value {
        self.ask("details", json!({ "key": self.text(source)["key"] }))
    }
}

fn saving(text: &Value, translation: &str) -> Value {
    json!({ "key": text["key"], "text": translation, "version": text["version"], "onlyHere": false })
}

fn exception(text: &Value, translation: &str) -> Value {
    let mut save = saving(text, translation);
    save["onlyHere"] = true.into();
    save
}

#[test]
fn a_save_changes_one_line_and_is_undone_to_the_byte() {
    let folder = Folder::copy_of("fixtures/example");
    folder.replace(GERMAN, "text: Zur Keramik", "text: 'Zur Keramik'  # short");
    folder.write(GERMAN, folder.read(GERMAN).replace('\n', "\r\n"));
    let before = folder.read(GERMAN);
    let server = folder.serve();
    let editor = Editor::on(&server, "index.html");

    let saved = editor.save("See the pots", "Zum Laden");
    assert_eq!(
        folder.read(GERMAN),
        before.replace("'Zur Keramik'", "Zum Laden")
    );
    assert_eq!(
        editor.save("See the pots", "Zum Laden")["undo"],
        Value::Null
    );
    shows(&server, "/de/", &["Zum Laden"]);

    folder.replace(GERMAN, "Hauptmenü", "Menü");
    editor.ask("undo", json!({ "number": saved["undo"] }));
    assert_eq!(folder.read(GERMAN), before.replace("Hauptmenü", "Menü"));

    let saved = editor.save("See the pots", "Zum Laden");
    folder.replace(GERMAN, "Zum Laden", "Zum Regal");
    let refused = editor.send(
        "undo",
        &editor.own_headers(),
        &json!({ "number": saved["undo"] }),
    );
    assert_has(&refused, &["422", "cannot be undone"]);
    assert_has(&folder.read(GERMAN), &["Zum Regal"]);
}

#[test]
fn a_fault_and_a_conflict_leave_the_file_alone() {
    let folder = Folder::copy_of("fixtures/example");
    let server = folder.serve();
    let editor = Editor::on(&server, "index.html");
    let text = editor.text("Pots for <em1>every</em1> day");
    folder.replace(GERMAN, "<em1>jeden</em1>", "<em1>alle</em1>");
    let before = folder.read(GERMAN);

    for (translation, fault) in [
        ("Für <em1>jeden", "do not pair up"),
        ("Für jeden", "leaves out <em1>"),
        ("<em1>Für</em1> {wen}", "adds the variable"),
    ] {
        let answer = editor.ask("save", saving(&text, translation));
        assert_has(&answer.to_string(), &["\"refused\"", fault]);
    }

    let answer = editor.ask("save", saving(&text, "Für <em1>jeden</em1>"));
    assert_has(&answer.to_string(), &["\"conflict\"", "<em1>alle</em1>"]);
    assert_eq!(folder.read(GERMAN), before);

    folder.replace(GERMAN, "text: Samstag", "text: a: b");
    let response = editor.send(
        "save",
        &editor.own_headers(),
        &saving(&text, "<em1>x</em1>"),
    );
    assert_has(&response, &["422", "de.yaml:", "not valid YAML"]);
}

#[test]
fn texts_that_the_file_does_not_list_are_added_as_an_update_keeps_them() {
    let folder = Folder::with(&[
        ("bob.yaml", "source: site"),
        (GERMAN, ""),
        (
            "site/index.html",
            "<html lang=en><title>Shop</title><meta name=description content=Wares>\
             <img src=a.png alt=Jug title=Large><p>Hello</p><footer>Imprint</footer>\
             <script type=application/json data-monster-role=translations>\
             {\"files\": {\"one\": \"One file\", \"other\": \"{count} files\"}}</script>",
        ),
        (
            "site/a.html#z.html",
            "<html lang=en><p>Odd</p><footer>Imprint</footer>",
        ),
    ]);
    let server = folder.serve();
    let editor = Editor::on(&server, "index.html");

    for source in [
        "Hello",
        "Shop",
        "Wares",
        "Jug",
        "Large",
        "Imprint",
        "One file",
        "{count} files",
    ] {
        assert_eq!(
            editor.save(source, &format!("DE {source}"))["outcome"],
            "saved"
        );
    }
    Editor::on(&server, "a.html#z.html").save("Odd", "DE Odd");

    assert_eq!(folder.yaml(GERMAN)["*"]["text"][0]["text"], "DE Imprint");
    folder.ok("data check");
    assert_has(&folder.ok("data update").stdout, &["Changed 0 of 1 file"]);
}

#[test]
fn an_outdated_translation_is_approved_or_replaced_and_never_lost() {
    let folder = Folder::copy_of("fixtures/example");
    folder.replace("site/index.html", "holds a litre", "holds one litre");
    folder.ok("data update");
    folder.replace("site/index.html", "<title>Pots for", "<title>Jugs for");
    let server = folder.serve();
    let editor = Editor::on(&server, "index.html");

    let reworded = editor.text("Each one holds one litre and pours without a drip.");
    assert_eq!(reworded["state"], "outdated");
    editor.ask(
        "save",
        saving(&reworded, reworded["translation"].as_str().unwrap()),
    );
    assert_lacks(&folder.read(GERMAN), &["review:", "previous:"]);

    assert_eq!(
        editor.text("Jugs for every day")["previous"],
        "Pots for every day"
    );
    editor.save("Jugs for every day", "Krüge für jeden Tag");
    let kept = serde_yaml::to_string(&folder.yaml(GERMAN)["obsolete"]).unwrap();
    assert_has(&kept, &["text: Keramik für jeden Tag"]);
    folder.ok("data check --lang de");
}

#[test]
fn a_carried_or_suggested_translation_has_the_links_of_the_new_words() {
    let page = |links: &str| {
        format!("<p data-bob-reference=legal>Read {links} first<p>Please do read {links} first")
    };
    let folder = Folder::with(&[(
        "site/index.html",
        &page("<a href=t>terms</a>, <a href=m>map</a>"),
    )]);
    folder.ok("init site de");
    let source = "Read <a1>terms</a1>, <a2>map</a2> first";
    folder.answer(GERMAN, source, "<a1>AGB</a1>, <a2>Karte</a2>");
    folder.write(
        "site/index.html",
        page("<a href=m>map</a>, <a href=p>prices</a>"),
    );
    let server = folder.serve();
    let editor = Editor::on(&server, "index.html");
    let carried = "<a0>AGB</a0>, <a1>Karte</a1>";

    let details = editor.details("Please do read <a1>map</a1>, <a2>prices</a2> first");
    assert_eq!(details["suggestions"][0]["translation"], carried);

    let text = editor.text("Read <a1>map</a1>, <a2>prices</a2> first");
    assert_eq!(text["translation"], carried);
    for (typed, outcome) in [
        (carried, "refused"),
        ("AGB, <a1>Karte</a1>", "refused"),
        ("<a2>Preise</a2>, <a1>Karte</a1>", "saved"),
    ] {
        assert_eq!(editor.ask("save", saving(&text, typed))["outcome"], outcome);
    }
}

#[test]
fn a_shared_text_is_saved_for_all_its_places_or_as_an_exception() {
    let folder = Folder::with(&[
        (
            "site/index.html",
            "<html lang=en><title>Rye</title><h1>Rye</h1>",
        ),
        ("site/b.html", "<html lang=en><title>B</title><p>Rye</p>"),
    ]);
    folder.ok("init site de");
    let server = folder.serve();
    let editor = Editor::on(&server, "index.html");

    let details = editor.details("Rye");
    assert_eq!([&details["pages"], &details["places"]], [2, 3]);

    editor.save("Rye", "Roggen");
    editor.ask("save", exception(&editor.text("Rye"), "Roggenbrot"));

    folder.ok("data update");
    folder.exits(0, "build");
    assert_has(
        &folder.read("dist/de/index.html"),
        &["<title>Roggenbrot<", "<h1>Roggen<"],
    );
    assert_has(&folder.read("dist/de/b.html"), &["<p>Roggen<"]);
    assert_lacks(&folder.read("dist/de/index.html"), &[".bob/", "bob-editor"]);
}

#[test]
fn the_search_does_without_accents_and_typographic_marks() {
    let page = "<html lang=fr><meta charset=utf-8><p>Écrire la tâche d’essai&nbsp;!";
    let folder = Folder::with(&[("site/index.html", page)]);
    folder.ok("init site de");
    let server = folder.serve();
    let editor = Editor::on(&server, "index.html");

    for (query, total) in [("ecrire la tache d'essai !", 1), ("TÂCHE", 1), ("tuche", 0)] {
        let found = editor.ask("search", json!({ "query": query }));
        assert_eq!(found["total"], total, "{query}");
    }
}

#[test]
fn a_link_without_its_end_is_told_from_one_inside_another() {
    let page = "<html lang=en><p>Go <a href=x.html>in</a> or <a href=y.html>out</a>.";
    let folder = Folder::with(&[("site/index.html", page)]);
    folder.ok("init site de");
    let server = folder.serve();
    let editor = Editor::on(&server, "index.html");
    let text = editor.text("Go <a1>in</a1> or <a2>out</a2>.");

    for (typed, mend) in [
        (
            "<a1>Rein <a2>raus</a2>",
            json!({ "kind": "pair", "label": "a1" }),
        ),
        ("<a1>Rein <a2>raus</a2></a1>", json!(null)),
    ] {
        let faults = editor.ask("check", json!({ "key": text["key"], "text": typed }));
        assert_has(&faults.to_string(), &["cannot stand inside"]);
        assert_eq!(faults[0]["mend"], mend, "{typed}");
    }
}

#[test]
fn the_site_is_counted_and_searched_and_suggests_similar_translations() {
    let folder = Folder::copy_of("fixtures/example");
    folder.replace("site/index.html", "No two glazes", "No three glazes");
    let server = folder.serve();
    let editor = Editor::on(&server, "index.html");

    let suggestions = &editor.details("No three glazes turn out the same.")["suggestions"];
    assert_eq!(suggestions.as_array().unwrap().len(), 1);
    assert_eq!(suggestions[0]["source"], "No two glazes turn out the same.");
    assert_eq!(suggestions[0]["isEarlier"], true);

    let overview = editor.ask("overview", json!({}));
    assert_eq!(
        overview["languages"][1]["progress"],
        json!({ "done": 27, "total": 28 })
    );
    assert_eq!(
        overview["pages"][0]["progress"],
        editor.ask("texts", json!({}))["progress"]
    );
    assert_eq!(overview["pages"][1]["url"], "/de/besuch.html");

    for (query, page) in [("SAMSTAG", "visit.html"), ("to our open", "index.html")] {
        let found = editor.ask("search", json!({ "query": query }));
        assert_eq!(found["hits"][0]["page"], page);
    }
    assert_eq!(editor.ask("search", json!({ "query": "em1" }))["total"], 0);
}

#[test]
fn a_write_needs_the_token_the_origin_a_language_file_and_a_modest_size() {
    let folder = Folder::copy_of("fixtures/example");
    let before = folder.files("");
    let server = folder.serve();
    let editor = Editor::on(&server, "index.html");
    let text = editor.text("See the pots");
    let own = editor.own_headers();

    for headers in [
        own.replace(&editor.token, "0"),
        own.replace("X-Bob-Token", "X-Other"),
        own.replace("Origin", "X-Other"),
        own.replace(&server.address, "127.0.0.1:1"),
    ] {
        assert_has(
            &editor.send("save", &headers, &saving(&text, "Neu")),
            &["403"],
        );
    }

    for (field, value) in [
        ("language", "../bob"),
        ("language", "en"),
        ("page", "../bob.yaml"),
        ("key", "lang"),
        ("text", " "),
    ] {
        let mut save = saving(&text, "Neu");
        save[field] = value.into();
        assert_has(&editor.send("save", &own, &save), &["422"]);
    }
    assert_has(
        &editor.send("save", &own, &saving(&text, &"x".repeat(1 << 20))),
        &["413"],
    );

    let server = folder.serve_as("serve --read-only");
    assert_has(
        &get(&server, "/de/").replace("&quot;", "\""),
        &["\"token\":null"],
    );
    let editor = Editor {
        server: &server,
        ..editor
    };
    let response = editor.send("save", &editor.own_headers(), &saving(&text, "Neu"));
    assert_has(&response, &["403", "--read-only"]);

    assert!(folder.files("") == before);
}

#[test]
fn the_texts_of_a_document_are_listed_with_the_home_page() {
    let folder = Folder::with(&[
        ("bob.yaml", "source: site\ndocuments: [app.webmanifest]"),
        (GERMAN, ""),
        ("site/index.html", "<html lang=en><p>Home"),
        ("site/b.html", "<html lang=en><p>Other"),
        ("site/app.webmanifest", "{\"name\": \"Bread clock\"}"),
    ]);
    let server = folder.serve();
    let other = Editor::on(&server, "b.html");

    assert!(other.texts("Bread clock").is_empty());
    let hit = &other.ask("search", json!({ "query": "clock" }))["hits"][0];
    assert_eq!(
        [&hit["file"], &hit["page"]],
        ["app.webmanifest", "index.html"]
    );

    let home = Editor::on(&server, "index.html");
    assert_eq!(home.text("Bread clock")["key"], hit["key"]);
    home.save("Bread clock", "Brotuhr");
    shows(&server, "/de/app.webmanifest", &["Brotuhr"]);
}

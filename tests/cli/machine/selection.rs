//! Only what is needed is sent.

use super::server::Server;
use super::{
    DE, built, figures, page, sent, services, translate, translated_project, untranslated_project,
};
use crate::harness::{assert_has, assert_lacks};

#[test]
fn each_distinct_text_is_sent_once_and_a_second_run_sends_nothing() {
    for settings in ["", "ask_once: true"] {
        let body = "<title>Shop</title><h1>Shop</h1><img src=\"t.html\" alt=\"Shop\"><p>Open</p>";
        let folder = untranslated_project(body, settings);
        folder.write("site/b.html", page("<p>Open</p><p>Not listed yet</p>"));
        let server = Server::start(services::deepl);

        translate(&folder, &server, "", 0);
        let mut texts = sent(&server);
        texts.sort();
        assert_eq!(texts, ["Not listed yet", "Open", "Shop"]);
        folder.ok("data check");
        folder.ok("data update --check");

        let before = folder.files("");
        translate(&folder, &server, "", 0);
        assert!(server.take_requests().is_empty());
        assert_eq!(folder.files(""), before);
    }
}

#[test]
fn what_the_file_answers_elsewhere_or_under_obsolete_is_not_sent() {
    let folder = untranslated_project("<title>Shop</title><h1>Shop</h1><p>Sale</p>", "");
    folder.replace(
        DE,
        "original: Shop\n    text:",
        "original: Shop\n    text: Laden",
    );
    let obsolete = "obsolete:\n  - {id: sale, page: gone.html, original: Sale, text: Angebot}\n";
    folder.write(DE, folder.read(DE) + obsolete);
    let server = Server::start(services::deepl);

    let printed = translate(&folder, &server, "", 0);

    assert!(server.take_requests().is_empty());
    assert_has(&printed.stdout, &["2 reused"]);
    assert_has(&built(&folder), &["<h1>Laden</h1><p>Angebot</p>"]);
    folder.ok("data check --no-machine");
}

#[test]
fn a_persons_word_that_may_mean_something_else_is_copied_as_a_draft() {
    let folder = untranslated_project(
        "<title>Book</title><p data-bob-reference=\"verb\">Book</p>",
        "",
    );
    folder.replace(
        DE,
        "original: Book\n    text:",
        "original: Book\n    text: Buch",
    );
    let server = Server::start(services::deepl);

    translate(&folder, &server, "", 0);

    assert_has(&folder.read(DE), &["machine: copy-"]);
    assert_eq!(figures(&folder)["machine"], 1);
}

#[test]
fn a_dry_run_counts_and_needs_no_engine() {
    let folder = untranslated_project("<p>Größe</p><p>Two</p>", "");
    folder.ok("data new fr en-XA");
    folder.answer(DE, "Two", "Zwei");
    let before = folder.files("");

    let printed = folder.ok("translate --dry-run");

    assert_eq!(
        printed.stdout,
        "language  messages  characters\n\
         de               1           5\n\
         en-XA            0           0\n\
         fr               2           8\n"
    );
    assert_eq!(folder.files(""), before);
}

#[test]
fn the_limit_holds_for_all_languages_together_and_for_second_tries() {
    let folder = untranslated_project("<p>One</p><p>Far too long</p><p>Two</p>", "");
    folder.ok("data new fr");
    let server = Server::start(services::deepl);
    let printed = translate(&folder, &server, "--limit 10", 0);
    assert_eq!(sent(&server), ["One", "Two", "One"]);
    assert_has(&printed.stdout, &["3 left for another run"]);

    let mute = Server::start(|request| services::deepl_with(request, |_| String::new()));
    translate(&folder, &mute, "de --limit 20", 0);
    assert_eq!(sent(&mute), ["Far too long"]);
}

#[test]
fn pages_and_languages_narrow_a_run() {
    let folder = untranslated_project("<p>Home</p><p>Footer</p>", "");
    folder.write("site/news/a.html", page("<p>News</p><p>Footer</p>"));
    folder.ok("data new fr");
    let server = Server::start(services::deepl);

    translate(&folder, &server, "fr --pages news/**", 0);

    let mut texts = sent(&server);
    texts.sort();
    assert_eq!(texts, ["Footer", "News"]);
    assert_lacks(&folder.read(DE), &["machine:"]);
    folder.fails("translate -n --pages nwes", &["no page matches `nwes`"]);
    folder.fails("translate -n it", &["bob data new it"]);
}

#[test]
fn a_redo_that_was_cut_short_goes_on() {
    let (folder, server) = translated_project("<p>One</p><p>Two</p>", "");

    translate(&folder, &server, "--redo --limit 3", 0);
    translate(&folder, &server, "--redo --limit 3", 0);

    assert_eq!(sent(&server), ["One", "Two"]);
    assert_eq!(folder.file_names("languages"), ["de.yaml"]);
}

#[test]
fn a_redo_with_other_options_starts_anew() {
    let (folder, server) = translated_project("<p>One</p><p>Two</p>", "");
    translate(&folder, &server, "--redo --limit 3", 0);
    assert_eq!(sent(&server), ["One"]);

    folder.configure("translate: {formality: formal}");
    translate(&folder, &server, "--redo", 0);

    assert_eq!(sent(&server), ["One", "Two"]);
}

#[test]
fn inherited_text_is_not_missing() {
    let folder = untranslated_project("<p>One</p><p>Two</p>", "inherit: true");
    folder.ok("data new de-AT");
    folder.answer(DE, "One", "Eins");
    let server = Server::start(services::deepl);

    assert_has(
        &folder.ok("translate -n").stderr,
        &["Would send 1 message "],
    );
    assert_has(
        &folder.ok("translate -n de-AT").stderr,
        &["Would send 1 message "],
    );
    translate(&folder, &server, "", 0);

    assert_eq!(sent(&server), ["Two"]);
    folder.ok("data check");
    folder.exits(1, "data check --lang de-AT --no-machine");

    folder.replace("bob.yaml", "inherit", "publish_machine: false\ninherit");
    folder.exits(0, "build");
    assert_has(
        &folder.read("dist/de-AT/index.html"),
        &["<p>Eins</p><p>Two</p>"],
    );
}

#[test]
fn each_plural_form_of_the_language_is_asked_for_by_name() {
    let json = r#"{"pots": {"one": "One pot", "other": "${count} pots"}}"#;
    let script = format!(
        "<script type=\"application/json\" data-monster-role=\"translations\">{json}</script>"
    );
    let folder = untranslated_project(&script, "");
    folder.ok("data new pl");
    let server = Server::start(services::deepl);

    translate(&folder, &server, "pl", 0);

    let contexts: String = server
        .take_requests()
        .iter()
        .map(|one| one.body["context"].to_string())
        .collect();
    assert_has(&contexts, &["`one`", "`few`", "`many`", "`other`"]);
    folder.ok("data check --lang pl");
}

#[test]
fn preformatted_text_keeps_its_lines_and_gets_a_note() {
    let folder = untranslated_project("<pre>one\n  two</pre>", "");
    let server = Server::start(services::deepl);

    let printed = translate(&folder, &server, "", 0);

    assert_has(&printed.stderr, &["`skip: [pre]`"]);
    assert_has(&built(&folder), &["<pre>ONE\n  TWO</pre>"]);
}

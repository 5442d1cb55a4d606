//! What all HTTP engines do when a request fails.

use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::json;

use super::server::{Reply, Server};
use super::services::{self, strings};
use super::{DE, figures, paragraphs, sent, translate, untranslated_project};
use crate::harness::{assert_has, assert_lacks};

fn at_once(status: u16) -> Reply {
    Reply::with_header(status, "Retry-After: 0", "")
}

#[test]
fn a_temporary_failure_is_retried() {
    let failures = [
        Reply::new(429, ""),
        at_once(529),
        at_once(500),
        at_once(503),
        at_once(504),
        Reply::HangUp,
        Reply::Silence,
    ];
    for failure in failures {
        let folder = untranslated_project("<p>Hi</p>", "translate: {timeout: 2}");
        let server = Server::failing(vec![failure], services::deepl);

        translate(&folder, &server, "", 0);

        assert_has(&folder.read(DE), &["text: HI"]);
    }
}

#[test]
fn a_lasting_failure_stops_the_run_and_changes_nothing() {
    let huge = json!({"translations": [{"text": "x".repeat(9 << 20)}]});
    for (reply, requests, words) in [
        (
            Reply::new(403, json!({"message": "Wrong key"})),
            1,
            "check the key in DEEPL_AUTH_KEY",
        ),
        (Reply::new(404, "Not here"), 1, "404: Not here"),
        (
            Reply::new(456, json!({"message": "Quota exceeded"})),
            1,
            "used up",
        ),
        (
            Reply::new(200, "<html>Log in</html>"),
            1,
            "does not answer as DeepL does",
        ),
        (Reply::new(200, huge), 1, "larger than 8 MiB"),
        (
            Reply::with_header(429, "Retry-After: 3600", ""),
            1,
            "wait 3600 seconds",
        ),
        (at_once(429), 8, "tried 8 times"),
        (at_once(503), 5, "tried 5 times"),
        (Reply::HangUp, 3, "cannot reach"),
    ] {
        let folder = untranslated_project("<p>Hi</p>", "");
        folder.ok("data new fr");
        let before = folder.files("");
        let server = Server::start(move |_| reply.clone());

        let printed = translate(&folder, &server, "", 1);

        assert_has(&printed.stderr, &["error", words, "hint"]);
        assert_eq!(server.take_requests().len(), requests, "{words}");
        assert_eq!(folder.files(""), before);
    }
}

#[test]
fn a_batch_that_is_too_large_is_halved() {
    let folder = untranslated_project(&paragraphs(30), "");
    let server = Server::start(|request| {
        if strings(&request.body["text"]).len() > 8 {
            return Reply::new(413, "");
        }
        services::deepl(request)
    });

    translate(&folder, &server, "", 0);

    let requests = server.take_requests();
    let sizes: Vec<_> = requests
        .iter()
        .map(|one| strings(&one.body["text"]).len())
        .collect();
    assert_eq!(sizes, [30, 15, 7, 8, 15, 7, 8]);
    folder.ok("data check");
}

#[test]
fn too_few_answers_are_not_given_to_the_wrong_texts() {
    let folder = untranslated_project("<p>One</p><p>Two</p>", "");
    let short = Reply::new(200, json!({"translations": [{"text": "Zwei"}]}));
    let server = Server::failing(vec![short], services::deepl);

    translate(&folder, &server, "", 0);

    assert_lacks(&folder.read(DE), &["Zwei"]);
    assert_has(&folder.read(DE), &["text: ONE", "text: TWO"]);
}

#[test]
fn an_engine_that_fails_every_batch_is_given_up() {
    let folder = untranslated_project(&paragraphs(500), "translate: {parallel: 1}");
    let server = Server::start(|_| Reply::new(413, ""));

    let printed = translate(&folder, &server, "", 1);

    assert_has(&printed.stderr, &["40 requests in a row have failed"]);
    assert_eq!(server.take_requests().len(), 40);
}

#[test]
fn what_came_before_the_quota_ran_out_is_saved_and_not_asked_for_again() {
    let folder = untranslated_project(&paragraphs(120), "translate: {parallel: 1}");
    let asked = AtomicUsize::new(0);
    let server = Server::start(move |request| match asked.fetch_add(1, Ordering::SeqCst) {
        1 => Reply::new(456, ""),
        _ => services::deepl(request),
    });

    let printed = translate(&folder, &server, "", 1);
    assert_has(&printed.stdout, &["Translated 50 messages, 70 left"]);
    assert_eq!(figures(&folder)["machine"], 50);
    server.take_requests();

    translate(&folder, &server, "", 0);
    assert_eq!(sent(&server).len(), 70);
    folder.ok("data check");
}

#[test]
fn requests_run_a_few_at_a_time() {
    let folder = untranslated_project(&paragraphs(200), "");
    let all_four = std::sync::Barrier::new(4);
    let server = Server::start(move |request| {
        all_four.wait();
        services::deepl(request)
    });

    translate(&folder, &server, "", 0);

    assert_eq!(sent(&server).len(), 200);
}

#[test]
fn a_text_that_the_server_fails_on_holds_up_no_other_text_or_language() {
    let folder = untranslated_project("<p>One</p><p>Knives</p><p>Three</p>", "");
    let server = Server::start(|request| {
        if strings(&request.body["text"]).contains(&"Knives".to_owned()) {
            return at_once(500);
        }
        services::deepl(request)
    });

    let printed = translate(&folder, &server, "", 0);
    assert_has(&printed.stderr, &["`Knives`", "answered 500"]);
    assert_eq!(figures(&folder)["machine"], 2);

    // With only that text left, the server might as well be broken.
    folder.ok("data new fr");
    translate(&folder, &server, "", 1);
    assert_has(&folder.read("languages/fr.yaml"), &["ONE", "THREE"]);
}

#[test]
fn a_server_that_fails_on_every_text_stops_the_run() {
    let folder = untranslated_project(&paragraphs(100), "translate: {parallel: 1}");
    folder.ok("data new fr");
    let server = Server::start(|_| at_once(500));

    let printed = translate(&folder, &server, "", 1);

    assert_has(&printed.stderr, &["error", "answered 500 (tried 5 times)"]);
    assert_eq!(server.take_requests().len(), 16 * 5);
}

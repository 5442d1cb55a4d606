//! What is particular to LibreTranslate.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use serde_json::json;

use super::server::{Reply, Server};
use super::services::{self, strings};
use super::{RICH, RICH_TRANSLATED, built, figures, paragraphs, untranslated_project};
use crate::harness::{assert_has, assert_lacks};

fn arguments(server: &Server) -> String {
    format!("translate --engine libretranslate --url {}", server.url)
}

#[test]
fn markup_survives_and_entities_are_not_decoded_twice() {
    let folder = untranslated_project(
        &format!("{RICH}<p>Type &lt;/span&gt; or &amp;#60; here</p>"),
        "",
    );
    let server = Server::start(services::libretranslate);

    folder.ok(&arguments(&server));

    assert_has(
        &built(&folder),
        &[RICH_TRANSLATED, "TYPE &lt;/SPAN&gt; OR &amp;#60; HERE"],
    );
}

#[test]
fn a_term_that_stays_is_hidden_from_the_server() {
    let body = "<h1>Kettle</h1><p>Try <b>Kettle</b>, kettle or Cafe\u{301}&nbsp;Go</p>\
        <p>Kettles and a Kettle drum by Kettle</p>";
    let glossary = "en,de\nKettle,Kettle\nCafé Go,Café Go\nKettle drum,Pauke\n";
    let folder = untranslated_project(body, "glossary: terms.csv");
    folder.write("terms.csv", glossary);
    let server = Server::start(services::libretranslate);

    let printed = folder.ok(&arguments(&server));

    assert_has(&printed.stderr, &["only the terms that stay as they are"]);
    assert_has(
        &built(&folder),
        &[
            "<h1>Kettle</h1>",
            "TRY <b>Kettle</b>, kettle OR Cafe\u{301}",
            "Go</p>",
            "KETTLES AND A KETTLE DRUM BY Kettle",
        ],
    );

    folder.replace("terms.csv", "Kettle drum,Pauke\n", "");
    let printed = folder.ok(&format!("{} --redo", arguments(&server)));
    assert_lacks(&printed.stderr, &["glossary"]);
}

#[test]
fn the_servers_list_decides_on_the_languages() {
    let folder = untranslated_project("<p>Hi</p>", "");
    folder.ok("data new zh-TW cy");
    let server = Server::start(services::libretranslate);

    folder.fails(
        &arguments(&server),
        &["does not translate en into cy", "de, fr"],
    );

    assert_has(&folder.read("languages/zh-TW.yaml"), &["text: HI"]);
}

#[test]
fn a_batch_above_a_limit_of_the_server_is_halved() {
    for (status, error) in [
        (400, "Invalid request: request (12) exceeds text limit (4)"),
        (429, "Slowdown: 4 per 1 second"),
        (500, "Cannot translate text: out of memory"),
    ] {
        let folder = untranslated_project(&paragraphs(12), "");
        let server = Server::start(move |request| {
            if strings(&request.body["q"]).len() > 4 {
                return Reply::new(status, json!({"error": error}));
            }
            services::libretranslate(request)
        });

        folder.ok(&arguments(&server));

        folder.ok("data check");
    }
}

#[test]
fn a_text_above_the_limit_is_reported() {
    let folder = untranslated_project("<p>Hi</p>", "");
    let error = json!({"error": "Invalid request: request (2) exceeds text limit (1)"});
    let server = Server::failing(vec![Reply::new(400, error); 2], services::libretranslate);

    folder.warns(&arguments(&server), &["exceeds text limit"]);
}

#[test]
fn a_missing_or_wrong_key_stops_the_run_and_a_rate_limit_does_not() {
    for (status, error) in [
        (400, "Please contact the server operator to get an API key"),
        (403, "Invalid API key"),
    ] {
        let folder = untranslated_project("<p>Hi</p>", "");
        let failures = vec![
            Reply::new(429, json!({"error": "Slowdown: 30 per 1 second"})),
            Reply::new(status, json!({"error": error})),
        ];
        let server = Server::failing(failures, services::libretranslate);

        folder.fails(&arguments(&server), &[error, "LIBRETRANSLATE_API_KEY"]);
    }
}

#[test]
fn a_text_that_the_servers_model_fails_on_holds_up_no_other() {
    let folder = untranslated_project("<p>One</p><p>Knives</p><p>Three</p>", "");
    let server = Server::start(|request| {
        if request.body["q"].to_string().contains("Knives") {
            return Reply::new(500, json!({"message": "Internal Server Error"}));
        }
        services::libretranslate(request)
    });

    for _ in 0..2 {
        folder.warns(&arguments(&server), &["`Knives`", "Internal Server Error"]);
        assert_eq!(figures(&folder)["machine"], 2);
    }
}

/// A server that takes 20 texts in any second, and bans whoever has been refused twice.
fn server_that_bans() -> Server {
    let state = Mutex::new((Vec::<Instant>::new(), 0));

    Server::start(move |request| {
        let (taken, refusals) = &mut *state.lock().unwrap();
        if *refusals >= 2 {
            return Reply::new(403, json!({"error": "Too many request limits violations"}));
        }

        let texts = strings(&request.body["q"]).len();
        taken.retain(|time| time.elapsed() < Duration::from_secs(1));
        if taken.len() + texts > 20 {
            *refusals += 1;
            return Reply::new(429, json!({"error": "Slowdown: 20 per 1 second"}));
        }
        taken.extend(vec![Instant::now(); texts]);
        services::libretranslate(request)
    })
}

#[test]
fn one_refusal_sets_the_pace_for_all_languages_so_no_ban_follows() {
    let folder = untranslated_project(&paragraphs(50), "translate: {parallel: 1}");
    folder.ok("data new fr");

    folder.ok(&arguments(&server_that_bans()));

    folder.ok("data check");
}

#[test]
fn a_ban_or_a_limit_that_waiting_does_not_meet_stops_the_run_and_blames_no_key() {
    for (status, error, posts, hint) in [
        (403, "Too many request limits violations", 1, "has banned"),
        (429, "Slowdown: 500 per 1 day", 1, "goes on from here"),
        (429, "Slowdown: 5 per 1 second", 2, "goes on from here"),
    ] {
        let folder = untranslated_project("<p>Hi</p>", "");
        folder.ok("data new fr");
        let refusal = Reply::new(status, json!({"error": error}));
        let server = Server::failing(vec![refusal; 9], services::libretranslate);

        let printed = folder.exits(1, &arguments(&server));

        assert_has(&printed.stderr, &[error, hint]);
        assert_lacks(&printed.stderr, &["API_KEY"]);
        let requests = server.take_requests();
        let sent = requests.iter().filter(|one| one.method == "POST");
        assert_eq!(sent.count(), posts, "{error}");
    }
}

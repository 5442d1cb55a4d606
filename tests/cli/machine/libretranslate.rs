//! What is particular to LibreTranslate.

use serde_json::json;

use super::server::{Reply, Server};
use super::services::{self, strings};
use super::{RICH, RICH_TRANSLATED, built, paragraphs, project};
use crate::harness::{assert_has, assert_lacks};

fn arguments(server: &Server) -> String {
    format!("translate --engine libretranslate --url {}", server.url)
}

#[test]
fn markup_survives_and_entities_are_not_decoded_twice() {
    let folder = project(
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
    let folder = project(body, "glossary: terms.csv");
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
    let folder = project("<p>Hi</p>", "");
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
        (429, "Slowdown: 4 per 1 minute"),
        (500, "Cannot translate text: out of memory"),
    ] {
        let folder = project(&paragraphs(12), "");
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
    let folder = project("<p>Hi</p>", "");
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
        let folder = project("<p>Hi</p>", "");
        let failures = vec![
            Reply::new(429, json!({"error": "Slowdown: 30 per 1 minute"})),
            Reply::new(status, json!({"error": error})),
        ];
        let server = Server::failing(failures, services::libretranslate);

        folder.fails(&arguments(&server), &[error, "LIBRETRANSLATE_API_KEY"]);
    }
}

//! What is particular to servers with OpenAI's API.

use serde_json::json;

use super::server::{Reply, Request, Server};
use super::services::{self, completion, model_output, question, shout};
use super::{DE, built, figures, paragraphs, untranslated_project};
use crate::harness::{assert_has, assert_lacks, expect_exit};

fn arguments(server: &Server) -> String {
    format!(
        "translate --engine openai --model m --url {}/v1",
        server.url
    )
}

#[test]
fn a_batch_has_the_title_notes_terms_and_what_people_translated() {
    let folder = untranslated_project(
        "<title>Shop</title><p>Open daily</p><p data-bob-note=\"A button\">Show <b>the cart</b> now</p>",
        "glossary: terms.csv\ntranslate: {formality: formal, instructions: Be brief}",
    );
    folder.write("terms.csv", "en,de\ncart,Warenkorb\nshelf,Regal\n");
    folder.answer(DE, "Open daily", "Täglich offen");
    let server = Server::start(services::openai);

    folder.ok(&arguments(&server));

    let requests = server.take_requests();
    assert_eq!(
        question(&requests[0]),
        json!({
            "page_title": "Shop",
            "glossary": {"cart": "Warenkorb"},
            "examples": [{"source": "Open daily", "translation": "Täglich offen"}],
            "texts": [
                {"id": 1, "text": "Shop"},
                {"id": 2, "text": "Show <b1>the cart</b1> now", "note": "A button"},
            ],
        })
    );
    let system = requests[0].body["messages"][0]["content"].as_str().unwrap();
    assert_has(
        system,
        &["English (en) into German (de)", "formally", "Be brief"],
    );
    assert_has(
        &built(&folder),
        &["<title>SHOP", "SHOW <b>THE CART</b> NOW"],
    );
}

#[test]
fn a_server_without_schemas_may_think_aloud_and_use_a_code_fence() {
    let folder = untranslated_project("<p>Hi</p>", "");
    let server = Server::start(|request| {
        if request.body.get("response_format").is_some() {
            let error = json!({"message": "This response_format type is unavailable now"});
            return Reply::new(400, json!({"error": error}));
        }
        let output = model_output(request, shout).replace("1", "\"1\"");
        completion(
            &format!("<think>{{hm}}</think>Here:\n```json\n{output}\n```"),
            "stop",
        )
    });

    folder.ok(&arguments(&server));

    assert_has(&folder.read(DE), &["text: HI"]);
}

#[test]
fn a_batch_is_halved_when_it_is_cut_off_too_long_or_filtered() {
    let too_long = |field: &str, name: &str| Reply::new(400, json!({"error": {field: name}}));
    for failure in [
        completion("{\"translations\":[{\"id\":1,\"text\":\"TE", "length"),
        completion("", "content_filter"),
        completion("I would rather not.", "stop"),
        Reply::new(
            200,
            json!({"choices": [{"message": {"content": null}, "finish_reason": "tool_calls"}]}),
        ),
        too_long("type", "exceed_context_size_error"),
        too_long("code", "context_length_exceeded"),
    ] {
        let folder = untranslated_project(&paragraphs(4), "");
        let server = Server::failing(vec![failure], services::openai);

        folder.ok(&arguments(&server));

        assert_eq!(server.take_requests().len(), 3);
        folder.ok("data check");
    }
}

#[test]
fn a_dummy_key_does_not_change_what_an_error_means() {
    let folder = untranslated_project(&paragraphs(4), "");
    let error = json!({"error": {"message": "The maximum context length is 4096 tokens"}});
    let server = Server::failing(vec![Reply::new(400, error)], services::openai);
    let mut command = folder.command(&arguments(&server));

    expect_exit(command.env("OPENAI_API_KEY", "x"), 0);

    folder.ok("data check");
}

#[test]
fn a_final_refusal_is_recognised_in_each_servers_format() {
    for (status, body, words) in [
        (
            429,
            json!({"error": {"type": "insufficient_quota"}}),
            "used up",
        ),
        (
            429,
            json!({"error": {"code": "project_spend_limit_exceeded"}}),
            "used up",
        ),
        (
            402,
            json!({"error": {"message": "Insufficient credits"}}),
            "used up",
        ),
        (
            200,
            json!({"error": {"code": 402, "message": "No credit"}}),
            "used up",
        ),
        (
            400,
            json!({"error": {"message": "Your credit balance is too low"}}),
            "used up",
        ),
        (
            400,
            json!([{"error": {"message": "Unknown name"}}]),
            "400: Unknown name",
        ),
        (
            400,
            json!([{"error": {"message": "API key not valid. Please pass a valid API key."}}]),
            "OPENAI_API_KEY",
        ),
        (
            404,
            json!({"error": {"message": "model \"m\" not found"}}),
            "\"m\" not found",
        ),
        (
            401,
            json!({"error": {"message": "Bad key"}}),
            "OPENAI_API_KEY",
        ),
    ] {
        let folder = untranslated_project("<p>Hi</p>", "");
        let server = Server::start(move |_| Reply::new(status, &body));

        folder.fails(&arguments(&server), &[words]);

        assert_eq!(server.take_requests().len(), 1, "{words}");
    }
}

#[test]
fn a_rate_limit_and_an_error_inside_a_200_response_are_retried() {
    let folder = untranslated_project("<p>Hi</p>", "");
    let failures = vec![
        Reply::with_header(
            429,
            "Retry-After: 1",
            json!({"error": {"type": "requests"}}),
        ),
        Reply::with_header(200, "Retry-After: 0", json!({"error": {"code": 502}})),
    ];
    let server = Server::failing(failures, services::openai);

    folder.ok(&arguments(&server));

    assert_has(&folder.read(DE), &["text: HI"]);
}

#[test]
fn a_models_bad_answers_are_refused() {
    const SOURCE: &str = "Hi {name}, read <a1>the new terms</a1> now";
    let rambling = format!("{{name}} <a1>AGB</a1> {}", "und so weiter ".repeat(40));

    for (answer, reason) in [
        (SOURCE, "repeated the source"),
        (" ", "is empty"),
        ("Hallo, lies <a1>die AGB</a1>", "leaves out the variable"),
        ("Hallo {name} {nom}, <a1>AGB</a1>", "adds the variable"),
        ("Hallo {name}, <a1>AGB", "do not pair up"),
        ("Hallo {name}, <a1>AGB</a1><script>", "adds markup"),
        ("{name} <a1>…</a1>", "has no words"),
        (&rambling, "many times as long"),
    ] {
        let folder = untranslated_project(
            "<p>Hi {name}, read <a href=\"t.html\">the new terms</a> now</p>",
            "",
        );
        let answer = answer.to_owned();
        let server = Server::start(move |request| {
            completion(&model_output(request, |_| answer.clone()), "stop")
        });

        folder.warns(&arguments(&server), &[reason]);

        assert_eq!(server.take_requests().len(), 2);
        assert_eq!(figures(&folder)["missing"], 1);
    }
}

#[test]
fn a_name_may_stay_as_it_is_unless_the_model_only_echoes() {
    let body = "<p>Start Bootstrap</p><p>We are open today</p>";

    let folder = untranslated_project(body, "");
    let echo = Server::start(|request| completion(&model_output(request, str::to_owned), "stop"));
    folder.warns(&arguments(&echo), &["repeated the source"]);
    assert_lacks(&folder.read(DE), &["machine:"]);

    let sensible = Server::start(|request| {
        let output = model_output(request, |text| text.replace("We are open", "Offen"));
        completion(&output, "stop")
    });
    folder.ok(&arguments(&sensible));
    folder.ok("data check");
}

#[test]
fn a_text_that_the_model_left_out_is_asked_for_alone() {
    let folder = untranslated_project("<p>One</p><p>Two</p>", "");
    let partial = completion(r#"{"translations":[{"id":2,"text":"Zwei"}]}"#, "stop");
    let server = Server::failing(vec![partial], services::openai);

    folder.ok(&arguments(&server));

    assert_has(&built(&folder), &["<p>ONE</p><p>Zwei</p>"]);
}

#[test]
fn words_of_another_text_are_no_translation() {
    let folder = untranslated_project("<p>Our small shop</p><p>Hello you, welcome back.</p>", "");
    let mixed_up = r#"{"translations":[{"id":1,"text":"Welcome back."},{"id":2,"text":"Hallo"}]}"#;
    let server = Server::failing(vec![completion(mixed_up, "stop")], services::openai);

    folder.ok(&arguments(&server));

    assert_has(&built(&folder), &["<p>OUR SMALL SHOP</p><p>Hallo</p>"]);
}

#[test]
fn chatter_in_the_source_language_is_no_translation() {
    const CHATTER: &str = "The terms and conditions for your order are available at our store.";
    let body = "<p>We are open every day.</p><p>Our small shop</p><p>Send</p>";

    for (for_the_shop, stored) in [("Unser kleiner Laden", 2), (CHATTER, 0)] {
        let folder = untranslated_project(body, "");
        let server = Server::start(move |request| {
            let output = model_output(request, |text| match text {
                "Our small shop" => for_the_shop.to_owned(),
                "Send" => "Senden".to_owned(),
                _ => CHATTER.to_owned(),
            });
            completion(&output, "stop")
        });

        folder.warns(&arguments(&server), &["answered in the source language"]);

        assert_eq!(figures(&folder)["machine"], stored);
    }
}

/// A server that gives `refusal` to every request that has the word "knives" anywhere.
fn filtering(refusal: Reply) -> Server {
    Server::start(move |request| {
        if question(request).to_string().contains("knives") {
            return refusal.clone();
        }
        services::openai(request)
    })
}

fn error(status: u16, code: &str, message: &str) -> Reply {
    let body = json!({"error": {"code": code, "message": message}});
    Reply::with_header(status, "Retry-After: 0", body)
}

#[test]
fn one_text_that_a_server_filters_or_fails_on_does_not_stop_the_others() {
    for refusal in [
        error(400, "content_filter", "The prompt was filtered."),
        error(400, "json_validate_failed", "Failed to generate JSON"),
        error(403, "", "Your input was flagged for violence"),
        error(400, "unheard_of", "Not this one"),
        error(500, "", "Failed to parse input"),
        completion("", "content_filter"),
    ] {
        let folder =
            untranslated_project("<p>Sharp knives</p><p>Blue mugs</p><p>Open daily</p>", "");

        folder.warns(&arguments(&filtering(refusal)), &["`Sharp knives`"]);

        assert_has(
            &built(&folder),
            &["Sharp knives", "BLUE MUGS", "OPEN DAILY"],
        );
    }
}

#[test]
fn many_filtered_texts_in_a_row_do_not_hide_the_texts_after_them() {
    let knives = paragraphs(60).replace("Text", "Sharp knives");
    let folder = untranslated_project(
        &format!("{knives}<p>Blue mugs</p>"),
        "translate: {parallel: 1}",
    );
    let server = filtering(error(400, "content_filter", "Filtered"));

    let printed = folder.exits(0, &arguments(&server));

    assert_has(&printed.stdout, &["Translated 1 message, 60 refused"]);
}

#[test]
fn a_filtered_title_or_example_does_not_stop_the_texts_that_it_is_sent_with() {
    let folder = untranslated_project(
        "<title>Our knives</title><p>New knives</p><p>Blue mugs</p>",
        "",
    );
    folder.answer(DE, "New knives", "Neue Messer");
    let server = filtering(error(400, "content_filter", "Filtered"));

    folder.warns(&arguments(&server), &["`Our knives`"]);

    assert_has(&built(&folder), &["BLUE MUGS"]);
}

#[test]
fn a_reply_in_chunks_is_read_without_its_thoughts() {
    let folder = untranslated_project("<p>Hi</p>", "");
    let server = Server::start(|request| {
        let draft = model_output(request, |_| "Entwurf".to_owned());
        let answer = model_output(request, shout);
        let (start, end) = answer.split_at(10);
        let chunks = json!([
            {"type": "thinking", "thinking": [{"type": "text", "text": draft}]},
            {"type": "text", "text": start},
            {"type": "text", "text": end},
        ]);
        Reply::new(200, json!({"choices": [{"message": {"content": chunks}}]}))
    });

    folder.ok(&arguments(&server));

    assert_has(&built(&folder), &["<p>HI</p>"]);
}

#[test]
fn a_draft_among_a_models_thoughts_is_not_its_answer() {
    let folder = untranslated_project("<p>Hi</p>", "");
    let server = Server::start(|request| {
        let draft = model_output(request, |_| "Entwurf".to_owned());
        let answer = model_output(request, shout);
        completion(
            &format!("Perhaps {draft}. No.\n</think>\n\n{answer}"),
            "stop",
        )
    });

    folder.ok(&arguments(&server));

    assert_has(&built(&folder), &["<p>HI</p>"]);
}

#[test]
fn an_answer_in_another_script_than_the_language_asks_for_is_refused() {
    let folder = untranslated_project(
        "<p>Bread</p><p>Milk</p><p>Try <b>Kettle Professional</b></p>",
        "",
    );
    folder.ok("data new sr-Latn sr-Cyrl");
    let server = Server::start(|request| {
        let output = model_output(request, |text| match text {
            "Bread" => "Хлеб".to_owned(),
            "Milk" => "Mleko".to_owned(),
            _ => text.replace("Try", "Пробај"),
        });
        completion(&output, "stop")
    });

    folder.warns(
        &format!("{} sr-Latn sr-Cyrl", arguments(&server)),
        &["not in the Latin script", "not in the Cyrillic script"],
    );

    let latin = folder.read("languages/sr-Latn.yaml");
    assert_has(&latin, &["Mleko"]);
    assert_lacks(&latin, &["Хлеб", "Пробај"]);
    let cyrillic = folder.read("languages/sr-Cyrl.yaml");
    assert_has(&cyrillic, &["Хлеб", "Пробај"]);
    assert_lacks(&cyrillic, &["Mleko"]);
    let prompts: String = server
        .take_requests()
        .iter()
        .map(Request::as_text)
        .collect();
    assert_has(&prompts, &["Write in the Latin script"]);
}

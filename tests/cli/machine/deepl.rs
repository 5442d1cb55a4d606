//! What is particular to DeepL.

use serde_json::json;

use super::server::{Reply, Request, Server};
use super::services::{self, shout};
use super::{DE, RICH, RICH_TRANSLATED, built, paragraphs, sent, translate, untranslated_project};
use crate::harness::{assert_has, assert_lacks};

#[test]
fn placeholders_variables_and_code_survive() {
    let folder = untranslated_project(RICH, "");
    let server = Server::start(services::deepl);

    let printed = translate(&folder, &server, "", 0);

    assert_eq!(printed.stdout, "Translated 1 message\n");
    assert_has(&built(&folder), &[RICH_TRANSLATED]);
    assert_has(&folder.read(DE), &["machine: deepl-"]);
}

#[test]
fn a_note_gets_a_request_of_its_own_with_title_formality_and_instructions() {
    let folder = untranslated_project(
        "<title>Hotel</title><p>Rooms</p><p data-bob-note=\"A verb\">Book</p>",
        "translate: {formality: informal, instructions: [Be brief]}",
    );
    folder.ok("data new pt-BR");
    let server = Server::start(services::deepl);

    let printed = translate(&folder, &server, "", 0);

    let requests = server.take_requests();
    let is_wanted =
        |one: &&Request| one.body["target_lang"] == "DE" && one.body["text"] == json!(["Book"]);
    let body = &requests.iter().find(is_wanted).unwrap().body;
    assert_eq!(body["context"], "A verb\nHotel\nBook");
    assert_eq!(body["formality"], "prefer_less");
    assert_eq!(body["custom_instructions"], json!(["Be brief"]));
    assert_has(&printed.stderr, &["DeepL takes no instructions for pt-BR"]);
}

#[test]
fn requests_keep_within_the_limits() {
    let long: String = (0..45)
        .map(|n| format!("<p>Long {n} {}</p>", "word ".repeat(800)))
        .collect();
    let folder = untranslated_project(&(paragraphs(120) + &long), "");
    let server = Server::start(services::deepl);

    translate(&folder, &server, "", 0);

    assert_eq!(sent(&server).len(), 165);
    folder.ok("data check");
}

#[test]
fn a_doubled_or_lost_tag_is_asked_for_once_more_and_then_left_empty() {
    let body = "<p>Hi {name}!</p><p>See <b>this</b> now</p><p>Go <a href=\"t.html\">there</a> soon</p><p>Fine</p>";
    let folder = untranslated_project(body, "");
    let server = Server::start(|request| {
        services::deepl_with(request, |text| match text.split(' ').next() {
            Some("Hi") => format!("<x id=\"0\"/> {text}"),
            Some("See") => "Sieh das".to_owned(),
            Some("Go") => "<g id=\"0\"></g>Geh dorthin".to_owned(),
            _ => shout(text),
        })
    });

    let printed = translate(&folder, &server, "", 0);

    assert_eq!(sent(&server).len(), 4 + 3);
    assert_has(
        &printed.stderr,
        &[
            "repeats the variable `{name}`",
            "leaves out <b1>",
            "leaves <a1> empty",
            "site/index.html:1",
        ],
    );
    assert_has(&printed.stdout, &["Translated 1 message, 3 refused"]);
    assert_lacks(&folder.read(DE), &["Sieh", "Geh"]);
}

#[test]
fn one_text_that_is_no_xml_does_not_hold_up_its_batch() {
    let folder = untranslated_project("<p>One</p><p>Bell \u{7} rings</p><p>Three</p>", "");
    let server = Server::start(services::deepl);

    let printed = translate(&folder, &server, "", 0);

    assert_has(&printed.stderr, &["Tag handling parsing failed"]);
    assert_has(&built(&folder), &["ONE", "THREE"]);
}

#[test]
fn a_language_that_deepl_lacks_is_not_asked_for_again_and_stops_no_other() {
    let folder = untranslated_project("<p>Hi</p>", "");
    folder.ok("data new cy");
    let server = Server::start(services::deepl);

    let printed = translate(&folder, &server, "", 1);

    assert_has(
        &printed.stderr,
        &["400: Value for 'target_lang' not supported."],
    );
    assert_eq!(sent(&server), ["Hi", "Hi"]);
    assert_has(&folder.read(DE), &["text: HI"]);
}

#[test]
fn the_glossary_is_uploaded_used_and_deleted() {
    let folder = untranslated_project("<p>Your cart</p>", "glossary: terms.csv");
    folder.write(
        "terms.csv",
        "en,de,fr\ncart,Warenkorb,panier\nshop,Laden,\n",
    );
    let server = Server::start(|request| match (&*request.method, &*request.path) {
        ("GET", "/v3/glossaries") => {
            let foreign = json!({"glossary_id": "other", "name": "Mine"});
            Reply::new(200, json!({"glossaries": [foreign]}))
        }
        ("POST", "/v3/glossaries") => Reply::new(201, json!({"glossary_id": "id-1"})),
        ("DELETE", _) => Reply::new(204, ""),
        _ => services::deepl(request),
    });

    translate(&folder, &server, "", 0);

    let [_, upload, translation, deletion] = &server.take_requests()[..] else {
        panic!("expected four requests");
    };
    let dictionary = json!({
        "source_lang": "en",
        "target_lang": "de",
        "entries": "cart\tWarenkorb\nshop\tLaden",
        "entries_format": "tsv",
    });
    assert_eq!(upload.body["dictionaries"], json!([dictionary]));
    assert_eq!(translation.body["glossary_id"], "id-1");
    assert_eq!(deletion.path, "/v3/glossaries/id-1");
}

#[test]
fn deepl_is_asked_for_swiss_german() {
    let folder = untranslated_project("<p>Hi</p>", "");
    folder.ok("data new de-CH");
    let server = Server::start(services::deepl);

    translate(&folder, &server, "de-CH", 0);

    assert_eq!(server.take_requests()[0].body["target_lang"], "DE-CH");
}

#[test]
fn a_script_that_deepl_does_not_write_is_not_paid_for() {
    let folder = untranslated_project("<p>Hi</p>", "");
    folder.ok("data new sr-Latn sr-Cyrl");
    let server = Server::start(|request| services::deepl_with(request, |_| "Здраво".to_owned()));

    let printed = translate(&folder, &server, "sr-Latn sr-Cyrl", 1);

    assert_has(&printed.stderr, &["does not have sr-Latn", "Latin script"]);
    assert_eq!(sent(&server), ["Hi"]);
    assert_has(&folder.read("languages/sr-Cyrl.yaml"), &["Здраво"]);
    assert_lacks(&folder.read("languages/sr-Latn.yaml"), &["Здраво"]);
}

#[test]
fn the_detail_of_an_error_is_shown() {
    let folder = untranslated_project("<p>Hi</p>", "");
    let error = json!({"message": "Bad request", "detail": "No such glossary"});
    let server = Server::start(move |_| Reply::new(400, &error));

    let printed = translate(&folder, &server, "", 1);

    assert_has(&printed.stderr, &["400: Bad request: No such glossary"]);
}

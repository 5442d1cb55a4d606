//! Machine text is marked as such, and a person's text is never harmed.

use super::server::Server;
use super::{
    DE, built, figures, page, sent, services, translate, translated_project, untranslated_project,
};
use crate::harness::{assert_has, assert_lacks};

#[test]
fn an_edit_makes_the_text_a_persons_though_the_mark_stays() {
    let (folder, server) = translated_project("<p>One</p><p>Two</p>", "");
    folder.answer(DE, "One", "Eins");

    translate(&folder, &server, "--redo --outdated", 0);

    assert_eq!(sent(&server), ["Two"]);
    assert_has(&built(&folder), &["<p>Eins</p><p>TWO</p>"]);
    let figures = figures(&folder);
    assert_eq!(figures["translated"], 1);
    assert_eq!(figures["machine"], 1);
}

#[test]
fn an_empty_text_and_one_that_yaml_takes_for_a_comment_are_a_persons_too() {
    let folder = untranslated_project("<p>One</p><p>No. 1 shop</p>", "");
    folder.answer(DE, "One", "");
    folder.replace(DE, "shop\n      text:", "shop\n      text: #1 Laden");
    let before = folder.read(DE);
    let server = Server::start(services::deepl);

    translate(&folder, &server, "--redo", 0);

    assert!(server.take_requests().is_empty());
    assert_eq!(folder.read(DE), before);
}

#[test]
fn check_counts_machine_text_and_can_refuse_it() {
    let (folder, _) = translated_project("<p>One</p><p>Two</p>", "");
    folder.answer(DE, "One", "Eins");

    assert_eq!(
        folder.ok("data check").stdout,
        "language  translated  same as source  missing  outdated  obsolete  words left  coverage  machine\n\
         de                 1               0        0         0         0           0    100.0%        1\n"
    );

    let printed = folder.exits(1, "data check --no-machine");
    assert_has(&printed.stdout, &["50.0%"]);
    assert_has(&printed.stderr, &["machine text in: de"]);
    folder.ok("data check --no-machine --min-coverage 50");
    let annotations = folder
        .exits(1, "data check --no-machine --format github")
        .stdout;
    assert_has(
        &annotations,
        &["::error file=languages/de.yaml", "1 machine translation"],
    );
}

#[test]
fn machine_text_can_be_kept_off_the_site() {
    let (folder, server) = translated_project("<p>One</p><p>Two</p>", "publish_machine: false");
    folder.answer(DE, "One", "Eins");

    folder.warns("build", &["1 machine translation"]);
    assert_has(
        &folder.read("dist/de/index.html"),
        &["<p>Eins</p><p>Two</p>"],
    );
    folder.exits(1, "build --strict");
    folder.exits(1, "data check");

    folder.exits(0, "template prepare");
    folder.exits(0, "html generate --output out");
    assert_has(&folder.read("out/de/index.html"), &["Eins"]);
    assert_lacks(&folder.read("out/de/index.html"), &["TWO"]);

    translate(&folder, &server, "", 0);
    assert!(server.take_requests().is_empty());
}

#[test]
fn the_mark_follows_a_text_that_moves_is_copied_or_comes_back() {
    let (folder, server) = translated_project("<p>Moving</p><p>Copied</p><p>Away</p>", "");

    folder.write(
        "site/index.html",
        page("<title>Copied</title><p>Copied</p>"),
    );
    folder.write("site/t.html", page("<p>Moving</p>"));
    folder.ok("data update");
    folder.write("site/t.html", page("<p>Moving</p><p>Away</p>"));
    folder.ok("data update");

    assert_eq!(figures(&folder)["machine"], 4);
    translate(&folder, &server, "", 0);
    assert!(server.take_requests().is_empty());
}

#[test]
fn a_persons_translation_wins_over_a_machines_when_texts_meet() {
    let (folder, _) = translated_project("<title>Shop</title><h1>Shop</h1>", "");
    folder.replace(DE, "text: SHOP", "text: Laden");

    // A new place takes the person's word, and no review is asked for.
    folder.replace(
        "site/index.html",
        "<h1>",
        "<img src=\"t.html\" alt=\"Shop\"><h1>",
    );
    folder.ok("data update");
    assert_has(&built(&folder), &["alt=\"Laden\""]);

    // The person's word does not become obsolete while a machine's is shown for the same text.
    folder.write("site/index.html", page("<h1>Shop</h1>"));
    folder.ok("data update");
    assert_has(&built(&folder), &["<h1>Laden</h1>"]);
    assert_lacks(&folder.read(DE), &["machine:"]);
}

#[test]
fn outdated_text_is_replaced_only_if_it_is_a_machines_or_if_asked() {
    let body = "<p>We are open every day</p><p>Bread is baked at night</p>";
    let (folder, server) = translated_project(body, "");
    folder.answer(DE, "We are open every day", "Täglich offen");
    folder.replace("site/index.html", "every day", "every day now");
    folder.replace("site/index.html", "at night", "at night too");

    let hint = "the page shows the source until someone approves the text in `bob serve` or deletes its `review` line";
    let printed = translate(&folder, &server, "", 0);
    assert_has(&printed.stderr, &["1 outdated translation by people", hint]);
    assert_lacks(&printed.stdout, &["Replaced"]);
    folder.warns("build", &[hint]);
    assert_eq!(sent(&server), ["Bread is baked at night too"]);
    assert_eq!(figures(&folder)["outdated"], 1);

    folder.answer(
        DE,
        "We are open every day now",
        "Jetzt täglich, halb fertig",
    );
    let printed = translate(&folder, &server, "--outdated", 0);
    assert_has(
        &printed.stdout,
        &["Replaced 1 translation by people, now kept under `obsolete`"],
    );
    assert_lacks(&printed.stderr, &[hint]);
    assert_has(&built(&folder), &["WE ARE OPEN EVERY DAY NOW"]);
    let file = folder.read(DE);
    let (in_use, obsolete) = file.split_once("obsolete:").unwrap();
    assert_lacks(in_use, &["review", "previous"]);
    assert_has(obsolete, &["Täglich offen", "halb fertig"]);

    folder.replace("site/index.html", "every day now", "every day");
    folder.ok("data update");
    assert_has(&built(&folder), &["Täglich offen"]);
}

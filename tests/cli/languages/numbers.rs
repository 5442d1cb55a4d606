//! Texts in which only numbers change, and what an update says of its work.

use super::{GERMAN, figures};
use crate::harness::*;

const PAGE: &str = "site/index.html";
const BUILT: &str = "dist/de/index.html";

#[test]
fn a_new_version_number_needs_no_translator() {
    let folder = Folder::site(&[(
        "index.html",
        "<html lang=en><title>Kettle 1.1 manual</title>",
    )])
    .after_init("de");
    folder.answer(GERMAN, "Kettle 1.1 manual", "Handbuch zu Kettle 1.1");
    folder.replace("site/index.html", "1.1", "1.2");

    let printed = folder.ok("data update");
    folder.ok("build --strict");

    assert_has(&printed.stdout, &["1 obsolete, 1 with a new number"]);

    assert_has(
        &folder.read("dist/de/index.html"),
        &["Handbuch zu Kettle 1.2"],
    );
    assert_has(
        &folder.read(GERMAN),
        &["obsolete:", "Handbuch zu Kettle 1.1"],
    );
}

#[test]
fn a_number_with_another_plural_form_needs_a_review() {
    let folder = Folder::site(&[(
        "index.html",
        "<html lang=en><title>4 mugs</title><h1>4 mugs</h1>",
    )])
    .after_init("de pl");
    folder.answer(GERMAN, "4 mugs", "4 Becher");
    folder.answer("languages/pl.yaml", "4 mugs", "4 kubki");
    folder.write(
        "site/index.html",
        "<html lang=en><title>5 mugs</title><h1>5 mugs</h1>",
    );

    folder.ok("data update");

    folder.ok("build --strict --lang de");
    assert_has(
        &folder.read("dist/de/index.html"),
        &["<title>5 Becher<", "<h1>5 Becher<"],
    );
    assert_has(
        &folder.read("languages/pl.yaml"),
        &["4 kubki\"\n      review: true"],
    );
}

/// Translates a page, and updates the file after it has become `next`.
fn changed(page: &str, answers: &[(&str, &str)], next: &str) -> (Folder, Printed) {
    let folder = Folder::site(&[("index.html", page)]).after_init("de");
    for (source, translation) in answers {
        folder.answer(GERMAN, source, translation);
    }

    folder.write(PAGE, next);
    let printed = folder.exits(0, "data update");
    folder.exits(0, "build");
    (folder, printed)
}

#[test]
fn a_sentence_does_not_take_a_neighbours_translation_because_their_numbers_differ() {
    let (folder, _) = changed(
        "<p>Floor 2 has 3 rooms.</p><p>Floor 12 has 14 rooms.</p>",
        &[
            ("Floor 2 has 3 rooms.", "Der erste Stock hat drei Zimmer."),
            ("Floor 12 has 14 rooms.", "Der 12. Stock hat 14 Zimmer."),
        ],
        "<p>Floor 2 has 4 rooms.</p><p>Floor 12 has 15 rooms.</p>",
    );

    assert_eq!(
        folder.read(BUILT),
        "<p>Floor 2 has 4 rooms.</p><p>Der 12. Stock hat 15 Zimmer.</p>"
    );
    let own = &folder.yaml(GERMAN)["index.html"]["text"][0];
    assert_eq!(own["text"], "Der erste Stock hat drei Zimmer.");
    assert_eq!(own["previous"], "Floor 2 has 3 rooms.");
}

#[test]
fn a_rows_own_translation_counts_however_many_rows_are_like_it() {
    let mut page = String::new();
    let mut data = "index.html:\n  text:\n".to_owned();
    for n in 101..=350 {
        let word = if n == 350 { "Saal" } else { "Zimmer" };
        page += &format!("<p>Room {n}, season 2026</p>");
        data += &format!(
            "    - id: room-{n}-season-2025\n      original: Room {n}, season 2025\n      text: {word} {n}, Saison 2025\n"
        );
    }
    let folder = Folder::with(&[("bob.yaml", "source: site"), (PAGE, &page), (GERMAN, &data)]);

    let printed = folder.ok("data update");
    folder.ok("build --strict");

    assert_has(
        &folder.read(BUILT),
        &["Zimmer 349, Saison 2026", "Saal 350, Saison 2026"],
    );
    assert_has(
        &printed.stdout,
        &["0 new, 0 moved, 0 to review, 250 obsolete, 250 with a new number"],
    );
}

#[test]
fn a_row_whose_only_number_changes_is_known_by_its_neighbours() {
    let (folder, _) = changed(
        "<p>Room 2<p>Room 4<p>Room 6",
        &[
            ("Room 2", "Raum 2"),
            ("Room 4", "Zimmer 4"),
            ("Room 6", "Saal 6"),
        ],
        "<p>Room 3<p>Room 4<p>Room 7",
    );

    assert_eq!(folder.read(BUILT), "<p>Raum 3<p>Zimmer 4<p>Saal 7");
}

#[test]
fn a_new_or_untranslated_row_is_not_published_with_the_translation_of_another() {
    let answers = [("Room 4", "Zimmer 4"), ("Room 6", "Saal 6")];

    let (folder, _) = changed("<p>Room 4<p>Room 6", &answers, "<p>Room 2<p>Room 4");
    assert_eq!(folder.read(BUILT), "<p>Room 2<p>Zimmer 4");

    let (folder, _) = changed(
        "<p>Room 2<p>Room 4<p>Room 6",
        &answers,
        "<p>Room 3<p>Room 4<p>Room 7",
    );
    assert_eq!(folder.read(BUILT), "<p>Room 3<p>Zimmer 4<p>Saal 7");
}

#[test]
fn the_summary_of_an_update_counts_as_check_does() {
    let (folder, printed) = changed(
        "<title>Open daily</title><p>Open daily from six<p>Kettle 2<p>Sale<p>Milk",
        &[
            ("Open daily", "Täglich offen"),
            ("Open daily from six", "Täglich ab sechs"),
            ("Kettle 2", "Kessel 2"),
            ("Sale", "Angebot"),
            ("Milk", "Milch"),
        ],
        "<title>Open daily</title><p>Open daily from ten<p>Open daily from ten on<p>Kettle 3<p>Jam<p>Milk",
    );

    let figures = figures(&folder, "--min-coverage 0");
    assert_eq!(
        [
            &figures["missing"],
            &figures["outdated"],
            &figures["obsolete"]
        ],
        [1, 2, 3]
    );
    assert_has(
        &printed.stdout,
        &["1 new, 0 moved, 2 to review, 3 obsolete, 1 with a new number"],
    );
}

#[test]
fn an_update_says_when_it_could_not_compare_all_similar_texts() {
    let mut page = String::new();
    let mut data = "index.html:\n  text:\n".to_owned();
    for n in 0..20 {
        page += &format!("<p>Model{n} is in stock again</p>");
        data += &format!("    - {{id: m{n}, original: Model{n} is in stock, text: M{n}}}\n");
    }
    let folder = Folder::with(&[("bob.yaml", "source: site"), (PAGE, &page), (GERMAN, &data)]);

    let printed = folder.exits(0, "data update");

    assert_has(
        &printed.stderr,
        &["too many old texts are like 20 new texts", "de.yaml"],
    );
}

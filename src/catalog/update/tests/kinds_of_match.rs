//! A test for each row of the table of matches, but for `OtherName`, which is among the examples.

use super::{parse, updated};
use crate::base::diagnostic::Diagnostics;
use crate::catalog::{Key, Scope};

/// What a unit holds after the update.
#[derive(Debug, PartialEq)]
enum Holds<'a> {
    Nothing,
    AsItIs(&'a str),
    ForReview(&'a str),
}

/// Updates the file, and checks the unit with this key on `a.html`.
#[track_caller]
fn check(before: &str, site: &[(&str, &str)], key: &str, expected: Holds) {
    let after = updated(before, site);
    let data = parse(&after);
    let page = data.page(&"a.html".parse().unwrap());
    let scope = Scope::read(page, &mut Diagnostics::default());

    let Some(unit) = scope.unit(&Key::parse(key)) else {
        panic!("{key} is not in\n{after}");
    };
    let holds = match unit.text {
        None => Holds::Nothing,
        Some(text) if unit.needs_review => Holds::ForReview(text),
        Some(text) => Holds::AsItIs(text),
    };
    assert_eq!(holds, expected, "{after}");
}

#[test]
fn the_title_of_another_page_is_no_match() {
    let before = "a.html: {}\ngone.html: {title: Laden}\n";
    let site = [("a.html", "<title>Shop</title>")];
    check(before, &site, "title", Holds::Nothing);
}

#[test]
fn a_unit_with_only_the_same_id_is_offered_for_review() {
    let before = "a.html: {}\ngone.html: {text: [{id: c, text: Sprache C}]}\n";
    let site = [("a.html", "<p>C++")];
    check(before, &site, "p.c.text", Holds::ForReview("Sprache C"));
}

#[test]
fn a_unit_with_only_the_same_id_is_offered_even_if_another_text_has_claimed_it() {
    let before = "0.html: {}\na.html: {}\ngone.html: {text: [{id: c, text: Sprache C}]}\n";
    let site = [("0.html", "<p>C++"), ("a.html", "<p>C#")];
    check(before, &site, "p.c.text", Holds::ForReview("Sprache C"));
}

#[test]
fn a_text_that_moves_to_another_page_keeps_its_translation() {
    let before = "a.html: {}\nb.html: {text: [{id: shop, original: Shop, text: Laden}]}\n";
    let site = [("a.html", "<p>Shop"), ("b.html", "")];
    check(before, &site, "p.shop.text", Holds::AsItIs("Laden"));
}

#[test]
fn a_text_with_two_translations_gets_one_for_review() {
    let before = "\
b.html:
  title: {original: Shop, text: Laden}
  meta: {author: {original: Shop, text: Markt}}
";
    let b = "<title>Shop</title><meta name=author content=Shop>";
    let site = [("a.html", "<p>Shop"), ("b.html", b)];
    check(before, &site, "p.shop.text", Holds::ForReview("Laden"));
}

#[test]
fn a_text_with_two_translations_gets_one_for_review_when_it_becomes_shared() {
    let before = "\
b.html: {text: [{id: book, original: Book, text: Buch}]}
c.html: {text: [{id: book, original: Book, text: Buchen}]}
";
    let site = [
        ("a.html", "<p>Book"),
        ("b.html", "<p>Book"),
        ("c.html", "<p>Book"),
    ];
    check(before, &site, "p.book.text", Holds::ForReview("Buch"));
}

#[test]
fn a_changed_number_is_changed_in_the_translation_too() {
    let before = "\
a.html:
  title: {original: Kettle 1.1, text: Zu Kettle 1.1}
  text: [{id: kettle-1-1, original: Kettle 1.1, text: Über Kettle 1.1}]
";
    let site = [("a.html", "<title>Kettle 1.2</title><h1>Kettle 1.2")];
    check(before, &site, "title", Holds::AsItIs("Zu Kettle 1.2"));
    check(
        before,
        &site,
        "p.kettle-1-2.text",
        Holds::AsItIs("Über Kettle 1.2"),
    );
}

#[test]
fn a_new_number_confirms_no_draft_and_settles_no_dispute() {
    let draft = "a.html: {title: {original: Room 2, text: Raum 2, review: true}}\n";
    check(
        draft,
        &[("a.html", "<title>Room 3</title>")],
        "title",
        Holds::ForReview("Raum 2"),
    );

    let disputed = "\
a.html:
  text: [{id: room-2, original: Room 2, text: Raum 2}, {id: room-4, original: Room 4, text: Saal 4}]
";
    check(
        disputed,
        &[("a.html", "<p>Room 3")],
        "p.room-3.text",
        Holds::ForReview("Raum 2"),
    );
}

#[test]
fn an_equal_text_gets_a_copy_of_the_translation() {
    let before = "a.html: {title: {original: Shop, text: Laden}}\n";
    let site = [("a.html", "<title>Shop</title><p>Shop")];
    check(before, &site, "p.shop.text", Holds::AsItIs("Laden"));
}

#[test]
fn a_new_title_gets_the_old_translation_for_review() {
    let before = "a.html: {title: {original: Shop, text: Laden}}\n";
    let site = [("a.html", "<title>Welcome</title>")];
    check(before, &site, "title", Holds::ForReview("Laden"));
}

#[test]
fn a_reworded_text_gets_the_old_translation_for_review() {
    let before = "a.html: {text: [{id: open-daily, original: Open daily, text: Offen}]}\n";
    let site = [("a.html", "<p>Open daily now")];
    let key = "p.open-daily-now.text";
    check(before, &site, key, Holds::ForReview("Offen"));
}

#[test]
fn a_similar_text_that_is_still_in_use_is_offered_for_review() {
    let before = "\"*\": {text: [{id: open-daily, original: Open daily, text: Offen}]}\n";
    let site = [("a.html", "<p>Open daily now"), ("b.html", "<p>Open daily")];
    let key = "p.open-daily-now.text";
    check(before, &site, key, Holds::ForReview("Offen"));
}

#[test]
fn an_image_keeps_its_translated_url_when_its_alt_text_changes() {
    let before = "a.html: {images: [{id: pot-a-png, source: de.png}]}\n";
    let site = [("a.html", "<img src=a.png alt=Pan>")];
    check(before, &site, "img.pan-a-png.src", Holds::AsItIs("de.png"));
}

#[test]
fn a_translated_url_is_offered_for_review_when_the_image_changes() {
    let before = "\
a.html:
  images: [{id: pot-a-png, source: de.png, alt: {original: Pot, text: Topf}}]
";
    let site = [("a.html", "<img src=b.png alt=Pot>")];
    let key = "img.pot-b-png.src";
    check(before, &site, key, Holds::ForReview("de.png"));
}

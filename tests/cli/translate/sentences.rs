//! How a page is cut into the sentences that a translator gets, and how they are put back.

use super::prepared::{page, page_with};
use crate::harness::*;

#[test]
fn inline_elements_move_with_their_placeholders() {
    let source = "<b1>Tea</b1> or <b2>juice</b2>";

    page("<p><b>Tea</b> or <b class=j>juice</b></p>")
        .offers(&[source])
        .translate(source, "<b2>Saft</b2> oder <b1>Tee</b1>")
        .gives("<p><b class=j>Saft</b> oder <b>Tee</b></p>");
}

#[test]
fn the_attributes_of_a_moved_link_are_translated() {
    page(r#"<p>Read <a href="/t" title="Terms">this</a> first</p>"#)
        .translate("Read <a1>this</a1> first", "<a1>Dies</a1> zuerst lesen")
        .translate("Terms", "AGB")
        .translate("/t", "/de/t")
        .gives(r#"<p><a href="/de/t" title="AGB">Dies</a> zuerst lesen</p>"#);
}

#[test]
fn a_control_at_the_edge_of_a_sentence_is_no_placeholder() {
    page("<label>Gift wrap <input name=g></label>")
        .offers(&["Gift wrap"])
        .translate("Gift wrap", "Geschenk")
        .gives("<label>Geschenk <input name=g></label>");
}

#[test]
fn each_link_in_a_row_of_links_is_a_message() {
    page("<nav><a href=a.html>Red</a>\n  <a href=b.html>Kite</a></nav>")
        .offers(&["Red", "Kite"])
        .translate("Red", "Rot")
        .translate("Kite", "Drachen")
        .gives("<nav><a href=a.html>Rot</a>\n  <a href=b.html>Drachen</a></nav>");
}

#[test]
fn a_no_break_space_stays_in_its_message() {
    page("<p>Gate&nbsp;<b>7</b></p>").offers(&["Gate\u{a0}<b1>7</b1>"]);
}

#[test]
fn indentation_is_not_part_of_a_message() {
    page("<h2>\r\n  Our\r\n  menu\r\n</h2>\r\n")
        .offers(&["Our menu"])
        .translate("Our menu", "Karte")
        .gives("<h2>\r\n  Karte\r\n</h2>\r\n");
}

#[test]
fn an_element_with_translate_no_is_one_placeholder() {
    page("<p>Our <span translate=no>Zorbo</span> ships today</p>")
        .offers(&["Our <span1/> ships today"]);
}

#[test]
fn a_skipped_part_stays_one_placeholder_when_rendering() {
    page_with(
        "<p>Our <b class=x>Zorbo</b> ships</p><p class=x>No</p>",
        "--skip .x",
    )
    .offers(&["Our <b1/> ships"])
    .translate("Our <b1/> ships", "<b1/> kommt")
    .gives("<p><b class=x>Zorbo</b> kommt</p><p class=x>No</p>");
}

#[test]
fn each_text_node_can_be_a_message() {
    page_with("<p>Run <code>ls</code> now</p>", "--segments text")
        .offers(&["Run", "ls", "now"])
        .translate("now", "jetzt")
        .gives("<p>Run <code>ls</code> jetzt</p>");
}

#[test]
fn a_reference_gives_equal_text_a_translation_of_its_own() {
    page(r#"<h1>Book</h1><button data-bob-reference="book-verb">Book</button>"#)
        .offers(&["Book", "Book"])
        .set(
            "text",
            "[{id: book, text: Buch}, {id: book-verb, text: Buchen}]",
        )
        .gives(r#"<h1>Buch</h1><button data-bob-reference="book-verb">Buchen</button>"#);
}

#[test]
fn text_that_yaml_would_take_for_another_type_is_quoted() {
    let html = "<html lang=no><body><p>Off</p><p>12:30</p><p>2024-01-01</p><p>null</p><p>1_000</p></body></html>";

    let prepared = page(html).offers(&["Off", "12:30", "2024-01-01", "null", "1_000"]);

    assert_has(
        &prepared.folder.read("tpl/data.yaml"),
        &[
            "lang: \"no\"",
            "\"Off\"",
            "\"12:30\"",
            "\"2024-01-01\"",
            "\"1_000\"",
        ],
    );
}

#[test]
fn texts_with_one_slug_are_translated_separately() {
    page("<ul><li>C<li>C++<li>C#<li>はい<li>いいえ</ul>")
        .offers(&["C", "C++", "C#", "はい", "いいえ"])
        .translate("C++", "Cpp")
        .translate("いいえ", "Nein")
        .gives("<ul><li>C<li>Cpp<li>C#<li>はい<li>Nein</ul>");
}

#[test]
fn server_side_code_survives_in_tags_and_in_messages() {
    page("<p {% if n > 1 %}hidden{% endif %}>Hello <?= $user->name ?> there</p>")
        .offers(&["Hello <?= $user->name ?> there"])
        .translate(
            "Hello <?= $user->name ?> there",
            "Hallo <?= $user->name ?>!",
        )
        .gives("<p {% if n > 1 %}hidden{% endif %}>Hallo <?= $user->name ?>!</p>");
}

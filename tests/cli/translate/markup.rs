//! The markup around the sentences: language, encoding, attributes and unusual elements.

use super::prepared::{page, page_of_bytes};
use crate::harness::*;

#[test]
fn the_html_element_gets_the_language_and_a_right_to_left_direction() {
    page(r#"<html lang="de" dir="ltr"><body><q lang="de">Ja</q></body></html>"#)
        .set("lang", "he")
        .gives(r#"<html lang="he" dir="rtl"><body><q lang="de">Ja</q></body></html>"#);

    page("<html xml:lang='en'>")
        .set("lang", "ar_EG")
        .gives("<html xml:lang='ar-EG' lang=\"ar-EG\" dir=\"rtl\">");

    page("<html lang=en>")
        .set("lang", "de")
        .gives("<html lang=de>");
}

#[test]
fn og_title_is_translated_and_og_type_is_not() {
    let html = |title| {
        format!(
            r#"<head><meta property="og:title" content="{title}"><meta property="og:type" content="website"></head>"#
        )
    };

    page(&html("Pottery"))
        .translate("Pottery", "Keramik")
        .translate("website", "WRONG")
        .gives(&html("Keramik"));
}

#[test]
fn a_page_in_a_legacy_encoding_is_written_as_utf_8() {
    let html = windows_1252(r#"<!doctype html><meta charset="windows-1252"><p>Café</p>"#);

    page_of_bytes(&html, "")
        .offers(&["Café"])
        .translate("Café", "Καφές")
        .gives(r#"<!doctype html><meta charset="utf-8"><p>Καφές</p>"#);
}

#[test]
fn a_document_gets_a_declaration_with_its_first_character_outside_ascii() {
    page("<html><head></head><p>Tea")
        .translate("Tea", "Thé")
        .gives("<html><head><meta charset=\"utf-8\"></head><p>Thé");

    page("<html><head></head><p>Tea")
        .translate("Tea", "Tee")
        .gives("<html><head></head><p>Tee");

    page("<p>Tea").translate("Tea", "Thé").gives("<p>Thé");
}

#[test]
fn a_table_row_without_its_table_is_translated() {
    page("<tr><td>Plum</td></tr>")
        .translate("Plum", "Pflaume")
        .gives("<tr><td>Pflaume</td></tr>");
}

#[test]
fn a_datatable_header_in_a_template_is_translated() {
    let html = r#"<monster-datatable><template id="r"><div data-monster-head="Price" data-monster-replace="path:r.price | default:--"></a></div></template></monster-datatable>"#;

    page(html)
        .offers(&["Price"])
        .translate("Price", "Preis")
        .gives(&html.replace("Price", "Preis"));
}

#[test]
fn option_and_svg_take_no_span() {
    let html = r#"<select><option>Small</select><svg viewBox="0 0 4 4"><clipPath/><text>North</text></svg>"#;
    let prepared = page(html);

    assert_lacks(&prepared.folder.read("tpl/p.html"), &["<span"]);

    prepared
        .translate("Small", "Klein")
        .translate("North", "Nord")
        .gives(&html.replace("Small", "Klein").replace("North", "Nord"));
}

#[test]
fn text_in_noscript_is_offered() {
    page("<body><noscript><p>Map unavailable</p></noscript></body>").offers(&["Map unavailable"]);
}

#[test]
fn an_empty_value_empties_but_adds_no_attribute() {
    page("<img src=a.png alt=A>")
        .translate("A", "")
        .gives("<img src=a.png alt=\"\">");

    page("<a href=a.html></a>")
        .set("anchors", "{id: a-html, hreflang: de}")
        .gives("<a href=a.html hreflang=\"de\"></a>");
}

#[test]
fn a_pages_own_data_attributes_survive() {
    let values = [
        "'a b'",
        "x",
        "\"\"",
        "\"class path:row.kind\"",
        "\"title path:a | default:b\"",
    ];

    for own in values {
        let html = |text| format!("<input data-attributes={own} placeholder={text}>");

        page(&html("Name"))
            .translate("Name", "Nom")
            .gives(&html("Nom"));
    }
}

#[test]
fn component_markup_keeps_its_pipes_markers_and_letter_case() {
    let cases = [
        ("datatable", ""),
        ("grid", " --attribute tbw-grid-column=header"),
        (
            "xmlui",
            " --attribute DataSource=completedNotificationMessage",
        ),
    ];

    for (name, flags) in cases {
        let folder = Folder::copy_of(&format!("fixtures/components/{name}"));

        folder.ok(&format!("template prepare -i . -o tpl{flags}"));
        folder.ok("html generate -i tpl -o out -d . --strict");

        assert_eq!(folder.read("out/de/page.html"), folder.read("expected.txt"));
    }
}

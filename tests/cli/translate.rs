//! One page through `prepare`, a translator and `generate`.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_yaml::Value;

use crate::harness::*;

struct Prepared {
    folder: Folder,
    data: Value,
}

/// Also checks that the untranslated page comes back byte for byte.
#[track_caller]
fn page(html: &str) -> Prepared {
    page_with(html, "")
}

#[track_caller]
fn page_with(html: &str, flags: &str) -> Prepared {
    let prepared = page_of_bytes(html.as_bytes(), flags);
    prepared.folder.ok("html generate -i tpl -o same --strict");
    assert_eq!(
        prepared.folder.read(&format!(
            "same/{}",
            prepared.data["export"].as_str().unwrap()
        )),
        html
    );
    prepared
}

fn page_of_bytes(html: &[u8], flags: &str) -> Prepared {
    let folder = Folder::with(&[]);
    folder.write("src/p.html", html);
    folder.exits(0, format!("{PREPARE} {flags}").trim());
    let data = folder.yaml("tpl/data.yaml")["p.html"].clone();
    Prepared { folder, data }
}

fn replace_values(value: &mut Value, old: &str, new: &str) {
    match value {
        Value::String(text) if text == old => *text = new.to_owned(),
        Value::Sequence(items) => items
            .iter_mut()
            .for_each(|item| replace_values(item, old, new)),
        Value::Mapping(entries) => entries
            .iter_mut()
            .filter(|(key, _)| *key != "id")
            .for_each(|(_, own)| replace_values(own, old, new)),
        _ => {}
    }
}

impl Prepared {
    #[track_caller]
    fn offers(self, expected: &[&str]) -> Self {
        let entries = self.data["text"].as_sequence().into_iter().flatten();
        assert_eq!(
            entries
                .map(|entry| entry["text"].as_str().unwrap())
                .collect::<Vec<_>>(),
            expected
        );
        self
    }

    fn translate(mut self, old: &str, new: &str) -> Self {
        replace_values(&mut self.data, old, new);
        self
    }

    fn set(mut self, key: &str, yaml: &str) -> Self {
        self.data[key] = serde_yaml::from_str(yaml).unwrap();
        self
    }

    fn saved(mut self) -> Folder {
        if self.data["export"]
            .as_str()
            .is_some_and(|export| !export.starts_with(".."))
        {
            self.data["export"] = "p.html".into();
        }
        self.folder.write(
            "lang/other.yaml",
            serde_yaml::to_string(&std::collections::BTreeMap::from([("p.html", self.data)]))
                .unwrap(),
        );
        self.folder
    }

    #[track_caller]
    fn generated(self) -> String {
        let folder = self.saved();
        folder.ok(GENERATE);
        folder.read("out/p.html")
    }

    #[track_caller]
    fn gives(self, expected: &str) {
        assert_eq!(self.generated(), expected);
    }

    #[track_caller]
    fn warns(self, warning: &str, expected: &str) {
        let folder = self.saved();
        folder.warns(GENERATE, &[warning]);
        assert_eq!(folder.read("out/p.html"), expected);
    }

    #[track_caller]
    fn fails(self, error: &str) {
        let folder = self.saved();
        folder.fails(GENERATE, &[error, "other.yaml:"]);
        assert!(folder.files("out").is_empty());
    }
}

#[test]
fn balanced_sentence() {
    let source = "<b1>Tea</b1> or <b2>juice</b2>";
    page("<p><b>Tea</b> or <b class=j>juice</b></p>")
        .offers(&[source])
        .translate(source, "<b2>Saft</b2> oder <b1>Tee</b1>")
        .gives("<p><b class=j>Saft</b> oder <b>Tee</b></p>");
}

#[test]
fn attributes_inside_a_moved_link() {
    page(r#"<p>Read <a href="/t" title="Terms">this</a> first</p>"#)
        .translate("Read <a1>this</a1> first", "<a1>Dies</a1> zuerst lesen")
        .translate("Terms", "AGB")
        .translate("/t", "/de/t")
        .gives(r#"<p><a href="/de/t" title="AGB">Dies</a> zuerst lesen</p>"#);
}

#[test]
fn control_at_the_edge() {
    page("<label>Gift wrap <input name=g></label>")
        .offers(&["Gift wrap"])
        .translate("Gift wrap", "Geschenk")
        .gives("<label>Geschenk <input name=g></label>");
}

#[test]
fn row_of_links() {
    page("<nav><a href=a.html>Red</a>\n  <a href=b.html>Kite</a></nav>")
        .offers(&["Red", "Kite"])
        .translate("Red", "Rot")
        .translate("Kite", "Drachen")
        .gives("<nav><a href=a.html>Rot</a>\n  <a href=b.html>Drachen</a></nav>");
}

#[test]
fn no_break_space() {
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
fn entities_are_decoded_and_escaped_once() {
    page(r#"<p title="R&amp;D">Salt &amp; oil</p>"#)
        .translate("R&D", "F&E")
        .translate("Salt & oil", "Salz & Fett")
        .gives(r#"<p title="F&amp;E">Salz &amp; Fett</p>"#);
}

#[test]
fn quotes_in_an_attribute() {
    page("<img src=b.png alt=Boat>")
        .translate("Boat", r#"Das "Boot" hier"#)
        .gives(r#"<img src=b.png alt="Das &quot;Boot&quot; hier">"#);
}

#[test]
fn a_translation_is_not_markup() {
    page("<p>Hello</p>")
        .translate("Hello", "<script>x()</script>")
        .gives("<p>&lt;script&gt;x()&lt;/script&gt;</p>");
}

#[test]
fn broken_placeholder() {
    for (translation, error) in [
        ("Geh <a1>heim", "<a1> and </a1> do not pair up"),
        (
            "<a1>Geh</a1> <a1>heim</a1> <a2>x</a2>",
            "<a1> more than once",
        ),
        ("Geh <b7>heim</b7>", "`<b7>`, which is no placeholder"),
        (
            "<a1>Geh <a2>heim</a2></a1>",
            "<a2> cannot stand inside <a1>",
        ),
    ] {
        page("<p>Go <a href=x.html>home</a> or <a href=y.html>out</a></p>")
            .translate("Go <a1>home</a1> or <a2>out</a2>", translation)
            .fails(error);
    }
}

#[test]
fn a_dropped_placeholder_is_a_warning_and_a_control_stays() {
    page("<p>A <b>big</b> one</p>")
        .translate("A <b1>big</b1> one", "Gross")
        .warns("leaves out <b1>", "<p>Gross</p>");
    page("<p>Buy <input name=n> pots</p>")
        .translate("Buy <input1/> pots", "Kaufen")
        .warns("which the page needs", "<p>Kaufen<input name=n></p>");
}

#[test]
fn a_changed_variable_is_a_warning_and_new_code_does_not_run() {
    page("<p>Hi {name}</p>")
        .translate("Hi {name}", "Hallo")
        .warns("leaves out the variable `{name}`", "<p>Hallo</p>");
    page("<p>Hi</p>")
        .translate("Hi", "<?= x() ?>{{ y }}")
        .warns(
            "adds the variable `{{ y }}`",
            "<p>&lt;?= x() ?&gt;&#123;{ y }}</p>",
        );
}

#[test]
fn a_translated_url_may_not_run_code() {
    for url in [
        "javascript:x()",
        " Java\tScript:x()",
        "vbscript:x",
        "data:text/html,x",
    ] {
        page("<a href=a.html>Go</a>")
            .translate("a.html", url)
            .fails("may not run code");
    }
}

#[test]
fn right_to_left() {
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
fn share_preview() {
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
fn protected_name() {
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
fn one_word_with_two_meanings() {
    page(r#"<h1>Book</h1><button data-bob-reference="book-verb">Book</button>"#)
        .offers(&["Book", "Book"])
        .set(
            "text",
            "[{id: book, text: Buch}, {id: book-verb, text: Buchen}]",
        )
        .gives(r#"<h1>Buch</h1><button data-bob-reference="book-verb">Buchen</button>"#);
}

#[test]
fn words_that_yaml_retypes() {
    let prepared = page(
        "<html lang=no><body><p>Off</p><p>12:30</p><p>2024-01-01</p><p>null</p><p>1_000</p></body></html>",
    );
    let folder = prepared
        .offers(&["Off", "12:30", "2024-01-01", "null", "1_000"])
        .folder;
    assert_has(
        &folder.read("tpl/data.yaml"),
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
fn texts_with_one_slug() {
    page("<ul><li>C<li>C++<li>C#<li>はい<li>いいえ</ul>")
        .offers(&["C", "C++", "C#", "はい", "いいえ"])
        .translate("C++", "Cpp")
        .translate("いいえ", "Nein")
        .gives("<ul><li>C<li>Cpp<li>C#<li>はい<li>Nein</ul>");
}

#[test]
fn legacy_encoding() {
    page_of_bytes(
        &windows_1252(r#"<!doctype html><meta charset="windows-1252"><p>Café</p>"#),
        "",
    )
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
fn table_row_fragment() {
    page("<tr><td>Plum</td></tr>")
        .translate("Plum", "Pflaume")
        .gives("<tr><td>Pflaume</td></tr>");
}

#[test]
fn datatable_header_in_a_template() {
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
fn noscript() {
    page("<body><noscript><p>Map unavailable</p></noscript></body>").offers(&["Map unavailable"]);
}

#[test]
fn server_side_code() {
    page("<p {% if n > 1 %}hidden{% endif %}>Hello <?= $user->name ?> there</p>")
        .offers(&["Hello <?= $user->name ?> there"])
        .translate(
            "Hello <?= $user->name ?> there",
            "Hallo <?= $user->name ?>!",
        )
        .gives("<p {% if n > 1 %}hidden{% endif %}>Hallo <?= $user->name ?>!</p>");
}

#[test]
fn block_statements_keep_their_order() {
    for (open, close) in [
        ("{% if a %}", "{%- endif %}"),
        ("<?php foreach ($a as $b) { ?>", "<?php } ?>"),
        ("{{#a}}", "{{/a}}"),
    ] {
        let source = format!("Buy {open}two{close} {{{{ end_date }}}}");
        let with = |translation: String| page(&source).translate(&source, &translation);
        with(format!("{{{{ end_date }}}} {open}zwei{close}"))
            .gives(&format!("{{{{ end_date }}}} {open}zwei{close}"));
        with(format!("{close}zwei{open}")).fails("in their order");
        with(format!("{open}zwei")).fails("in their order");
    }
}

const EMBEDDED: &str = r#"<script type="application/json" data-monster-role="translations">"#;

#[test]
fn embedded_translations_cannot_close_their_script() {
    page(&format!(
        r#"{EMBEDDED}{{"a": {{"one": "Item", "other": "Items"}}}}</script>"#
    ))
    .translate("Item", "Ende </script> hier")
    .gives(&format!(
        r#"{EMBEDDED}{{"a": {{"one": "Ende \u003c/script> hier", "other": "Items"}}}}</script>"#
    ));
}

#[test]
fn embedded_translations_may_add_plural_forms_to_a_plain_string() {
    page(&format!(r#"{EMBEDDED}{{"a": ["Items", 1], "original": "A", "text": "B"}}</script>"#))
        .set("translations", "[{id: translations, translations: {a: [{one: Ding}], original: {text: C, original: A}, text: D}}]")
        .warns("1 untranslated entry", &format!(r#"{EMBEDDED}{{"a": [{{"one": "Ding", "other": "Items"}}, 1], "original": "C", "text": "D"}}</script>"#));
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
    for own in [
        "'a b'",
        "x",
        "\"\"",
        "\"class path:row.kind\"",
        "\"title path:a | default:b\"",
    ] {
        let html = |text| format!("<input data-attributes={own} placeholder={text}>");
        page(&html("Name"))
            .translate("Name", "Nom")
            .gives(&html("Nom"));
    }
}

#[test]
fn modifications() {
    let changes = r##"{remove: [.ad], add: [{selector: "#x", html: <b>New</b>}], attributes: [{selector: "#x > b", name: class, value: n}]}"##;
    page(r#"<main><p class="ad">Buy</p><div id="x">Hi</div></main>"#)
        .set("modifications", changes)
        .gives(r#"<main><div id="x">Hi<b class="n">New</b></div></main>"#);
}

#[test]
fn modifications_take_positions_and_reach_into_templates() {
    let add = ["prepend", "before", "after"]
        .map(|position| format!("{{selector: p, html: {position}, position: {position}}}"))
        .join(",");
    page("<template><p>-</p></template>")
        .set("modifications", &format!("{{add: [{add}], remove: .none}}"))
        .warns(
            "`.none` matches nothing",
            "<template>before<p>prepend-</p>after</template>",
        );
}

#[test]
fn export_outside_the_output_folder() {
    page("<p>Hi</p>")
        .set("export", "../escaped.html")
        .fails("export");
}

#[test]
fn component_markup_keeps_its_pipes_markers_and_letter_case() {
    for (name, flags) in [
        ("datatable", ""),
        ("grid", " --attribute tbw-grid-column=header"),
        (
            "xmlui",
            " --attribute DataSource=completedNotificationMessage",
        ),
    ] {
        let folder = Folder::copy_of(&format!("fixtures/components/{name}"));
        folder.ok(&format!("template prepare -i . -o tpl{flags}"));
        folder.ok("html generate -i tpl -o out -d . --strict");
        assert_eq!(folder.read("out/de/page.html"), folder.read("expected.txt"));
    }
}

proptest! {
    #![proptest_config(Config { cases: 64, rng_seed: RngSeed::Fixed(20), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_text_arrives_in_text_attributes_and_json(text in r#"([<>&"'\\/{}%?!#:;=\n\t -]|</script>|<!--|&amp;|\PC){1,16}"#) {
        let html = format!("<meta charset=utf-8><p title=Word lang=x>Word</p><i title='Word'></i>{EMBEDDED}{{\"a\": \"Word\"}}</script>");
        let folder = page_of_bytes(html.as_bytes(), "").translate("Word", &text).saved();
        folder.exits(0, GENERATE);
        let result = scraper::Html::parse_document(&folder.read("out/p.html"));
        let find = |name| result.select(&scraper::Selector::parse(name).unwrap()).next().unwrap();
        let json: serde_json::Value = serde_json::from_str(&find("script").text().collect::<String>()).unwrap();
        let content: String = find("p").text().collect();
        prop_assert_eq!([Some(content.as_str()), find("p").attr("title"), find("i").attr("title"), json["a"].as_str()], [Some(text.as_str()); 4]);
    }
}

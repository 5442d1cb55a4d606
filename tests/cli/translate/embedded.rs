//! Translations of the JSON that a page embeds for its scripts.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use scraper::{Html, Selector};

use super::prepared::{page, page_of_bytes};
use crate::harness::*;

const EMBEDDED: &str = r#"<script type="application/json" data-monster-role="translations">"#;

#[test]
fn embedded_translations_cannot_close_their_script() {
    let html = format!(r#"{EMBEDDED}{{"a": {{"one": "Item", "other": "Items"}}}}</script>"#);
    let expected = format!(
        r#"{EMBEDDED}{{"a": {{"one": "Ende \u003c/script> hier", "other": "Items"}}}}</script>"#
    );

    page(&html)
        .translate("Item", "Ende </script> hier")
        .gives(&expected);
}

#[test]
fn embedded_translations_may_add_plural_forms_to_a_plain_string() {
    let html = format!(r#"{EMBEDDED}{{"a": ["Items", 1], "original": "A", "text": "B"}}</script>"#);
    let translations = "[{id: translations, translations: {a: [{one: Ding}], original: {text: C, original: A}, text: D}}]";
    let expected = format!(
        r#"{EMBEDDED}{{"a": [{{"one": "Ding", "other": "Items"}}, 1], "original": "C", "text": "D"}}</script>"#
    );

    page(&html)
        .set("translations", translations)
        .warns("1 untranslated entry", &expected);
}

/// Checks that a browser would find `text` in an element, in attributes and in embedded JSON.
fn assert_arrives(text: &str) {
    let html = format!(
        "<meta charset=utf-8><p title=Word lang=x>Word</p><i title='Word'></i>{EMBEDDED}{{\"a\": \"Word\"}}</script>"
    );
    let folder = page_of_bytes(html.as_bytes(), "")
        .translate("Word", text)
        .saved();

    folder.exits(0, GENERATE);

    let result = Html::parse_document(&folder.read("out/p.html"));
    let find = |name| {
        let selector = Selector::parse(name).unwrap();
        result.select(&selector).next().unwrap()
    };
    let content: String = find("p").text().collect();
    assert_eq!(content, text);
    assert_eq!(find("p").attr("title"), Some(text));
    assert_eq!(find("i").attr("title"), Some(text));

    let script: String = find("script").text().collect();
    let json: serde_json::Value = serde_json::from_str(&script).unwrap();
    assert_eq!(json["a"].as_str(), Some(text));
}

proptest! {
    #![proptest_config(Config {
        cases: 64,
        rng_seed: RngSeed::Fixed(20),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn any_text_arrives_in_text_attributes_and_json(text in r#"([<>&"'\\/{}%?!#:;=\n\t -]|</script>|<!--|&amp;|\PC){1,16}"#) {
        assert_arrives(&text);
    }
}

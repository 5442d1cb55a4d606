//! Tests of reading, writing and editing, through what the module exports.

use proptest::prelude::*;

use super::*;
use crate::base::diagnostic::{Diagnostics, Result};
use crate::base::source::SourceFile;
use crate::html::soup::seeded;

fn parse(text: &str) -> Result<Document> {
    let file = SourceFile::new("de.yaml", text);
    Document::parse(file, &mut Diagnostics::default())
}

/// The node at a path of keys and list positions, such as `a.0`.
fn at<'d>(document: &'d Document, path: &str) -> Node<'d> {
    let mut node = document.root();
    for name in path.split('.') {
        let mut members = node.members().into_iter();
        let (_, value) = members.find(|(key, _)| key == name).unwrap();
        node = value;
    }
    node
}

/// Adds `new: x` to the map at `path`.
fn with_new_key(text: &str, path: &str) -> String {
    let document = parse(text).unwrap();
    let mut draft = Draft::new(&document);

    let entry = draft.entry_of(at(&document, path));
    draft.put(entry, Spot::Last, "new", OwnedValue::text("x"));
    draft.finish().unwrap()
}

/// A file whose only key, `a`, has this text.
fn written(text: &str) -> String {
    OwnedValue::map([("a", OwnedValue::text(text))]).to_yaml()
}

#[test]
fn scalars_are_the_text_that_was_typed() {
    let yaml = "---\nbase: &b {a: No, b: 1.10}\nuse:\n  <<: *b\n  b: 007\n  c: Null\n  d: ~\n";
    let document = parse(yaml).unwrap();

    assert_eq!(at(&document, "base.b").text(), Some("1.10"));
    assert_eq!(at(&document, "use.a").text(), Some("No"));
    assert_eq!(at(&document, "use.b").text(), Some("007"));
    assert_eq!(at(&document, "use.c").text(), Some("Null"));
    assert_eq!(at(&document, "use.d").text(), None);
}

#[test]
fn a_file_without_values_has_a_null_root() {
    for text in ["", "\n", "# only a comment\n", "---\n", "---\n---\n"] {
        let document = parse(text).unwrap();
        assert!(document.root().is_null(), "{text:?}");
        assert_eq!(document.root().items().count(), 0, "{text:?}");
    }
}

#[test]
fn a_key_with_two_values_names_both_lines() {
    assert!(parse("a: x\na: x\n").is_ok());

    let error = parse("a: x\nb: y\na: z\n").unwrap_err();
    assert_eq!(
        error.to_string(),
        "de.yaml:3: `a` has two values, on line 1 and on line 3"
    );
}

#[test]
fn what_another_reader_would_retype_is_quoted() {
    let retyped = [
        "yes",
        "No",
        "12:30",
        "2024-01-01",
        "1_000",
        "null",
        "0x1F",
        "1e3",
        ".5",
        "=",
        "2001-12-14 21:59:43.10 -5",
    ];
    for text in retyped {
        assert_eq!(written(text), format!("a: \"{text}\"\n"));
    }

    assert_eq!(written("3 ships, <b1>x</b1>"), "a: 3 ships, <b1>x</b1>\n");
}

#[test]
fn an_edit_keeps_all_other_lines() {
    let cases = [
        (
            "# top\na:\n    -   b: 'c'  # why\n\n# next\nd: e",
            "a.0",
            "# top\na:\n    -   b: 'c'  # why\n        new: x\n\n# next\nd: e\n",
        ),
        (
            "a:\r\n- {b: 1}  # one\r\n- {c: 2}\r\n",
            "a.1",
            "a:\r\n- {b: 1}  # one\r\n- c: 2\r\n  new: x\r\n",
        ),
        (
            "a:\n  b: |\n    text\n  # end\nc: d\n",
            "a",
            "a:\n  b: |\n    text\n  new: x\n  # end\nc: d\n",
        ),
        (
            "a: &s\n  b: c\nd:\n  <<: *s\n",
            "d",
            "a: &s\n  b: c\nd:\n  <<: *s\n  new: x\n",
        ),
        (
            "a: &s\n  b: c\nd: *s  # same\n",
            "a",
            "a: &s\n  b: c\n  new: x\nd:  # same\n  b: c\n",
        ),
        ("a:  # empty\n", "a", "a:  # empty\n  new: x\n"),
    ];

    for (before, path, after) in cases {
        assert_eq!(with_new_key(before, path), after);
    }
}

#[test]
fn an_alias_far_from_an_edit_keeps_its_text_when_only_that_would_change() {
    let document = parse("a: &s\n  b: one\nc:\n  d:\n    - *s\ne: same\n").unwrap();
    let mut draft = Draft::new(&document);
    let anchored = draft.entry_of(at(&document, "a"));

    draft.put(anchored, Spot::Last, "b", OwnedValue::text("two"));

    let edited = draft.finish_parsed().unwrap().unwrap();
    assert_eq!(at(&edited, "a.b").text(), Some("two"));
    assert_eq!(at(&edited, "c.d.0.b").text(), Some("one"));
    assert_eq!(at(&edited, "e").text(), Some("same"));
}

#[test]
fn comments_move_with_their_entry_and_outlive_it() {
    let document =
        parse("a:\n  # one\n  - id: x  # two\n  - id: y  # three\nb:\n- id: z\n").unwrap();
    let mut draft = Draft::new(&document);
    let x = draft.entry_of(at(&document, "a.0"));
    let y = draft.entry_of(at(&document, "a.1"));
    let b = draft.entry_of(at(&document, "b"));

    draft.relocate(x, b, Spot::First, None);
    draft.remove(y);

    assert_eq!(
        draft.finish().unwrap(),
        "a:\n  # three\nb:\n# one\n- id: x  # two\n- id: z\n"
    );
}

/// Lines such as bob writes, with now and then a slip or some other syntax.
fn lines() -> impl Strategy<Value = String> {
    let indent = prop_oneof![9 => "(  ){0,3}(- )?", 1 => "[ \t-]{0,5}"];
    let key = prop_oneof![9 => "[a-z]{1,2}", 1 => r#""\*"|<<|null|[-a :#"'&*?.%é]{0,4}"#];
    let usual = r#"| [aé][a :#,é]{0,6}| "([a #:']|\\["\\nt]){0,4}"| '[a"\\ ]{0,3}'| null| ~"#;
    let unusual =
        r#" ?([-a :#,\[\]{}"'\\|>&*!\t\r\x00\x7f\u{85}\u{a0}\u{2028}\u{feff}\u{ffff}]){0,5}"#;
    let value = prop_oneof![9 => usual, 1 => unusual];

    let entry =
        (indent, key, value).prop_map(|(indent, key, value)| format!("{indent}{key}:{value}"));
    let line = prop_oneof![9 => entry, 1 => r" {0,3}(#[ a#]{0,3})?|---|\.\.\.|%YAML 1.2"];
    (prop::collection::vec(line, 0..6), "\r?\n", "\n?").prop_map(|(lines, line_end, last)| {
        format!("page:{line_end}{}{last}", lines.join(&line_end))
    })
}

/// Maps, lists of maps, nulls and texts without control characters, as in a language file.
fn values() -> impl Strategy<Value = OwnedValue<'static>> {
    let text = r#"[-a0 :#"'\\<>é日\n\t]{0,8}"#;
    let leaf = prop_oneof![Just(OwnedValue::Null), text.prop_map(OwnedValue::text)];

    leaf.prop_recursive(4, 30, 4, move |inner| {
        let map = prop::collection::btree_map(text, inner, 1..4).prop_map(|entries| {
            let entries = entries.into_iter();
            OwnedValue::Map(entries.map(|(key, value)| (key.into(), value)).collect())
        });
        let map = map.boxed();
        prop_oneof![
            map.clone(),
            prop::collection::vec(map, 1..3).prop_map(OwnedValue::List)
        ]
    })
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_fast_path_and_the_sections_agree_with_the_full_parser(first in lines(), second in lines()) {
        assert_parsers_agree(&first);
        assert_parsers_agree(&format!("{first}\nother_{second}"));
    }

    #[test]
    fn what_bob_writes_takes_the_fast_path(value in values()) {
        let yaml = OwnedValue::map([("a.html", value)]).to_yaml();

        prop_assert!(assert_parsers_agree(&yaml), "{yaml}");
        prop_assert!(assert_parsers_agree(&yaml.replace('\n', "\r\n")), "{yaml}");
    }

    #[test]
    fn any_text_is_read_back_by_two_parsers(text in r#"(?s)[-:#'"\\ \n\t0-9a.]{0,8}|.{0,12}"#) {
        let list = OwnedValue::List(vec![OwnedValue::text(&text)]);
        let yaml = OwnedValue::map([(text.as_str(), list)]).to_yaml();

        let document = parse(&yaml).unwrap();
        let item = document.root().get(&text).unwrap().items().next().unwrap();
        prop_assert_eq!(item.text(), Some(text.as_str()));

        let theirs: serde_yaml::Value = serde_yaml::from_str(&yaml).unwrap();
        prop_assert_eq!(theirs[text.as_str()][0].as_str(), Some(text.as_str()));
    }
}

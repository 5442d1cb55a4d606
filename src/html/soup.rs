//! Generated pages for property tests.
//!
//! A page is "tag soup": tags and text in any order, drawn from lists of the pieces that parsers
//! most often get wrong.

use html5ever::tendril::TendrilSink;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

/// A fixed seed, so that CI fails for a change and never by chance. `PROPTEST_CASES` runs more.
pub fn seeded() -> Config {
    Config {
        rng_seed: RngSeed::Fixed(20),
        failure_persistence: None,
        ..Config::default()
    }
}

const NAMES: &[&str] = &[
    "a", "b", "i", "em", "span", "SPAN", "code", "p", "div", "li", "ul", "h1", "h2", "pre",
    "table", "tr", "td", "caption", "select", "option", "button", "form", "label", "nobr", "svg",
    "text", "math", "title", "textarea", "script", "noscript", "html", "head", "body", "br", "img",
    "input", "meta", "x-y", "ruby", "rt",
];

/// What follows the name in a start tag. The empty text is repeated to make it likelier.
const ATTRIBUTES: &[&str] = &[
    "",
    "",
    "",
    "",
    " class=a",
    " class='a b'",
    " id=\"c\"",
    " title=\"A > B\"",
    " href=x.html",
    " href=",
    " alt=Boat src=b.png",
    " translate=no",
    " hidden",
    "/",
    " lang=en",
    " title=a title=b",
    "\r\n title='&amp'",
    " data-attributes=\"own\"",
    " data-attributes=x",
];

const TEXT: &[&str] = &[
    "word",
    "Two words",
    "+1 2",
    " ",
    "\n",
    "\r\n",
    "\r",
    "é",
    "日本",
    "&amp;",
    "&nbsp;",
    "&#32;",
    "&lt;b1&gt;",
    "&no",
    "<",
    "< ",
    "</>",
    ">",
    ".",
    "{name}",
    "${a}",
    "<!-- c -->",
    "<!>",
    "<!doctype html>",
    "<![CDATA[<b>]]>",
    "\u{feff}",
];

/// Server-side code, and constructs that are never closed.
const CODE: &[&str] = &[
    "<?= $a->b ?>",
    "<% \"x\" %>",
    "{{ a }}",
    "{% if a > b %}",
    "{{",
    "<?",
    "<a b='",
    "<!--",
    "\0",
];

/// Pages of up to 30 pieces, a few of which come from `extra`.
fn soup(extra: &'static [&'static str]) -> impl Strategy<Value = String> {
    let start_tag = (select(NAMES), select(ATTRIBUTES))
        .prop_map(|(name, attributes)| format!("<{name}{attributes}>"));
    let end_tag = select(NAMES).prop_map(|name| format!("</{name}>"));
    let element =
        (select(NAMES), select(TEXT)).prop_map(|(name, text)| format!("<{name}>{text} x</{name}>"));

    let piece = prop_oneof![
        8 => start_tag,
        5 => end_tag,
        4 => element,
        10 => select(TEXT).prop_map(str::to_owned),
        1 => select(extra).prop_map(str::to_owned),
    ];
    prop::collection::vec(piece, 0..30).prop_map(|pieces| pieces.concat())
}

/// Tags and text in any order, which any HTML parser can judge.
pub fn plain() -> impl Strategy<Value = String> {
    soup(&["<template>", "</template>", "<frameset>", "<col>"])
}

/// Tags and text in any order, mixed with server-side code and constructs that are never closed.
pub fn with_code() -> impl Strategy<Value = String> {
    soup(CODE)
}

/// The names of the elements in tree order, each with its depth, as scraper's own tree has them.
pub fn outline(html: &str) -> Vec<(usize, String)> {
    let mut options = html5ever::ParseOpts::default();
    options.tree_builder.scripting_enabled = false;
    options.tokenizer.discard_bom = false;
    let sink = scraper::HtmlTreeSink::new(scraper::Html::new_document());
    let tree = html5ever::parse_document(sink, options).one(html).tree;

    let mut outline = Vec::new();
    for node in tree.root().descendants() {
        if let Some(element) = node.value().as_element() {
            let enclosing = node.ancestors().filter(|above| above.value().is_element());
            outline.push((enclosing.count(), element.name().to_owned()));
        }
    }
    outline
}

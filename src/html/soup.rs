//! Generated pages for property tests.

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

fn soup(extra: &'static [&'static str]) -> impl Strategy<Value = String> {
    let piece = prop_oneof![
        8 => (select(NAMES), select(ATTRIBUTES)).prop_map(|(name, rest)| format!("<{name}{rest}>")),
        5 => select(NAMES).prop_map(|name| format!("</{name}>")),
        4 => (select(NAMES), select(TEXT)).prop_map(|(name, text)| format!("<{name}>{text} x</{name}>")),
        10 => select(TEXT).prop_map(str::to_owned),
        1 => select(extra).prop_map(str::to_owned),
    ];
    prop::collection::vec(piece, 0..30).prop_map(|pieces| pieces.concat())
}

/// Tags and text in any order, which any HTML parser can judge.
pub fn plain() -> impl Strategy<Value = String> {
    soup(&["<template>", "</template>", "<frameset>", "<col>"])
}

/// Also with server-side code, and with constructs that are never closed.
pub fn with_code() -> impl Strategy<Value = String> {
    soup(CODE)
}

/// The names of the elements in tree order, each with its depth, as scraper's own tree has them.
pub fn outline(html: &str) -> Vec<(usize, String)> {
    use html5ever::tendril::TendrilSink;
    let mut options = html5ever::ParseOpts::default();
    options.tree_builder.scripting_enabled = false;
    options.tokenizer.discard_bom = false;
    let sink = scraper::HtmlTreeSink::new(scraper::Html::new_document());
    let tree = html5ever::parse_document(sink, options).one(html).tree;
    let elements = tree.root().descendants().filter_map(|node| {
        let depth = node
            .ancestors()
            .filter(|above| above.value().is_element())
            .count();
        Some((depth, node.value().as_element()?.name().to_owned()))
    });
    elements.collect()
}

//! Tells the script what is for translating, in the terms that a browser tests quickly: tables of
//! element names, and selectors. `Settings` in `browser/data.ts` describes each field.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::message::{Segments, elements};
use crate::template::{self, Extraction};

/// Marks the elements of a language menu, and holds the selector of the element around them.
pub const MENU_MARK: &str = "data-bob-menu";

// The flags of `Kind` in `browser/elements.ts`.
const BLOCK: u8 = 1;
const EMBEDDED: u8 = 2;
const CODE: u8 = 4;
const MUTE: u8 = 8;
const SVG_TEXT: u8 = 16;
const GRAPHIC: u8 = 32;

/// Stands in the table for a `pre` that has elements in it.
const HIGHLIGHTED_PRE: &str = "pre *";

/// The HTML elements that hold raw text, or text that is not shown.
const MUTE_ELEMENTS: [&str; 11] = [
    "datalist",
    "iframe",
    "noembed",
    "noframes",
    "noscript",
    "optgroup",
    "plaintext",
    "script",
    "select",
    "style",
    "xmp",
];

/// Any other element of SVG or MathML is embedded and graphic.
const FOREIGN_ELEMENTS: [(&str, u8); 10] = [
    ("a", GRAPHIC),
    ("desc", EMBEDDED | SVG_TEXT),
    ("foreignObject", EMBEDDED),
    ("mtext", EMBEDDED),
    ("script", EMBEDDED | MUTE),
    ("style", EMBEDDED | MUTE),
    ("text", EMBEDDED | SVG_TEXT),
    ("textPath", GRAPHIC),
    ("title", EMBEDDED | SVG_TEXT),
    ("tspan", GRAPHIC),
];

const ALLOWED: &str = "[translate=yes i],[translate='']";
const EDITORS: &str = "textarea,[contenteditable]:not([contenteditable=false i])";
/// A link with `hreflang` keeps its target whatever the reader's language.
const FOLLOWED_LINKS: &str = ":is(a,area):not([hreflang],[href^='#'],svg *)";

/// The settings for extraction, as the script takes them. They are the same in every language.
#[derive(Clone, Debug, Hash, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct BrowserSettings {
    html: BTreeMap<&'static str, u8>,
    foreign: BTreeMap<&'static str, u8>,
    attributes: BTreeMap<String, String>,
    allow: &'static str,
    skip: String,
    editors: &'static str,
    special: String,
    apart: String,
    cuts_at_nodes: bool,
}

impl BrowserSettings {
    pub fn new(extraction: &Extraction) -> Self {
        // A browser passes over a selector in `:is()` that it does not know, and does not throw.
        let mut skip = format!("[translate=no i],[{MENU_MARK}]");
        for selector in &extraction.skip {
            skip += &format!(",:is({selector})");
        }

        let mut apart = format!(
            "{skip},{EDITORS},[{}],[{}]",
            template::REFERENCE,
            template::LANGUAGE_MENU
        );
        if extraction.code_placeholders {
            apart += &format!(",:is({}):not({ALLOWED})", elements::CODE.join(","));
        }

        Self {
            html: html_elements(extraction.segments),
            foreign: FOREIGN_ELEMENTS.into(),
            attributes: attributes(extraction),
            allow: ALLOWED,
            special: format!("{ALLOWED},{skip},{EDITORS}"),
            skip,
            editors: EDITORS,
            apart,
            cuts_at_nodes: extraction.segments == Segments::Text,
        }
    }
}

fn html_elements(segments: Segments) -> BTreeMap<&'static str, u8> {
    let mut table = BTreeMap::new();
    let mut flag = |names: &[&'static str], kind: u8| {
        for name in names {
            *table.entry(*name).or_default() |= kind;
        }
    };

    flag(&elements::BLOCKS, BLOCK);
    flag(&[HIGHLIGHTED_PRE], BLOCK);
    flag(&elements::ESSENTIAL, EMBEDDED);
    flag(&elements::OBJECTS, EMBEDDED);
    flag(&MUTE_ELEMENTS, MUTE);

    // Where every text node is a message, code is one too.
    if segments == Segments::Sentence {
        flag(&elements::CODE, CODE);
        flag(&[HIGHLIGHTED_PRE], CODE);
    }
    table
}

fn attributes(extraction: &Extraction) -> BTreeMap<String, String> {
    let mut table = BTreeMap::new();
    for (name, selector) in template::text_attribute_selectors() {
        table.insert(name.to_owned(), selector);
    }

    for rule in &extraction.attributes {
        let name = rule.name.as_str().to_ascii_lowercase();
        let selectors = table.entry(name).or_default();
        if !selectors.is_empty() {
            selectors.push(',');
        }
        *selectors += &format!(":is({})", rule.selector);
    }

    table.insert("href".to_owned(), FOLLOWED_LINKS.to_owned());
    table
}

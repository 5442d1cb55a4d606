//! What bob knows about HTML elements by their names, as far as it bears on sentences.
//!
//! These lists decide where sentences end, so they are part of the stored format. The runtime
//! script is given the public ones.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use crate::html::Element;

/// The HTML elements that end a sentence.
pub const BLOCKS: [&str; 63] = [
    "address",
    "article",
    "aside",
    "base",
    "blockquote",
    "body",
    "caption",
    "center",
    "col",
    "colgroup",
    "dd",
    "details",
    "dialog",
    "dir",
    "div",
    "dl",
    "dt",
    "fieldset",
    "figcaption",
    "figure",
    "footer",
    "form",
    "frame",
    "frameset",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
    "head",
    "header",
    "hgroup",
    "hr",
    "html",
    "legend",
    "li",
    "link",
    "listing",
    "main",
    "menu",
    "meta",
    "nav",
    "noframes",
    "ol",
    "optgroup",
    "option",
    "p",
    "plaintext",
    "pre",
    "search",
    "section",
    "summary",
    "table",
    "tbody",
    "td",
    "tfoot",
    "th",
    "thead",
    "title",
    "tr",
    "ul",
    "xmp",
];

/// The controls and scripts.
pub const ESSENTIAL: [&str; 9] = [
    "button", "input", "output", "script", "select", "slot", "style", "template", "textarea",
];

/// The other HTML elements that are objects in a sentence.
pub const OBJECTS: [&str; 14] = [
    "applet", "audio", "canvas", "datalist", "iframe", "map", "marquee", "meter", "noembed",
    "noscript", "object", "picture", "progress", "video",
];

/// The inline elements that hold code.
pub const CODE: [&str; 3] = ["code", "kbd", "samp"];

/// Whether the element ends a sentence, whatever it holds.
pub fn is_block(element: Element) -> bool {
    // Every element of every page is looked up, and the list is too long to go through each time.
    static NAMES: LazyLock<FxHashSet<&str>> = LazyLock::new(|| BLOCKS.into_iter().collect());

    element.is_html() && NAMES.contains(element.name())
}

/// Whether the page would stop working without the element, as it would without a control or
/// script.
pub(super) fn is_essential(name: &str) -> bool {
    ESSENTIAL.contains(&name)
}

/// Whether the element is an object in a sentence, whose content is no part of that sentence.
pub(super) fn is_embedded(element: Element) -> bool {
    match element.name() {
        "tspan" | "textPath" | "a" => false,
        name => !element.is_html() || is_essential(name) || OBJECTS.contains(&name),
    }
}

/// Whether the element holds code, which is not offered for translating by itself.
pub(super) fn is_code(element: Element) -> bool {
    match element.name() {
        // Elements in a `pre` are taken for highlighting. Without any, it may well be a poem.
        "pre" => element.has_child_elements(),
        name => CODE.contains(&name),
    }
}

/// Whether the element only serves to show how a word is read, as `rt` does.
pub(super) fn is_ruby_reading(name: &str) -> bool {
    matches!(name, "rt" | "rtc" | "rp")
}

/// Whether the element marks the word that a ruby reading belongs to.
pub(super) fn is_ruby_base(name: &str) -> bool {
    matches!(name, "ruby" | "rb")
}

/// Whether the white space inside the element shows as it is written.
pub(super) fn keeps_space(name: &str) -> bool {
    matches!(name, "pre" | "textarea" | "listing")
}

/// Whether this is an HTML element whose text may not be wrapped in a `span`.
pub(super) fn takes_no_span(element: Element) -> bool {
    element.is_html() && matches!(element.name(), "option" | "textarea" | "title")
}

/// Whether the text in an SVG element of this name, and in its descendants, reaches the reader.
pub(super) fn is_svg_text(name: &str) -> bool {
    matches!(name, "text" | "title" | "desc")
}

/// Whether the text directly inside the element reaches the reader.
pub(super) fn shows_text(element: Element, is_in_svg_text: bool) -> bool {
    if element.has_raw_text() {
        return false;
    }
    match element.name() {
        "select" | "optgroup" | "datalist" => false,
        "foreignObject" | "mtext" => true,
        _ => element.is_html() || is_in_svg_text,
    }
}

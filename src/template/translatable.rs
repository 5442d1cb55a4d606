//! Which attributes are for translating without any setting: those that a reader sees or hears,
//! and the fields of images and anchors.

use crate::catalog::Group;
use crate::html::Element;
use crate::html::edit::AttributeName;

/// The `name` or `property` of each meta tag whose `content` is text.
const TEXTUAL_META: [&str; 14] = [
    "description",
    "keywords",
    "author",
    "application-name",
    "og:title",
    "og:description",
    "og:site_name",
    "og:image:alt",
    "twitter:title",
    "twitter:description",
    "twitter:image:alt",
    "twitter:label1",
    "twitter:label2",
    "twitter:text:title",
];

/// The attributes that hold text on any element.
const ALWAYS_TEXT: [&str; 14] = [
    "alt",
    "placeholder",
    "label",
    "abbr",
    "data-monster-head",
    "aria-label",
    "aria-description",
    "aria-placeholder",
    "aria-roledescription",
    "aria-valuetext",
    "aria-braillelabel",
    "aria-brailleroledescription",
    "aria-colindextext",
    "aria-rowindextext",
];

/// The rules of this file as CSS, for the runtime script: each attribute that holds text, with the
/// selector of the elements on which it does.
pub fn text_attribute_selectors() -> Vec<(&'static str, String)> {
    let metas = TEXTUAL_META.map(|name| format!("[name='{name}' i],[property='{name}' i]"));
    let buttons = "input:is([type=button i],[type=reset i],[type=submit i]:not([name]))";

    let mut selectors = vec![
        ("title", ":not(style,[rel*=stylesheet])".to_owned()),
        ("value", buttons.to_owned()),
        ("content", format!("meta:is({})", metas.join(","))),
    ];
    for name in ALWAYS_TEXT {
        selectors.push((name, "*".to_owned()));
    }
    selectors
}

/// The names of the element's attributes that hold text.
pub fn text_attributes(element: Element<'_>) -> impl Iterator<Item = &str> {
    element
        .attributes()
        .map(|(name, _)| name)
        .filter(move |name| holds_text(element, name))
}

fn holds_text(element: Element, name: &str) -> bool {
    match name {
        // On a style sheet, `title` names a set that scripts switch by.
        "title" => !is_style_sheet(element),
        "value" => element.is("input") && shows_value_as_label(element),
        _ if ALWAYS_TEXT.contains(&name) => true,
        _ => name.starts_with("data-monster-option-labels-") && AttributeName::is_valid(name),
    }
}

fn is_style_sheet(element: Element) -> bool {
    let relation = element.attribute("rel").unwrap_or_default();
    element.is("style") || relation.contains("stylesheet")
}

/// Whether the `value` of an `input` is the label of a button, and nothing more.
fn shows_value_as_label(input: Element) -> bool {
    let has_type = |kind| input.attribute_is("type", kind);
    if has_type("submit") {
        // A named submit button sends its value to the server. `form_values` tells the user.
        return input.attribute("name").is_none();
    }
    has_type("button") || has_type("reset")
}

/// The name of a meta tag whose `content` is text.
pub fn meta_name(element: Element) -> Option<&'static str> {
    if !element.is("meta") {
        return None;
    }
    TEXTUAL_META
        .into_iter()
        .find(|name| element.attribute_is("name", name) || element.attribute_is("property", name))
}

/// Whether the element is an image or an anchor whose fields a language can replace, and which.
pub fn link_group(element: Element) -> Option<Group> {
    let has = |name| element.attribute(name).is_some();

    match element.name() {
        "img" if has("alt") || has("title") || has("src") => Some(Group::Image),
        "a" if element.is_html() && has("href") => Some(Group::Anchor),
        _ => None,
    }
}

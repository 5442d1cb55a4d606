//! Finds the values that may be URLs, because scripts often take one from there: `data-*`
//! attributes, and the values of options and hidden inputs.
//!
//! Only the files of the site can tell whether such a value is a URL. Large sites have very many of
//! them, so those that cannot be one are sorted out here by their looks.

use super::carrier::Carrier;
use super::find::{search, syntax_of};
use super::reference::Reference;
use super::syntax::Syntax;
use crate::base::source::has_byte;
use crate::html::Element;

/// The values of `element`, or in its `srcdoc`, that could as a whole be the path or the address of
/// a file. Each has one URL, and none is among those of [`carriers`](super::carriers).
pub fn guessed_carriers(element: Element) -> Vec<Carrier> {
    search(element, 0, attribute_guesses, |_| Vec::new())
}

fn attribute_guesses(element: Element) -> Vec<Carrier> {
    let mut names = Vec::new();
    for (name, value) in element.attributes() {
        if may_hold_url(element, name) && could_be_url(value) {
            names.push(name);
        }
    }
    if names.is_empty() {
        return Vec::new();
    }

    Carrier::of_attributes(element, |name| names.contains(&name).then_some(Syntax::Url))
}

fn may_hold_url(element: Element, name: &str) -> bool {
    if name == "value" {
        let is_hidden_input = element.is("input") && element.attribute_is("type", "hidden");
        return is_hidden_input || element.is("option");
    }
    if !name.starts_with("data-") {
        return false;
    }

    let is_bobs_own = name.starts_with("data-bob-") || name == "data-attributes";
    !is_bobs_own && syntax_of(element, name).is_none()
}

fn could_be_url(value: &str) -> bool {
    let reference = Reference::new(value);
    if !reference.path.contains('/') && !reference.has_extension() {
        return false;
    }

    // These are signs of markup, JSON, several lines or masked server-side code.
    let is_foreign = |byte| matches!(byte, b'<' | b'"' | b'{' | ..b' ');
    value.trim_ascii().len() == value.len() && !has_byte(value, is_foreign)
}

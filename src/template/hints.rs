//! The `data-bob-*` attributes, with which an author names a text, explains it, or asks for a menu.
//!
//! A reference or a note also covers what lies inside its element. [`Nearest`] finds the one that
//! applies.

use crate::base::diagnostic::{Diagnostic, Result, abridged};
use crate::base::ids::IdVec;
use crate::html::{Document, Element, ElementId};
use crate::message::{Message, Spacing};

/// Marks the element that `bob build` fills with links to the page's other languages.
pub const LANGUAGE_MENU: &str = "data-bob-languages";
/// Gives a text an id that stays the same when the text changes.
pub const REFERENCE: &str = "data-bob-reference";
/// A remark for the translator.
pub const NOTE: &str = "data-bob-note";

/// The element's own reference, if it has one. Fails if that could not stand in a binding.
pub fn reference(element: Element<'_>) -> Result<Option<&str>> {
    let Some(value) = element.attribute(REFERENCE) else {
        return Ok(None);
    };

    let name = value.trim_ascii();
    let is_allowed = |c: char| c.is_alphanumeric() || "-_.:/".contains(c);
    if name.is_empty() || !name.chars().all(is_allowed) {
        let cause = format!("`{}` cannot be the name of a message", abridged(name));
        return Err(Diagnostic::error(cause)
            .place(element.place())
            .hint(format!("use letters, digits and - _ . : / in {REFERENCE}")));
    }
    Ok(Some(name))
}

/// The element's own note, unless it has none or that is blank.
pub fn note(element: Element) -> Option<Box<str>> {
    // Few elements have a note, and asking the tree is cheaper than scanning the tag.
    element.attribute(NOTE)?;

    let value = element.start_tag()?.find(NOTE)?.value;
    let note = Message::of_attribute(element.document(), value, Spacing::Fold);
    if note.text().is_empty() {
        return None;
    }
    Some(note.text().into())
}

/// For each element of a page, the nearest one with a given attribute: itself or an ancestor.
pub struct Nearest {
    by_element: IdVec<ElementId, Option<ElementId>>,
}

impl Nearest {
    pub fn with(attribute: &str, document: &Document) -> Self {
        let mut by_element = IdVec::from(Vec::with_capacity(document.element_count()));

        // A parent comes before its children, so its answer is there when they need it.
        for element in document.elements() {
            let id = if element.attribute(attribute).is_some() {
                Some(element.id())
            } else {
                element.parent().and_then(|parent| by_element[parent.id()])
            };
            by_element.push(id);
        }
        Self { by_element }
    }

    pub fn to<'d>(&self, element: Element<'d>) -> Option<Element<'d>> {
        let id = self.by_element[element.id()]?;
        Some(element.document().own_element(id))
    }
}

//! The HTML that an edit puts into a page: given as text, or copied from an element of any page.

use super::end_tags;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::source::{Span, before, line_start};
use crate::html::element::Element;

/// HTML to put into a page.
#[derive(Clone, Debug, Default)]
pub struct Markup {
    pub html: String,
    /// The end tags that `html` omits, in case its new neighbours do not imply them.
    pub end_tags: String,
}

impl Markup {
    pub fn new(html: impl Into<String>) -> Self {
        Self {
            html: html.into(),
            end_tags: String::new(),
        }
    }

    /// An element as it is written.
    pub fn of(element: Element) -> Result<Self> {
        let document = element.document();
        let span = require_outer(element)?;
        let left_open = end_tags::left_open_before(document, span.end(), element.parent());

        Ok(Self {
            html: span.of(document.text()).to_owned(),
            end_tags: end_tags::spell_out(&left_open),
        })
    }
}

/// The source of `element` with its tags. It is an error if the element is tangled.
pub fn require_outer(element: Element) -> Result<Span> {
    element.outer().ok_or_else(|| {
        let name = element.name();
        let cause = format!("misnested tags leave no clear start and end for this `{name}`");
        Diagnostic::error(cause).place(element.place()).hint(
            "close the tags here in the reverse order of opening, and keep text out of table rows",
        )
    })
}

/// The source between the tags of an `element` that is not tangled. It is an error if the element
/// is void.
pub fn require_inner(element: Element) -> Result<Span> {
    element.inner().ok_or_else(|| {
        Diagnostic::error(format!("`{}` cannot have content", element.name()))
            .place(element.place())
            .hint("insert before or after it, or replace the whole element")
    })
}

/// The line end and indentation before `element`, if it starts a line.
pub fn indentation(element: Element) -> Option<String> {
    let text = element.document().text();
    let start = element.outer()?.start();

    let preceding = before(text, start).trim_end_matches([' ', '\t']);
    if !preceding.ends_with('\n') {
        return None;
    }

    let indent = Span::new(line_start(text, start), start).of(text);
    Some(format!("\n{indent}"))
}

//! Applies modifications to a page or a snippet, one after the other.

use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::source::SourceFile;
use crate::catalog::{Change, Matched, Modification};
use crate::html::edit::{self, Edit};
use crate::html::{Document, Element, Extent};

/// Returns the modified page, and adds the targets that matched to `matched`.
pub fn apply<'m>(
    mut page: SourceFile,
    modifications: impl IntoIterator<Item = &'m Modification<'m>>,
    matched: &mut Matched,
) -> Result<SourceFile> {
    let mut pending = modifications.into_iter();

    // One parse serves until something matches.
    loop {
        let document = Document::parse(&page)?;
        let mut edited = None;
        for modification in pending.by_ref() {
            let elements = matches(&document, modification);
            if !elements.is_empty() {
                matched.add(&modification.target);
                edited = Some(change(&document, &elements, modification)?);
                break;
            }
        }

        match edited {
            Some(text) => page = page.with_text(text),
            None => break,
        }
    }
    Ok(page)
}

fn matches<'d>(document: &'d Document, modification: &Modification) -> Vec<Element<'d>> {
    let mut elements = document.select(&modification.target.selector);

    // A broad selector means the tags that its author can see.
    let is_written = |element: &Element| !matches!(element.extent(), Extent::Implied { .. });
    if matches!(modification.change, Change::SetAttribute(..)) && elements.iter().any(is_written) {
        elements.retain(is_written);
    }
    elements
}

fn change(
    document: &Document,
    elements: &[Element],
    modification: &Modification,
) -> Result<String> {
    let each = |edit| edit::apply(document, elements.iter().map(|&element| (element, edit)));
    let edited = match &modification.change {
        Change::Remove => each(Edit::Remove),
        Change::Add(position, markup) => each(Edit::Insert(*position, markup)),
        Change::Replace {
            markup,
            is_outer: true,
        } => each(Edit::Replace(markup)),
        Change::Replace {
            markup,
            is_outer: false,
        } => each(Edit::ReplaceContent(markup)),
        Change::SetAttribute(name, value) => edit::set_attribute(document, elements, name, value),
    };

    edited.map_err(|error| {
        let selector = &modification.target.selector;
        let place = modification.target.node.place();
        let cause = format!("{} (matched by `{selector}` at {place})", error.cause);
        Diagnostic { cause, ..error }
    })
}

//! Applies modifications to a page or a snippet, one after the other.

use std::sync::atomic::Ordering;

use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::source::SourceFile;
use crate::catalog::{Modification, Modifications, Target};
use crate::html::edit::{self, Edit};
use crate::html::{Document, Extent};

pub fn apply<'m>(
    mut page: SourceFile,
    lists: impl IntoIterator<Item = &'m Modifications<'m>>,
) -> Result<SourceFile> {
    let mut pending = lists.into_iter().flat_map(|list| &list.0);
    // One parse serves until something matches.
    loop {
        let document = Document::parse(&page)?;
        let Some(edited) =
            pending.find_map(|(target, change)| apply_one(&document, target, change))
        else {
            break;
        };
        page = page.with_text(edited?);
    }
    Ok(page)
}

/// Nothing if the selector matches nothing.
fn apply_one(
    document: &Document,
    target: &Target,
    change: &Modification,
) -> Option<Result<String>> {
    let mut matches = document.select(&target.selector);
    let is_written =
        |element: &crate::html::Element| !matches!(element.extent(), Extent::Implied { .. });
    if matches!(change, Modification::SetAttribute(..)) && matches.iter().any(is_written) {
        // A broad selector means the tags that its author can see.
        matches.retain(is_written);
    }
    matches.first()?;
    target.has_matched.store(true, Ordering::Relaxed);
    let each = |edit| edit::apply(document, matches.iter().map(|&element| (element, edit)));
    let edited = match change {
        Modification::Remove => each(Edit::Remove),
        Modification::Add(position, markup) => each(Edit::Insert(*position, markup)),
        Modification::Replace {
            markup,
            is_outer: true,
        } => each(Edit::Replace(markup)),
        Modification::Replace {
            markup,
            is_outer: false,
        } => each(Edit::ReplaceContent(markup)),
        Modification::SetAttribute(name, value) => {
            edit::set_attribute(document, &matches, name, value)
        }
    };
    let blame = |error: Diagnostic| {
        let cause = format!(
            "{} (matched by `{}` at {})",
            error.cause,
            target.selector,
            target.node.place()
        );
        Diagnostic { cause, ..error }
    };
    Some(edited.map_err(blame))
}

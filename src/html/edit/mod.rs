//! The edits that `modifications`, `sync` and `cut` share: remove, insert, replace, set attribute.
//!
//! Omitted end tags make an edit depend on its neighbours: what follows `<li>A` lands inside it.
//! So the edits are first tried as plainly as possible, then with those end tags written out. Each
//! time, `plan` turns them into splices, and `verify` confirms by a fresh parse that everything
//! landed where it was meant to.

mod attribute;
mod end_tags;
mod markup;
mod plan;
mod verify;

pub use self::attribute::{AttributeName, set_attribute};
pub use self::markup::{Markup, indentation};
use self::plan::EndTags;
pub use self::plan::{Edit, Position};
use super::document::Document;
use super::element::Element;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::source::splice;

/// The page's text after the edits. An edit inside something that is removed or replaced is void.
pub fn apply<'d>(
    document: &'d Document,
    edits: impl IntoIterator<Item = (Element<'d>, Edit<'d>)>,
) -> Result<String> {
    let mut edits: Vec<_> = edits.into_iter().collect();
    edits.sort_by_key(|(element, _)| element.id());
    drop_void_edits(&mut edits);

    let mut end_tags = EndTags::AsWritten;
    loop {
        let changes = plan::plan(document, &edits, end_tags)?;
        if changes.is_empty() {
            return Ok(document.text().to_owned());
        }

        let splices = changes.iter().map(|change| change.to_splice()).collect();
        let edited_file = document.file().with_text(splice(document.text(), splices));

        let edited = Document::parse(&edited_file)?;
        match verify::first_misplaced(document, &edited, &changes) {
            None => return Ok(edited_file.into_text()),
            Some(_) if end_tags == EndTags::AsWritten => end_tags = EndTags::WrittenOut,
            Some(element) => return Err(misplaced(element)),
        }
    }
}

/// Drops the edits of what an earlier edit removes or replaces. `edits` is in tree order.
fn drop_void_edits(edits: &mut Vec<(Element, Edit)>) {
    let mut last_replaced: Option<Element> = None;
    edits.retain(|&(element, edit)| {
        if last_replaced.is_some_and(|replaced| replaced.contains(element.id())) {
            return false;
        }
        if !matches!(edit, Edit::Insert(..)) {
            last_replaced = Some(element);
        }
        true
    });
}

fn misplaced(element: Element) -> Diagnostic {
    let name = element.name();
    let cause = format!("editing this `{name}` would change other parts of the page");
    Diagnostic::error(cause).place(element.place()).hint(
        "check that the new HTML is complete and allowed here, and that the tags around it nest",
    )
}

//! What `skip_numbers` does: text without a letter, such as `61` or `$3.50`, needs no translation.
//!
//! It looks at whole messages once they are found, so it moves no sentence's boundary.

use super::binding::Rule;
use super::hints;
use super::occurrence::{OccurrenceKey, Status};
use super::page::AnnotatedPage;
use crate::catalog::{Key, Need};
use crate::html::ElementId;

/// Takes out the numbers that have no binding yet. One that its author has named stays, since that
/// asks for it to be translated.
pub fn take_unbound<'d>(occurrences: &mut Vec<OccurrenceKey<'d>>) -> Vec<OccurrenceKey<'d>> {
    let is_taken = |occurrence: &mut OccurrenceKey| {
        occurrence.status != Status::Bound && !is_link_field(occurrence) && is_number(occurrence)
    };
    occurrences.extract_if(.., is_taken).collect()
}

/// Lets the numbers in the `alt` and `title` of images and anchors go untranslated, and returns
/// those elements. The numbers cannot be taken out, as the binding of one field covers them all.
pub fn excuse_link_fields(
    page: &AnnotatedPage,
    occurrences: &mut [OccurrenceKey],
    skips_numbers: bool,
) -> Vec<ElementId> {
    let mut elements = Vec::new();
    for occurrence in occurrences {
        if is_link_field(occurrence)
            && is_number(occurrence)
            && let Some(element) = occurrence.element
            && (skips_numbers || page.records(element, Rule::Letters))
        {
            occurrence.entry.need = Need::Never;
            elements.push(element.id());
        }
    }
    elements
}

fn is_link_field(occurrence: &OccurrenceKey) -> bool {
    matches!(occurrence.entry.key, Key::Link(..))
}

fn is_number(occurrence: &OccurrenceKey) -> bool {
    let entry = &occurrence.entry;
    if entry.need != Need::Always || entry.is_url || entry.message.has_letters() {
        return false;
    }

    let reference = occurrence
        .element
        .and_then(|own| own.attribute(hints::REFERENCE));
    reference.is_none()
}

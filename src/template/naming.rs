//! Gives ids to the messages of a page that have none yet.
//!
//! A message that a `data-bob-reference` covers is named after that. Any other gets an id from its
//! text. With `data-bob-reference="intro"`:
//!
//! | The message is | Its id |
//! |---|---|
//! | the only sentence that the reference covers | `intro` |
//! | one of several sentences | `intro-` and the exact id of its text |
//! | an attribute of that element, and nothing else is covered | `intro` |
//! | an attribute beside other messages | `intro-` and the name of the attribute |

use rustc_hash::{FxHashMap, FxHashSet};

use super::hints::{self, Nearest};
use super::occurrence::{Container, OccurrenceKey, Status};
use crate::base::diagnostic::Diagnostics;
use crate::catalog::Key;
use crate::html::{Document, Element, ElementId};
use crate::message::id;

/// Afterwards, no occurrence is [`Status::Unnamed`].
pub fn name_messages(
    document: &Document,
    occurrences: &mut [OccurrenceKey],
    problems: &mut Diagnostics,
) {
    if occurrences.iter().all(|own| own.status == Status::Bound) {
        return;
    }

    let reference_ids = name_by_reference(document, occurrences, problems);
    name_by_text(occurrences, &reference_ids);
}

/// Names messages that cannot carry a binding, once all the `others` have their ids.
///
/// Their ids follow from those of the others, which a page and its template have in common. A text
/// that one of the others has too shares its id, and so its translation.
pub fn name_beside(others: &[OccurrenceKey], unbindable: &mut [OccurrenceKey]) {
    if unbindable.is_empty() {
        return;
    }

    let mut text_by_id = FxHashMap::<&str, &str>::default();
    for other in others {
        if let Key::Text(id) = &other.entry.key {
            text_by_id.insert(id, other.entry.source());
        }
    }

    let texts: Vec<&str> = unbindable.iter().map(|own| own.entry.source()).collect();
    let free_ids = id::assign(&texts, |id, text| {
        text_by_id.get(id).is_some_and(|owner| *owner != text)
    });

    for (occurrence, free_id) in unbindable.iter_mut().zip(free_ids) {
        let text = occurrence.entry.source();
        let shared_id = [id::plain(text), id::exact(text)]
            .into_iter()
            .find(|id| text_by_id.get(id.as_str()) == Some(&text));

        occurrence.entry.key = Key::Text(shared_id.unwrap_or(free_id).into());
        occurrence.status = Status::Bound;
    }
}

/// Marks the messages that a reference covers, whether or not they have their ids yet. An id does
/// not show this, since `book` may be the name that someone chose for "Book".
pub fn mark_referenced(document: &Document, occurrences: &mut [OccurrenceKey]) {
    let references = Nearest::with(hints::REFERENCE, document);

    for occurrence in occurrences {
        occurrence.entry.has_reference = covering_element(occurrence, &references).is_some();
    }
}

/// How many messages one reference covers, bound or not.
#[derive(Default)]
struct Covered {
    sentences: usize,
    attributes: usize,
}

/// Names the messages that a reference covers, and returns the ids that it gave.
#[expect(
    clippy::indexing_slicing,
    reason = "`covered` has every element that names an occurrence, so a miss is a bug"
)]
fn name_by_reference(
    document: &Document,
    occurrences: &mut [OccurrenceKey],
    problems: &mut Diagnostics,
) -> FxHashSet<String> {
    let references = Nearest::with(hints::REFERENCE, document);
    let covered = count_covered(occurrences, &references);

    let mut ids = FxHashSet::default();
    for occurrence in occurrences {
        if occurrence.status == Status::Unnamed
            && let Some(element) = naming_element(occurrence, &references)
            && let Ok(Some(reference)) = problems.record(hints::reference(element))
        {
            let id = id_from_reference(reference, occurrence, &covered[&element.id()]);
            ids.insert(id.clone());
            occurrence.name(id);
        }
    }
    ids
}

/// What is covered by each element whose reference covers anything.
fn count_covered(
    occurrences: &[OccurrenceKey],
    references: &Nearest,
) -> FxHashMap<ElementId, Covered> {
    let mut counts = FxHashMap::<ElementId, Covered>::default();
    for occurrence in occurrences {
        let Some(element) = naming_element(occurrence, references) else {
            continue;
        };

        let covered = counts.entry(element.id()).or_default();
        if occurrence.is_sentence() {
            covered.sentences += 1;
        } else {
            covered.attributes += 1;
        }
    }
    counts
}

/// The element whose reference names a message. An occurrence with another kind of key has none.
fn naming_element<'d>(occurrence: &OccurrenceKey<'d>, references: &Nearest) -> Option<Element<'d>> {
    if !matches!(occurrence.entry.key, Key::Text(_)) {
        return None;
    }
    covering_element(occurrence, references)
}

/// The element whose reference covers an occurrence: the nearest for a sentence, but only its own
/// for an attribute.
fn covering_element<'d>(
    occurrence: &OccurrenceKey<'d>,
    references: &Nearest,
) -> Option<Element<'d>> {
    let element = occurrence.element?;
    let nearest = references.to(element)?;
    if occurrence.is_sentence() || nearest.id() == element.id() {
        Some(nearest)
    } else {
        None
    }
}

/// Applies the table at the top of this file.
fn id_from_reference(reference: &str, occurrence: &OccurrenceKey, covered: &Covered) -> String {
    if let Container::Attribute { name, .. } = occurrence.container {
        if covered.sentences == 0 && covered.attributes == 1 {
            return reference.to_owned();
        }
        return format!("{reference}-{}", name.to_lowercase());
    }

    if covered.sentences == 1 {
        return reference.to_owned();
    }
    format!("{reference}-{}", id::exact(occurrence.entry.source()))
}

/// Names the remaining messages, avoiding `reference_ids` and the ids that are bound to other
/// texts.
fn name_by_text(occurrences: &mut [OccurrenceKey], reference_ids: &FxHashSet<String>) {
    let mut text_by_bound_id = FxHashMap::<&str, &str>::default();
    let mut unnamed_texts = Vec::new();
    for occurrence in occurrences.iter() {
        let text = occurrence.entry.source();
        match (occurrence.status, &occurrence.entry.key) {
            (Status::Bound, Key::Text(id)) => {
                text_by_bound_id.insert(id, text);
            }
            (Status::Unnamed, _) => unnamed_texts.push(text),
            _ => {}
        }
    }

    let ids = id::assign(&unnamed_texts, |id, text| {
        let is_bound_to_other = text_by_bound_id.get(id).is_some_and(|owner| *owner != text);
        is_bound_to_other || reference_ids.contains(id)
    });

    let unnamed = occurrences
        .iter_mut()
        .filter(|occurrence| occurrence.status == Status::Unnamed);
    for (occurrence, id) in unnamed.zip(ids) {
        occurrence.name(id);
    }
}

//! Merges the occurrences of a page into its entries, so that a text shown twice is translated
//! once.
//!
//! Occurrences with one key and an equal message share an entry. One that has the key of an earlier
//! one but differs from it gets an entry of its own, marked as a repeat, because its translation
//! has to be checked against other placeholders.

use std::collections::hash_map;

use rustc_hash::FxHashMap;

use super::occurrence::{Container, OccurrenceKey, Status};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::base::ids::{Id, IdVec, define_id};
use crate::base::source::{SourceFile, Span};
use crate::catalog::{Entry, Key};
use crate::html::Element;

define_id! {
    /// An entry of one template.
    pub struct EntryId;
}

/// What is left of an occurrence once its entry has moved to the page's list.
pub struct EntryUse<'d> {
    pub entry: EntryId,
    pub element: Option<Element<'d>>,
    pub span: Span,
    pub container: Container<'d>,
}

/// The entries of a page, and where each is used.
pub struct Merged<'d> {
    pub entries: IdVec<EntryId, Entry>,
    /// One for each occurrence, in the same order.
    pub uses: Vec<EntryUse<'d>>,
}

/// How an occurrence relates to the earlier ones.
#[derive(Clone, Copy, PartialEq)]
enum Relation {
    /// It is the first with its key.
    First,
    /// It has an earlier one's key, but another text, other markup or another kind of place.
    Repeat,
    /// It equals the first with its key, and shares that one's entry.
    Shares(EntryId),
}

/// Reports each key that names two different texts.
pub fn merge<'d>(
    file: &SourceFile,
    occurrences: Vec<OccurrenceKey<'d>>,
    problems: &mut Diagnostics,
) -> Merged<'d> {
    let (relations, entry_count) = relate(file, &occurrences, problems);

    let mut entries = IdVec::<EntryId, Entry>::from(Vec::with_capacity(entry_count));
    let mut uses = Vec::with_capacity(occurrences.len());
    for (occurrence, relation) in occurrences.into_iter().zip(relations) {
        let mut entry = occurrence.entry;
        let span = entry.span;

        let id = if let Relation::Shares(id) = relation {
            if let Some(note) = entry.note {
                entries[id].add_note(note);
            }
            entries[id].has_reference |= entry.has_reference;
            id
        } else {
            entry.is_repeat = relation == Relation::Repeat;
            entries.push(entry)
        };

        uses.push(EntryUse {
            entry: id,
            element: occurrence.element,
            span,
            container: occurrence.container,
        });
    }

    Merged { entries, uses }
}

/// The relation of each occurrence, and the number of entries that this makes.
fn relate(
    file: &SourceFile,
    occurrences: &[OccurrenceKey],
    problems: &mut Diagnostics,
) -> (Vec<Relation>, usize) {
    let mut first_by_key = FxHashMap::<&Key, (EntryId, &Entry)>::default();
    first_by_key.reserve(occurrences.len());
    let mut relations = Vec::with_capacity(occurrences.len());
    let mut entry_count = 0;

    for occurrence in occurrences {
        let entry = &occurrence.entry;
        let relation = match first_by_key.entry(&entry.key) {
            hash_map::Entry::Vacant(vacant) => {
                vacant.insert((EntryId::from_index(entry_count), entry));
                Relation::First
            }
            hash_map::Entry::Occupied(occupied) => {
                let (first_id, first) = *occupied.get();
                if first.message == entry.message && first.is_url == entry.is_url {
                    Relation::Shares(first_id)
                } else {
                    check_same_text(file, first, occurrence, problems);
                    Relation::Repeat
                }
            }
        };

        if !matches!(relation, Relation::Shares(_)) {
            entry_count += 1;
        }
        relations.push(relation);
    }
    (relations, entry_count)
}

/// Reports an id that `first` and `later` use for different texts.
fn check_same_text(
    file: &SourceFile,
    first: &Entry,
    later: &OccurrenceKey,
    problems: &mut Diagnostics,
) {
    let has_id = matches!(first.key, Key::Text(_) | Key::Link(..));
    if !has_id || first.source() == later.entry.source() {
        return;
    }

    let cause = format!(
        "`{}` names two different texts, here and at {}",
        later.entry.key,
        Place::new(file, first.span)
    );

    // A template written by hand may mean it.
    let problem = if later.status == Status::Bound {
        Diagnostic::warning(cause)
    } else {
        Diagnostic::error(cause)
    };
    problems.push(
        problem
            .at(file, later.entry.span)
            .hint("give each text a name of its own"),
    );
}

//! Finds a translation for a text that has moved, is back, or also stands elsewhere.
//!
//! The candidates are the existing units with the same source. A unit that does not say what it
//! translates, as in a plain copy of `data.yaml`, is a candidate if it has the same key. [`CandidateRank`]
//! picks the best candidate, and [`kind_of_match`] says how far it can be trusted.

use std::cmp::Reverse;

use super::existing::{ExistingId, ExistingUnit, ScopeId};
use super::matching::MatchKind;
use super::plan::{Maturity, PlannedId, PlannedTranslation, PlannedUnit, UpdatePlan};
use super::source_index::SourceIndex;
use crate::catalog::key::is_named;
use crate::catalog::{Entry, Key, Pages};

/// A longer id of a text ends in a hash, so that different texts hardly ever share it.
const LONGEST_ID_WITHOUT_HASH: usize = 20;

pub fn find_matches<'a>(plan: &mut UpdatePlan<'a>, pages: &Pages<'a>) {
    let unfinished = unfinished_units(plan);
    if unfinished.is_empty() {
        return;
    }
    let mut index = SourceIndex::of(plan, &unfinished);

    for id in unfinished {
        let planned = &plan.units[id];
        let candidates = candidates(plan, planned, &mut index, pages);
        let usable = candidates
            .iter()
            .filter(|one| may_match(planned, one.existing, one.rank));
        // Of equally good candidates, this takes the first.
        let best = usable.min_by_key(|one| Reverse(one.rank));

        if let Some(best) = best
            && let Some(kind) = kind_of_match(planned.entry, best, &candidates)
            && (planned.translation.is_none() || is_certain(best, kind))
        {
            plan.accept(kind, id, best.id);
        }
    }
}

/// The planned units that have no translation, or a machine's that may give way to a person's.
fn unfinished_units(plan: &UpdatePlan) -> Vec<PlannedId> {
    let is_persons_text_leaving = plan.existing.iter().any(|(id, existing)| {
        let is_by_person = existing.unit.text.is_some() && existing.unit.machine.is_none();
        is_by_person && plan.is_unclaimed(id) && !existing.is_obsolete()
    });

    let mut unfinished = Vec::new();
    for (id, planned) in plan.units.iter() {
        let may_give_way = is_persons_text_leaving && planned.machine().is_some();
        if planned.translation.is_none() || may_give_way {
            unfinished.push(id);
        }
    }
    unfinished
}

/// Whether a match gives a person's finished translation, which needs no review.
fn is_certain(best: &CandidateUnit, kind: MatchKind) -> bool {
    best.rank.progress == Maturity::Done && !kind.needs_review()
}

/// An existing unit that may be for the same source as a planned one.
struct CandidateUnit<'a> {
    id: ExistingId,
    existing: &'a ExistingUnit<'a>,
    translation: Option<PlannedTranslation<'a>>,
    rank: CandidateRank,
    /// It is from another page, and only its key suggests that it is for this source.
    is_guess: bool,
}

/// What speaks for a candidate. The fields are compared in this order, and the greatest rank wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct CandidateRank {
    progress: Maturity,
    is_unclaimed_and_near: bool,
    has_same_key: bool,
    is_unclaimed: bool,
    is_not_obsolete: bool,
}

/// The `same_source` rows of the table at [`MatchKind`], in their order.
fn kind_of_match(entry: &Entry, best: &CandidateUnit, all: &[CandidateUnit]) -> Option<MatchKind> {
    let rank = best.rank;

    // An earlier match may have claimed it, which makes its source no more certain.
    if best.is_guess {
        return kind_by_key_alone(&entry.key);
    }
    if rank.is_unclaimed_and_near || (rank.is_unclaimed && rank.has_same_key) {
        return Some(MatchKind::Moved);
    }

    let source = entry.source();
    // The two sources may differ in their normalization, and each id comes from its own.
    let other_source = best.existing.unit.original.unwrap_or(source);
    let has_a_name = is_named(&entry.key, source) || is_named(best.existing.key, other_source);
    if !rank.has_same_key && has_a_name {
        return Some(MatchKind::OtherName);
    }
    if all.iter().any(|other| contradicts(other, best)) {
        return Some(MatchKind::Disputed);
    }
    Some(MatchKind::Copied)
}

/// How much an equal key proves, for a unit of another page that does not say what it translates.
fn kind_by_key_alone(key: &Key) -> Option<MatchKind> {
    match key {
        // Any page has these keys, whatever it says.
        Key::Title | Key::Meta(_) => None,
        // These ids hold a hash of the text, or the URL beside it.
        Key::Text(id) if id.len() > LONGEST_ID_WITHOUT_HASH => Some(MatchKind::Moved),
        Key::Link(..) => Some(MatchKind::Moved),
        _ => Some(MatchKind::SameIdOnly),
    }
}

/// Whether `other` has a finished translation that differs from the best one and counts as much.
/// An obsolete unit does not count, nor does one with another key against one with the same.
fn contradicts(other: &CandidateUnit, best: &CandidateUnit) -> bool {
    other.rank.progress == Maturity::Done
        && other.rank.is_not_obsolete
        && other.existing.key.is_prose()
        && (other.rank.has_same_key || !best.rank.has_same_key)
        && other.translation != best.translation
}

fn candidates<'a>(
    plan: &UpdatePlan<'a>,
    planned: &PlannedUnit<'a>,
    index: &mut SourceIndex<'a>,
    pages: &Pages<'a>,
) -> Vec<CandidateUnit<'a>> {
    let page_path = match planned.scope {
        ScopeId::Shared => None,
        ScopeId::Page(page) => Some(pages[page].path.as_str()),
    };
    let mut candidates = Vec::new();

    for id in index.units_for(planned, page_path, plan) {
        let existing = &plan.existing[id];
        let translation = PlannedTranslation::in_unit(existing.unit, planned.entry);
        let is_unclaimed = plan.is_unclaimed(id);
        let is_near = existing.is_in(planned.scope)
            || existing.is_in(ScopeId::Shared)
            || existing.page_path == page_path;
        let rank = CandidateRank {
            progress: Maturity::of(translation.as_ref()),
            is_unclaimed_and_near: is_unclaimed && is_near,
            has_same_key: *existing.key == planned.entry.key,
            is_unclaimed,
            is_not_obsolete: !existing.is_obsolete(),
        };

        candidates.push(CandidateUnit {
            id,
            existing,
            translation,
            rank,
            is_guess: !is_near && index.is_of_unknown_source(id),
        });
    }
    candidates
}

fn may_match(planned: &PlannedUnit, existing: &ExistingUnit, rank: CandidateRank) -> bool {
    // A unit that the file lists as empty stays so, unless that would make a translation obsolete.
    let is_listed_as_empty = planned.is_listed();
    let would_become_obsolete = rank.is_unclaimed && rank.is_not_obsolete;
    if is_listed_as_empty && !would_become_obsolete {
        return false;
    }

    if planned.entry.key.is_prose() {
        existing.key.is_prose()
    } else {
        // A URL was set for one element, and says nothing about others with the same source.
        rank.is_unclaimed_and_near && rank.has_same_key
    }
}

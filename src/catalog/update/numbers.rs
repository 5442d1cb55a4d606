//! Carries a translation over to a text in which only numbers have changed.
//!
//! [`super::predecessors`] says which unit the text had, and [`super::numerals`] whether its
//! translation can take the new numbers. If it cannot, it is offered for review. Where a text may
//! have had any of several units, they must all be translated alike.

use super::existing::ExistingId;
use super::matching::MatchKind;
use super::numerals::Numbered;
use super::plan::{PlannedTranslation, UpdatePlan};
use super::predecessors::{self, Succession};
use crate::base::language::Language;
use crate::catalog::Unit;

/// `languages` are those of the source and of the translations. Returns how many units have got
/// new numbers.
pub fn find_matches(plan: &mut UpdatePlan, languages: [&Language; 2]) -> usize {
    let mut count = 0;

    for succession in predecessors::find(plan) {
        let is_undisputed = are_translated_alike(plan, &succession.predecessors, languages);

        for &(planned, existing) in &succession.successors {
            let unit = plan.existing[existing].unit;
            let source = plan.units[planned].entry.source();
            if is_undisputed && let Some(text) = renumbered(unit, source, languages) {
                plan.accept(MatchKind::NewNumber, planned, existing);
                plan.units[planned].translation = Some(PlannedTranslation {
                    text: text.into(),
                    needs_review: false,
                    machine: unit.machine,
                });
                count += 1;
            }
        }
        propose(plan, &succession);
    }
    count
}

/// Offers each text its predecessor's translation for review, and changes no number.
pub fn propose_matches(plan: &mut UpdatePlan) {
    for succession in predecessors::find(plan) {
        propose(plan, &succession);
    }
}

/// What is not offered here is left to [`super::reworded`], which looks for the closest text.
fn propose(plan: &mut UpdatePlan, succession: &Succession) {
    if succession.has_gone_texts {
        return;
    }

    for &(planned, existing) in &succession.successors {
        if plan.units[planned].is_unmatched() && plan.existing[existing].unit.text.is_some() {
            plan.accept(MatchKind::SameWording, planned, existing);
        }
    }
}

/// Whether the units have finished translations that differ only as their sources do.
fn are_translated_alike(plan: &UpdatePlan, ids: &[ExistingId], languages: [&Language; 2]) -> bool {
    let Some(&first) = ids.first() else {
        return false;
    };
    let first = plan.existing[first].unit;

    ids.iter().all(|&id| {
        let unit = plan.existing[id].unit;
        if unit.text.is_none() || unit.needs_review {
            return false;
        }
        if unit.original == first.original {
            return unit.text == first.text;
        }
        let source = unit.original.unwrap_or_default();
        renumbered(first, source, languages).as_deref() == unit.text
    })
}

/// A unit's translation with the numbers of `source`, if it can take them.
fn renumbered(unit: &Unit, source: &str, languages: [&Language; 2]) -> Option<String> {
    let old = Numbered::read(unit.original?);
    Numbered::read(unit.text?).renumbered(&old, &Numbered::read(source), languages)
}

//! Carries translations over when `code_placeholders` is turned on.
//!
//! The old units stay unclaimed, so they move under `obsolete` as they are, and come back if the
//! setting is turned off again.

use rustc_hash::FxHashMap;

use super::existing::ExistingUnit;
use super::plan::{PlannedTranslation, UpdatePlan};
use crate::message::hidden_code::{Respelled, respell};

/// An existing unit as it reads with its code hidden.
struct UnitWithHiddenCode<'a> {
    existing: &'a ExistingUnit<'a>,
    respelled: Respelled,
}

pub fn carry_over(plan: &mut UpdatePlan) {
    let by_source = candidates_by_source(plan);

    for planned in plan.units.values_mut() {
        if !planned.is_unmatched() {
            continue;
        }
        let Some(all) = by_source.get(planned.entry.source()) else {
            continue;
        };

        let mut fitting: Vec<&UnitWithHiddenCode> = all.iter().collect();
        prefer(&mut fitting, |existing| existing.is_in(planned.scope));
        prefer(&mut fitting, |existing| existing.unit.machine.is_none());
        let Some(first) = fitting.first() else {
            continue;
        };

        // Sentences that differed only in their code are one now, and may be translated otherwise.
        let text = &first.respelled.translation;
        let needs_review = fitting.iter().any(|one| {
            one.existing.unit.needs_review
                || one.respelled.drops_an_edit
                || one.respelled.translation != *text
        });
        planned.translation = Some(PlannedTranslation {
            text: text.clone().into(),
            needs_review,
            machine: first.existing.unit.machine,
        });
        planned.previous = first.existing.translated_source();
    }
}

/// Keeps only the preferred candidates, if there are any.
fn prefer(candidates: &mut Vec<&UnitWithHiddenCode>, is_preferred: impl Fn(&ExistingUnit) -> bool) {
    if candidates.iter().any(|one| is_preferred(one.existing)) {
        candidates.retain(|one| is_preferred(one.existing));
    }
}

/// The translated units that are about to become obsolete, by what their source is now.
fn candidates_by_source<'a>(
    plan: &UpdatePlan<'a>,
) -> FxHashMap<String, Vec<UnitWithHiddenCode<'a>>> {
    let mut by_source = FxHashMap::<String, Vec<UnitWithHiddenCode>>::default();

    for (id, existing) in plan.existing.iter() {
        if plan.is_unclaimed(id)
            && !existing.is_obsolete()
            && let Some(source) = existing.unit.original
            && let Some(text) = existing.unit.text
            && let Some(respelled) = respell(source, text)
        {
            let candidates = by_source.entry(respelled.source.clone()).or_default();
            candidates.push(UnitWithHiddenCode {
                existing,
                respelled,
            });
        }
    }
    by_source
}

//! Carries a translation over to a text in which only numbers have changed.
//!
//! The candidates are the unclaimed units whose source has the same words around its numbers.
//! Only those closest to the planned unit count, and they must all lead to one translation.
//! [`super::numerals`] decides whether a translation can take the new numbers. What is not matched
//! here is left to [`super::reworded`], which asks for a review.

use rustc_hash::FxHashMap;

use super::existing::{ExistingId, ExistingUnit, Location, ScopeId};
use super::matching::{Match, MatchKind};
use super::numerals::Numbered;
use super::plan::{Plan, PlannedUnit, Translation};
use crate::base::language::Language;
use crate::catalog::key::{Key, is_named};

/// How many units are looked at for each planned unit. Without a limit, a table whose rows differ
/// only in their numbers would take quadratic time.
const MOST_CANDIDATES: usize = 200;

/// `languages` are those of the source and of the translations. Returns how many it has found.
pub fn find_matches(plan: &mut Plan, languages: [&Language; 2]) -> usize {
    let index = WordingIndex::of(plan);
    if index.0.is_empty() {
        return 0;
    }

    let mut matches = 0;
    for id in plan.units.ids() {
        let planned = &plan.units[id];
        if !planned.is_unmatched() || !planned.entry.key.is_prose() {
            continue;
        }

        let source = Numbered::read(planned.entry.source());
        let candidates = closest(plan, planned, index.units_for(planned.scope, &source));
        let Some((existing, text)) = carry(plan, &candidates, &source, languages) else {
            continue;
        };

        let found = Match {
            planned: id,
            existing,
            kind: MatchKind::NewNumber,
        };
        found.accept(plan);
        plan.units[id].translation = Some(Translation {
            text: text.into(),
            needs_review: false,
            machine: plan.existing[existing].unit.machine,
        });
        matches += 1;
    }
    matches
}

/// The candidates that stand most like the planned unit.
fn closest(plan: &Plan, planned: &PlannedUnit, all: &[ExistingId]) -> Vec<ExistingId> {
    let mut candidates = all.to_vec();
    candidates.retain(|&id| may_be_same_message(&plan.existing[id], planned));

    // A shared unit speaks for many places, so one that had a translation of its own has a say.
    if planned.scope == ScopeId::Shared {
        return candidates;
    }

    let key = &planned.entry.key;
    let closeness = |id: &ExistingId| {
        let other = plan.existing[*id].key;
        (other == key, other.section() == key.section())
    };
    let best = candidates.iter().map(closeness).max();
    candidates.retain(|id| Some(closeness(id)) == best);
    candidates
}

/// A key that someone chose stays when its text changes, so another key is another message.
fn may_be_same_message(existing: &ExistingUnit, planned: &PlannedUnit) -> bool {
    let is_chosen = |key: &Key, source| matches!(key, Key::Embedded(_)) || is_named(key, source);
    let entry = planned.entry;

    let has_a_name = entry.has_reference
        || is_chosen(&entry.key, entry.source())
        || is_chosen(existing.key, existing.unit.original.unwrap_or_default());
    *existing.key == entry.key || !has_a_name
}

/// The translation that the candidates agree on for `source`, and the one to take it from.
fn carry(
    plan: &Plan,
    candidates: &[ExistingId],
    source: &Numbered,
    languages: [&Language; 2],
) -> Option<(ExistingId, String)> {
    let mut carried = Vec::new();
    let mut refused_sources = Vec::new();

    for &id in candidates {
        let unit = plan.existing[id].unit;
        let old_source = Numbered::read(unit.original.unwrap_or_default());
        let translation = Numbered::read(unit.text.unwrap_or_default());

        match translation.renumbered(&old_source, source, languages) {
            Some(text) if !unit.needs_review => carried.push((id, text)),
            _ => refused_sources.push(unit.original),
        }
    }

    let best = carried
        .iter()
        .min_by_key(|(id, _)| !plan.is_unclaimed(*id))?;
    let is_disputed = carried.iter().any(|(id, text)| {
        *text != best.1 || refused_sources.contains(&plan.existing[*id].unit.original)
    });
    if is_disputed {
        return None;
    }
    Some(best.clone())
}

/// The translated units whose source is gone from their place and has a number.
#[derive(Default)]
struct WordingIndex<'a>(FxHashMap<Vec<&'a str>, SameWording>);

/// The units whose sources have the same words around their numbers.
#[derive(Default)]
struct SameWording {
    all: Vec<ExistingId>,
    by_page: FxHashMap<ScopeId, Vec<ExistingId>>,
}

impl<'a> WordingIndex<'a> {
    fn of(plan: &Plan<'a>) -> Self {
        let mut index = Self::default();

        for (id, existing) in plan.existing.iter() {
            let is_leaving = plan.is_unclaimed(id) && !existing.is_obsolete();
            if !is_leaving || !existing.key.is_prose() || existing.unit.text.is_none() {
                continue;
            }
            let source = Numbered::read(existing.unit.original.unwrap_or_default());
            if !source.has_numbers() {
                continue;
            }

            let units = index.0.entry(source.wording().to_vec()).or_default();
            units.all.push(id);
            if let Location::Scope(scope @ ScopeId::Page(_)) = existing.location {
                units.by_page.entry(scope).or_default().push(id);
            }
        }
        index
    }

    /// The units of this page with the same wording, or if it has none, those of the whole file.
    fn units_for(&self, scope: ScopeId, source: &Numbered<'a>) -> &[ExistingId] {
        let Some(units) = self.0.get(source.wording()) else {
            return &[];
        };
        let ids = units.by_page.get(&scope).unwrap_or(&units.all);
        ids.get(..MOST_CANDIDATES).unwrap_or(ids)
    }
}

//! Offers a reworded text the translation of what it was, for review.
//!
//! A text that has kept its key is matched by that. All others are compared with the existing
//! sources, and the most similar pairs are matched first.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::existing::{ExistingId, Location, ScopeId};
use super::matching::MatchKind;
use super::plan::{PlannedId, UpdatePlan};
use super::similarity::{Comparable, SimilarityIndex};
use crate::catalog::Key;
use crate::catalog::key::is_named;
use crate::message::id;
use crate::message::relabel::has_unplaced;

/// The score from which a text counts as a rewording. A little over half of it must be the same.
const LEAST_SCORE: f64 = 0.55;
/// What a pair's score gains if both are in one scope, since most rewording happens in place.
const SAME_SCOPE_BONUS: f64 = 0.1;
/// How similar the source of a claimed unit must be. That source is accounted for, so a new text
/// is less likely to be a rewording of it.
const LEAST_SIMILARITY_IN_USE: f64 = 0.65;

/// Returns for how many texts there were too many similar ones to compare them all.
pub fn find_matches(plan: &mut UpdatePlan) -> usize {
    match_by_key(plan);

    let found = similar_pairs(plan);
    match_by_similarity(plan, &found.pairs);
    found.cut_short
}

/// Gives the right placeholders to the translations that an earlier release left for review.
pub fn relabel_plain_copies(plan: &mut UpdatePlan) {
    for planned in plan.units.values_mut() {
        if let Some(id) = planned.matched.or(planned.reuses)
            && plan.existing[id].is_plain_copy()
            && let Some(translation) = &mut planned.translation
            && translation.needs_review
            && plan.existing[id].unit.text == Some(&translation.text)
            && let Some(text) = plan.existing[id].text_for(planned.entry)
            // A person who has placed a link may have arrived at the old text again.
            && !has_unplaced(&text)
        {
            translation.text = text;
        }
    }
}

fn match_by_key(plan: &mut UpdatePlan) {
    let mut unclaimed = FxHashMap::<(ScopeId, &Key), ExistingId>::default();
    for (id, existing) in plan.existing.iter() {
        if plan.is_unclaimed(id)
            && existing.unit.original.is_some()
            && let Location::Scope(scope) = existing.location
        {
            unclaimed.insert((scope, existing.key), id);
        }
    }

    for id in plan.units.ids() {
        let planned = &plan.units[id];
        if !planned.is_unmatched() {
            continue;
        }

        let entry = planned.entry;
        let mut with_same_key = unclaimed.get(&(planned.scope, &entry.key));
        // A name means the same message on every page. A key such as `title` does not.
        if with_same_key.is_none() && is_named(&entry.key, entry.source()) {
            with_same_key = unclaimed.get(&(ScopeId::Shared, &entry.key));
        }

        if let Some(&existing) = with_same_key {
            plan.accept(MatchKind::SameKey, id, existing);
        }
    }
}

/// A planned unit, and an existing one whose source it may be a rewording of.
struct SimilarPair {
    planned: PlannedId,
    existing: ExistingId,
    similarity: f64,
    /// The similarity, with the bonus for the same scope.
    score: f64,
}

fn match_by_similarity(plan: &mut UpdatePlan, pairs: &[SimilarPair]) {
    for pair in pairs {
        if plan.units[pair.planned].is_unmatched() && plan.is_unclaimed(pair.existing) {
            plan.accept(MatchKind::Similar, pair.planned, pair.existing);
        }
    }

    // A text that is still unmatched has only claimed units left to be compared with.
    for pair in pairs {
        if plan.units[pair.planned].is_unmatched() && pair.similarity >= LEAST_SIMILARITY_IN_USE {
            plan.accept(MatchKind::SimilarInUse, pair.planned, pair.existing);
        }
    }
}

/// The result of a search for similar texts.
#[derive(Default)]
struct SimilarTexts {
    pairs: Vec<SimilarPair>,
    /// For how many planned units a limit may have left out the closest text.
    cut_short: usize,
}

/// All pairs that score high enough, the best first.
fn similar_pairs(plan: &UpdatePlan) -> SimilarTexts {
    let mut unmatched = Vec::new();
    for (id, planned) in plan.units.iter() {
        if planned.is_unmatched() && planned.entry.key.is_prose() {
            unmatched.push(id);
        }
    }

    if unmatched.is_empty() {
        return SimilarTexts::default();
    }

    let candidates = Candidates::of(plan);
    let by_unit: Vec<SimilarTexts> = unmatched
        .par_iter()
        .map(|&id| candidates.pairs_with(id, plan))
        .collect();

    let mut all = SimilarTexts::default();
    for found in by_unit {
        all.pairs.extend(found.pairs);
        all.cut_short += found.cut_short;
    }
    all.pairs.sort_by(|a, b| {
        let by_position = (a.planned, a.existing).cmp(&(b.planned, b.existing));
        b.score.total_cmp(&a.score).then(by_position)
    });
    all
}

/// The translated units that a new text may be a rewording of.
#[derive(Default)]
struct Candidates {
    by_source: SimilarityIndex,
    /// The units without `original`, of whose source only the words in the id are known.
    by_id: SimilarityIndex,
}

impl Candidates {
    fn of(plan: &UpdatePlan) -> Self {
        let mut candidates = Self::default();

        for (id, existing) in plan.existing.iter() {
            // A shared text may have been reworded on just one of its pages.
            let may_be_reworded = plan.is_unclaimed(id) || existing.is_in(ScopeId::Shared);
            let is_translated = existing.unit.text.is_some_and(|text| !text.is_empty());
            if !may_be_reworded || !is_translated || !existing.key.is_prose() {
                continue;
            }

            if let Some(source) = existing.unit.original {
                candidates.by_source.add(id, existing.location, source);
            } else if !plan.resolved.contains(existing.unit) {
                candidates
                    .by_id
                    .add(id, existing.location, words_in_id(existing.key));
            }
        }
        candidates
    }

    fn pairs_with(&self, id: PlannedId, plan: &UpdatePlan) -> SimilarTexts {
        let planned = &plan.units[id];
        let scope = Some(planned.scope);
        let least_in_scope = LEAST_SCORE - SAME_SCOPE_BONUS;

        // Its own scope has a look-up to itself, so that other pages cannot crowd that out.
        let source = Comparable::of(planned.entry.source());
        let in_scope = self.by_source.most_similar(&source, scope, least_in_scope);
        let anywhere = self.by_source.most_similar(&source, None, LEAST_SCORE);
        // An id says too little to be trusted across pages.
        let words = Comparable::of(words_in_id(&planned.entry.key));
        let by_id = self.by_id.most_similar(&words, scope, least_in_scope);

        let is_cut_short = in_scope.is_cut_short
            || by_id.is_cut_short
            || (anywhere.is_cut_short && in_scope.units.is_empty());

        let mut pairs = Vec::new();
        for found in [in_scope.units, anywhere.units, by_id.units]
            .into_iter()
            .flatten()
        {
            let mut score = found.similarity;
            if plan.existing[found.unit].is_in(planned.scope) {
                score += SAME_SCOPE_BONUS;
            }
            pairs.push(SimilarPair {
                planned: id,
                existing: found.unit,
                similarity: found.similarity,
                score,
            });
        }
        SimilarTexts {
            pairs,
            cut_short: usize::from(is_cut_short),
        }
    }
}

fn words_in_id<'k>(key: &'k Key) -> &'k str {
    match key {
        Key::Text(name) => id::readable_part(name),
        _ => "",
    }
}

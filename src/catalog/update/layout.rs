//! Plans a unit for each text of the site: once under `"*"` if it stands on several pages or is a
//! common text, and otherwise with its page.
//!
//! A planned unit starts with the translation that the file already has for its key and source.
//! A page that translates a shared text differently keeps a unit of its own beside the shared one.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::common::CommonText;
use super::existing::{ExistingId, ScopeId};
use super::occurrences::{CommonId, Occurrence, Sharing, are_disputed, best_translation};
use super::plan::{Action, PlannedId, PlannedTranslation, UpdatePlan};
use crate::base::ids::IdVec;
use crate::catalog::unit::is_same_text;
use crate::catalog::{Entry, Key, Scope, Unit};

/// The occurrences of one source under one key.
struct SharedText<'o, 'a> {
    source: &'a str,
    occurrences: Vec<&'o Occurrence<'a>>,
}

/// A unit that is planned under `"*"`.
#[derive(Clone, Copy)]
struct SharedUnit {
    id: PlannedId,
    /// The file had no shared unit for this text.
    is_new: bool,
    /// It is new, and has one of several translations that the pages had.
    is_disputed: bool,
}

pub fn plan_units<'a>(
    plan: &mut UpdatePlan<'a>,
    occurrences: &[Occurrence<'a>],
    common_texts: &'a IdVec<CommonId, CommonText<'a>>,
    shared: &Scope<'a>,
) {
    let shared_texts = choose_shared_texts(occurrences, shared);

    let mut common_units = FxHashMap::<CommonId, PlannedId>::default();
    let mut shared_units = FxHashMap::<&Key, SharedUnit>::default();
    for occurrence in occurrences {
        let entry = occurrence.entry;

        if let Sharing::Common(id) = occurrence.sharing {
            let common = *common_units
                .entry(id)
                .or_insert_with(|| plan_common_unit(plan, &common_texts[id]));
            merge_into_common_unit(plan, occurrence, common);
        } else if occurrence.sharing != Sharing::Never
            && let Some(text) = shared_texts.get(&entry.key)
            && text.source == entry.source()
        {
            let shared = *shared_units
                .entry(&entry.key)
                .or_insert_with(|| plan_shared_unit(plan, shared, entry, text));
            plan_beside_shared_unit(plan, occurrence, shared);
        } else {
            plan_with_page(plan, occurrence);
        }
    }

    hand_down_common_units(plan, shared);
}

fn plan_common_unit<'a>(plan: &mut UpdatePlan<'a>, text: &'a CommonText<'a>) -> PlannedId {
    let id = plan.add(ScopeId::Shared, &text.entry, text.translation.clone(), None);
    plan.units[id].is_common = true;
    id
}

/// The first unit that a place of a common text had becomes the common one, and the others go.
fn merge_into_common_unit<'a>(
    plan: &mut UpdatePlan<'a>,
    occurrence: &Occurrence<'a>,
    common: PlannedId,
) {
    let id_of = |unit: &Unit| plan.existing.id_of(unit);
    let units = [
        occurrence.common_unit.map(id_of),
        occurrence.shared_unit.map(id_of),
        occurrence.own_unit,
    ];

    for id in units.into_iter().flatten() {
        let unit = plan.existing[id].unit;
        let planned = &plan.units[common];
        let own_translation = PlannedTranslation::in_unit(unit, occurrence.entry);
        let agrees = own_translation.is_none() || own_translation == planned.translation;
        if !agrees || !plan.is_unclaimed(id) {
            continue;
        }

        if planned.reuses.is_none() {
            plan.reuse(common, id);
        } else if !unit.has_other_keys {
            plan.actions[id] = Action::MergeInto(common);
        } else if Some(id) == occurrence.own_unit {
            // What someone has remarked on this place stays with it.
            add_to_page(plan, occurrence);
        }
    }

    let planned = &mut plan.units[common];
    planned.follows_common_unit |= occurrence.common_unit.is_some();
    if planned.previous.is_none() {
        let mut existing = units.into_iter().flatten();
        planned.previous = existing.find_map(|id| plan.existing[id].unit.previous());
    }
}

/// Gives the lines of each common unit that is no longer needed to the first unit that follows it,
/// so that its comments stay with its text.
fn hand_down_common_units(plan: &mut UpdatePlan, shared: &Scope) {
    for id in plan.units.ids() {
        let planned = &plan.units[id];
        if planned.follows_common_unit
            && planned.reuses.is_none()
            && let Some((_, common)) = shared.common_unit(planned.entry.source())
        {
            let common = plan.existing.id_of(common);
            if plan.is_unclaimed(common) {
                plan.reuse(id, common);
            }
        }
    }
}

/// Decides which text each key under `"*"` is for.
fn choose_shared_texts<'o, 'a>(
    occurrences: &'o [Occurrence<'a>],
    shared: &Scope,
) -> FxHashMap<&'a Key<'a>, SharedText<'o, 'a>> {
    let mut groups = IndexMap::<(&Key, &str), Vec<&Occurrence>, FxBuildHasher>::default();
    for occurrence in occurrences {
        if matches!(
            occurrence.sharing,
            Sharing::IfOnSeveralPages | Sharing::Always
        ) {
            let text = (&occurrence.entry.key, occurrence.entry.source());
            groups.entry(text).or_default().push(occurrence);
        }
    }

    let mut chosen = FxHashMap::default();
    for ((key, source), occurrences) in groups {
        let is_always_shared = occurrences.iter().any(|one| one.sharing == Sharing::Always);
        if occurrences.len() == 1 && !is_always_shared {
            continue;
        }

        // Two texts may have one key on different pages, and only one of them can be shared. That
        // is the one that already is, or else the one on more pages, or else the first.
        let shared_source = shared.unit(key).and_then(|unit| unit.original);
        let rank = |text: &SharedText| {
            let is_shared = shared_source.is_some_and(|source| is_same_text(source, text.source));
            (is_shared, text.occurrences.len())
        };
        let text = SharedText {
            source,
            occurrences,
        };
        if chosen.get(key).is_none_or(|best| rank(best) < rank(&text)) {
            chosen.insert(key, text);
        }
    }
    chosen
}

fn plan_shared_unit<'a>(
    plan: &mut UpdatePlan<'a>,
    shared: &Scope<'a>,
    entry: &'a Entry,
    text: &SharedText<'_, 'a>,
) -> SharedUnit {
    if let Some(unit) = shared.unit(&entry.key)
        && unit.is_for(entry.source())
    {
        let translation = PlannedTranslation::in_unit(unit, entry);
        let id = plan.add(ScopeId::Shared, entry, translation, None);

        // A common unit may have gone on to another key, and left this one to named messages.
        let existing = plan.existing.id_of(unit);
        if !unit.is_common || plan.is_unclaimed(existing) {
            plan.reuse(id, existing);
        }
        plan.units[id].follows_common_unit = unit.is_common;
        return SharedUnit {
            id,
            is_new: false,
            is_disputed: false,
        };
    }

    let best = best_to_share(&text.occurrences);
    let id = match best {
        Some(best) => add_unit(plan, ScopeId::Shared, best),
        None => plan.add(ScopeId::Shared, entry, None, None),
    };
    SharedUnit {
        id,
        is_new: true,
        is_disputed: are_disputed(text.occurrences.iter().copied()),
    }
}

/// The occurrence whose unit moves under `"*"`: the first with the best translation.
fn best_to_share<'o, 'a>(occurrences: &[&'o Occurrence<'a>]) -> Option<&'o Occurrence<'a>> {
    // A place that waits for a common unit to be filled must not get what another was given to
    // set it apart.
    let is_waiting = |one: &&Occurrence| one.common_unit.is_some() && one.translation.is_none();
    let mut best = None;
    if !occurrences.iter().any(is_waiting) {
        best = best_translation(occurrences.iter().copied());
    }

    let with_best = occurrences.iter().filter(|one| one.translation == best);
    with_best
        .copied()
        .min_by_key(|one| (one.own_unit.is_none(), one.common_unit.is_none()))
}

/// A page has a unit of its own for a shared text only if that adds something.
fn plan_beside_shared_unit<'a>(
    plan: &mut UpdatePlan<'a>,
    occurrence: &Occurrence<'a>,
    shared: SharedUnit,
) {
    let shared_unit = &plan.units[shared.id];
    if shared.is_disputed
        && occurrence.translation.is_none()
        && let Some(proposal) = shared_unit
            .translation
            .as_ref()
            .map(PlannedTranslation::for_review)
    {
        // As with `MatchKind::Disputed`, bob cannot know which of the translations fits here.
        let id = add_to_page(plan, occurrence);
        plan.units[id].translation = Some(proposal);
        return;
    }

    let is_translated_differently =
        occurrence.translation.is_some() && occurrence.translation != shared_unit.translation;

    let Some(own) = occurrence.own_unit else {
        if is_translated_differently {
            add_to_page(plan, occurrence);
        }
        return;
    };
    let has_become_the_shared_unit = shared_unit.reuses == Some(own);
    if has_become_the_shared_unit {
        return;
    }

    // A unit beside a shared one that the file already had was put there on purpose.
    let unit = plan.existing[own].unit;
    let is_on_purpose = !shared.is_new && unit.original.is_some();
    if is_translated_differently || is_on_purpose || unit.has_other_keys {
        add_to_page(plan, occurrence);
    } else {
        plan.actions[own] = Action::MergeInto(shared.id);
    }
}

fn plan_with_page<'a>(plan: &mut UpdatePlan<'a>, occurrence: &Occurrence<'a>) {
    let has_other_keys = |own: ExistingId| plan.existing[own].unit.has_other_keys;

    if occurrence.needs_a_unit || occurrence.own_unit.is_some_and(has_other_keys) {
        add_to_page(plan, occurrence);
    } else if let Some(own) = occurrence.own_unit {
        plan.actions[own] = Action::Remove;
    }
}

fn add_to_page<'a>(plan: &mut UpdatePlan<'a>, occurrence: &Occurrence<'a>) -> PlannedId {
    add_unit(plan, ScopeId::Page(occurrence.page), occurrence)
}

/// Plans a unit with what the file has for this occurrence.
fn add_unit<'a>(
    plan: &mut UpdatePlan<'a>,
    scope: ScopeId,
    occurrence: &Occurrence<'a>,
) -> PlannedId {
    let translation = occurrence.translation.clone();
    let id = plan.add(scope, occurrence.entry, translation, occurrence.own_unit);

    if let Some(common) = occurrence.common_unit {
        plan.units[id].follows_common_unit = true;
        plan.units[id].previous = common.previous();
    }
    id
}

//! Keeps out of `obsolete` what nobody wrote, and what the file says elsewhere.
//!
//! For a unit that nothing has claimed, the first row that fits decides:
//!
//! | The unit | Action |
//! |---|---|
//! | has a `comment`, or keys that bob does not know | keep as obsolete |
//! | has no translation | remove |
//! | has the source and translation of a planned unit | merge into that |
//! | has no `original`, and is empty or went into a planned unit under another id | remove |
//! | repeats another unit of its scope | remove |
//! | is pseudo-text in a pseudo-locale | remove |
//! | has a translation that is kept anyway | remove |
//! | is any other | keep as obsolete |
//!
//! What is under `obsolete` already stays there.

use rustc_hash::{FxHashMap, FxHashSet};

use super::existing::ExistingUnit;
use super::plan::{Action, PlannedId, UpdatePlan};
use crate::catalog::resolve::UsedUnits;
use crate::message::pseudo::Pseudo;

/// A source with its translation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct TranslatedSource<'a> {
    source: &'a str,
    text: &'a str,
    /// The same words from a machine do not stand in for a person's.
    is_by_machine: bool,
}

impl<'a> TranslatedSource<'a> {
    fn of(source: Option<&'a str>, text: Option<&'a str>, machine: Option<&str>) -> Option<Self> {
        Some(Self {
            source: source?,
            text: text?,
            is_by_machine: machine.is_some(),
        })
    }
}

/// The translations that the updated file is known to hold.
#[derive(Default)]
struct Kept<'a> {
    planned: FxHashMap<TranslatedSource<'a>, PlannedId>,
    obsolete: FxHashSet<TranslatedSource<'a>>,
}

impl<'a> Kept<'a> {
    /// Counts a unit's translation as kept from now on, and says whether `obsolete` has to take
    /// the unit for that to be true.
    fn insert(&mut self, existing: &ExistingUnit<'a>) -> bool {
        let Some(pair) = TranslatedSource::of(
            existing.translated_source(),
            existing.text_as_written(),
            existing.unit.machine,
        ) else {
            return true;
        };
        let is_first = self.obsolete.insert(pair);

        // A translation under review was only borrowed, and its own source may still have it.
        let is_borrowed = existing.unit.needs_review && self.planned.contains_key(&pair);
        is_first && !is_borrowed
    }
}

pub fn settle(plan: &mut UpdatePlan, pseudo: Option<Pseudo>) {
    // Only these translations are ever looked up, and most updates have few of them.
    let mut leaving = FxHashSet::default();
    for (id, existing) in plan.existing.iter() {
        if plan.actions[id] != Action::Reuse && !existing.is_obsolete() {
            leaving.extend(existing.unit.text);
            leaving.extend(existing.borrowed_text);
        }
    }

    let mut kept = Kept::default();
    for (id, planned) in plan.units.iter() {
        if let Some(pair) = TranslatedSource::of(
            Some(planned.entry.source()),
            planned.text(),
            planned.machine(),
        ) && leaving.contains(pair.text)
        {
            kept.planned.insert(pair, id);
        }
    }
    for (id, existing) in plan.existing.iter() {
        if existing.is_obsolete()
            && plan.is_unclaimed(id)
            && let Some(pair) = TranslatedSource::of(
                existing.unit.original,
                existing.unit.text,
                existing.unit.machine,
            )
        {
            kept.obsolete.insert(pair);
        }
    }

    for (id, existing) in plan.existing.iter() {
        if existing.is_obsolete() {
            continue;
        }
        plan.actions[id] = match plan.actions[id] {
            Action::KeepAsObsolete => action_for(existing, &mut kept, &plan.resolved, pseudo),
            Action::ReuseAndKeepCopy => action_for_reworded(existing, &mut kept),
            decided => decided,
        };
    }
}

/// The rows of the table above, in their order.
fn action_for<'a>(
    existing: &ExistingUnit<'a>,
    kept: &mut Kept<'a>,
    resolved: &UsedUnits,
    pseudo: Option<Pseudo>,
) -> Action {
    let unit = existing.unit;
    if unit.has_other_keys {
        return Action::KeepAsObsolete;
    }
    let Some(text) = unit.text else {
        return Action::Remove;
    };

    if let Some(pair) = TranslatedSource::of(unit.original, unit.text, unit.machine)
        && let Some(&planned) = kept.planned.get(&pair)
    {
        return Action::MergeInto(planned);
    }
    if unit.original.is_none() && (text.is_empty() || resolved.contains(unit)) {
        return Action::Remove;
    }
    if existing.is_repeat {
        return Action::Remove;
    }
    if pseudo.is_some() && Pseudo::wrote(text) {
        return Action::Remove;
    }

    if kept.insert(existing) {
        Action::KeepAsObsolete
    } else {
        Action::Remove
    }
}

/// A reworded unit leaves no copy if its translation is kept anyway.
fn action_for_reworded<'a>(existing: &ExistingUnit<'a>, kept: &mut Kept<'a>) -> Action {
    if kept.insert(existing) {
        Action::ReuseAndKeepCopy
    } else {
        Action::Reuse
    }
}

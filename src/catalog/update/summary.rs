//! Counts what an update has changed, in the terms of `data check`.
//!
//! If a file was complete and had nothing obsolete, the figures are those that `check` gives next.

use rustc_hash::FxHashMap;

use super::plan::{Action, UpdatePlan};
use crate::base::language::PluralForm;

/// How many units an update has changed, and in what way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct UpdateCounts {
    /// Texts that are newly missing a translation.
    pub added: usize,
    /// Units that went to another scope or key with their translation and the same source.
    pub moved: usize,
    /// Texts that are newly outdated.
    pub for_review: usize,
    /// Translations that went under `obsolete`, those of reworded texts too.
    pub obsolete: usize,
    /// Units whose translation has been given the new numbers of its source.
    pub renumbered: usize,
    /// Units that have the finished translation of equal text in another place.
    pub copied: usize,
}

impl UpdateCounts {
    pub fn add(&mut self, other: Self) {
        self.added += other.added;
        self.moved += other.moved;
        self.for_review += other.for_review;
        self.obsolete += other.obsolete;
        self.renumbered += other.renumbered;
        self.copied += other.copied;
    }
}

/// The changes of the passes so far. A later pass may join two units that an earlier one added.
#[derive(Default)]
pub struct Summary {
    pub changes: UpdateCounts,
    /// By how many the empty units with each source have grown.
    missing: FxHashMap<String, isize>,
    /// The same for the units under review.
    outdated: FxHashMap<String, isize>,
}

impl Summary {
    /// Adds what a plan does. `plural_forms` are those of its language.
    pub fn add(&mut self, plan: &UpdatePlan, plural_forms: &[PluralForm]) {
        self.add_existing_units(plan);
        self.add_planned_units(plan, plural_forms);
    }

    fn add_existing_units(&mut self, plan: &UpdatePlan) {
        for (id, existing) in plan.existing.iter() {
            if existing.is_obsolete() {
                continue;
            }
            let unit = existing.unit;
            let source = unit.original.unwrap_or_default();
            if unit.text.is_none() {
                count(&mut self.missing, source, -1);
                continue;
            }

            if unit.needs_review {
                count(&mut self.outdated, source, -1);
            }
            if let Action::KeepAsObsolete | Action::ReuseAndKeepCopy = plan.actions[id] {
                self.changes.obsolete += 1;
            }
        }
    }

    fn add_planned_units(&mut self, plan: &UpdatePlan, plural_forms: &[PluralForm]) {
        for planned in plan.units.values() {
            let source = planned.entry.source();
            if planned.translation.is_none() {
                if planned.entry.is_needed(plural_forms) {
                    count(&mut self.missing, source, 1);
                }
                continue;
            }
            if planned.needs_review() {
                count(&mut self.outdated, source, 1);
                continue;
            }

            let Some(id) = planned.reuses.or(planned.matched) else {
                continue;
            };
            // A text with a new number gets a new key, but has not moved.
            if !plan.existing[id].unit.is_for(source) {
                continue;
            }
            if planned.reuses.is_none() {
                self.changes.copied += 1;
            } else if plan.reused_in_place(planned).is_none() {
                self.changes.moved += 1;
            }
        }
    }

    pub fn finish(self) -> UpdateCounts {
        UpdateCounts {
            added: growth(&self.missing),
            for_review: growth(&self.outdated),
            ..self.changes
        }
    }
}

fn count(counts: &mut FxHashMap<String, isize>, source: &str, change: isize) {
    match counts.get_mut(source) {
        Some(count) => *count += change,
        None => {
            counts.insert(source.to_owned(), change);
        }
    }
}

fn growth(counts: &FxHashMap<String, isize>) -> usize {
    let grown = counts.values().map(|&count| count.max(0).unsigned_abs());
    grown.sum()
}

//! Finds, among the existing units with one source, the few that could be its best match.
//!
//! A text may stand under thousands of keys, and looking at them all for each would take quadratic
//! time. But most of those units are interchangeable. So they are put on *shelves*, by where they
//! stand and by their key, and a shelf sorts them into *classes* that rank alike. A look-up takes
//! only the first of each class, which gives the same match as taking all.

use std::borrow::Cow;
use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::existing::{ExistingId, ExistingUnit, Location, ScopeId};
use super::plan::{Action, PlannedId, PlannedUnit, UpdatePlan};
use crate::catalog::Key;
use crate::files::composed;

/// The existing units by their source, or by their key where the source is not known.
#[derive(Default)]
pub struct SourceIndex<'a> {
    /// The sources are in their composed spelling.
    by_source: FxHashMap<Cow<'a, str>, Shelves<'a>>,
    by_key: Shelves<'a>,
    of_unknown_source: FxHashSet<ExistingId>,
}

/// Units by where they stand, and by their key or under any.
type Shelves<'a> = FxHashMap<(Home<'a>, Option<&'a Key<'a>>), Vec<Class>>;

/// A way in which a unit can be near a planned one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Home<'a> {
    Anywhere,
    Scope(ScopeId),
    /// The path that it is or was listed under.
    Path(Option<&'a str>),
}

/// What a unit's rank depends on, besides its shelf and whether it is claimed.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Traits {
    is_translated: bool,
    needs_review: bool,
    is_by_machine: bool,
    is_obsolete: bool,
    is_prose: bool,
}

/// The units of one shelf that have the same traits.
struct Class {
    traits: Traits,
    /// Those that were unclaimed at the last look-up.
    unclaimed: VecDeque<ExistingId>,
    first: ExistingId,
    /// The first whose translation differs from that of `first`. One is enough for a dispute.
    differing: Option<ExistingId>,
}

impl<'a> SourceIndex<'a> {
    /// It lists only the sources of the `wanted` units, which are few unless the file is new.
    pub fn of(plan: &UpdatePlan<'a>, wanted: &[PlannedId]) -> Self {
        // A unit without `original` is for the source of the planned unit that reuses it.
        let mut implied_sources = FxHashMap::default();
        for planned in plan.units.values() {
            if let Some(id) = planned.reuses
                && plan.existing[id].unit.original.is_none()
            {
                implied_sources.insert(id, planned.entry.source());
            }
        }

        let mut index = Self::default();
        for &id in wanted {
            let source = composed(plan.units[id].entry.source());
            index.by_source.insert(source, Shelves::default());
        }

        for (id, existing) in plan.existing.iter() {
            let unit = existing.unit;
            let has_something_to_give = match plan.actions[id] {
                // Even an empty unit has comments, which should follow its text.
                Action::KeepAsObsolete => true,
                Action::Reuse | Action::ReuseAndKeepCopy => unit.text.is_some(),
                Action::MergeInto(_) | Action::Remove => false,
            };
            if !has_something_to_give {
                continue;
            }

            match unit.original.or_else(|| implied_sources.get(&id).copied()) {
                Some(source) => {
                    if let Some(shelves) = index.by_source.get_mut(&*composed(source)) {
                        shelve(shelves, id, None, plan);
                        shelve(shelves, id, Some(existing.key), plan);
                    }
                }
                None => {
                    shelve(&mut index.by_key, id, Some(existing.key), plan);
                    index.of_unknown_source.insert(id);
                }
            }
        }
        index
    }

    pub fn is_of_unknown_source(&self, id: ExistingId) -> bool {
        self.of_unknown_source.contains(&id)
    }

    /// The units that could be the best match for a planned one, or dispute that. `page_path` is
    /// that of its scope. Those that say what they translate come first, each in the file's order.
    pub fn units_for(
        &mut self,
        planned: &PlannedUnit<'a>,
        page_path: Option<&'a str>,
        plan: &UpdatePlan,
    ) -> Vec<ExistingId> {
        let key = &planned.entry.key;
        let homes = [
            Home::Anywhere,
            Home::Scope(ScopeId::Shared),
            Home::Scope(planned.scope),
            Home::Path(page_path),
        ];
        let by_source = self.by_source.get_mut(&*composed(planned.entry.source()));

        let mut ids = Vec::new();
        for shelves in by_source.into_iter().chain([&mut self.by_key]) {
            for home in homes {
                for shelf in [(home, None), (home, Some(key))] {
                    for class in shelves.get_mut(&shelf).into_iter().flatten() {
                        ids.extend(class.first_unclaimed(plan));
                        ids.push(class.first);
                        ids.extend(class.differing);
                    }
                }
            }
        }

        ids.sort_unstable_by_key(|&id| (self.is_of_unknown_source(id), id));
        ids.dedup();
        ids
    }
}

fn shelve<'a>(
    shelves: &mut Shelves<'a>,
    id: ExistingId,
    key: Option<&'a Key<'a>>,
    plan: &UpdatePlan<'a>,
) {
    let existing = &plan.existing[id];
    let traits = Traits::of(existing);

    let mut homes = vec![Home::Anywhere, Home::Path(existing.page_path)];
    if let Location::Scope(scope) = existing.location {
        homes.push(Home::Scope(scope));
    }

    for home in homes {
        let classes = shelves.entry((home, key)).or_default();
        let Some(class) = classes.iter_mut().find(|class| class.traits == traits) else {
            classes.push(Class {
                traits,
                unclaimed: VecDeque::from([id]),
                first: id,
                differing: None,
            });
            continue;
        };

        class.unclaimed.push_back(id);
        if plan.existing[class.first].unit.text != existing.unit.text {
            class.differing.get_or_insert(id);
        }
    }
}

impl Traits {
    fn of(existing: &ExistingUnit) -> Self {
        Self {
            is_translated: existing.unit.text.is_some(),
            needs_review: existing.unit.needs_review,
            is_by_machine: existing.unit.machine.is_some(),
            is_obsolete: existing.is_obsolete(),
            is_prose: existing.key.is_prose(),
        }
    }
}

impl Class {
    /// A claim is never taken back, so a unit that has one leaves the queue for good.
    fn first_unclaimed(&mut self, plan: &UpdatePlan) -> Option<ExistingId> {
        while let Some(&id) = self.unclaimed.front() {
            if plan.is_unclaimed(id) {
                return Some(id);
            }
            self.unclaimed.pop_front();
        }
        None
    }
}

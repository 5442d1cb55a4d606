//! Sums up what rendering shows about a data file into one warning of each kind, where a warning
//! for each text would drown all others.
//!
//! A [`Summary`] is a page's [`Tally`] without anything borrowed, so it outlives the page and can be
//! kept for the next build. It has no places. The few that the warnings show are found by rendering
//! their pages again.

use std::collections::BTreeMap;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};
use serde::{Deserialize, Serialize};

use super::shared_units::{SharedUnits, UnitNumber};
use super::tally::{Finding, Tally};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Place, count};
use crate::catalog::Matched;
use crate::catalog::coverage::outdated_hint;

/// What one page or document adds to the warnings for its data file.
#[derive(Default, Serialize, Deserialize)]
pub struct Summary {
    /// How often each finding occurs among the page's own units.
    own: BTreeMap<Finding, usize>,
    /// The findings that other pages may have too, each with a hash of its text's identity.
    shared: Box<[(Finding, u64)]>,
    used: Box<[UnitNumber]>,
    /// The shared units that were looked at, and not used.
    passed_over: Box<[UnitNumber]>,
    /// The positions of the shared modifications that matched.
    matched: Box<[usize]>,
    changes_language: bool,
}

impl Summary {
    pub fn of(tally: &Tally, units: &SharedUnits) -> Self {
        let mut own = BTreeMap::new();
        let mut shared = Vec::new();
        for text in &tally.texts {
            let Some(finding) = Finding::of(text.state) else {
                continue;
            };
            let Some(identity) = text.identity() else {
                *own.entry(finding).or_default() += 1;
                continue;
            };

            let unit = identity.value.and_then(|value| units.number_of(value));
            let hash = FxBuildHasher.hash_one((identity.key, identity.source, unit));
            shared.push((finding, hash));
        }
        if !tally.unused.is_empty() {
            own.insert(Finding::Unused, tally.unused.len());
        }

        let used = units.numbers_of(tally.used.addresses());
        let mut passed_over = units.numbers_of(tally.seen.iter().copied());
        passed_over.retain(|number| used.binary_search(number).is_err());

        let mut matched = Vec::new();
        for (position, modification) in units.scope.modifications.iter().enumerate() {
            if tally.matched.contains(&modification.target) {
                matched.push(position);
            }
        }

        Self {
            own,
            shared: shared.into(),
            used: used.into(),
            passed_over: passed_over.into(),
            matched: matched.into(),
            changes_language: tally.changes_language,
        }
    }

    /// The shared units that had a say in the page.
    pub fn seen(&self) -> impl Iterator<Item = UnitNumber> {
        self.used.iter().chain(&self.passed_over).copied()
    }
}

/// All that was rendered with one data file.
pub struct FileWarnings<'r> {
    pub summaries: Vec<&'r Summary>,
    /// Where a finding first occurs in what has this position among the summaries.
    pub place_of: &'r dyn Fn(usize, Finding) -> Option<Place>,
    /// Whether a hand-written binding of any page reads this key.
    pub is_bound: &'r dyn Fn(&str) -> bool,
    /// The file lists documents that were not rendered, and that may use its shared units.
    pub skips_documents: bool,
    /// The language takes from others what it does not translate.
    pub inherits: bool,
}

/// How often a finding occurs in a whole file.
struct Total {
    number: usize,
    first: Option<Place>,
}

impl FileWarnings<'_> {
    /// Gives the warnings for the whole file.
    pub fn give(&self, units: &SharedUnits, problems: &mut Diagnostics) {
        let mut totals = self.totals();
        if !self.skips_documents {
            self.add_unused(units, &mut totals);
        }

        for (finding, total) in totals {
            let mut problem = self.describe(finding, total.number, units);
            problem.place = total.first;
            problems.push(problem);
        }

        let shared = &units.scope;
        let matched = self.matched(units);
        shared
            .modifications
            .warn_of_idle(&matched, "any page", problems);
        shared.warn_of_unknown_keys(self.is_bound, problems);
    }

    /// A text that takes one translation counts once, however many pages show it.
    fn totals(&self) -> BTreeMap<Finding, Total> {
        let changes_language = self.summaries.iter().any(|page| page.changes_language);
        let mut totals = BTreeMap::new();
        let mut add = |finding: Finding, number: usize, position: usize| {
            if finding == Finding::Untouched && !changes_language {
                return;
            }
            let total = totals.entry(finding).or_insert_with(|| Total {
                number: 0,
                first: (self.place_of)(position, finding),
            });
            total.number = total.number.saturating_add(number);
        };

        let mut counted = FxHashSet::default();
        for (position, summary) in self.summaries.iter().enumerate() {
            for (&finding, &number) in &summary.own {
                add(finding, number, position);
            }
            for &(finding, identity) in &summary.shared {
                if counted.insert(identity) {
                    add(finding, 1, position);
                }
            }
        }
        totals
    }

    fn add_unused(&self, units: &SharedUnits, totals: &mut BTreeMap<Finding, Total>) {
        let mut used = FxHashSet::default();
        for summary in &self.summaries {
            used.extend(summary.used.iter().copied());
        }

        for unit in units.scope.units.values() {
            let number = units.number_of(unit.node.address());
            if unit.is_filled() && !number.is_some_and(|number| used.contains(&number)) {
                let total = totals.entry(Finding::Unused).or_insert_with(|| Total {
                    number: 0,
                    first: Some(unit.node.place()),
                });
                total.number = total.number.saturating_add(1);
            }
        }
    }

    fn matched(&self, units: &SharedUnits) -> Matched {
        let mut matched = Matched::default();
        for (position, modification) in units.scope.modifications.iter().enumerate() {
            let has_matched = |page: &&Summary| page.matched.contains(&position);
            if self.summaries.iter().any(has_matched) {
                matched.add(&modification.target);
            }
        }
        matched
    }

    fn describe(&self, finding: Finding, number: usize, units: &SharedUnits) -> Diagnostic {
        let file = units.data.path().display();
        let has = |noun: &str| format!("{file} has {}", count(number, noun));

        match finding {
            Finding::Missing => {
                let hint =
                    "fill in each empty `text:`; `bob data update` adds those that the file lacks";
                Diagnostic::warning(has("untranslated entry") + "; the source text is used")
                    .hint(hint)
            }
            Finding::Outdated => {
                let hint = outdated_hint(self.inherits);
                let consequence = if self.inherits {
                    "; the inherited text is used, or else the source text"
                } else {
                    "; the source text is used"
                };
                Diagnostic::warning(has("outdated translation") + consequence).hint(hint)
            }
            Finding::Withheld => {
                let hint = "`publish_machine` is off; check each translation, then delete its `machine` line";
                Diagnostic::warning(has("machine translation") + "; the source text is used")
                    .hint(hint)
            }
            Finding::Unused => {
                let hint = "the text may have changed; `bob data update` finds it again or moves it to `obsolete`";
                Diagnostic::warning(has("unused entry")).hint(hint)
            }
            Finding::Untouched => Diagnostic::note(has("entry") + " still the same as the source"),
        }
    }
}

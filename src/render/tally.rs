//! What rendering shows about a data file. `summary` sums it up into one warning of each kind.

use serde::{Deserialize, Serialize};

use crate::base::diagnostic::Place;
use crate::catalog::coverage::{self, Counted, Coverage};
use crate::catalog::resolve::{State, UsedUnits};
use crate::catalog::{Matched, Scope};
use crate::yaml::{Node, NodeAddress};

/// What a data file is warned of once, however often it occurs. They are reported in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Finding {
    Missing,
    Outdated,
    Withheld,
    /// A unit has a translation that no text uses.
    Unused,
    Untouched,
}

impl Finding {
    pub(super) fn of(state: State) -> Option<Self> {
        match state {
            State::Missing => Some(Self::Missing),
            State::Outdated => Some(Self::Outdated),
            State::Withheld => Some(Self::Withheld),
            State::Untouched => Some(Self::Untouched),
            State::Same | State::Translated | State::Machine | State::Inherited => None,
        }
    }
}

/// The texts that one page needed and the units that it used.
#[derive(Default)]
pub struct Tally<'a> {
    pub(super) texts: Vec<Counted<'a>>,
    pub(super) used: UsedUnits,
    /// The shared units that were looked at, used or not.
    pub(super) seen: Vec<NodeAddress>,
    pub(super) matched: Matched,
    /// Some page got another `lang`. A file that changes none is the source text itself.
    pub(super) changes_language: bool,
    /// A hand-written binding was resolved, which may read anything in the data.
    pub has_custom_paths: bool,
    /// The data has `modifications` for the page.
    pub has_modifications: bool,
    /// The page's own units with a translation that no text uses.
    pub(super) unused: Vec<Node<'a>>,
}

impl<'a> Tally<'a> {
    /// Drops what is missing or left over, for the source language, which needs no translations.
    pub fn forget_gaps(&mut self) {
        self.texts = Vec::new();
        self.unused = Vec::new();
    }

    pub fn into_coverage(self) -> Coverage<'a> {
        Coverage::of(self.texts)
    }

    /// The share of one page's words that is done, in percent.
    pub fn percent_of_words(&self) -> f64 {
        coverage::percent_of_words(&self.texts)
    }

    /// Where a finding first occurs.
    pub fn first(&self, finding: Finding) -> Option<Place> {
        if finding == Finding::Unused {
            return Some(self.unused.first()?.place());
        }
        let has_it = |text: &&Counted| Finding::of(text.state) == Some(finding);
        Some(self.texts.iter().find(has_it)?.place())
    }

    /// Call this once every text that could use the scope has been resolved.
    pub(super) fn note_unused(&mut self, scope: &Scope<'a>) {
        for unit in self.used.unused_in(scope) {
            self.unused.push(unit.node);
        }
    }

    pub(super) fn has_gaps(&self) -> bool {
        let is_gap = |text: &Counted| {
            matches!(
                text.state,
                State::Missing | State::Outdated | State::Withheld
            )
        };
        !self.unused.is_empty() || self.texts.iter().any(is_gap)
    }
}

//! What rendering shows about a data file. It is summed up into one warning of each kind, where a
//! warning for each text would drown all others.

use std::path::Path;

use crate::base::diagnostic::{Diagnostic, Diagnostics, count};
use crate::catalog::coverage::{self, Counted, Coverage};
use crate::catalog::resolve::{State, UsedUnits};
use crate::catalog::{Matched, Scope};
use crate::yaml::Node;

/// The texts that one page needed and the units that it used, or the sum for many pages.
#[derive(Default)]
pub struct Tally<'a> {
    pub(super) texts: Vec<Counted<'a>>,
    pub(super) used: UsedUnits,
    pub(super) matched: Matched,
    /// Some page got another `lang`. A file that changes none is the source text itself.
    pub(super) changes_language: bool,
    /// The file lists documents that were not rendered, and that may use its shared units.
    pub skips_documents: bool,
    /// The units with a translation that no text uses.
    unused: Vec<Node<'a>>,
}

impl<'a> Tally<'a> {
    pub fn add(&mut self, page: Self) {
        self.texts.extend(page.texts);
        self.used.merge(page.used);
        self.matched.merge(page.matched);
        self.changes_language |= page.changes_language;
        self.unused.extend(page.unused);
    }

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

    /// Call this once every text that could use the scope has been resolved.
    pub(super) fn note_unused(&mut self, scope: &Scope<'a>) {
        for unit in self.used.unused_in(scope) {
            self.unused.push(unit.node);
        }
    }

    pub(super) fn has_gaps(&self) -> bool {
        let is_gap = |text: &Counted| matches!(text.state, State::Missing | State::Outdated);
        !self.unused.is_empty() || self.texts.iter().any(is_gap)
    }

    pub(super) fn report(self, file: &Path, inherits: bool, problems: &mut Diagnostics) {
        let coverage = Coverage::of(self.texts);
        let has =
            |number: usize, noun: &str| format!("{} has {}", file.display(), count(number, noun));

        if let Some(place) = coverage.first(State::Missing) {
            let cause = has(coverage.count(State::Missing), "untranslated entry");
            let hint =
                "fill in each empty `text:`; `bob data update` adds those that the file lacks";
            let warning = Diagnostic::warning(cause + "; the source text is used");
            problems.push(warning.place(place).hint(hint));
        }

        if let Some(place) = coverage.first(State::Outdated) {
            let cause = has(coverage.count(State::Outdated), "outdated translation");
            let hint =
                "run `bob data update`, check each translation, then delete its `review` line";
            let consequence = if inherits {
                "; the inherited text is used, or else the source text"
            } else {
                "; the source text is used"
            };
            let warning = Diagnostic::warning(cause + consequence);
            problems.push(warning.place(place).hint(hint));
        }

        if let Some(first) = self.unused.first() {
            let hint = "the text may have changed; `bob data update` finds it again or moves it to `obsolete`";
            problems.push(
                first
                    .warning(has(self.unused.len(), "unused entry"))
                    .hint(hint),
            );
        }

        if self.changes_language
            && let Some(place) = coverage.first(State::Untouched)
        {
            let cause = has(coverage.count(State::Untouched), "entry");
            problems.push(Diagnostic::note(cause + " still the same as the source").place(place));
        }
    }
}

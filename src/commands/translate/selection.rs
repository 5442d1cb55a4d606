//! Decides which units of a language file a run may fill.
//!
//! | The translation | It is filled |
//! |---|---|
//! | is missing | unless the run fills it in a language that this one inherits from |
//! | is a machine's, and outdated | always |
//! | is a machine's | with `--redo` |
//! | is a person's, and outdated | with `--outdated` |
//! | is a person's, or inherited | never |

use rustc_hash::FxHashSet;

use super::answers::Question;
use crate::catalog::inventory::Item;
use crate::catalog::resolve::State;
use crate::catalog::{Entry, memory};
use crate::files::{SiteGlob, SitePath};

/// What the flags and the engine say about the texts to translate.
#[derive(Clone, Copy)]
pub struct Selection<'s> {
    /// An empty list stands for all pages.
    pub pages: &'s [SiteGlob],
    pub redoes_machine_text: bool,
    pub replaces_outdated_text: bool,
    /// The engine reads notes, so equal words with different notes are different questions.
    pub heeds_guidance: bool,
    /// The pages for which this run also translates a language that this one inherits from.
    pub pages_of_parent: Option<&'s FxHashSet<&'s SitePath>>,
}

impl Selection<'_> {
    pub fn wants(&self, item: &Item) -> bool {
        let entry = item.entry;
        if !entry.key.is_prose() || entry.is_repeat || !self.covers(item) {
            return false;
        }

        let is_by_machine = item.unit().is_some_and(|unit| unit.machine.is_some());
        match item.resolution.state {
            State::Missing | State::Untouched if self.is_left_to_parent(item) => false,
            // A person's translation that starts with `#` is a comment to YAML, and looks missing.
            State::Missing | State::Untouched => item
                .unit()
                .is_none_or(|unit| unit.value.cut_short(entry.source()).is_none()),
            State::Outdated if !entry.message.has_words() => false,
            State::Outdated => is_by_machine || self.replaces_outdated_text,
            State::Machine | State::Withheld => self.redoes_machine_text,
            State::Same | State::Translated | State::Inherited => false,
        }
    }

    fn is_left_to_parent(&self, item: &Item) -> bool {
        self.pages_of_parent
            .is_some_and(|pages| item.uses().all(|usage| pages.contains(usage.page.path)))
    }

    /// Whether it is a person's outdated text, which only `--outdated` would have selected.
    pub fn spares(&self, item: &Item) -> bool {
        let with_outdated = Self {
            replaces_outdated_text: true,
            ..*self
        };
        item.resolution.state == State::Outdated && !self.wants(item) && with_outdated.wants(item)
    }

    /// Whether it is not wanted now, but would be with other flags.
    pub fn passes_over(&self, item: &Item) -> bool {
        let widest = Self {
            pages: &[],
            redoes_machine_text: true,
            replaces_outdated_text: true,
            ..*self
        };
        !self.wants(item) && widest.wants(item)
    }

    fn covers(&self, item: &Item) -> bool {
        let mut pages = item.uses().map(|usage| usage.page.path);
        self.pages.is_empty() || pages.any(|page| SiteGlob::any_covers(self.pages, page))
    }

    pub fn question(&self, entry: &Entry) -> Question {
        let mut question = Question {
            source: entry.source().to_owned(),
            note: None,
        };
        if self.heeds_guidance {
            question.note = memory::guidance(&entry.key, entry.note.as_deref());
        }
        question
    }
}

//! Puts translations into a language file, changing only the lines of their units.
//!
//! Whatever brings a translation from outside stores it through here. The file must list the unit
//! already, which [`super::update`] sees to.

use super::file::DataFile;
use super::unit::Unit;
use crate::base::diagnostic::Result;
use crate::yaml::{Draft, EntryId, Spot, Value};

/// What a unit is to hold from now on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NewTranslation {
    pub text: String,
    pub needs_review: bool,
}

/// A language file with translations that are yet to be written.
pub struct Store<'d> {
    draft: Draft<'d>,
    changed: usize,
}

impl<'d> Store<'d> {
    pub fn new(data: &'d DataFile) -> Self {
        Self {
            draft: Draft::new(data.yaml()),
            changed: 0,
        }
    }

    /// Gives a unit of this file a translation, unless it has that one already.
    pub fn set(&mut self, unit: &Unit<'d>, translation: NewTranslation) {
        let is_review_as_it_was = translation.needs_review == unit.needs_review;
        if unit.text == Some(&translation.text) && is_review_as_it_was {
            return;
        }
        self.changed += 1;

        let entry = self.draft.entry_of(unit.node);
        self.draft
            .put(entry, Spot::Last, "text", Value::text(translation.text));
        if !is_review_as_it_was {
            set_review(&mut self.draft, entry, translation.needs_review);
        }
    }

    /// How many units have changed.
    pub fn changed(&self) -> usize {
        self.changed
    }

    /// The file's new text.
    pub fn finish(self) -> Result<String> {
        self.draft.finish()
    }
}

/// Marks a unit for review, or takes the mark away along with the source that it recalled.
pub(super) fn set_review(draft: &mut Draft, unit: EntryId, needs_review: bool) {
    if needs_review {
        draft.put(unit, Spot::Last, "review", Value::Bare("true"));
    } else {
        remove_keys(draft, unit, &["review", "previous"]);
    }
}

pub(super) fn remove_keys(draft: &mut Draft, unit: EntryId, names: &[&str]) {
    for name in names {
        if let Some(child) = draft.child(unit, name) {
            draft.remove(child);
        }
    }
}

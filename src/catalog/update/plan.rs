//! The plan of an update: the units that the file is to have, and what happens to each existing one.
//!
//! Every existing unit starts out *unclaimed*, which means that it will be kept under `obsolete`.
//! A step has to claim it for anything else to happen, so a unit that is overlooked is not lost.

use std::borrow::Cow;

use super::existing::{ExistingId, ExistingUnits, ScopeId};
use crate::base::ids::{IdVec, define_id};
use crate::catalog::resolve::UsedUnits;
use crate::catalog::{Entry, Unit};

define_id! {
    /// A planned unit. They are numbered in the order of the pages, and of the texts in each.
    pub struct PlannedId;
}

/// The translation that a planned unit is to hold.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PlannedTranslation<'a> {
    pub text: Cow<'a, str>,
    pub needs_review: bool,
    /// The engine that wrote it, if no person did.
    pub machine: Option<&'a str>,
}

impl<'a> PlannedTranslation<'a> {
    pub fn for_review(&self) -> Self {
        Self {
            needs_review: true,
            ..self.clone()
        }
    }

    /// What a unit offers as the translation of an entry.
    pub fn in_unit(unit: &Unit<'a>, entry: &Entry) -> Option<Self> {
        Self::from_text(unit.text?.into(), unit, entry)
    }

    /// The same for a text that was joined from several units, of which `unit` is the first.
    pub fn from_text(text: Cow<'a, str>, unit: &Unit<'a>, entry: &Entry) -> Option<Self> {
        // In a plain copy of `data.yaml`, a value that is still the source is no translation.
        let is_untouched = unit.original.is_none() && text == entry.source() && entry.is_in_page();
        if is_untouched {
            return None;
        }
        Some(Self {
            text,
            needs_review: unit.needs_review,
            machine: unit.machine,
        })
    }
}

/// How far a translation has come. Where there is a choice, the greater one is taken.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Maturity {
    Missing,
    ForReview,
    ByMachine,
    Done,
}

impl Maturity {
    pub fn of(translation: Option<&PlannedTranslation>) -> Self {
        match translation {
            None => Self::Missing,
            Some(translation) if translation.needs_review => Self::ForReview,
            Some(translation) if translation.machine.is_some() => Self::ByMachine,
            Some(_) => Self::Done,
        }
    }
}

/// One unit of the updated file.
pub struct PlannedUnit<'a> {
    pub scope: ScopeId,
    pub entry: &'a Entry,
    pub translation: Option<PlannedTranslation<'a>>,
    /// The source that a translation under review was written for.
    pub previous: Option<&'a str>,
    /// The existing unit whose lines become this one, so that its comments and unknown keys stay.
    pub reuses: Option<ExistingId>,
    /// The existing unit that a match has found for it.
    pub matched: Option<ExistingId>,
    /// It is for its source under any key.
    pub is_common: bool,
    /// It takes over from a common unit, whose lines only one planned unit can reuse.
    pub follows_common_unit: bool,
}

impl PlannedUnit<'_> {
    /// Whether the file has a unit for its text already, be it an empty one.
    pub fn is_listed(&self) -> bool {
        self.reuses.is_some() || self.follows_common_unit
    }

    /// Whether no existing unit was found for it so far, not even an empty one.
    pub fn is_unmatched(&self) -> bool {
        self.translation.is_none() && !self.is_listed()
    }

    pub fn text(&self) -> Option<&str> {
        Some(&self.translation.as_ref()?.text)
    }

    /// The engine that wrote its translation, if no person did.
    pub fn machine(&self) -> Option<&str> {
        self.translation.as_ref()?.machine
    }

    pub fn needs_review(&self) -> bool {
        Maturity::of(self.translation.as_ref()) == Maturity::ForReview
    }
}

/// What the update does with an existing unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Nothing has claimed it, so it moves under `obsolete` or stays there.
    KeepAsObsolete,
    /// A planned unit reuses it.
    Reuse,
    /// A planned unit with another source reuses it. A copy of it as it was goes under `obsolete`,
    /// in case that source comes back.
    ReuseAndKeepCopy,
    /// It is removed, since this planned unit says all that it said. That one gets its comments.
    MergeInto(PlannedId),
    /// It is removed, since nothing would be lost with it. Its comments stay where it was.
    Remove,
}

/// What the steps of an update have decided so far.
pub struct UpdatePlan<'a> {
    pub existing: &'a ExistingUnits<'a>,
    pub units: IdVec<PlannedId, PlannedUnit<'a>>,
    pub actions: IdVec<ExistingId, Action>,
    /// The existing units that resolving the pages' texts drew on. These include the units of the
    /// original Bob that were joined into a sentence, or found under another id.
    pub resolved: UsedUnits,
}

impl<'a> UpdatePlan<'a> {
    pub fn new(existing: &'a ExistingUnits<'a>) -> Self {
        Self {
            existing,
            units: IdVec::default(),
            actions: existing.iter().map(|_| Action::KeepAsObsolete).collect(),
            resolved: UsedUnits::default(),
        }
    }

    /// Plans a unit, and claims the existing one that it reuses.
    pub fn add(
        &mut self,
        scope: ScopeId,
        entry: &'a Entry,
        translation: Option<PlannedTranslation<'a>>,
        reuses: Option<ExistingId>,
    ) -> PlannedId {
        if let Some(existing) = reuses {
            self.actions[existing] = Action::Reuse;
        }
        self.units.push(PlannedUnit {
            scope,
            entry,
            translation,
            previous: None,
            reuses,
            matched: None,
            is_common: false,
            follows_common_unit: false,
        })
    }

    /// Lets a planned unit that reuses nothing so far reuse an existing one.
    pub fn reuse(&mut self, planned: PlannedId, existing: ExistingId) {
        self.units[planned].reuses = Some(existing);
        self.actions[existing] = Action::Reuse;
    }

    /// The unit that a planned one reuses, if it has the right scope and key already.
    pub fn reused_in_place(&self, planned: &PlannedUnit) -> Option<ExistingId> {
        planned.reuses.filter(|&id| {
            let existing = &self.existing[id];
            existing.is_in(planned.scope) && *existing.key == planned.entry.key
        })
    }

    pub fn is_unclaimed(&self, existing: ExistingId) -> bool {
        self.actions[existing] == Action::KeepAsObsolete
    }
}

//! The units that a language file has before the update, as one numbered list.
//!
//! Matches are looked for in this list and nowhere else.

use std::borrow::Cow;
use std::ops::Index;

use rustc_hash::FxHashMap;

use super::contents::ExistingContents;
use crate::base::ids::{IdVec, define_id};
use crate::catalog::{Entry, Key, PageId, Scope, Unit};
use crate::message::relabel::{Original, has_same_words, relabel};
use crate::yaml::NodeId;

define_id! {
    /// An existing unit. The shared ones come first, then each page's, then the obsolete ones.
    pub struct ExistingId;
}

/// A scope of the updated file: `"*"`, or a page of the site.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ScopeId {
    Shared,
    Page(PageId),
}

/// Where an existing unit stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Location {
    Scope(ScopeId),
    /// Under a page that the site no longer has.
    GonePage,
    Obsolete,
}

/// A unit of the file as it is before the update.
pub struct ExistingUnit<'a> {
    pub key: &'a Key<'a>,
    pub unit: &'a Unit<'a>,
    pub location: Location,
    /// The path under which the file lists it, or did before it became obsolete.
    pub page_path: Option<&'a str>,
    /// Another unit of its scope has its key, and says all that this one does.
    pub is_repeat: bool,
    /// For a translation under review, the one that it was made from, if the file still has that.
    pub borrowed_text: Option<&'a str>,
}

impl<'a> ExistingUnit<'a> {
    pub fn is_in(&self, scope: ScopeId) -> bool {
        self.location == Location::Scope(scope)
    }

    pub fn is_obsolete(&self) -> bool {
        self.location == Location::Obsolete
    }

    /// The source that its translation was written for, if it says.
    pub fn translated_source(&self) -> Option<&'a str> {
        self.unit.previous().or(self.unit.original)
    }

    /// Its translation with the placeholders of [`Self::translated_source`], if the file has that.
    pub fn text_as_written(&self) -> Option<&'a str> {
        self.borrowed_text.or(self.unit.text)
    }

    /// Whether it is under review, and still has the very text that it was made from.
    pub fn is_plain_copy(&self) -> bool {
        self.borrowed_text.is_some() && self.borrowed_text == self.unit.text
    }

    /// Its translation, with the placeholders of this text.
    pub fn text_for(&self, entry: &Entry) -> Option<Cow<'a, str>> {
        // The first two releases copied a translation for review without relabelling it.
        if self.is_plain_copy()
            && let Some(previous) = self.unit.previous()
        {
            let previous = Original::without_note(previous);
            return Some(relabel(self.unit.text?, previous, entry.original()));
        }
        self.unit.text_for(entry)
    }
}

/// All existing units, indexed by [`ExistingId`].
#[derive(Default)]
pub struct ExistingUnits<'a> {
    units: IdVec<ExistingId, ExistingUnit<'a>>,
    by_position: FxHashMap<NodeId, ExistingId>,
}

impl<'a> ExistingUnits<'a> {
    pub fn of(contents: &'a ExistingContents<'a>) -> Self {
        let mut all = Self::default();
        all.add_scope(&contents.shared, Location::Scope(ScopeId::Shared), None);

        for listing in contents.listings.values() {
            let location = match listing.page {
                Some(page) => Location::Scope(ScopeId::Page(page)),
                None => Location::GonePage,
            };
            all.add_scope(&listing.scope, location, Some(listing.path.as_str()));
        }

        for obsolete in &contents.obsolete_units {
            all.units.push(ExistingUnit {
                key: &obsolete.key,
                unit: &obsolete.unit,
                location: Location::Obsolete,
                page_path: obsolete.page_path,
                is_repeat: false,
                borrowed_text: None,
            });
        }

        let positions = all.iter().map(|(id, own)| (own.unit.position(), id));
        all.by_position = positions.collect();
        all.find_borrowed_texts();
        all
    }

    fn find_borrowed_texts(&mut self) {
        let mut by_source = FxHashMap::<&str, Vec<&str>>::default();
        for existing in self.units.values() {
            if let Some(previous) = existing.unit.previous() {
                by_source.insert(previous, Vec::new());
            }
        }
        if by_source.is_empty() {
            return;
        }

        for existing in self.units.values() {
            if let Some(source) = existing.unit.original
                && let Some(texts) = by_source.get_mut(source)
            {
                texts.extend(existing.unit.text);
            }
        }

        for existing in self.units.values_mut() {
            if let Some(previous) = existing.unit.previous()
                && let Some(text) = existing.unit.text
                && let Some(texts) = by_source.get(previous)
            {
                let mut texts = texts.iter().copied();
                existing.borrowed_text = texts.find(|other| has_same_words(other, text));
            }
        }
    }

    /// Lists a unit that stands in no language file, and so cannot be found by [`Self::id_of`].
    pub fn add_unlisted(&mut self, unit: ExistingUnit<'a>) {
        self.units.push(unit);
    }

    fn add_scope(&mut self, scope: &'a Scope<'a>, location: Location, page_path: Option<&'a str>) {
        let existing = |key, unit, is_repeat| ExistingUnit {
            key,
            unit,
            location,
            page_path,
            is_repeat,
            borrowed_text: None,
        };

        for (key, unit) in &scope.units {
            self.units.push(existing(key, unit, false));
        }
        for (key, unit) in &scope.repeats {
            self.units.push(existing(key, unit, true));
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (ExistingId, &ExistingUnit<'a>)> {
        self.units.iter()
    }

    /// The id of a unit of this file.
    #[expect(
        clippy::indexing_slicing,
        reason = "every unit is listed, so a miss is a bug"
    )]
    pub fn id_of(&self, unit: &Unit) -> ExistingId {
        self.by_position[&unit.position()]
    }
}

impl<'a> Index<ExistingId> for ExistingUnits<'a> {
    type Output = ExistingUnit<'a>;

    fn index(&self, id: ExistingId) -> &ExistingUnit<'a> {
        &self.units[id]
    }
}

//! Finds the text of today's site that an incoming unit translates.
//!
//! The source must be the same as at the export. The text with the unit's id is tried first. Then
//! come those with its key on any page, since a page may have been renamed, or its text may have
//! become shared.

use rustc_hash::FxHashMap;

use super::alignment::Alignment;
use super::incoming::{IncomingUnit, WrittenId};
use super::outgoing::is_exchanged;
use crate::catalog::inventory::Item;

/// The text that an incoming unit translates.
pub(super) struct Match<'a> {
    pub item: &'a Item<'a>,
    pub alignment: Alignment<'a>,
    pub found_by: FoundBy,
}

/// How a text was found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FoundBy {
    /// It is where it was at the export.
    Id,
    /// It has moved to another page, or into or out of the shared texts.
    Key,
}

/// An index of the texts that an export would have today.
pub(super) struct TextFinder<'a> {
    by_id: FxHashMap<WrittenId, &'a Item<'a>>,
    /// The keys are spelled as in an id.
    by_key: FxHashMap<String, Vec<&'a Item<'a>>>,
}

impl<'a> TextFinder<'a> {
    pub fn new(items: &'a [Item<'a>]) -> Self {
        let mut by_id = FxHashMap::default();
        let mut by_key = FxHashMap::<_, Vec<_>>::default();

        for item in items.iter().filter(|item| is_exchanged(item)) {
            by_id.insert(WrittenId::of(&item.id()), item);

            let key = item.key.to_string();
            by_key.entry(key).or_default().push(item);
        }
        Self { by_id, by_key }
    }

    /// There is no match if the unit's source has changed or is gone.
    pub fn find(&self, unit: &'a IncomingUnit) -> Option<Match<'a>> {
        if let Some(&item) = self.by_id.get(&unit.id)
            && let Some(alignment) = Alignment::between(&unit.source, &item.entry.message)
        {
            return Some(Match {
                item,
                alignment,
                found_by: FoundBy::Id,
            });
        }
        self.find_by_key(unit)
    }

    /// Of several texts with the unit's key and source, this takes a shared one, or else the last.
    fn find_by_key(&self, unit: &'a IncomingUnit) -> Option<Match<'a>> {
        let mut keys = unit.id.possible_keys();
        let candidates = keys.find_map(|key| self.by_key.get(key))?;

        let mut matches = Vec::new();
        for &item in candidates {
            if let Some(alignment) = Alignment::between(&unit.source, &item.entry.message) {
                matches.push(Match {
                    item,
                    alignment,
                    found_by: FoundBy::Key,
                });
            }
        }
        matches
            .into_iter()
            .max_by_key(|found| found.item.is_shared())
    }
}

//! Tells which of today's texts a unit of a translator's file is for, if `finder` has none.
//!
//! Its source has changed or is gone, so `update` says where it would carry the unit.

use rustc_hash::FxHashMap;

use super::finder::Match;
use super::incoming::IncomingUnit;
use super::outgoing::is_exchanged;
use crate::base::ids::IdVec;
use crate::catalog::inventory::Item;
use crate::catalog::unit::UnitId;
use crate::catalog::update::carry::{self, CurrentText, FormerId, FormerUnit, Successor};
use crate::catalog::{DataFile, Key, Pages};
use crate::message::id;

/// A language file that is up to date, with the site's pages and its inventory of them.
#[derive(Clone, Copy)]
pub struct ImportDestination<'a> {
    pub data: &'a DataFile,
    pub pages: &'a Pages<'a>,
    pub items: &'a [Item<'a>],
}

/// A unit whose source the site no longer has under that key.
pub(super) struct Changed<'a> {
    pub incoming: &'a IncomingUnit,
    /// The same unit, as a language file would have held it.
    pub former: FormerUnit,
    pub successors: Vec<Successor<'a>>,
}

/// Finds the successors of the units for which nothing was `found`.
pub(super) fn changed_units<'a>(
    units: &'a [IncomingUnit],
    found: &[Option<Match<'a>>],
    site: ImportDestination<'a>,
) -> Vec<Changed<'a>> {
    if found.iter().all(Option::is_some) {
        return Vec::new();
    }

    // The others are listed too, in the file's order, since a text may be known by its neighbours.
    let mut former = IdVec::<FormerId, FormerUnit>::default();
    let mut by_id = FxHashMap::default();
    let mut not_found = FxHashMap::default();
    for (unit, found) in units.iter().zip(found) {
        if let Some(found) = found {
            let slot = by_id.entry(found.item.id());
            slot.or_insert_with(|| former.push(former_unit(unit)));
        } else {
            not_found.insert(former.push(former_unit(unit)), unit);
        }
    }

    let mut current = Vec::new();
    for item in site.items.iter().filter(|item| is_exchanged(item)) {
        let former = by_id.get(&item.id()).copied();
        current.push(CurrentText { item, former });
    }
    let successors = carry::successors(&former, &current, site.data, site.pages);

    let mut changed = Vec::new();
    let ids = former.ids();
    let carried = former.into_vec().into_iter().zip(successors.into_vec());
    for (id, (former, successors)) in ids.zip(carried) {
        if let Some(&incoming) = not_found.get(&id) {
            changed.push(Changed {
                incoming,
                former,
                successors,
            });
        }
    }
    changed
}

fn former_unit(unit: &IncomingUnit) -> FormerUnit {
    let source = unit.spell(&unit.source);
    let translation = unit.translation(unit.spell(&unit.target));
    let mut text = None;
    if unit.is_translated() {
        text = Some(translation.text);
    }

    // A tool may have dropped the id. One that names a URL is not bob's, and must not set it.
    let id = match unit.id.as_str().parse::<UnitId>() {
        Ok(id) if id.key.is_prose() => id,
        _ => UnitId {
            page: None,
            key: Key::Text(id::exact(&source).into()),
        },
    };

    FormerUnit {
        id,
        source,
        text,
        needs_review: translation.needs_review,
        author: translation.author,
    }
}

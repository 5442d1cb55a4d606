//! Tells for each unit of a translator's file which of today's texts it is for.
//!
//! Most are found as they are. For the others, whose source has changed or is gone, `update` says
//! where it would carry them.

use rustc_hash::FxHashMap;

use super::finder::{Finder, Match};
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
pub struct Destination<'a> {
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

/// The units of one file, each in the file's order.
#[derive(Default)]
pub(super) struct Placement<'a> {
    pub found: Vec<(&'a IncomingUnit, Match<'a>)>,
    pub changed: Vec<Changed<'a>>,
}

impl<'a> Placement<'a> {
    pub fn of(units: &'a [IncomingUnit], finder: &Finder<'a>, site: Destination<'a>) -> Self {
        let mut placement = Self::default();
        let mut not_found = Vec::new();
        for unit in units {
            match finder.find(unit) {
                Some(found) => placement.found.push((unit, found)),
                None => not_found.push(unit),
            }
        }
        if not_found.is_empty() {
            return placement;
        }

        // These come first, so that they line up with `not_found` below.
        let mut former = IdVec::default();
        for unit in &not_found {
            former.push(former_unit(unit));
        }
        let current = placement.current_texts(site.items, &mut former);
        let successors = carry::successors(&former, &current, site.data, site.pages);

        let carried = former.into_vec().into_iter().zip(successors.into_vec());
        for (incoming, (former, successors)) in not_found.into_iter().zip(carried) {
            placement.changed.push(Changed {
                incoming,
                former,
                successors,
            });
        }
        placement
    }

    /// Lists today's texts, and adds the units that were found for them to `former`.
    fn current_texts(
        &self,
        items: &'a [Item<'a>],
        former: &mut IdVec<FormerId, FormerUnit>,
    ) -> Vec<CurrentText<'a>> {
        let mut by_id = FxHashMap::default();
        for (unit, found) in &self.found {
            let id = found.item.id();
            by_id
                .entry(id)
                .or_insert_with(|| former.push(former_unit(unit)));
        }

        let mut current = Vec::new();
        for item in items.iter().filter(|item| is_exchanged(item)) {
            let former = by_id.get(&item.id()).copied();
            current.push(CurrentText { item, former });
        }
        current
    }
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

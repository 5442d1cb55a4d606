//! Tells where an update would carry translations that were made for an earlier state of the site.
//!
//! A translator's file is such a state. Its units stand in for the existing units of a plan, and
//! today's texts are planned as in any update, so the same steps find the same matches. Nothing is
//! written here.

use rustc_hash::FxHashMap;

use super::existing::{ExistingId, ExistingUnit, ExistingUnits, Location, ScopeId};
use super::plan::{PlannedTranslation, UpdatePlan};
use super::{numbers, reworded, same_source};
use crate::base::ids::IdVec;
use crate::catalog::inventory::Item;
use crate::catalog::unit::UnitId;
use crate::catalog::{Author, DataFile, PageId, Pages, Unit};
use crate::files::SitePath;

/// A [`FormerUnit`]. It has the same number as the existing unit that stands for it.
pub type FormerId = ExistingId;

/// A unit as it was for an earlier state of the site.
pub struct FormerUnit {
    pub id: UnitId,
    pub source: String,
    pub text: Option<String>,
    pub needs_review: bool,
    pub author: Author,
}

/// One of today's texts.
pub struct CurrentText<'a> {
    pub item: &'a Item<'a>,
    /// Its unit in the earlier state, if the text was there and has not changed.
    pub former: Option<FormerId>,
}

/// One of today's texts, which takes over from a former unit.
pub struct Successor<'a> {
    pub item: &'a Item<'a>,
    /// The former unit's translation, with the placeholders of this text.
    pub text: Option<String>,
    pub needs_review: bool,
    /// Its source is not the one that was translated.
    pub is_reworded: bool,
}

/// Returns the successors of each former unit. `data` is the file that `current` was listed from.
pub fn successors<'a>(
    former: &IdVec<FormerId, FormerUnit>,
    current: &[CurrentText<'a>],
    data: &DataFile,
    pages: &Pages<'a>,
) -> IdVec<FormerId, Vec<Successor<'a>>> {
    let by_path = pages.iter().map(|(id, page)| (page.path.as_str(), id));
    let by_path: FxHashMap<&str, PageId> = by_path.collect();
    // A page that is gone has no scope.
    let scope_of = |page: Option<&SitePath>| match page {
        Some(path) => by_path.get(path.as_str()).copied().map(ScopeId::Page),
        None => Some(ScopeId::Shared),
    };
    let units: IdVec<FormerId, Unit> = former.values().map(|one| as_unit(one, data)).collect();

    let mut existing = ExistingUnits::default();
    for (id, one) in former.iter() {
        let page = one.id.page.as_ref();
        existing.add_unlisted(ExistingUnit {
            key: &one.id.key,
            unit: &units[id],
            location: scope_of(page).map_or(Location::GonePage, Location::Scope),
            page_path: page.map(SitePath::as_str),
            is_repeat: false,
            borrowed_text: None,
        });
    }

    let mut plan = UpdatePlan::new(&existing);
    for CurrentText { item, former } in current {
        let scope = scope_of(item.id().page.as_ref()).unwrap_or(ScopeId::Shared);
        let translation = former.and_then(|id| PlannedTranslation::in_unit(&units[id], item.entry));
        plan.add(scope, item.entry, translation, *former);
    }
    same_source::find_matches(&mut plan, pages);
    numbers::propose_matches(&mut plan);
    reworded::find_matches(&mut plan);

    let mut successors: IdVec<FormerId, Vec<_>> = former.ids().map(|_| Vec::new()).collect();
    for (text, planned) in current.iter().zip(plan.units.values()) {
        if let Some(matched) = planned.matched {
            successors[matched].push(Successor {
                item: text.item,
                text: planned.text().map(str::to_owned),
                needs_review: planned.needs_review(),
                is_reworded: !existing[matched].unit.is_for(planned.entry.source()),
            });
        }
    }
    successors
}

/// Matching never asks where a unit is written, so the root of the file stands in for that.
fn as_unit<'u>(former: &'u FormerUnit, data: &'u DataFile) -> Unit<'u> {
    Unit {
        node: data.yaml().root(),
        value: data.yaml().root(),
        text: former.text.as_deref(),
        original: Some(&former.source),
        needs_review: former.needs_review,
        machine: former.author.engine(),
        is_common: false,
        has_other_keys: false,
    }
}

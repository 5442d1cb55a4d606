//! Lists the texts of all pages, each with what the language file has for it before the update.

use std::cmp::Reverse;

use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::contents::ExistingContents;
use super::existing::{ExistingId, ExistingUnits};
use super::plan::{Maturity, PlannedTranslation};
use crate::base::ids::define_id;
use crate::base::language::{Language, PluralForm};
use crate::catalog::resolve::{Resolution, Resolver, UsedUnits};
use crate::catalog::{Entry, Key, PageId, Pages, Scope, Unit};

define_id! {
    /// A text that is to have one unit for several keys.
    pub struct CommonId;
}

/// One text on one page.
pub struct Occurrence<'a> {
    pub page: PageId,
    pub entry: &'a Entry,
    /// What the page's own scope has for it, or else the common unit that it falls back on.
    pub translation: Option<PlannedTranslation<'a>>,
    /// The page's unit with this key, if it is for this very source.
    pub own_unit: Option<ExistingId>,
    /// The same under `"*"`.
    pub shared_unit: Option<&'a Unit<'a>>,
    /// The common unit of its text, if no other unit has a translation for it.
    pub common_unit: Option<&'a Unit<'a>>,
    /// Whether the page lists it, if it is not shared.
    pub needs_a_unit: bool,
    pub sharing: Sharing,
}

impl<'a> Occurrence<'a> {
    /// Its translation, in whichever scope that stands.
    pub fn current_translation(&self) -> Option<PlannedTranslation<'a>> {
        if self.translation.is_some() {
            return self.translation.clone();
        }
        PlannedTranslation::in_unit(self.shared_unit?, self.entry)
    }

    /// Whether the file has a unit for it, be it an empty one.
    pub fn is_listed(&self) -> bool {
        self.own_unit.is_some() || self.shared_unit.is_some() || self.common_unit.is_some()
    }
}

/// When a text is listed under `"*"`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sharing {
    /// The language can do without it, as without most URLs, or it differs from a common unit.
    Never,
    /// It needs a translation, and one is enough for all pages that have it.
    IfOnSeveralPages,
    /// The language could do without it, but someone has put it there.
    Always,
    /// It has one unit with the equal text under other keys.
    Common(CommonId),
}

/// Whether people have finished translations that differ for these occurrences of one text.
pub fn are_disputed<'o, 'a: 'o>(occurrences: impl Iterator<Item = &'o Occurrence<'a>>) -> bool {
    let mut finished = occurrences
        .filter_map(Occurrence::current_translation)
        .filter(|translation| Maturity::of(Some(translation)) == Maturity::Done);

    match finished.next() {
        Some(first) => finished.any(|other| other != first),
        None => false,
    }
}

/// The translation of these occurrences of one text that has come furthest, and that most of them
/// agree on. Of equally good ones, it is the first.
pub fn best_translation<'o, 'a: 'o>(
    occurrences: impl Iterator<Item = &'o Occurrence<'a>>,
) -> Option<PlannedTranslation<'a>> {
    let mut votes = IndexMap::<PlannedTranslation, usize, FxBuildHasher>::default();
    for translation in occurrences.filter_map(Occurrence::current_translation) {
        *votes.entry(translation).or_default() += 1;
    }

    let best = votes
        .into_iter()
        .min_by_key(|(translation, votes)| Reverse((Maturity::of(Some(translation)), *votes)));
    best.map(|(translation, _)| translation)
}

/// Returns the texts in the order of the pages, and the units that resolving them drew on.
pub fn find<'a>(
    contents: &'a ExistingContents<'a>,
    existing: &'a ExistingUnits<'a>,
    language: &Language,
    pages: &Pages<'a>,
) -> (Vec<Occurrence<'a>>, UsedUnits) {
    let mut obsolete_targets = FxHashSet::default();
    for obsolete in &contents.obsolete_units {
        if !obsolete.key.is_prose()
            && let Some(path) = obsolete.page_path
        {
            obsolete_targets.insert((path, &obsolete.key));
        }
    }
    let finder = OccurrenceFinder {
        contents,
        existing,
        pages,
        plural_forms: &language.plural_forms(),
        obsolete_targets,
    };

    let ids: Vec<PageId> = pages.ids().collect();
    let by_page: Vec<_> = ids.par_iter().map(|&page| finder.on_page(page)).collect();

    let mut all = Vec::new();
    let mut all_resolved = UsedUnits::default();
    for (occurrences, resolved) in by_page {
        all.extend(occurrences);
        all_resolved.merge(resolved);
    }
    (all, all_resolved)
}

/// What is needed to look up the texts of any page.
struct OccurrenceFinder<'f, 'a> {
    contents: &'a ExistingContents<'a>,
    existing: &'a ExistingUnits<'a>,
    pages: &'f Pages<'a>,
    plural_forms: &'f [PluralForm],
    /// The page's path and the key of each obsolete URL. It needs a unit to come back to.
    obsolete_targets: FxHashSet<(&'a str, &'a Key<'a>)>,
}

impl<'a> OccurrenceFinder<'_, 'a> {
    fn on_page(&self, page: PageId) -> (Vec<Occurrence<'a>>, UsedUnits) {
        let empty = Scope::default();
        let listing = self.contents.listing_of(page);
        let own = listing.map_or(&empty, |listing| &listing.scope);

        // The shared scope is left out, to learn what the page itself says.
        let entries = self.pages[page].entries;
        let resolver = Resolver::new(own, &empty, entries);

        let mut occurrences = Vec::with_capacity(entries.len());
        let mut resolved = UsedUnits::default();
        for entry in entries {
            if entry.is_repeat || !entry.takes_a_unit() {
                continue;
            }
            let resolution = resolver.resolve(entry);
            resolved.add(&resolution);
            occurrences.push(self.occurrence(page, entry, own, resolution));
        }
        (occurrences, resolved)
    }

    fn occurrence(
        &self,
        page: PageId,
        entry: &'a Entry,
        own: &Scope<'a>,
        resolution: Resolution<'_, 'a>,
    ) -> Occurrence<'a> {
        let unit_with_key = own.unit(&entry.key);
        let own_unit = unit_with_key.filter(|unit| unit.is_for(entry.source()));
        let mut translation = match own_unit {
            Some(unit) => PlannedTranslation::in_unit(unit, entry),
            None => translation_by_other_ids(resolution, entry),
        };

        let shared = &self.contents.shared;
        let shared_unit = shared
            .unit(&entry.key)
            .filter(|unit| unit.is_for(entry.source()));
        let common_unit = match translation {
            Some(_) => None,
            None => self.common_unit(entry, shared_unit),
        };
        if let Some(unit) = common_unit {
            translation = PlannedTranslation::in_unit(unit, entry);
        }

        // A URL or plural form that the language can do without is listed only if someone set it.
        let path = self.pages[page].path.as_str();
        let is_needed = entry.is_needed(self.plural_forms);
        let needs_a_unit = is_needed
            || translation.is_some()
            || unit_with_key.is_some_and(|unit| is_set(unit, entry))
            || self.obsolete_targets.contains(&(path, &entry.key));

        let sharing = match shared_unit {
            _ if is_needed => Sharing::IfOnSeveralPages,
            Some(unit) if is_set(unit, entry) => Sharing::Always,
            _ => Sharing::Never,
        };

        Occurrence {
            page,
            entry,
            translation,
            own_unit: own_unit.map(|unit| self.existing.id_of(unit)),
            shared_unit,
            common_unit,
            needs_a_unit,
            sharing,
        }
    }

    /// The common unit of a text, unless `shared_unit` is another one and has a translation.
    fn common_unit(&self, entry: &Entry, shared_unit: Option<&Unit>) -> Option<&'a Unit<'a>> {
        let (key, common) = self.contents.shared.common_unit(entry.source())?;
        if *key == entry.key {
            return Some(common);
        }

        let is_translated = shared_unit.is_some_and(|unit| unit.text.is_some());
        if is_translated || !entry.may_take_common_unit() {
            return None;
        }
        Some(common)
    }
}

/// What a file for the original Bob has for a text that has no unit under its own key.
fn translation_by_other_ids<'a>(
    resolution: Resolution<'_, 'a>,
    entry: &Entry,
) -> Option<PlannedTranslation<'a>> {
    let unit = resolution.unit()?;
    PlannedTranslation::from_text(resolution.text?, unit, entry)
}

/// Whether a unit is more than an untouched line of a copied `data.yaml`.
fn is_set(unit: &Unit, entry: &Entry) -> bool {
    unit.original.is_some() || PlannedTranslation::in_unit(unit, entry).is_some()
}

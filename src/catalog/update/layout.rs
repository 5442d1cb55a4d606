//! Plans a unit for each text of the site: once under `"*"` if it stands on several pages, and
//! otherwise with its page.
//!
//! A planned unit starts with the translation that the file already has for its key and source.
//! A page that translates a shared text differently keeps a unit of its own beside the shared one.

use std::cmp::Reverse;

use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::contents::Contents;
use super::existing::{ExistingId, ExistingUnits, ScopeId};
use super::plan::{Action, Plan, PlannedId, Progress, Translation};
use crate::base::language::{Language, PluralForm};
use crate::catalog::resolve::{Resolution, Resolver, UsedUnits};
use crate::catalog::unit::is_same_text;
use crate::catalog::{Entry, Key, PageId, Pages, Scope, Unit};

/// One text on one page, with what that page's own scope has for it.
struct Occurrence<'a> {
    page: PageId,
    entry: &'a Entry,
    translation: Option<Translation<'a>>,
    /// The page's unit with this key, if it is for this very source.
    own_unit: Option<ExistingId>,
    /// Whether the page lists it, if it is not shared.
    needs_a_unit: bool,
    sharing: Sharing,
}

/// When a text is listed under `"*"`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sharing {
    /// The language can do without it, as without most URLs.
    Never,
    /// It needs a translation, and one is enough for all pages that have it.
    IfOnSeveralPages,
    /// The language could do without it, but someone has put it there.
    Always,
}

/// The occurrences of one source under one key.
struct SharedText<'o, 'a> {
    source: &'a str,
    occurrences: Vec<&'o Occurrence<'a>>,
}

/// A unit that is planned under `"*"`.
#[derive(Clone, Copy)]
struct SharedUnit {
    id: PlannedId,
    /// The file had no shared unit for this text.
    is_new: bool,
}

pub fn plan_units<'a>(
    plan: &mut Plan<'a>,
    contents: &'a Contents<'a>,
    language: &Language,
    pages: &Pages<'a>,
) {
    let occurrences = find_occurrences(plan, contents, language, pages);
    let shared_texts = choose_shared_texts(&occurrences, &contents.shared);

    let mut shared_units = FxHashMap::<&Key, SharedUnit>::default();
    for occurrence in &occurrences {
        let entry = occurrence.entry;

        if occurrence.sharing != Sharing::Never
            && let Some(text) = shared_texts.get(&entry.key)
            && text.source == entry.source()
        {
            let shared = *shared_units
                .entry(&entry.key)
                .or_insert_with(|| plan_shared_unit(plan, &contents.shared, entry, text));
            plan_beside_shared_unit(plan, occurrence, shared);
        } else {
            plan_with_page(plan, occurrence);
        }
    }
}

/// Lists the texts of all pages in order, and tells the plan which units resolving them drew on.
fn find_occurrences<'a>(
    plan: &mut Plan<'a>,
    contents: &'a Contents<'a>,
    language: &Language,
    pages: &Pages<'a>,
) -> Vec<Occurrence<'a>> {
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
        existing: plan.existing,
        pages,
        plural_forms: &language.plural_forms(),
        obsolete_targets,
    };

    let ids: Vec<PageId> = pages.ids().collect();
    let by_page: Vec<_> = ids.par_iter().map(|&page| finder.on_page(page)).collect();

    let mut all = Vec::new();
    for (occurrences, resolved) in by_page {
        all.extend(occurrences);
        plan.resolved.merge(resolved);
    }
    all
}

/// What is needed to look up the texts of any page.
struct OccurrenceFinder<'f, 'a> {
    contents: &'a Contents<'a>,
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
        let translation = match own_unit {
            Some(unit) => Translation::in_unit(unit, entry),
            None => translation_by_other_ids(resolution, entry),
        };

        // A URL or plural form that the language can do without is listed only if someone set it.
        let path = self.pages[page].path.as_str();
        let needs_a_unit = entry.is_needed(self.plural_forms)
            || translation.is_some()
            || unit_with_key.is_some_and(|unit| is_set(unit, entry))
            || self.obsolete_targets.contains(&(path, &entry.key));

        Occurrence {
            page,
            entry,
            translation,
            own_unit: own_unit.map(|unit| self.existing.id_of(unit)),
            needs_a_unit,
            sharing: self.sharing(entry),
        }
    }

    fn sharing(&self, entry: &Entry) -> Sharing {
        if entry.is_needed(self.plural_forms) {
            return Sharing::IfOnSeveralPages;
        }
        match self.contents.shared.unit(&entry.key) {
            Some(unit) if unit.is_for(entry.source()) && is_set(unit, entry) => Sharing::Always,
            _ => Sharing::Never,
        }
    }
}

/// What a file for the original Bob has for a text that has no unit under its own key.
fn translation_by_other_ids<'a>(
    resolution: Resolution<'_, 'a>,
    entry: &Entry,
) -> Option<Translation<'a>> {
    let unit = resolution.unit()?;
    Translation::from_text(resolution.text?, unit, entry)
}

/// Whether a unit is more than an untouched line of a copied `data.yaml`.
fn is_set(unit: &Unit, entry: &Entry) -> bool {
    unit.original.is_some() || Translation::in_unit(unit, entry).is_some()
}

/// Decides which text each key under `"*"` is for.
fn choose_shared_texts<'o, 'a>(
    occurrences: &'o [Occurrence<'a>],
    shared: &Scope,
) -> FxHashMap<&'a Key<'a>, SharedText<'o, 'a>> {
    let mut groups = IndexMap::<(&Key, &str), Vec<&Occurrence>, FxBuildHasher>::default();
    for occurrence in occurrences {
        if occurrence.sharing != Sharing::Never {
            let text = (&occurrence.entry.key, occurrence.entry.source());
            groups.entry(text).or_default().push(occurrence);
        }
    }

    let mut chosen = FxHashMap::default();
    for ((key, source), occurrences) in groups {
        let is_always_shared = occurrences.iter().any(|one| one.sharing == Sharing::Always);
        if occurrences.len() == 1 && !is_always_shared {
            continue;
        }

        // Two texts may have one key on different pages, and only one of them can be shared. That
        // is the one that already is, or else the one on more pages, or else the first.
        let shared_source = shared.unit(key).and_then(|unit| unit.original);
        let rank = |text: &SharedText| {
            let is_shared = shared_source.is_some_and(|source| is_same_text(source, text.source));
            (is_shared, text.occurrences.len())
        };
        let text = SharedText {
            source,
            occurrences,
        };
        if chosen.get(key).is_none_or(|best| rank(best) < rank(&text)) {
            chosen.insert(key, text);
        }
    }
    chosen
}

fn plan_shared_unit<'a>(
    plan: &mut Plan<'a>,
    shared: &Scope<'a>,
    entry: &'a Entry,
    text: &SharedText<'_, 'a>,
) -> SharedUnit {
    if let Some(unit) = shared.unit(&entry.key)
        && unit.is_for(entry.source())
    {
        let translation = Translation::in_unit(unit, entry);
        let existing = plan.existing.id_of(unit);
        let id = plan.add(ScopeId::Shared, entry, translation, Some(existing));
        return SharedUnit { id, is_new: false };
    }

    let best = best_to_share(&text.occurrences);
    let translation = best.and_then(|best| best.translation.clone());
    let reuses = best.and_then(|best| best.own_unit);
    let id = plan.add(ScopeId::Shared, entry, translation, reuses);
    SharedUnit { id, is_new: true }
}

/// The occurrence whose unit moves under `"*"`: the first with the translation that has come
/// furthest, and that most pages agree on.
fn best_to_share<'o, 'a>(occurrences: &[&'o Occurrence<'a>]) -> Option<&'o Occurrence<'a>> {
    let mut votes = FxHashMap::<&Option<Translation>, usize>::default();
    for occurrence in occurrences {
        *votes.entry(&occurrence.translation).or_default() += 1;
    }

    occurrences.iter().copied().min_by_key(|occurrence| {
        let progress = Progress::of(occurrence.translation.as_ref());
        let votes = votes.get(&occurrence.translation);
        Reverse((progress, votes, occurrence.own_unit.is_some()))
    })
}

/// A page has a unit of its own for a shared text only if that adds something.
fn plan_beside_shared_unit<'a>(
    plan: &mut Plan<'a>,
    occurrence: &Occurrence<'a>,
    shared: SharedUnit,
) {
    let shared_unit = &plan.units[shared.id];
    let is_translated_differently =
        occurrence.translation.is_some() && occurrence.translation != shared_unit.translation;

    let Some(own) = occurrence.own_unit else {
        if is_translated_differently {
            add_to_page(plan, occurrence);
        }
        return;
    };
    let has_become_the_shared_unit = shared_unit.reuses == Some(own);
    if has_become_the_shared_unit {
        return;
    }

    // A unit beside a shared one that the file already had was put there on purpose.
    let unit = plan.existing[own].unit;
    let is_on_purpose = !shared.is_new && unit.original.is_some();
    if is_translated_differently || is_on_purpose || unit.has_other_keys {
        add_to_page(plan, occurrence);
    } else {
        plan.actions[own] = Action::MergeInto(shared.id);
    }
}

fn plan_with_page<'a>(plan: &mut Plan<'a>, occurrence: &Occurrence<'a>) {
    let has_other_keys = |own: ExistingId| plan.existing[own].unit.has_other_keys;

    if occurrence.needs_a_unit || occurrence.own_unit.is_some_and(has_other_keys) {
        add_to_page(plan, occurrence);
    } else if let Some(own) = occurrence.own_unit {
        plan.actions[own] = Action::Remove;
    }
}

fn add_to_page<'a>(plan: &mut Plan<'a>, occurrence: &Occurrence<'a>) {
    let scope = ScopeId::Page(occurrence.page);
    let translation = occurrence.translation.clone();
    plan.add(scope, occurrence.entry, translation, occurrence.own_unit);
}

//! Decides where each text of the site is listed: once under `"*"`, or with its page.

use std::cmp::Reverse;

use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::plan::{Fate, Plan, Want, translation, translation_in};
use super::stock::Home;
use crate::base::language::Language;
use crate::catalog::resolve::{Resolver, UsedUnits};
use crate::catalog::{Entry, Key, Page, Unit};

/// What one page has for one of its entries.
struct Holding<'a> {
    want: Want<'a>,
    /// The page's own unit, if it is for this very text.
    unit: Option<&'a Unit<'a>>,
    is_wanted_here: bool,
    may_share: bool,
    /// Someone put it under `"*"`, where it stays even if only one page uses it.
    must_share: bool,
}

fn is_current(unit: &Unit, entry: &Entry) -> bool {
    unit.original
        .is_none_or(|original| original == entry.source())
}

impl<'a> Plan<'a> {
    fn add(
        &mut self,
        Want {
            home,
            entry,
            translation,
            ..
        }: Want<'a>,
        unit: Option<&Unit<'a>>,
    ) -> usize {
        let carrier = unit.and_then(|unit| self.stock.id(unit));
        self.decide(carrier, Fate::Carried);
        self.wants.push(Want {
            home,
            entry,
            translation,
            previous: None,
            carrier,
        });
        self.wants.len() - 1
    }

    /// What one page has for each of its entries that the file should list, and in which unit.
    fn holdings(
        &self,
        index: usize,
        page: &Page<'a>,
        language: &Language,
        shelved: &FxHashSet<(&str, &Key)>,
    ) -> (Vec<Holding<'a>>, UsedUnits) {
        let mut used = UsedUnits::default();
        let scopes = self.stock.scopes;
        let own = scopes
            .own(index)
            .map_or(&scopes.empty, |listed| &listed.scope);
        let (lookup, forms) = (
            Resolver::new(own, &scopes.empty, page.entries),
            language.plural_forms(),
        );
        let entries = page
            .entries
            .iter()
            .filter(|entry| !entry.is_repeat && !matches!(entry.key, Key::Lang | Key::Custom(_)));
        let holdings = entries.map(|entry| {
            let unit = own.unit(&entry.key).filter(|unit| is_current(unit, entry));
            let resolution = lookup.resolve(entry);
            used.add(&resolution);
            let translation = match (unit, resolution.unit()) {
                (Some(unit), _) => translation_in(unit, entry),
                (None, Some(unit)) => translation(resolution.text, unit, entry),
                (None, None) => None,
            };
            // A URL or a plural form that the language can do without is listed only if someone set it.
            let is_set =
                |unit: &Unit| unit.original.is_some() || translation_in(unit, entry).is_some();
            let is_needed = entry.is_needed(&forms);
            let is_wanted_here = is_needed
                || translation.is_some()
                || own.unit(&entry.key).is_some_and(is_set)
                || shelved.contains(&(page.path.as_str(), &entry.key));
            let has_shared = scopes
                .shared
                .unit(&entry.key)
                .is_some_and(|unit| is_set(unit) && is_current(unit, entry));
            let want = Want {
                home: Home::Page(index),
                entry,
                translation,
                previous: None,
                carrier: None,
            };
            Holding {
                want,
                unit,
                is_wanted_here,
                may_share: is_needed || has_shared,
                must_share: has_shared && !is_needed,
            }
        });
        (holdings.collect(), used)
    }

    /// Lists text that stands on several pages once, and all other text with its page.
    pub(super) fn lay_out(&mut self, language: &Language, pages: &[Page<'a>]) {
        let unattributed = self
            .olds()
            .filter(|(_, old)| old.home == Home::Obsolete && !old.key.is_prose());
        let shelved = unattributed
            .filter_map(|(_, old)| Some((old.page?, old.key)))
            .collect();
        let by_page = pages
            .par_iter()
            .enumerate()
            .map(|(index, page)| self.holdings(index, page, language, &shelved));
        let mut holdings = Vec::new();
        for (own, used) in by_page.collect::<Vec<_>>() {
            holdings.extend(own);
            self.used.merge(used);
        }
        let mut groups =
            IndexMap::<(&Key, &str), Vec<&Holding>, rustc_hash::FxBuildHasher>::default();
        for holding in holdings.iter().filter(|holding| holding.may_share) {
            groups
                .entry((&holding.want.entry.key, holding.want.entry.source()))
                .or_default()
                .push(holding);
        }
        // Two texts may have one id on different pages, and only one of them can be the shared one.
        let shared = &self.stock.scopes.shared;
        let mut winners = FxHashMap::<&Key, (_, &[&Holding])>::default();
        for (&(key, source), group) in groups
            .iter()
            .filter(|(_, group)| group.len() > 1 || group.iter().any(|holding| holding.must_share))
        {
            let rank = (
                shared
                    .unit(key)
                    .is_some_and(|unit| unit.original == Some(source)),
                group.len(),
            );
            if winners.get(key).is_none_or(|(best, _)| *best < rank) {
                winners.insert(key, (rank, group));
            }
        }
        let mut placed = FxHashMap::<&Key, (usize, bool)>::default();
        for holding in &holdings {
            let entry = holding.want.entry;
            let group = winners.get(&entry.key).map(|(_, group)| *group);
            let group = group.filter(|group| {
                holding.may_share
                    && group
                        .first()
                        .is_some_and(|first| first.want.entry.source() == entry.source())
            });
            let shared = group.map(|group| {
                *placed
                    .entry(&entry.key)
                    .or_insert_with(|| self.share(entry, group))
            });
            self.place(holding, shared);
        }
    }

    /// Adds the want under `"*"`, and says whether it is new there.
    fn share(&mut self, entry: &'a Entry, group: &[&Holding<'a>]) -> (usize, bool) {
        let want = |translation| Want {
            home: Home::Shared,
            entry,
            translation,
            previous: None,
            carrier: None,
        };
        if let Some(unit) = self
            .stock
            .scopes
            .shared
            .unit(&entry.key)
            .filter(|unit| is_current(unit, entry))
        {
            return (
                self.add(want(translation_in(unit, entry)), Some(unit)),
                false,
            );
        }
        let mut votes = FxHashMap::<_, usize>::default();
        group
            .iter()
            .for_each(|holding| *votes.entry(&holding.want.translation).or_default() += 1);
        let best = group.iter().min_by_key(|holding| {
            let translation = &holding.want.translation;
            Reverse((
                translation.as_ref().map(|own| !own.needs_review),
                votes.get(translation),
                holding.unit.is_some(),
            ))
        });
        (
            self.add(
                want(best.and_then(|best| best.want.translation.clone())),
                best.and_then(|best| best.unit),
            ),
            true,
        )
    }

    fn place(&mut self, holding: &Holding<'a>, shared: Option<(usize, bool)>) {
        let id = holding.unit.and_then(|unit| self.stock.id(unit));
        let own = || Want {
            translation: holding.want.translation.clone(),
            ..holding.want
        };
        let has_other_keys = holding.unit.is_some_and(|unit| unit.has_other_keys);
        match shared {
            _ if id.is_some_and(|id| !self.is_free(id)) => {}
            Some((index, is_new)) => {
                let translation = &holding.want.translation;
                let says_more = translation.is_some()
                    && self
                        .wants
                        .get(index)
                        .is_some_and(|shared| shared.translation != *translation);
                // A unit beside an existing shared one was put there on purpose.
                let is_deliberate =
                    !is_new && holding.unit.is_some_and(|unit| unit.original.is_some());
                if says_more || is_deliberate || has_other_keys {
                    self.add(own(), holding.unit);
                } else {
                    self.decide(id, Fate::Merged(index));
                }
            }
            None if holding.is_wanted_here || has_other_keys => drop(self.add(own(), holding.unit)),
            None => self.decide(id, Fate::Dropped),
        }
    }
}

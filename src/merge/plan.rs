//! Decides where each text of the site is listed, and which translation it gets.

use std::borrow::Cow;
use std::cmp::Reverse;

use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Page;
use super::similar::Index;
use super::stock::{Home, Old, OldId, Stock};
use crate::data::{Answer, Entry, Key, Lookup, Unit};
use crate::language::Language;
use crate::message::id;
use crate::message::pseudo::Pseudo;

/// How alike two texts must be for one to count as a rewording of the other.
const REWORDED: f64 = 0.5;
/// The same, for a translation that is still in use, or was just given to another text.
const REWORDED_COPY: f64 = 0.75;
const SAME_PAGE_BONUS: f64 = 0.1;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Translation<'a> {
    pub text: Cow<'a, str>,
    pub needs_review: bool,
}

/// One unit of the updated file.
pub struct Want<'a> {
    /// `Shared` or `Page`.
    pub home: Home,
    pub entry: &'a Entry,
    pub translation: Option<Translation<'a>>,
    /// The source that a translation under review was made for.
    pub previous: Option<&'a str>,
    /// The old unit that becomes this one, with its comments and unknown keys.
    pub carrier: Option<OldId>,
}

/// What becomes of an old unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// It moves to `obsolete`, or stays there.
    Shelved,
    /// It is a want's carrier.
    Carried,
    /// It carries a rewording, and a copy of what it was goes to `obsolete`.
    Reworded,
    /// The want with this index says all that it said, and takes its comments.
    Merged(usize),
    /// It holds nothing that anyone wrote.
    Dropped,
}

pub struct Plan<'a> {
    stock: &'a Stock<'a>,
    /// In page order.
    pub wants: Vec<Want<'a>>,
    /// By old unit.
    pub fates: Vec<Fate>,
}

fn is_current(unit: &Unit, entry: &Entry) -> bool {
    unit.original.is_none_or(|original| original == entry.source())
}

/// In a plain copy of `data.yaml`, a value that is still the source is no translation.
fn translation<'a>(
    text: Option<Cow<'a, str>>,
    unit: &Unit,
    entry: &Entry,
) -> Option<Translation<'a>> {
    let text = text
        .filter(|text| unit.original.is_some() || text != entry.source() || !entry.is_in_page())?;
    Some(Translation { text, needs_review: unit.needs_review })
}

fn translation_in<'a>(unit: &Unit<'a>, entry: &Entry) -> Option<Translation<'a>> {
    translation(unit.text.map(Cow::Borrowed), unit, entry)
}

/// Whether someone named this message, so that equal words elsewhere may mean something else.
fn is_named(key: &Key, source: &str) -> bool {
    matches!(key, Key::Text(name) if !id::is_derived(name, source))
}

impl<'a> Plan<'a> {
    pub fn new(stock: &'a Stock<'a>, language: &Language, pages: &[Page<'a>]) -> Self {
        let mut plan =
            Self { stock, wants: Vec::new(), fates: vec![Fate::Shelved; stock.olds.len()] };
        plan.lay_out(language, pages);
        plan.recall_exact(pages);
        let pseudo = Pseudo::of(language);
        match pseudo {
            Some(pseudo) => plan.fill(pseudo),
            None => plan.recall_reworded(),
        }
        plan.settle_leftovers(pseudo.is_some());
        plan
    }

    fn decide(&mut self, id: Option<OldId>, fate: Fate) {
        id.and_then(|id| self.fates.get_mut(id)).into_iter().for_each(|slot| *slot = fate);
    }

    fn is_free(&self, id: OldId) -> bool {
        self.fates.get(id) == Some(&Fate::Shelved)
    }

    fn olds(&self) -> impl Iterator<Item = (OldId, &'a Old<'a>)> + use<'a> {
        self.stock.olds.iter().enumerate()
    }

    fn add(
        &mut self,
        Want { home, entry, translation, .. }: Want<'a>,
        unit: Option<&Unit<'a>>,
    ) -> usize {
        let carrier = unit.and_then(|unit| self.stock.id(unit));
        self.decide(carrier, Fate::Carried);
        self.wants.push(Want { home, entry, translation, previous: None, carrier });
        self.wants.len() - 1
    }

    /// What one page has for each of its entries that the file should list, and in which unit.
    fn holdings(
        &self,
        index: usize,
        page: &Page<'a>,
        language: &Language,
        shelved: &FxHashSet<(&str, &Key)>,
    ) -> Vec<Holding<'a>> {
        let scopes = self.stock.scopes;
        let own = scopes.own(index).map_or(&scopes.empty, |listed| &listed.scope);
        let (lookup, forms) =
            (Lookup::new(own, &scopes.empty, page.entries), language.plural_forms());
        let entries = page
            .entries
            .iter()
            .filter(|entry| !entry.is_repeat && !matches!(entry.key, Key::Lang | Key::Custom(_)));
        let holdings = entries.map(|entry| {
            let unit = own.unit(&entry.key).filter(|unit| is_current(unit, entry));
            let translation = match (unit, lookup.answer(entry)) {
                (Some(unit), _) => translation_in(unit, entry),
                (None, Answer::Given { text, unit }) => translation(Some(text), unit, entry),
                (None, _) => None,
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
            let want =
                Want { home: Home::Page(index), entry, translation, previous: None, carrier: None };
            Holding {
                want,
                unit,
                is_wanted_here,
                may_share: is_needed || has_shared,
                must_share: has_shared && !is_needed,
            }
        });
        holdings.collect()
    }

    /// Lists text that stands on several pages once, and all other text with its page.
    fn lay_out(&mut self, language: &Language, pages: &[Page<'a>]) {
        let unattributed =
            self.olds().filter(|(_, old)| old.home == Home::Obsolete && !old.key.is_prose());
        let shelved = unattributed.filter_map(|(_, old)| Some((old.page?, old.key))).collect();
        let by_page = pages
            .par_iter()
            .enumerate()
            .map(|(index, page)| self.holdings(index, page, language, &shelved));
        let holdings: Vec<Holding> = by_page.flatten_iter().collect();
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
            let rank =
                (shared.unit(key).is_some_and(|unit| unit.original == Some(source)), group.len());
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
            let shared = group
                .map(|group| *placed.entry(&entry.key).or_insert_with(|| self.share(entry, group)));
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
        if let Some(unit) =
            self.stock.scopes.shared.unit(&entry.key).filter(|unit| is_current(unit, entry))
        {
            return (self.add(want(translation_in(unit, entry)), Some(unit)), false);
        }
        let mut votes = FxHashMap::<_, usize>::default();
        group.iter().for_each(|holding| *votes.entry(&holding.want.translation).or_default() += 1);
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
        let own = || Want { translation: holding.want.translation.clone(), ..holding.want };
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

    fn take_over(&mut self, index: usize, id: OldId, fate: Fate) {
        let is_free = self.is_free(id);
        if let Some(want) =
            self.wants.get_mut(index).filter(|want| want.carrier.is_none() && is_free)
        {
            want.carrier = Some(id);
            self.decide(Some(id), fate);
        }
    }

    /// Gives a text that has moved, or is back, or also stands elsewhere, its translation.
    fn recall_exact(&mut self, pages: &[Page]) {
        let mut by_source = FxHashMap::<&str, Vec<OldId>>::default();
        let mut by_key = FxHashMap::<&Key, Vec<OldId>>::default();
        let adopted: FxHashMap<_, _> = self
            .wants
            .iter()
            .filter_map(|want| Some((want.carrier?, want.entry.source())))
            .collect();
        for (id, old) in self
            .olds()
            .filter(|&(id, _)| !matches!(self.fates.get(id), Some(Fate::Dropped | Fate::Merged(_))))
        {
            match old.unit.original.or(adopted.get(&id).copied()) {
                Some(source) if old.unit.text.is_some() || self.is_free(id) => {
                    by_source.entry(source).or_default().push(id)
                }
                Some(_) => {}
                None => by_key.entry(old.key).or_default().push(id),
            }
        }
        // A text that stands under very many keys is still judged by a few of them.
        by_source
            .values_mut()
            .chain(by_key.values_mut())
            .for_each(|ids| ids.sort_by_key(|&id| !self.is_free(id)));
        for index in 0..self.wants.len() {
            let Some(want) = self.wants.get(index).filter(|want| want.translation.is_none()) else {
                continue;
            };
            let ids = by_source
                .get(want.entry.source())
                .into_iter()
                .flatten()
                .take(200)
                .chain(by_key.get(&want.entry.key).into_iter().flatten().take(200));
            let Some((id, translation)) = self.best_exact(want, ids.copied(), pages) else {
                continue;
            };
            let previous = self.stock.olds.get(id).and_then(|old| old.unit.previous());
            self.wants.get_mut(index).into_iter().for_each(|want| {
                (want.translation, want.previous) = (translation.clone(), previous)
            });
            self.take_over(index, id, Fate::Carried);
        }
    }

    fn best_exact(
        &self,
        want: &Want<'a>,
        ids: impl Iterator<Item = OldId>,
        pages: &[Page],
    ) -> Option<(OldId, Option<Translation<'a>>)> {
        let entry = want.entry;
        let path = if let Home::Page(page) = want.home {
            pages.get(page).map(|page| page.path.as_str())
        } else {
            None
        };
        let candidates = ids.filter_map(|id| {
            let (old, is_free) = (self.stock.olds.get(id)?, self.is_free(id));
            let is_here =
                is_free && (old.home == want.home || old.home == Home::Shared || old.page == path);
            // A unit that is listed and empty stays so, unless a translation would otherwise be shelved.
            let may_fill = want.carrier.is_none() || is_free && old.home != Home::Obsolete;
            let fits = if entry.key.is_prose() {
                old.key.is_prose()
            } else {
                is_here && *old.key == entry.key
            };
            (may_fill && fits).then(|| (id, old, translation_in(old.unit, entry), is_here))
        });
        let candidates: Vec<_> = candidates.collect();
        let (id, old, translation, is_here) =
            candidates.iter().min_by_key(|(id, old, translation, is_here)| {
                Reverse((
                    translation.as_ref().map(|own| !own.needs_review),
                    *is_here,
                    *old.key == entry.key,
                    self.is_free(*id),
                    old.home != Home::Obsolete,
                ))
            })?;
        let is_same_key = *old.key == entry.key;
        let is_move = self.is_free(*id) && (is_same_key || *is_here);
        let is_disputed = || {
            candidates.iter().any(|(_, other, text, _)| {
                other.home != Home::Obsolete
                    && (*other.key == entry.key) == is_same_key
                    && text.as_ref().is_some_and(|text| !text.needs_review)
                    && text != translation
            })
        };
        let may_differ = !is_same_key
            && (is_named(&entry.key, entry.source()) || is_named(old.key, entry.source()));
        // Without its source, a short id is all that is known of a text, and `C` and `C++` share one.
        let is_guess = old.unit.original.is_none()
            && self.is_free(*id)
            && !is_here
            && !matches!(&entry.key, Key::Text(name) if name.len() > 20);
        let is_doubtful = is_guess && !matches!(entry.key, Key::Link(..))
            || !is_move && (may_differ || is_disputed());
        // Any page has a `title`; an equal key says nothing about it.
        let is_unrelated = is_guess && matches!(entry.key, Key::Title | Key::Meta(_));
        (!is_unrelated).then(|| {
            (
                *id,
                translation.clone().map(|own| Translation {
                    needs_review: own.needs_review || is_doubtful,
                    ..own
                }),
            )
        })
    }

    fn fill(&mut self, pseudo: Pseudo) {
        for want in self
            .wants
            .iter_mut()
            .filter(|want| want.translation.is_none() && want.entry.key.is_prose())
        {
            want.translation = Some(Translation {
                text: pseudo.translate(&want.entry.message).into(),
                needs_review: false,
            });
        }
    }

    fn suggest(&mut self, index: usize, id: OldId) {
        let Some((want, old)) = self.wants.get_mut(index).zip(self.stock.olds.get(id)) else {
            return;
        };
        want.translation =
            old.unit.text.map(|text| Translation { text: text.into(), needs_review: true });
        want.previous = old.unit.previous().or(old.unit.original);
        if old.home != Home::Obsolete {
            self.take_over(
                index,
                id,
                if old.unit.text.is_some() { Fate::Reworded } else { Fate::Carried },
            );
        }
    }

    /// Gives a reworded text the translation of what it was, for review.
    fn recall_reworded(&mut self) {
        let is_open = |want: &Want| want.translation.is_none() && want.carrier.is_none();
        let left = self.olds().filter(|&(id, old)| {
            self.is_free(id) && old.home != Home::Obsolete && old.unit.original.is_some()
        });
        let left: FxHashMap<_, _> = left.map(|(id, old)| ((old.home, old.key), id)).collect();
        for index in 0..self.wants.len() {
            let Some(want) = self.wants.get(index).filter(|want| is_open(want)) else { continue };
            let same_key = left.get(&(want.home, &want.entry.key)).or(left
                .get(&(Home::Shared, &want.entry.key))
                .filter(|_| is_named(&want.entry.key, want.entry.source())));
            if let Some(&id) = same_key {
                self.suggest(index, id);
            }
        }
        // A shared text may have been reworded on just one of its pages.
        let candidates = self.olds().filter(|&(id, old)| {
            (self.is_free(id) || old.home == Home::Shared) && old.key.is_prose()
        });
        let candidates =
            candidates.filter(|(_, old)| old.unit.text.is_some_and(|text| !text.is_empty()));
        let (known, unknown): (Vec<_>, Vec<_>) = candidates
            .filter(|(_, old)| old.unit.original.is_some() || !old.unit.is_used())
            .partition(|(_, old)| old.unit.original.is_some());
        let words =
            |key: &'a Key| if let Key::Text(name) = key { id::readable_part(name) } else { "" };
        let by_source = Index::new(known.iter().filter_map(|(_, old)| old.unit.original));
        let by_id = Index::new(unknown.iter().map(|(_, old)| words(old.key)));
        let open = self
            .wants
            .par_iter()
            .enumerate()
            .filter(|(_, want)| is_open(want) && want.entry.key.is_prose());
        let pairs = open.flat_map_iter(|(index, want)| {
            let by_source = by_source
                .like(want.entry.source())
                .into_iter()
                .filter_map(|(at, score)| Some((*known.get(at)?, score)));
            let by_id = by_id
                .like(words(&want.entry.key))
                .into_iter()
                .filter_map(|(at, score)| Some((*unknown.get(at)?, score)));
            let found = by_source.chain(by_id.filter(|((_, old), _)| old.home == want.home));
            let scored = found.map(|((id, old), score)| {
                (
                    score,
                    score + if old.home == want.home { SAME_PAGE_BONUS } else { 0.0 },
                    index,
                    id,
                )
            });
            scored
                .filter(|(_, rank, ..)| *rank >= REWORDED + SAME_PAGE_BONUS / 2.0)
                .collect::<Vec<_>>()
        });
        let mut pairs: Vec<_> = pairs.collect();
        pairs.sort_by(|a, b| b.1.total_cmp(&a.1).then((a.2, a.3).cmp(&(b.2, b.3))));
        for copies in [false, true] {
            for &(score, _, index, id) in &pairs {
                if self.wants.get(index).is_some_and(is_open)
                    && (self.is_free(id) || copies && score >= REWORDED_COPY)
                {
                    self.suggest(index, id);
                }
            }
        }
    }

    /// Keeps out of `obsolete` what the file says elsewhere, and what nobody wrote.
    fn settle_leftovers(&mut self, is_pseudo: bool) {
        let live = self.wants.iter().enumerate().filter_map(|(index, want)| {
            Some(((want.entry.source(), want.translation.as_ref()?.text.clone()), index))
        });
        let live: FxHashMap<_, _> = live.collect();
        let shelf = self.olds().filter(|&(id, old)| old.home == Home::Obsolete && self.is_free(id));
        let mut kept: FxHashSet<_> =
            shelf.filter_map(|(_, old)| old.unit.original.zip(old.unit.text)).collect();
        for (id, old) in self.olds().filter(|(_, old)| old.home != Home::Obsolete) {
            let unit = old.unit;
            let pair = unit.previous().or(unit.original).zip(unit.text);
            let mut is_known = || {
                pair.is_some_and(|pair| {
                    !kept.insert(pair)
                        || unit.needs_review && live.contains_key(&(pair.0, pair.1.into()))
                })
            };
            let fate = match (self.fates.get(id), unit.text) {
                (Some(Fate::Reworded), _) if is_known() => Fate::Carried,
                (Some(Fate::Shelved), _) if unit.has_other_keys => continue,
                (Some(Fate::Shelved), Some(text)) => {
                    match unit.original.and_then(|source| live.get(&(source, text.into()))) {
                        Some(&index) => Fate::Merged(index),
                        // What a lookup used, it joined into a sentence or found under another id.
                        None if unit.original.is_none() && (unit.is_used() || text.is_empty()) => {
                            Fate::Dropped
                        }
                        None if self.stock.is_repeat(id)
                            || is_pseudo && Pseudo::wrote(text)
                            || is_known() =>
                        {
                            Fate::Dropped
                        }
                        None => continue,
                    }
                }
                (Some(Fate::Shelved), None) => Fate::Dropped,
                _ => continue,
            };
            self.decide(Some(id), fate);
        }
    }
}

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

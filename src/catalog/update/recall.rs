//! Finds a translation for text that has none in its place: the same text's, or a similar one's.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::plan::{Fate, Plan, Translation, Want, translation_in};
use super::similar::Index;
use super::stock::{Home, OldId};
use crate::catalog::{Entry, Key, Page};
use crate::message::id;

/// How alike two texts must be for one to count as a rewording of the other.
const REWORDED: f64 = 0.5;
/// The same, for a translation that is still in use, or was just given to another text.
const REWORDED_COPY: f64 = 0.65;
const SAME_PAGE_BONUS: f64 = 0.1;

/// Whether someone named this message, so that equal words elsewhere may mean something else.
fn is_named(key: &Key, source: &str) -> bool {
    matches!(key, Key::Text(name) if !id::is_derived(name, source))
}

impl<'a> Plan<'a> {
    fn take_over(&mut self, index: usize, id: OldId, fate: Fate) {
        let is_free = self.is_free(id);
        if let Some(want) = self
            .wants
            .get_mut(index)
            .filter(|want| want.carrier.is_none() && is_free)
        {
            want.carrier = Some(id);
            self.decide(Some(id), fate);
        }
    }

    /// Gives a text that has moved, or is back, or also stands elsewhere, its translation.
    pub(super) fn recall_exact(&mut self, pages: &[Page]) {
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
            let Some(want) = self
                .wants
                .get(index)
                .filter(|want| want.translation.is_none())
            else {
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
            candidates
                .iter()
                .min_by_key(|(id, old, translation, is_here)| {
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

    fn suggest(&mut self, index: usize, id: OldId) {
        let Some((want, old)) = self.wants.get_mut(index).zip(self.stock.olds.get(id)) else {
            return;
        };
        want.translation = old.unit.text.map(|text| Translation {
            text: text.into(),
            needs_review: true,
        });
        want.previous = old.unit.previous().or(old.unit.original);
        if old.home != Home::Obsolete {
            self.take_over(
                index,
                id,
                if old.unit.text.is_some() {
                    Fate::Reworded
                } else {
                    Fate::Carried
                },
            );
        }
    }

    /// Gives a reworded text the translation of what it was, for review.
    pub(super) fn recall_reworded(&mut self) {
        let is_open = |want: &Want| want.translation.is_none() && want.carrier.is_none();
        let left = self.olds().filter(|&(id, old)| {
            self.is_free(id) && old.home != Home::Obsolete && old.unit.original.is_some()
        });
        let left: FxHashMap<_, _> = left.map(|(id, old)| ((old.home, old.key), id)).collect();
        for index in 0..self.wants.len() {
            let Some(want) = self.wants.get(index).filter(|want| is_open(want)) else {
                continue;
            };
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
            .filter(|(_, old)| old.unit.original.is_some() || !self.used.contains(old.unit))
            .partition(|(_, old)| old.unit.original.is_some());
        let words = |key: &'a Key| {
            if let Key::Text(name) = key {
                id::readable_part(name)
            } else {
                ""
            }
        };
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
                    score
                        + if old.home == want.home {
                            SAME_PAGE_BONUS
                        } else {
                            0.0
                        },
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

    /// An image's or anchor's id changes with its text. A target that someone set for it follows:
    /// as it is if the old id shows that the source's URL is the same, or else for review.
    pub(super) fn recall_targets(&mut self, pages: &[Page<'a>]) {
        let renames = self.wants.iter().filter_map(|want| {
            let old = self.stock.olds.get(want.carrier?)?;
            let (Key::Link(group, from, _), Key::Link(_, to, _)) = (old.key, &want.entry.key)
            else {
                return None;
            };
            Some(((*group, &**from), &**to))
        });
        let renames: FxHashMap<_, _> = renames.collect();
        let mut taken: FxHashSet<_> = self
            .wants
            .iter()
            .map(|want| (want.home, &want.entry.key))
            .collect();
        for (old_id, old) in self.olds() {
            let (Home::Page(page), Key::Link(group, from, field), Some(text)) =
                (old.home, old.key, old.unit.text)
            else {
                continue;
            };
            if field.is_prose() || text.is_empty() || !self.is_free(old_id) {
                continue;
            }
            let has_same_url = |entry: &Entry| match old.unit.original {
                Some(original) => original == entry.source(),
                None => {
                    !entry.source().is_empty()
                        && format!("-{from}").ends_with(&format!("-{}", id::plain(entry.source())))
                }
            };
            let is_heir = |entry: &&Entry| {
                let Key::Link(own_group, to, own_field) = &entry.key else {
                    return false;
                };
                let is_alike = (own_group, own_field) == (group, field)
                    && !taken.contains(&(old.home, &entry.key));
                is_alike && (renames.get(&(*group, &**from)) == Some(&&**to) || has_same_url(entry))
            };
            let Some(entry) = pages
                .get(page)
                .and_then(|page| page.entries.iter().find(is_heir))
            else {
                continue;
            };
            // A line of a plain copy that nobody changed is no target of anyone's.
            if text == entry.source() {
                self.decide(Some(old_id), Fate::Dropped);
                continue;
            }
            taken.insert((old.home, &entry.key));
            let translation = Some(Translation {
                text: text.into(),
                needs_review: old.unit.needs_review || !has_same_url(entry),
            });
            self.wants.push(Want {
                home: old.home,
                entry,
                translation,
                previous: None,
                carrier: Some(old_id),
            });
            self.decide(Some(old_id), Fate::Carried);
        }
    }
}

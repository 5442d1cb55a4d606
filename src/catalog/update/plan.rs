//! What the updated file holds, and what becomes of each unit of the old one.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::stock::{Home, Old, OldId, Stock};
use crate::base::language::Language;
use crate::catalog::{Entry, Page, Unit};
use crate::message::pseudo::Pseudo;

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
    pub(super) stock: &'a Stock<'a>,
    /// In page order.
    pub wants: Vec<Want<'a>>,
    /// By old unit.
    pub fates: Vec<Fate>,
    pub(super) used: crate::catalog::resolve::UsedUnits,
}

/// In a plain copy of `data.yaml`, a value that is still the source is no translation.
pub(super) fn translation<'a>(
    text: Option<Cow<'a, str>>,
    unit: &Unit,
    entry: &Entry,
) -> Option<Translation<'a>> {
    let text = text
        .filter(|text| unit.original.is_some() || text != entry.source() || !entry.is_in_page())?;
    Some(Translation {
        text,
        needs_review: unit.needs_review,
    })
}

pub(super) fn translation_in<'a>(unit: &Unit<'a>, entry: &Entry) -> Option<Translation<'a>> {
    translation(unit.text.map(Cow::Borrowed), unit, entry)
}

impl<'a> Plan<'a> {
    pub fn new(stock: &'a Stock<'a>, language: &Language, pages: &[Page<'a>]) -> Self {
        let mut plan = Self {
            stock,
            wants: Vec::new(),
            used: Default::default(),
            fates: vec![Fate::Shelved; stock.olds.len()],
        };
        plan.lay_out(language, pages);
        plan.recall_exact(pages);
        let pseudo = Pseudo::of(language);
        match pseudo {
            Some(pseudo) => plan.fill(pseudo),
            None => plan.recall_reworded(),
        }
        plan.recall_targets(pages);
        plan.settle_leftovers(pseudo.is_some());
        plan
    }

    pub(super) fn decide(&mut self, id: Option<OldId>, fate: Fate) {
        id.and_then(|id| self.fates.get_mut(id))
            .into_iter()
            .for_each(|slot| *slot = fate);
    }

    pub(super) fn is_free(&self, id: OldId) -> bool {
        self.fates.get(id) == Some(&Fate::Shelved)
    }

    pub(super) fn olds(&self) -> impl Iterator<Item = (OldId, &'a Old<'a>)> + use<'a> {
        self.stock.olds.iter().enumerate()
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

    /// Keeps out of `obsolete` what the file says elsewhere, and what nobody wrote.
    fn settle_leftovers(&mut self, is_pseudo: bool) {
        let live = self.wants.iter().enumerate().filter_map(|(index, want)| {
            Some((
                (want.entry.source(), want.translation.as_ref()?.text.clone()),
                index,
            ))
        });
        let live: FxHashMap<_, _> = live.collect();
        let shelf = self
            .olds()
            .filter(|&(id, old)| old.home == Home::Obsolete && self.is_free(id));
        let mut kept: FxHashSet<_> = shelf
            .filter_map(|(_, old)| old.unit.original.zip(old.unit.text))
            .collect();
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
                    match unit
                        .original
                        .and_then(|source| live.get(&(source, text.into())))
                    {
                        Some(&index) => Fate::Merged(index),
                        // What a lookup used, it joined into a sentence or found under another id.
                        None if unit.original.is_none()
                            && (self.used.contains(unit) || text.is_empty()) =>
                        {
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

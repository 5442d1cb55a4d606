//! The site's texts, each once, with what one language file has for them.

use std::borrow::Cow;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::base::diagnostic::{Diagnostics, Place};
use crate::base::language::Language;
use crate::base::source::Span;
use crate::catalog::{Answer, DataFile, Entry, Key, Lookup, Page, Scope, Unit};

pub struct Tables<'d> {
    pub shared: Scope<'d>,
    /// By page of the site.
    pub own: Vec<Scope<'d>>,
}

impl<'d> Tables<'d> {
    pub fn read(data: &'d DataFile, pages: &[Page], problems: &mut Diagnostics) -> Self {
        let shared = data.shared(problems);
        Self {
            shared,
            own: problems.par_map(pages, |page, problems| {
                Scope::read(data.page(page.path), problems)
            }),
        }
    }
}

pub enum State<'a> {
    Missing,
    Outdated,
    Given(Cow<'a, str>),
}

/// A text that takes one translation, however many pages show it.
pub struct Item<'a> {
    pub entry: &'a Entry,
    pub uses: Vec<(Page<'a>, Span)>,
    /// Where its translation is, or would be typed.
    pub unit: Option<&'a Unit<'a>>,
    pub state: State<'a>,
    pub is_needed: bool,
    pub is_shared: bool,
}

impl Item<'_> {
    /// Its unit, or else where it stands in a page.
    pub fn place(&self) -> Option<Place> {
        self.unit.map(|unit| unit.value.place()).or_else(|| {
            self.uses
                .first()
                .map(|(page, span)| Place::new(page.file, *span))
        })
    }
}

/// What the language needs, and whatever else the file sets, in page order.
pub fn items<'a>(tables: &'a Tables<'a>, language: &Language, pages: &[Page<'a>]) -> Vec<Item<'a>> {
    let forms = language.plural_forms();
    let mut items = IndexMap::<_, Item, FxBuildHasher>::default();
    for (page, own) in pages.iter().zip(&tables.own) {
        let lookup = Lookup::new(own, &tables.shared, page.entries);
        for entry in page
            .entries
            .iter()
            .filter(|entry| !matches!(entry.key, Key::Lang | Key::Custom(_)))
        {
            let is_needed = entry.is_needed(&forms);
            let (state, unit) = match lookup.answer(entry) {
                Answer::Given { text, unit } => (State::Given(text), Some(unit)),
                Answer::Outdated(unit) => (State::Outdated, Some(unit)),
                Answer::Missing if is_needed => (State::Missing, lookup.listed(entry)),
                Answer::Missing => continue,
            };
            let node = unit.map(|unit| unit.node.id());
            let is_shared =
                node.is_some() && tables.shared.unit(&entry.key).map(|unit| unit.node.id()) == node;
            let item = items.entry((&entry.key, entry.source(), entry.is_repeat, node));
            item.or_insert(Item {
                entry,
                uses: Vec::new(),
                unit,
                state,
                is_needed,
                is_shared,
            })
            .uses
            .push((*page, entry.span));
        }
    }
    items.into_values().collect()
}

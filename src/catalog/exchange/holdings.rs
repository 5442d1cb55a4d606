//! What a language file holds before an import, so that nothing is dropped or taken in twice.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::incoming::IncomingUnit;
use crate::base::diagnostic::Diagnostics;
use crate::catalog::inventory::Item;
use crate::catalog::obsolete::ObsoleteUnit;
use crate::catalog::unit::is_same_text;
use crate::catalog::update::carry::FormerUnit;
use crate::catalog::{DataFile, Unit};
use crate::files::{SitePath, composed};
use crate::message::relabel::has_same_words;

/// The translations of a language file, in use or obsolete. All keys are in their composed spelling.
#[derive(Default)]
pub(super) struct Holdings<'a> {
    /// The obsolete units by their source.
    obsolete: FxHashMap<Cow<'a, str>, Vec<ObsoleteUnit<'a>>>,
    /// The translations of the finished units that are in use, by their source.
    finished: FxHashMap<Cow<'a, str>, Vec<&'a str>>,
    /// Every translation, with the sources that it is listed for.
    sources: FxHashMap<Cow<'a, str>, Vec<&'a str>>,
}

impl<'a> Holdings<'a> {
    pub fn of(data: &'a DataFile, items: &[Item<'a>]) -> Self {
        let mut holdings = Self::default();

        for item in items {
            if let Some(unit) = item.unit()
                && let Some(text) = unit.text
            {
                let source = item.entry.source();
                holdings
                    .sources
                    .entry(composed(text))
                    .or_default()
                    .push(source);
                if !unit.needs_review {
                    holdings
                        .finished
                        .entry(composed(source))
                        .or_default()
                        .push(text);
                }
            }
        }

        // The update before the import has reported what is wrong with these.
        let mut reported = Diagnostics::default();
        for item in data.obsolete() {
            if let Ok(Some(obsolete)) = ObsoleteUnit::read(item, &mut reported) {
                holdings.add_obsolete(obsolete);
            }
        }
        holdings
    }

    fn add_obsolete(&mut self, obsolete: ObsoleteUnit<'a>) {
        if let Some(text) = obsolete.unit.text {
            let sources = self.sources.entry(composed(text)).or_default();
            sources.extend(obsolete.unit.original);
        }
        if let Some(source) = obsolete.unit.original {
            let with_source = self.obsolete.entry(composed(source)).or_default();
            with_source.push(obsolete);
        }
    }

    pub fn has_text(&self, text: &str) -> bool {
        self.sources.contains_key(&*composed(text))
    }

    pub fn sources_of(&self, text: &str) -> &[&'a str] {
        self.sources
            .get(&*composed(text))
            .map_or(&[], Vec::as_slice)
    }

    /// Whether `obsolete` has this translation of this source.
    pub fn is_obsolete(&self, source: &str, text: &str) -> bool {
        let mut units = self.obsolete_with(source).iter();
        units.any(|obsolete| has_text(&obsolete.unit, text))
    }

    /// Whether a unit's translation is only a proposal of `update`, which the file also has with
    /// the source that it was written for.
    pub fn is_borrowed(&self, unit: &Unit<'a>) -> bool {
        let (Some(previous), Some(text)) = (unit.previous(), unit.text) else {
            return false;
        };
        let finished = self.finished.get(&*composed(previous));
        let in_use = finished.into_iter().flatten().copied();
        let obsolete = self.obsolete_with(previous).iter();

        let mut texts = in_use.chain(obsolete.filter_map(|obsolete| obsolete.unit.text));
        texts.any(|other| has_same_words(&composed(other), &composed(text)))
    }

    /// The obsolete unit that a former one has become. It has the same key and source, and either
    /// the same page or a translation that the translator's file knows.
    pub fn obsolete_unit(&self, former: &FormerUnit, incoming: &IncomingUnit) -> Option<Unit<'a>> {
        let page = former.id.page.as_ref().map(SitePath::as_str);
        let mut on_same_page = None;

        for obsolete in self.obsolete_with(&former.source) {
            if obsolete.is_replaced || obsolete.key != former.id.key {
                continue;
            }
            let unit = obsolete.unit;
            let has_arrived = former
                .text
                .as_ref()
                .is_some_and(|text| has_text(&unit, text));
            if has_arrived || incoming.was_exported_with(&unit) {
                return Some(unit);
            }
            if obsolete.page_path == page {
                on_same_page.get_or_insert(unit);
            }
        }
        on_same_page
    }

    fn obsolete_with(&self, source: &str) -> &[ObsoleteUnit<'a>] {
        let units = self.obsolete.get(&*composed(source));
        units.map_or(&[], Vec::as_slice)
    }
}

pub(super) fn has_text(unit: &Unit, text: &str) -> bool {
    unit.text.is_some_and(|own| is_same_text(own, text))
}

//! Takes a translator's file into a language file.

use rustc_hash::FxHashMap;

use super::{Delivery, Incoming, Inline, is_exchanged, stamp};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Place, Reported, Severity, abridged};
use crate::catalog::DataFile;
use crate::catalog::inventory::Item;
use crate::catalog::store::{NewTranslation, Store};
use crate::catalog::validate::accept;
use crate::message::{Message, Part};

/// What each inline element of the unit stands for, if its source is still this message.
/// Tools renumber inline elements, so they are matched by position and not by id.
fn align<'u, 'm>(source: &'u [Inline], message: &'m Message) -> Option<Vec<(&'u Inline, &'m str)>> {
    if matches!(source, [Inline::Text(text)] if text == message.text()) {
        return Some(Vec::new());
    }
    let mut codes = Vec::new();
    for (theirs, (ours, spelling)) in source.iter().zip(message.spelled_parts()) {
        match (theirs, ours) {
            (Inline::Text(text), Part::Text(own)) if text == own => {}
            (Inline::Open(_), Part::Open(_)) | (Inline::Close(_), Part::Close(_)) => {
                codes.push((theirs, spelling))
            }
            (Inline::Single(_), Part::Single(_) | Part::Variable(_)) => {
                codes.push((theirs, spelling))
            }
            _ => return None,
        }
    }
    (source.len() == message.parts().count()).then_some(codes)
}

/// The target as the YAML spells it, or the id of an element that the source does not have.
fn spell<'u>(target: &'u [Inline], codes: &[(&Inline, &str)]) -> Result<String, &'u str> {
    let spelling = |part: &'u Inline| match part {
        Inline::Text(text) => Ok(text.as_str()),
        Inline::Open(id) | Inline::Close(id) | Inline::Single(id) => codes
            .iter()
            .find(|(code, _)| *code == part)
            .map(|(_, spelling)| *spelling)
            .ok_or(id.as_str()),
    };
    target.iter().map(spelling).collect()
}

struct Finder<'a> {
    by_id: FxHashMap<String, &'a Item<'a>>,
    by_path: FxHashMap<String, Vec<&'a Item<'a>>>,
}

impl<'a> Finder<'a> {
    fn new(items: &'a [Item<'a>]) -> Self {
        let mut finder = Self {
            by_id: FxHashMap::default(),
            by_path: FxHashMap::default(),
        };
        for item in items.iter().filter(|item| is_exchanged(item)) {
            finder.by_id.insert(item.id().to_string(), item);
            finder
                .by_path
                .entry(item.entry.key.to_string())
                .or_default()
                .push(item);
        }
        finder
    }

    /// The item that a unit is for, and whether it is still in the same place.
    fn find(&self, unit: &Incoming) -> Option<(&'a Item<'a>, bool)> {
        let has_source = |item: &&Item| align(&unit.source, &item.entry.message).is_some();
        let moved = || {
            let candidates = unit
                .id
                .match_indices('#')
                .find_map(|(at, _)| self.by_path.get(unit.id.get(at + 1..)?))?;
            candidates
                .iter()
                .copied()
                .filter(has_source)
                .max_by_key(|item| item.is_shared())
        };
        self.by_id
            .get(&unit.id)
            .copied()
            .filter(has_source)
            .map(|item| (item, true))
            .or_else(|| Some((moved()?, false)))
    }
}

pub struct Imported {
    pub text: String,
    pub count: usize,
}

/// The file's new text and the number of translations that changed. `data` must be up to date.
pub fn import(
    data: &DataFile,
    items: &[Item],
    deliveries: &[&Delivery],
    problems: &mut Diagnostics,
) -> Result<Imported, Reported> {
    let finder = Finder::new(items);
    let mut taken = indexmap::IndexMap::new();
    for (delivery, unit) in deliveries
        .iter()
        .flat_map(|delivery| delivery.units.iter().map(move |unit| (delivery, unit)))
    {
        let place = || Place::new(&delivery.file, unit.span);
        if unit
            .target
            .iter()
            .all(|part| matches!(part, Inline::Text(text) if text.trim_ascii().is_empty()))
        {
            continue;
        }
        let Some((item, is_in_place)) = finder.find(unit) else {
            let warning = Diagnostic::warning(format!(
                "not imported: the source of `{}` has changed since the export",
                abridged(&unit.id)
            ));
            problems.push(
                warning
                    .place(place())
                    .hint("export again, and translate the new text"),
            );
            continue;
        };
        let text = spell(
            &unit.target,
            &align(&unit.source, &item.entry.message).unwrap_or_default(),
        )
        .map_err(|id| {
            let error = Diagnostic::error(format!(
                "the translation has the inline element `{}`, which its source lacks",
                abridged(id)
            ));
            error.place(place()).hint("use only the tags of the source")
        });
        let Some((text, own)) = problems.take(text).zip(item.unit()) else {
            continue;
        };
        // Nobody touched this unit, so what the language file has now is at least as new.
        if own.text.is_some() && unit.stamp == Some(stamp(&text, unit.needs_review)) {
            continue;
        }
        if !unit.needs_review {
            let _ = accept(item.entry, text.as_str().into(), place, problems);
        }
        if let Some(old) = own
            .text
            .filter(|old| *old != text && unit.stamp != Some(stamp(old, own.needs_review)))
        {
            let cause = format!(
                "this replaces `{}`, which the export did not have",
                abridged(old)
            );
            problems.push(Diagnostic::new(Severity::Note, cause).place(place()));
        }
        let offer = (
            own,
            text,
            unit.needs_review,
            is_in_place,
            delivery,
            unit.span,
        );
        let (_, earlier, _, was_in_place, first, span) =
            taken.entry(own.node.id()).or_insert_with(|| offer.clone());
        if *earlier != offer.1 {
            let cause = format!(
                "`{}` has two translations, here and at {}",
                item.entry.key,
                Place::new(&first.file, *span)
            );
            match (*was_in_place, is_in_place) {
                (true, true) => problems.push(
                    Diagnostic::error(cause)
                        .place(place())
                        .hint("keep one of them"),
                ),
                // Text that two pages had apart when it was exported is now shared.
                _ => problems.push(
                    Diagnostic::warning(cause)
                        .place(place())
                        .hint("one of them was imported; check it"),
                ),
            }
            if is_in_place {
                taken.insert(own.node.id(), offer);
            }
        }
    }
    let mut store = Store::new(data);
    for (own, text, needs_review, ..) in taken.into_values() {
        store.set(own, NewTranslation { text, needs_review });
    }
    let count = store.changed();
    Ok(Imported {
        text: problems.record(store.finish())?,
        count,
    })
}

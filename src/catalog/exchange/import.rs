//! Takes translators' files into a language file.
//!
//! Each incoming unit becomes an offer for one unit of the language file, unless it has nothing
//! new to say. All offers are collected before any is stored, since two may be for the same unit.
//!
//! | The incoming unit | What happens |
//! |---|---|
//! | has no translation | It is passed over. |
//! | has a source that the site no longer has | It is left out, with a warning. |
//! | is as it was exported | The language file keeps its translation, which may be newer. |
//! | would break the page | It is an error, unless it is marked for review. |
//! | replaces a translation made since the export | It is stored, with a note. |

use indexmap::IndexMap;

use super::delivery::Delivery;
use super::finder::{Finder, FoundBy};
use super::incoming::IncomingUnit;
use super::stamp::Stamp;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Place, Reported, abridged};
use crate::catalog::inventory::Item;
use crate::catalog::store::{NewTranslation, Store};
use crate::catalog::validate::accept;
use crate::catalog::{DataFile, Key, Unit};
use crate::yaml::NodeId;

/// A language file after an import.
pub struct Imported {
    /// The file's new text.
    pub text: String,
    /// How many translations have changed.
    pub count: usize,
}

/// Imports `deliveries` into `data`, which must be up to date and have the inventory `items`.
///
/// An error in a unit is recorded but does not withhold the result, so the caller must look at
/// `problems` before it writes.
pub fn import(
    data: &DataFile,
    items: &[Item],
    deliveries: &[&Delivery],
    problems: &mut Diagnostics,
) -> Result<Imported, Reported> {
    let finder = Finder::new(items);

    let mut offers = Offers::default();
    for &delivery in deliveries {
        for unit in &delivery.units {
            let origin = Origin { delivery, unit };
            if let Ok(Some(offer)) = Offer::of(origin, &finder, problems) {
                offers.add(offer, problems);
            }
        }
    }

    let mut store = Store::new(data);
    for offer in offers.0.into_values() {
        store.set(offer.unit, offer.translation);
    }

    let count = store.changed();
    let text = problems.record(store.finish())?;
    Ok(Imported { text, count })
}

/// An incoming unit, and the file that it came in.
#[derive(Clone, Copy)]
struct Origin<'a> {
    delivery: &'a Delivery,
    unit: &'a IncomingUnit,
}

impl Origin<'_> {
    fn place(self) -> Place {
        Place::new(&self.delivery.file, self.unit.span)
    }
}

/// A new translation for a unit of the language file.
struct Offer<'a> {
    unit: &'a Unit<'a>,
    key: &'a Key<'a>,
    translation: NewTranslation,
    found_by: FoundBy,
    origin: Origin<'a>,
}

impl<'a> Offer<'a> {
    /// What an incoming unit offers, if anything. The module's table has the cases.
    fn of(
        origin: Origin<'a>,
        finder: &Finder<'a>,
        problems: &mut Diagnostics,
    ) -> Result<Option<Self>, Reported> {
        let incoming = origin.unit;
        if !incoming.is_translated() {
            return Ok(None);
        }
        let Some(found) = finder.find(incoming) else {
            problems.push(source_has_changed(origin));
            return Ok(None);
        };

        let spelled = found.alignment.spell(&incoming.target);
        let text = problems.record(spelled.map_err(|error| error.place(origin.place())))?;
        let Some(unit) = found.item.unit() else {
            return Ok(None);
        };

        let needs_review = incoming.needs_review;
        let is_as_exported = incoming.stamp == Some(Stamp::new(&text, needs_review));
        if is_as_exported && unit.text.is_some() {
            return Ok(None);
        }

        let entry = found.item.entry;
        if !needs_review {
            // A refused translation is still offered, so that its other problems are reported too.
            let _ = accept(entry, text.as_str().into(), || origin.place(), problems);
        }
        if let Some(old) = unit.text
            && old != text
            && incoming.stamp != Stamp::of(unit)
        {
            problems.push(replaces_newer_text(old, origin));
        }

        Ok(Some(Self {
            unit,
            key: &entry.key,
            translation: NewTranslation { text, needs_review },
            found_by: found.found_by,
            origin,
        }))
    }
}

/// The one offer for each unit of the language file, by the unit's position.
#[derive(Default)]
struct Offers<'a>(IndexMap<NodeId, Offer<'a>>);

impl<'a> Offers<'a> {
    /// Of two different translations for one unit, the later wins only if it was found by its id.
    fn add(&mut self, offer: Offer<'a>, problems: &mut Diagnostics) {
        let position = offer.unit.position();
        let Some(earlier) = self.0.get_mut(&position) else {
            self.0.insert(position, offer);
            return;
        };
        if earlier.translation.text == offer.translation.text {
            return;
        }

        problems.push(two_translations(earlier, &offer));
        if offer.found_by == FoundBy::Id {
            *earlier = offer;
        }
    }
}

fn source_has_changed(origin: Origin) -> Diagnostic {
    let cause = format!(
        "not imported: the source of `{}` has changed since the export",
        abridged(origin.unit.id.as_str())
    );
    Diagnostic::warning(cause)
        .place(origin.place())
        .hint("export again, and translate the new text")
}

fn replaces_newer_text(old: &str, origin: Origin) -> Diagnostic {
    let cause = format!(
        "this replaces `{}`, which the export did not have",
        abridged(old)
    );
    Diagnostic::note(cause).place(origin.place())
}

fn two_translations(earlier: &Offer, later: &Offer) -> Diagnostic {
    let cause = format!(
        "`{}` has two translations, here and at {}",
        later.key,
        earlier.origin.place()
    );

    let problem = if earlier.found_by == FoundBy::Id && later.found_by == FoundBy::Id {
        Diagnostic::error(cause).hint("keep one of them")
    } else {
        // Texts that were apart at the export are one now, which is no fault of the translator's.
        Diagnostic::warning(cause).hint("one of them was imported; check it")
    };
    problem.place(later.origin.place())
}

//! A translation that is offered to a unit of the language file, and the decision about it.

use super::delivery::Delivery;
use super::holdings::{Holdings, has_text};
use super::incoming::{IncomingUnit, Touch};
use crate::base::diagnostic::Place;
use crate::catalog::store::{NewObsolete, NewTranslation};
use crate::catalog::unit::UnitId;
use crate::catalog::{Author, Entry, Unit};

/// What happens to a translation that the language file has a reason to keep.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precedence {
    /// It stays, if it seems newer than the incoming one.
    Newer,
    /// The incoming one replaces it, as `--overwrite` asks.
    Incoming,
}

/// An incoming unit, and the file that it came in.
#[derive(Clone, Copy)]
pub(super) struct OfferOrigin<'a> {
    pub delivery: &'a Delivery,
    pub unit: &'a IncomingUnit,
}

impl OfferOrigin<'_> {
    pub fn place(self) -> Place {
        Place::new(&self.delivery.file, self.unit.span)
    }
}

/// The unit of the language file that a translation is for.
#[derive(Clone)]
pub(super) struct Receiver<'a> {
    pub unit: Unit<'a>,
    pub id: UnitId,
    pub source: &'a str,
    /// The text in the page. An obsolete unit has none.
    pub entry: Option<&'a Entry>,
}

impl Receiver<'_> {
    /// The item of `obsolete` for a translation that loses this unit to another.
    pub fn as_replaced(&self, translation: NewTranslation) -> NewObsolete {
        NewObsolete {
            id: self.id.clone(),
            original: self.source.to_owned(),
            translation: Some(translation),
            comments: Vec::new(),
            is_replaced: true,
        }
    }
}

/// How an incoming unit came to its receiver, from the least certain way to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Route {
    /// The receiver has taken over from a text that is gone, or the tool had put the unit aside.
    Carried,
    /// The text has moved to another page, to the shared texts or to `obsolete`.
    Moved,
    /// The text is where it was at the export.
    Direct,
}

/// A new translation for a unit of the language file.
pub(super) struct Offer<'a> {
    pub receiver: Receiver<'a>,
    pub translation: NewTranslation,
    pub touch: Touch,
    pub route: Route,
    pub origin: OfferOrigin<'a>,
}

/// What becomes of an offer. The first row that fits decides:
///
/// | The language file has | The incoming translation | Verdict |
/// |---|---|---|
/// | no translation | | `Store` |
/// | the same text, under review | is no draft, and not approved | `Unapproved` |
/// | the same text, by a machine | is approved by a person | `Store` |
/// | | is not | `Present` |
/// | the same text | is a machine's | `Present` |
/// | | has the same review mark, or only bob has marked it | `Present` |
/// | | is untouched | `Stale` |
/// | | has another review mark | `Store` |
/// | another text | has the text of the export, unless that is now confirmed against a draft | `Stale` |
/// | the text of the export, a proposal of `update`, or a machine's | | `Store` |
/// | any other text | is in `obsolete` already | `Superseded` |
/// | a finished text | needs review, or was carried | `SetAside` |
/// | any other text | | `Replace` |
///
/// Under [`Precedence::Incoming`], no offer is `Stale`, `Superseded` or `SetAside`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    /// There is nothing to do.
    Present,
    /// The unit stays under review, since nothing shows that a person has looked at it.
    Unapproved,
    /// It is stored, and nothing is lost by that.
    Store,
    /// It is stored, and the text that the translator has not seen goes to `obsolete`.
    Replace,
    /// It goes to `obsolete`.
    SetAside,
    /// It is passed over, since the language file has changed and the translator's file has not.
    Stale,
    /// It is passed over, since it has been imported before and has lost its place since.
    Superseded,
}

impl<'a> Offer<'a> {
    pub fn verdict(&self, holdings: &Holdings<'a>, precedence: Precedence) -> Verdict {
        let unit = &self.receiver.unit;
        if unit.text.is_none() {
            return Verdict::Store;
        }
        if has_text(unit, &self.translation.text) {
            return self.verdict_on_same_text(precedence);
        }

        let is_dispensable = unit.machine.is_some()
            || self.origin.unit.was_exported_with(unit)
            || holdings.is_borrowed(unit);
        if precedence == Precedence::Newer {
            if self.is_stale() {
                return Verdict::Stale;
            }
            if !is_dispensable && let Some(verdict) = self.reason_to_yield(holdings) {
                return verdict;
            }
        }

        if is_dispensable {
            Verdict::Store
        } else {
            Verdict::Replace
        }
    }

    fn verdict_on_same_text(&self, precedence: Precedence) -> Verdict {
        let incoming = self.origin.unit;
        if self.receiver.unit.needs_review && !incoming.needs_review && !incoming.is_approved {
            return Verdict::Unapproved;
        }

        let needs_review = self.translation.needs_review;
        if self.translation.author != Author::Person {
            return Verdict::Present;
        }
        if self.receiver.unit.machine.is_some() {
            return if needs_review || !incoming.is_approved {
                Verdict::Present
            } else {
                Verdict::Store
            };
        }

        let is_marked_by_bob = needs_review && !incoming.needs_review;

        if needs_review == self.receiver.unit.needs_review || is_marked_by_bob {
            Verdict::Present
        } else if self.touch == Touch::Untouched && precedence == Precedence::Newer {
            Verdict::Stale
        } else {
            Verdict::Store
        }
    }

    fn is_stale(&self) -> bool {
        let unit = &self.receiver.unit;
        match self.touch {
            Touch::Untouched | Touch::Marked => true,
            Touch::Confirmed => !unit.needs_review && unit.machine.is_none(),
            Touch::Edited => false,
        }
    }

    fn reason_to_yield(&self, holdings: &Holdings<'a>) -> Option<Verdict> {
        if holdings.is_obsolete(self.receiver.source, &self.translation.text) {
            return Some(Verdict::Superseded);
        }

        let is_doubtful = self.translation.needs_review || self.route == Route::Carried;
        if is_doubtful && !self.receiver.unit.needs_review {
            return Some(Verdict::SetAside);
        }
        None
    }

    /// Whether it brings words that the export did not have and the language file does not.
    pub fn is_new_work(&self) -> bool {
        self.touch == Touch::Edited && !has_text(&self.receiver.unit, &self.translation.text)
    }
}

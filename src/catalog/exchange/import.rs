//! Takes translators' files into a language file.
//!
//! | The incoming unit | What happens |
//! |---|---|
//! | has no translation | The language file keeps its own. |
//! | has a source that the site still has | It is offered to that text's unit. |
//! | has a source that now stands under another key | It is offered to the unit there. |
//! | has a source that was reworded | It goes to `obsolete`, and is proposed for the new words. |
//! | has a source that is gone | It goes to `obsolete`. |
//!
//! [`Verdict`] has the table of what becomes of an offer. Comments follow their unit in each case.

use super::changes::{ImportChanges, Imported, Proposal};
use super::delivery::Delivery;
use super::finder::{FoundBy, Match, TextFinder};
use super::holdings::Holdings;
use super::incoming::{IncomingUnit, Touch};
use super::offer::{Offer, OfferOrigin, Precedence, Receiver, Route, Verdict};
use super::outgoing::is_note;
use super::placement::{Changed, ImportDestination, changed_units};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, abridged};
use crate::catalog::Unit;
use crate::catalog::inventory::Item;
use crate::catalog::store::{NewObsolete, NewTranslation};
use crate::catalog::validate::{accept, noncharacter_in};
use crate::message::relabel::{Original, relabel};

const HOW_TO_TAKE: &str = "to take it all the same, import with --overwrite";

/// An error in a unit is recorded but does not withhold the result, so the caller must look at
/// `problems` before it writes.
pub fn import(
    destination: ImportDestination,
    deliveries: &[&Delivery],
    precedence: Precedence,
    problems: &mut Diagnostics,
) -> Result<Imported, Reported> {
    let finder = TextFinder::new(destination.items);
    let mut importer = Importer {
        holdings: Holdings::of(destination.data, destination.items),
        precedence,
        changes: ImportChanges::default(),
        problems,
    };

    for &delivery in deliveries {
        if delivery.units.is_empty() {
            let warning = Diagnostic::warning("the file has no units").in_file(delivery.path());
            let warning = warning.hint("it may have been cut short; ask for it again");
            importer.problems.push(warning);
        }

        for unit in &delivery.units {
            importer.refuse_noncharacters(OfferOrigin { delivery, unit });
        }

        let units = &delivery.units;
        let found: Vec<Option<Match>> = units.iter().map(|unit| finder.find(unit)).collect();
        for (unit, found) in units.iter().zip(&found) {
            if let Some(found) = found {
                importer.take_found(OfferOrigin { delivery, unit }, found);
            }
        }
        for changed in changed_units(units, &found, destination) {
            let unit = changed.incoming;
            importer.take_changed(OfferOrigin { delivery, unit }, &changed);
        }
    }

    let written = importer.changes.write(destination.data, problems);
    problems.record(written)
}

/// Turns incoming units into changes to one language file.
struct Importer<'a, 'p> {
    holdings: Holdings<'a>,
    precedence: Precedence,
    changes: ImportChanges<'a>,
    problems: &'p mut Diagnostics,
}

impl<'a> Importer<'a, '_> {
    /// Also a draft or an obsolete translation may be published one day. One that an earlier
    /// release has stored may come back, or its file could never be exported again.
    fn refuse_noncharacters(&mut self, origin: OfferOrigin) {
        let text = origin.unit.spell(&origin.unit.target);
        if let Some(fault) = noncharacter_in(&text)
            && origin.unit.touch(&text) == Touch::Edited
            && !self.holdings.has_text(&text)
        {
            let error = Diagnostic::error(fault.cause).place(origin.place());
            self.problems.push(error.hint("delete it"));
        }
    }

    fn take_found(&mut self, origin: OfferOrigin<'a>, found: &Match<'a>) {
        let incoming = origin.unit;
        let Some(receiver) = receiver_for(found.item) else {
            return;
        };
        self.take_comments(origin, &receiver);

        if !incoming.is_translated() {
            if incoming.stamp.has_translation() && receiver.unit.text.is_some_and(has_content) {
                self.problems.push(emptied(origin));
            }
            return;
        }

        let spelled = found.alignment.spell(&incoming.target);
        let spelled = spelled.map_err(|error| error.place(origin.place()));
        let Ok(text) = self.problems.record(spelled) else {
            return;
        };

        let text = self.relabelled(incoming, text, found.item);

        let route = match found.found_by {
            _ if incoming.is_obsolete => Route::Carried,
            FoundBy::Id => Route::Direct,
            FoundBy::Key => Route::Moved,
        };
        self.offer(origin, receiver, incoming.translation(text), route);
    }

    /// Mends the placeholders of a translation that was copied from other words, and that nobody has
    /// edited since. `msgmerge` makes such copies, and so did the updates of earlier releases.
    fn relabelled(&self, incoming: &IncomingUnit, text: String, item: &Item) -> String {
        let sources = self.holdings.sources_of(&text);
        if incoming.touch(&text) == Touch::Edited || sources.contains(&item.entry.source()) {
            return text;
        }

        let written_for = match item.unit().and_then(Unit::previous) {
            Some(previous) if sources.contains(&previous) => previous,
            _ if incoming.was_moved => sources.first().copied().unwrap_or_default(),
            _ => return text,
        };
        let written_for = Original::without_note(written_for);
        relabel(&text, written_for, item.entry.original()).into_owned()
    }

    fn take_changed(&mut self, origin: OfferOrigin<'a>, changed: &Changed<'a>) {
        let mut has_same_words = false;

        for successor in &changed.successors {
            let Some(receiver) = receiver_for(successor.item) else {
                continue;
            };
            self.take_comments(origin, &receiver);

            if !successor.is_reworded
                && let Some(text) = changed.former.text.clone()
            {
                has_same_words = true;
                let translation = NewTranslation {
                    text,
                    needs_review: successor.needs_review,
                    author: changed.former.author.clone(),
                };
                self.offer(origin, receiver, translation, Route::Carried);
            }
        }

        if !has_same_words && self.take_as_obsolete(origin, changed) {
            let is_proposed = self.propose(origin, changed);
            self.problems.push(source_has_changed(origin, is_proposed));
        }
    }

    /// Puts a unit under `obsolete`, and tells whether its translation is new there.
    fn take_as_obsolete(&mut self, origin: OfferOrigin<'a>, changed: &Changed<'a>) -> bool {
        let former = &changed.former;
        let translation = former.text.clone().map(|text| NewTranslation {
            text,
            needs_review: former.needs_review,
            author: former.author.clone(),
        });

        let Some(unit) = self.holdings.obsolete_unit(former, origin.unit) else {
            return self.add_obsolete(origin, changed, translation);
        };
        let receiver = Receiver {
            unit,
            id: former.id.clone(),
            source: unit.original.unwrap_or_default(),
            entry: None,
        };
        if changed.successors.is_empty() {
            self.take_comments(origin, &receiver);
        }

        let Some(translation) = translation else {
            return false;
        };
        let verdict = self.offer(origin, receiver, translation, Route::Moved);
        matches!(verdict, Verdict::Store | Verdict::Replace)
    }

    /// The same for a unit that `obsolete` has no item for.
    fn add_obsolete(
        &mut self,
        origin: OfferOrigin<'a>,
        changed: &Changed<'a>,
        translation: Option<NewTranslation>,
    ) -> bool {
        let former = &changed.former;
        let mut item = NewObsolete {
            id: former.id.clone(),
            original: former.source.clone(),
            translation: None,
            comments: Vec::new(),
            is_replaced: false,
        };
        if changed.successors.is_empty() {
            item.comments = new_comments(origin, None);
        }

        if let Some(translation) = translation {
            let text = &translation.text;
            let is_work = origin.unit.touch(text) == Touch::Edited;
            if is_work || self.precedence == Precedence::Incoming {
                item.translation = Some(translation);
            } else if !self.holdings.has_text(text) {
                // The language file had it at the export, so someone has taken it out since.
                let reason = "it is as it was exported, and its source has changed";
                self.problems.push(passed_over(origin, text, reason));
            }
        }

        let is_translated = item.translation.is_some();
        if is_translated || !item.comments.is_empty() {
            self.changes.add_obsolete(item);
        }
        is_translated
    }

    /// Gives a translation to the reworded texts that have nothing better, and tells if there was one.
    fn propose(&mut self, origin: OfferOrigin<'a>, changed: &Changed<'a>) -> bool {
        let mut is_proposed = false;
        for successor in &changed.successors {
            let (Some(&unit), Some(text)) = (successor.item.unit(), &successor.text) else {
                continue;
            };
            let is_old_draft = unit.needs_review && origin.unit.was_exported_with(&unit);
            if unit.text.is_none() || is_old_draft || self.holdings.is_borrowed(&unit) {
                is_proposed = true;
                self.changes.propose(Proposal {
                    unit,
                    text: text.clone(),
                    author: changed.former.author.clone(),
                    previous: changed.former.source.clone(),
                });
            }
        }
        is_proposed
    }

    fn offer(
        &mut self,
        origin: OfferOrigin<'a>,
        receiver: Receiver<'a>,
        mut translation: NewTranslation,
        route: Route,
    ) -> Verdict {
        // An outdated text is a draft whoever wrote it, so an edit alone does not publish it.
        if receiver.unit.needs_review && origin.unit.corrects_machine_draft(&translation.text) {
            translation.needs_review = true;
        }

        let offer = Offer {
            touch: origin.unit.touch(&translation.text),
            receiver,
            translation,
            route,
            origin,
        };

        let verdict = offer.verdict(&self.holdings, self.precedence);
        if let Some(note) = why_not_stored(&offer, verdict) {
            self.problems.push(note);
        }

        match verdict {
            Verdict::Present | Verdict::Unapproved | Verdict::Stale | Verdict::Superseded => {}
            Verdict::SetAside => {
                let item = offer.receiver.as_replaced(offer.translation);
                self.changes.add_obsolete(item);
            }
            Verdict::Store | Verdict::Replace => {
                self.validate(&offer);
                self.changes.accept(offer, verdict, self.problems);
            }
        }
        verdict
    }

    /// Records an error for a translation that would break its page. One under review cannot.
    fn validate(&mut self, offer: &Offer) {
        if let Some(entry) = offer.receiver.entry
            && !offer.translation.needs_review
        {
            // A refused translation is still offered, so that its other problems are reported too.
            let text = offer.translation.text.as_str();
            let _ = accept(entry, text.into(), || offer.origin.place(), self.problems);
        }
    }

    fn take_comments(&mut self, origin: OfferOrigin<'a>, receiver: &Receiver<'a>) {
        let note = receiver.entry.and_then(|entry| entry.note.as_deref());
        let lines = new_comments(origin, note);
        self.changes.add_comments(receiver.unit, lines);
    }
}

/// An update lists a unit for every text that is exchanged, so there is always one.
fn receiver_for<'a>(item: &Item<'a>) -> Option<Receiver<'a>> {
    Some(Receiver {
        unit: *item.unit()?,
        id: item.id(),
        source: item.entry.source(),
        entry: Some(item.entry),
    })
}

/// The lines that the translator has added. A tool may pass bob's own notes off as such.
fn new_comments(origin: OfferOrigin, note: Option<&str>) -> Vec<String> {
    let mut lines = origin.unit.comments.clone();
    lines.retain(|line| !origin.unit.stamp.has_comment(line) && !is_note(line, note));
    lines
}

fn has_content(text: &str) -> bool {
    !text.trim_ascii().is_empty()
}

fn why_not_stored(offer: &Offer, verdict: Verdict) -> Option<Diagnostic> {
    let text = &offer.translation.text;
    let own = abridged(offer.receiver.unit.text.unwrap_or_default());

    let reason = match verdict {
        Verdict::Present | Verdict::Store | Verdict::Replace => return None,
        Verdict::Unapproved => return Some(unapproved(offer.origin)),
        Verdict::Stale if own == abridged(text) => {
            "it is as it was exported, and has changed in the language file".to_owned()
        }
        Verdict::Stale => {
            format!("it is as it was exported, and the language file now has `{own}`")
        }
        Verdict::Superseded => format!("it is under `obsolete`, and `{own}` has its place"),
        Verdict::SetAside => format!("the language file has `{own}`, so it goes to `obsolete`"),
    };
    Some(passed_over(offer.origin, text, &reason))
}

fn passed_over(origin: OfferOrigin, text: &str, reason: &str) -> Diagnostic {
    let cause = format!(
        "passed over `{}` for `{}`: {reason}",
        abridged(text),
        abridged(origin.unit.id.as_str())
    );
    Diagnostic::note(cause)
        .place(origin.place())
        .hint(HOW_TO_TAKE)
}

fn unapproved(origin: OfferOrigin) -> Diagnostic {
    let cause = format!(
        "`{}` stays under review: its translation is neither changed nor approved",
        abridged(origin.unit.id.as_str())
    );
    Diagnostic::note(cause)
        .place(origin.place())
        .hint("approve it in the translation tool, or delete its `review` in the language file")
}

fn emptied(origin: OfferOrigin) -> Diagnostic {
    let cause = format!(
        "passed over `{}`: its translation was emptied",
        abridged(origin.unit.id.as_str())
    );
    Diagnostic::note(cause)
        .place(origin.place())
        .hint("to remove a translation, empty its `text` in the language file")
}

fn source_has_changed(origin: OfferOrigin, is_proposed: bool) -> Diagnostic {
    let cause = format!(
        "the source of `{}` has changed since the export",
        abridged(origin.unit.id.as_str())
    );
    let hint = if is_proposed {
        "the new text has this translation with `review: true`; check it"
    } else {
        "the translation is kept under `obsolete`"
    };
    Diagnostic::warning(cause).place(origin.place()).hint(hint)
}

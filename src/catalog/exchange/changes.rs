//! Collects what an import is to write, and then writes it.
//!
//! Nothing is stored until all files are read, since two incoming units may be for the same unit.

use indexmap::map::Entry as Slot;
use indexmap::{IndexMap, IndexSet};

use super::offer::{Offer, Route, Verdict};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result, abridged};
use crate::catalog::store::{NewObsolete, NewTranslation, Store};
use crate::catalog::unit::is_same_text;
use crate::catalog::{Author, DataFile, Unit};
use crate::yaml::NodeId;

/// How much an import has changed in a language file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// Units that have a new translation or review mark.
    pub translations: usize,
    /// New lines of comment.
    pub comments: usize,
    /// New items under `obsolete`.
    pub obsolete: usize,
}

impl Counts {
    pub fn add(&mut self, other: Self) {
        self.translations += other.translations;
        self.comments += other.comments;
        self.obsolete += other.obsolete;
    }

    pub fn is_nothing(self) -> bool {
        self == Self::default()
    }
}

/// A language file after an import.
pub struct Imported {
    /// The file's new text.
    pub text: String,
    pub counts: Counts,
}

/// A translation of other words, which a unit gets for review unless something better comes.
pub(super) struct Proposal<'a> {
    pub unit: Unit<'a>,
    pub text: String,
    pub author: Author,
    /// The source that it was written for.
    pub previous: String,
}

/// What speaks for an offer. The fields are compared in this order, and the greatest rank wins.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct OfferRank {
    is_new_work: bool,
    is_finished: bool,
    route: Route,
}

impl OfferRank {
    fn of(offer: &Offer) -> Self {
        Self {
            is_new_work: offer.is_new_work(),
            is_finished: !offer.translation.needs_review,
            route: offer.route,
        }
    }
}

/// The changes to one language file. Its units are told apart by their positions.
#[derive(Default)]
pub(super) struct ImportChanges<'a> {
    offers: IndexMap<NodeId, (Offer<'a>, Verdict)>,
    proposals: IndexMap<NodeId, Proposal<'a>>,
    comments: IndexMap<NodeId, (Unit<'a>, Vec<String>)>,
    obsolete: IndexSet<NewObsolete>,
}

impl<'a> ImportChanges<'a> {
    /// Of two offers for one unit, the one with the greater [`OfferRank`] wins, or else the first.
    pub fn accept(&mut self, offer: Offer<'a>, verdict: Verdict, problems: &mut Diagnostics) {
        let mut taken = match self.offers.entry(offer.receiver.unit.position()) {
            Slot::Occupied(taken) => taken,
            Slot::Vacant(free) => {
                free.insert((offer, verdict));
                return;
            }
        };

        let mut loser = offer;
        if OfferRank::of(&loser) > OfferRank::of(&taken.get().0) {
            loser = taken.insert((loser, verdict)).0;
        }

        let (winner, _) = taken.get();
        if loser.is_new_work() && !is_same_text(&loser.translation.text, &winner.translation.text) {
            problems.push(two_translations(winner, &loser));
            self.add_obsolete(loser.receiver.as_replaced(loser.translation));
        }
    }

    pub fn propose(&mut self, proposal: Proposal<'a>) {
        let position = proposal.unit.position();
        self.proposals.entry(position).or_insert(proposal);
    }

    /// Adds those of the lines that the unit lacks.
    pub fn add_comments(&mut self, unit: Unit<'a>, lines: Vec<String>) {
        for line in lines {
            if unit.comments().contains(&line.as_str()) {
                continue;
            }
            let slot = self.comments.entry(unit.position());
            let (_, added) = slot.or_insert((unit, Vec::new()));
            if !added.contains(&line) {
                added.push(line);
            }
        }
    }

    pub fn add_obsolete(&mut self, item: NewObsolete) {
        self.obsolete.insert(item);
    }

    pub fn write(mut self, data: &'a DataFile, problems: &mut Diagnostics) -> Result<Imported> {
        let mut store = Store::new(data);
        let mut counts = Counts::default();

        for (position, proposal) in self.proposals {
            if !self.offers.contains_key(&position) {
                let translation = NewTranslation {
                    text: proposal.text,
                    needs_review: true,
                    author: proposal.author,
                };
                store.set(&proposal.unit, translation);
                store.set_previous(&proposal.unit, proposal.previous);
            }
        }

        for (offer, verdict) in self.offers.into_values() {
            if verdict == Verdict::Replace
                && let Some(replaced) = replaced_by(&offer, problems)
            {
                self.obsolete.insert(replaced);
            }
            store.set(&offer.receiver.unit, offer.translation);
        }
        counts.translations = store.changed();

        for (unit, lines) in self.comments.values() {
            store.add_comments(unit, lines);
            counts.comments += lines.len();
        }

        counts.obsolete = self.obsolete.len();
        for item in self.obsolete {
            store.add_obsolete(item);
        }

        let text = store.finish()?;
        Ok(Imported { text, counts })
    }
}

/// The item of `obsolete` for the text that an offer replaces. An empty text needs none.
fn replaced_by(offer: &Offer, problems: &mut Diagnostics) -> Option<NewObsolete> {
    let unit = &offer.receiver.unit;
    let old = unit.text.filter(|old| !old.is_empty())?;

    let cause = format!(
        "this replaces `{}`, which the translator may not have seen",
        abridged(old)
    );
    let note = Diagnostic::note(cause).place(offer.origin.place());
    problems.push(note.hint("it is kept under `obsolete`"));

    Some(offer.receiver.as_replaced(NewTranslation {
        text: old.to_owned(),
        needs_review: unit.needs_review,
        author: Author::of(unit.machine),
    }))
}

fn two_translations(winner: &Offer, loser: &Offer) -> Diagnostic {
    let cause = format!(
        "`{}` has two translations, here and at {}",
        loser.receiver.id.key,
        winner.origin.place()
    );

    let problem = if winner.route == Route::Direct && loser.route == Route::Direct {
        Diagnostic::error(cause).hint("keep one of them, or import the files one after the other")
    } else {
        // Texts that were apart at the export are one now, which is no fault of the translator's.
        Diagnostic::warning(cause).hint("this one is kept under `obsolete`; check the other")
    };
    problem.place(loser.origin.place())
}

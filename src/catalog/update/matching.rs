//! The kinds of match between a planned unit and an existing one, and what each does to the plan.

use super::existing::ExistingId;
use super::plan::{Action, PlannedId, PlannedTranslation, UpdatePlan};

/// Why an existing unit's translation is given to a planned unit that has none.
///
/// The first row that fits decides. An existing unit is *unclaimed* while the plan has no use for
/// it. It is *near* if it is shared or on the planned unit's page, or was before it became obsolete.
/// The *legacy* rows are for units without `original`, which only a plain copy of `data.yaml` or a
/// file for the original Bob has.
///
/// | File | The existing unit | Kind | Translation |
/// |---|---|---|---|
/// | `same_source` | (legacy) is not near, has no known source, and is a `title` or `meta` | none | not taken |
/// | | (legacy) is not near, has no known source, and has a short id or is a JSON string | `SameIdOnly` | for review |
/// | | is unclaimed, and is near or has the same key | `Moved` | as it is |
/// | | has another key, and one of the two is a name that someone chose | `OtherName` | for review |
/// | | is contradicted by another translation of the source | `Disputed` | for review |
/// | | is any other with the same source | `Copied` | as it is |
/// | `numbers` | is what the text was before its numbers changed, and they can be exchanged | `NewNumber` | with the new numbers |
/// | | is that, and they cannot | `SameWording` | for review |
/// | `reworded` | was left unclaimed under the same key, with another source | `SameKey` | for review |
/// | | is unclaimed, and has a similar source | `Similar` | for review |
/// | | is claimed, and has a very similar source | `SimilarInUse` | for review |
/// | `targets` | is an unclaimed target on the same page, set for the same URL | `SameUrl` | as it is |
/// | | is such a target for another URL, and its element's text has matched | `SameElement` | for review |
///
/// A translation that was marked for review stays marked, whatever the kind, and a machine's stays
/// a machine's. Machine text gives way to a person's that is `Moved` or `Copied`, and would
/// otherwise become obsolete. A translation of other words gets the placeholders of the new ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatchKind {
    /// Only the id suggests that the source is the same, and `C` and `C++` have the same id.
    SameIdOnly,
    /// The text has moved to another page or key, or is back from `obsolete`.
    Moved,
    /// The words are the same, but a name may have been given because they mean something else:
    /// "Book" as a noun and as a verb.
    OtherName,
    /// The file translates this source in several ways, and bob cannot know which fits here.
    Disputed,
    /// The same text is translated elsewhere in the file.
    Copied,
    /// Only a number has changed, and the words around it need not.
    NewNumber,
    /// Only a number has changed, but bob cannot put the new one into the translation.
    SameWording,
    /// The source has changed under its key, as that of a title or a named message does.
    SameKey,
    /// The text was reworded, and its id changed with it.
    Similar,
    /// A text was reworded in one place and stays in another, or was reworded in two ways.
    SimilarInUse,
    /// An image or anchor has a new id, and the same URL in the source.
    SameUrl,
    /// An image or anchor has a new id, and perhaps another URL in the source.
    SameElement,
}

impl MatchKind {
    /// Whether someone has to confirm the translation before a page shows it.
    pub fn needs_review(self) -> bool {
        match self {
            Self::Moved | Self::Copied | Self::NewNumber | Self::SameUrl => false,
            Self::SameIdOnly
            | Self::OtherName
            | Self::Disputed
            | Self::SameWording
            | Self::SameKey
            | Self::Similar
            | Self::SimilarInUse
            | Self::SameElement => true,
        }
    }

    /// Whether the translation was written for other words, which the file then has to remember.
    fn is_rewording(self) -> bool {
        matches!(
            self,
            Self::NewNumber
                | Self::SameWording
                | Self::SameKey
                | Self::Similar
                | Self::SimilarInUse
        )
    }
}

impl UpdatePlan<'_> {
    /// Enters a match: the planned unit `to` gets the translation of the existing unit `from`.
    pub fn accept(&mut self, kind: MatchKind, to: PlannedId, from: ExistingId) {
        self.units[to].matched = Some(from);

        if kind.is_rewording() {
            self.accept_rewording(kind, to, from);
        } else {
            self.accept_same_text(kind, to, from);
        }
    }

    fn accept_same_text(&mut self, kind: MatchKind, to: PlannedId, from: ExistingId) {
        let unit = self.existing[from].unit;
        let planned = &mut self.units[to];

        planned.translation = PlannedTranslation::in_unit(unit, planned.entry);
        if let Some(translation) = &mut planned.translation {
            translation.needs_review |= kind.needs_review();
        }
        planned.previous = unit.previous();

        self.claim(to, from, Action::Reuse);
    }

    fn accept_rewording(&mut self, kind: MatchKind, to: PlannedId, from: ExistingId) {
        let existing = &self.existing[from];
        let planned = &mut self.units[to];

        planned.translation = existing
            .text_for(planned.entry)
            .map(|text| PlannedTranslation {
                text,
                needs_review: existing.unit.needs_review || kind.needs_review(),
                machine: existing.unit.machine,
            });
        planned.previous = existing.translated_source();

        // The old source may come back, so its translation has to be under `obsolete`.
        if existing.is_obsolete() {
            return;
        }
        match existing.unit.text {
            Some(_) => self.claim(to, from, Action::ReuseAndKeepCopy),
            None => self.claim(to, from, Action::Reuse),
        }
    }

    /// Lets the planned unit reuse the existing one's lines, unless either is taken already.
    fn claim(&mut self, to: PlannedId, from: ExistingId, action: Action) {
        if self.is_unclaimed(from) && self.units[to].reuses.is_none() {
            self.units[to].reuses = Some(from);
            self.actions[from] = action;
        }
    }
}

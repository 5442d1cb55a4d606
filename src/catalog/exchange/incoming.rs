//! What a translator's file says, in terms that PO and XLIFF share.
//!
//! Nothing here has been checked against the site yet.

use super::stamp::ExportStamp;
use crate::base::source::{Span, after};
use crate::catalog::Author;
use crate::catalog::store::NewTranslation;
use crate::catalog::unit::{Unit, UnitId};

/// All that bob reads from a PO or XLIFF file.
pub(super) struct IncomingContents {
    /// The tag of the target language, if the file states one.
    pub language: Option<String>,
    pub units: Vec<IncomingUnit>,
}

/// One text of a translator's file.
#[derive(Default)]
pub(super) struct IncomingUnit {
    pub id: WrittenId,
    /// The source at the time of the export.
    pub source: Vec<Inline>,
    /// The translation, which is empty if there is none.
    pub target: Vec<Inline>,
    /// The ids of inline elements, each with the text that the file says it stands for.
    pub equivalents: Vec<(String, String)>,
    pub needs_review: bool,
    /// The source stands in for some of its sentences, or they are missing.
    pub is_partial: bool,
    /// The file shows that a person has accepted the target. Only then can a draft that comes back
    /// with the same words count as confirmed.
    pub is_approved: bool,
    /// The lines of translators' comments.
    pub comments: Vec<String>,
    /// It is empty if there was nothing to stamp, or if a tool dropped it.
    pub stamp: ExportStamp,
    /// A tool has brought the translation here from another unit, as `msgmerge` does.
    pub was_moved: bool,
    /// A tool has put the unit aside, because its template no longer has the source.
    pub is_obsolete: bool,
    /// Where the unit is in the translator's file.
    pub span: Span,
}

/// What a translator has done to a translation since the export.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Touch {
    Untouched,
    /// It has been marked for review.
    Marked,
    /// Its review mark has been taken away.
    Confirmed,
    /// Its text is new, or there is no stamp to tell.
    Edited,
}

impl IncomingUnit {
    /// `text` is its target, as a language file spells it today.
    pub fn touch(&self, text: &str) -> Touch {
        let Some(was_marked) = self.exported_review_mark(text) else {
            return Touch::Edited;
        };

        // A tool marks whatever it moves, and bob whatever a machine wrote.
        let was_draft = was_marked || self.was_moved || self.stamp.machine().is_some();
        match (was_draft, self.needs_review) {
            (false, true) => Touch::Marked,
            (true, false) if self.is_approved => Touch::Confirmed,
            _ => Touch::Untouched,
        }
    }

    /// If `text` is what was exported, whether the language file had it marked for review.
    fn exported_review_mark(&self, text: &str) -> Option<bool> {
        // The placeholders may have had other names at the export.
        let mark = self.stamp.review_mark_of(text);
        mark.or_else(|| self.stamp.review_mark_of(&self.spell(&self.target)))
    }

    /// Its target, spelled as `text`, as a language file is to hold it. A machine's translation
    /// becomes a person's when they edit or confirm it.
    pub fn translation(&self, text: String) -> NewTranslation {
        if self.stamp.machine().is_some() && self.touch(&text) == Touch::Untouched {
            return NewTranslation {
                needs_review: self.was_moved || self.exported_review_mark(&text) == Some(true),
                author: Author::of(self.stamp.machine()),
                text,
            };
        }

        let is_unconfirmed = !self.is_approved && self.exported_review_mark(&text) == Some(true);
        let is_draft = self.needs_review && !self.corrects_machine_draft(&text);
        NewTranslation {
            text,
            needs_review: is_draft || is_unconfirmed,
            author: Author::Person,
        }
    }

    /// Whether `text` is an edit of a machine's translation that still has the draft mark with
    /// which bob exported it. That mark is not the translator's, so it does not ask for a review.
    pub fn corrects_machine_draft(&self, text: &str) -> bool {
        let has_only_bobs_mark = self.needs_review && !self.was_moved && !self.is_partial;
        has_only_bobs_mark && self.stamp.machine().is_some() && self.touch(text) == Touch::Edited
    }

    /// Whether the translator was given the translation that this unit of the language file has.
    pub fn was_exported_with(&self, unit: &Unit) -> bool {
        let mark = unit.text.and_then(|text| self.stamp.review_mark_of(text));
        mark.is_some()
    }

    /// Its source or target as a language file spelled it, as far as the unit itself tells. bob
    /// exports a placeholder's label as the element's id, but a tool may have put a number there.
    pub fn spell(&self, parts: &[Inline]) -> String {
        let label = |id: &str| {
            if id.starts_with(|first: char| first.is_ascii_alphabetic()) {
                id.to_owned()
            } else {
                format!("x{id}")
            }
        };

        let mut spelled = String::new();
        for part in parts {
            spelled += &match part {
                Inline::Text(text) => text.clone(),
                Inline::Open(id) => format!("<{}>", label(id)),
                Inline::Close(id) => format!("</{}>", label(id)),
                Inline::Single(id) => match self.equivalents.iter().find(|(own, _)| own == id) {
                    Some((_, text)) => text.clone(),
                    None => format!("<{}/>", label(id)),
                },
            };
        }
        spelled
    }

    /// Whether the target has more than white space.
    pub fn is_translated(&self) -> bool {
        !is_blank(&self.target)
    }
}

/// Whether there is nothing but white space.
pub(super) fn is_blank(parts: &[Inline]) -> bool {
    parts.iter().all(|part| match part {
        Inline::Text(text) => text.trim_ascii().is_empty(),
        Inline::Open(_) | Inline::Close(_) | Inline::Single(_) => false,
    })
}

/// A part of a source or a target: text, or an inline element by the id that the file gives it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Inline {
    Text(String),
    Open(String),
    Close(String),
    Single(String),
}

/// A [`UnitId`] as a translator's file spells it.
///
/// It is compared as it is written, and not parsed. A tool may have changed the part that names the
/// page, and since both parts may hold a `#`, only the site can tell where one ends.
#[derive(PartialEq, Eq, Hash, Default)]
pub(super) struct WrittenId(String);

impl WrittenId {
    pub fn new(text: &str) -> Self {
        Self(text.to_owned())
    }

    pub fn of(id: &UnitId) -> Self {
        Self(id.to_string())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// What follows each `#`, the longest first. One of these is the key.
    pub fn possible_keys(&self) -> impl Iterator<Item = &str> {
        let separators = self.0.match_indices('#');
        separators.map(|(offset, _)| after(&self.0, offset + 1))
    }
}

//! What a translator's file says, in terms that PO and XLIFF share.
//!
//! Nothing here has been checked against the site yet.

use super::stamp::Stamp;
use crate::base::source::{Span, after};
use crate::catalog::unit::UnitId;

/// All that bob reads from a PO or XLIFF file.
pub(super) struct Contents {
    /// The tag of the target language, if the file states one.
    pub language: Option<String>,
    pub units: Vec<IncomingUnit>,
}

/// One text of a translator's file.
pub(super) struct IncomingUnit {
    pub id: WrittenId,
    /// The source at the time of the export.
    pub source: Vec<Inline>,
    /// The translation, which is empty if there is none.
    pub target: Vec<Inline>,
    pub needs_review: bool,
    /// The stamp of the translation that was exported, unless there was none or a tool dropped it.
    pub stamp: Option<Stamp>,
    /// Where the unit is in the translator's file.
    pub span: Span,
}

impl IncomingUnit {
    /// Whether the target has more than white space.
    pub fn is_translated(&self) -> bool {
        self.target.iter().any(|part| match part {
            Inline::Text(text) => !text.trim_ascii().is_empty(),
            Inline::Open(_) | Inline::Close(_) | Inline::Single(_) => true,
        })
    }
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
#[derive(PartialEq, Eq, Hash)]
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

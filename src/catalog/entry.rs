//! One value that a page offers to its data file.

use super::key::Key;
use crate::base::language::PluralForm;
use crate::base::source::{SourceFile, Span};
use crate::files::SitePath;
use crate::message::Message;

/// What a page offers for translating.
#[derive(Clone, Copy)]
pub struct Page<'p> {
    pub path: &'p SitePath,
    pub file: &'p SourceFile,
    pub entries: &'p [Entry],
}

/// Whether a language is incomplete without a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    Always,
    /// A URL, an attribute that the element does not have, or a text without words.
    Never,
    /// A plural form that the source does not have, for the languages that do.
    Plural(PluralForm),
    /// A plural form of a string that the source does not count at all.
    Uncounted,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub key: Key<'static>,
    pub message: Message,
    pub need: Need,
    pub note: Option<Box<str>>,
    /// Where it first stands in the page.
    pub span: Span,
    /// For an image or anchor with an exact id, the one that the original Bob would give it.
    pub plain_id: Option<Box<str>>,
    pub is_url: bool,
    /// An earlier entry has the same key. This one differs in its markup or its kind of place.
    pub is_repeat: bool,
}

impl Entry {
    pub fn new(key: Key<'static>, message: Message, span: Span) -> Self {
        let need = if key.is_prose() && message.has_words() {
            Need::Always
        } else {
            Need::Never
        };
        Self {
            key,
            message,
            need,
            note: None,
            span,
            plain_id: None,
            is_url: false,
            is_repeat: false,
        }
    }

    pub fn source(&self) -> &str {
        self.message.text()
    }

    /// Equal texts share an entry, which gets the notes of all, as far as anyone would read.
    pub fn add_note(&mut self, note: Box<str>) {
        const ENOUGH: usize = 1000;
        self.note = Some(match self.note.take() {
            Some(own) if own.len() > ENOUGH || own.contains(&*note) => own,
            Some(own) => format!("{own} {note}").into(),
            None => note,
        });
    }

    /// Whether the page has this value, so that writing the same again changes nothing.
    pub fn is_in_page(&self) -> bool {
        matches!(self.need, Need::Always | Need::Never)
    }

    /// Whether a language with these plural forms has to translate it.
    pub fn is_needed(&self, forms: &[PluralForm]) -> bool {
        !self.is_repeat
            && match self.need {
                Need::Always => true,
                Need::Never | Need::Uncounted => false,
                Need::Plural(form) => forms.contains(&form),
            }
    }
}

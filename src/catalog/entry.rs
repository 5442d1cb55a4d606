//! What a page offers for translating: its texts, and the URLs that a language may replace.

use super::key::Key;
use crate::base::ids::{IdVec, define_id};
use crate::base::language::PluralForm;
use crate::base::source::{SourceFile, Span};
use crate::files::SitePath;
use crate::message::relabel::Original;
use crate::message::{Message, id};

define_id! {
    /// A page of the site. Pages are numbered in the order of their paths.
    pub struct PageId;
}

/// One page, as far as language files are concerned with it.
#[derive(Clone, Copy)]
pub struct Page<'p> {
    pub path: &'p SitePath,
    pub file: &'p SourceFile,
    pub entries: &'p [Entry],
}

/// All the pages of a site.
pub type Pages<'p> = IdVec<PageId, Page<'p>>;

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

/// One value of a page that a language file may replace.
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
    /// A `data-bob-reference` covers it.
    pub has_reference: bool,
}

impl Entry {
    pub fn new(key: Key<'static>, message: Message, span: Span) -> Self {
        let is_text = key.is_prose() && message.has_words();
        Self {
            key,
            message,
            need: if is_text { Need::Always } else { Need::Never },
            note: None,
            span,
            plain_id: None,
            is_url: false,
            is_repeat: false,
            has_reference: false,
        }
    }

    /// The text in the source language, with its placeholders.
    pub fn source(&self) -> &str {
        self.message.text()
    }

    /// Its source with its note, for a translation that is carried here.
    pub fn original(&self) -> Original<'_> {
        Original {
            text: self.source(),
            note: self.note.as_deref(),
        }
    }

    /// Adds the note of an equal text, which shares this entry.
    pub fn add_note(&mut self, note: Box<str>) {
        // Nobody reads more than this, and a page may have thousands of equal texts.
        const LONGEST: usize = 1000;

        match &self.note {
            None => self.note = Some(note),
            Some(own) if own.len() > LONGEST || own.contains(&*note) => {}
            Some(own) => self.note = Some(format!("{own} {note}").into()),
        }
    }

    /// Whether the page has this value, so that writing the same again changes nothing.
    pub fn is_in_page(&self) -> bool {
        matches!(self.need, Need::Always | Need::Never)
    }

    /// Whether its value is a unit of the language file. `lang` and the paths of hand-written
    /// bindings are read from the file as they stand.
    pub fn takes_a_unit(&self) -> bool {
        !matches!(self.key, Key::Lang | Key::Custom(_))
    }

    /// Whether it is known by nothing but its words, so that a translation of equal text fits it.
    /// A message that someone has named may mean something else, and so may a string of a script.
    pub fn may_take_common_unit(&self) -> bool {
        if self.need != Need::Always || self.has_reference {
            return false;
        }
        let is_unnamed = match &self.key {
            Key::Title | Key::Meta(_) | Key::Link(..) => true,
            Key::Text(name) => id::is_derived(name, self.source()),
            Key::Lang | Key::Embedded(_) | Key::Custom(_) => false,
        };
        is_unnamed && !self.message.has_lookalikes()
    }

    /// Whether a language with these plural forms has to translate it.
    pub fn is_needed(&self, forms: &[PluralForm]) -> bool {
        if self.is_repeat {
            return false;
        }
        match self.need {
            Need::Always => true,
            Need::Never | Need::Uncounted => false,
            Need::Plural(form) => forms.contains(&form),
        }
    }
}

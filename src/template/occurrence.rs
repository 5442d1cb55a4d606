//! Occurrences: the places in a page that take a value, as a scan finds them.
//!
//! A text that a page shows twice is two occurrences, which later share one entry.

use crate::base::language::PluralForm;
use crate::catalog::{Entry, Key};
use crate::html::{AttributePlace, Element};
use crate::message::SentenceMarkup;

/// The key of an occurrence for as long as it is [`Status::Unnamed`].
pub const UNNAMED: Key<'static> = Key::Text(std::borrow::Cow::Borrowed(""));

/// One place in a page that takes a value.
pub struct OccurrenceKey<'d> {
    /// The element that it belongs to. A sentence outside all elements has none.
    pub element: Option<Element<'d>>,
    pub container: Container<'d>,
    /// Its key, its text, and its range in the page.
    pub entry: Entry,
    pub status: Status,
}

impl OccurrenceKey<'_> {
    pub fn is_sentence(&self) -> bool {
        matches!(self.container, Container::Content(_))
    }

    /// Gives an unnamed message its id.
    pub fn name(&mut self, id: String) {
        self.entry.key = Key::Text(id.into());
        self.status = Status::New;
    }
}

/// What holds the value of an occurrence, which decides how a value is written there.
pub enum Container<'d> {
    Attribute {
        name: &'d str,
        place: AttributePlace,
    },
    /// A sentence in the content of an element.
    Content(SentenceMarkup),
    /// A JSON string with its quotes.
    Json,
    /// Where a plural form that the JSON lacks would be added.
    MissingJsonForm(PluralForm),
}

/// How far an occurrence is from having a binding.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    /// It has a binding, or needs none.
    Bound,
    /// Its key is settled, and its binding is yet to be written.
    New,
    /// It is a message that is yet to get its id, too.
    Unnamed,
}

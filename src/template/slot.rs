//! Slots: the ranges of a template's source that may render as something else.
//!
//! Slots can lie inside one another, as the `href` of a link does in a sentence. They are kept in
//! one flat, sorted list, in which those inside a slot follow it directly.

use std::cmp::Reverse;

use super::entries::EntryId;
use crate::base::ids::IdVec;
use crate::base::language::{Direction, PluralForm};
use crate::base::source::Span;
use crate::html::{AttributePlace, Quote};
use crate::message::{PlaceholderId, Tags};

/// A range of the source, and what may replace it. An empty one is a point of insertion.
#[derive(Debug)]
pub struct Slot {
    pub span: Span,
    pub kind: SlotKind,
}

/// What a slot renders as.
#[derive(Debug)]
pub enum SlotKind {
    /// Something that `prepare` added, which is removed.
    Annotation,
    /// Bindings with paths that bob does not make itself. They are removed if the language file has
    /// all these entries. Otherwise they are taken to be for the page's own scripts.
    CustomAnnotation(Box<[EntryId]>),
    /// The value of an attribute.
    Attribute {
        entry: EntryId,
        place: AttributePlace,
    },
    /// A sentence.
    Content { entry: EntryId, markup: Box<Markup> },
    /// A JSON string, and the plural forms that may take its place.
    Json {
        entry: EntryId,
        forms: Vec<(PluralForm, EntryId)>,
    },
    /// Where a plural form is added to a JSON object that lacks it.
    MissingJsonForm { entry: EntryId, form: PluralForm },
    /// A `dir`, which is set when the language's direction is not `from`.
    Direction {
        place: AttributePlace,
        from: Direction,
    },
    /// The declaration to add if the page stops being ASCII.
    Charset(Box<str>),
    /// A range that the caller writes, with its position in the list that the caller gave.
    Hook(usize),
}

/// The parts of a sentence's source that its translation does not replace.
#[derive(Debug)]
pub struct Markup {
    pub tags: IdVec<PlaceholderId, Tags>,
    pub comments: Vec<Span>,
    /// An element may be put around the sentence, which is not so in `title` or `option`.
    pub can_be_wrapped: bool,
}

/// Puts slots in the order in which rendering meets them.
pub fn sort(slots: &mut [Slot]) {
    slots.sort_by_key(|slot| Order {
        start: slot.span.start(),
        has_length: !slot.span.is_empty(),
        end: Reverse(slot.span.end()),
        precedence: Precedence::of(&slot.kind),
    });
}

/// Slots are sorted by their start. Of those that start together, insertions come first, and then
/// the others from the outermost to the innermost.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Order {
    start: usize,
    has_length: bool,
    end: Reverse<usize>,
    precedence: Precedence,
}

/// The order of slots that have the same range. The first that is filled replaces that range.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    /// A bare `alt` must get its `="…"` before another attribute is added behind it.
    BareAttribute,
    Ordinary,
    /// A hook yields to a translator's value for an attribute, but not to one for content.
    Hook,
    Content,
}

impl Precedence {
    fn of(kind: &SlotKind) -> Self {
        match kind {
            SlotKind::Attribute { place, .. } if is_bare(place) => Self::BareAttribute,
            SlotKind::Hook(_) => Self::Hook,
            SlotKind::Content { .. } => Self::Content,
            _ => Self::Ordinary,
        }
    }
}

/// Whether the attribute is written without `=`.
fn is_bare(place: &AttributePlace) -> bool {
    matches!(place, AttributePlace::Present { quote, .. } if *quote == Quote::NoValue)
}

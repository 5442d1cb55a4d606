//! Slots: the ranges of a template's source that may render as something else.
//!
//! Slots can lie inside one another, as the `href` of a link does in a sentence. They are kept in
//! one flat, sorted list, in which those inside a slot follow it directly.

use std::cmp::Reverse;

use super::entries::EntryId;
use crate::base::language::{Direction, PluralForm};
use crate::base::source::Span;
use crate::html::{AttributePlace, Quote};
use crate::message::{Message, SentenceMarkup};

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
    Content {
        entry: EntryId,
        markup: Box<SentenceMarkup>,
    },
    /// A JSON string, and the plural forms that may take its place.
    Json {
        entry: EntryId,
        forms: Vec<(PluralForm, EntryId)>,
    },
    /// Where a plural form is added to a JSON object that lacks it.
    MissingJsonForm { entry: EntryId, form: PluralForm },
    /// A value of structured data that takes the translation of equal text on the page.
    Echo(Box<Echo>),
    /// Where an `option` gets its source text as its `value`, once that text is translated.
    OptionValue(Box<OptionValue>),
    /// Markup that would go on showing an image after its `src` was replaced, and is then removed.
    OldImage {
        src: EntryId,
        /// The entry of the `srcset` itself. If that is replaced too, the markup stays.
        srcset: Option<EntryId>,
    },
    /// Where text is given its direction, on a page that has the other one.
    Isolation(Box<Isolated>),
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

/// A value that has no entry of its own, and repeats a text that has.
#[derive(Debug)]
pub struct Echo {
    /// The entries with that text. The first that is translated counts.
    pub entries: Vec<EntryId>,
    /// The attribute that holds it. Without one, it is a JSON string.
    pub attribute: Option<AttributePlace>,
}

/// The `value` that an `option` has without saying so.
#[derive(Debug)]
pub struct OptionValue {
    /// The sentences in the option.
    pub entries: Vec<EntryId>,
    pub place: AttributePlace,
    pub text: Message,
}

/// A part of a page that may need its own direction.
#[derive(Debug)]
pub struct Isolated {
    pub form: IsolationMethod,
    /// Its text. Code, skipped numbers and what is not for translating have none.
    pub entry: Option<EntryId>,
    pub surroundings: Surroundings,
}

/// How a part is given its direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IsolationMethod {
    /// An element is put around it.
    Wrapper,
    /// Its own element gets attributes. This one names the direction: `dir`, or in SVG `direction`.
    Attributes(&'static str),
    /// Unicode's isolating characters are put around it, since it is the value of an attribute.
    Characters,
}

/// What the elements around a part say about it, the root aside.
#[derive(Clone, Copy, Debug, Default)]
pub struct Surroundings {
    pub has_direction: bool,
    pub has_language: bool,
    /// The direction of the nearest `lang`.
    pub language_direction: Option<Direction>,
    /// One of them is code or not for translating, and so keeps the source's direction.
    pub is_in_kept_part: bool,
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

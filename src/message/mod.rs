//! A message: a whole sentence as the translator sees it, with placeholders for its markup.

pub mod id;
mod marked;
pub mod pseudo;
mod roles;
mod segment;
mod sentence;
mod translation;
mod variable;

pub use marked::{Marked, Part};
pub use roles::{Roles, Segments, Treatment};
pub use segment::{Found, Holder, segment};
pub use sentence::Tags;

use rustc_hash::FxHashSet;

use crate::base::source::Span;
use crate::html::Document;
use crate::html::escape::{self, Context};
use marked::Builder;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message {
    source: Marked<'static>,
    placeholders: Box<[Placeholder]>,
    /// Spares rendering a look through the parts, for the many messages without any.
    has_variables: bool,
    /// Set for a plural form, which may use the variables of its fellow forms.
    counted: Option<Box<Counted>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Counted {
    variables: Vec<String>,
    /// "One item" need not show the number.
    may_drop_variables: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Placeholder {
    /// Where the message spells the `a1` of `<a1>`.
    label: Span,
    is_pair: bool,
    /// Which of the elements that cannot nest in their own kind it is, or holds.
    exclusive: Exclusive,
    /// A control or script, which the page keeps even if a translation leaves it out.
    pub is_essential: bool,
}

/// A set of the kinds of element that end an open one of the same kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Exclusive(u8);

impl Exclusive {
    fn of(name: &str) -> Self {
        Self(match name {
            "a" => 1,
            "nobr" => 2,
            "rb" | "rp" | "rt" | "rtc" => 4,
            _ => 0,
        })
    }

    fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spacing {
    Fold,
    Keep,
}

pub fn has_words(text: &str) -> bool {
    text.contains(char::is_alphanumeric)
}

impl Message {
    /// The text at `span`, which holds no markup. `decode` undoes the escaping of its place.
    pub fn read<'d>(
        document: &Document<'d>,
        span: Span,
        spacing: Spacing,
        decode: impl Fn(&'d str) -> std::borrow::Cow<'d, str>,
    ) -> Self {
        let mut builder = Builder::new(spacing, span.len());
        variable::split(document, span, |piece| match piece {
            variable::Piece::Text(raw) => builder.text(&decode(raw)),
            variable::Piece::Variable(raw) => {
                builder.mark(Part::Variable(raw), &[raw]);
            }
        });
        Self::new(builder.finish(), Vec::new())
    }

    fn new(source: Marked<'static>, placeholders: Vec<Placeholder>) -> Self {
        let has_variables = source.parts().any(|part| matches!(part, Part::Variable(_)));
        Self {
            source,
            placeholders: placeholders.into(),
            has_variables,
            counted: None,
        }
    }

    pub fn of_attribute(document: &Document, value: Span, spacing: Spacing) -> Self {
        Self::read(document, value, spacing, |raw| {
            escape::decode(raw, Context::Attribute)
        })
    }

    pub fn text(&self) -> &str {
        self.source.text()
    }

    pub fn parts(&self) -> impl Iterator<Item = Part<'_>> {
        self.source.parts()
    }

    /// Each part with the text that stands for it.
    pub fn spelled_parts(&self) -> impl Iterator<Item = (Part<'_>, &str)> {
        self.source.spelled_parts()
    }

    pub fn placeholders(&self) -> &[Placeholder] {
        &self.placeholders
    }

    pub fn label(&self, placeholder: usize) -> &str {
        self.placeholders
            .get(placeholder)
            .map_or("", |own| own.label.of(self.text()))
    }

    /// Whether there is a letter or digit outside its placeholders and variables.
    pub fn has_words(&self) -> bool {
        self.parts()
            .any(|part| matches!(part, Part::Text(text) if has_words(text)))
    }

    pub fn word_count(&self) -> usize {
        let words = |text: &str| {
            text.split_whitespace()
                .filter(|word| has_words(word))
                .count()
        };
        self.parts()
            .map(|part| {
                if let Part::Text(text) = part {
                    words(text)
                } else {
                    0
                }
            })
            .sum()
    }

    pub fn variables(&self) -> impl Iterator<Item = &str> {
        self.parts().filter_map(|part| {
            if let Part::Variable(text) = part {
                Some(text)
            } else {
                None
            }
        })
    }

    /// The ranges of text between its placeholders: what the page holds as separate text nodes.
    pub fn nodes(&self) -> Vec<Span> {
        self.source.between_placeholders()
    }

    /// This message as one of the plural forms `fellows`.
    pub fn counted(&self, fellows: &[&Self], may_drop_variables: bool) -> Self {
        let mut seen = FxHashSet::default();
        let variables = fellows
            .iter()
            .flat_map(|form| form.variables())
            .filter(|name| seen.insert(*name));
        let counted = Counted {
            variables: variables.map(str::to_owned).collect(),
            may_drop_variables,
        };
        Self {
            counted: Some(Box::new(counted)),
            ..self.clone()
        }
    }
}

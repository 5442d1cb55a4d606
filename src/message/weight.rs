//! How much a piece of text says, which decides whether a sentence starts or ends with it.

use super::variable::{self, Piece};
use crate::base::source::Span;
use crate::html::Document;
use crate::html::escape::{self, Context};

/// How much a text or an element says, from least to most. A whole weighs as its heaviest part.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Weight {
    /// White space at most.
    #[default]
    Nothing,
    /// Punctuation and signs, such as `¶` or `→`.
    Symbols,
    Variable,
    Words,
}

/// Whether there is a letter or digit in `text`.
pub fn has_words(text: &str) -> bool {
    text.contains(char::is_alphanumeric)
}

/// The weight of the text at `span`, which holds no markup.
pub(super) fn weigh(document: &Document, span: Span, context: Context) -> Weight {
    // Most text shows a word before any character reference or variable, and needs no decoding.
    for byte in span.of(document.masked()).bytes() {
        if byte.is_ascii_alphanumeric() {
            return Weight::Words;
        }
        if matches!(byte, b'&' | b'<' | b'{') {
            break;
        }
    }

    let mut heaviest = Weight::Nothing;
    variable::split(document, span, |piece| {
        let weight = match piece {
            Piece::Variable(_) => Weight::Variable,
            Piece::Text(raw) => weigh_plain(&escape::decode(raw, context)),
        };
        heaviest = heaviest.max(weight);
    });
    heaviest
}

fn weigh_plain(text: &str) -> Weight {
    if has_words(text) {
        Weight::Words
    } else if text.trim().is_empty() {
        Weight::Nothing
    } else {
        Weight::Symbols
    }
}

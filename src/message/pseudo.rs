//! Pseudo-locales: machine-altered text that shows clipped and missed text before any translating.
//!
//! Only the plain text of a message is altered, so the result is always a valid translation.

use super::marked::Part;
use super::source::Message;
use super::variable::{self, Piece};
use crate::base::language::Language;

/// The stand-ins for A to Z, and for a to z.
const ACCENTED_UPPER: &str = "ÅƁÇĐÉƑĜĤÎĴĶĻṀÑÖÞǪŔŠŢÛṼŴẊÝŽ";
const ACCENTED_LOWER: &str = "åƀçðéƒĝĥîĵķļɱñöþǫŕšţûṽŵẋýž";
/// Repeated to lengthen a text. The space lets the padding wrap as words would.
const PADDING: &str = "~~~~~~ ";

const RIGHT_TO_LEFT_MARK: char = '\u{200f}';
const RIGHT_TO_LEFT_OVERRIDE: char = '\u{202e}';
const END_OF_OVERRIDE: char = '\u{202c}';
const MIRRORED_WORD_START: [char; 2] = [RIGHT_TO_LEFT_MARK, RIGHT_TO_LEFT_OVERRIDE];
const MIRRORED_WORD_END: [char; 2] = [END_OF_OVERRIDE, RIGHT_TO_LEFT_MARK];

/// A language whose translations bob makes up from the source text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pseudo {
    /// `en-XA`: accented, a third longer, and in brackets.
    Accented,
    /// `ar-XB`: each word forced to run from right to left.
    Mirrored,
}

impl Pseudo {
    pub fn of(language: &Language) -> Option<Self> {
        match language.as_str() {
            "en-XA" => Some(Self::Accented),
            "ar-XB" => Some(Self::Mirrored),
            _ => None,
        }
    }

    /// Whether `text` looks like pseudo-text, which can be replaced without losing anyone's work.
    pub fn wrote(text: &str) -> bool {
        let is_bracketed = text.starts_with('[') && text.ends_with(']');
        is_bracketed || text.contains(RIGHT_TO_LEFT_OVERRIDE)
    }

    pub fn translate(self, message: &Message) -> String {
        match self {
            Self::Accented => accented(message),
            Self::Mirrored => mirrored(message),
        }
    }
}

/// Copies a message to `out`, and has `alter` write its plain text.
fn push_altered(out: &mut String, message: &Message, mut alter: impl FnMut(&mut String, &str)) {
    for (part, spelling) in message.spelled_parts() {
        let Part::Text(text) = part else {
            out.push_str(spelling);
            continue;
        };

        // A page may show code such as `<?xml?>`. Altered, it would pass for an added variable.
        variable::split_at_lookalikes(text, |piece| match piece {
            Piece::Text(words) => alter(out, words),
            Piece::Variable(code) => out.push_str(code),
        });
    }
}

fn accented(message: &Message) -> String {
    let mut out = String::from("[");
    let mut length = 0;
    push_altered(&mut out, message, |out, text| {
        out.extend(text.chars().map(accent));
        length += text.chars().count();
    });

    // The two brackets count toward the extra third.
    let padding_length = length.div_ceil(3).saturating_sub(2);
    out.extend(PADDING.chars().cycle().take(padding_length));
    out.push(']');
    out
}

fn accent(c: char) -> char {
    let accented = match c {
        'A'..='Z' => ACCENTED_UPPER.chars().nth(c as usize - 'A' as usize),
        'a'..='z' => ACCENTED_LOWER.chars().nth(c as usize - 'a' as usize),
        _ => None,
    };
    accented.unwrap_or(c)
}

fn mirrored(message: &Message) -> String {
    let mut out = String::new();
    push_altered(&mut out, message, push_mirrored_words);
    out
}

fn push_mirrored_words(out: &mut String, text: &str) {
    let mut is_in_word = false;
    for c in text.chars() {
        let is_letter = c.is_alphabetic();
        if is_letter && !is_in_word {
            out.extend(MIRRORED_WORD_START);
        } else if !is_letter && is_in_word {
            out.extend(MIRRORED_WORD_END);
        }
        out.push(c);
        is_in_word = is_letter;
    }

    if is_in_word {
        out.extend(MIRRORED_WORD_END);
    }
}

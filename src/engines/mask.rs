//! Hides from an engine all that it must not translate, and puts it back into the answer.
//!
//! ```text
//! message   Run <code1>ls</code1> as <b2>the user</b2> {name}.
//! pieces    "Run " Atom(0) " as " Open(1) "the user" Close(1) " " Atom(2) "."
//! ```
//!
//! An *atom* is a variable, a single placeholder, or a pair with code or no words in it. Each
//! engine spells the pieces in the way that it keeps best.

use std::borrow::Cow;

use super::engine::Answer;
use crate::base::source::{Span, after, before};
use crate::catalog::glossary::{Term, spans_that_stay};
use crate::message::{Message, Part, PlaceholderId, has_words};

/// The elements whose content is typed or printed as it is in every language.
const CODE_ELEMENTS: [&str; 5] = ["code", "kbd", "samp", "tt", "var"];

/// A part of a masked message or of its answer. The numbers of an answer may be any at all.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum MaskedPiece<'t> {
    Text(Cow<'t, str>),
    Open(usize),
    Close(usize),
    Atom(usize),
}

/// What a number stands for, as the message spells it.
enum Hidden<'m> {
    Pair { open: &'m str, close: &'m str },
    Atom(&'m str),
}

/// A message in which all but the words have become numbers.
pub(super) struct Masked<'m> {
    pub pieces: Vec<MaskedPiece<'m>>,
    hidden: Vec<Hidden<'m>>,
}

/// A pair whose end is yet to come.
struct OpenPair<'m> {
    spelling: &'m str,
    /// Where it starts in the message.
    offset: usize,
    number: usize,
    pieces_before: usize,
    has_words: bool,
}

impl<'m> Masked<'m> {
    pub fn of(message: &'m Message) -> Self {
        let mut masked = Self {
            pieces: Vec::new(),
            hidden: Vec::new(),
        };
        let mut open: Vec<OpenPair> = Vec::new();
        let mut offset = 0;

        for (part, spelling) in message.spelled_parts() {
            match part {
                Part::Text(text) => {
                    if let Some(pair) = open.last_mut() {
                        pair.has_words |= has_words(text);
                    }
                    masked.pieces.push(MaskedPiece::Text(text.into()));
                }
                Part::Variable(_) | Part::Single(_) => masked.push_atom(spelling),
                Part::Open(_) => open.push(masked.open_pair(spelling, offset)),
                Part::Close(id) => {
                    let Some(pair) = open.pop() else { continue };
                    if pair.has_words && !is_code(message, id) {
                        masked.close_pair(&pair, spelling);
                        if let Some(outer) = open.last_mut() {
                            outer.has_words = true;
                        }
                    } else {
                        let whole = Span::new(pair.offset, offset + spelling.len());
                        masked.pieces.truncate(pair.pieces_before);
                        masked.hidden.truncate(pair.number);
                        masked.push_atom(whole.of(message.text()));
                    }
                }
            }
            offset += spelling.len();
        }
        masked
    }

    fn push_atom(&mut self, spelling: &'m str) {
        self.pieces.push(MaskedPiece::Atom(self.hidden.len()));
        self.hidden.push(Hidden::Atom(spelling));
    }

    /// Until its end shows what the pair is, an atom holds its number.
    fn open_pair(&mut self, spelling: &'m str, offset: usize) -> OpenPair<'m> {
        let pair = OpenPair {
            spelling,
            offset,
            number: self.hidden.len(),
            pieces_before: self.pieces.len(),
            has_words: false,
        };
        self.pieces.push(MaskedPiece::Open(pair.number));
        self.hidden.push(Hidden::Atom(spelling));
        pair
    }

    #[expect(clippy::indexing_slicing, reason = "`open_pair` has added the number")]
    fn close_pair(&mut self, pair: &OpenPair<'m>, close: &'m str) {
        let open = pair.spelling;
        self.hidden[pair.number] = Hidden::Pair { open, close };
        self.pieces.push(MaskedPiece::Close(pair.number));
    }

    /// Makes an atom of each word with an underscore, for an engine that would translate its parts.
    pub fn hide_identifiers(mut self) -> Self {
        let is_word_character = |c: char| c.is_alphanumeric() || c == '_';

        for piece in std::mem::take(&mut self.pieces) {
            let MaskedPiece::Text(Cow::Borrowed(mut rest)) = piece else {
                self.pieces.push(piece);
                continue;
            };
            while let Some(underscore) = rest.find('_') {
                let plain = before(rest, underscore).trim_end_matches(is_word_character);
                let following = after(rest, underscore).trim_start_matches(is_word_character);
                self.push_text(plain);
                self.push_atom(Span::new(plain.len(), rest.len() - following.len()).of(rest));
                rest = following;
            }
            self.push_text(rest);
        }
        self
    }

    /// Makes an atom of each term that stays as it is, for an engine that takes no glossary.
    /// `terms` are all that the message has.
    pub fn hide_terms(mut self, terms: &[&Term]) -> Self {
        if !terms.iter().any(|term| term.stays()) {
            return self;
        }

        for piece in std::mem::take(&mut self.pieces) {
            let MaskedPiece::Text(Cow::Borrowed(text)) = piece else {
                self.pieces.push(piece);
                continue;
            };
            let mut done = 0;
            for span in spans_that_stay(terms, text) {
                self.push_text(Span::new(done, span.start()).of(text));
                self.push_atom(span.of(text));
                done = span.end();
            }
            self.push_text(after(text, done));
        }
        self
    }

    fn push_text(&mut self, text: &'m str) {
        if !text.is_empty() {
            self.pieces.push(MaskedPiece::Text(text.into()));
        }
    }

    /// The text between the placeholders and variables, without code.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.pieces.iter().filter_map(|piece| match piece {
            MaskedPiece::Text(text) => Some(&**text),
            _ => None,
        })
    }

    /// Spells an answer as a language file does. What it drops or repeats is left to the check.
    pub fn restore(&self, answer: &[MaskedPiece]) -> Answer {
        let mut text = String::new();
        for piece in answer {
            let hidden = match piece {
                MaskedPiece::Text(words) => {
                    text += words;
                    continue;
                }
                MaskedPiece::Open(number)
                | MaskedPiece::Close(number)
                | MaskedPiece::Atom(number) => self.hidden.get(*number),
            };

            text += match (piece, hidden) {
                (MaskedPiece::Open(_), Some(Hidden::Pair { open, .. })) => open,
                (MaskedPiece::Close(_), Some(Hidden::Pair { close, .. })) => close,
                (MaskedPiece::Atom(_), Some(Hidden::Atom(spelling))) => spelling,
                _ => return Err("the translation has a tag that the source lacks".to_owned()),
            };
        }
        Ok(text)
    }
}

fn is_code(message: &Message, id: PlaceholderId) -> bool {
    let element = message.label(id).trim_end_matches(char::is_numeric);
    CODE_ELEMENTS.contains(&element)
}

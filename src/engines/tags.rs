//! Spells a masked message as XML or HTML, and reads the answer.
//!
//! Only the two tags of the [`EngineMarkup`] count in an answer. Anything else in it is text.

use std::borrow::Cow;

use super::engine::Answer;
use super::mask::{Masked, MaskedPiece};
use crate::base::source::{after, before};

/// The tags that an engine keeps, and how it answers.
pub(super) struct EngineMarkup {
    /// The element that stands for a pair.
    pub pair: &'static str,
    /// The empty element that stands for an atom.
    pub atom: &'static str,
    /// Whether `&` and `<` come back as entities. If not, decoding would change the text.
    pub is_answer_escaped: bool,
}

/// A tag of an answer.
enum Tag {
    Open(usize),
    Close,
    Atom(usize),
    /// The end tag that some parsers give to an empty element.
    AtomEnd,
}

impl EngineMarkup {
    pub fn write(&self, masked: &Masked) -> String {
        let mut markup = String::new();
        for piece in &masked.pieces {
            markup += &match piece {
                MaskedPiece::Text(text) => htmlize::escape_text(text.as_ref()).into_owned(),
                MaskedPiece::Open(number) => format!("<{} id=\"{number}\">", self.pair),
                MaskedPiece::Close(_) => format!("</{}>", self.pair),
                MaskedPiece::Atom(number) => format!("<{} id=\"{number}\"/>", self.atom),
            };
        }
        markup
    }

    pub fn read(&self, masked: &Masked, answer: &str) -> Answer {
        let mut pieces = Vec::new();
        let mut open = Vec::new();
        let mut rest = answer;
        let mut searched = 0;

        while let Some(distance) = after(rest, searched).find('<') {
            let start = searched + distance;
            let tag = self.tag_at(after(rest, start));

            // With no pair open, an end tag is text, as on a page about HTML.
            let (piece, following) = match tag {
                Some((Tag::Open(number), following)) => {
                    open.push(number);
                    (Some(MaskedPiece::Open(number)), following)
                }
                Some((Tag::Close, following)) if !open.is_empty() => {
                    (open.pop().map(MaskedPiece::Close), following)
                }
                Some((Tag::Atom(number), following)) => {
                    (Some(MaskedPiece::Atom(number)), following)
                }
                Some((Tag::AtomEnd, following)) => (None, following),
                _ => {
                    searched = start + 1;
                    continue;
                }
            };

            pieces.push(self.text(before(rest, start)));
            if let Some(piece) = piece {
                pieces.push(piece);
            }
            rest = following;
            searched = 0;
        }

        pieces.push(self.text(rest));
        masked.restore(&pieces)
    }

    /// The tag that `text` starts with, and what follows it.
    fn tag_at<'t>(&self, text: &'t str) -> Option<(Tag, &'t str)> {
        let inside = text.strip_prefix('<')?;
        let end = inside.find(['<', '>'])?;
        let following = after(inside, end).strip_prefix('>')?;
        let inside = before(inside, end).trim_end_matches(['/', ' ']);

        if let Some(name) = inside.strip_prefix('/') {
            return match name {
                _ if name == self.pair => Some((Tag::Close, following)),
                _ if name == self.atom => Some((Tag::AtomEnd, following)),
                _ => None,
            };
        }

        let (name, id) = inside.split_once(" id=")?;
        let number = id.trim_matches(['"', '\'']).parse().ok()?;
        match name {
            _ if name == self.pair => Some((Tag::Open(number), following)),
            _ if name == self.atom => Some((Tag::Atom(number), following)),
            _ => None,
        }
    }

    fn text<'t>(&self, raw: &'t str) -> MaskedPiece<'t> {
        if self.is_answer_escaped {
            MaskedPiece::Text(htmlize::unescape(raw))
        } else {
            MaskedPiece::Text(Cow::Borrowed(raw))
        }
    }
}

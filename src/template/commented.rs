//! The sentences of a template that have comments in them, piece by piece.
//!
//! A message does not tell where its comments stand. A framework that hydrates a page finds its
//! nodes by them, as in `You have <!-- -->3<!-- --> plants`, so the runtime script has to know.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::compile::Template;
use super::slot::SlotKind;
use crate::base::ids::Id;
use crate::base::source::Span;
use crate::html::escape::{self, Context};
use crate::message::{PlaceholderId, SentenceMarkup};

/// One piece of a sentence, as a browser parses it.
pub enum SourcePiece<'t> {
    /// Decoded, and with its white space as it is written.
    Text(Cow<'t, str>),
    Open(PlaceholderId),
    Close,
    Single(PlaceholderId),
    /// What stands between `<!--` and `-->`.
    Comment(&'t str),
}

impl Template {
    /// The pieces of each such sentence, by the position of its entry among [`Self::entries`].
    pub fn commented_sentences(&self) -> FxHashMap<usize, Vec<SourcePiece<'_>>> {
        let source = self.file().text();
        let mut sentences = FxHashMap::default();

        for slot in &self.slots {
            let SlotKind::Content { entry, markup } = &slot.kind else {
                continue;
            };

            let mut openings = markup.tags.values().map(|tags| tags.open);
            let has_directive = openings.any(|span| comment_at(span, source).is_some());
            if has_directive || !markup.comments.is_empty() {
                sentences
                    .entry(entry.index())
                    .or_insert_with(|| pieces(slot.span, markup, source));
            }
        }
        sentences
    }
}

/// The text of the comment at `span`, if there is one.
fn comment_at(span: Span, source: &str) -> Option<&str> {
    let inside = span.of(source).strip_prefix("<!")?.strip_suffix('>')?;
    let inside = inside.strip_prefix("--").unwrap_or(inside);
    Some(inside.strip_suffix("--").unwrap_or(inside))
}

fn pieces<'t>(sentence: Span, markup: &SentenceMarkup, source: &'t str) -> Vec<SourcePiece<'t>> {
    let mut marks = Vec::new();
    for &span in &markup.comments {
        let text = comment_at(span, source).unwrap_or_default();
        marks.push((span, SourcePiece::Comment(text)));
    }
    for (id, tags) in markup.tags.iter() {
        if let Some(text) = comment_at(tags.open, source) {
            marks.push((tags.open, SourcePiece::Comment(text)));
        } else if tags.close.is_empty() {
            marks.push((tags.open, SourcePiece::Single(id)));
        } else {
            marks.push((tags.open, SourcePiece::Open(id)));
            marks.push((tags.close, SourcePiece::Close));
        }
    }
    marks.sort_by_key(|(span, _)| span.start());

    let text = |start, end| {
        let raw = Span::new(start, end).of(source);
        SourcePiece::Text(escape::decode(raw, Context::Text))
    };

    let mut pieces = Vec::new();
    let mut at = sentence.start();
    for (span, mark) in marks {
        if at < span.start() {
            pieces.push(text(at, span.start()));
        }
        pieces.push(mark);
        at = span.end();
    }
    if at < sentence.end() {
        pieces.push(text(at, sentence.end()));
    }
    pieces
}

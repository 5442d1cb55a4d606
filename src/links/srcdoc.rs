//! Finds URLs in the page that an `iframe` has in its `srcdoc`. They start from the same folder as
//! those of the page around it.
//!
//! The value is decoded and parsed as a page. Each carrier found there is traced back to the bytes
//! that it was decoded from, so that a rewrite leaves the rest of the attribute as it is written.

use super::carrier::{Carrier, has_code};
use crate::base::source::{SourceFile, Span};
use crate::html::escape::{Context, decode};
use crate::html::{Document, Element};

/// How many `srcdoc` attributes may lie within each other. Each is parsed anew, so this bounds the
/// time and the stack that a page can take.
const MAX_DEPTH: usize = 8;

/// What `find` finds in the `srcdoc` of `iframe`, placed in the page that has the `iframe`.
///
/// `depth` is the number of `srcdoc` attributes around `iframe`.
pub fn carriers(
    iframe: Element,
    depth: usize,
    find: impl FnOnce(&Document) -> Vec<Carrier>,
) -> Vec<Carrier> {
    if depth >= MAX_DEPTH || iframe.attribute("srcdoc").is_none() {
        return Vec::new();
    }
    let Some(tag) = iframe.start_tag() else {
        return Vec::new();
    };
    let Some(attribute) = tag.find("srcdoc") else {
        return Vec::new();
    };

    let page = iframe.document();
    let (text, pieces) = decode_with_offsets(attribute.value, page.text());
    let file = SourceFile::new(page.file().path(), text);
    // Only a frame past the limits on elements cannot be parsed. It stays as it is written.
    let Ok(frame) = Document::parse(&file) else {
        return Vec::new();
    };

    let in_page = |offset| offset_in_page(&pieces, offset).unwrap_or(attribute.value.end());
    let mut found = Vec::new();
    for carrier in find(&frame) {
        let span = Span::new(in_page(carrier.span.start()), in_page(carrier.span.end()));

        // A few references stand for two characters, and a value may start between those.
        let is_traced =
            decode(span.of(page.text()), Context::Attribute) == carrier.span.of(frame.text());
        // Escaping the value anew would break code in it.
        if is_traced && !has_code(page, span) {
            found.push(carrier.in_frame(span, attribute.quote));
        }
    }
    found
}

/// A piece of a value in which only the start can change by decoding.
struct EncodedPiece {
    written: Span,
    decoded: Span,
}

/// Traces an offset of the decoded value back to the page. There is none for the value's end.
fn offset_in_page(pieces: &[EncodedPiece], offset: usize) -> Option<usize> {
    let passed = pieces.partition_point(|piece| piece.decoded.end() <= offset);
    let piece = pieces.get(passed)?;

    if offset == piece.decoded.start() {
        return Some(piece.written.start());
    }
    Some(piece.written.end() - (piece.decoded.end() - offset))
}

fn decode_with_offsets(value: Span, page: &str) -> (String, Vec<EncodedPiece>) {
    // Decoding changes character references, line ends and null characters.
    let changes = value.of(page).match_indices(['&', '\r', '\0']);
    let piece_ends = changes.map(|(at, _)| value.start() + at);

    let mut text = String::new();
    let mut pieces = Vec::new();
    let mut start = value.start();
    for end in piece_ends.chain([value.end()]) {
        let written = Span::new(start, end);
        let decoded_start = text.len();
        text.push_str(&decode(written.of(page), Context::Attribute));

        let decoded = Span::new(decoded_start, text.len());
        pieces.push(EncodedPiece { written, decoded });
        start = end;
    }
    (text, pieces)
}

//! Spells a message from its pieces, folding white space as a browser does.
//!
//! A message thus stays the same, and keeps its translations, when its page is indented anew.

use super::marked::{Mark, MarkKind, Marked};
use super::placeholder::PlaceholderId;
use crate::base::source::{Span, after, before};

/// What becomes of the white space in a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spacing {
    /// Each run of it becomes one space, and none stays at either end.
    Fold,
    /// It stays as it is, as in `pre` or in a URL.
    Keep,
}

/// A [`Marked`] text that is being written, from left to right.
pub(super) struct Builder {
    text: String,
    marks: Vec<Mark>,
    spacing: Spacing,
    /// A space is written only once something follows it, so that a message never ends in one.
    has_pending_space: bool,
}

impl Builder {
    pub fn new(spacing: Spacing, capacity: usize) -> Self {
        Self {
            text: String::with_capacity(capacity),
            marks: Vec::new(),
            spacing,
            has_pending_space: false,
        }
    }

    pub fn push_text(&mut self, mut text: &str) {
        if self.spacing == Spacing::Keep {
            self.text.push_str(text);
            return;
        }

        while !text.is_empty() {
            let trimmed = text.trim_ascii_start();
            if trimmed.len() < text.len() {
                self.has_pending_space = true;
            }

            let length = length_without_folding(trimmed);
            if length > 0 {
                self.start_part();
                self.text.push_str(before(trimmed, length));
            }
            text = after(trimmed, length);
        }
    }

    pub fn push_variable(&mut self, code: &str) {
        let start = self.start_part();
        self.text.push_str(code);
        self.marks.push(Mark::variable(self.span_from(start)));
    }

    /// Writes `<label>`, and returns where the label is.
    pub fn push_open(&mut self, id: PlaceholderId, label: &str) -> Span {
        self.push_labelled(MarkKind::Open, id, label, ">")
    }

    /// Writes `<label/>`, and returns where the label is.
    pub fn push_single(&mut self, id: PlaceholderId, label: &str) -> Span {
        self.push_labelled(MarkKind::Single, id, label, "/>")
    }

    /// Writes `</label>`. `label` is what [`Self::push_open`] returned.
    pub fn push_close(&mut self, id: PlaceholderId, label: Span) {
        let start = self.start_part();
        self.text.push_str("</");
        self.text.extend_from_within(label.range());
        self.text.push('>');

        let span = self.span_from(start);
        self.marks
            .push(Mark::placeholder(MarkKind::Close, id, span));
    }

    pub fn finish(mut self) -> Marked<'static> {
        self.text.shrink_to_fit();
        self.marks.shrink_to_fit();
        Marked::new(self.text.into(), self.marks)
    }

    fn push_labelled(&mut self, kind: MarkKind, id: PlaceholderId, label: &str, end: &str) -> Span {
        let start = self.start_part();
        self.text.push('<');
        self.text.push_str(label);
        let label_span = self.span_from(start + 1);
        self.text.push_str(end);

        let span = self.span_from(start);
        self.marks.push(Mark::placeholder(kind, id, span));
        label_span
    }

    /// Writes any pending space, and returns where the next part starts.
    fn start_part(&mut self) -> usize {
        if self.has_pending_space && !self.text.is_empty() {
            self.text.push(' ');
        }
        self.has_pending_space = false;
        self.text.len()
    }

    fn span_from(&self, start: usize) -> Span {
        Span::new(start, self.text.len())
    }
}

/// How much of the start of `text` has no white space but single spaces between words. That much
/// can be copied in one piece, which is faster than word by word.
fn length_without_folding(text: &str) -> usize {
    let bytes = text.as_bytes();
    let is_in_word = |byte: &u8| !byte.is_ascii_whitespace();

    for (at, byte) in bytes.iter().enumerate() {
        if is_in_word(byte) {
            continue;
        }
        let is_single_space = *byte == b' ' && bytes.get(at + 1).is_some_and(is_in_word);
        if !is_single_space {
            return at;
        }
    }
    bytes.len()
}

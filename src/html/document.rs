//! The parsed page, and what can be asked about its source text and tokens.
//!
//! `parse/` makes a [`Document`], and `element` adds the ways to reach its elements.

use std::borrow::Cow;

use super::attribute::Attribute;
use super::escape::{self, Context};
use super::tree::{ElementData, ElementId, Token};
use crate::base::ids::IdVec;
use crate::base::source::{SourceFile, Span};

/// A parsed page: its tokens in source order, and its elements in tree order.
pub struct Document<'f> {
    pub(super) file: &'f SourceFile,
    pub(super) masked: Cow<'f, str>,
    /// The ranges of server-side code, in order.
    pub(super) code: Vec<Span>,
    pub(super) tokens: Vec<Token>,
    pub(super) elements: IdVec<ElementId, ElementData>,
    pub(super) is_fragment: bool,
}

impl<'f> Document<'f> {
    pub fn file(&self) -> &'f SourceFile {
        self.file
    }

    pub fn text(&self) -> &'f str {
        self.file.text()
    }

    /// Whether the file has no doctype, `html`, `head` or `body`.
    pub fn is_fragment(&self) -> bool {
        self.is_fragment
    }

    pub fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    /// The token of this index, or nothing past the end of the page.
    pub fn token(&self, index: usize) -> Option<Token> {
        self.tokens.get(index).copied()
    }

    /// The source of the tokens `from..to`, without white space at its ends. If that leaves
    /// nothing, the span is the point where the tokens start.
    pub fn span_of(&self, from: usize, to: usize) -> Span {
        let whole = Span::new(self.offset_of(from), self.offset_of(to));
        let trimmed = whole.trimmed(self.text());
        if trimmed.is_empty() {
            Span::at(whole.start())
        } else {
            trimmed
        }
    }

    /// Where a token starts. The index past the last token stands for the end of the text.
    fn offset_of(&self, index: usize) -> usize {
        match self.token(index) {
            Some(token) => token.span.start(),
            None => self.text().len(),
        }
    }

    /// The server-side code that lies within `span`.
    pub fn code_in(&self, span: Span) -> &[Span] {
        let code = &self.code;
        let from = code.partition_point(|piece| piece.start() < span.start());
        let to = code.partition_point(|piece| piece.end() <= span.end());

        // The range is backwards when `span` lies inside one piece of code.
        code.get(from..to).unwrap_or_default()
    }

    /// The source with its server-side code blanked out. Offsets are the same in both.
    pub fn masked(&self) -> &str {
        &self.masked
    }

    /// The decoded value of an attribute, with any server-side code in it.
    pub fn value(&self, attribute: &Attribute) -> Cow<'f, str> {
        escape::decode(attribute.value.of(self.text()), Context::Attribute)
    }
}

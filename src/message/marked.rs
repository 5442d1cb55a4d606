//! Text in which the placeholders and variables are known: a message or its translation.
//!
//! It is one string, and a list of the ranges in it that are not plain text. So it can be stored
//! and compared as it is, and read as [`Part`]s without parsing it again.

use std::borrow::Cow;

use super::placeholder::PlaceholderId;
use crate::base::ids::Id;
use crate::base::limits;
use crate::base::source::Span;

/// One piece of a message or translation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part<'t> {
    /// Plain text, with nothing escaped.
    Text(&'t str),
    /// Code such as `{name}`, which is written to the page as it is.
    Variable(&'t str),
    /// `<a1>`
    Open(PlaceholderId),
    /// `</a1>`
    Close(PlaceholderId),
    /// `<br1/>`
    Single(PlaceholderId),
}

/// The kinds of [`Part`] that are not plain text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum MarkKind {
    Variable,
    Open,
    Close,
    Single,
}

/// A range of the text that is a placeholder or a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Mark {
    span: Span,
    kind: MarkKind,
    /// A [`PlaceholderId`] in half the space, since a site holds very many marks.
    placeholder: u16,
}

const _: () = assert!(limits::PLACEHOLDERS < u16::MAX as usize);

impl Mark {
    pub fn variable(span: Span) -> Self {
        Self {
            span,
            kind: MarkKind::Variable,
            placeholder: 0,
        }
    }

    pub fn placeholder(kind: MarkKind, id: PlaceholderId, span: Span) -> Self {
        Self {
            span,
            kind,
            placeholder: id.index() as u16,
        }
    }

    fn part(self, spelling: &str) -> Part<'_> {
        let id = PlaceholderId::from_index(usize::from(self.placeholder));
        match self.kind {
            MarkKind::Variable => Part::Variable(spelling),
            MarkKind::Open => Part::Open(id),
            MarkKind::Close => Part::Close(id),
            MarkKind::Single => Part::Single(id),
        }
    }
}

/// A text, and where its placeholders and variables are.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Marked<'t> {
    text: Cow<'t, str>,
    /// In the order of the text. They do not overlap.
    marks: Vec<Mark>,
}

impl<'t> Marked<'t> {
    /// A text without placeholders or variables.
    pub fn plain(text: impl Into<Cow<'t, str>>) -> Self {
        Self::new(text.into(), Vec::new())
    }

    pub(super) fn new(text: Cow<'t, str>, marks: Vec<Mark>) -> Self {
        Self { text, marks }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Each part with the text that stands for it. Those texts add up to [`Self::text`].
    pub fn spelled_parts(&self) -> impl Iterator<Item = (Part<'_>, &str)> {
        SpelledParts {
            text: &self.text,
            marks: &self.marks,
            at: 0,
        }
    }

    pub fn parts(&self) -> impl Iterator<Item = Part<'_>> {
        self.spelled_parts().map(|(part, _)| part)
    }

    /// The same text and variables, for a place that takes no markup.
    pub fn without_placeholders(&self) -> Marked<'static> {
        let mut text = String::with_capacity(self.text.len());
        let mut marks = Vec::new();

        for part in self.parts() {
            match part {
                Part::Text(plain) => text.push_str(plain),
                Part::Variable(code) => {
                    let start = text.len();
                    text.push_str(code);
                    marks.push(Mark::variable(Span::new(start, text.len())));
                }
                Part::Open(_) | Part::Close(_) | Part::Single(_) => {}
            }
        }
        Marked::new(text.into(), marks)
    }

    /// The ranges between placeholders that are not blank, without white space at their ends.
    pub(super) fn between_placeholders(&self) -> Vec<Span> {
        let mut gaps = Vec::new();
        let mut add_gap = |start, end| {
            let gap = Span::new(start, end).trimmed(&self.text);
            if !gap.is_empty() {
                gaps.push(gap);
            }
        };

        let mut at = 0;
        for mark in &self.marks {
            if mark.kind != MarkKind::Variable {
                add_gap(at, mark.span.start());
                at = mark.span.end();
            }
        }
        add_gap(at, self.text.len());

        gaps
    }
}

/// Yields the marks of a text, and the plain text between them.
struct SpelledParts<'t> {
    text: &'t str,
    /// The marks that are yet to come.
    marks: &'t [Mark],
    /// Where the next part starts.
    at: usize,
}

impl<'t> Iterator for SpelledParts<'t> {
    type Item = (Part<'t>, &'t str);

    fn next(&mut self) -> Option<Self::Item> {
        if let [mark, later @ ..] = self.marks
            && mark.span.start() == self.at
        {
            self.marks = later;
            self.at = mark.span.end();
            let spelling = mark.span.of(self.text);
            return Some((mark.part(spelling), spelling));
        }

        let end = match self.marks.first() {
            Some(mark) => mark.span.start(),
            None => self.text.len(),
        };
        if end == self.at {
            return None;
        }

        let text = Span::new(self.at, end).of(self.text);
        self.at = end;
        Some((Part::Text(text), text))
    }
}

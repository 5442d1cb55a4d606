//! Text in which the placeholders and variables are known: a message or its translation.

use std::borrow::Cow;

use super::Spacing;
use crate::base::source::{Span, after};

/// Placeholders go by their index in the message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part<'t> {
    Text(&'t str),
    Variable(&'t str),
    Open(usize),
    Close(usize),
    Single(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Variable,
    Open,
    Close,
    Single,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Mark {
    span: Span,
    kind: Kind,
    placeholder: u16,
}

impl Mark {
    pub fn new(part: Part, span: Span) -> Self {
        let (kind, placeholder) = match part {
            Part::Text(_) | Part::Variable(_) => (Kind::Variable, 0),
            Part::Open(index) => (Kind::Open, index),
            Part::Close(index) => (Kind::Close, index),
            Part::Single(index) => (Kind::Single, index),
        };
        Self {
            span,
            kind,
            placeholder: placeholder as u16,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Marked<'t> {
    text: Cow<'t, str>,
    marks: Vec<Mark>,
}

impl<'t> Marked<'t> {
    pub fn plain(text: impl Into<Cow<'t, str>>) -> Self {
        Self::new(text.into(), Vec::new())
    }

    pub(super) fn new(text: Cow<'t, str>, marks: Vec<Mark>) -> Self {
        Self { text, marks }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Each part with the text that stands for it.
    pub fn spelled_parts(&self) -> impl Iterator<Item = (Part<'_>, &str)> {
        let (mut marks, mut at) = (self.marks.iter().peekable(), 0);
        std::iter::from_fn(move || {
            let Some(mark) = marks.next_if(|mark| mark.span.start() == at) else {
                let end = marks
                    .peek()
                    .map_or(self.text.len(), |mark| mark.span.start());
                let text = Span::new(std::mem::replace(&mut at, end), end).of(&self.text);
                return (!text.is_empty()).then_some((Part::Text(text), text));
            };
            at = mark.span.end();
            let (index, text) = (usize::from(mark.placeholder), mark.span.of(&self.text));
            let part = match mark.kind {
                Kind::Variable => Part::Variable(text),
                Kind::Open => Part::Open(index),
                Kind::Close => Part::Close(index),
                Kind::Single => Part::Single(index),
            };
            Some((part, text))
        })
    }

    pub fn parts(&self) -> impl Iterator<Item = Part<'_>> {
        self.spelled_parts().map(|(part, _)| part)
    }

    pub(super) fn between_placeholders(&self) -> Vec<Span> {
        let placeholders = self
            .marks
            .iter()
            .filter(|mark| mark.kind != Kind::Variable)
            .map(|mark| mark.span);
        let mut at = 0;
        let gaps = placeholders.chain([Span::at(self.text.len())]).map(|next| {
            Span::new(std::mem::replace(&mut at, next.end()), next.start()).trimmed(&self.text)
        });
        gaps.filter(|gap| !gap.is_empty()).collect()
    }
}

pub(super) struct Builder {
    text: String,
    marks: Vec<Mark>,
    spacing: Spacing,
    /// White space waits for what follows, so that a message never ends in it.
    owes_space: bool,
}

impl Builder {
    pub fn new(spacing: Spacing, capacity: usize) -> Self {
        Self {
            text: String::with_capacity(capacity),
            marks: Vec::new(),
            spacing,
            owes_space: false,
        }
    }

    fn settle_space(&mut self) {
        if std::mem::take(&mut self.owes_space) && !self.text.is_empty() {
            self.text.push(' ');
        }
    }

    pub fn text(&mut self, mut text: &str) {
        if self.spacing == Spacing::Keep {
            return self.text.push_str(text);
        }
        while !text.is_empty() {
            let rest = text.trim_ascii_start();
            self.owes_space |= rest.len() < text.len();
            // Single spaces between words need no folding, so copy as far as there are only those.
            let bytes = rest.as_bytes();
            let is_single_space = |at: usize| {
                bytes
                    .get(at + 1)
                    .is_some_and(|next| !next.is_ascii_whitespace())
            };
            let folds = |(at, byte): (usize, &u8)| {
                byte.is_ascii_whitespace() && !(*byte == b' ' && is_single_space(at))
            };
            let length = bytes
                .iter()
                .enumerate()
                .position(folds)
                .unwrap_or(rest.len());
            if length > 0 {
                self.settle_space();
                self.text
                    .push_str(crate::base::source::before(rest, length));
            }
            text = after(rest, length);
        }
    }

    /// Returns where the spelling starts.
    pub fn mark(&mut self, part: Part, spelling: &[&str]) -> usize {
        self.settle_space();
        let start = self.text.len();
        self.text.extend(spelling.iter().copied());
        self.marks
            .push(Mark::new(part, Span::new(start, self.text.len())));
        start
    }

    /// `label` is where the opening placeholder spells it.
    pub fn close(&mut self, index: usize, label: Span) {
        self.settle_space();
        let start = self.text.len();
        self.text.push_str("</");
        self.text.extend_from_within(label.range());
        self.text.push('>');
        self.marks.push(Mark::new(
            Part::Close(index),
            Span::new(start, self.text.len()),
        ));
    }

    pub fn finish(mut self) -> Marked<'static> {
        self.text.shrink_to_fit();
        self.marks.shrink_to_fit();
        Marked::new(self.text.into(), self.marks)
    }
}

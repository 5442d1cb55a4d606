//! Turns a run of tokens into a message, and remembers the markup behind each placeholder.

use std::fmt::Write;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::marked::{Builder, Part};
use super::roles::{Flow, Roles};
use super::translation::Tag;
use super::variable::{self, Piece};
use super::{Exclusive, Message, Placeholder};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::source::Span;
use crate::html::{Document, Element, ElementId, TokenKind, escape};

/// The source behind a placeholder. For a single one, `open` is all of it.
#[derive(Clone, Copy, Debug)]
pub struct Tags {
    pub open: Span,
    pub close: Span,
}

#[derive(Default)]
pub struct Sentence {
    pub span: Span,
    pub message: Message,
    /// By placeholder.
    pub tags: Vec<Tags>,
    /// Comments, which the translator does not see. They follow a translation.
    pub comments: Vec<Span>,
    /// The inline elements that are part of it.
    pub inline: Vec<ElementId>,
    /// The tokens at which its single placeholders start, which may hold more messages.
    pub singles: Vec<usize>,
}

pub enum Unreadable {
    Misnested(Span),
    TooManyPlaceholders(Span),
}

impl Unreadable {
    pub fn explain(self, document: &Document) -> Diagnostic {
        match self {
            Self::Misnested(span) => Diagnostic::error("the tags in this bound text do not nest")
                .at(document.file(), span)
                .hint("close every tag inside it"),
            Self::TooManyPlaceholders(span) => Diagnostic::error(format!(
                "this text has more than {} placeholders and variables",
                limits::PLACEHOLDERS
            ))
            .at(document.file(), span)
            .hint("split it into paragraphs, or mark it translate=\"no\""),
        }
    }
}

/// Server-side includes and conditional comments do something where they stand.
fn is_directive(comment: &str) -> bool {
    ["<!--#", "<!--[", "<![", "<!--<![", "<!-- ko ", "<!-- /ko"]
        .iter()
        .any(|start| comment.starts_with(start))
}

pub fn read(
    roles: &Roles,
    tokens: Range<usize>,
    parent: Option<ElementId>,
) -> Result<Sentence, Unreadable> {
    let sentence =
        Reader::new(roles, &tokens, parent, FxHashSet::default()).read(tokens.clone())?;
    if sentence.tags.is_empty() {
        return Ok(sentence);
    }
    // A text about HTML may itself show `<b1>`, and then no placeholder may have that label.
    let shown: FxHashSet<_> = sentence
        .message
        .shown_labels()
        .map(str::to_ascii_lowercase)
        .collect();
    if shown.is_empty() {
        Ok(sentence)
    } else {
        Reader::new(roles, &tokens, parent, shown).read(tokens)
    }
}

struct Reader<'r> {
    roles: &'r Roles<'r>,
    parent: Option<ElementId>,
    /// Its message is set last.
    sentence: Sentence,
    builder: Builder,
    placeholders: Vec<Placeholder>,
    /// Nothing for a `span` that shares its parent's placeholder.
    open: Vec<Option<usize>>,
    number: usize,
    variables: usize,
    taken_labels: FxHashSet<String>,
    label: String,
}

impl<'r> Reader<'r> {
    fn new(
        roles: &'r Roles,
        tokens: &Range<usize>,
        parent: Option<ElementId>,
        taken_labels: FxHashSet<String>,
    ) -> Self {
        let span = roles.document.span_of(tokens.start, tokens.end);
        let (sentence, builder) = (
            Sentence {
                span,
                ..Sentence::default()
            },
            Builder::new(roles.of(parent).spacing(), span.len()),
        );
        Self {
            roles,
            parent,
            sentence,
            builder,
            placeholders: Vec::new(),
            open: Vec::new(),
            number: 0,
            variables: 0,
            taken_labels,
            label: String::new(),
        }
    }

    fn span_at(&self, index: usize) -> Span {
        self.roles
            .document
            .token(index)
            .map(|token| token.span)
            .unwrap_or_default()
    }

    fn read(mut self, tokens: Range<usize>) -> Result<Sentence, Unreadable> {
        let mut at = tokens.start;
        while at < tokens.end {
            at = self
                .take(at, tokens.end)
                .ok_or(Unreadable::Misnested(self.span_at(at)))?
                + 1;
            if self.placeholders.len() + self.variables > limits::PLACEHOLDERS {
                return Err(Unreadable::TooManyPlaceholders(self.sentence.span));
            }
        }
        let message = Message::new(self.builder.finish(), self.placeholders);
        Ok(Sentence {
            message,
            ..self.sentence
        })
    }

    /// Takes what starts at token `at` and ends before `end`, and returns the last token taken.
    fn take(&mut self, at: usize, end: usize) -> Option<usize> {
        let (document, token) = (self.roles.document, self.roles.document.token(at)?);
        let kept = Placeholder {
            is_essential: true,
            ..Placeholder::default()
        };
        match token.kind {
            TokenKind::Text { parent } => self.text(token.span, parent),
            TokenKind::Blank => self.text(token.span, self.parent),
            TokenKind::Comment if is_directive(token.span.of(document.text())) => {
                self.add("comment", kept, at, at)
            }
            TokenKind::Comment => self.sentence.comments.push(token.span),
            TokenKind::MarkerStart { end: Some(last) } if (last as usize) < end => {
                self.add("span", kept, at, last as usize);
                return Some(last as usize);
            }
            TokenKind::Start(id) => {
                let element = document.element(id)?;
                let (_, last) = element.self_contained().filter(|(_, last)| *last < end)?;
                return Some(self.element(element, at, last));
            }
            TokenKind::End(_) => {
                if let Some(index) = self.open.pop()? {
                    self.builder
                        .close(index, self.placeholders.get(index)?.label);
                }
            }
            _ => return None,
        }
        Some(at)
    }

    fn text(&mut self, token: Span, parent: Option<ElementId>) {
        let (whole, context) = (self.sentence.span, self.roles.context(parent));
        let part = Span::new(
            token.start().max(whole.start()),
            token.end().min(whole.end()),
        );
        variable::split(self.roles.document, part, |piece| match piece {
            Piece::Text(raw) => self.builder.text(&escape::decode(raw, context)),
            Piece::Variable(raw) => {
                self.variables += 1;
                self.builder.mark(Part::Variable(raw), &[raw]);
            }
        });
    }

    fn element(&mut self, element: Element, first: usize, last: usize) -> usize {
        let role = self.roles.of(Some(element.id()));
        if role.flow != Flow::Pair {
            let single = Placeholder {
                exclusive: role.exclusive,
                is_essential: role.is_essential,
                ..Placeholder::default()
            };
            self.add(element.name(), single, first, last);
            return last;
        }
        self.sentence.inline.push(element.id());
        // A `span` that is all of its parent's content tells a translator nothing, so the
        // parent's placeholder stands for both.
        let (open, close) = (self.span_at(first), self.span_at(last));
        match self.sentence.tags.last_mut() {
            Some(outer)
                if outer.open.end() == open.start()
                    && outer.close.start() == close.end()
                    && element.is("span") =>
            {
                *outer = Tags {
                    open: outer.open.through(open),
                    close: close.through(outer.close),
                };
                self.open.push(None);
            }
            _ => {
                let pair = Placeholder {
                    is_pair: true,
                    exclusive: Exclusive::of(element.name()),
                    ..Placeholder::default()
                };
                self.add(element.name(), pair, first, last);
            }
        }
        first
    }

    fn add(&mut self, name: &str, placeholder: Placeholder, first: usize, last: usize) {
        loop {
            self.number += 1;
            self.label.clear();
            self.label.extend(
                name.chars()
                    .filter(|&c| Tag::is_name_character(c))
                    .map(|c| c.to_ascii_lowercase()),
            );
            // Writing to a string cannot fail.
            let _ = write!(self.label, "{}", self.number);
            if !self.taken_labels.contains(&self.label) {
                break;
            }
        }
        let (index, open, close) = (
            self.placeholders.len(),
            self.span_at(first),
            self.span_at(last),
        );
        let start = if placeholder.is_pair {
            self.open.push(Some(index));
            self.sentence.tags.push(Tags { open, close });
            self.builder
                .mark(Part::Open(index), &["<", &self.label, ">"])
        } else {
            self.sentence.singles.push(first);
            self.sentence.tags.push(Tags {
                open: open.through(close),
                close: Span::EMPTY,
            });
            self.builder
                .mark(Part::Single(index), &["<", &self.label, "/>"])
        };
        self.placeholders.push(Placeholder {
            label: Span::new(0, self.label.len()).shifted(start + 1),
            ..placeholder
        });
    }
}

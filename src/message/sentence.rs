//! Turns a run of tokens into a message, and remembers the markup behind each placeholder.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::marked::{Builder, Part};
use super::roles::{Flow, Roles};
use super::translation::Tag;
use super::variable::{self, Piece};
use super::{Exclusive, Message, Placeholder};
use crate::diagnostic::Diagnostic;
use crate::html::{Document, ElementId, TokenKind, escape};
use crate::limits;
use crate::source::{Span, after};

/// The source behind a placeholder. For a single one, `open` is all of it.
#[derive(Clone, Copy, Debug)]
pub struct Tags {
    pub open: Span,
    pub close: Span,
}

pub struct Sentence {
    pub span: Span,
    pub message: Message,
    /// By placeholder.
    pub tags: Vec<Tags>,
    /// Comments, which the translator does not see. They follow a translation.
    pub comments: Vec<Span>,
    /// The inline elements that are part of it.
    pub inline: Vec<ElementId>,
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

enum Step<'d> {
    Text(Cow<'d, str>),
    Marked(Part<'d>),
}

/// Server-side includes and conditional comments do something where they stand.
fn is_directive(comment: &str) -> bool {
    ["<!--#", "<!--[", "<![", "<!--<![", "<!-- ko ", "<!-- /ko"]
        .iter()
        .any(|start| comment.starts_with(start))
}

/// Also returns the tokens at which its single placeholders start, which may hold more messages.
pub fn read(
    roles: &Roles,
    tokens: Range<usize>,
    parent: Option<ElementId>,
) -> Result<(Sentence, Vec<usize>), Unreadable> {
    let document = roles.document;
    let span = document.span_of(tokens.start, tokens.end);
    let span_at = |index: usize| document.token(index).map(|token| token.span).unwrap_or_default();
    let (mut steps, mut placeholders, mut open) = (Vec::new(), Vec::new(), Vec::new());
    let (mut tags, mut comments, mut inline, mut singles) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let mut at = tokens.start;
    while let Some(token) = document.token(at).filter(|_| at < tokens.end) {
        let misnested = Unreadable::Misnested(token.span);
        let single = |name: &str, last: usize| {
            let label = name.to_owned();
            Some((
                Placeholder {
                    label,
                    is_pair: false,
                    exclusive: Exclusive::default(),
                    is_essential: true,
                },
                last,
            ))
        };
        let placeholder = match token.kind {
            TokenKind::Text { .. } | TokenKind::Blank => {
                let context = roles.context(if let TokenKind::Text { parent } = token.kind {
                    parent
                } else {
                    parent
                });
                let part = Span::new(
                    token.span.start().max(span.start()),
                    token.span.end().min(span.end()),
                );
                variable::split(document, part, |piece| match piece {
                    Piece::Text(raw) => steps.push(Step::Text(escape::decode(raw, context))),
                    Piece::Variable(raw) => steps.push(Step::Marked(Part::Variable(raw))),
                });
                None
            }
            TokenKind::Comment if is_directive(token.span.of(document.text())) => {
                single("comment", at)
            }
            TokenKind::Comment => {
                comments.push(token.span);
                None
            }
            TokenKind::MarkerStart { end: Some(end) } => single("span", end as usize),
            TokenKind::Start(id) => {
                let (element, role) = (document.element(id), roles.of(Some(id)));
                let (element, (_, last)) = element
                    .and_then(|found| Some((found, found.self_contained()?)))
                    .ok_or(misnested)?;
                let is_pair = role.flow == Flow::Pair;
                inline.extend(is_pair.then_some(id));
                // A `span` that is all of its parent's content tells a translator nothing, so the
                // parent's placeholder stands for both.
                let is_wrapper = |outer: &&mut Tags| outer.open.end() == token.span.start() && outer.close.start() == span_at(last).end();
                if let Some(outer) = tags.last_mut().filter(|_| is_pair && element.is("span")).filter(is_wrapper) {
                    *outer = Tags { open: outer.open.through(token.span), close: span_at(last).through(outer.close) };
                    open.push(None);
                    at += 1;
                    continue;
                }
                let exclusive =
                    if is_pair { Exclusive::of(element.name()) } else { role.exclusive };
                let is_essential = role.is_essential && !is_pair;
                Some((
                    Placeholder {
                        label: label_stem(element.name()),
                        is_pair,
                        exclusive,
                        is_essential,
                    },
                    last,
                ))
            }
            TokenKind::End(_) => {
                steps.extend(open.pop().ok_or(misnested)?.map(|index| Step::Marked(Part::Close(index))));
                None
            }
            _ => return Err(misnested),
        };
        if let Some((placeholder, last)) = placeholder {
            let index = placeholders.len();
            if last >= tokens.end {
                return Err(Unreadable::Misnested(token.span));
            } else if placeholder.is_pair {
                open.push(Some(index));
                steps.push(Step::Marked(Part::Open(index)));
                tags.push(Tags { open: token.span, close: span_at(last) });
            } else {
                singles.push(at);
                steps.push(Step::Marked(Part::Single(index)));
                tags.push(Tags { open: token.span.through(span_at(last)), close: Span::EMPTY });
                at = last;
            }
            placeholders.push(placeholder);
        }
        at += 1;
    }
    let variables =
        steps.iter().filter(|step| matches!(step, Step::Marked(Part::Variable(_)))).count();
    if placeholders.len() + variables > limits::PLACEHOLDERS {
        return Err(Unreadable::TooManyPlaceholders(span));
    }
    number(&mut placeholders, &steps);
    let mut builder = Builder::new(roles.of(parent).spacing(), span.len());
    let label = |index: usize| placeholders.get(index).map_or("", |placeholder| &placeholder.label);
    for step in steps {
        match step {
            Step::Text(text) => builder.text(&text),
            Step::Marked(part @ Part::Open(index)) => builder.mark(part, &["<", label(index), ">"]),
            Step::Marked(part @ Part::Close(index)) => {
                builder.mark(part, &["</", label(index), ">"])
            }
            Step::Marked(part @ Part::Single(index)) => {
                builder.mark(part, &["<", label(index), "/>"])
            }
            Step::Marked(part @ (Part::Variable(raw) | Part::Text(raw))) => {
                builder.mark(part, &[raw])
            }
        }
    }
    let message =
        Message { source: builder.finish(), placeholders: placeholders.into(), counted: None };
    Ok((Sentence { span, message, tags, comments, inline }, singles))
}

/// A tag's name, without what a placeholder cannot spell.
fn label_stem(name: &str) -> String {
    name.chars().filter(|&c| Tag::is_name_character(c)).map(|c| c.to_ascii_lowercase()).collect()
}

/// Numbers the placeholders in source order, passing over a label that the text itself shows.
fn number(placeholders: &mut [Placeholder], steps: &[Step]) {
    let texts = steps
        .iter()
        .filter_map(|step| if let Step::Text(text) = step { Some(&**text) } else { None });
    let tags = texts
        .flat_map(|text| text.match_indices('<').filter_map(|(at, _)| Tag::read(after(text, at))));
    let shown: FxHashSet<_> = tags
        .take_while(|_| !placeholders.is_empty())
        .map(|tag| tag.label.to_ascii_lowercase())
        .collect();
    let mut numbers = 1_usize..;
    for placeholder in placeholders {
        let mut labels = numbers.by_ref().map(|number| format!("{}{number}", placeholder.label));
        placeholder.label = labels.find(|label| !shown.contains(label)).unwrap_or_default();
    }
}

//! Finds the sentences of a page. Extraction and rendering both use it, so they always agree.
//!
//! Where a sentence starts and ends decides its id, so these rules are part of the stored format.

use std::ops::Range;

use super::roles::{Flow, Roles, Segments, Weight};
use super::sentence::{self, Sentence};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::source::Span;
use crate::html::{Element, ElementId, TokenKind};

/// What carries a sentence's binding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holder {
    /// A `span` around it, which is yet to be written.
    NewSpan,
    /// The `span` whose start tag is here.
    Marker(Span),
    /// The element whose whole content it is.
    Element,
}

pub struct Found {
    pub sentence: Sentence,
    pub holder: Holder,
    pub parent: Option<ElementId>,
}

/// The sentences that have a binding, and with `finds_new` the others too.
pub fn segment(roles: &Roles, finds_new: bool, problems: &mut Diagnostics) -> Vec<Found> {
    let mut segmenter = Segmenter {
        roles,
        finds_new,
        found: Vec::new(),
        problems,
        depth: 0,
    };
    segmenter.walk(0..roles.document.tokens().len(), None);
    segmenter.found
}

/// A token, element or marker that can be part of a sentence.
struct Item {
    tokens: Range<usize>,
    weight: Weight,
    is_text: bool,
}

struct Segmenter<'r> {
    roles: &'r Roles<'r>,
    finds_new: bool,
    found: Vec<Found>,
    problems: &'r mut Diagnostics,
    /// Of markers, which the limit on the tree's depth does not reach.
    depth: usize,
}

impl Segmenter<'_> {
    /// Cuts the tokens into runs of siblings that nothing block-like interrupts.
    fn walk(&mut self, tokens: Range<usize>, mut parent: Option<ElementId>) {
        let (roles, document) = (self.roles, self.roles.document);
        let mut run = Vec::new();
        let mut at = tokens.start;
        while let Some(token) = document.token(at).filter(|_| at < tokens.end) {
            let text = Item {
                tokens: at..at + 1,
                weight: roles.weight(at),
                is_text: true,
            };
            let (own_parent, item) = match token.kind {
                TokenKind::Text { parent } => (parent, Some(text)),
                TokenKind::Blank | TokenKind::Comment => (parent, Some(text)),
                TokenKind::MarkerStart { end: Some(end) } => (
                    parent,
                    Some(Item {
                        tokens: at..end as usize + 1,
                        weight: Weight::Words,
                        is_text: false,
                    }),
                ),
                TokenKind::Start(id) => {
                    let (element, role) = (document.element(id), roles.of(Some(id)));
                    let whole = element
                        .and_then(Element::self_contained)
                        .filter(|_| role.flow != Flow::Block);
                    let item = whole.map(|(first, last)| Item {
                        tokens: first..last + 1,
                        weight: role.weight,
                        is_text: false,
                    });
                    (element.and_then(Element::parent).map(Element::id), item)
                }
                _ => (parent, None),
            };
            if item.is_none() || own_parent != parent || roles.segments == Segments::Text {
                self.take_run(&run, parent);
                run.clear();
            }
            parent = own_parent;
            at = match (item, token.kind) {
                (Some(item), _) => {
                    let next = item.tokens.end;
                    run.push(item);
                    next
                }
                (None, TokenKind::Start(id)) => self.take_whole_content(id).unwrap_or(at + 1),
                (None, TokenKind::MarkerStart { .. }) => {
                    let error = Diagnostic::error("this annotated `span` is never closed");
                    self.problems.push(
                        error
                            .at(document.file(), token.span)
                            .hint("add its `</span>`"),
                    );
                    at + 1
                }
                (None, _) => at + 1,
            };
        }
        self.take_run(&run, parent);
    }

    fn take_run(&mut self, run: &[Item], parent: Option<ElementId>) {
        let role = self.roles.of(parent);
        let has_words = run
            .iter()
            .any(|item| item.is_text && item.weight == Weight::Words);
        let holds_edge = |item: &Item| {
            item.weight
                >= if item.is_text {
                    Weight::Symbols
                } else {
                    Weight::Variable
                }
        };
        let edges = run
            .iter()
            .position(holds_edge)
            .zip(run.iter().rposition(holds_edge));
        let edges = edges
            .filter(|_| self.finds_new && has_words && role.offers_text && !role.takes_no_span);
        for (position, item) in run.iter().enumerate() {
            match edges {
                Some((first, last)) if position == first => {
                    let end = run
                        .get(last)
                        .map_or(item.tokens.end, |last| last.tokens.end);
                    self.take_sentence(item.tokens.start..end, Holder::NewSpan, parent);
                }
                Some((first, last)) if (first..=last).contains(&position) => {}
                _ if item.is_text => {}
                _ => self.descend(item.tokens.start, parent),
            }
        }
    }

    /// Looks inside the element or marker that starts at token `at`.
    fn descend(&mut self, at: usize, parent: Option<ElementId>) {
        let document = self.roles.document;
        match document.token(at).map(|token| (token.kind, token.span)) {
            Some((TokenKind::MarkerStart { end: Some(end) }, tag)) => {
                if self.depth == crate::base::limits::DATA_DEPTH {
                    let error = Diagnostic::error(format!(
                        "annotated spans nest more than {} deep",
                        self.depth
                    ));
                    return self.problems.push(
                        error
                            .at(document.file(), tag)
                            .hint("prepare the plain page again"),
                    );
                }
                let inside =
                    (at + 1..end as usize).find_map(|index| match document.token(index)?.kind {
                        TokenKind::Text { parent } => Some(parent),
                        TokenKind::Start(id) => {
                            Some(document.element(id)?.parent().map(Element::id))
                        }
                        _ => None,
                    });
                self.depth += 1;
                self.take_sentence(
                    at + 1..end as usize,
                    Holder::Marker(tag),
                    inside.unwrap_or(parent),
                );
                self.depth -= 1;
            }
            Some((TokenKind::Start(id), _)) if self.take_whole_content(id).is_none() => {
                let content = document.element(id).and_then(Element::content_tokens);
                self.walk(content.unwrap_or_default(), Some(id));
            }
            _ => {}
        }
    }

    /// Takes an element's content as one sentence, if it is bound or no `span` may stand in it.
    /// Returns the token after that content.
    fn take_whole_content(&mut self, id: ElementId) -> Option<usize> {
        let (roles, role) = (self.roles, self.roles.of(Some(id)));
        if !(role.is_bound || self.finds_new && role.takes_no_span && role.offers_text) {
            return None;
        }
        let element = roles.document.element(id)?;
        let Some(content) = element.content_tokens().filter(|_| !element.has_raw_text()) else {
            let error = || {
                Diagnostic::error(format!("this `{}` cannot take bound text", element.name()))
                    .place(element.place())
                    .hint("bind an element that holds ordinary text and is closed properly")
            };
            self.problems.extend(role.is_bound.then(error));
            return None;
        };
        let is_own_words = |index: usize| {
            let is_own = roles
                .document
                .token(index)
                .is_some_and(|token| token.kind == TokenKind::Text { parent: Some(id) });
            is_own && roles.weight(index) == Weight::Words
        };
        (role.is_bound || content.clone().any(is_own_words)).then(|| {
            self.take_sentence(content.clone(), Holder::Element, Some(id));
            content.end
        })
    }

    fn take_sentence(&mut self, tokens: Range<usize>, holder: Holder, parent: Option<ElementId>) {
        match sentence::read(self.roles, tokens, parent) {
            Ok(mut sentence) => {
                let singles = std::mem::take(&mut sentence.singles);
                self.found.push(Found {
                    sentence,
                    holder,
                    parent,
                });
                singles.into_iter().for_each(|at| self.descend(at, parent));
            }
            Err(sentence::Unreadable::Misnested(span))
                if holder == Holder::Element && !self.roles.of(parent).is_bound =>
            {
                let warning =
                    Diagnostic::warning("badly nested tags keep this text from being translated");
                self.problems.push(
                    warning
                        .at(self.roles.document.file(), span)
                        .hint("close every tag inside it"),
                );
            }
            Err(fault) => self.problems.push(fault.explain(self.roles.document)),
        }
    }
}

//! Confirms by a fresh parse that edits changed the tree in the intended place, and nowhere else.
//!
//! The trees are not compared node by node. Each token has a [`TokenRole`], which is mainly how deep it
//! lies. Every token outside the changes must have the same role before and after, and new HTML
//! must lie at the depth that it was meant for. An unclosed `<div>` fails the first test, since all
//! that follows it sinks one level.

use super::end_tags;
use crate::base::ids::IdVec;
use crate::base::source::{Span, Splice};
use crate::html::document::Document;
use crate::html::element::Element;
use crate::html::tree::{ElementId, Token, TokenKind};

/// One change of the source, with what it is meant to do to the tree.
pub struct SourceChange<'d> {
    /// The element that is edited.
    pub element: Element<'d>,
    /// The range that is replaced.
    pub span: Span,
    /// The elements whose omitted end tags are written before `html`.
    pub to_close: Vec<Element<'d>>,
    pub html: String,
    /// How many elements are meant to enclose `html`.
    pub depth: usize,
}

impl SourceChange<'_> {
    fn text(&self) -> String {
        end_tags::spell_out(&self.to_close) + &self.html
    }

    pub fn to_splice(&self) -> Splice {
        Splice::new(self.span, self.text())
    }
}

/// An implied `tbody` or `head` may come and go with its content, so it adds no depth.
fn adds_depth(element: Element) -> bool {
    let is_frame = element.is("html") || element.is("head") || element.is("body");
    !is_frame && !element.extent().is_implied()
}

/// The number of elements around the content of `container`.
pub fn depth_inside(container: Option<Element>) -> usize {
    let enclosing = std::iter::successors(container, |element| element.parent());
    enclosing.filter(|&element| adds_depth(element)).count()
}

/// Where in the tree a piece of content lies. The default is the top level.
#[derive(Clone, Copy, Default, PartialEq)]
struct Nesting {
    depth: usize,
    in_head: bool,
}

/// What the parser made of one token.
#[derive(Clone, Copy, PartialEq)]
enum TokenRole {
    /// Text or a start tag that is in the tree.
    Content(Nesting),
    /// Text or a start tag that the parser dropped.
    Ignored,
    /// A token that adds nothing to the tree, such as an end tag, a comment or white space.
    Other,
}

/// A document, prepared for asking the roles of its tokens.
struct TokenRoles<'d> {
    document: &'d Document<'d>,
    /// The nesting of each element's content.
    inside: IdVec<ElementId, Nesting>,
}

impl<'d> TokenRoles<'d> {
    fn new(document: &'d Document) -> Self {
        let mut roles = Self {
            document,
            inside: IdVec::default(),
        };
        for element in document.elements() {
            let around = roles.nesting_inside(element.data.parent);
            roles.inside.push(Nesting {
                depth: around.depth + usize::from(adds_depth(element)),
                in_head: around.in_head || element.is("head"),
            });
        }
        roles
    }

    fn nesting_inside(&self, parent: Option<ElementId>) -> Nesting {
        match parent {
            Some(id) => self.inside[id],
            None => Nesting::default(),
        }
    }

    fn of(&self, token: Token) -> TokenRole {
        match token.kind {
            TokenKind::Text { parent } => TokenRole::Content(self.nesting_inside(parent)),
            TokenKind::Start(id) => {
                let parent = self.document.elements[id].parent;
                TokenRole::Content(self.nesting_inside(parent))
            }
            TokenKind::Stray => {
                let is_end_tag = token.span.of(self.document.text()).starts_with("</");
                if is_end_tag {
                    TokenRole::Other
                } else {
                    TokenRole::Ignored
                }
            }
            _ => TokenRole::Other,
        }
    }
}

/// The index of the token that `offset` lies in.
fn token_index_at(document: &Document, offset: usize) -> usize {
    let tokens = document.tokens();
    tokens.partition_point(|token| token.span.end() <= offset)
}

/// The element whose edit went wrong, if one did. `changes` is in source order.
pub fn first_misplaced<'d>(
    old: &Document,
    new: &Document,
    changes: &[SourceChange<'d>],
) -> Option<Element<'d>> {
    let old_roles = TokenRoles::new(old);
    let new_roles = TokenRoles::new(new);

    // Damage between two changes is blamed on the earlier one.
    let mut suspect = changes.first()?.element;
    let mut old_at = 0;
    let mut new_at = 0;
    for change in changes {
        let overlaps_previous = change.span.start() < old_at;
        let untouched = Span::new(old_at, change.span.start());
        if overlaps_previous || !keeps_its_roles(&old_roles, untouched, &new_roles, new_at) {
            return Some(suspect);
        }

        suspect = change.element;
        old_at = change.span.end();
        new_at += untouched.len() + change.text().len();

        let inserted = Span::new(new_at - change.html.len(), new_at).trimmed(new.text());
        if !landed_at_depth(&new_roles, inserted, change.depth) {
            return Some(suspect);
        }
    }

    let rest = Span::new(old_at, old.text().len());
    if !keeps_its_roles(&old_roles, rest, &new_roles, new_at) {
        return Some(suspect);
    }
    None
}

/// Whether the `range` of the old page, which starts at `moved_to` in the new one, is parsed there
/// as it was before.
fn keeps_its_roles(old: &TokenRoles, range: Span, new: &TokenRoles, moved_to: usize) -> bool {
    let first = token_index_at(old.document, range.start());
    for &token in old.document.tokens().iter().skip(first) {
        if token.span.start() >= range.end() {
            break;
        }

        let start = token.span.start().max(range.start());
        let end = token.span.end().min(range.end());
        let kept_part = Span::new(start, end).trimmed(old.document.text());
        if kept_part.is_empty() {
            continue;
        }

        let new_offset = moved_to + kept_part.start() - range.start();
        let new_token = new.document.token(token_index_at(new.document, new_offset));

        // A comment has no role to lose, but new HTML that is left open can swallow it.
        let has_same_length = new_token.is_some_and(|now| now.span.len() == token.span.len());
        if token.kind == TokenKind::Comment && !has_same_length {
            return false;
        }

        let old_role = old.of(token);
        let new_role = new_token.map(|now| new.of(now));
        if old_role != TokenRole::Other && new_role != Some(old_role) {
            return false;
        }
    }
    true
}

/// Whether the HTML at `inserted` starts at `depth`, never rises above it, and is complete.
fn landed_at_depth(roles: &TokenRoles, inserted: Span, depth: usize) -> bool {
    if inserted.is_empty() {
        return true;
    }

    let document = roles.document;
    let first = token_index_at(document, inserted.start());
    let last = token_index_at(document, inserted.end() - 1);
    let Some(last_token) = document.token(last) else {
        return false;
    };

    // Text may run on into the text after it, but a tag or comment may not.
    let ends_in_text = matches!(last_token.kind, TokenKind::Text { .. } | TokenKind::Blank);
    if !ends_in_text && last_token.span.end() != inserted.end() {
        return false;
    }

    let mut is_first_content = true;
    for &token in document.tokens().iter().take(last + 1).skip(first) {
        let nesting = match roles.of(token) {
            TokenRole::Content(nesting) => nesting,
            TokenRole::Ignored => return false,
            TokenRole::Other => continue,
        };
        if nesting.depth < depth || (is_first_content && nesting.depth != depth) {
            return false;
        }
        is_first_content = false;
    }
    true
}

//! Confirms by a fresh parse that edits changed the tree in the intended place, and nowhere else.

use super::document::{Document, Element, ElementId, Extent, TokenKind};
use crate::base::source::Span;

/// An edit, ready to be spliced in.
pub struct Placed {
    pub element: ElementId,
    pub span: Span,
    /// End tags to write first.
    pub closing: Vec<(ElementId, String)>,
    pub html: String,
    /// How many elements are meant to enclose `html`.
    pub depth: usize,
}

impl Placed {
    pub fn text(&self) -> String {
        self.closing
            .iter()
            .map(|(_, tag)| tag.as_str())
            .chain([self.html.as_str()])
            .collect()
    }
}

/// An implied `tbody` or `head` may come and go with its content, so it does not count.
fn counts(element: &Element) -> bool {
    let is_frame = ["html", "head", "body"].iter().any(|name| element.is(name));
    !is_frame && !matches!(element.extent(), Extent::Implied { .. })
}

/// The number of elements around the content of `parent`.
pub fn depth(parent: Option<Element>) -> usize {
    std::iter::successors(parent, |element| element.parent())
        .filter(counts)
        .count()
}

/// What the parser made of one token.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Content { depth: usize, in_head: bool },
    IgnoredStartTag,
    Other,
}

struct Roles<'d> {
    document: &'d Document<'d>,
    /// By element id, the role of its content.
    inside: Vec<(usize, bool)>,
}

impl<'d> Roles<'d> {
    fn of(document: &'d Document) -> Self {
        let mut roles = Self {
            document,
            inside: Vec::new(),
        };
        for element in document.elements() {
            let (depth, in_head) = roles.within(element.parent().map(Element::id));
            roles.inside.push((
                depth + usize::from(counts(&element)),
                in_head || element.is("head"),
            ));
        }
        roles
    }

    fn within(&self, parent: Option<ElementId>) -> (usize, bool) {
        parent
            .and_then(|id| self.inside.get(id.index()).copied())
            .unwrap_or_default()
    }

    fn role(&self, index: usize) -> Role {
        let Some(token) = self.document.token(index) else {
            return Role::Other;
        };
        let parent = match token.kind {
            TokenKind::Text { parent } => parent,
            TokenKind::Start(id) => self
                .document
                .element(id)
                .and_then(Element::parent)
                .map(Element::id),
            TokenKind::Stray if !token.span.of(self.document.text()).starts_with("</") => {
                return Role::IgnoredStartTag;
            }
            _ => return Role::Other,
        };
        let (depth, in_head) = self.within(parent);
        Role::Content { depth, in_head }
    }

    fn token_at(&self, offset: usize) -> usize {
        self.document
            .tokens()
            .partition_point(|token| token.span.end() <= offset)
    }
}

/// The element whose edit went wrong, if one did. `placed` is in source order.
pub fn first_misplaced(old: &Document, new: &Document, placed: &[Placed]) -> Option<ElementId> {
    let (old_roles, new_roles) = (Roles::of(old), Roles::of(new));
    let kept = |range: Span, moved_to: usize| {
        (old_roles.token_at(range.start())..)
            .map_while(|index| Some((index, old.token(index)?)))
            .take_while(|(_, token)| token.span.start() < range.end())
            .all(|(index, token)| {
                let part = Span::new(
                    token.span.start().max(range.start()),
                    token.span.end().min(range.end()),
                );
                let part = part.trimmed(old.text());
                let now = new_roles.token_at(moved_to + part.start() - range.start());
                let swallowed = token.kind == TokenKind::Comment
                    && new
                        .token(now)
                        .is_none_or(|now| now.span.len() != token.span.len());
                let role = old_roles.role(index);
                part.is_empty()
                    || !swallowed && (role == Role::Other || role == new_roles.role(now))
            })
    };
    let (mut old_at, mut new_at) = (0, 0);
    let mut previous = placed.first()?;
    for edit in placed {
        let between = Span::new(old_at, edit.span.start());
        if edit.span.start() < old_at || !kept(between, new_at) {
            return Some(previous.element);
        }
        new_at += between.len() + edit.text().len();
        let inserted = Span::new(new_at - edit.html.len(), new_at);
        if !landed(&new_roles, inserted.trimmed(new.text()), edit.depth) {
            return Some(edit.element);
        }
        (old_at, previous) = (edit.span.end(), edit);
    }
    let rest = Span::new(old_at, old.text().len());
    (!kept(rest, new_at)).then_some(previous.element)
}

/// Whether the HTML at `inserted` starts at `depth`, stays inside, and ends on a token's end.
fn landed(roles: &Roles, inserted: Span, depth: usize) -> bool {
    if inserted.is_empty() {
        return true;
    }
    let tokens = roles.token_at(inserted.start())..=roles.token_at(inserted.end() - 1);
    let last = roles.document.token(*tokens.end());
    let is_complete = last.is_some_and(|last| {
        matches!(last.kind, TokenKind::Text { .. } | TokenKind::Blank)
            || last.span.end() == inserted.end()
    });
    let mut content = tokens
        .map(|index| roles.role(index))
        .filter(|role| *role != Role::Other)
        .peekable();
    let starts_right = content
        .peek()
        .is_none_or(|first| matches!(first, Role::Content { depth: at, .. } if *at == depth));
    is_complete
        && starts_right
        && content.all(|role| matches!(role, Role::Content { depth: at, .. } if at >= depth))
}

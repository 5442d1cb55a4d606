//! Works out which tokens make up each element, by replaying the parse against the finished tree.
//!
//! The parser never says when it closes an element. But the tree says where each token landed, so
//! the replay keeps a stack of open elements, and before each token closes and opens whatever it
//! takes to get there. In `<li>A<li>B`, the second `li` is a sibling of the first, so the first
//! must end just before it. An element that would have to be opened twice is tangled.

use html5ever::LocalName;

use super::flatten::FlatTree;
use super::names::{is_heading, may_be_implied, may_omit_end_tag};
use super::sink::{NodeId, TokenId};
use crate::base::ids::{Id, IdVec};
use crate::html::tree::{ElementData, ElementId, End, Extent, Token, TokenKind};

/// A tag as the tree builder took it.
pub enum TagStep {
    Start {
        token: TokenId,
        /// The node that the tag made.
        node: NodeId,
        is_void: bool,
    },
    End {
        token: TokenId,
        name: LocalName,
        /// The innermost open node after the tag.
        current: NodeId,
    },
}

impl TagStep {
    fn token(&self) -> TokenId {
        match self {
            Self::Start { token, .. } | Self::End { token, .. } => *token,
        }
    }
}

/// Sets the kind of every tag and text token, and the extent of every element.
pub fn assign(
    tokens: &mut IdVec<TokenId, Token>,
    steps: &[TagStep],
    tree: FlatTree,
) -> IdVec<ElementId, ElementData> {
    assign_text_parents(tokens, &tree);

    let mut replay = Replay {
        states: IdVec::from(vec![ElementState::Unseen; tree.elements.len()]),
        elements: tree.elements,
        element_of: tree.element_of,
        open: Vec::new(),
    };
    replay.run(tokens, steps);

    let mut elements = replay.elements;
    for id in elements.ids() {
        let element = &mut elements[id];
        if is_tangled(element, tree.was_moved[id]) {
            element.extent = Extent::Tangled;
        }
        exclude_trailing_markers(&mut element.extent, tokens.as_slice());
    }
    elements
}

fn assign_text_parents(tokens: &mut IdVec<TokenId, Token>, tree: &FlatTree) {
    for text in &tree.texts {
        let parent = tree.element_of[text.parent];
        // In a document, text without a parent was in a body that a frameset has replaced.
        if tree.is_fragment || parent.is_some() {
            tokens[text.token].kind = TokenKind::Text { parent };
        }
    }
}

/// Whether the parser cloned or moved the element to mend misnested tags.
fn is_tangled(element: &ElementData, was_moved: bool) -> bool {
    let name = &*element.name.local;
    let is_clone = element.extent.is_implied() && !may_be_implied(name);
    // What is moved about inside `html` or `body` still stays between their tags.
    is_clone || (was_moved && !matches!(name, "html" | "body"))
}

/// Ends an element without an end tag before any markers that open at its very end. A marker
/// belongs with what follows it, even if that is the tag that ends this element.
fn exclude_trailing_markers(extent: &mut Extent, tokens: &[Token]) {
    let Extent::Written { end, .. } = extent else {
        return;
    };
    let End::Omitted { to } = end else {
        return;
    };

    let backwards = tokens.iter().take(*to).rev();
    let markers = backwards.take_while(|token| matches!(token.kind, TokenKind::MarkerStart { .. }));
    *to -= markers.count();
}

/// Whether a closed element has all the tags that HTML requires of it.
fn has_required_tags(element: &ElementData) -> bool {
    let name = &element.name.local;
    match element.extent {
        Extent::Written { end, .. } => match end {
            End::Void | End::Tag(_) => true,
            End::Omitted { .. } => may_omit_end_tag(name),
        },
        Extent::Implied { .. } => may_be_implied(name),
        Extent::Tangled => false,
    }
}

/// How far the replay has got with an element.
#[derive(Clone, Copy, PartialEq)]
enum ElementState {
    Unseen,
    Open,
    Closed,
}

/// The state of the replay. In its methods, `index` is that of the token being replayed.
struct Replay {
    elements: IdVec<ElementId, ElementData>,
    element_of: IdVec<NodeId, Option<ElementId>>,
    states: IdVec<ElementId, ElementState>,
    /// The open elements, outermost first.
    open: Vec<ElementId>,
}

impl Replay {
    fn run(&mut self, tokens: &mut IdVec<TokenId, Token>, steps: &[TagStep]) {
        let mut steps = steps.iter().peekable();
        for (index, token) in tokens.values_mut().enumerate() {
            if let Some(step) = steps.next_if(|step| step.token().index() == index) {
                token.kind = match step {
                    TagStep::Start { node, is_void, .. } => self.start_tag(*node, *is_void, index),
                    TagStep::End { name, current, .. } => self.end_tag(name, *current, index),
                };
            } else if let TokenKind::Text { parent } = token.kind {
                self.enter(parent, index);
            }

            if matches!(token.kind, TokenKind::Stray | TokenKind::Doctype) {
                self.mark_innermost_untidy();
            }
        }

        // The end of the file closes whatever is still open.
        self.enter(None, tokens.len());
    }

    /// Replays the start tag that made `node`, and returns the kind of its token.
    fn start_tag(&mut self, node: NodeId, is_void: bool, index: usize) -> TokenKind {
        let Some(id) = self.element_of[node] else {
            return TokenKind::Stray;
        };

        self.enter(self.elements[id].parent, index);
        let end = End::Omitted { to: index + 1 };
        self.open_element(id, Extent::Written { start: index, end });
        if is_void {
            self.close_innermost(End::Void);
        }
        TokenKind::Start(id)
    }

    /// Replays an end tag that left the parser in `current`, and returns the kind of its token.
    fn end_tag(&mut self, name: &str, current: NodeId, index: usize) -> TokenKind {
        let current = self.element_of[current];
        let Some(id) = self.element_closed_by(name, current) else {
            // `</p>` and `</br>` make an element when they have none to close.
            if matches!(name, "p" | "br") {
                self.enter(current, index);
            }
            return TokenKind::Stray;
        };

        self.enter(Some(id), index);
        self.close_innermost(End::Tag(index));

        match self.elements[id].extent {
            Extent::Written { end, .. } if end == End::Tag(index) => TokenKind::End(id),
            _ => TokenKind::Stray,
        }
    }

    /// The open element that the end tag `name` belongs to, given that it left the parser in
    /// `current`.
    fn element_closed_by(&self, name: &str, current: Option<ElementId>) -> Option<ElementId> {
        let matches_tag = |&id: &ElementId| {
            let own_name = &*self.elements[id].name.local;
            // The end tag of any heading closes any other.
            own_name.eq_ignore_ascii_case(name) || (is_heading(name) && is_heading(own_name))
        };

        // The parser never closes `html` and `body`, the two outermost elements, but their end
        // tags are theirs all the same.
        if matches!(name, "body" | "html") {
            return self.open.iter().copied().take(2).find(matches_tag);
        }

        let stays_open = |id: ElementId| {
            current.is_some_and(|current| id <= current && current < self.elements[id].subtree_end)
        };
        let innermost_first = self.open.iter().copied().rev();
        innermost_first
            .take_while(|&id| !stays_open(id))
            .find(matches_tag)
    }

    /// Makes `target` the innermost open element, as it must be for the token to land in it.
    fn enter(&mut self, target: Option<ElementId>, index: usize) {
        if self.open.last().copied() == target {
            return;
        }

        // Climb from the target to the first element that is open already.
        let mut to_open = Vec::new();
        let mut ancestor = target;
        while let Some(id) = ancestor
            && self.states[id] != ElementState::Open
        {
            to_open.push(id);
            ancestor = self.elements[id].parent;
        }

        while self.open.last().is_some_and(|&id| Some(id) != ancestor) {
            self.close_innermost(End::Omitted { to: index });
        }
        for id in to_open.into_iter().rev() {
            self.open_element(id, Extent::implied_at(index));
        }
    }

    fn open_element(&mut self, id: ElementId, extent: Extent) {
        let element = &mut self.elements[id];
        // A script after `</body>` lands in the body, which still is the range between its tags.
        let may_reopen = matches!(&*element.name.local, "html" | "head" | "body");
        if self.states[id] == ElementState::Unseen {
            element.extent = extent;
        } else if !may_reopen {
            element.extent = Extent::Tangled;
        }

        self.states[id] = ElementState::Open;
        self.open.push(id);
    }

    fn close_innermost(&mut self, how: End) {
        let Some(id) = self.open.pop() else {
            return;
        };
        self.states[id] = ElementState::Closed;

        let element = &mut self.elements[id];
        match &mut element.extent {
            Extent::Written { end, .. } => {
                // An element that was reopened after its end tag keeps that tag as its end.
                if !matches!(end, End::Tag(_)) {
                    *end = how;
                }
            }
            Extent::Implied { to, .. } => match how {
                End::Tag(index) | End::Omitted { to: index } => *to = index,
                End::Void => {}
            },
            Extent::Tangled => {}
        }

        // The innermost element is now the parent, which inherits the untidiness.
        if element.is_untidy || !has_required_tags(element) {
            self.mark_innermost_untidy();
        }
    }

    fn mark_innermost_untidy(&mut self) {
        if let Some(&innermost) = self.open.last() {
            self.elements[innermost].is_untidy = true;
        }
    }
}

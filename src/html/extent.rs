//! Works out which tokens make up each element, by replaying the parse against the finished tree.

use html5ever::LocalName;

use super::document::{ElementData, ElementId, End, Extent, Token, TokenKind};
use super::sink::Flat;

/// A tag as the tree builder took it. Nodes go by their number in the sink.
pub enum Step {
    Start {
        token: usize,
        node: usize,
        is_void: bool,
    },
    /// `current` is the innermost open node after the tag.
    End {
        token: usize,
        name: LocalName,
        current: usize,
    },
}

pub fn is_void(name: &str) -> bool {
    matches!(
        name,
        "area"
            | "base"
            | "basefont"
            | "bgsound"
            | "br"
            | "col"
            | "embed"
            | "frame"
            | "hr"
            | "image"
            | "img"
            | "input"
            | "keygen"
            | "link"
            | "meta"
            | "param"
            | "source"
            | "track"
            | "wbr"
    )
}

/// Elements that the parser adds where the source leaves out their tags.
pub fn may_be_implied(name: &str) -> bool {
    matches!(name, "html" | "head" | "body" | "tbody" | "tr" | "colgroup")
}

fn may_omit_end_tag(name: &str) -> bool {
    may_be_implied(name)
        || matches!(
            name,
            "p" | "li"
                | "dt"
                | "dd"
                | "rb"
                | "rt"
                | "rp"
                | "rtc"
                | "optgroup"
                | "option"
                | "caption"
                | "thead"
                | "tfoot"
                | "td"
                | "th"
        )
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Unseen,
    Open,
    Closed,
}

struct Replay {
    elements: Vec<ElementData>,
    states: Vec<State>,
    open: Vec<ElementId>,
}

/// Sets the kind of every tag and text token, and the extent of every element.
pub fn assign(
    tokens: &mut [Token],
    steps: &[Step],
    text_parents: &[(usize, usize)],
    Flat {
        elements,
        moved,
        ids,
        is_fragment,
    }: Flat,
) -> Vec<ElementData> {
    let id_of = |node: usize| ids.get(node).copied().flatten();
    for &(token, parent) in text_parents {
        // In a document, text without a parent was in a body that a frameset has replaced.
        if let Some(token) = tokens
            .get_mut(token)
            .filter(|_| is_fragment || id_of(parent).is_some())
        {
            token.kind = TokenKind::Text {
                parent: id_of(parent),
            };
        }
    }
    let mut replay = Replay {
        states: vec![State::Unseen; elements.len()],
        elements,
        open: Vec::new(),
    };
    let mut steps = steps.iter().peekable();
    for (index, Token { kind, .. }) in tokens.iter_mut().enumerate() {
        let is_here =
            |(Step::Start { token, .. } | Step::End { token, .. }): &&Step| *token == index;
        match (steps.next_if(is_here), *kind) {
            (Some(&Step::Start { node, is_void, .. }), _) => {
                *kind = id_of(node).map_or(TokenKind::Stray, |id| replay.start(id, index, is_void));
            }
            (Some(Step::End { name, current, .. }), _) => {
                *kind = replay.end(name, id_of(*current), index)
            }
            (None, TokenKind::Text { parent }) => replay.enter(parent, index),
            (None, _) => {}
        }
        if matches!(kind, TokenKind::Stray | TokenKind::Doctype) {
            replay.mark_untidy();
        }
    }
    replay.enter(None, tokens.len());
    for (element, moved) in replay.elements.iter_mut().zip(moved) {
        let is_clone = matches!(element.extent, Extent::Implied { .. })
            && !may_be_implied(&element.name.local);
        if is_clone || moved && !matches!(&*element.name.local, "html" | "body") {
            element.extent = Extent::Tangled;
        }
        // A marker belongs with what follows it, also if that is what ends this element.
        if let Extent::Written {
            end: End::Omitted { to },
            ..
        } = &mut element.extent
        {
            let is_marker = |token: &&Token| matches!(token.kind, TokenKind::MarkerStart { .. });
            *to -= tokens.iter().take(*to).rev().take_while(is_marker).count();
        }
    }
    replay.elements
}

impl Replay {
    fn state(&self, id: ElementId) -> Option<State> {
        self.states.get(id.index()).copied()
    }

    fn parent(&self, id: ElementId) -> Option<ElementId> {
        self.elements.get(id.index())?.parent
    }

    fn name(&self, id: ElementId) -> &str {
        self.elements
            .get(id.index())
            .map_or("", |element| &element.name.local)
    }

    fn mark_untidy(&mut self) {
        if let Some(innermost) = self
            .open
            .last()
            .and_then(|id| self.elements.get_mut(id.index()))
        {
            innermost.untidy = true;
        }
    }

    /// Makes `target` the innermost open element, as it must be for token `index` to land in it.
    fn enter(&mut self, target: Option<ElementId>, index: usize) {
        if self.open.last().copied() == target {
            return;
        }
        let upward = std::iter::successors(target, |&id| self.parent(id));
        let to_open: Vec<_> = upward
            .take_while(|&id| self.state(id) != Some(State::Open))
            .collect();
        let still_open = to_open
            .last()
            .map_or(target, |&outermost| self.parent(outermost));
        while self.open.last().is_some_and(|&id| Some(id) != still_open) {
            self.close(End::Omitted { to: index });
        }
        for id in to_open.into_iter().rev() {
            self.push(
                id,
                Extent::Implied {
                    from: index,
                    to: index,
                },
            );
        }
    }

    fn push(&mut self, id: ElementId, extent: Extent) {
        self.open.push(id);
        let (Some(element), Some(state)) = (
            self.elements.get_mut(id.index()),
            self.states.get_mut(id.index()),
        ) else {
            return;
        };
        // A script after `</body>` lands in the body, which still is the range between its tags.
        let is_frame = matches!(&*element.name.local, "html" | "head" | "body");
        match std::mem::replace(state, State::Open) {
            State::Unseen => element.extent = extent,
            _ if is_frame => {}
            _ => element.extent = Extent::Tangled,
        }
    }

    fn close(&mut self, how: End) {
        let Some(id) = self.open.pop() else { return };
        let (Some(element), Some(state)) = (
            self.elements.get_mut(id.index()),
            self.states.get_mut(id.index()),
        ) else {
            return;
        };
        *state = State::Closed;
        match (&mut element.extent, how) {
            (
                Extent::Written {
                    end: End::Tag(_), ..
                },
                _,
            ) => {}
            (Extent::Written { end, .. }, _) => *end = how,
            (Extent::Implied { to, .. }, End::Tag(index)) => *to = index,
            (Extent::Implied { to, .. }, End::Omitted { to: index }) => *to = index,
            _ => {}
        }
        let is_tidy = match element.extent {
            Extent::Written {
                end: End::Omitted { .. },
                ..
            } => may_omit_end_tag(&element.name.local),
            Extent::Written { .. } => true,
            Extent::Implied { .. } => may_be_implied(&element.name.local),
            Extent::Tangled => false,
        };
        if element.untidy || !is_tidy {
            self.mark_untidy();
        }
    }

    fn start(&mut self, id: ElementId, index: usize, is_void: bool) -> TokenKind {
        self.enter(self.parent(id), index);
        self.push(
            id,
            Extent::Written {
                start: index,
                end: End::Omitted { to: index + 1 },
            },
        );
        if is_void {
            self.close(End::Void);
        }
        TokenKind::Start(id)
    }

    fn end(&mut self, name: &str, current: Option<ElementId>, index: usize) -> TokenKind {
        let is_heading = |name: &str| matches!(name.as_bytes(), [b'h', b'1'..=b'6']);
        let is_named = |id: &ElementId| {
            self.name(*id).eq_ignore_ascii_case(name)
                || is_heading(name) && is_heading(self.name(*id))
        };
        let stays_open = |id: ElementId| {
            let element = self.elements.get(id.index());
            current
                .zip(element)
                .is_some_and(|(current, element)| id <= current && current < element.past)
        };
        // The parser never closes `body` and `html`, but their end tags are theirs.
        let closed = if matches!(name, "body" | "html") {
            self.open.iter().take(2).copied().find(is_named)
        } else {
            self.open
                .iter()
                .rev()
                .copied()
                .take_while(|&id| !stays_open(id))
                .find(is_named)
        };
        let Some(id) = closed else {
            if matches!(name, "p" | "br") {
                // These end tags make an element when they have none.
                self.enter(current, index);
            }
            return TokenKind::Stray;
        };
        self.enter(Some(id), index);
        self.close(End::Tag(index));
        match self.elements.get(id.index()).map(|element| element.extent) {
            Some(Extent::Written {
                end: End::Tag(end), ..
            }) if end == index => TokenKind::End(id),
            _ => TokenKind::Stray,
        }
    }
}

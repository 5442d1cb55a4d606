//! The records that a parsed page is made of: tokens, and elements that refer to them.
//!
//! A page is two flat lists. `<ul><li>A</ul>` has these tokens:
//!
//! | Index | Source | Kind |
//! |---|---|---|
//! | 0 | `<ul>` | `Start(ul)` |
//! | 1 | `<li>` | `Start(li)` |
//! | 2 | `A` | `Text { parent: li }` |
//! | 3 | `</ul>` | `End(ul)` |
//!
//! Each of its two elements has an [`Extent`] over them: `ul` starts at 0 and ends with
//! `End::Tag(3)`, and `li` starts at 1 and ends with `End::Omitted { to: 3 }`.

use html5ever::QualName;

use crate::base::ids::{Id, define_id};
use crate::base::source::Span;

define_id! {
    /// An element's position in tree order, in which a parent comes before its descendants.
    pub struct ElementId;
}

impl ElementId {
    pub fn index(self) -> usize {
        Id::index(self)
    }
}

/// A piece of the source. The tokens of a page cover it without gaps, but for its preamble.
#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub span: Span,
    pub kind: TokenKind,
}

/// What the parser made of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// Nothing but white space and server-side code.
    Blank,
    /// Text with words in it. At the top level of a fragment it has no parent.
    Text {
        parent: Option<ElementId>,
    },
    /// The start tag of an element.
    Start(ElementId),
    /// The end tag of an element.
    End(ElementId),
    Comment,
    Doctype,
    /// Markup or text that the parser ignored, or that has no element of its own.
    Stray,
    /// A `span` that was kept out of the tree, with the index of its end tag if it has one.
    MarkerStart {
        end: Option<u32>,
    },
    /// The end tag of a `span` that was kept out of the tree.
    MarkerEnd,
}

/// Where an element lies in the source, as token indexes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// Its start tag is the token `start`.
    Written { start: usize, end: End },
    /// The parser supplied it, as it does `head` or `tbody`. Its content is `from..to`.
    Implied { from: usize, to: usize },
    /// Misnested tags cloned, split or moved it, so no range of the source is this element.
    Tangled,
}

impl Extent {
    /// An implied element that has no content yet.
    pub(super) fn implied_at(token: usize) -> Self {
        Self::Implied {
            from: token,
            to: token,
        }
    }

    pub(super) fn is_implied(self) -> bool {
        matches!(self, Self::Implied { .. })
    }

    /// Whether the element has a start tag, and lacks the end tag that goes with it.
    pub fn omits_end_tag(self) -> bool {
        match self {
            Self::Written { end, .. } => matches!(end, End::Omitted { .. }),
            Self::Implied { .. } | Self::Tangled => false,
        }
    }
}

/// How an element with a start tag ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// It is void or self-closed, so its start tag is all of it.
    Void,
    /// Its end tag is the token of this index.
    Tag(usize),
    /// It has no end tag, and stops before token `to`.
    Omitted { to: usize },
}

/// All that is stored about one element.
pub(super) struct ElementData {
    pub name: QualName,
    pub attributes: Vec<html5ever::Attribute>,
    pub parent: Option<ElementId>,
    pub previous_sibling: Option<ElementId>,
    /// The first id after this element's descendants. It may lie past the last element.
    pub subtree_end: ElementId,
    /// Whether there is text directly inside it, if only white space.
    pub has_text: bool,
    /// The index of the token that holds its attributes. A tangled element may have one, too.
    pub tag: Option<usize>,
    pub extent: Extent,
    /// Whether something inside is stray, tangled or wrongly left open.
    pub is_untidy: bool,
}

//! How a parsed file is stored: one flat list of nodes, in source order.
//!
//! Each node is followed by the nodes that it contains, and in a map keys and values alternate.
//! `{a: [x, y], b: z}` is stored as:
//!
//! ```text
//! node  map  a  list  x  y  b  z
//! size   7   1   3    1  1  1  1
//! ```
//!
//! Adding a node's size to its position gives its next sibling, so the tree needs no pointers.
//! Nearly every scalar's text is the source as it stands, so a node holds only its range there, and
//! takes 16 bytes. The few other texts are listed apart.

use std::ops::{Index, IndexMut, Range};
use std::sync::Arc;

use crate::base::ids::{Id, IdVec, define_id};
use crate::base::source::Span;

/// A low guess of the source bytes for each node, so that a list of nodes seldom has to grow.
pub(super) const BYTES_PER_NODE: usize = 20;

define_id! {
    /// A node of one document. Unlike a `Node`, it does not borrow the document.
    pub struct NodeId;
}

impl NodeId {
    pub(super) const ROOT: Self = Self(0);

    /// The node that is stored next: a collection's first child, or a key's value.
    pub(super) fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

/// The ids in a range, in order.
pub(super) fn ids_in(range: Range<NodeId>) -> impl Iterator<Item = NodeId> {
    (range.start.0..range.end.0).map(NodeId)
}

/// What a node is, and for a scalar how it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NodeKind {
    Null,
    /// A scalar without quotes.
    Plain,
    Quoted,
    /// A `|` or `>` scalar.
    Block,
    Map,
    List,
}

impl NodeKind {
    /// That of an unquoted text. YAML also takes `Null` for null, but that is a German word.
    #[inline]
    pub fn of_plain(text: &str) -> Self {
        match text {
            "~" | "null" => Self::Null,
            _ => Self::Plain,
        }
    }

    pub fn is_collection(self) -> bool {
        matches!(self, Self::Map | Self::List)
    }
}

/// How a node came to be where it is, which decides whether its lines can be edited in place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum NodeOrigin {
    /// A scalar or a block collection that is written at this place.
    #[default]
    Written,
    /// A `{…}` or `[…]` collection.
    Flow,
    /// A copy that stands where an alias is written, or lies within such a copy.
    Alias,
    /// A key that `<<` brought in.
    Merged,
    /// A key that readers pass over: `<<` itself, or one that repeats another with the same value.
    Shadowed,
}

/// Where the text of a node is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spelling {
    /// It is a collection, or a scalar of which nothing is written.
    Empty,
    /// It is all of the node's source.
    Whole,
    /// It is the node's source without the quotes.
    InQuotes,
    /// It is listed apart, since escapes or folded lines make it differ from the source.
    Unescaped,
    /// It is listed apart, since the node is an alias of a scalar that needed no unescaping.
    Aliased,
}

/// The data of one node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stored {
    /// Where it is written, with any quotes or brackets.
    pub span: Span,
    /// The number of nodes in it, itself included.
    pub size: u32,
    pub spelling: Spelling,
    /// Whether an alias refers to it.
    pub is_anchored: bool,
    pub kind: NodeKind,
    pub origin: NodeOrigin,
}

const _: () = assert!(size_of::<Stored>() == 16);

impl Stored {
    /// A node that has no text and no children yet.
    pub fn new(kind: NodeKind, span: Span) -> Self {
        Self {
            span,
            size: 1,
            spelling: Spelling::Empty,
            is_anchored: false,
            kind,
            origin: NodeOrigin::Written,
        }
    }

    /// Whether two nodes differ at most in their places and their texts.
    pub fn has_form_of(&self, other: &Self) -> bool {
        self.kind == other.kind && self.size == other.size && self.origin == other.origin
    }

    /// Whether its text is listed apart.
    pub fn is_apart(&self) -> bool {
        matches!(self.spelling, Spelling::Unescaped | Spelling::Aliased)
    }
}

/// The nodes and comments of a file. A finished tree always has a root.
#[derive(Clone, Debug, Default)]
pub(super) struct Tree {
    pub nodes: IdVec<NodeId, Stored>,
    /// The texts that are listed apart, in the order of their nodes. Aliases share them.
    apart: Vec<(NodeId, Arc<str>)>,
    /// The comments in source order, each with its `#`.
    pub comments: Vec<Span>,
}

impl Tree {
    pub fn with_capacity(nodes: usize) -> Self {
        Self {
            nodes: Vec::with_capacity(nodes).into(),
            ..Self::default()
        }
    }

    /// The text of a scalar. It is empty for a collection.
    #[inline]
    pub fn text<'t>(&'t self, id: NodeId, source: &'t str) -> &'t str {
        let node = &self[id];
        if node.spelling == Spelling::Whole {
            return node.span.of(source);
        }

        match node.spelling {
            Spelling::InQuotes => Span::new(node.span.start() + 1, node.span.end() - 1).of(source),
            _ => self.text_apart(id).map_or("", |text| text),
        }
    }

    /// The text of a node, if that is listed apart.
    pub fn text_apart(&self, id: NodeId) -> Option<&Arc<str>> {
        if !self[id].is_apart() {
            return None;
        }
        let position = self.apart.partition_point(|(node, _)| *node < id);
        self.apart.get(position).map(|(_, text)| text)
    }

    /// Lists the text of the node that was added last.
    pub fn set_text_apart(&mut self, id: NodeId, text: Arc<str>) {
        self.apart.push((id, text));
    }

    /// Appends all that the root of another tree of the same file contains, and its comments.
    pub fn append_entries_of(&mut self, other: &Self) {
        let shift = self.nodes.len() as u32 - 1;
        for (id, text) in &other.apart {
            self.apart.push((NodeId(id.0 + shift), text.clone()));
        }
        for &node in other.nodes.values().skip(1) {
            self.nodes.push(node);
        }
        self.comments.extend(&other.comments);
    }

    /// Drops all nodes, and keeps the comments.
    pub fn clear_nodes(&mut self) {
        self.nodes = IdVec::default();
        self.apart.clear();
    }

    /// The first position after a node and all that it contains.
    pub fn end_of(&self, id: NodeId) -> NodeId {
        NodeId(id.0 + self[id].size)
    }

    /// A node and all that it contains, at any depth.
    pub fn subtree(&self, id: NodeId) -> impl Iterator<Item = NodeId> + use<> {
        ids_in(id..self.end_of(id))
    }

    /// The outermost nodes in a range.
    pub fn siblings(&self, range: Range<NodeId>) -> Siblings<'_> {
        Siblings {
            tree: self,
            rest: range,
        }
    }

    pub fn children(&self, id: NodeId) -> Siblings<'_> {
        self.siblings(id.next()..self.end_of(id))
    }

    /// The keys of a map, shadowed ones too.
    pub fn keys(&self, map: NodeId) -> impl Iterator<Item = NodeId> + Clone + use<'_> {
        self.children(map).step_by(2)
    }

    /// Makes a collection contain every node that is stored after it.
    pub fn extend_to_last(&mut self, collection: NodeId) {
        self[collection].size = (self.nodes.len() - collection.index()) as u32;
    }

    /// The parent of each node. The root counts as its own parent.
    pub fn parents(&self) -> IdVec<NodeId, NodeId> {
        let mut parents = IdVec::from(vec![NodeId::ROOT; self.nodes.len()]);
        for parent in self.nodes.ids() {
            for child in self.children(parent) {
                parents[child] = parent;
            }
        }
        parents
    }
}

impl Index<NodeId> for Tree {
    type Output = Stored;

    #[inline]
    fn index(&self, id: NodeId) -> &Stored {
        &self.nodes[id]
    }
}

impl IndexMut<NodeId> for Tree {
    #[inline]
    fn index_mut(&mut self, id: NodeId) -> &mut Stored {
        &mut self.nodes[id]
    }
}

/// An iterator that steps from a node to its next sibling, over all that the node contains.
#[derive(Clone)]
pub(super) struct Siblings<'t> {
    tree: &'t Tree,
    rest: Range<NodeId>,
}

impl Iterator for Siblings<'_> {
    type Item = NodeId;

    #[inline]
    fn next(&mut self) -> Option<NodeId> {
        if self.rest.is_empty() {
            return None;
        }

        let id = self.rest.start;
        self.rest.start = self.tree.end_of(id);
        Some(id)
    }
}

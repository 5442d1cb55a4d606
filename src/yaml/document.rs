//! A parsed YAML file, and the handle by which its values are read.
//!
//! Aliases and `<<` merges are already expanded, so a reader never meets them. No scalar is given
//! a type: `No` and `1.10` stay the text that was typed.

use std::borrow::Cow;
use std::ops::Range;

use super::tree::{NodeId, NodeKind, NodeOrigin, Stored, Tree};
use crate::base::diagnostic::{Diagnostic, Place};
use crate::base::source::{SourceFile, Span};

/// A YAML file with its tree of values.
#[derive(Debug)]
pub struct Document {
    pub(super) file: SourceFile,
    pub(super) tree: Tree,
}

impl Document {
    pub fn file(&self) -> &SourceFile {
        &self.file
    }

    /// The outermost value. It is null in an empty file.
    pub fn root(&self) -> Node<'_> {
        self.node(NodeId::ROOT)
    }

    /// The node of an id that came from this document.
    pub fn node(&self, id: NodeId) -> Node<'_> {
        Node { document: self, id }
    }

    /// All comments, each with its `#`.
    pub fn comments(&self) -> impl Iterator<Item = &str> {
        let text = self.file.text();
        self.tree.comments.iter().map(|comment| comment.of(text))
    }

    /// The comments that start within `span`, each with its `#`.
    pub(super) fn comments_in(&self, span: Span) -> &[Span] {
        let comments = self.tree.comments.as_slice();

        let end = comments.partition_point(|comment| comment.start() < span.end());
        let (until_end, _) = comments.split_at(end);

        let start = until_end.partition_point(|comment| comment.start() < span.start());
        let (_, within) = until_end.split_at(start);
        within
    }
}

/// A key or a value in a document: null, a scalar, a map or a list.
#[derive(Clone, Copy)]
pub struct Node<'d> {
    pub(super) document: &'d Document,
    id: NodeId,
}

/// What tells a node from all others that are in memory, in whichever document.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct NodeAddress(usize);

impl<'d> Node<'d> {
    pub fn address(self) -> NodeAddress {
        NodeAddress(std::ptr::from_ref(self.stored()).addr())
    }

    pub fn id(self) -> NodeId {
        self.id
    }

    pub(super) fn stored(self) -> &'d Stored {
        &self.document.tree[self.id]
    }

    pub(super) fn kind(self) -> NodeKind {
        self.stored().kind
    }

    pub(super) fn origin(self) -> NodeOrigin {
        self.stored().origin
    }

    /// Where it is written.
    pub fn span(self) -> Span {
        self.stored().span
    }

    pub fn is_null(self) -> bool {
        self.kind() == NodeKind::Null
    }

    pub fn is_map(self) -> bool {
        self.kind() == NodeKind::Map
    }

    pub fn is_list(self) -> bool {
        self.kind() == NodeKind::List
    }

    pub(super) fn is_collection(self) -> bool {
        self.kind().is_collection()
    }

    /// Whether an alias refers to it.
    pub fn is_anchored(self) -> bool {
        self.stored().is_anchored
    }

    /// A scalar as it was typed: `No`, `1.10` and `007` are text.
    #[inline]
    pub fn text(self) -> Option<&'d str> {
        match self.kind() {
            NodeKind::Plain | NodeKind::Quoted => Some(self.name()),
            // The line end that closes a block is layout, not text.
            NodeKind::Block => Some(self.name().trim_end_matches('\n')),
            NodeKind::Null | NodeKind::Map | NodeKind::List => None,
        }
    }

    /// The text of a key, where even `null` is a name.
    #[inline]
    pub fn name(self) -> &'d str {
        self.document.tree.text(self.id, self.document.file.text())
    }

    /// The outermost nodes in a range of this node's document.
    fn nodes_in(self, range: Range<NodeId>) -> impl Iterator<Item = Self> {
        let ids = self.document.tree.siblings(range);
        ids.map(move |id| self.document.node(id))
    }

    fn end(self) -> NodeId {
        self.document.tree.end_of(self.id)
    }

    /// The items of a list, null ones too, or the alternating keys and values of a map.
    pub(super) fn children(self) -> impl Iterator<Item = Self> {
        self.nodes_in(self.id.next()..self.end())
    }

    /// Every key of a map with its value, shadowed ones too. Any other node has none.
    pub(super) fn pairs(self) -> impl Iterator<Item = (Self, Self)> {
        let is_map = self.is_map();
        let mut children = self.children();

        std::iter::from_fn(move || {
            if !is_map {
                return None;
            }
            let key = children.next()?;
            let value = children.next()?;
            Some((key, value))
        })
    }

    /// The keys and values of a map. Any other node has none.
    pub fn entries(self) -> impl Iterator<Item = (Self, Self)> {
        self.pairs()
            .filter(|(key, _)| key.origin() != NodeOrigin::Shadowed)
    }

    /// The value of a key, if this is a map that has the key.
    pub fn get(self, name: &str) -> Option<Self> {
        let (_, value) = self.entries().find(|(key, _)| key.name() == name)?;
        Some(value)
    }

    /// The items of a list that are not null. One value counts as a list of one, and null as an
    /// empty list.
    pub fn items(self) -> impl Iterator<Item = Self> {
        let first = if self.is_list() {
            self.id.next()
        } else {
            self.id
        };
        self.nodes_in(first..self.end())
            .filter(|item| !item.is_null())
    }

    /// The keys and values of a map, or the positions and items of a list.
    pub fn members(self) -> Vec<(Cow<'d, str>, Self)> {
        let mut members = Vec::new();
        if self.is_list() {
            for (position, item) in self.children().enumerate() {
                members.push((position.to_string().into(), item));
            }
        } else {
            for (key, value) in self.entries() {
                members.push((key.name().into(), value));
            }
        }
        members
    }

    /// Whether two values consist of the same nodes, with the same texts. Values that mean the same
    /// may still differ in this, as by their quotes.
    pub(super) fn is_read_like(self, other: Node) -> bool {
        let ours = self.document.tree.subtree(self.id);
        let theirs = other.document.tree.subtree(other.id);

        // The first nodes hold the sizes of the values, so neither can end early unnoticed.
        for (our_id, their_id) in ours.zip(theirs) {
            let our_node = self.document.node(our_id);
            let their_node = other.document.node(their_id);
            if !our_node.stored().has_form_of(their_node.stored())
                || our_node.name() != their_node.name()
            {
                return false;
            }
        }
        true
    }

    pub fn place(self) -> Place {
        Place::new(&self.document.file, self.span())
    }

    /// An error that points at this node.
    #[track_caller]
    pub fn error(self, cause: impl Into<String>) -> Diagnostic {
        Diagnostic::error(cause).place(self.place())
    }

    /// A warning that points at this node.
    #[track_caller]
    pub fn warning(self, cause: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(cause).place(self.place())
    }
}

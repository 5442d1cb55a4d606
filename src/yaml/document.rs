//! A parsed YAML file, with aliases and `<<` merges already expanded.

use crate::base::diagnostic::{Diagnostic, Place};
use crate::base::source::{SourceFile, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Null,
    Plain,
    Quoted,
    /// A `|` or `>` scalar.
    Block,
    Map,
    List,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    Written,
    /// A `{…}` or `[…]` collection.
    Flow,
    /// Stands where an alias is written, or lies within such a value.
    Alias,
    /// A key that `<<` brought in.
    Merged,
    /// A key that readers pass over: `<<` itself, or one that repeats another with the same value.
    Shadowed,
}

/// Nodes are stored in source order, each followed by what it contains. In a map, keys and
/// values alternate.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stored {
    pub span: Span,
    /// A scalar's text: in the source, or in `Document::unescaped`.
    pub text: Span,
    pub is_unescaped: bool,
    /// An alias refers to it.
    pub is_anchored: bool,
    /// The number of nodes in it, itself included.
    pub size: u32,
    pub kind: Kind,
    pub origin: Origin,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Tree {
    pub nodes: Vec<Stored>,
    pub unescaped: String,
    pub comments: Vec<Span>,
}

#[derive(Debug)]
pub struct Document {
    pub(super) file: SourceFile,
    pub(super) tree: Tree,
    /// It was parsed in parts, none of which depends on another.
    pub(super) is_in_parts: bool,
}

pub(super) const NOTHING: Stored = Stored {
    span: Span::EMPTY,
    text: Span::EMPTY,
    is_unescaped: false,
    is_anchored: false,
    size: 1,
    kind: Kind::Null,
    origin: Origin::Written,
};

impl Tree {
    pub fn get(&self, index: usize) -> &Stored {
        self.nodes.get(index).unwrap_or(&NOTHING)
    }

    pub fn text<'t>(&'t self, index: usize, source: &'t str) -> &'t str {
        let node = self.get(index);
        node.text.of(if node.is_unescaped {
            &self.unescaped
        } else {
            source
        })
    }

    pub fn children(&self, index: usize) -> impl Iterator<Item = usize> + Clone + use<'_> {
        let past = index + self.get(index).size as usize;
        let inside = move |child: usize| Some(child).filter(|&child| child < past);
        std::iter::successors(inside(index + 1), move |&child| {
            inside(child + self.get(child).size as usize)
        })
    }
}

impl Document {
    pub fn file(&self) -> &SourceFile {
        &self.file
    }

    pub fn root(&self) -> Node<'_> {
        self.node(NodeId(0))
    }

    pub fn node(&self, id: NodeId) -> Node<'_> {
        Node {
            document: self,
            index: id.0,
        }
    }

    /// The comments that start within `span`, each with its `#`.
    pub(super) fn comments_in(&self, span: Span) -> &[Span] {
        let index_of = |offset| {
            self.tree
                .comments
                .partition_point(|comment| comment.start() < offset)
        };
        self.tree
            .comments
            .get(index_of(span.start())..index_of(span.end()))
            .unwrap_or_default()
    }

    pub fn comments(&self) -> impl Iterator<Item = &str> {
        self.tree
            .comments
            .iter()
            .map(|comment| comment.of(self.file.text()))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(usize);

#[derive(Clone, Copy)]
pub struct Node<'d> {
    pub(super) document: &'d Document,
    pub(super) index: usize,
}

impl<'d> Node<'d> {
    pub fn id(self) -> NodeId {
        NodeId(self.index)
    }

    pub(super) fn stored(self) -> &'d Stored {
        self.document.tree.get(self.index)
    }

    pub(super) fn children(self) -> impl Iterator<Item = Self> + Clone {
        self.document
            .tree
            .children(self.index)
            .map(move |index| Self { index, ..self })
    }

    pub fn is_null(self) -> bool {
        self.stored().kind == Kind::Null
    }

    /// Whether an alias refers to it.
    pub fn is_anchored(self) -> bool {
        self.stored().is_anchored
    }

    pub fn is_map(self) -> bool {
        self.stored().kind == Kind::Map
    }

    pub fn is_list(self) -> bool {
        self.stored().kind == Kind::List
    }

    /// A scalar as it was typed: `No`, `1.10` and `007` are text.
    pub fn text(self) -> Option<&'d str> {
        match self.stored().kind {
            Kind::Plain | Kind::Quoted => Some(self.name()),
            // The line end that closes a block is layout, not text.
            Kind::Block => Some(self.name().trim_end_matches('\n')),
            Kind::Null | Kind::Map | Kind::List => None,
        }
    }

    /// The text of a key, where even `null` is a name.
    pub fn name(self) -> &'d str {
        self.document
            .tree
            .text(self.index, self.document.file.text())
    }

    /// Every key with its value, shadowed ones too.
    pub(super) fn pairs(self) -> impl Iterator<Item = (Self, Self)> {
        let mut children = self.children().take_while(move |_| self.is_map());
        std::iter::from_fn(move || children.next().zip(children.next()))
    }

    /// The keys and values of a map. Nothing for any other node.
    pub fn entries(self) -> impl Iterator<Item = (Self, Self)> {
        self.pairs()
            .filter(|(key, _)| key.stored().origin != Origin::Shadowed)
    }

    pub fn get(self, name: &str) -> Option<Self> {
        self.entries()
            .find(|(key, _)| key.name() == name)
            .map(|(_, value)| value)
    }

    /// The items of a list. One value counts as a list of one, and null as an empty list.
    pub fn items(self) -> impl Iterator<Item = Self> {
        let single = Some(self).filter(|_| !self.is_list() && !self.is_null());
        self.children()
            .take_while(move |_| self.is_list())
            .filter(|item| !item.is_null())
            .chain(single)
    }

    /// The keys and values of a map, or the positions and items of a list.
    pub fn members(self) -> Vec<(std::borrow::Cow<'d, str>, Self)> {
        if self.is_list() {
            self.children()
                .enumerate()
                .map(|(position, item)| (position.to_string().into(), item))
                .collect()
        } else {
            self.entries()
                .map(|(key, value)| (key.name().into(), value))
                .collect()
        }
    }

    pub fn place(self) -> Place {
        Place::new(&self.document.file, self.stored().span)
    }

    #[track_caller]
    pub fn error(self, cause: impl Into<String>) -> Diagnostic {
        Diagnostic::error(cause).place(self.place())
    }

    #[track_caller]
    pub fn warning(self, cause: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(cause).place(self.place())
    }
}

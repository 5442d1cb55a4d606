//! The tree of entries that a [`Draft`] consists of.
//!
//! All entries lie in one list and are never taken out of it, so an id stays valid. The children
//! of an entry form a linked list, so inserting one moves no other.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::base::ids::{IdVec, define_id};
use crate::base::source::{Span, after, before, line_start, next_line};
use crate::yaml::document::{Document, Node};
use crate::yaml::tree::{NodeId, NodeOrigin};
use crate::yaml::value::OwnedValue;

define_id! {
    /// An entry of one draft: a key with its value, or a list item.
    pub struct EntryId;
}

/// Where among its siblings an entry goes.
#[derive(Clone, Copy, Debug)]
pub enum Spot {
    First,
    /// Right after this entry, or last if it is not a sibling.
    After(EntryId),
    Last,
}

/// The two kinds of collection.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CollectionKind {
    Map,
    List,
}

/// The value of an entry.
#[derive(Clone, Default)]
pub(super) enum Body<'a> {
    /// The entry is removed. Only its comments are still printed.
    #[default]
    Removed,
    /// The value is as it was read.
    Read(Node<'a>),
    /// The value was given by an edit.
    New(OwnedValue<'a>),
    /// The value is the entry's children, which are indented from it by `indent` columns.
    Open {
        shape: CollectionKind,
        indent: usize,
    },
}

/// A key with its value, or a list item, with the comments that belong to it.
#[derive(Clone, Default)]
pub(super) struct DraftEntry<'a> {
    /// A list item has no key.
    pub key: Option<Cow<'a, str>>,
    /// Tells whether the key is merged or shadowed. Any edit makes it an ordinary, written key.
    pub key_origin: NodeOrigin,
    pub body: Body<'a>,

    /// Its source from the key or dash on, unless it has to be written anew. Once it is open, this
    /// is only the line of that key or dash.
    pub written: Option<Span>,
    /// The column at which `written` starts.
    pub column: usize,

    /// The blank and comment lines above it, as written.
    pub lines_above: &'a str,
    /// Comments whose own place is gone. They are printed above it.
    pub displaced_comments: Vec<&'a str>,
    /// The comment at the end of its line, with the spaces before it, if that line is written anew.
    pub remark: &'a str,

    pub parent: Option<EntryId>,
    pub first_child: Option<EntryId>,
    pub last_child: Option<EntryId>,
    pub next_sibling: Option<EntryId>,
}

impl<'a> DraftEntry<'a> {
    /// An entry that has no source lines, comments or links.
    pub fn new(key: Option<Cow<'a, str>>, body: Body<'a>) -> Self {
        Self {
            key,
            body,
            ..Self::default()
        }
    }
}

/// A YAML file that is being edited. [`Draft::finish`] gives its new text.
pub struct Draft<'a> {
    pub(super) document: &'a Document,
    pub(super) entries: IdVec<EntryId, DraftEntry<'a>>,
    /// The entry of each value whose parent has been opened.
    pub(super) entries_by_node: FxHashMap<NodeId, EntryId>,
    /// The parent of each node in the document. It is empty until it is first needed.
    pub(super) node_parents: IdVec<NodeId, NodeId>,
    /// The lines before the first top-level key.
    pub(super) header: &'a str,
    /// The lines after the last top-level value.
    pub(super) footer: &'a str,
    pub(super) is_edited: bool,
}

impl<'a> Draft<'a> {
    /// The entry whose value is the top-level map.
    pub const ROOT: EntryId = EntryId(0);

    /// The entry that stands for every node that is no longer in the draft. It has no parent, so
    /// nothing that is done to it is printed.
    pub(super) const ABSENT: EntryId = EntryId(1);

    pub fn new(document: &'a Document) -> Self {
        let text = document.file.text();
        let root = document.root();

        // A file without a map is all header, and new entries go below it.
        let mut header = text;
        let mut footer = "";
        let empty_map = Body::Open {
            shape: CollectionKind::Map,
            indent: 0,
        };
        let mut root_entry = DraftEntry::new(None, empty_map);

        if root.is_map() {
            let start = line_start(text, root.span().start());
            let end = next_line(text, root.span().end());
            header = before(text, start);
            footer = after(text, end);
            root_entry.body = Body::Read(root);
            root_entry.written = Some(Span::new(start, end));
        }

        let absent_entry = DraftEntry::default();
        Self {
            document,
            entries: IdVec::from(vec![root_entry, absent_entry]),
            entries_by_node: FxHashMap::from_iter([(root.id(), Self::ROOT)]),
            node_parents: IdVec::default(),
            header,
            footer,
            is_edited: false,
        }
    }

    pub fn parent(&self, id: EntryId) -> Option<EntryId> {
        self.entries[id].parent
    }

    /// The key of an entry. A list item has none.
    pub fn key(&self, id: EntryId) -> Option<&str> {
        self.entries[id].key.as_deref()
    }

    /// The child of `list` that is `id` or holds it.
    pub fn ancestor_in(&self, id: EntryId, list: EntryId) -> Option<EntryId> {
        let mut inner = id;
        while let Some(parent) = self.parent(inner) {
            if parent == list {
                return Some(inner);
            }
            inner = parent;
        }
        None
    }

    /// Whether a reader of the finished file will see this entry.
    pub(super) fn is_live(&self, id: EntryId) -> bool {
        let entry = &self.entries[id];
        !matches!(entry.body, Body::Removed) && entry.key_origin != NodeOrigin::Shadowed
    }

    /// The children of an open entry, removed and shadowed ones too.
    pub(super) fn children(&self, id: EntryId) -> impl Iterator<Item = EntryId> {
        let first = self.entries[id].first_child;
        std::iter::successors(first, |&child| self.entries[child].next_sibling)
    }

    pub(super) fn live_children(&self, id: EntryId) -> impl Iterator<Item = EntryId> {
        self.children(id).filter(|&child| self.is_live(child))
    }

    /// Stores an entry as a child of `parent`.
    pub(super) fn link(
        &mut self,
        parent: EntryId,
        spot: Spot,
        mut entry: DraftEntry<'a>,
    ) -> EntryId {
        let id = self.entries.next_id();
        let previous = match spot {
            Spot::First => None,
            Spot::After(sibling) if self.parent(sibling) == Some(parent) => Some(sibling),
            Spot::After(_) | Spot::Last => self.entries[parent].last_child,
        };

        entry.parent = Some(parent);
        entry.next_sibling = match previous {
            Some(previous) => self.entries[previous].next_sibling.replace(id),
            None => self.entries[parent].first_child.replace(id),
        };
        if entry.next_sibling.is_none() {
            self.entries[parent].last_child = Some(id);
        }

        if let Body::Read(node) = entry.body {
            self.entries_by_node.insert(node.id(), id);
        }
        self.entries.push(entry)
    }

    /// Makes the children of an entry point to it, after they have come from another entry.
    pub(super) fn adopt_children(&mut self, id: EntryId) {
        let mut next = self.entries[id].first_child;
        while let Some(child) = next {
            self.entries[child].parent = Some(id);
            next = self.entries[child].next_sibling;
        }
    }

    /// Notes that an entry is edited. If `<<` brought in the entry or one around it, that one has
    /// to be written out from now on.
    pub(super) fn mark_edited(&mut self, id: EntryId) {
        self.is_edited = true;

        let mut next = Some(id);
        while let Some(current) = next {
            let entry = &mut self.entries[current];
            entry.key_origin = NodeOrigin::Written;
            next = entry.parent;
        }
    }
}

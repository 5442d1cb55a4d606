//! Opens an entry into its children, and finds entries, which opens those on the way.
//!
//! Opening is not an edit: a draft that is only looked into gives its file back unchanged.

use std::mem;

use super::entries::{Body, CollectionKind, Draft, DraftEntry, EntryId, Spot};
use super::split::split;
use crate::yaml::document::Node;
use crate::yaml::keys::MERGE_KEY;
use crate::yaml::tree::NodeOrigin;
use crate::yaml::value::OwnedValue;
use crate::yaml::write::INDENT;

/// What a value turns into when it is opened.
struct OpenedValue<'a> {
    shape: CollectionKind,
    /// How far the children are indented from their parent, if they keep their source lines.
    indent: Option<usize>,
    children: Vec<DraftEntry<'a>>,
}

impl<'a> Draft<'a> {
    /// The entry whose value is `node`. If a value around the node was replaced or removed before
    /// it was opened, the node has no entry, and edits to the one returned have no effect.
    pub fn entry_of(&mut self, node: Node) -> EntryId {
        if let Some(&id) = self.entries_by_node.get(&node.id()) {
            return id;
        }

        if self.node_parents.is_empty() {
            self.node_parents = self.document.tree.parents();
        }
        let parent_node = self.document.node(self.node_parents[node.id()]);
        let parent = self.entry_of(parent_node);
        self.open(parent);

        match self.entries_by_node.get(&node.id()) {
            Some(&id) => id,
            None => Self::ABSENT,
        }
    }

    /// The entry of `key` in a map.
    pub fn child(&mut self, parent: EntryId, key: &str) -> Option<EntryId> {
        self.open(parent);
        self.live_children(parent)
            .find(|&child| self.key(child) == Some(key))
    }

    /// Whether a collection is still there, and has no entries but some of these keys.
    pub fn holds_only(&mut self, id: EntryId, keys: &[&str]) -> bool {
        if !self.is_live(id) {
            return false;
        }

        self.open(id);
        self.live_children(id)
            .all(|child| self.key(child).is_some_and(|key| keys.contains(&key)))
    }

    /// Turns an entry's value into children. A scalar or null gives way to an empty map.
    pub(super) fn open(&mut self, id: EntryId) {
        let contents = match &mut self.entries[id].body {
            Body::Open { .. } => return,
            &mut Body::Read(node) => self.contents_of_node(id, node),
            Body::New(value) => contents_of_value(mem::replace(value, OwnedValue::Null)),
            Body::Removed => contents_of_value(OwnedValue::Null),
        };

        let usual_indent = if id == Self::ROOT { 0 } else { INDENT };
        self.entries[id].body = Body::Open {
            shape: contents.shape,
            indent: contents.indent.unwrap_or(usual_indent),
        };

        for child in contents.children {
            // A repeated key has to go, or it would contradict an edit to the first one.
            let is_repeat =
                child.key_origin == NodeOrigin::Shadowed && child.key.as_deref() != Some(MERGE_KEY);

            let child = self.link(id, Spot::Last, child);
            if is_repeat {
                self.erase(child);
            }
        }
    }

    /// Hands the source lines of an entry on to its children, or gives them up if they cannot be
    /// divided.
    fn contents_of_node(&mut self, id: EntryId, node: Node<'a>) -> OpenedValue<'a> {
        let shape = if node.is_list() {
            CollectionKind::List
        } else {
            CollectionKind::Map
        };

        let entry = &mut self.entries[id];
        if let Some(lines) = entry.written
            && let Some(split) = split(node, lines, id == Self::ROOT)
        {
            entry.written = split.key_line;
            let first_child = split.entries.first();
            return OpenedValue {
                shape,
                indent: first_child.map(|child| child.column.saturating_sub(entry.column)),
                children: split.entries,
            };
        }

        self.discard_source(id);
        OpenedValue {
            shape,
            indent: None,
            children: children_without_lines(node),
        }
    }
}

fn children_without_lines(node: Node<'_>) -> Vec<DraftEntry<'_>> {
    let mut children = Vec::new();
    if node.is_list() {
        for item in node.children() {
            children.push(DraftEntry::new(None, Body::Read(item)));
        }
    } else {
        for (key, value) in node.entries() {
            children.push(DraftEntry::new(Some(key.name().into()), Body::Read(value)));
        }
    }
    children
}

fn contents_of_value(value: OwnedValue<'_>) -> OpenedValue<'_> {
    let mut shape = CollectionKind::Map;
    let mut children = Vec::new();

    match value {
        OwnedValue::Map(entries) => {
            children.reserve_exact(entries.len());
            for (key, value) in entries {
                children.push(DraftEntry::new(Some(key), Body::New(value)));
            }
        }
        OwnedValue::List(items) => {
            shape = CollectionKind::List;
            children.reserve_exact(items.len());
            for item in items {
                children.push(DraftEntry::new(None, Body::New(item)));
            }
        }
        OwnedValue::Null | OwnedValue::Text(_) | OwnedValue::Bare(_) => {}
    }

    OpenedValue {
        shape,
        indent: None,
        children,
    }
}

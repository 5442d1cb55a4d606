//! The edits that add, change and move entries.
//!
//! Wherever an edit takes an optional key, `None` makes the entry a list item. The parent is
//! turned into a list or a map to suit.

use std::borrow::Cow;
use std::mem;

use super::entries::{Body, CollectionKind, Draft, DraftEntry, EntryId, Spot};
use super::remove::comment_lines;
use crate::yaml::value::OwnedValue;
use crate::yaml::write::INDENT;

impl<'a> Draft<'a> {
    /// Adds an entry to `parent`.
    pub fn insert(
        &mut self,
        parent: EntryId,
        spot: Spot,
        key: Option<Cow<'a, str>>,
        value: OwnedValue<'a>,
    ) -> EntryId {
        self.prepare_for_child(parent, key.as_deref());
        self.link(parent, spot, DraftEntry::new(key, Body::New(value)))
    }

    /// Sets `key` in a map, adding it at `spot` if it is not there.
    pub fn put(
        &mut self,
        parent: EntryId,
        spot: Spot,
        key: &'a str,
        value: OwnedValue<'a>,
    ) -> EntryId {
        match self.child(parent, key) {
            Some(id) => {
                self.set(id, value);
                id
            }
            None => self.insert(parent, spot, Some(key.into()), value),
        }
    }

    /// The entry of `key` in what is made a map. If it is not there, it is added empty at `spot`.
    pub fn child_or_add(&mut self, parent: EntryId, spot: Spot, key: &'a str) -> EntryId {
        self.ensure_map(parent);
        match self.child(parent, key) {
            Some(child) => child,
            None => self.insert(parent, spot, Some(key.into()), OwnedValue::Null),
        }
    }

    /// Gives an entry a value. If the file has that value already, its lines stay as they are.
    pub fn set(&mut self, id: EntryId, value: OwnedValue<'a>) {
        if let Body::Read(node) = self.entries[id].body
            && value.is_read_from(node)
        {
            return;
        }

        self.mark_edited(id);
        self.replace_body(id, Body::New(value));
    }

    /// Gives an entry another key.
    pub fn rename(&mut self, id: EntryId, key: Option<Cow<'a, str>>) {
        if self.entries[id].key == key {
            return;
        }
        self.mark_edited(id);

        // Once a collection is open, only the line of its key has to be written anew.
        if let Body::Read(node) = self.entries[id].body
            && node.is_collection()
        {
            self.open(id);
        }
        self.discard_source(id);

        // A list may stand in the column of its key, but not in that of a dash.
        let entry = &mut self.entries[id];
        if let Body::Open { indent, .. } = &mut entry.body {
            *indent = INDENT.max(*indent);
        }
        entry.key = key;
    }

    /// Moves the comment at the end of one entry's line to another's.
    pub fn move_remark(&mut self, from: EntryId, to: EntryId) {
        let remark = mem::take(&mut self.entries[from].remark);
        self.entries[to].remark = remark;
    }

    /// Moves an entry with its comments, and returns its new id.
    pub fn relocate(
        &mut self,
        id: EntryId,
        parent: EntryId,
        spot: Spot,
        key: Option<Cow<'a, str>>,
    ) -> EntryId {
        let detached = self.detach(id);
        self.attach(detached, parent, spot, key)
    }

    /// Takes an entry out with its comments, and returns the id by which to attach it.
    pub fn detach(&mut self, id: EntryId) -> EntryId {
        self.mark_edited(id);

        // A removed entry stays behind under the old id, and keeps the siblings linked.
        let mut detached = mem::take(&mut self.entries[id]);
        self.entries[id].parent = detached.parent.take();
        self.entries[id].next_sibling = detached.next_sibling.take();

        // The comments above it have to be indented anew, wherever it goes.
        let comments_above = comment_lines(mem::take(&mut detached.lines_above));
        detached.displaced_comments.splice(..0, comments_above);

        self.entries.push(detached)
    }

    /// Puts a detached entry back in, and returns its new id.
    pub fn attach(
        &mut self,
        id: EntryId,
        parent: EntryId,
        spot: Spot,
        key: Option<Cow<'a, str>>,
    ) -> EntryId {
        self.prepare_for_child(parent, key.as_deref());

        let detached = mem::take(&mut self.entries[id]);
        let attached = self.link(parent, spot, detached);
        self.adopt_children(attached);

        self.rename(attached, key);
        attached
    }

    /// Makes an entry's value a list. A map becomes the list's first item.
    pub fn ensure_list(&mut self, id: EntryId) {
        let has_changed = self.set_shape(id, CollectionKind::List);
        if has_changed && self.live_children(id).next().is_some() {
            self.wrap_children_in_item(id);
        }
    }

    /// Makes an entry's value a map. The positions in a list become the map's keys.
    pub fn ensure_map(&mut self, id: EntryId) {
        let has_changed = self.set_shape(id, CollectionKind::Map);
        if !has_changed {
            return;
        }

        let items: Vec<_> = self.live_children(id).collect();
        for (position, item) in items.into_iter().enumerate() {
            self.rename(item, Some(position.to_string().into()));
        }
    }

    /// Makes `parent` the kind of collection that can hold a new child with this key.
    fn prepare_for_child(&mut self, parent: EntryId, key: Option<&str>) {
        match key {
            Some(_) => self.ensure_map(parent),
            None => self.ensure_list(parent),
        }
        self.mark_edited(parent);
    }

    /// Opens an entry and gives it a shape. Returns whether it had the other one, in which case
    /// the caller has to adapt its children.
    fn set_shape(&mut self, id: EntryId, wanted: CollectionKind) -> bool {
        self.open(id);

        if let Body::Open { shape, indent } = &mut self.entries[id].body
            && *shape != wanted
        {
            *shape = wanted;
            *indent = INDENT.max(*indent);
            return true;
        }
        false
    }

    /// Moves the children of what was a map into a new list item, its only child.
    fn wrap_children_in_item(&mut self, list: EntryId) {
        let map = Body::Open {
            shape: CollectionKind::Map,
            indent: INDENT,
        };
        let mut item = DraftEntry::new(None, map);
        item.first_child = self.entries[list].first_child.take();
        item.last_child = self.entries[list].last_child.take();

        let item = self.link(list, Spot::First, item);
        self.adopt_children(item);

        // The map's node is now the value of the item.
        for entry in self.entries_by_node.values_mut() {
            if *entry == list {
                *entry = item;
            }
        }
    }
}

//! Edits a YAML file so that every line that is not concerned, and every comment, survives.
//!
//! An entry is a key with its value, or a list item. It stays a run of source lines until an edit
//! reaches into it. Only then is it opened into its own entries, and only a `{…}`, `[…]` or alias
//! that is opened has to be written anew.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::document::{Document, Kind, Node, NodeId, Origin};
use super::write::Value;
use crate::base::source::{Span, after, line_start, next_line};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct EntryId(usize);

/// Where among its siblings an entry goes.
#[derive(Clone, Copy, Debug)]
pub enum Spot {
    First,
    After(EntryId),
    Last,
}

#[derive(Clone, Default)]
pub(super) enum Body<'a> {
    /// Removed. Only its comments are still printed.
    #[default]
    Gone,
    Read(Node<'a>),
    New(Value<'a>),
    /// `step` is how far its entries are indented from it.
    Open {
        is_list: bool,
        step: usize,
    },
}

#[derive(Clone, Default)]
pub(super) struct Entry<'a> {
    /// Nothing for a list item.
    pub key: Option<Cow<'a, str>>,
    /// The blank and comment lines above it, as written.
    pub lead: &'a str,
    /// Comments whose place is gone, to print above it.
    pub notes: Vec<&'a str>,
    /// Its source from the key or dash on. Once it is open, only the line of that key.
    pub written: Option<Span>,
    pub column: usize,
    /// The comment at the end of its line, when that line is written anew.
    pub remark: &'a str,
    pub origin: Option<Origin>,
    pub body: Body<'a>,
    pub first: Option<EntryId>,
    pub last: Option<EntryId>,
    pub next: Option<EntryId>,
    pub parent: Option<EntryId>,
}

pub struct Draft<'a> {
    pub(super) document: &'a Document,
    entries: Vec<Entry<'a>>,
    /// What the accessors hand out for an id that does not exist, which cannot happen.
    spare: Entry<'a>,
    by_node: FxHashMap<NodeId, EntryId>,
    /// By node index. Built when first needed.
    parents: Vec<u32>,
    pub(super) header: &'a str,
    pub(super) footer: &'a str,
    pub(super) is_edited: bool,
}

impl<'a> Draft<'a> {
    pub const ROOT: EntryId = EntryId(0);

    pub fn new(document: &'a Document) -> Self {
        let (text, root) = (document.file.text(), document.root());
        let mut draft = Self {
            document,
            entries: Vec::new(),
            spare: Entry::default(),
            by_node: FxHashMap::default(),
            parents: Vec::new(),
            header: text,
            footer: "",
            is_edited: false,
        };
        let mut whole = Entry {
            body: Body::Open {
                is_list: false,
                step: 0,
            },
            ..Entry::default()
        };
        if root.is_map() {
            let span = root.stored().span;
            let lines = Span::new(line_start(text, span.start()), next_line(text, span.end()));
            (draft.header, draft.footer) = (
                Span::new(0, lines.start()).of(text),
                after(text, lines.end()),
            );
            (whole.body, whole.written) = (Body::Read(root), Some(lines));
        }
        draft.entries.push(whole);
        draft.by_node.insert(root.id(), Self::ROOT);
        draft
    }

    pub(super) fn entry(&self, id: EntryId) -> &Entry<'a> {
        self.entries.get(id.0).unwrap_or(&self.spare)
    }

    pub(super) fn entry_mut(&mut self, id: EntryId) -> &mut Entry<'a> {
        self.entries.get_mut(id.0).unwrap_or(&mut self.spare)
    }

    /// All entries in an open one, removed ones too.
    pub(super) fn linked(&self, id: EntryId) -> impl Iterator<Item = EntryId> {
        std::iter::successors(self.entry(id).first, |&child| self.entry(child).next)
    }

    pub(super) fn is_live(&self, id: EntryId) -> bool {
        !matches!(self.entry(id).body, Body::Gone)
            && self.entry(id).origin != Some(Origin::Shadowed)
    }

    fn link(&mut self, parent: EntryId, spot: Spot, mut entry: Entry<'a>) -> EntryId {
        let id = EntryId(self.entries.len());
        let previous = match spot {
            Spot::First => None,
            Spot::After(sibling) if self.entry(sibling).parent == Some(parent) => Some(sibling),
            Spot::After(_) | Spot::Last => self.entry(parent).last,
        };
        entry.parent = Some(parent);
        entry.next = match previous {
            Some(previous) => self.entry_mut(previous).next.replace(id),
            None => self.entry_mut(parent).first.replace(id),
        };
        if entry.next.is_none() {
            self.entry_mut(parent).last = Some(id);
        }
        if let Body::Read(node) = entry.body {
            self.by_node.insert(node.id(), id);
        }
        self.entries.push(entry);
        id
    }

    /// Marks an entry as edited. One that `<<` brought in has to be written out from now on.
    fn touch(&mut self, id: EntryId) {
        self.is_edited = true;
        let mut at = Some(id);
        while let Some(entry) = at.map(|id| self.entry_mut(id)) {
            (entry.origin, at) = (None, entry.parent);
        }
    }

    /// Gives up an entry's source text, but keeps the comments in it.
    pub(super) fn unwrite(&mut self, id: EntryId) {
        let Some(span) = self.entry_mut(id).written.take() else {
            return;
        };
        let (text, mut comments) = (self.document.file.text(), self.document.comments_in(span));
        let entry = self.entry_mut(id);
        if let [first, rest @ ..] = comments
            && first.start() < next_line(text, span.start())
            && id != Self::ROOT
        {
            let value_end = crate::base::source::before(text, first.start())
                .trim_ascii_end()
                .len();
            (entry.remark, comments) = (Span::new(value_end, first.end()).of(text), rest);
        }
        entry
            .notes
            .extend(comments.iter().map(|comment| comment.of(text)));
    }

    /// The entries of a block collection as runs of lines, if each starts a line of its own.
    fn split(&self, id: EntryId, node: Node<'a>) -> Option<(Option<Span>, Vec<Entry<'a>>)> {
        let (text, entry) = (self.document.file.text(), self.entry(id));
        let whole = entry
            .written
            .filter(|_| node.stored().origin == Origin::Written)?;
        let key_line = Span::new(whole.start(), next_line(text, whole.start()));
        let shares_line = node.stored().span.start() < key_line.end();
        let mut at = if shares_line {
            whole.start() + usize::from(id != Self::ROOT)
        } else {
            key_line.end()
        };
        let mut entries = Vec::new();
        for (key, value) in members(node) {
            let origin = key.map(|key| key.stored().origin);
            let mut child = Entry {
                key: key.map(|key| key.name().into()),
                origin,
                body: Body::Read(value),
                ..Entry::default()
            };
            if origin != Some(Origin::Merged) {
                let start = first_content(text, at);
                let is_regular = key.map_or(after(text, start).starts_with('-'), |key| {
                    key.stored().span.start() == start
                });
                if !is_regular || shares_line && node.is_list() {
                    return None;
                }
                let line = line_start(text, start);
                (child.lead, child.column) = (Span::new(at.min(line), line).of(text), start - line);
                at = next_line(text, value.stored().span.end().max(start));
                child.written = Some(Span::new(start, at));
            }
            entries.push(child);
        }
        Some(((!shares_line).then_some(key_line), entries))
    }

    /// Turns an entry's value into entries. A scalar or null gives way to an empty collection.
    pub(super) fn open(&mut self, id: EntryId) {
        let fresh = |key, body| Entry {
            key,
            body,
            ..Entry::default()
        };
        let mut step = if id == Self::ROOT { 0 } else { 2 };
        let (is_list, children) = match std::mem::take(&mut self.entry_mut(id).body) {
            Body::Read(node) => {
                match self
                    .split(id, node)
                    .filter(|_| node.is_map() || node.is_list())
                {
                    Some((key_line, children)) => {
                        step = children.first().map_or(step, |first| {
                            first.column.saturating_sub(self.entry(id).column)
                        });
                        self.entry_mut(id).written = key_line;
                        (node.is_list(), children)
                    }
                    None => {
                        self.unwrite(id);
                        let shown = members(node).filter(|(key, _)| {
                            key.is_none_or(|key| key.stored().origin != Origin::Shadowed)
                        });
                        let children = shown.map(|(key, value)| {
                            fresh(key.map(|key| key.name().into()), Body::Read(value))
                        });
                        (node.is_list(), children.collect())
                    }
                }
            }
            Body::New(Value::Map(entries)) => (
                false,
                entries
                    .into_iter()
                    .map(|(key, value)| fresh(Some(key), Body::New(value)))
                    .collect(),
            ),
            Body::New(Value::List(items)) => (
                true,
                items
                    .into_iter()
                    .map(|item| fresh(None, Body::New(item)))
                    .collect(),
            ),
            Body::New(_) | Body::Gone => (false, Vec::new()),
            open @ Body::Open { .. } => return self.entry_mut(id).body = open,
        };
        self.entry_mut(id).body = Body::Open { is_list, step };
        for child in children {
            let is_repeat =
                child.origin == Some(Origin::Shadowed) && child.key.as_deref() != Some("<<");
            let child = self.link(id, Spot::Last, child);
            if is_repeat {
                self.erase(child);
            }
        }
    }

    /// The entry whose value is `node`.
    pub fn entry_of(&mut self, node: Node) -> EntryId {
        if let Some(&id) = self.by_node.get(&node.id()) {
            return id;
        }
        if self.parents.is_empty() {
            let tree = &self.document.tree;
            self.parents = vec![0; tree.nodes.len()];
            for (parent, child) in
                (0..tree.nodes.len()).flat_map(|at| tree.children(at).map(move |child| (at, child)))
            {
                self.parents
                    .get_mut(child)
                    .into_iter()
                    .for_each(|slot| *slot = parent as u32);
            }
        }
        let index = self
            .parents
            .get(node.index)
            .map_or(0, |&parent| parent as usize);
        let parent = self.entry_of(Node { index, ..node });
        self.open(parent);
        self.by_node
            .get(&node.id())
            .copied()
            .unwrap_or(EntryId(usize::MAX))
    }

    pub fn parent(&self, id: EntryId) -> Option<EntryId> {
        self.entry(id).parent
    }

    pub fn key(&self, id: EntryId) -> Option<&str> {
        self.entry(id).key.as_deref()
    }

    /// The entry of `list` that holds `id`.
    pub fn ancestor_in(&self, id: EntryId, list: EntryId) -> Option<EntryId> {
        std::iter::successors(Some(id), |&inner| self.parent(inner))
            .find(|&inner| self.parent(inner) == Some(list))
    }

    /// Whether a collection has no entries but some of these keys.
    pub fn holds_only(&mut self, id: EntryId, keys: &[&str]) -> bool {
        if !self.is_live(id) {
            return false;
        }
        self.open(id);
        self.linked(id)
            .filter(|&child| self.is_live(child))
            .all(|child| self.key(child).is_some_and(|key| keys.contains(&key)))
    }

    pub fn child(&mut self, parent: EntryId, key: &str) -> Option<EntryId> {
        self.open(parent);
        self.linked(parent)
            .find(|&child| self.is_live(child) && self.key(child) == Some(key))
    }

    /// Makes `id` a list if `as_list`, else a map. One value becomes the list's first item, and a
    /// list's positions become the map's keys.
    fn shape(&mut self, id: EntryId, as_list: bool) {
        self.open(id);
        let Body::Open { is_list, step } = self.entry(id).body else {
            return;
        };
        if is_list == as_list {
            return;
        }
        let children: Vec<_> = self
            .linked(id)
            .filter(|&child| self.is_live(child))
            .collect();
        self.entry_mut(id).body = Body::Open {
            is_list: as_list,
            step: step.max(2),
        };
        if !as_list {
            children
                .into_iter()
                .enumerate()
                .for_each(|(position, item)| self.rename(item, Some(position.to_string().into())));
        } else if !children.is_empty() {
            let (first, last) = (
                self.entry_mut(id).first.take(),
                self.entry_mut(id).last.take(),
            );
            let item = Entry {
                first,
                last,
                body: Body::Open {
                    is_list: false,
                    step: 2,
                },
                ..Entry::default()
            };
            let item = self.link(id, Spot::First, item);
            self.adopt_children(item);
            // The map that was this entry's value is now the item's.
            self.by_node
                .values_mut()
                .filter(|owner| **owner == id)
                .for_each(|owner| *owner = item);
        }
    }

    pub fn ensure_list(&mut self, id: EntryId) {
        self.shape(id, true);
    }

    pub fn ensure_map(&mut self, id: EntryId) {
        self.shape(id, false);
    }

    fn adopt_children(&mut self, id: EntryId) {
        for child in self.linked(id).collect::<Vec<_>>() {
            self.entry_mut(child).parent = Some(id);
        }
    }

    pub fn insert(
        &mut self,
        parent: EntryId,
        spot: Spot,
        key: Option<Cow<'a, str>>,
        value: Value<'a>,
    ) -> EntryId {
        self.shape(parent, key.is_none());
        self.touch(parent);
        self.link(
            parent,
            spot,
            Entry {
                key,
                body: Body::New(value),
                ..Entry::default()
            },
        )
    }

    /// Sets `key` in a map, adding it at `spot` if it is not there.
    pub fn put(&mut self, parent: EntryId, spot: Spot, key: &'a str, value: Value<'a>) -> EntryId {
        match self.child(parent, key) {
            Some(id) => {
                self.set(id, value);
                id
            }
            None => self.insert(parent, spot, Some(key.into()), value),
        }
    }

    pub fn set(&mut self, id: EntryId, value: Value<'a>) {
        if matches!(self.entry(id).body, Body::Read(node) if value.is_read_from(node)) {
            return;
        }
        self.touch(id);
        self.unwrite(id);
        for child in self.linked(id).collect::<Vec<_>>() {
            self.merge_into(child, id);
        }
        let entry = self.entry_mut(id);
        (entry.body, entry.first, entry.last) = (Body::New(value), None, None);
    }

    pub fn rename(&mut self, id: EntryId, key: Option<Cow<'a, str>>) {
        if self.entry(id).key == key {
            return;
        }
        self.touch(id);
        if matches!(self.entry(id).body, Body::Read(node) if matches!(node.stored().kind, Kind::Map | Kind::List))
        {
            self.open(id);
        }
        self.unwrite(id);
        let entry = self.entry_mut(id);
        if let Body::Open { step, .. } = &mut entry.body {
            *step = 2.max(*step);
        }
        entry.key = key;
    }

    /// Moves the comment at the end of one entry's line to another's.
    pub fn move_remark(&mut self, from: EntryId, to: EntryId) {
        self.entry_mut(to).remark = std::mem::take(&mut self.entry_mut(from).remark);
    }

    /// Takes an entry out with its comments, and returns the id by which to attach it.
    pub fn detach(&mut self, id: EntryId) -> EntryId {
        self.touch(id);
        let old = self.entry_mut(id);
        let mut moved = std::mem::replace(
            old,
            Entry {
                next: old.next,
                parent: old.parent,
                ..Entry::default()
            },
        );
        moved
            .notes
            .splice(..0, comment_lines(std::mem::take(&mut moved.lead)));
        self.entries.push(Entry {
            next: None,
            parent: None,
            ..moved
        });
        EntryId(self.entries.len() - 1)
    }

    /// Puts a detached entry back in, and returns its new id.
    pub fn attach(
        &mut self,
        id: EntryId,
        parent: EntryId,
        spot: Spot,
        key: Option<Cow<'a, str>>,
    ) -> EntryId {
        self.shape(parent, key.is_none());
        self.touch(parent);
        let moved = std::mem::take(self.entry_mut(id));
        let id = self.link(parent, spot, moved);
        self.adopt_children(id);
        self.rename(id, key);
        id
    }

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

    /// Removes an entry. Its comments stay where it was.
    pub fn remove(&mut self, id: EntryId) {
        self.touch(id);
        self.erase(id);
    }

    pub(super) fn erase(&mut self, id: EntryId) {
        self.unwrite(id);
        for child in self.linked(id).collect::<Vec<_>>() {
            self.merge_into(child, id);
        }
        let entry = self.entry_mut(id);
        entry
            .notes
            .extend(comment_lines(std::mem::take(&mut entry.remark)));
        (entry.body, entry.first, entry.last) = (Body::Gone, None, None);
    }

    /// Removes an entry and hands its comments to `heir`.
    pub fn merge_into(&mut self, id: EntryId, heir: EntryId) {
        self.remove(id);
        let entry = self.entry_mut(id);
        let notes: Vec<_> = comment_lines(std::mem::take(&mut entry.lead))
            .chain(entry.notes.drain(..))
            .collect();
        self.entry_mut(heir).notes.extend(notes);
    }
}

fn members(node: Node<'_>) -> impl Iterator<Item = (Option<Node<'_>>, Node<'_>)> {
    let items = node
        .children()
        .take_while(move |_| node.is_list())
        .map(|item| (None, item));
    node.pairs()
        .map(|(key, value)| (Some(key), value))
        .chain(items)
}

fn comment_lines(lines: &str) -> impl Iterator<Item = &str> {
    lines
        .lines()
        .map(str::trim_ascii)
        .filter(|line| !line.is_empty())
}

/// The first offset from `at` on that is neither white space nor comment.
fn first_content(text: &str, mut at: usize) -> usize {
    loop {
        at = text.len() - after(text, at).trim_ascii_start().len();
        if !after(text, at).starts_with('#') {
            return at;
        }
        at = next_line(text, at);
    }
}

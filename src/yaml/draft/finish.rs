//! Prints a [`Draft`], and reads the result back to be sure that it says what was meant.
//!
//! Keeping a line does not always keep its meaning: an alias changes when its anchor is edited or
//! moved. If the text reads back wrong, all such values are spelled out and it is printed again.
//! If it is still wrong, the edit is refused.

use std::mem;

use super::entries::{Body, CollectionKind, Draft, EntryId};
use super::print::print;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result};
use crate::yaml::document::{Document, Node};
use crate::yaml::tree::{NodeKind, NodeOrigin};
use crate::yaml::value::OwnedValue;

impl<'a> Draft<'a> {
    /// The text of the file with all edits made.
    pub fn finish(self) -> Result<String> {
        let unedited = self.document.file();

        match self.finish_parsed()? {
            Some(edited) => Ok(edited.file.into_text()),
            None => Ok(unedited.text().to_owned()),
        }
    }

    /// The same for a caller that goes on to read the file. There is none if nothing was edited.
    pub fn finish_parsed(mut self) -> Result<Option<Document>> {
        if !self.is_edited {
            return Ok(None);
        }

        if let Some(printed) = self.read_back()
            && self.is_read_from(Self::ROOT, printed.root())
        {
            return Ok(Some(printed));
        }

        let meant = self.value(Self::ROOT);
        self.spell_out(Self::ROOT);
        if let Some(printed) = self.read_back()
            && meant.is_read_from(printed.root())
        {
            return Ok(Some(printed));
        }

        let cause = "bob cannot edit this file without changing what it says, and left it alone";
        Err(Diagnostic::error(cause)
            .in_file(self.document.file().path())
            .hint("write it in plain block style, with each key on a line of its own"))
    }

    /// The printed draft, if that parses.
    fn read_back(&self) -> Option<Document> {
        let file = self.document.file().with_text(print(self));
        Document::parse(file, &mut Diagnostics::default()).ok()
    }

    /// Whether a reader finds the value of an entry in `found`.
    fn is_read_from(&self, id: EntryId, found: Node) -> bool {
        // No edit reaches most of a large file, and that part is compared without building its value.
        let is_plainly_so = match self.entries[id].body {
            Body::Read(node) => node.is_read_like(found),
            Body::Open { shape, .. } => {
                shape == CollectionKind::Map && self.is_read_in_order(id, found)
            }
            Body::New(_) | Body::Removed => false,
        };
        is_plainly_so || self.value(id).is_read_from(found)
    }

    /// Whether `found` has the entries of an open map, in their order.
    fn is_read_in_order(&self, map: EntryId, found: Node) -> bool {
        let mut found_entries = found.entries();

        for child in self.live_children(map) {
            let Some((key, value)) = found_entries.next() else {
                return false;
            };
            if self.key(child) != Some(key.name()) || !self.is_read_from(child, value) {
                return false;
            }
        }
        found_entries.next().is_none()
    }

    /// The value that an entry has after the edits.
    fn value(&self, id: EntryId) -> OwnedValue<'a> {
        match &self.entries[id].body {
            Body::Removed => OwnedValue::Null,
            Body::Read(node) => OwnedValue::of(*node),
            Body::New(value) => value.clone(),
            Body::Open { shape, .. } => self.value_of_children(id, *shape),
        }
    }

    fn value_of_children(&self, id: EntryId, shape: CollectionKind) -> OwnedValue<'a> {
        let children = self.live_children(id);
        if shape == CollectionKind::List {
            return OwnedValue::List(children.map(|child| self.value(child)).collect());
        }

        let mut entries = Vec::new();
        for child in children {
            let key = self.entries[child].key.clone().unwrap_or_default();
            entries.push((key, self.value(child)));
        }
        OwnedValue::Map(entries)
    }

    /// Has every value in an entry written anew whose meaning depends on other lines.
    fn spell_out(&mut self, id: EntryId) {
        // A merged entry becomes an ordinary one, and the `<<` that brought it in goes.
        let key_origin = mem::replace(&mut self.entries[id].key_origin, NodeOrigin::Written);
        if key_origin == NodeOrigin::Shadowed {
            self.erase(id);
            return;
        }

        if let Body::Read(node) = self.entries[id].body {
            if !depends_on_other_lines(node) {
                return;
            }
            if node.is_collection() {
                self.open(id);
            } else {
                self.discard_source(id);
            }
        }

        let children: Vec<_> = self.children(id).collect();
        for child in children {
            self.spell_out(child);
        }
    }
}

/// Whether a value holds an alias, a merge, a repeated key or a block scalar. A block scalar takes
/// in whatever is indented below it, even a comment that an edit put there.
fn depends_on_other_lines(node: Node) -> bool {
    let tree = &node.document.tree;
    tree.subtree(node.id()).any(|id| {
        let inner = &tree[id];
        inner.kind == NodeKind::Block
            || !matches!(inner.origin, NodeOrigin::Written | NodeOrigin::Flow)
    })
}

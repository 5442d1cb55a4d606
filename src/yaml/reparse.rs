//! Parses only the changed entries of a large file that was parsed before.
//!
//! The top-level entries at the start and at the end that still have the same text keep their
//! nodes. All that lies between them is parsed again, and the three runs are joined.

use super::document::Document;
use super::parts::{Joiner, NotSeparable, Run, starts_entry};
use super::tree::{NodeId, Tree};
use crate::base::source::{SourceFile, Span};

/// Room for the nodes that an edit adds, so that the list of nodes seldom has to grow.
const SPARE_NODES: usize = 1024;

/// A top-level entry of the earlier file.
struct TopEntry {
    key: NodeId,
    /// From its key up to the next top-level key, or to the end of the file.
    span: Span,
}

/// A position between two top-level entries of the earlier file, in its tree and in its text.
struct Boundary {
    node: NodeId,
    offset: usize,
}

/// The text of a file before and after an edit.
struct Versions<'t> {
    old: &'t str,
    new: &'t str,
}

/// The tree for `file`, which is an edited version of a document that was parsed in parts.
pub(super) fn load_edited(earlier: &Document, file: &SourceFile) -> Result<Tree, NotSeparable> {
    let versions = Versions {
        old: earlier.file.text(),
        new: file.text(),
    };
    let entries = top_entries(earlier);
    let start = versions.start_of_edit(&entries);
    let end = versions.end_of_edit(&entries, &start, &earlier.tree);
    let new_end = versions.offset_from_end(end.offset).ok_or(NotSeparable)?;

    let before_edit = Run {
        tree: &earlier.tree,
        nodes: NodeId::ROOT.next()..start.node,
        span: Span::new(0, start.offset),
    };
    let after_edit = Run {
        tree: &earlier.tree,
        nodes: end.node..earlier.tree.nodes.next_id(),
        span: Span::new(end.offset, versions.old.len()),
    };

    let mut joiner = Joiner::with_capacity(earlier.tree.nodes.len() + SPARE_NODES);
    joiner.append(before_edit, 0);
    joiner.parse(file, Span::new(start.offset, new_end))?;
    joiner.append(after_edit, new_end);
    joiner.finish(file)
}

fn top_entries(document: &Document) -> Vec<TopEntry> {
    let file_end = document.file.text().len();
    let mut entries: Vec<TopEntry> = Vec::new();

    for key in document.tree.keys(NodeId::ROOT) {
        let start = document.tree[key].span.start();
        if let Some(previous) = entries.last_mut() {
            previous.span = Span::new(previous.span.start(), start);
        }

        let span = Span::new(start, file_end);
        entries.push(TopEntry { key, span });
    }
    entries
}

impl TopEntry {
    fn start(&self) -> Boundary {
        Boundary {
            node: self.key,
            offset: self.span.start(),
        }
    }
}

impl Versions<'_> {
    /// Where parsing has to start again. That is at the last unchanged entry and not after it,
    /// since the edit may continue that entry.
    fn start_of_edit(&self, entries: &[TopEntry]) -> Boundary {
        let mut start = Boundary {
            node: NodeId::ROOT.next(),
            offset: 0,
        };

        // The first entry is compared, and parsed again, together with the header above it.
        let Some((first, later)) = entries.split_first() else {
            return start;
        };
        if !self.is_found_at(Span::new(0, first.span.end()), 0) {
            return start;
        }

        for entry in later {
            if !self.is_found_at(entry.span, entry.span.start()) {
                break;
            }
            start = entry.start();
        }
        start
    }

    /// Where the unchanged entries at the end of the file begin.
    fn end_of_edit(&self, entries: &[TopEntry], start: &Boundary, tree: &Tree) -> Boundary {
        let mut end = Boundary {
            node: tree.nodes.next_id(),
            offset: self.old.len(),
        };

        for entry in entries.iter().rev() {
            if entry.key == start.node || !self.is_kept_after(entry, start.offset) {
                break;
            }
            end = entry.start();
        }
        end
    }

    /// Whether the new text has this entry as far from its end as the old one, and past `offset`.
    fn is_kept_after(&self, entry: &TopEntry, offset: usize) -> bool {
        let Some(start) = self.offset_from_end(entry.span.start()) else {
            return false;
        };
        start > offset && self.is_found_at(entry.span, start) && starts_entry(self.new, start)
    }

    /// Whether the new text has, at `new_start`, what the old one has in `old_span`.
    fn is_found_at(&self, old_span: Span, new_start: usize) -> bool {
        let found = self.new.get(new_start..new_start + old_span.len());
        found == Some(old_span.of(self.old))
    }

    /// The offset that is as far from the end of the new text as `old_offset` is from the end of
    /// the old one, if the new text is long enough to have it.
    fn offset_from_end(&self, old_offset: usize) -> Option<usize> {
        (old_offset + self.new.len()).checked_sub(self.old.len())
    }
}

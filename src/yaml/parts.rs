//! Parses a large file in parts, in parallel, and joins their trees into one.
//!
//! A part is a run of top-level entries, cut where a line seems to start with a key. If that guess
//! is wrong, or if parts refer to each other, some part does not parse cleanly on its own. The
//! caller then parses the file whole, which also reports any real problem.

use std::ops::Range;

use memchr::memmem;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::load::load_part;
use super::tree::{BYTES_PER_NODE, Kind, NodeId, Origin, Stored, Tree, ids_in};
use crate::base::diagnostic::Diagnostics;
use crate::base::source::{SourceFile, Span, after, next_line};

/// A part ends at the first top-level key after this many bytes.
pub(super) const PART_BYTES: usize = 128 << 10;

/// Parts are parsed in batches, so that they are not all in memory beside the joined tree.
const BATCH_PARTS_PER_THREAD: usize = 8;

/// A `---` line within this many bytes of the file's start is taken to end its header.
const HEADER_BYTES: usize = 1024;

/// The finding that a file cannot be put together from parts. It says nothing about whether the
/// file is valid.
pub(super) struct NotSeparable;

pub(super) fn load_in_parts(file: &SourceFile) -> Result<Tree, NotSeparable> {
    let whole = Span::new(0, file.text().len());

    let mut joiner = Joiner::with_capacity(whole.len() / BYTES_PER_NODE);
    joiner.parse(file, whole)?;
    joiner.finish(file)
}

/// Consecutive top-level entries of a tree.
pub(super) struct Run<'t> {
    pub tree: &'t Tree,
    /// The entries' keys and values, with all that they contain.
    pub nodes: Range<NodeId>,
    /// The entries' lines in the text that `tree` was parsed from.
    pub span: Span,
}

/// The top-level map of a file, while it is put together from runs of entries.
pub(super) struct Joiner {
    tree: Tree,
}

impl Joiner {
    pub fn with_capacity(nodes: usize) -> Self {
        let mut tree = Tree::with_capacity(nodes);
        tree.nodes.push(Stored::new(Kind::Map, Span::EMPTY));
        Self { tree }
    }

    /// Parses the entries in `span`, and adds them.
    pub fn parse(&mut self, file: &SourceFile, span: Span) -> Result<(), NotSeparable> {
        let parts = cut_into_parts(file.text(), span);
        let batch_size = BATCH_PARTS_PER_THREAD * rayon::current_num_threads();

        for batch in parts.chunks(batch_size) {
            let trees: Vec<Tree> = batch
                .par_iter()
                .with_max_len(1)
                .map(|&part| load_independent_part(file, part))
                .collect::<Result<_, _>>()?;

            for (&part, tree) in batch.iter().zip(trees) {
                let run = Run {
                    tree: &tree,
                    nodes: NodeId::ROOT.next()..tree.nodes.next_id(),
                    span: part,
                };
                self.append(run, part.start());
            }
        }
        Ok(())
    }

    /// Adds entries that are parsed already, and whose lines now start at `new_start`.
    pub fn append(&mut self, run: Run, new_start: usize) {
        let old_start = run.span.start();

        for id in ids_in(run.nodes) {
            let mut node = run.tree[id];
            node.span = node.span.moved(old_start, new_start);

            let copy = self.tree.nodes.push(node);
            if node.is_apart()
                && let Some(text) = run.tree.text_apart(id)
            {
                self.tree.set_text_apart(copy, text.clone());
            }
        }

        for &comment in &run.tree.comments {
            if run.span.contains(comment) {
                self.tree.comments.push(comment.moved(old_start, new_start));
            }
        }
    }

    pub fn finish(self, file: &SourceFile) -> Result<Tree, NotSeparable> {
        let mut tree = self.tree;
        tree.extend_to_last(NodeId::ROOT);

        let last_value = tree.children(NodeId::ROOT).last().ok_or(NotSeparable)?;
        let first_key = NodeId::ROOT.next();
        tree[NodeId::ROOT].span = tree[first_key].span.through(tree[last_value].span);

        // Repeated and merged keys can only be settled with the whole map in view.
        let mut names = FxHashSet::default();
        for key in tree.keys(NodeId::ROOT) {
            let is_new = names.insert(tree.text(key, file.text()));
            if !is_new || tree[key].origin != Origin::Written {
                return Err(NotSeparable);
            }
        }
        Ok(tree)
    }
}

/// Whether a line starts at `offset`, and looks as if it starts with a top-level key.
pub(super) fn starts_entry(text: &str, offset: usize) -> bool {
    // The offset may lie inside a character, so the byte before it is looked at first.
    if offset == 0 || text.as_bytes().get(offset - 1) != Some(&b'\n') {
        return false;
    }
    after(text, offset).starts_with(|c: char| c.is_alphanumeric() || c == '"' || c == '_')
}

fn cut_into_parts(text: &str, span: Span) -> Vec<Span> {
    let mut parts = Vec::new();
    let mut start = span.start();

    while start < span.end() {
        let mut end = text.floor_char_boundary(start + PART_BYTES);
        while end < span.end() && !starts_entry(text, end) {
            end = next_line(text, end);
        }
        end = end.min(span.end());

        parts.push(Span::new(start, end));
        start = end;
    }
    parts
}

/// The tree of a part, if it is sure to mean the same on its own as within the file.
fn load_independent_part(file: &SourceFile, part: Span) -> Result<Tree, NotSeparable> {
    let mut problems = Diagnostics::default();
    let Ok(tree) = load_part(file, part, &mut problems) else {
        return Err(NotSeparable);
    };
    if !problems.is_empty() || has_document_marker(file.text(), part) {
        return Err(NotSeparable);
    }

    let root = &tree[NodeId::ROOT];
    if root.kind != Kind::Map || root.origin != Origin::Written {
        return Err(NotSeparable);
    }

    let Some(first_key) = tree.keys(NodeId::ROOT).next() else {
        return Err(NotSeparable);
    };
    let start = tree[first_key].span.start();
    if start != 0 && !starts_entry(file.text(), start) {
        return Err(NotSeparable);
    }
    Ok(tree)
}

/// Whether a document ends in the part, or starts there past the file's header. Either changes
/// what the other parts mean.
fn has_document_marker(text: &str, part: Span) -> bool {
    let bytes = part.of(text).as_bytes();

    let mut starts = memmem::find_iter(bytes, "\n---");
    let has_late_start = starts.any(|offset| part.start() + offset > HEADER_BYTES);
    has_late_start || memmem::find(bytes, b"\n...").is_some()
}

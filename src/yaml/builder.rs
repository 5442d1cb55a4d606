//! Grows a [`Tree`] node by node, within the limits on depth and on aliases.
//!
//! A collection is stored when it opens, and learns its size when it closes. An alias is expanded
//! at once, into a copy of the nodes that it refers to.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::slips;
use super::tree::{BYTES_PER_NODE, NodeId, NodeKind, NodeOrigin, Spelling, Stored, Tree, ids_in};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result};
use crate::base::limits;
use crate::base::source::{SourceFile, Span};

/// A copied text counts as one more value for each run of this many bytes. Otherwise a few aliases
/// of a long text could fill the memory.
const BYTES_PER_VALUE: usize = 256;

/// The number that the parser gives to an `&anchor`, and to each alias of it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct AnchorId(pub usize);

impl AnchorId {
    /// What the parser gives to a node that has no anchor.
    pub const NONE: Self = Self(0);
}

/// A tree that is being read from a file.
pub(super) struct Builder<'f> {
    pub file: &'f SourceFile,
    pub tree: Tree,
    /// The collections that are not closed yet, from the outermost in.
    open: Vec<NodeId>,
    /// Where the value is that was completed last.
    latest_value: Span,
    anchors: FxHashMap<AnchorId, NodeId>,
    /// How many values aliases and merges have added so far.
    copied: usize,
    copy_limit: usize,
}

impl<'f> Builder<'f> {
    /// It is to read so many `bytes`. `copy_limit` is the number of values that aliases and merges
    /// may add.
    pub fn new(file: &'f SourceFile, bytes: usize, copy_limit: usize) -> Self {
        Self {
            file,
            tree: Tree::with_capacity(bytes / BYTES_PER_NODE),
            open: Vec::new(),
            latest_value: Span::EMPTY,
            anchors: FxHashMap::default(),
            copied: 0,
            copy_limit,
        }
    }

    pub fn error(&self, cause: impl Into<String>, span: Span) -> Diagnostic {
        Diagnostic::error(cause).at(self.file, span)
    }

    /// The text of a scalar that is stored already.
    #[inline]
    pub fn text(&self, id: NodeId) -> &str {
        self.tree.text(id, self.file.text())
    }

    /// Adds a scalar. Its text is copied only if the source does not hold it as it is.
    pub fn scalar(
        &mut self,
        kind: NodeKind,
        text: &str,
        span: Span,
        anchor: AnchorId,
    ) -> Result<()> {
        // An empty document after the first, as a final `---` makes, is harmless.
        if kind == NodeKind::Null && self.is_past_root() {
            return Ok(());
        }

        let mut node = Stored::new(kind, span);
        node.spelling = spelling_of(text, span, self.file.text());
        self.add_scalar(node, text, anchor)
    }

    /// Adds a scalar whose spelling is known. `text` counts only if that says it is listed apart.
    #[inline]
    pub fn add_scalar(&mut self, node: Stored, text: &str, anchor: AnchorId) -> Result<()> {
        let id = self.push(node, anchor)?;
        if node.is_apart() {
            self.tree.set_text_apart(id, text.into());
        }
        self.latest_value = node.span;
        Ok(())
    }

    /// Starts a map or a list, which contains all that is added until it is closed.
    pub fn open(&mut self, collection: Stored, anchor: AnchorId) -> Result<()> {
        self.check_depth(1, collection.span)?;

        let id = self.push(collection, anchor)?;
        self.open.push(id);
        Ok(())
    }

    /// Ends the innermost open collection, if there is one, and returns it.
    pub fn close(&mut self, closer: Span) -> Option<NodeId> {
        let id = self.open.pop()?;
        self.tree.extend_to_last(id);

        // A block collection has no closing bracket, so it ends where its last child does.
        let collection = &mut self.tree[id];
        let mut last = closer;
        if collection.origin != NodeOrigin::Flow && collection.size > 1 {
            last = self.latest_value;
        }

        collection.span = collection.span.through(last);
        self.latest_value = collection.span;
        Some(id)
    }

    /// Adds a copy of the value that an alias refers to.
    pub fn alias(&mut self, anchor: AnchorId, span: Span) -> Result<()> {
        let Some(target) = self.finished_value(anchor) else {
            let error = self.error("this alias stands for a value that contains it", span);
            return Err(error.hint("remove the alias"));
        };
        self.check_depth(self.height(target), span)?;

        self.tree[target].is_anchored = true;
        let copy = self.copy(target..self.tree.end_of(target), span)?;

        // The copy stands where the alias is written, and its text does not.
        if matches!(
            self.tree[copy].spelling,
            Spelling::Whole | Spelling::InQuotes
        ) {
            let text = self.text(copy).into();
            self.tree.set_text_apart(copy, text);
            self.tree[copy].spelling = Spelling::Aliased;
        }
        self.tree[copy].span = span;
        self.latest_value = span;
        Ok(())
    }

    /// Appends a copy of some nodes, and returns the first. If that passes the limit, the error
    /// points at `blame`.
    pub fn copy(&mut self, originals: Range<NodeId>, blame: Span) -> Result<NodeId> {
        for id in ids_in(originals.clone()) {
            self.copied += 1 + self.text(id).len() / BYTES_PER_VALUE;
        }
        if self.copied > self.copy_limit {
            let limit = limits::ALIAS_VALUES;
            let error = self.error(format!("aliases stand for more than {limit} values"), blame);
            return Err(error.hint("list shared text once, under \"*\""));
        }

        let first = self.tree.nodes.next_id();
        for id in ids_in(originals) {
            let mut copy = self.tree[id];
            if copy.origin != NodeOrigin::Shadowed {
                copy.origin = NodeOrigin::Alias;
            }
            let copy = self.tree.nodes.push(copy);
            if let Some(text) = self.tree.text_apart(id).cloned() {
                self.tree.set_text_apart(copy, text);
            }
        }
        Ok(first)
    }

    pub fn finish(mut self, problems: &mut Diagnostics) -> Tree {
        if self.tree.nodes.is_empty() {
            self.tree
                .nodes
                .push(Stored::new(NodeKind::Null, Span::EMPTY));
        }
        self.tree.comments.sort_unstable();

        self.warn_of_unused_anchors(problems);
        self.tree
    }

    /// Whether the outermost value is complete, so that another node starts a second document.
    fn is_past_root(&self) -> bool {
        self.open.is_empty() && !self.tree.nodes.is_empty()
    }

    #[inline]
    fn push(&mut self, node: Stored, anchor: AnchorId) -> Result<NodeId> {
        if self.is_past_root() {
            self.discard_empty_document(node.span)?;
        }

        let id = self.tree.nodes.push(node);
        if anchor != AnchorId::NONE {
            self.anchors.insert(anchor, id);
        }
        Ok(id)
    }

    /// Makes way for the document that starts at `second`. Only an empty one may come before it.
    fn discard_empty_document(&mut self, second: Span) -> Result<()> {
        if self.tree[NodeId::ROOT].kind != NodeKind::Null {
            let error = self.error("a second YAML document starts here", second);
            return Err(error.hint("remove the `---` line above"));
        }

        self.tree.clear_nodes();
        Ok(())
    }

    /// The value of an anchor, if it is complete and an alias may stand here.
    fn finished_value(&self, anchor: AnchorId) -> Option<NodeId> {
        let target = *self.anchors.get(&anchor)?;
        if self.open.is_empty() || self.open.contains(&target) {
            return None;
        }
        Some(target)
    }

    /// Checks that `levels` more levels fit inside the open collections.
    fn check_depth(&self, levels: usize, span: Span) -> Result<()> {
        let limit = limits::DATA_DEPTH;
        if self.open.len() + levels > limit {
            let error = self.error(format!("values nest more than {limit} deep"), span);
            return Err(error.hint("check the brackets and the indentation"));
        }
        Ok(())
    }

    /// How many levels lie below a node.
    fn height(&self, id: NodeId) -> usize {
        let mut height = 0;
        for child in self.tree.children(id) {
            height = height.max(1 + self.height(child));
        }
        height
    }

    /// An anchor that nothing refers to, before unquoted text, was likely meant as its first word.
    fn warn_of_unused_anchors(&self, problems: &mut Diagnostics) {
        let mut spans = Vec::new();
        for &id in self.anchors.values() {
            let node = &self.tree[id];
            if !node.is_anchored && matches!(node.kind, NodeKind::Plain | NodeKind::Null) {
                spans.push(node.span);
            }
        }
        spans.sort();

        for span in spans {
            problems.push(slips::unused_anchor(self.file, span));
        }
    }
}

/// Where the `text` of the scalar that is written at `span` can be found again.
#[inline]
fn spelling_of(text: &str, span: Span, source: &str) -> Spelling {
    // Where nothing is written, the text is empty whatever the parser puts in its place.
    if span.is_empty() {
        return Spelling::Empty;
    }

    let borrowed = Span::locate(text, source);
    if borrowed == Some(span) || span.of(source) == text {
        Spelling::Whole
    } else if borrowed == Some(Span::new(span.start() + 1, span.end() - 1)) && span.len() >= 2 {
        Spelling::InQuotes
    } else {
        Spelling::Unescaped
    }
}

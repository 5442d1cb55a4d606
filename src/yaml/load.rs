//! Builds a [`Tree`] from the parser's events.

use granit_parser::{Event, Options, Parser, ScalarStyle, StructureStyle};
use rustc_hash::FxHashMap;

use super::document::{Kind, NOTHING, Origin, Stored, Tree};
use super::input::Prose;
use super::slips;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result, abridged};
use crate::base::limits;
use crate::base::source::{SourceFile, Span};

impl Tree {
    /// Nothing if the part has an error, or an alias, whose limit holds for the file as a whole.
    pub(super) fn load_part(
        file: &SourceFile,
        part: Span,
        problems: &mut Diagnostics,
    ) -> Option<Self> {
        Loader {
            copied: limits::ALIAS_VALUES,
            ..Loader::new(file)
        }
        .load(part, problems)
        .ok()
    }

    pub(super) fn load(file: &SourceFile, part: Span, problems: &mut Diagnostics) -> Result<Self> {
        Loader::new(file).load(part, problems)
    }
}

struct Loader<'f> {
    file: &'f SourceFile,
    tree: Tree,
    /// The collections that are not closed yet.
    open: Vec<usize>,
    /// The node of each anchor.
    anchors: FxHashMap<usize, usize>,
    /// What aliases have added so far, in values.
    copied: usize,
}

impl<'f> Loader<'f> {
    fn new(file: &'f SourceFile) -> Self {
        Self {
            file,
            tree: Tree::default(),
            open: Vec::new(),
            anchors: FxHashMap::default(),
            copied: 0,
        }
    }

    fn load(mut self, part: Span, problems: &mut Diagnostics) -> Result<Tree> {
        let mut options = Options::default();
        options.max_buffered_comment_events = usize::MAX;
        for event in Parser::with_options(Prose::new(part.of(self.file.text())), options) {
            let (event, span) = event.map_err(|error| {
                let offset = part.start() + error.marker().byte_offset().unwrap_or_default();
                slips::explain(self.file, offset, &error.info())
            })?;
            let range = span.byte_range().unwrap_or_default();
            self.take(
                event,
                Span::new(range.start, range.end).shifted(part.start()),
            )?;
        }
        self.tree.comments.sort_unstable();
        let mut idle: Vec<_> = self
            .anchors
            .values()
            .map(|&node| self.tree.get(node))
            .collect();
        idle.retain(|node| !node.is_anchored && matches!(node.kind, Kind::Plain | Kind::Null));
        idle.sort_by_key(|node| node.span);
        problems.extend(
            idle.iter()
                .map(|node| slips::idle_anchor(self.file, node.span)),
        );
        Ok(self.tree)
    }

    fn error(&self, cause: impl Into<String>, span: Span) -> Diagnostic {
        Diagnostic::error(cause).at(self.file, span)
    }

    fn take(&mut self, event: Event, span: Span) -> Result<()> {
        match event {
            Event::Scalar {
                value,
                style,
                anchor_id,
                tag,
                ..
            } => {
                if tag.as_ref().is_some_and(|tag| !tag.is_yaml_core_schema()) {
                    return Err(slips::explain(
                        self.file,
                        span.start(),
                        "YAML reads a leading `!` as a tag",
                    ));
                }
                let (kind, span) = match style {
                    ScalarStyle::Plain { .. } if span.is_empty() => (Kind::Null, span),
                    // `Null` is a German word.
                    ScalarStyle::Plain { .. }
                        if tag.is_none() && matches!(&*value, "~" | "null") =>
                    {
                        (Kind::Null, span)
                    }
                    ScalarStyle::Plain { .. } => (Kind::Plain, span),
                    ScalarStyle::SingleQuoted { .. } | ScalarStyle::DoubleQuoted { .. } => {
                        (Kind::Quoted, span)
                    }
                    _ => (Kind::Block, self.without_trailing_space(span)),
                };
                let (text, is_unescaped) = self.keep(&value, span);
                self.push(
                    Stored {
                        span,
                        text,
                        is_unescaped,
                        kind,
                        ..NOTHING
                    },
                    anchor_id,
                )
            }
            Event::MappingStart {
                style, anchor_id, ..
            } => self.open(Kind::Map, style, span, anchor_id),
            Event::SequenceStart {
                style, anchor_id, ..
            } => self.open(Kind::List, style, span, anchor_id),
            Event::MappingEnd { .. } | Event::SequenceEnd { .. } => self.close(span),
            Event::Alias { anchor_id, .. } => self.alias(anchor_id, span),
            Event::Comment { .. } => {
                self.tree.comments.push(span.trimmed(self.file.text()));
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn without_trailing_space(&self, span: Span) -> Span {
        let end = crate::base::source::before(self.file.text(), span.end())
            .trim_ascii_end()
            .len();
        Span::new(span.start().min(end), end)
    }

    fn keep(&mut self, value: &str, span: Span) -> (Span, bool) {
        let source = self.file.text();
        let as_written = || Some(span).filter(|span| span.of(source) == value);
        if let Some(text) = Span::locate(value, source).or_else(as_written) {
            return (text, false);
        }
        let start = self.tree.unescaped.len();
        if !span.is_empty() {
            self.tree.unescaped.push_str(value);
        }
        (Span::new(start, self.tree.unescaped.len()), true)
    }

    fn push(&mut self, node: Stored, anchor: usize) -> Result<()> {
        if self.open.is_empty() && !self.tree.nodes.is_empty() {
            if node.kind == Kind::Null {
                return Ok(());
            }
            if self.tree.get(0).kind != Kind::Null {
                let error = self.error("a second YAML document starts here", node.span);
                return Err(error.hint("remove the `---` line above"));
            }
            self.tree.nodes.clear();
        }
        if anchor != 0 {
            self.anchors.insert(anchor, self.tree.nodes.len());
        }
        self.tree.nodes.push(node);
        Ok(())
    }

    fn check_depth(&self, more: usize, span: Span) -> Result<()> {
        if self.open.len() + more > limits::DATA_DEPTH {
            let error = self.error(
                format!("values nest more than {} deep", limits::DATA_DEPTH),
                span,
            );
            return Err(error.hint("check the brackets and the indentation"));
        }
        Ok(())
    }

    fn open(&mut self, kind: Kind, style: StructureStyle, span: Span, anchor: usize) -> Result<()> {
        self.check_depth(1, span)?;
        let origin = if style == StructureStyle::Flow {
            Origin::Flow
        } else {
            Origin::Written
        };
        self.push(
            Stored {
                span,
                kind,
                origin,
                ..NOTHING
            },
            anchor,
        )?;
        self.open.push(self.tree.nodes.len() - 1);
        Ok(())
    }

    /// Makes the collection at `index` hold every node after it.
    fn extend_to_last(&mut self, index: usize) {
        let size = (self.tree.nodes.len() - index) as u32;
        self.tree
            .nodes
            .get_mut(index)
            .into_iter()
            .for_each(|node| node.size = size);
    }

    fn set_origin(&mut self, index: usize, origin: Origin) {
        self.tree
            .nodes
            .get_mut(index)
            .into_iter()
            .for_each(|node| node.origin = origin);
    }

    fn close(&mut self, closer: Span) -> Result<()> {
        let Some(index) = self.open.pop() else {
            return Ok(());
        };
        self.extend_to_last(index);
        let last = self
            .tree
            .children(index)
            .last()
            .map(|last| self.tree.get(last).span);
        let Some(node) = self.tree.nodes.get_mut(index) else {
            return Ok(());
        };
        node.span = node.span.through(
            last.filter(|_| node.origin != Origin::Flow)
                .unwrap_or(closer),
        );
        if node.kind == Kind::Map {
            self.settle_keys(index)
        } else {
            Ok(())
        }
    }

    fn name(&self, key: usize) -> &str {
        self.tree.text(key, self.file.text())
    }

    /// Checks the keys of a map that was just closed, and adds those that `<<` brings in.
    fn settle_keys(&mut self, map: usize) -> Result<()> {
        let keys = self.tree.children(map).step_by(2);
        let is_odd = |key: usize| {
            matches!(self.tree.get(key).kind, Kind::Map | Kind::List) || self.name(key) == "<<"
        };
        let repeats = |key: usize| {
            keys.clone()
                .take_while(|&other| other < key)
                .any(|other| self.name(other) == self.name(key))
        };
        // Nearly every map is a small entry with nothing to settle, and needs no table.
        if self.tree.get(map).size < 16 && !keys.clone().any(|key| is_odd(key) || repeats(key)) {
            return Ok(());
        }
        let mut seen = FxHashMap::default();
        let (mut shadowed, mut merged) = (Vec::new(), Vec::new());
        for key in keys {
            let node = self.tree.get(key);
            if matches!(node.kind, Kind::Map | Kind::List) {
                return Err(slips::explain(
                    self.file,
                    node.span.start(),
                    "expected a name as the key",
                ));
            }
            if node.kind == Kind::Plain && self.name(key) == "<<" {
                shadowed.push(key);
                match self.tree.get(key + 1).kind {
                    Kind::List => merged.extend(self.tree.children(key + 1)),
                    _ => merged.push(key + 1),
                }
            } else if let Some(&first) = seen.get(self.name(key)) {
                self.check_same_value(first, key)?;
                shadowed.push(key);
            } else {
                seen.insert(self.name(key), key);
            }
        }
        let inherited = merged
            .into_iter()
            .filter(|&source| self.tree.get(source).kind == Kind::Map);
        let inherited: Vec<_> = inherited
            .flat_map(|source| self.tree.children(source).step_by(2))
            .filter(|&key| {
                self.tree.get(key).origin != Origin::Shadowed
                    && seen.insert(self.name(key), key).is_none()
            })
            .collect();
        shadowed
            .into_iter()
            .for_each(|key| self.set_origin(key, Origin::Shadowed));
        for key in inherited {
            let copy = self.copy(
                key,
                1 + self.tree.get(key + 1).size as usize,
                self.tree.get(map).span,
            )?;
            self.set_origin(copy, Origin::Merged);
        }
        self.extend_to_last(map);
        Ok(())
    }

    fn check_same_value(&self, first: usize, second: usize) -> Result<()> {
        let value = |key: usize| {
            let nodes = key + 1..key + 1 + self.tree.get(key + 1).size as usize;
            nodes.map(|index| (self.tree.get(index).size, self.name(index)))
        };
        if value(first).eq(value(second)) {
            return Ok(());
        }
        let line_of = |key| self.file.line_at(self.tree.get(key).span.start()).0;
        let (name, earlier, later) = (abridged(self.name(first)), line_of(first), line_of(second));
        let cause = format!("`{name}` has two values, on line {earlier} and on line {later}");
        Err(self
            .error(cause, self.tree.get(second).span)
            .hint("keep one of them, or join them"))
    }

    /// Appends `count` nodes from `from` on, and returns where they start.
    fn copy(&mut self, from: usize, count: usize, blame: Span) -> Result<usize> {
        // A long text counts as many values, or a few aliases of it could fill the memory.
        let weight = |node: &Stored| 1 + node.text.len() / 256;
        self.copied += self
            .tree
            .nodes
            .iter()
            .skip(from)
            .take(count)
            .map(weight)
            .sum::<usize>();
        if self.copied > limits::ALIAS_VALUES {
            let cause = format!(
                "aliases stand for more than {} values",
                limits::ALIAS_VALUES
            );
            return Err(self
                .error(cause, blame)
                .hint("list shared text once, under \"*\""));
        }
        let start = self.tree.nodes.len();
        self.tree.nodes.extend_from_within(from..from + count);
        for node in self
            .tree
            .nodes
            .iter_mut()
            .skip(start)
            .filter(|node| node.origin != Origin::Shadowed)
        {
            node.origin = Origin::Alias;
        }
        Ok(start)
    }

    fn height(&self, index: usize) -> usize {
        self.tree
            .children(index)
            .map(|child| 1 + self.height(child))
            .max()
            .unwrap_or(0)
    }

    fn alias(&mut self, anchor: usize, span: Span) -> Result<()> {
        let target = self.anchors.get(&anchor).copied();
        let Some(target) =
            target.filter(|target| !self.open.is_empty() && !self.open.contains(target))
        else {
            return Err(self
                .error("this alias stands for a value that contains it", span)
                .hint("remove the alias"));
        };
        self.check_depth(self.height(target), span)?;
        self.tree
            .nodes
            .get_mut(target)
            .into_iter()
            .for_each(|node| node.is_anchored = true);
        let copy = self.copy(target, self.tree.get(target).size as usize, span)?;
        self.tree
            .nodes
            .get_mut(copy)
            .into_iter()
            .for_each(|node| node.span = span);
        Ok(())
    }
}

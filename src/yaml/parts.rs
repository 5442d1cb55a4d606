//! Parses a large file in parts: in parallel, and after an edit only the part that changed.
//!
//! A part is a run of top-level entries, cut where a line starts with a key. If that guess is
//! wrong, or parts refer to each other, one of them fails to parse and the file is parsed whole.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::document::{Document, Kind, NOTHING, Origin, Stored, Tree};
use crate::base::diagnostic::{Diagnostics, Result};
use crate::base::source::{SourceFile, Span, after, next_line};

const PART_BYTES: usize = 128 << 10;

impl Document {
    pub fn parse(file: SourceFile, problems: &mut Diagnostics) -> Result<Self> {
        Self::reparse(file, None, problems)
    }

    pub fn reparse(
        file: SourceFile,
        earlier: Option<&Self>,
        problems: &mut Diagnostics,
    ) -> Result<Self> {
        let whole = Span::new(0, file.text().len());
        let edited = || {
            earlier
                .filter(|earlier| earlier.is_in_parts)?
                .after_edit(&file)
        };
        let afresh = || {
            let mut joined = Joined::new(whole.len() / 24);
            joined.parse(&file, whole)?;
            joined.finish(&file)
        };
        match (whole.len() > 2 * PART_BYTES)
            .then(|| edited().or_else(afresh))
            .flatten()
        {
            Some(tree) => Ok(Self {
                file,
                tree,
                is_in_parts: true,
            }),
            None => Ok(Self {
                tree: Tree::load(&file, whole, problems)?,
                file,
                is_in_parts: false,
            }),
        }
    }

    /// The tree for `file`, with the entries before and after the edit taken from this one.
    fn after_edit(&self, file: &SourceFile) -> Option<Tree> {
        let (old, new) = (self.file.text(), file.text());
        let keys: Vec<_> = self
            .tree
            .children(0)
            .step_by(2)
            .map(|key| (key, self.tree.get(key).span.start()))
            .collect();
        let entry = |position: usize| {
            Some(Span::new(
                keys.get(position)?.1,
                keys.get(position + 1).map_or(old.len(), |next| next.1),
            ))
        };
        let is_at =
            |span: Span, start: usize| new.get(start..start + span.len()) == Some(span.of(old));
        let start_in_new = |span: Span| (span.start() + new.len()).checked_sub(old.len());
        let head = Span::new(0, keys.first()?.1);
        // The entry before the edit is parsed again too, since the edit may be its continuation.
        let first = (0..)
            .map_while(entry)
            .take_while(|span| is_at(head, 0) && is_at(*span, span.start()))
            .count()
            .saturating_sub(1);
        let from = if first == 0 { 0 } else { entry(first)?.start() };
        let is_kept = |span: &Span| {
            start_in_new(*span).is_some_and(|start| {
                start > from && is_at(*span, start) && starts_entry(new, start)
            })
        };
        let last = keys.len()
            - (first + 1..keys.len())
                .rev()
                .map_while(entry)
                .take_while(is_kept)
                .count();
        let to = entry(last).map_or(old.len(), Span::start);
        let new_to = start_in_new(Span::at(to))?;
        let node_at = |position: usize| {
            keys.get(position)
                .map_or(self.tree.nodes.len(), |key| key.0)
        };
        let mut joined = Joined::new(self.tree.nodes.len() + 1024);
        joined.append(&self.tree, 1..node_at(first), Span::new(0, from), 0, old);
        joined.parse(file, Span::new(from, new_to))?;
        joined.append(
            &self.tree,
            node_at(last)..self.tree.nodes.len(),
            Span::new(to, old.len()),
            new_to,
            old,
        );
        joined.finish(file)
    }
}

fn starts_entry(text: &str, offset: usize) -> bool {
    let follows_line_end = offset
        .checked_sub(1)
        .and_then(|before| text.as_bytes().get(before))
        == Some(&b'\n');
    follows_line_end
        && after(text, offset).starts_with(|c: char| c.is_alphanumeric() || c == '"' || c == '_')
}

fn cut(text: &str, span: Span) -> Vec<Span> {
    let (mut parts, mut start) = (Vec::new(), span.start());
    while start < span.end() {
        let lines =
            std::iter::successors(Some(text.floor_char_boundary(start + PART_BYTES)), |&at| {
                Some(next_line(text, at))
            });
        let end = lines
            .take_while(|&at| at < span.end())
            .find(|&at| starts_entry(text, at))
            .unwrap_or(span.end());
        parts.push(Span::new(start, end));
        start = end;
    }
    parts
}

/// The top-level map, as it is put together.
struct Joined(Tree);

impl Joined {
    fn new(capacity: usize) -> Self {
        let mut tree = Tree {
            nodes: Vec::with_capacity(capacity),
            ..Tree::default()
        };
        tree.nodes.push(Stored {
            kind: Kind::Map,
            ..NOTHING
        });
        Self(tree)
    }

    fn parse(&mut self, file: &SourceFile, span: Span) -> Option<()> {
        let text = file.text();
        let load = |&part: &Span| {
            let mut problems = Diagnostics::default();
            // Past the header, a marker that starts or ends a document makes the parts depend on each other.
            let has_marker = |marker: &str| {
                memchr::memmem::find_iter(part.of(text).as_bytes(), marker)
                    .any(|at| part.start() + at > 1024 || marker == "\n...")
            };
            let tree = Tree::load_part(file, part, &mut problems).filter(|_| {
                problems.iter().next().is_none() && !has_marker("\n---") && !has_marker("\n...")
            })?;
            let (root, first_key) = (tree.get(0), tree.get(1).span.start());
            (root.kind == Kind::Map
                && root.origin == Origin::Written
                && (first_key == 0 || starts_entry(text, first_key)))
            .then_some((part, tree))
        };
        // In batches, so that the parts of a large file are not all in memory beside the whole.
        for batch in cut(text, span).chunks(8 * rayon::current_num_threads()) {
            for (part, tree) in batch
                .par_iter()
                .with_max_len(1)
                .map(load)
                .collect::<Option<Vec<_>>>()?
            {
                self.append(&tree, 1..tree.nodes.len(), part, part.start(), text);
            }
        }
        Some(())
    }

    /// Adds the nodes of `tree` that lay in `span` of `text`, which now starts at `start`.
    fn append(
        &mut self,
        tree: &Tree,
        nodes: std::ops::Range<usize>,
        span: Span,
        start: usize,
        text: &str,
    ) {
        let Tree {
            nodes: own,
            unescaped,
            comments,
        } = &mut self.0;
        own.extend(nodes.map(|index| {
            let node = *tree.get(index);
            let mut moved = node.text.moved(span.start(), start);
            if node.is_unescaped {
                moved = Span::new(0, node.text.len()).shifted(unescaped.len());
                unescaped.push_str(tree.text(index, text));
            }
            Stored {
                span: node.span.moved(span.start(), start),
                text: moved,
                ..node
            }
        }));
        comments.extend(
            tree.comments
                .iter()
                .filter(|comment| span.contains(**comment))
                .map(|comment| comment.moved(span.start(), start)),
        );
    }

    /// Nothing if two parts have one key, which the parser of the whole file reports.
    fn finish(self, file: &SourceFile) -> Option<Tree> {
        let mut tree = self.0;
        tree.nodes.first_mut()?.size = tree.nodes.len() as u32;
        let span = tree
            .get(1)
            .span
            .through(tree.get(tree.children(0).last()?).span);
        tree.nodes.first_mut()?.span = span;
        let mut seen = FxHashSet::default();
        let is_unique = tree.children(0).step_by(2).all(|key| {
            tree.get(key).origin == Origin::Written && seen.insert(tree.text(key, file.text()))
        });
        is_unique.then_some(tree)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::yaml::Value;

    fn assert_as_if_whole(document: &Document) {
        let file = document.file().clone();
        let tree = Tree::load(
            &file,
            Span::new(0, file.text().len()),
            &mut Diagnostics::default(),
        )
        .unwrap();
        let spans = |tree: &Tree| {
            (
                tree.nodes
                    .iter()
                    .map(|node| (node.span, node.size))
                    .collect::<Vec<_>>(),
                tree.comments.clone(),
            )
        };
        assert!(spans(&tree) == spans(&document.tree));
        assert!(
            Value::of(
                Document {
                    file,
                    tree,
                    is_in_parts: false
                }
                .root()
            ) == Value::of(document.root())
        );
    }

    #[test]
    fn parts_and_edits_give_the_tree_of_the_whole_file() {
        let entry = |number| {
            format!(
                "p{number}.html:  # remark\n  text:\n    - {{id: a, text: \"tab\\t{number} {}\"}}\n",
                "x".repeat(200)
            )
        };
        let text = format!("# top\n{}", (0..2000).map(entry).collect::<String>());
        let parse = |text: String, earlier| {
            Document::reparse(
                SourceFile::new("de.yaml", text),
                earlier,
                &mut Diagnostics::default(),
            )
        };
        let first = parse(text.clone(), None).unwrap();
        assert!(first.is_in_parts);
        assert_as_if_whole(&first);
        for (old, new, stays_in_parts) in [
            ("# top", "# a longer top", true),
            ("t900 ", "t900 é", true),
            ("t1999 x", "t", true),
            (
                "p900.html:  # remark\n  text:",
                "  more: of the page before\n  other:",
                true,
            ),
            ("p0.html:", "new.html: x\np0.html:", true),
            ("p900.html:", "a: &a x\nb: *a\np900.html:", false),
        ] {
            let edited = parse(text.replacen(old, new, 1), Some(&first)).unwrap();
            assert_eq!(edited.is_in_parts, stays_in_parts, "{new}");
            assert_as_if_whole(&edited);
        }
        let twice = parse(text.replace("p1999.html", "p0.html"), Some(&first)).unwrap_err();
        assert_eq!(
            twice.cause,
            "`p0.html` has two values, on line 2 and on line 5999"
        );
    }
}

//! Prints a [`Draft`], and reads the result back to be sure that it says what was meant.

use super::document::{Document, Kind, Node, Origin};
use super::draft::{Body, Draft, EntryId};
use super::write::{Value, push_indent, push_key};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result};
use crate::base::source::LineEnd;

impl<'a> Draft<'a> {
    pub fn finish(mut self) -> Result<String> {
        let file = self.document.file();
        if !self.is_edited {
            return Ok(file.text().to_owned());
        }
        let meant = self.value(Self::ROOT);
        for has_failed in [false, true] {
            if has_failed {
                // An anchor was edited or moved, and took its aliases along.
                self.spell_out(Self::ROOT);
            }
            let printed =
                Document::parse(file.with_text(self.print()), &mut Diagnostics::default());
            if let Some(printed) = printed
                .ok()
                .filter(|printed| meant.is_read_from(printed.root()))
            {
                return Ok(printed.file.into_text());
            }
        }
        Err(Diagnostic::error(
            "bob cannot edit this file without changing what it says, and left it alone",
        )
        .in_file(file.path())
        .hint("write it in plain block style, with each key on a line of its own"))
    }

    fn value(&self, id: EntryId) -> Value<'a> {
        let children = self.linked(id).filter(|&child| self.is_live(child));
        match &self.entry(id).body {
            Body::Gone => Value::Null,
            Body::Read(node) => Value::of(*node),
            Body::New(value) => value.clone(),
            Body::Open { is_list: true, .. } => {
                Value::List(children.map(|child| self.value(child)).collect())
            }
            Body::Open { .. } => {
                let entry = |child| {
                    (
                        self.entry(child).key.clone().unwrap_or_default(),
                        self.value(child),
                    )
                };
                Value::Map(children.map(entry).collect())
            }
        }
    }

    /// Writes out every value whose meaning depends on other lines: aliases, merges and blocks.
    fn spell_out(&mut self, id: EntryId) {
        match self.entry_mut(id).origin.take() {
            Some(Origin::Shadowed) => return self.erase(id),
            _ => match self.entry(id).body {
                Body::Read(node) if !depends_on_others(node) => return,
                Body::Read(node) if node.is_map() || node.is_list() => self.open(id),
                Body::Read(_) => self.unwrite(id),
                _ => {}
            },
        }
        self.linked(id)
            .collect::<Vec<_>>()
            .into_iter()
            .for_each(|child| self.spell_out(child));
    }

    fn print(&self) -> String {
        let source = self.document.file().text();
        let line_end = LineEnd::of(source).unwrap_or_default();
        let mut printer = Printer {
            draft: self,
            source,
            line_end,
            out: String::new(),
            dash: None,
        };
        printer.verbatim(self.header, 0, 0);
        let root = self.entry(Self::ROOT);
        printer.notes(&root.notes, 0);
        if let Body::Open { step, .. } = root.body {
            self.linked(Self::ROOT)
                .for_each(|child| printer.entry(child, step));
        }
        printer.out + self.footer
    }
}

fn depends_on_others(node: Node) -> bool {
    let mut inside = node
        .document
        .tree
        .nodes
        .iter()
        .skip(node.index)
        .take(node.stored().size as usize);
    inside.any(|node| {
        node.kind == Kind::Block || !matches!(node.origin, Origin::Written | Origin::Flow)
    })
}

struct Printer<'p, 'a> {
    draft: &'p Draft<'a>,
    source: &'a str,
    line_end: LineEnd,
    out: String,
    /// The column of a list item's dash, which waits for the item's first key.
    dash: Option<usize>,
}

impl Printer<'_, '_> {
    fn fresh(&mut self, lines: &str) {
        match self.line_end {
            LineEnd::Lf => self.out.push_str(lines),
            LineEnd::CrLf => self.out.push_str(&self.line_end.apply(lines)),
        }
    }

    /// Source lines that began at column `from`, now at column `to`.
    fn verbatim(&mut self, lines: &str, from: usize, to: usize) {
        for (number, line) in lines.split_inclusive('\n').enumerate() {
            if number == 0 || from == to || line.trim_ascii().is_empty() {
                self.out.push_str(line);
            } else {
                let content = line.trim_start_matches(' ');
                push_indent(
                    &mut self.out,
                    (line.len() - content.len() + to).saturating_sub(from),
                );
                self.out.push_str(content);
            }
        }
        if !lines.is_empty() && !lines.ends_with('\n') {
            self.fresh("\n");
        }
    }

    fn notes(&mut self, notes: &[&str], column: usize) {
        for note in notes {
            push_indent(&mut self.out, self.dash.unwrap_or(column));
            self.out.extend([note, self.line_end.as_str()]);
        }
    }

    fn indent(&mut self, column: usize) {
        let Some(dash) = self.dash.take() else {
            return push_indent(&mut self.out, column);
        };
        push_indent(&mut self.out, dash);
        self.out.push('-');
        push_indent(&mut self.out, column.saturating_sub(dash + 1));
    }

    fn entry(&mut self, id: EntryId, column: usize) {
        let (draft, entry) = (self.draft, self.draft.entry(id));
        self.out.push_str(entry.lead);
        self.notes(&entry.notes, column);
        if matches!(entry.body, Body::Gone) || entry.origin == Some(Origin::Merged) {
            return;
        }
        let is_item = entry.key.is_none();
        let shares_line = is_item && entry.remark.is_empty() && self.dash.is_none();
        match (&entry.body, entry.written) {
            (_, Some(span)) => {
                self.indent(column);
                self.verbatim(span.of(self.source), entry.column, column);
            }
            (Body::Open { .. }, None)
                if shares_line && draft.linked(id).any(|child| draft.is_live(child)) =>
            {
                self.dash = Some(column);
            }
            (body, None) => {
                let mut lines = String::new();
                push_key(&mut lines, entry.key.as_deref(), column);
                match body {
                    Body::Read(node) => {
                        Value::of(*node).write_after(&mut lines, column, is_item, entry.remark)
                    }
                    Body::New(value) => {
                        value.write_after(&mut lines, column, is_item, entry.remark)
                    }
                    _ => Value::Null.write_after(&mut lines, column, is_item, entry.remark),
                }
                self.indent(column);
                self.fresh(&lines);
            }
        }
        if let Body::Open { step, .. } = entry.body {
            draft
                .linked(id)
                .for_each(|child| self.entry(child, column + step));
        }
    }
}

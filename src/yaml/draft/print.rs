//! Turns a [`Draft`] into text.
//!
//! An entry that still has its source lines is copied, and shifted sideways if it has moved to
//! another depth. Any other is written anew, with the line ends that the file uses.

use super::entries::{Body, Draft, DraftEntry, EntryId};
use crate::base::source::LineEnd;
use crate::yaml::tree::NodeOrigin;
use crate::yaml::value::OwnedValue;
use crate::yaml::write::{push_entry, push_spaces};

/// Room for the lines that a small edit adds, so that a large text need not be moved as it grows.
const SPARE_BYTES: usize = 16 << 10;

pub(super) fn print(draft: &Draft) -> String {
    let source = draft.document.file().text();
    let mut printer = Printer {
        draft,
        source,
        line_end: LineEnd::of(source).unwrap_or_default(),
        out: String::with_capacity(source.len() + SPARE_BYTES),
        pending_dash: None,
    };

    printer.copy_lines(draft.header, 0, 0);
    printer.comments(&draft.entries[Draft::ROOT].displaced_comments, 0);
    printer.children(Draft::ROOT, 0);
    printer.out + draft.footer
}

/// The text of a draft, as far as it is printed.
struct Printer<'p, 'a> {
    draft: &'p Draft<'a>,
    source: &'a str,
    line_end: LineEnd,
    out: String,
    /// The column of a list item's dash that is not printed yet, because it shares a line with
    /// the item's first child.
    pending_dash: Option<usize>,
}

impl Printer<'_, '_> {
    /// Prints the children of an entry that stands at `column`, if it is open.
    fn children(&mut self, id: EntryId, column: usize) {
        let draft = self.draft;
        if let Body::Open { indent, .. } = draft.entries[id].body {
            for child in draft.children(id) {
                self.entry(child, column + indent);
            }
        }
    }

    fn entry(&mut self, id: EntryId, column: usize) {
        let entry = &self.draft.entries[id];
        self.out.push_str(entry.lines_above);
        self.comments(&entry.displaced_comments, column);

        // A merged entry comes back by the `<<` line, which is an entry of its own.
        if matches!(entry.body, Body::Removed) || entry.key_origin == NodeOrigin::Merged {
            return;
        }

        if let Some(span) = entry.written {
            self.start_line(column);
            self.copy_lines(span.of(self.source), entry.column, column);
        } else if self.can_share_line_with_child(id) {
            self.pending_dash = Some(column);
        } else {
            self.write_anew(entry, column);
        }

        self.children(id, column);
    }

    /// Whether an entry is an open list item whose dash can stand before its first child.
    fn can_share_line_with_child(&self, id: EntryId) -> bool {
        let entry = &self.draft.entries[id];
        let is_open_item = entry.key.is_none() && matches!(entry.body, Body::Open { .. });
        let is_line_free = entry.remark.is_empty() && self.pending_dash.is_none();
        is_open_item && is_line_free && self.draft.live_children(id).next().is_some()
    }

    /// Writes an entry that has no source lines. For an open one, that is only its key or dash.
    fn write_anew(&mut self, entry: &DraftEntry, column: usize) {
        let value = match &entry.body {
            Body::Read(node) => &OwnedValue::of(*node),
            Body::New(value) => value,
            Body::Open { .. } | Body::Removed => &OwnedValue::Null,
        };
        let mut lines = String::new();
        push_entry(
            &mut lines,
            entry.key.as_deref(),
            value,
            column,
            entry.remark,
        );

        self.start_line(column);
        match self.line_end {
            LineEnd::Lf => self.out.push_str(&lines),
            LineEnd::CrLf => self.out.push_str(&self.line_end.apply(&lines)),
        }
    }

    /// Copies source lines that began at `old_column` and now begin at `new_column`. The first of
    /// them is indented already.
    fn copy_lines(&mut self, lines: &str, old_column: usize, new_column: usize) {
        if old_column == new_column {
            self.out.push_str(lines);
        } else {
            self.shift_lines(lines, old_column, new_column);
        }

        // The last line of the file may have had no line end.
        if !lines.is_empty() && !lines.ends_with('\n') {
            self.out.push_str(self.line_end.as_str());
        }
    }

    fn shift_lines(&mut self, lines: &str, old_column: usize, new_column: usize) {
        for (number, line) in lines.split_inclusive('\n').enumerate() {
            if number == 0 || line.trim_ascii().is_empty() {
                self.out.push_str(line);
                continue;
            }

            let content = line.trim_start_matches(' ');
            let old_indent = line.len() - content.len();
            let new_indent = (old_indent + new_column).saturating_sub(old_column);
            push_spaces(&mut self.out, new_indent);
            self.out.push_str(content);
        }
    }

    /// Prints each comment on a line of its own.
    fn comments(&mut self, comments: &[&str], column: usize) {
        let column = self.pending_dash.unwrap_or(column);
        for comment in comments {
            push_spaces(&mut self.out, column);
            self.out.push_str(comment);
            self.out.push_str(self.line_end.as_str());
        }
    }

    /// Indents a new line up to `column`, with the pending dash in it if there is one.
    fn start_line(&mut self, column: usize) {
        match self.pending_dash.take() {
            Some(dash_column) => {
                push_spaces(&mut self.out, dash_column);
                self.out.push('-');
                push_spaces(&mut self.out, column.saturating_sub(dash_column + 1));
            }
            None => push_spaces(&mut self.out, column),
        }
    }
}

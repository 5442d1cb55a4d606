//! Divides the source lines of a block map or list among its entries.
//!
//! Each entry gets the lines from its key or dash to the end of its value, and the blank and
//! comment lines above them. That works only if every entry starts a line of its own, or follows
//! the dash of a list item. Any other collection has to be written anew.

use super::entries::{Body, DraftEntry};
use crate::base::source::{Span, after, line_start, next_line};
use crate::yaml::document::Node;
use crate::yaml::tree::NodeOrigin;

/// The lines of a collection, divided.
pub(super) struct Split<'a> {
    /// The line of the collection's own key or dash, unless its first entry starts on that line.
    pub key_line: Option<Span>,
    pub entries: Vec<DraftEntry<'a>>,
}

/// Splits `collection`, whose entry is written in `lines`. Returns `None` if its layout does not
/// allow that.
pub(super) fn split(collection: Node<'_>, lines: Span, is_root: bool) -> Option<Split<'_>> {
    if !collection.is_collection() || collection.origin() != NodeOrigin::Written {
        return None;
    }

    let text = collection.document.file.text();
    let first_line = Span::new(lines.start(), next_line(text, lines.start()));
    let starts_on_first_line = collection.span().start() < first_line.end();
    if starts_on_first_line && collection.is_list() {
        return None;
    }

    let mut key_line = None;
    let offset = if !starts_on_first_line {
        key_line = Some(first_line);
        first_line.end()
    } else if is_root {
        lines.start()
    } else {
        // The map follows the dash of a list item.
        lines.start() + 1
    };

    let mut splitter = Splitter { text, offset };
    let mut entries = Vec::new();
    if collection.is_list() {
        for item in collection.children() {
            entries.push(splitter.list_item(item)?);
        }
    } else {
        for (key, value) in collection.pairs() {
            entries.push(splitter.map_entry(key, value)?);
        }
    }

    Some(Split { key_line, entries })
}

/// Walks through the source of a collection, entry by entry.
struct Splitter<'a> {
    text: &'a str,
    /// Where the text starts that no entry has taken yet.
    offset: usize,
}

impl<'a> Splitter<'a> {
    /// The next item, if it starts with its dash.
    fn list_item(&mut self, item: Node<'a>) -> Option<DraftEntry<'a>> {
        let start = self.next_content();
        if !after(self.text, start).starts_with('-') {
            return None;
        }

        let mut entry = DraftEntry::new(None, Body::Read(item));
        self.take_lines(&mut entry, start, item);
        Some(entry)
    }

    /// The next entry, if it starts with its key and not with an anchor, a tag or `?`.
    fn map_entry(&mut self, key: Node<'a>, value: Node<'a>) -> Option<DraftEntry<'a>> {
        let mut entry = DraftEntry::new(Some(key.name().into()), Body::Read(value));
        entry.key_origin = key.origin();

        // A merged entry is written in another map, and has no lines here.
        if key.origin() == NodeOrigin::Merged {
            return Some(entry);
        }

        let start = self.next_content();
        if key.span().start() != start {
            return None;
        }
        self.take_lines(&mut entry, start, value);
        Some(entry)
    }

    /// Gives an entry that starts at `start` all the text through the last line of its value.
    fn take_lines(&mut self, entry: &mut DraftEntry<'a>, start: usize, value: Node) {
        let line = line_start(self.text, start);
        let end = next_line(self.text, value.span().end().max(start));

        entry.lines_above = Span::new(self.offset.min(line), line).of(self.text);
        entry.column = start - line;
        entry.written = Some(Span::new(start, end));
        self.offset = end;
    }

    /// The offset of the next character that is neither white space nor in a comment.
    fn next_content(&self) -> usize {
        let mut offset = self.offset;
        loop {
            let rest = after(self.text, offset).trim_ascii_start();
            offset = self.text.len() - rest.len();
            if !rest.starts_with('#') {
                return offset;
            }
            offset = next_line(self.text, offset);
        }
    }
}

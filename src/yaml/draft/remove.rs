//! Gives up the source text of an entry, or the whole entry, without losing a comment.
//!
//! A comment on the entry's first line becomes its remark, and stays at the end of that line. The
//! others are displaced: they are printed above the entry, or where it was.

use std::mem;

use super::entries::{Body, Draft, EntryId};
use crate::base::source::{Span, before, next_line};

impl<'a> Draft<'a> {
    /// Removes an entry. Its comments stay where it was.
    pub fn remove(&mut self, id: EntryId) {
        self.mark_edited(id);
        self.erase(id);
    }

    /// Removes an entry and hands its comments to `heir`.
    pub fn merge_into(&mut self, id: EntryId, heir: EntryId) {
        self.remove(id);

        let entry = &mut self.entries[id];
        let mut comments: Vec<_> = comment_lines(mem::take(&mut entry.lines_above)).collect();
        comments.append(&mut entry.displaced_comments);

        self.entries[heir].displaced_comments.extend(comments);
    }

    /// Like [`Self::remove`], but leaves it to the caller to mark the entry as edited.
    pub(super) fn erase(&mut self, id: EntryId) {
        self.replace_body(id, Body::Removed);

        // The line that the remark ended is gone.
        let entry = &mut self.entries[id];
        let remark = mem::take(&mut entry.remark);
        entry.displaced_comments.extend(comment_lines(remark));
    }

    /// Gives an entry another value. It takes over the comments from within the old one.
    pub(super) fn replace_body(&mut self, id: EntryId, body: Body<'a>) {
        self.discard_source(id);

        let children: Vec<_> = self.children(id).collect();
        for child in children {
            self.merge_into(child, id);
        }

        let entry = &mut self.entries[id];
        entry.body = body;
        entry.first_child = None;
        entry.last_child = None;
    }

    /// Gives up an entry's source text, so that it is written anew, but keeps the comments in it.
    pub(super) fn discard_source(&mut self, id: EntryId) {
        let entry = &mut self.entries[id];
        let Some(span) = entry.written.take() else {
            return;
        };
        let text = self.document.file.text();
        let mut comments = self.document.comments_in(span);

        // The root has no line of its own that a remark could end.
        if id != Self::ROOT
            && let [first, rest @ ..] = comments
            && first.start() < next_line(text, span.start())
        {
            let value_end = before(text, first.start()).trim_ascii_end().len();
            entry.remark = Span::new(value_end, first.end()).of(text);
            comments = rest;
        }

        for comment in comments {
            entry.displaced_comments.push(comment.of(text));
        }
    }
}

/// The comments in a run of blank and comment lines, without their indentation.
pub(super) fn comment_lines(lines: &str) -> impl Iterator<Item = &str> {
    let trimmed = lines.lines().map(str::trim_ascii);
    trimmed.filter(|line| !line.is_empty())
}

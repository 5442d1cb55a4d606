//! Reads a message that someone has written down as translators see it, with no page behind it.

use rustc_hash::FxHashSet;

use super::builder::{Builder, Spacing};
use super::placeholder::{
    Exclusive, Placeholder, PlaceholderId, PlaceholderTag, TagSpelling, name_in, tags_in,
};
use super::source::Message;
use super::variable::{self, Piece};
use crate::base::diagnostic::abridged;
use crate::base::ids::IdVec;
use crate::base::limits;

/// Why a line is no message.
#[derive(Debug, thiserror::Error)]
pub enum BadLine {
    #[error("this text has a control character")]
    Control,
    #[error("this text has the placeholder `{0}` twice")]
    Repeated(String),
    #[error("the placeholder `{0}` is not opened and closed in order")]
    Unbalanced(String),
    #[error("this text has more than {} placeholders", limits::PLACEHOLDERS)]
    TooManyPlaceholders,
}

impl Message {
    /// Reads a line such as `You have <b1>{n}</b1> plants`.
    pub fn of_line(line: &str) -> Result<Self, BadLine> {
        if line.contains(|c: char| c.is_control() && c != '\t') {
            return Err(BadLine::Control);
        }

        let mut reader = LineReader {
            builder: Builder::new(Spacing::Fold, line.len()),
            placeholders: IdVec::default(),
            labels: FxHashSet::default(),
            open: Vec::new(),
        };

        let mut rest = line;
        for found in tags_in(line) {
            reader.take_text(found.preceding);
            reader.take_tag(&found.tag)?;
            rest = found.following;
        }
        reader.take_text(rest);
        reader.finish()
    }
}

/// One line that is being read.
struct LineReader<'l> {
    builder: Builder,
    placeholders: IdVec<PlaceholderId, Placeholder>,
    /// The labels so far, in lower case.
    labels: FxHashSet<String>,
    /// The pairs whose end is yet to come, each with its label.
    open: Vec<(PlaceholderId, &'l str)>,
}

impl<'l> LineReader<'l> {
    fn take_text(&mut self, text: &str) {
        variable::split_at_braces(text, &mut |piece| match piece {
            Piece::Text(plain) => self.builder.push_text(plain),
            Piece::Variable(code) => self.builder.push_variable(code),
        });
    }

    fn take_tag(&mut self, tag: &PlaceholderTag<'l>) -> Result<(), BadLine> {
        if tag.form == TagSpelling::Close {
            return self.close(tag.label);
        }
        if !self.labels.insert(tag.label.to_ascii_lowercase()) {
            return Err(BadLine::Repeated(abridged(tag.label)));
        }
        if self.placeholders.len() == limits::PLACEHOLDERS {
            return Err(BadLine::TooManyPlaceholders);
        }

        let id = self.placeholders.next_id();
        let is_pair = tag.form == TagSpelling::Open;
        let label = if is_pair {
            self.open.push((id, tag.label));
            self.builder.push_open(id, tag.label)
        } else {
            self.builder.push_single(id, tag.label)
        };

        self.placeholders.push(Placeholder {
            label,
            is_pair,
            exclusive: Exclusive::of(name_in(tag.label)),
            ..Placeholder::default()
        });
        Ok(())
    }

    fn close(&mut self, label: &str) -> Result<(), BadLine> {
        match self.open.pop() {
            Some((id, opened)) if opened == label => {
                self.builder.push_close(id, self.placeholders[id].label);
                Ok(())
            }
            _ => Err(BadLine::Unbalanced(abridged(label))),
        }
    }

    fn finish(self) -> Result<Message, BadLine> {
        if let Some((_, label)) = self.open.last() {
            return Err(BadLine::Unbalanced(abridged(label)));
        }
        Ok(Message::new(
            self.builder.finish(),
            self.placeholders.into_vec(),
        ))
    }
}

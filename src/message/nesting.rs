//! Checks the placeholders of a translation, one tag at a time.
//!
//! A translation may reorder placeholders, move them into one another and leave them out. It may
//! not invent or repeat one, leave a pair open, or make two pairs overlap.

use super::fault::Fault;
use super::marked::{Mark, MarkKind};
use super::placeholder::{PlaceholderId, PlaceholderTag, TagSpelling};
use super::relabel::is_unplaced;
use super::source::Message;
use crate::base::diagnostic::abridged;
use crate::base::ids::IdVec;
use crate::base::source::Span;

/// How far a translation has got with one placeholder.
#[derive(Clone, Copy, PartialEq)]
enum PlaceholderState {
    Unused,
    Open,
    Done,
}

/// The placeholders of one translation, as far as it has been read.
pub(super) struct Nesting<'m> {
    message: &'m Message,
    progress: IdVec<PlaceholderId, PlaceholderState>,
    /// The pairs that are open, the outermost first.
    open: Vec<PlaceholderId>,
}

impl<'m> Nesting<'m> {
    pub fn new(message: &'m Message) -> Self {
        Self {
            message,
            progress: vec![PlaceholderState::Unused; message.placeholders().len()].into(),
            open: Vec::new(),
        }
    }

    /// Takes the translation's next tag, which is at `span`. Returns no mark if it is plain text.
    pub fn take(&mut self, tag: &PlaceholderTag, span: Span) -> Result<Option<Mark>, Fault> {
        let unknown = || Fault::Unknown(abridged(tag.spelling));

        let Some(id) = self.message.placeholder_labelled(tag.label) else {
            let mut shown = self.message.labels_shown_as_text();
            if shown.any(|label| label == tag.label) {
                return Ok(None);
            }
            if is_unplaced(tag.label) {
                return Err(Fault::Unplaced(abridged(tag.label)));
            }
            return Err(unknown());
        };

        let kind = if self.message.placeholder(id).is_pair {
            match tag.form {
                TagSpelling::Open => self.open_pair(id)?,
                TagSpelling::Close => self.close_pair(id)?,
                TagSpelling::SelfClosed => return Err(Fault::Unbalanced(self.label(id))),
            }
        } else {
            match tag.form {
                TagSpelling::Open | TagSpelling::SelfClosed => self.place_single(id)?,
                TagSpelling::Close => return Err(unknown()),
            }
        };
        Ok(Some(Mark::placeholder(kind, id, span)))
    }

    /// Fails if a pair is still open, and adds a warning for each placeholder that is missed.
    pub fn finish(self, warnings: &mut Vec<Fault>) -> Result<(), Fault> {
        for (id, placeholder) in self.message.placeholders() {
            match self.progress[id] {
                PlaceholderState::Done => {}
                PlaceholderState::Open => return Err(Fault::Unbalanced(self.label(id))),
                PlaceholderState::Unused if placeholder.is_essential => {
                    warnings.push(Fault::DroppedEssential(self.label(id)));
                }
                PlaceholderState::Unused if placeholder.is_optional => {}
                PlaceholderState::Unused => warnings.push(Fault::Dropped(self.label(id))),
            }
        }
        Ok(())
    }

    fn open_pair(&mut self, id: PlaceholderId) -> Result<MarkKind, Fault> {
        self.check_may_start(id)?;

        self.progress[id] = PlaceholderState::Open;
        self.open.push(id);
        Ok(MarkKind::Open)
    }

    fn close_pair(&mut self, id: PlaceholderId) -> Result<MarkKind, Fault> {
        if self.open.last() != Some(&id) {
            return Err(Fault::Unbalanced(self.label(id)));
        }

        self.progress[id] = PlaceholderState::Done;
        self.open.pop();
        Ok(MarkKind::Close)
    }

    fn place_single(&mut self, id: PlaceholderId) -> Result<MarkKind, Fault> {
        self.check_may_start(id)?;

        self.progress[id] = PlaceholderState::Done;
        Ok(MarkKind::Single)
    }

    /// Fails if the placeholder was used before, or cannot stand inside the pairs that are open.
    fn check_may_start(&self, id: PlaceholderId) -> Result<(), Fault> {
        if self.progress[id] != PlaceholderState::Unused {
            return Err(Fault::Duplicated(self.label(id)));
        }

        let exclusive = self.message.placeholder(id).exclusive;
        let is_same_kind = |outer: &PlaceholderId| {
            let outer = self.message.placeholder(*outer);
            outer.exclusive.intersects(exclusive)
        };

        // What the source itself nests is known to parse, as a link in an `object` in a link does.
        if let Some(outer) = self.open.iter().copied().find(is_same_kind)
            && !self.message.nests(outer, id)
        {
            return Err(Fault::Nested {
                inner: self.label(id),
                outer: self.label(outer),
            });
        }
        Ok(())
    }

    fn label(&self, id: PlaceholderId) -> String {
        self.message.label(id).to_owned()
    }
}

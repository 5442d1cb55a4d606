//! What an export tells a translator about a text, in either format.

use crate::catalog::inventory::Item;
use crate::catalog::unit::{UnitId, comment_lines};
use crate::catalog::{Entry, Unit};
use crate::files::SitePath;

/// More references than this help no translator.
const MOST_REFERENCES: usize = 10;

/// What the note starts with that gives the source of a translation under review.
const PREVIOUS_SOURCE: &str = "Translated from: ";

/// What the note starts with that gives the text which a unit shows while it has none of its own.
const INHERITED: &str = "If left empty, this is inherited: ";

/// Whether a text is for translators. URLs, codes, repeats and empty texts are not.
pub(super) fn is_exchanged(item: &Item) -> bool {
    let entry = item.entry;
    entry.key.is_prose() && !entry.is_repeat && !entry.source().is_empty()
}

/// One text of an export.
pub(super) struct OutgoingUnit<'a> {
    pub id: UnitId,
    pub entry: &'a Entry,
    /// The translation that the language file has now.
    pub text: Option<&'a str>,
    pub needs_review: bool,
    /// The lines of the unit's `comment`, which a translator may add to.
    pub comments: Vec<&'a str>,
    pub notes: Vec<String>,
    pub references: Vec<Reference<'a>>,
}

/// A line of a page on which a text stands.
pub(super) struct Reference<'a> {
    pub page: &'a SitePath,
    pub line: usize,
}

impl<'a> OutgoingUnit<'a> {
    pub fn new(item: &Item<'a>) -> Self {
        let unit = item.unit();
        Self {
            id: item.id(),
            entry: item.entry,
            text: unit.and_then(|unit| unit.text),
            needs_review: unit.is_some_and(|unit| unit.needs_review),
            comments: unit.map(Unit::comments).unwrap_or_default(),
            notes: notes(item),
            references: references(item),
        }
    }
}

/// Whether a line is from the notes that are exported for a text with this note in its page.
pub(super) fn is_note(line: &str, page_note: Option<&str>) -> bool {
    let is_from_page = |note| comment_lines(note).any(|own| own == line);
    line.starts_with(PREVIOUS_SOURCE)
        || line.starts_with(INHERITED)
        || page_note.is_some_and(is_from_page)
}

fn notes(item: &Item) -> Vec<String> {
    let mut notes = Vec::new();
    if let Some(note) = item.entry.note.as_deref() {
        notes.push(note.to_owned());
    }
    if let Some(unit) = item.unit()
        && let Some(previous) = unit.previous()
    {
        notes.push(format!("{PREVIOUS_SOURCE}{previous}"));
    }
    if item.resolution.inherited.is_some()
        && let Some(text) = &item.resolution.text
    {
        // On one line, so that `is_note` knows all of it again.
        let lines: Vec<&str> = comment_lines(text).collect();
        notes.push(format!("{INHERITED}{}", lines.join(" ")));
    }
    notes
}

fn references<'a>(item: &Item<'a>) -> Vec<Reference<'a>> {
    let mut references = Vec::new();
    for usage in item.uses().take(MOST_REFERENCES) {
        let (line, _) = usage.page.file.line_at(usage.span.start());
        references.push(Reference {
            page: usage.page.path,
            line,
        });
    }
    references
}

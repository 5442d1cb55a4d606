//! Finds every place in a page that takes a value: those with a binding, and those that need one.
//!
//! Annotating and compiling both start here, so a page and its template offer the same entries.

use rustc_hash::FxHashSet;

use super::occurrence::{Container, Occurrence, Status, UNNAMED};
use super::options::Extraction;
use super::page::AnnotatedPage;
use super::{attributes, binding, embedded, hints, naming};
use crate::base::diagnostic::Diagnostics;
use crate::catalog::{Entry, Key};
use crate::html::{Document, Element, ElementId};
use crate::message::{self, Found, Holder, Roles, Segments, Treatment};

/// All that was found in one page.
pub struct Scan<'d> {
    pub page: AnnotatedPage<'d>,
    /// The elements that a `--skip` matches, and that do not record it yet.
    pub newly_skipped: FxHashSet<ElementId>,
    /// In source order. Each has its key.
    pub occurrences: Vec<Occurrence<'d>>,
}

impl<'d> Scan<'d> {
    /// Without `extraction`, only what is bound already counts.
    pub fn new(
        document: &'d Document,
        extraction: Option<&Extraction>,
        problems: &mut Diagnostics,
    ) -> Self {
        let page = AnnotatedPage::read(document);
        let (segments, newly_skipped) = match extraction {
            Some(extraction) => (extraction.segments, newly_skipped(&page, extraction)),
            None => (Segments::default(), FxHashSet::default()),
        };
        let roles = Roles::new(document, segments, |element| {
            treatment(&page, &newly_skipped, element)
        });

        let mut occurrences = attributes::find(&page, &roles, extraction, problems);
        occurrences.extend(embedded::find(&page, &roles, problems));

        let title = document.first("title").map(Element::id);
        let sentences = message::segment(&roles, extraction.is_some(), problems).into_iter();
        occurrences.extend(sentences.map(|found| sentence_occurrence(&page, found, title)));

        occurrences.sort_by_key(|occurrence| occurrence.entry.span.start());
        naming::name_messages(document, &mut occurrences, problems);

        Self {
            page,
            newly_skipped,
            occurrences,
        }
    }
}

fn newly_skipped(page: &AnnotatedPage, extraction: &Extraction) -> FxHashSet<ElementId> {
    let mut skipped = FxHashSet::default();
    for selector in &extraction.skip {
        for element in page.document.select(selector) {
            if !page.records_skip(element) {
                skipped.insert(element.id());
            }
        }
    }
    skipped
}

fn treatment(
    page: &AnnotatedPage,
    newly_skipped: &FxHashSet<ElementId>,
    element: Element,
) -> Treatment {
    let is_menu = element.attribute(hints::LANGUAGE_MENU).is_some();
    let has_reference = element.attribute(hints::REFERENCE).is_some();

    Treatment {
        is_skipped: newly_skipped.contains(&element.id()) || page.records_skip(element),
        is_bound: page.content_key(element).is_some(),
        is_apart: is_menu || has_reference,
    }
}

/// `title` is the page's `title` element, whose text has a key of its own.
fn sentence_occurrence<'d>(
    page: &AnnotatedPage<'d>,
    found: Found,
    title: Option<ElementId>,
) -> Occurrence<'d> {
    let element = found.parent.map(|id| page.document.own_element(id));
    let is_title = title.is_some() && found.parent == title;
    let (key, status) = match bound_key(page, found.holder, element) {
        Some(key) => (key.into_owned(), Status::Bound),
        None if is_title => (Key::Title, Status::New),
        None => (UNNAMED, Status::Unnamed),
    };

    let sentence = found.sentence;
    let mut entry = Entry::new(key, sentence.message, sentence.span);
    entry.note = sentence_note(page, element, &sentence.inline);

    let container = Container::Content {
        holder: found.holder,
        tags: sentence.tags,
        comments: sentence.comments,
    };
    Occurrence {
        element,
        container,
        entry,
        status,
    }
}

/// The key that a sentence in `parent` is bound to already.
fn bound_key<'d>(
    page: &AnnotatedPage<'d>,
    holder: Holder,
    parent: Option<Element>,
) -> Option<Key<'d>> {
    match holder {
        Holder::NewSpan => None,
        Holder::Marker(tag) => binding::marker_key(tag.of(page.document.text())),
        Holder::Element => page.content_key(parent?).cloned(),
    }
}

/// The note around a sentence, followed by the notes on its `inline` elements.
fn sentence_note(
    page: &AnnotatedPage,
    parent: Option<Element>,
    inline: &[ElementId],
) -> Option<Box<str>> {
    let mut notes = Vec::new();
    if let Some(note) = parent.and_then(|parent| page.note(parent)) {
        notes.push(note);
    }
    for &id in inline {
        if let Some(note) = hints::note(page.document.own_element(id)) {
            notes.push(note);
        }
    }

    if notes.is_empty() {
        return None;
    }
    Some(notes.join(" ").into())
}

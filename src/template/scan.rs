//! Finds every place in a page that takes a value: those with a binding, and those that need one.
//!
//! Annotating and compiling both start here, so a page and its template offer the same entries.

use std::collections::BTreeSet;

use super::binding::Rule;
use super::occurrence::{Container, OccurrenceKey, Status, UNNAMED};
use super::options::Extraction;
use super::page::AnnotatedPage;
use super::{attributes, binding, embedded, form_values, hints, naming, numbers, structured};
use crate::base::diagnostic::{Diagnostics, abridged};
use crate::catalog::{Entry, Key};
use crate::html::{Document, Element, ElementId};
use crate::message::{self, Holder, Message, Roles, Segments, Sentence, Treatment};

/// All that was found in one page.
pub struct Scan<'d> {
    pub page: AnnotatedPage<'d>,
    pub roles: Roles<'d>,
    /// What the settings decided about single elements.
    pub rules: BTreeSet<(ElementId, Rule)>,
    /// In source order. Each has its key.
    pub occurrences: Vec<OccurrenceKey<'d>>,
    /// The texts that `skip_numbers` took out of the occurrences. They have no keys.
    pub numbers: Vec<OccurrenceKey<'d>>,
}

impl<'d> Scan<'d> {
    /// Without `extraction`, only what is bound already counts.
    pub fn new(
        document: &'d Document,
        extraction: Option<&Extraction>,
        problems: &mut Diagnostics,
    ) -> Self {
        let mut scan = Self::start(document, extraction);

        scan.occurrences = attributes::find(&scan.page, &scan.roles, extraction, problems);
        if extraction.is_some() {
            form_values::note_untranslated(document, &scan.roles, &scan.occurrences, problems);
        }

        let embedded = embedded::find(&scan.page, &scan.roles, problems);
        scan.occurrences.extend(embedded);
        scan.add_sentences(extraction.is_some(), problems);
        scan.sort();

        scan.set_numbers_aside(extraction.is_some_and(|own| own.skip_numbers));
        naming::name_messages(document, &mut scan.occurrences, problems);
        scan.add_json_ld(extraction.is_some_and(|own| own.structured_data), problems);
        scan
    }

    /// A scan that knows the role of each element, and has no occurrences yet.
    fn start(document: &'d Document, extraction: Option<&Extraction>) -> Self {
        let page = AnnotatedPage::read(document);
        let mut rules = BTreeSet::new();
        let mut segments = Segments::default();
        let mut hides_code = false;

        if let Some(extraction) = extraction {
            segments = extraction.segments;
            hides_code = extraction.code_placeholders;
            for selector in &extraction.skip {
                for element in document.select(selector) {
                    rules.insert((element.id(), Rule::Skip));
                }
            }
        }

        let roles = Roles::new(document, segments, |element| {
            let is_menu = element.attribute(hints::LANGUAGE_MENU).is_some();
            let has_reference = element.attribute(hints::REFERENCE).is_some();
            let is_selected = rules.contains(&(element.id(), Rule::Skip));

            Treatment {
                is_skipped: is_selected || page.records(element, Rule::Skip),
                is_bound: page.content_key(element).is_some(),
                is_apart: is_menu || has_reference,
                hides_code: hides_code || page.records(element, Rule::Code),
            }
        });

        Self {
            page,
            roles,
            rules,
            occurrences: Vec::new(),
            numbers: Vec::new(),
        }
    }

    fn sort(&mut self) {
        self.occurrences.sort_by_key(|own| own.entry.span.start());
    }

    fn add_sentences(&mut self, finds_new: bool, problems: &mut Diagnostics) {
        let title = self.page.document.first("title").map(Element::id);

        for sentence in message::segment(&self.roles, finds_new, problems) {
            for &(_, code) in &sentence.hidden_code {
                self.rules.insert((code, Rule::Code));
            }
            let occurrence = sentence_occurrence(&self.page, sentence, title);
            self.occurrences.push(occurrence);
        }
    }

    fn set_numbers_aside(&mut self, skips_numbers: bool) {
        if skips_numbers {
            self.numbers = numbers::take_unbound(&mut self.occurrences);
        }

        for element in numbers::excuse_link_fields(&self.page, &mut self.occurrences, skips_numbers)
        {
            self.rules.insert((element, Rule::Letters));
        }
    }

    /// This comes after naming, so that offering the prose of JSON-LD changes no other id.
    fn add_json_ld(&mut self, offers_all: bool, problems: &mut Diagnostics) {
        let mut found = structured::occurrences(&self.page, &self.roles, offers_all, problems);
        if found.is_empty() {
            return;
        }

        naming::name_beside(&self.occurrences, &mut found);
        for script in found.iter().filter_map(|occurrence| occurrence.element) {
            self.rules.insert((script.id(), Rule::Prose));
        }
        self.occurrences.extend(found);
        self.sort();
    }
}

/// `title` is the page's `title` element, whose text has a key of its own.
fn sentence_occurrence<'d>(
    page: &AnnotatedPage<'d>,
    sentence: Sentence,
    title: Option<ElementId>,
) -> OccurrenceKey<'d> {
    let element = sentence.parent.map(|id| page.document.own_element(id));
    let is_title = title.is_some() && sentence.parent == title;
    let (key, status) = match bound_key(page, sentence.markup.holder, element) {
        Some(key) => (key.into_owned(), Status::Bound),
        None if is_title => (Key::Title, Status::New),
        None => (UNNAMED, Status::Unnamed),
    };

    let note = sentence_note(page, element, &sentence);
    let mut entry = Entry::new(key, sentence.message, sentence.span);
    entry.note = note;

    OccurrenceKey {
        element,
        container: Container::Content(sentence.markup),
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

/// The note around a sentence, then the notes on its inline elements, then the code that it hides.
fn sentence_note(
    page: &AnnotatedPage,
    parent: Option<Element>,
    sentence: &Sentence,
) -> Option<Box<str>> {
    let mut notes = Vec::new();
    if let Some(note) = parent.and_then(|parent| page.note(parent)) {
        notes.push(note);
    }
    for &id in &sentence.inline {
        if let Some(note) = hints::note(page.document.own_element(id)) {
            notes.push(note);
        }
    }
    for &(placeholder, id) in &sentence.hidden_code {
        let label = sentence.message.label(placeholder);
        let code = Message::of_text_in(page.document.own_element(id));
        notes.push(format!("<{label}/> is `{}`.", abridged(code.text())).into());
    }

    if notes.is_empty() {
        return None;
    }
    Some(notes.join(" ").into())
}

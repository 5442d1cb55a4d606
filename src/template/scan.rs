//! Finds every place in a page that takes a value: those with a binding, and those that need one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::binding::{self, Annotation, Target};
use super::options::Extraction;
use super::{LANGUAGE_MENU, attributes, embedded, naming};
use crate::base::diagnostic::Diagnostics;
use crate::base::language::PluralForm;
use crate::base::source::Span;
use crate::catalog::{Entry, Key};
use crate::html::{AttributePlace, Document, Element, ElementId};
use crate::message::{self, Found, Holder, Roles, Spacing, Tags, Treatment};

pub const REFERENCE: &str = "data-bob-reference";
const NOTE: &str = "data-bob-note";

pub enum Place<'d> {
    Attribute {
        name: &'d str,
        place: AttributePlace,
    },
    Content {
        holder: Holder,
        tags: Vec<Tags>,
        comments: Vec<Span>,
    },
    /// A JSON string with its quotes.
    Json,
    /// Where a plural form that the JSON lacks would be added.
    JsonForm(PluralForm),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    /// It has a binding, or needs none.
    Bound,
    /// Its key is settled, and its binding is yet to be written.
    New,
    /// A message that is yet to get its id, too.
    Unnamed,
}

pub struct Site<'d> {
    pub element: Option<Element<'d>>,
    pub place: Place<'d>,
    pub entry: Entry,
    pub status: Status,
}

pub struct Scan<'d> {
    pub document: &'d Document<'d>,
    pub annotations: FxHashMap<ElementId, Vec<Annotation<'d>>>,
    /// Matches of `--skip` that do not record it yet.
    pub newly_skipped: FxHashSet<ElementId>,
    notes: Nearest,
    /// In source order.
    pub sites: Vec<Site<'d>>,
}

impl<'d> Scan<'d> {
    /// Without `extraction`, only what is bound already counts.
    pub fn new(
        document: &'d Document,
        extraction: Option<&Extraction>,
        problems: &mut Diagnostics,
    ) -> Self {
        let annotated = document
            .elements()
            .filter(|&element| binding::may_have(element));
        let annotations = annotated.filter_map(|element| {
            Some((element.id(), binding::read(element, &element.start_tag()?)))
        });
        let mut scan = Self {
            document,
            annotations: annotations.collect(),
            newly_skipped: FxHashSet::default(),
            notes: Nearest::with(NOTE, document),
            sites: Vec::new(),
        };
        let skipped = extraction
            .into_iter()
            .flat_map(|extraction| &extraction.skip)
            .flat_map(|selector| document.select(selector));
        scan.newly_skipped = skipped
            .filter(|&element| !scan.records_skip(element))
            .map(Element::id)
            .collect();
        let segments = extraction
            .map(|extraction| extraction.segments)
            .unwrap_or_default();
        let roles = Roles::new(document, segments, |element| scan.treatment(element));
        let mut sites = attributes::find(&scan, &roles, extraction, problems);
        sites.extend(embedded::find(&scan, &roles, problems));
        let title = document.first("title").map(Element::id);
        let sentences = message::segment(&roles, extraction.is_some(), problems);
        sites.extend(
            sentences
                .into_iter()
                .map(|found| scan.sentence(found, title)),
        );
        sites.sort_by_key(|site| site.entry.span.start());
        naming::name(document, &mut sites, problems);
        scan.sites = sites;
        scan
    }

    pub fn bindings(&self, element: Element) -> impl Iterator<Item = &(Target<'d>, Key<'d>)> {
        let annotations = self.annotations.get(&element.id()).into_iter().flatten();
        annotations
            .flat_map(|annotation| &annotation.bindings)
            .filter_map(|binding| binding.binds.as_ref())
    }

    /// The `data-bob-note` on the element or around it.
    pub fn note(&self, element: Element) -> Option<Box<str>> {
        self.notes.to(element).and_then(own_note)
    }

    fn records_skip(&self, element: Element) -> bool {
        let mut annotations = self.annotations.get(&element.id()).into_iter().flatten();
        annotations.any(|annotation| {
            annotation
                .bindings
                .iter()
                .any(|binding| binding.binds.is_none())
        })
    }

    fn content_key(&self, element: Element) -> Option<&Key<'d>> {
        self.bindings(element)
            .find(|(target, _)| *target == Target::Content)
            .map(|(_, key)| key)
    }

    fn treatment(&self, element: Element) -> Treatment {
        let is_menu = element.attribute(LANGUAGE_MENU).is_some();
        Treatment {
            is_skipped: self.newly_skipped.contains(&element.id()) || self.records_skip(element),
            is_bound: self.content_key(element).is_some(),
            is_apart: is_menu || element.attribute(REFERENCE).is_some(),
        }
    }

    fn sentence(
        &self,
        Found {
            sentence,
            holder,
            parent,
        }: Found,
        title: Option<ElementId>,
    ) -> Site<'d> {
        let element = parent.and_then(|id| self.document.element(id));
        let bound = match holder {
            Holder::NewSpan => None,
            Holder::Marker(tag) => binding::marker_key(tag.of(self.document.text())),
            Holder::Element => element
                .and_then(|element| self.content_key(element))
                .cloned(),
        };
        let (key, status) = match bound {
            Some(key) => (key.into_owned(), Status::Bound),
            None if parent.is_some() && parent == title => (Key::Title, Status::New),
            None => (Key::Text("".into()), Status::Unnamed),
        };
        let mut entry = Entry::new(key, sentence.message, sentence.span);
        let inline = sentence
            .inline
            .iter()
            .filter_map(|&id| own_note(self.document.element(id)?));
        let notes: Vec<_> = element
            .and_then(|element| self.note(element))
            .into_iter()
            .chain(inline)
            .collect();
        entry.note = (!notes.is_empty()).then(|| notes.join(" ").into());
        let place = Place::Content {
            holder,
            tags: sentence.tags,
            comments: sentence.comments,
        };
        Site {
            element,
            place,
            entry,
            status,
        }
    }
}

fn own_note(element: Element) -> Option<Box<str>> {
    element.attribute(NOTE)?;
    let value = element.start_tag()?.find(NOTE)?.value;
    let note = message::Message::of_attribute(element.document(), value, Spacing::Fold);
    (!note.text().is_empty()).then(|| note.text().into())
}

/// For each element, the nearest one with a given attribute: itself or an ancestor.
pub struct Nearest(Vec<Option<ElementId>>);

impl Nearest {
    pub fn with(attribute: &str, document: &Document) -> Self {
        let mut nearest = Self(Vec::new());
        for element in document.elements() {
            let own = element.attribute(attribute).map(|_| element);
            nearest.0.push(
                own.or_else(|| nearest.to(element.parent()?))
                    .map(Element::id),
            );
        }
        nearest
    }

    pub fn to<'d>(&self, element: Element<'d>) -> Option<Element<'d>> {
        element
            .document()
            .element((*self.0.get(element.id().index())?)?)
    }
}

//! Finds the attributes that take a value.
//!
//! An attribute has at most one occurrence. The first of these that claims it gives it its key:
//!
//! 1. a binding that the element has already
//! 2. `lang`, on the `html` element
//! 3. a field of an image or anchor
//! 4. the `content` of a meta tag
//! 5. a message, if the attribute holds text or a setting selects it

use rustc_hash::{FxHashMap, FxHashSet};

use super::binding::BoundPart;
use super::link_ids::{self, Link, LinkId};
use super::occurrence::{Container, OccurrenceKey, Status, UNNAMED};
use super::options::Extraction;
use super::page::AnnotatedPage;
use super::schema;
use super::translatable::{link_group, meta_name, text_attributes};
use crate::base::diagnostic::Diagnostics;
use crate::base::source::starts_with_ignoring_case;
use crate::catalog::{Entry, Field, Group, Key};
use crate::html::{AttributePlace, Document, Element, ElementId, StartTag};
use crate::links;
use crate::message::{Message, Roles, Spacing};

/// The occurrences in the attributes of a page. Without `extraction`, only the bound ones.
pub fn find<'d>(
    page: &AnnotatedPage<'d>,
    roles: &Roles,
    extraction: Option<&Extraction>,
    problems: &mut Diagnostics,
) -> Vec<OccurrenceKey<'d>> {
    let is_extracting = extraction.is_some();
    let is_offered = |element: Element| is_extracting && roles.is_allowed(element);

    let selected = selected_attributes(page.document, extraction);
    let link_ids = link_ids::assign(&find_links(page, is_offered), problems);
    let mut used_meta_names = bound_meta_names(page);

    let mut found = Vec::new();
    for element in page.document.elements() {
        let is_root = is_extracting && element.is("html");
        let link = link_ids.get(&element.id());
        let selected = selected.get(&element.id()).map_or(&[][..], Vec::as_slice);
        let offers_text = is_offered(element) && (!selected.is_empty() || has_text(element));
        let is_bound = page.bindings(element).next().is_some();

        // Most elements have nothing, and are passed over without scanning their tag.
        if !(is_bound || is_root || link.is_some() || offers_text) {
            continue;
        }
        let Some(mut collector) = Collector::new(page, element, &mut found) else {
            continue;
        };

        collector.add_bound(page);
        if is_root {
            collector.add("lang", Key::Lang, Status::New);
        }
        if let Some(link) = link {
            collector.add_link(link);
        }
        if offers_text {
            collector.add_meta(&mut used_meta_names);
            collector.add_messages(selected);
        }
    }
    found
}

fn has_text(element: Element) -> bool {
    meta_name(element).is_some() || text_attributes(element).next().is_some()
}

/// The attributes that the settings add, for each element that has any.
fn selected_attributes<'e>(
    document: &Document,
    extraction: Option<&'e Extraction>,
) -> FxHashMap<ElementId, Vec<&'e str>> {
    let mut selected = FxHashMap::<ElementId, Vec<&str>>::default();
    let Some(extraction) = extraction else {
        return selected;
    };

    if extraction.structured_data {
        for meta in document
            .elements()
            .filter(|&own| schema::is_prose_meta(own))
        {
            selected.entry(meta.id()).or_default().push("content");
        }
    }

    for rule in &extraction.attributes {
        for element in document.select(&rule.selector) {
            let names = selected.entry(element.id()).or_default();
            names.push(rule.name.as_str());
        }
    }
    selected
}

/// The images and anchors that are bound already, or are to be.
fn find_links<'p>(page: &'p AnnotatedPage, is_offered: impl Fn(Element) -> bool) -> Vec<Link<'p>> {
    let mut links = Vec::new();
    for element in page.document.elements() {
        let Some(group) = link_group(element) else {
            continue;
        };

        let bound_id = bound_link_id(page, element, group);
        if bound_id.is_some() || is_offered(element) {
            links.push(Link {
                element,
                group,
                bound_id,
            });
        }
    }
    links
}

fn bound_link_id<'p>(page: &'p AnnotatedPage, element: Element, group: Group) -> Option<&'p str> {
    for binding in page.bindings(element) {
        if let Key::Link(own_group, id, _) = &binding.key
            && *own_group == group
        {
            return Some(id);
        }
    }
    None
}

fn bound_meta_names<'p>(page: &'p AnnotatedPage) -> FxHashSet<&'p str> {
    let mut names = FxHashSet::default();
    for clause in page.annotations().flat_map(|own| &own.clauses) {
        if let Some(binding) = clause.binding()
            && let Key::Meta(name) = &binding.key
        {
            names.insert(name.as_ref());
        }
    }
    names
}

/// Adds the occurrences of one element to those of its page.
struct Collector<'f, 'd> {
    element: Element<'d>,
    tag: StartTag<'d>,
    note: Option<Box<str>>,
    found: &'f mut Vec<OccurrenceKey<'d>>,
    /// Where this element's occurrences start in `found`.
    first_own: usize,
}

impl<'f, 'd> Collector<'f, 'd> {
    /// Nothing if the parser supplied the element, so that it has no tag to hold attributes.
    fn new(
        page: &AnnotatedPage,
        element: Element<'d>,
        found: &'f mut Vec<OccurrenceKey<'d>>,
    ) -> Option<Self> {
        Some(Self {
            element,
            tag: element.start_tag()?,
            note: page.note(element),
            first_own: found.len(),
            found,
        })
    }

    fn add_bound(&mut self, page: &AnnotatedPage<'d>) {
        for binding in page.bindings(self.element) {
            if let BoundPart::Attribute(name) = binding.target {
                self.add(name, binding.key.clone().into_owned(), Status::Bound);
            }
        }
    }

    fn add_link(&mut self, link: &LinkId) {
        let status = if link.is_bound {
            Status::Bound
        } else {
            Status::New
        };
        let source = self.element.attribute("src").unwrap_or_default();
        let has_data_url = starts_with_ignoring_case(source, "data:");

        for field in link.group.fields() {
            // A `data:` URL is the image itself, which does not belong in a language file.
            if field == Field::Src && has_data_url {
                continue;
            }
            let key = Key::Link(link.group, link.id.clone().into(), field);
            self.add(field.attribute(), key, status);
        }

        // This includes the fields that `add_bound` has claimed.
        for occurrence in self.found.iter_mut().skip(self.first_own) {
            if matches!(&occurrence.entry.key, Key::Link(_, id, _) if *id == link.id) {
                occurrence.entry.plain_id.clone_from(&link.plain_id);
            }
        }
    }

    /// The first meta tag of a name gets that name as its key. Any later one is a message.
    fn add_meta(&mut self, used_names: &mut FxHashSet<&str>) {
        let Some(name) = meta_name(self.element) else {
            return;
        };

        let is_first = used_names.insert(name);
        if is_first && self.element.attribute("content").is_some() {
            self.add("content", Key::Meta(name.into()), Status::New);
        } else {
            self.add_message("content");
        }
    }

    /// Adds the attributes that hold text, and those `selected` by the settings.
    fn add_messages(&mut self, selected: &[&str]) {
        for name in text_attributes(self.element) {
            self.add_message(name);
        }
        for name in selected {
            self.add_message(name);
        }
    }

    /// Adds an attribute as a message, under its name as the page spells it.
    fn add_message(&mut self, name: &str) {
        if let Some(attribute) = self.tag.find(name) {
            let spelled_name = self.tag.name_of(attribute);
            self.add(spelled_name, UNNAMED, Status::Unnamed);
        }
    }

    /// Adds an attribute, unless it is claimed already or is a new text without words.
    fn add(&mut self, name: &'d str, key: Key<'static>, mut status: Status) {
        if self.is_claimed(name) {
            return;
        }

        let place = self.tag.place(name);
        let is_url = links::is_url_attribute(name);
        let spacing = if is_url { Spacing::Keep } else { Spacing::Fold };
        let message = Message::of_attribute(self.element.document(), place.span(), spacing);

        let needs_words = status != Status::Bound && !matches!(key, Key::Link(..) | Key::Lang);
        if needs_words && !message.has_words() {
            return;
        }

        // The binding of one field of an image or anchor covers those that it does not have.
        if matches!(place, AttributePlace::Absent { .. }) && key != Key::Lang {
            status = Status::Bound;
        }

        let mut entry = Entry::new(key, message, place.span());
        entry.is_url = links::may_be_followed(name);
        entry.note = self.note.clone();
        self.found.push(OccurrenceKey {
            element: Some(self.element),
            container: Container::Attribute { name, place },
            entry,
            status,
        });
    }

    fn is_claimed(&self, attribute: &str) -> bool {
        let mut own = self.found.iter().skip(self.first_own);
        own.any(|occurrence| match occurrence.container {
            Container::Attribute { name, .. } => name.eq_ignore_ascii_case(attribute),
            _ => false,
        })
    }
}

//! The attributes that take a value: `lang`, meta tags, images, anchors, and text in attributes.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::binding::Target;
use super::naming::{self, LinkId};
use super::options::Extraction;
use super::scan::{Place, Scan, Site, Status};
use crate::base::diagnostic::Diagnostics;
use crate::base::source::starts_with_ignoring_case;
use crate::catalog::{Entry, Field, Group, Key};
use crate::html::edit::AttributeName;
use crate::html::{AttributePlace, Element, ElementId, StartTag};
use crate::links;
use crate::message::{Message, Roles, Spacing};

const TEXTUAL_META: [&str; 14] = [
    "description",
    "keywords",
    "author",
    "application-name",
    "og:title",
    "og:description",
    "og:site_name",
    "og:image:alt",
    "twitter:title",
    "twitter:description",
    "twitter:image:alt",
    "twitter:label1",
    "twitter:label2",
    "twitter:text:title",
];

fn holds_text(element: Element, name: &str) -> bool {
    match name {
        // On a style sheet, `title` names a set that scripts switch by.
        "title" => {
            !element.is("style")
                && !element
                    .attribute("rel")
                    .is_some_and(|rel| rel.contains("stylesheet"))
        }
        "alt" | "placeholder" | "label" | "abbr" | "data-monster-head" => true,
        "aria-label"
        | "aria-description"
        | "aria-placeholder"
        | "aria-roledescription"
        | "aria-valuetext"
        | "aria-braillelabel"
        | "aria-brailleroledescription"
        | "aria-colindextext"
        | "aria-rowindextext" => true,
        "value" if element.is("input") => {
            let is = |kind| element.attribute_is("type", kind);
            // A named submit button sends its value to the server.
            is("button") || is("reset") || is("submit") && element.attribute("name").is_none()
        }
        _ => name.starts_with("data-monster-option-labels-") && AttributeName::is_valid(name),
    }
}

fn meta_name(element: Element) -> Option<&'static str> {
    let is_named =
        |name: &&str| element.attribute_is("name", name) || element.attribute_is("property", name);
    element
        .is("meta")
        .then(|| TEXTUAL_META.into_iter().find(is_named))?
}

fn link_group(element: Element) -> Option<Group> {
    match element.name() {
        "img"
            if ["alt", "title", "src"]
                .iter()
                .any(|name| element.attribute(name).is_some()) =>
        {
            Some(Group::Image)
        }
        "a" if element.is_html() && element.attribute("href").is_some() => Some(Group::Anchor),
        _ => None,
    }
}

/// The sites of one element. Each attribute has at most one.
struct Collector<'s, 'd> {
    element: Element<'d>,
    tag: StartTag<'d>,
    note: Option<Box<str>>,
    sites: &'s mut Vec<Site<'d>>,
    first: usize,
}

impl<'d> Collector<'_, 'd> {
    fn add(&mut self, name: &'d str, key: Key<'static>, status: Status) {
        let is_taken = |site: &Site| matches!(&site.place, Place::Attribute { name: own, .. } if own.eq_ignore_ascii_case(name));
        if self.sites.iter().skip(self.first).any(is_taken) {
            return;
        }
        let (place, is_url) = (self.tag.place(name), links::is_url_attribute(name));
        let spacing = if is_url { Spacing::Keep } else { Spacing::Fold };
        let is_present = matches!(place, AttributePlace::Present { .. });
        let message = Message::of_attribute(self.element.document(), place.span(), spacing);
        if status != Status::Bound
            && !matches!(key, Key::Link(..) | Key::Lang)
            && !message.has_words()
        {
            return;
        }
        // The binding of one field of an image or anchor covers those that it does not have.
        let status = if is_present || key == Key::Lang {
            status
        } else {
            Status::Bound
        };
        let entry = Entry {
            is_url,
            note: self.note.clone(),
            ..Entry::new(key, message, place.span())
        };
        self.sites.push(Site {
            element: Some(self.element),
            place: Place::Attribute { name, place },
            entry,
            status,
        });
    }

    /// Adds an attribute as a message, under its name as the page spells it.
    fn add_message(&mut self, name: &str) {
        if let Some(written) = self
            .tag
            .find(name)
            .map(|attribute| self.tag.name_of(attribute))
        {
            self.add(written, Key::Text("".into()), Status::Unnamed);
        }
    }

    fn add_link(&mut self, link: &LinkId) {
        let is_embedded = self
            .element
            .attribute("src")
            .is_some_and(|src| starts_with_ignoring_case(src, "data:"));
        for field in link
            .group
            .fields()
            .into_iter()
            .filter(|&field| field != Field::Src || !is_embedded)
        {
            let key = Key::Link(link.group, Cow::Owned(link.id.clone()), field);
            self.add(
                field.attribute(),
                key,
                if link.is_bound {
                    Status::Bound
                } else {
                    Status::New
                },
            );
        }
        let own = self.sites.iter_mut().skip(self.first);
        for site in
            own.filter(|site| matches!(&site.entry.key, Key::Link(_, id, _) if *id == link.id))
        {
            site.entry.plain_id.clone_from(&link.plain_id);
        }
    }
}

pub fn find<'d>(
    scan: &Scan<'d>,
    roles: &Roles,
    extraction: Option<&Extraction>,
    problems: &mut Diagnostics,
) -> Vec<Site<'d>> {
    let document = scan.document;
    let is_offered = |element: Element| extraction.is_some() && roles.is_allowed(element);
    let mut extra = FxHashMap::<ElementId, Vec<&str>>::default();
    for rule in extraction
        .into_iter()
        .flat_map(|extraction| &extraction.attributes)
    {
        for element in document.select(&rule.selector) {
            extra
                .entry(element.id())
                .or_default()
                .push(rule.name.as_str());
        }
    }
    let links = document.elements().filter_map(|element| {
        let group = link_group(element)?;
        let bound = scan.bindings(element).find_map(|(_, key)| match key {
            Key::Link(own, id, _) if *own == group => Some(&**id),
            _ => None,
        });
        (bound.is_some() || is_offered(element)).then_some((element, group, bound))
    });
    let links = naming::name_links(links, problems);
    let bound = document
        .elements()
        .flat_map(|element| scan.bindings(element));
    let mut meta_names: FxHashSet<&str> = bound
        .filter_map(|(_, key)| {
            if let Key::Meta(name) = key {
                Some(&**name)
            } else {
                None
            }
        })
        .collect();
    let mut sites = Vec::new();
    for element in document.elements() {
        let is_root = extraction.is_some() && element.is("html");
        let (link, extra, meta) = (
            links.get(&element.id()),
            extra.get(&element.id()),
            meta_name(element),
        );
        let texts = || {
            element
                .attributes()
                .map(|(name, _)| name)
                .filter(move |name| holds_text(element, name))
        };
        let offers_more =
            is_offered(element) && (extra.is_some() || meta.is_some() || texts().next().is_some());
        let has_sites =
            is_root || offers_more || link.is_some() || scan.bindings(element).next().is_some();
        let Some(tag) = has_sites.then(|| element.start_tag()).flatten() else {
            continue;
        };
        let mut collector = Collector {
            element,
            tag,
            note: scan.note(element),
            first: sites.len(),
            sites: &mut sites,
        };
        for (target, key) in scan.bindings(element) {
            if let Target::Attribute(name) = target {
                collector.add(name, key.clone().into_owned(), Status::Bound);
            }
        }
        if is_root {
            collector.add("lang", Key::Lang, Status::New);
        }
        if let Some(link) = link {
            collector.add_link(link);
        }
        if offers_more {
            match meta {
                Some(name) if meta_names.insert(name) && element.attribute("content").is_some() => {
                    collector.add("content", Key::Meta(name.into()), Status::New);
                }
                Some(_) => collector.add_message("content"),
                None => {}
            }
            texts()
                .chain(extra.into_iter().flatten().copied())
                .for_each(|name| collector.add_message(name));
        }
    }
    sites
}

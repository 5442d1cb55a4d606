//! Lays a page's entries out as its part of `data.yaml`.
//!
//! ```yaml
//! lang: en
//! title: Shop
//! images:
//!   - id: pot-pot-png
//!     source: pot.png
//!     alt: Pot
//! text:
//!   - id: add-to-cart
//!     text: Add to cart
//! ```

use indexmap::IndexMap;

use super::entry::Entry;
use super::key::{Field, Group, Key};
use crate::base::language::Language;
use crate::yaml::OwnedValue;

/// The `type` of every item under `translations`.
pub const EMBEDDED_TYPE: &str = "application/json";

/// The entries that `data.yaml` lists. A hand-written path is its author's to fill in.
pub fn listed(entries: &[Entry]) -> impl Iterator<Item = &Entry> {
    entries.iter().filter(|entry| {
        !entry.is_repeat && entry.is_in_page() && !matches!(entry.key, Key::Custom(_))
    })
}

/// The sections of a page's data with their keys, all but `export` and `modifications`.
pub fn sections(entries: &[Entry]) -> Vec<(&'static str, OwnedValue<'_>)> {
    let mut language = None;
    let mut title = None;
    let mut meta = Vec::new();
    let mut images = Links::default();
    let mut anchors = Links::default();
    let mut texts = Vec::new();
    let mut json_strings = Vec::new();

    for entry in listed(entries) {
        let source = entry.source();
        match &entry.key {
            Key::Lang => language = Some(("lang", lang(source))),
            Key::Title => title = Some(("title", OwnedValue::text(source))),
            Key::Meta(name) => meta.push((&**name, OwnedValue::text(source))),
            Key::Text(id) => texts.push(text_item(id, entry)),
            Key::Link(group, id, field) => {
                let links = match group {
                    Group::Image => &mut images,
                    Group::Anchor => &mut anchors,
                };
                links.entry(id).or_default().push((*field, entry));
            }
            Key::Embedded(steps) => json_strings.push(JsonString { steps, source }),
            Key::Custom(_) => {}
        }
    }

    // Only the sections that have anything in them are written, and in this order.
    let mut sections = Vec::new();
    sections.extend(language);
    sections.extend(title);
    if !meta.is_empty() {
        sections.push(("meta", OwnedValue::map(meta)));
    }

    let lists = [
        ("images", link_items(images)),
        ("anchors", link_items(anchors)),
        ("text", texts),
        ("translations", json_items(json_strings)),
    ];
    for (name, items) in lists {
        if !items.is_empty() {
            sections.push((name, OwnedValue::List(items)));
        }
    }
    sections
}

/// The attributes of each image, or of each anchor, by the element's id.
type Links<'e> = IndexMap<&'e str, Vec<(Field, &'e Entry)>>;

/// A string of embedded JSON, with the steps that still lead to it.
struct JsonString<'e> {
    steps: &'e [String],
    source: &'e str,
}

/// Null keeps a page as it is, which suits one without a `lang` or with one that a server fills in.
fn lang(source: &str) -> OwnedValue<'_> {
    match source.parse::<Language>() {
        Ok(_) => OwnedValue::text(source),
        Err(_) => OwnedValue::Null,
    }
}

/// The keys that every item starts with.
fn id_and_note<'e>(id: &'e str, note: Option<&'e str>) -> Vec<(&'e str, OwnedValue<'e>)> {
    let mut fields = vec![("id", OwnedValue::text(id))];
    if let Some(note) = note {
        fields.push(("note", OwnedValue::text(note)));
    }
    fields
}

fn text_item<'e>(id: &'e str, entry: &'e Entry) -> OwnedValue<'e> {
    let mut fields = id_and_note(id, entry.note.as_deref());
    fields.push(("text", OwnedValue::text(entry.source())));
    OwnedValue::map(fields)
}

fn link_items(links: Links<'_>) -> Vec<OwnedValue<'_>> {
    let mut items = Vec::with_capacity(links.len());

    for (id, mut attributes) in links {
        // They are written in the order in which `Field` declares them.
        attributes.sort_by_key(|(field, _)| *field as u8);
        let note = attributes
            .first()
            .and_then(|(_, entry)| entry.note.as_deref());

        let mut fields = id_and_note(id, note);
        for (field, entry) in attributes {
            fields.push((field.data_key(), OwnedValue::text(entry.source())));
        }
        items.push(OwnedValue::map(fields));
    }
    items
}

/// An item for each block of JSON. The first step to a string is the id of its block.
fn json_items(strings: Vec<JsonString<'_>>) -> Vec<OwnedValue<'_>> {
    let mut items = Vec::new();

    for (id, strings) in by_first_step(strings) {
        items.push(OwnedValue::map([
            ("id", OwnedValue::text(id)),
            ("type", OwnedValue::text(EMBEDDED_TYPE)),
            ("translations", json_value("translations", strings)),
        ]));
    }
    items
}

/// Groups strings by their first step, and takes that step off each of them.
fn by_first_step(strings: Vec<JsonString<'_>>) -> IndexMap<&str, Vec<JsonString<'_>>> {
    let mut groups = IndexMap::<&str, Vec<JsonString>>::new();

    for JsonString { steps, source } in strings {
        if let Some((first, steps)) = steps.split_first() {
            let group = groups.entry(first).or_default();
            group.push(JsonString { steps, source });
        }
    }
    groups
}

/// Rebuilds the value under `key` from the strings in it.
fn json_value<'e>(key: &str, strings: Vec<JsonString<'e>>) -> OwnedValue<'e> {
    if let [JsonString { steps: [], source }] = strings.as_slice() {
        let source = OwnedValue::text(*source);
        // A bare `original` would make its object look like a translation with its source.
        if key == "original" {
            return OwnedValue::map([("original", source.clone()), ("text", source)]);
        }
        return source;
    }

    let mut members = Vec::new();
    let mut is_list = true;
    for (name, strings) in by_first_step(strings) {
        // The steps into a list are 0, 1, 2 and so on.
        is_list = is_list && name == members.len().to_string();
        members.push((name, json_value(name, strings)));
    }

    if is_list {
        OwnedValue::List(members.into_iter().map(|(_, value)| value).collect())
    } else {
        OwnedValue::map(members)
    }
}

//! Lays a page's entries out as its part of `data.yaml`.

use std::borrow::Cow;

use indexmap::IndexMap;

use super::entry::Entry;
use super::key::{Field, Group, Key};
use crate::yaml::Value;

pub const EMBEDDED_TYPE: &str = "application/json";

/// The entries that `data.yaml` lists. A hand-written path is its author's to fill in.
pub fn listed(entries: &[Entry]) -> impl Iterator<Item = &Entry> {
    entries.iter().filter(|entry| {
        !entry.is_repeat && entry.is_in_page() && !matches!(entry.key, Key::Custom(_))
    })
}

/// Everything but `export` and `modifications`.
pub fn sections(entries: &[Entry]) -> Vec<(&'static str, Value<'_>)> {
    let (mut lang, mut title) = (None, None);
    let (mut meta, mut texts, mut embedded) = (Vec::new(), Vec::new(), Vec::new());
    let (mut images, mut anchors) = (IndexMap::<_, Vec<_>>::new(), IndexMap::<_, Vec<_>>::new());
    for entry in listed(entries) {
        let source = Value::text(entry.source());
        match &entry.key {
            // Null keeps the page as it is, without a `lang` or with one that a server fills in.
            Key::Lang
                if entry
                    .source()
                    .parse::<crate::base::language::Language>()
                    .is_err() =>
            {
                lang = Some(Value::Null)
            }
            Key::Lang => lang = Some(source),
            Key::Title => title = Some(source),
            Key::Meta(name) => meta.push((Cow::from(&**name), source)),
            Key::Text(id) => texts.push(item(id, entry, [("text", source)])),
            Key::Link(Group::Image, id, field) => {
                images.entry(&**id).or_default().push((*field, entry))
            }
            Key::Link(Group::Anchor, id, field) => {
                anchors.entry(&**id).or_default().push((*field, entry))
            }
            Key::Embedded(steps) => embedded.push((&**steps, entry)),
            Key::Custom(_) => {}
        }
    }
    let list = |items: Vec<_>| (!items.is_empty()).then_some(Value::List(items));
    let blocks = by_first_step(embedded).into_iter().map(|(id, strings)| {
        Value::map([
            ("id", Value::text(id)),
            ("type", Value::text(EMBEDDED_TYPE)),
            ("translations", json(strings, false)),
        ])
    });
    let sections = [
        ("lang", lang),
        ("title", title),
        ("meta", (!meta.is_empty()).then_some(Value::Map(meta))),
        (
            "images",
            list(images.into_iter().filter_map(link).collect()),
        ),
        (
            "anchors",
            list(anchors.into_iter().filter_map(link).collect()),
        ),
        ("text", list(texts)),
        ("translations", list(blocks.collect())),
    ];
    sections
        .into_iter()
        .filter_map(|(name, value)| Some((name, value?)))
        .collect()
}

fn item<'e>(
    id: &'e str,
    entry: &'e Entry,
    fields: impl IntoIterator<Item = (&'e str, Value<'e>)>,
) -> Value<'e> {
    let note = entry
        .note
        .as_deref()
        .map(|note| ("note", Value::text(note)));
    Value::map(
        [("id", Value::text(id))]
            .into_iter()
            .chain(note)
            .chain(fields),
    )
}

fn link<'e>((id, mut fields): (&'e str, Vec<(Field, &'e Entry)>)) -> Option<Value<'e>> {
    fields.sort_by_key(|(field, _)| *field as u8);
    let values = fields
        .iter()
        .map(|(field, entry)| (field.data_key(), Value::text(entry.source())));
    Some(item(id, fields.first()?.1, values))
}

type Strings<'e> = Vec<(&'e [String], &'e Entry)>;

fn by_first_step(strings: Strings<'_>) -> IndexMap<&str, Strings<'_>> {
    let mut groups = IndexMap::<_, Strings>::new();
    for (first, rest, entry) in strings
        .into_iter()
        .filter_map(|(steps, entry)| Some((steps.first()?, steps.get(1..)?, entry)))
    {
        groups
            .entry(first.as_str())
            .or_default()
            .push((rest, entry));
    }
    groups
}

fn json(strings: Strings<'_>, is_named_original: bool) -> Value<'_> {
    if let [([], entry)] = strings.as_slice() {
        let source = Value::text(entry.source());
        // A bare `original` would make its object look like a translation with its source.
        return if is_named_original {
            Value::map([("original", source.clone()), ("text", source)])
        } else {
            source
        };
    }
    let members = by_first_step(strings);
    let is_list = members
        .keys()
        .enumerate()
        .all(|(position, name)| *name == position.to_string());
    let members = members
        .into_iter()
        .map(|(name, strings)| (name, json(strings, name == "original")));
    if is_list {
        Value::List(members.map(|(_, value)| value).collect())
    } else {
        Value::map(members)
    }
}

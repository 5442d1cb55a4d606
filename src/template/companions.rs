//! Slots for what has to change along with a translated value, or the built page would be wrong.
//!
//! | When this is replaced | This follows |
//! |---|---|
//! | the text of an `option` without `value` | It gets the source text as its `value`. |
//! | the `src` of an image | Its `srcset`, and the `source`s of its `picture`, are removed. |
//! | a text that structured data repeats | The data takes the same translation. |
//!
//! None of them has an entry of its own, so translators never see them.

use rustc_hash::FxHashMap;

use super::entries::{EntryId, EntryUse, Merged};
use super::occurrence::Container;
use super::slot::{Echo, OptionValue, Slot, SlotKind};
use super::{schema, structured};
use crate::base::source::{Span, after, before};
use crate::catalog::{Field, Key, Need};
use crate::html::{Attribute, AttributePlace, Document, Element, ElementId};
use crate::message::{Message, Roles, Spacing};

/// The attributes with which an image offers other files than its `src`. The last two are those of
/// lazy loaders.
const CANDIDATE_ATTRIBUTES: [&str; 4] = ["srcset", "sizes", "data-srcset", "data-sizes"];
/// How many equal texts an echo may draw on. Without a limit, a page that repeats one text in many
/// links and many strings would take quadratic space.
const MOST_EQUAL_TEXTS: usize = 8;

pub fn slots(document: &Document, roles: &Roles, merged: &Merged) -> Vec<Slot> {
    let mut slots = Vec::new();
    add_option_values(&mut slots, document, merged);
    add_old_images(&mut slots, document, merged);
    add_echoes(&mut slots, document, roles, merged);
    slots
}

/// The uses that start within `span`.
fn uses_in<'m, 'd>(merged: &'m Merged<'d>, span: Span) -> impl Iterator<Item = &'m EntryUse<'d>> {
    let uses = &merged.uses;
    let first = uses.partition_point(|used| used.span.start() < span.start());
    let from_first = uses.iter().skip(first);
    from_first.take_while(move |used| used.span.start() < span.end())
}

fn add_option_values(slots: &mut Vec<Slot>, document: &Document, merged: &Merged) {
    for option in document.elements() {
        if option.is("option")
            && option.attribute("value").is_none()
            && let Some(tag) = option.start_tag()
            && let Some(inner) = option.inner()
        {
            let entries = uses_in(merged, inner)
                .filter(|used| matches!(used.container, Container::Content(_)))
                .map(|used| used.entry);
            let value = OptionValue {
                entries: entries.collect(),
                place: tag.place("value"),
                text: Message::of_text_in(option),
            };

            slots.push(Slot {
                span: value.place.span(),
                kind: SlotKind::OptionValue(Box::new(value)),
            });
        }
    }
}

fn add_old_images(slots: &mut Vec<Slot>, document: &Document, merged: &Merged) {
    let mut src_by_picture = FxHashMap::<ElementId, EntryId>::default();

    for used in &merged.uses {
        if matches!(merged.entries[used.entry].key, Key::Link(.., Field::Src))
            && let Some(image) = used.element
        {
            add_candidates(slots, image, used.entry, merged);
            if let Some(picture) = image.parent().filter(|parent| parent.is("picture")) {
                src_by_picture.insert(picture.id(), used.entry);
            }
        }
    }

    for source in document.elements().filter(|element| element.is("source")) {
        if let Some(parent) = source.parent()
            && let Some(&src) = src_by_picture.get(&parent.id())
            && let Some(span) = source.tag_span()
        {
            let srcset = srcset_entry(source, merged);
            let kind = SlotKind::OldImage { src, srcset };
            slots.push(Slot { span, kind });
        }
    }
}

/// Adds the slots for the attributes that would overrule the image's `src`.
fn add_candidates(slots: &mut Vec<Slot>, image: Element, src: EntryId, merged: &Merged) {
    let Some(tag) = image.start_tag() else {
        return;
    };
    let srcset = srcset_entry(image, merged);

    for attribute in &tag.attributes {
        let name = tag.name_of(attribute).to_ascii_lowercase();

        if CANDIDATE_ATTRIBUTES.contains(&name.as_str()) {
            slots.push(Slot {
                span: removable_span(attribute, image.document().text()),
                kind: SlotKind::OldImage { src, srcset },
            });
        } else if name == "data-src" {
            // A lazy loader copies this into `src`, and may fail if it is gone.
            slots.push(Slot {
                span: attribute.value,
                kind: SlotKind::Attribute {
                    entry: src,
                    place: attribute.place(),
                },
            });
        }
    }
}

/// The entry of the element's `srcset`, which it has only through a binding or a setting.
fn srcset_entry(element: Element, merged: &Merged) -> Option<EntryId> {
    let is_srcset = |used: &&EntryUse| match used.container {
        Container::Attribute { name, .. } => name.eq_ignore_ascii_case("srcset"),
        _ => false,
    };
    let used = uses_in(merged, element.tag_span()?).find(is_srcset)?;
    Some(used.entry)
}

/// An attribute with the white space before it, unless that has to keep its neighbours apart.
fn removable_span(attribute: &Attribute, text: &str) -> Span {
    let span = attribute.span();
    let ends_value = |c: char| c.is_ascii_whitespace() || c == '>';
    if !after(text, span.end()).starts_with(ends_value) {
        return span;
    }

    let preceding = before(text, span.start()).trim_ascii_end();
    Span::new(preceding.len(), span.end())
}

/// One value of prose in structured data.
struct StructuredValue {
    span: Span,
    message: Message,
    /// The attribute that holds it. Without one, it is a JSON string.
    attribute: Option<AttributePlace>,
}

fn add_echoes(slots: &mut Vec<Slot>, document: &Document, roles: &Roles, merged: &Merged) {
    let mut values = structured_values(document, roles);
    values.retain(|value| uses_in(merged, value.span).next().is_none());
    if values.is_empty() {
        return;
    }

    let mut entries_by_text = FxHashMap::<String, Vec<EntryId>>::default();
    for (id, entry) in merged.entries.iter() {
        if entry.need == Need::Always
            && let Some(plain) = entry.message.without_markup()
        {
            let equal = entries_by_text.entry(plain.text().to_owned()).or_default();
            if equal.len() < MOST_EQUAL_TEXTS {
                equal.push(id);
            }
        }
    }

    for value in values {
        if let Some(entries) = entries_by_text.get(value.message.text()) {
            let echo = Echo {
                entries: entries.clone(),
                attribute: value.attribute,
            };
            slots.push(Slot {
                span: value.span,
                kind: SlotKind::Echo(Box::new(echo)),
            });
        }
    }
}

fn structured_values(document: &Document, roles: &Roles) -> Vec<StructuredValue> {
    let mut values = Vec::new();

    for element in document.elements().filter(|&own| roles.is_allowed(own)) {
        if structured::is_json_ld(element) {
            // Nobody asked for this script to be translated, so a fault in it is not bob's to report.
            for (span, message) in structured::prose_in(element).unwrap_or_default() {
                values.push(StructuredValue {
                    span,
                    message,
                    attribute: None,
                });
            }
        } else if schema::is_prose_meta(element)
            && let Some(tag) = element.start_tag()
        {
            let place = tag.place("content");
            values.push(StructuredValue {
                span: place.span(),
                message: Message::of_attribute(document, place.span(), Spacing::Fold),
                attribute: Some(place),
            });
        }
    }
    values
}

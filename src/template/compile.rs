//! A page that was parsed once, and is now its source with a list of slots.

use std::cmp::Reverse;

use super::binding;
use super::naming;
use super::options::Extraction;
use super::scan::{Place, Scan};
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::language::{Direction, Language, PluralForm};
use crate::base::source::{SourceFile, Span};
use crate::catalog::{Entry, Key, Need};
use crate::html::{AttributePlace, Document, Element, Quote, TokenKind, charset};
use crate::message::{Holder, Tags};

/// A range of the source that may render as something else. Slots can lie inside one another.
#[derive(Debug)]
pub(super) struct Slot {
    pub span: Span,
    pub kind: SlotKind,
}

/// Entries go by their index.
#[derive(Debug)]
pub(super) enum SlotKind {
    /// What `prepare` added.
    Annotation,
    /// Bindings with paths that bob does not know. Unless the data has them, they are the page's own.
    CustomAnnotation(Box<[usize]>),
    Attribute {
        entry: usize,
        place: AttributePlace,
    },
    Content {
        entry: usize,
        markup: Box<Markup>,
    },
    /// A JSON string, and the plural forms that may take its place.
    Json {
        entry: usize,
        forms: Vec<(PluralForm, usize)>,
    },
    JsonForm {
        entry: usize,
        form: PluralForm,
    },
    /// A `dir`, which is set when the language's direction is not `from`.
    Direction {
        place: AttributePlace,
        from: Direction,
    },
    /// The declaration to add if the page stops being ASCII.
    Charset(Box<str>),
    Hook(usize),
}

#[derive(Debug)]
pub(super) struct Markup {
    pub tags: Vec<Tags>,
    pub comments: Vec<Span>,
    pub can_be_wrapped: bool,
}

#[derive(Debug)]
pub struct Template {
    pub(super) file: SourceFile,
    /// By start; of two that start together, an insertion or the outer one comes first.
    pub(super) slots: Vec<Slot>,
    pub(super) entries: Vec<Entry>,
    language: Option<Language>,
}

impl Template {
    /// With `extraction`, text without a binding gets a slot too. Nothing if the page has an error.
    pub fn compile(
        file: SourceFile,
        extraction: Option<&Extraction>,
        problems: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        Ok(Self::compile_with(file, extraction, problems, |_, _| (Vec::new(), ()))?.0)
    }

    /// `hooks` names further ranges, which the caller writes through [`super::Hooks`] by index.
    pub fn compile_with<T>(
        file: SourceFile,
        extraction: Option<&Extraction>,
        problems: &mut Diagnostics,
        hooks: impl FnOnce(&Document, &mut Diagnostics) -> (Vec<Span>, T),
    ) -> Result<(Self, T), Reported> {
        problems.unless_failed(|problems| {
            let document = problems.record(Document::parse_marked(&file, |tag| {
                binding::marker_key(tag).is_some()
            }))?;
            let mut scan = Scan::new(&document, extraction, problems);
            let sites = std::mem::take(&mut scan.sites);
            let language = sites.iter().find(|site| site.entry.key == Key::Lang);
            let root = language.and_then(|site| {
                site.element
                    .filter(|_| matches!(site.place, Place::Attribute { .. }))
            });
            let language = root.and_then(|root| {
                root.attribute("lang")
                    .or(root.attribute("xml:lang"))?
                    .parse()
                    .ok()
            });
            let shares = naming::share_entries(&document, &sites, problems);
            let (entries, places) = naming::into_entries(sites, shares);
            let mut slots = value_slots(places, &entries);
            slots.extend(annotation_slots(&scan, &entries));
            if let Some((root, entry)) =
                root.zip(entries.iter().position(|entry| entry.key == Key::Lang))
            {
                slots.extend(language_slots(root, entry, language.as_ref()));
            }
            let declaration = file
                .text()
                .is_ascii()
                .then(|| charset::missing_declaration(&document))
                .flatten();
            slots.extend(declaration.map(|splice| Slot {
                span: splice.span,
                kind: SlotKind::Charset(splice.text.into()),
            }));
            let (spans, hooked) = hooks(&document, problems);
            slots.extend(spans.into_iter().enumerate().map(|(index, span)| Slot {
                span,
                kind: SlotKind::Hook(index),
            }));
            slots.sort_by_key(|slot| {
                (
                    slot.span.start(),
                    !slot.span.is_empty(),
                    Reverse(slot.span.end()),
                    slot.rank(),
                )
            });
            slots.shrink_to_fit();
            drop(scan);
            drop(document);
            Ok((
                Self {
                    file,
                    slots,
                    entries,
                    language,
                },
                hooked,
            ))
        })
    }

    pub fn file(&self) -> &SourceFile {
        &self.file
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// What its `html` element says.
    pub fn language(&self) -> Option<&Language> {
        self.language.as_ref()
    }
}

impl Slot {
    /// Orders slots with one range.
    fn rank(&self) -> u8 {
        match self.kind {
            // `alt` must get its `="…"` before another attribute is added behind it.
            SlotKind::Attribute {
                place:
                    AttributePlace::Present {
                        quote: Quote::NoValue,
                        ..
                    },
                ..
            } => 0,
            // A hook for an attribute yields to a translator's value, but one for content does not.
            SlotKind::Content { .. } => 3,
            SlotKind::Hook(_) => 2,
            _ => 1,
        }
    }
}

fn value_slots(places: Vec<(Span, Place, usize)>, entries: &[Entry]) -> Vec<Slot> {
    let mut slots = Vec::<Slot>::with_capacity(places.len());
    for (span, place, entry) in places {
        let kind = match place {
            Place::Attribute { place, .. } => SlotKind::Attribute { entry, place },
            Place::Content {
                holder,
                tags,
                comments,
            } => SlotKind::Content {
                entry,
                markup: Box::new(Markup {
                    tags,
                    comments,
                    can_be_wrapped: holder != Holder::Element,
                }),
            },
            Place::Json => SlotKind::Json {
                entry,
                forms: Vec::new(),
            },
            Place::JsonForm(form) => match slots.last_mut() {
                Some(Slot {
                    kind: SlotKind::Json { forms, .. },
                    ..
                }) if entries
                    .get(entry)
                    .is_some_and(|own| own.need == Need::Uncounted) =>
                {
                    forms.push((form, entry));
                    continue;
                }
                _ => SlotKind::JsonForm { entry, form },
            },
        };
        slots.push(Slot { span, kind });
    }
    slots
}

fn annotation_slots(scan: &Scan, entries: &[Entry]) -> Vec<Slot> {
    let markers = scan.document.tokens().iter().filter(|token| {
        matches!(
            token.kind,
            TokenKind::MarkerStart { .. } | TokenKind::MarkerEnd
        )
    });
    let mut slots: Vec<_> = markers
        .map(|token| Slot {
            span: token.span,
            kind: SlotKind::Annotation,
        })
        .collect();
    let custom = entries
        .iter()
        .enumerate()
        .filter(|(_, entry)| matches!(entry.key, Key::Custom(_)));
    let custom: rustc_hash::FxHashMap<_, _> =
        custom.map(|(index, entry)| (&entry.key, index)).collect();
    let slot = |span, bindings: &[binding::Binding]| {
        let keys = bindings
            .iter()
            .filter_map(|binding| binding.binds.as_ref().map(|(_, key)| key));
        let needs: Box<_> = keys
            .filter(|key| matches!(key, Key::Custom(_)))
            .map(|key| custom.get(key).copied().unwrap_or(usize::MAX))
            .collect();
        Slot {
            span,
            kind: if needs.is_empty() {
                SlotKind::Annotation
            } else {
                SlotKind::CustomAnnotation(needs)
            },
        }
    };
    for annotation in scan.annotations.values().flatten() {
        let whole = annotation
            .whole
            .map(|span| slot(span, &annotation.bindings));
        if !matches!(
            whole,
            Some(Slot {
                kind: SlotKind::Annotation,
                ..
            })
        ) {
            slots.extend(
                annotation
                    .bindings
                    .chunks(1)
                    .flat_map(|one| one.first().map(|binding| slot(binding.span, one))),
            );
        }
        slots.extend(whole);
    }
    slots
}

/// What follows a changed `lang`: `xml:lang` where it is present, and `dir`.
fn language_slots(root: Element, entry: usize, language: Option<&Language>) -> Vec<Slot> {
    let Some(tag) = root.start_tag() else {
        return Vec::new();
    };
    let stated = |element: Element| {
        [Direction::LeftToRight, Direction::RightToLeft]
            .into_iter()
            .find(|way| element.attribute_is("dir", way.as_str()))
    };
    let from = language
        .map(Language::direction)
        .or(stated(root))
        .unwrap_or(Direction::LeftToRight);
    let direction = |place: AttributePlace| Slot {
        span: place.span(),
        kind: SlotKind::Direction { place, from },
    };
    let twin = tag.find("xml:lang").map(|twin| Slot {
        span: twin.value,
        kind: SlotKind::Attribute {
            entry,
            place: twin.place(),
        },
    });
    // A `dir` on the body would overrule the one on the root.
    let body = root
        .document()
        .first("body")
        .filter(|&body| root.is("html") && stated(body) == Some(from));
    let body = body
        .and_then(Element::start_tag)
        .map(|body| direction(body.place("dir")));
    twin.into_iter()
        .chain([direction(tag.place("dir"))])
        .chain(body)
        .collect()
}

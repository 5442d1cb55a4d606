//! Compiles a page into a [`Template`]: its source, its entries, and a list of slots.
//!
//! There is a slot for each occurrence of an entry, for each annotation that rendering removes, for
//! what has to change along with the language, and for each range that the caller asks for. The
//! parsed tree is dropped, so a site's templates fit in memory together.

use rustc_hash::FxHashMap;

use super::binding::Clause;
use super::entries::{self, EntryId, EntryUse, Merged};
use super::occurrence::{Container, OccurrenceKey};
use super::options::Extraction;
use super::page::{self, AnnotatedPage};
use super::scan::Scan;
use super::slot::{self, Slot, SlotKind};
use super::{companions, isolation};
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::ids::IdVec;
use crate::base::language::{Direction, Language};
use crate::base::source::{LineEnd, SourceFile, Span};
use crate::catalog::{Entry, Key, Need};
use crate::html::{AttributePlace, Document, Element, TokenKind, charset};

/// A page that was parsed once, and can now be rendered in any language.
#[derive(Debug)]
pub struct Template {
    file: SourceFile,
    /// In the order of [`slot::sort`].
    pub(super) slots: Vec<Slot>,
    pub(super) entries: IdVec<EntryId, Entry>,
    language: Option<Language>,
    /// The direction of its language, or else the one that its root states.
    pub(super) direction: Option<Direction>,
    /// Whether its first line ends in a carriage return and a line feed.
    pub(super) has_crlf: bool,
}

impl Template {
    /// [`Self::compile_with`] without hooks.
    #[cfg(any(test, feature = "fuzz"))]
    pub fn compile(
        file: SourceFile,
        extraction: Option<&Extraction>,
        problems: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        let no_hooks = |_: &Document, _: &mut Diagnostics| (Vec::new(), ());
        let (template, ()) = Self::compile_with(file, extraction, problems, no_hooks)?;
        Ok(template)
    }

    /// With `extraction`, text without a binding gets a slot too, and so does what has to change
    /// around a text in a built site. Fails if the page has an error.
    ///
    /// `hooks` returns further ranges that the caller writes itself when rendering, and whatever
    /// else it wants to keep from the parsed page. [`Hooks::write`](super::Hooks::write) later gets
    /// a range's position in that list.
    pub fn compile_with<T>(
        file: SourceFile,
        extraction: Option<&Extraction>,
        problems: &mut Diagnostics,
        hooks: impl FnOnce(&Document, &mut Diagnostics) -> (Vec<Span>, T),
    ) -> Result<(Self, T), Reported> {
        let (mut compiled, (hook_spans, kept)) = problems.unless_failed(|problems| {
            let document = problems.record(page::parse(&file))?;
            let compiled = Compiled::new(&document, extraction, problems);
            Ok((compiled, hooks(&document, problems)))
        })?;

        for (index, span) in hook_spans.into_iter().enumerate() {
            let kind = SlotKind::Hook(index);
            compiled.slots.push(Slot { span, kind });
        }
        slot::sort(&mut compiled.slots);
        compiled.slots.shrink_to_fit();

        let template = Self {
            has_crlf: LineEnd::of(file.text()) == Some(LineEnd::CrLf),
            file,
            slots: compiled.slots,
            entries: compiled.entries,
            language: compiled.language,
            direction: compiled.direction,
        };
        Ok((template, kept))
    }

    /// A file that is no page, and whose caller writes the values of these entries itself.
    pub fn of_entries(file: SourceFile, entries: Vec<Entry>) -> Self {
        Self {
            file,
            slots: Vec::new(),
            entries: entries.into(),
            language: None,
            direction: None,
            has_crlf: false,
        }
    }

    pub fn file(&self) -> &SourceFile {
        &self.file
    }

    /// The values that the page takes, in the order in which they first occur.
    pub fn entries(&self) -> &[Entry] {
        self.entries.as_slice()
    }

    /// The language that its `html` element states.
    pub fn language(&self) -> Option<&Language> {
        self.language.as_ref()
    }
}

/// What a template keeps of its parsed page. The slots are not sorted yet.
struct Compiled {
    slots: Vec<Slot>,
    entries: IdVec<EntryId, Entry>,
    language: Option<Language>,
    direction: Option<Direction>,
}

impl Compiled {
    fn new(
        document: &Document,
        extraction: Option<&Extraction>,
        problems: &mut Diagnostics,
    ) -> Self {
        let mut scan = Scan::new(document, extraction, problems);
        super::naming::mark_referenced(document, &mut scan.occurrences);
        let root = language_element(&scan.occurrences);
        let language = root.and_then(stated_language);
        let direction = match &language {
            Some(language) => Some(language.direction()),
            None => root.and_then(stated_direction),
        };
        let merged = entries::merge(document.file(), scan.occurrences, problems);

        let mut surrounding_slots = Vec::new();
        if let Some(extraction) = extraction {
            surrounding_slots = companions::slots(document, &scan.roles, &merged);
            if extraction.isolate {
                let isolating =
                    isolation::slots(document, &scan.roles, root, &merged, &scan.numbers);
                surrounding_slots.extend(isolating);
            }
        }

        let Merged { entries, uses } = merged;
        let mut slots = value_slots(uses, &entries);
        slots.extend(surrounding_slots);
        add_marker_slots(&mut slots, document);
        add_annotation_slots(&mut slots, &scan.page, &entries);
        if let Some(root) = root
            && let Some((entry, _)) = entries.iter().find(|(_, entry)| entry.key == Key::Lang)
        {
            add_language_slots(&mut slots, root, entry, direction);
        }
        add_charset_slot(&mut slots, document);

        Self {
            slots,
            entries,
            language,
            direction,
        }
    }
}

/// The element whose attribute takes the page's language. Unless bound by hand, that is `html`.
fn language_element<'d>(occurrences: &[OccurrenceKey<'d>]) -> Option<Element<'d>> {
    let occurrence = occurrences.iter().find(|own| own.entry.key == Key::Lang)?;
    match occurrence.container {
        Container::Attribute { .. } => occurrence.element,
        _ => None,
    }
}

fn stated_language(root: Element) -> Option<Language> {
    let tag = root.attribute("lang").or(root.attribute("xml:lang"))?;
    tag.parse().ok()
}

/// The slots that show the values of entries.
fn value_slots(uses: Vec<EntryUse>, entries: &IdVec<EntryId, Entry>) -> Vec<Slot> {
    let mut slots = Vec::<Slot>::with_capacity(uses.len());
    for used in uses {
        // The forms of a string that the source does not count replace that string, whose slot
        // comes just before them.
        if let Container::MissingJsonForm(form) = used.container
            && entries[used.entry].need == Need::Uncounted
            && let Some(previous) = slots.last_mut()
            && let SlotKind::Json { forms, .. } = &mut previous.kind
        {
            forms.push((form, used.entry));
            continue;
        }

        slots.push(Slot {
            span: used.span,
            kind: value_slot_kind(used.container, used.entry),
        });
    }
    slots
}

fn value_slot_kind(container: Container, entry: EntryId) -> SlotKind {
    match container {
        Container::Attribute { place, .. } => SlotKind::Attribute { entry, place },
        Container::Content(markup) => SlotKind::Content {
            entry,
            markup: Box::new(markup),
        },
        Container::Json => SlotKind::Json {
            entry,
            forms: Vec::new(),
        },
        Container::MissingJsonForm(form) => SlotKind::MissingJsonForm { entry, form },
    }
}

/// Adds the slots that remove the tags of markers.
fn add_marker_slots(slots: &mut Vec<Slot>, document: &Document) {
    for token in document.tokens() {
        if let TokenKind::MarkerStart { .. } | TokenKind::MarkerEnd = token.kind {
            slots.push(Slot {
                span: token.span,
                kind: SlotKind::Annotation,
            });
        }
    }
}

/// Adds the slots that remove each annotation: whole where that is possible, or else by clause.
fn add_annotation_slots(
    slots: &mut Vec<Slot>,
    page: &AnnotatedPage,
    entries: &IdVec<EntryId, Entry>,
) {
    let mut custom_entries = FxHashMap::default();
    for (id, entry) in entries.iter() {
        if matches!(entry.key, Key::Custom(_)) {
            custom_entries.insert(&entry.key, id);
        }
    }

    for annotation in page.annotations() {
        if let Some(span) = annotation.whole
            && let Some(kind) = removal_of(&annotation.clauses, &custom_entries)
        {
            let is_always_removed = matches!(kind, SlotKind::Annotation);
            slots.push(Slot { span, kind });
            if is_always_removed {
                continue;
            }
        }

        for clause in &annotation.clauses {
            if let Some(kind) = removal_of(std::slice::from_ref(clause), &custom_entries) {
                let span = clause.span;
                slots.push(Slot { span, kind });
            }
        }
    }
}

/// The kind of slot that removes these clauses together.
///
/// Nothing if they always stay, because one has a custom path that fills nothing. That happens when
/// an earlier binding has claimed its target.
fn removal_of(clauses: &[Clause], custom_entries: &FxHashMap<&Key, EntryId>) -> Option<SlotKind> {
    let mut required = Vec::new();
    for binding in clauses.iter().filter_map(Clause::binding) {
        if matches!(binding.key, Key::Custom(_)) {
            required.push(*custom_entries.get(&binding.key)?);
        }
    }

    if required.is_empty() {
        Some(SlotKind::Annotation)
    } else {
        Some(SlotKind::CustomAnnotation(required.into()))
    }
}

/// Adds the slots for what changes along with `lang`: `xml:lang` where it is present, and `dir`.
fn add_language_slots(
    slots: &mut Vec<Slot>,
    root: Element,
    lang_entry: EntryId,
    direction: Option<Direction>,
) {
    let Some(tag) = root.start_tag() else {
        return;
    };

    if let Some(xml_lang) = tag.find("xml:lang") {
        slots.push(Slot {
            span: xml_lang.value,
            kind: SlotKind::Attribute {
                entry: lang_entry,
                place: xml_lang.place(),
            },
        });
    }

    let from = direction.unwrap_or(Direction::LeftToRight);
    slots.push(direction_slot(tag.place("dir"), from));

    // A `dir` on the body would overrule the one on the root.
    if root.is("html")
        && let Some(body) = root.document().first("body")
        && stated_direction(body) == Some(from)
        && let Some(body_tag) = body.start_tag()
    {
        slots.push(direction_slot(body_tag.place("dir"), from));
    }
}

fn stated_direction(element: Element) -> Option<Direction> {
    [Direction::LeftToRight, Direction::RightToLeft]
        .into_iter()
        .find(|direction| element.attribute_is("dir", direction.as_str()))
}

fn direction_slot(place: AttributePlace, from: Direction) -> Slot {
    Slot {
        span: place.span(),
        kind: SlotKind::Direction { place, from },
    }
}

/// An ASCII page gets by without declaring its encoding, but its translation may not.
fn add_charset_slot(slots: &mut Vec<Slot>, document: &Document) {
    if document.text().is_ascii()
        && let Some(declaration) = charset::missing_declaration(document)
    {
        slots.push(Slot {
            span: declaration.span,
            kind: SlotKind::Charset(declaration.text.into()),
        });
    }
}

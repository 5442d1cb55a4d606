//! Turns the fields of a document into entries, as a page has them.
//!
//! A text field is one message. An HTML field is compiled as a small page of its own, so it has the
//! sentences that the same markup has on a page. Equal texts share one entry, and every entry is
//! listed under `text`.

use rustc_hash::FxHashMap;

use super::field::{Field, FieldKind};
use crate::base::diagnostic::{Diagnostics, Reported, Result};
use crate::base::ids::{IdVec, define_id};
use crate::base::source::{SourceFile, Span};
use crate::catalog::{Entry, Key, Need};
use crate::html::Document;
use crate::html::escape::{self, Context};
use crate::links::{self, Carrier};
use crate::message::{Message, Spacing, id};
use crate::template::{Extraction, Template};

define_id! {
    /// A text of one document.
    pub struct DocumentTextId;
}

/// A document whose fields are replaced, and whose other bytes stay.
#[derive(Debug)]
pub struct TextDocument {
    pub(super) file: SourceFile,
    pub(super) fields: Vec<(Field, FieldContent)>,
    pub(super) texts: IdVec<DocumentTextId, Entry>,
    /// Confirms that the document is still valid once it is written.
    pub(super) check: fn(&SourceFile) -> Result<()>,
}

/// What a field has for translating.
#[derive(Debug)]
pub enum FieldContent {
    Nothing,
    Text(DocumentTextId),
    Html(Box<Fragment>),
}

/// The HTML of a field.
#[derive(Debug)]
pub struct Fragment {
    pub template: Template,
    /// For each entry of the template, its text in the document. A URL has none.
    pub texts: Vec<Option<DocumentTextId>>,
    /// The URLs of each of the template's hooks.
    pub carriers: Vec<Carrier>,
}

impl TextDocument {
    pub(super) fn new(
        file: SourceFile,
        fields: Vec<Field>,
        extraction: &Extraction,
        problems: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        let mut collector = Collector {
            file: &file,
            extraction,
            texts: IdVec::default(),
            by_source: FxHashMap::default(),
        };

        let mut compiled = Vec::new();
        for field in fields {
            let mut found = Diagnostics::default();
            let content = collector.content(&field, &mut found);
            // The lines of a field's value are not those of the file.
            for problem in found {
                problems.push(problem.at(&file, field.span));
            }
            compiled.push((field, content?));
        }

        let texts = collector.into_named_texts();
        Ok(Self {
            file,
            fields: compiled,
            texts,
            check: |_| Ok(()),
        })
    }

    pub(super) fn checked_by(self, check: fn(&SourceFile) -> Result<()>) -> Self {
        Self { check, ..self }
    }
}

/// Gathers the texts of one document.
struct Collector<'c> {
    file: &'c SourceFile,
    extraction: &'c Extraction,
    texts: IdVec<DocumentTextId, Entry>,
    /// The first text with each source.
    by_source: FxHashMap<String, DocumentTextId>,
}

impl Collector<'_> {
    fn content(
        &mut self,
        field: &Field,
        problems: &mut Diagnostics,
    ) -> Result<FieldContent, Reported> {
        match field.role {
            FieldKind::Text => problems.record(self.text(field)),
            FieldKind::Html => self.html(field, problems),
            _ => Ok(FieldContent::Nothing),
        }
    }

    fn text(&mut self, field: &Field) -> Result<FieldContent> {
        let html = self.file.with_text(escape::escaped(field.value.trim()));
        let whole = Span::new(0, html.text().len());
        let message = Message::read(&Document::parse(&html)?, whole, Spacing::Fold, |raw| {
            escape::decode(raw, Context::TaglessText)
        });

        if !message.has_letters() {
            return Ok(FieldContent::Nothing);
        }
        Ok(FieldContent::Text(self.add(message, None, field.span)))
    }

    fn html(
        &mut self,
        field: &Field,
        problems: &mut Diagnostics,
    ) -> Result<FieldContent, Reported> {
        let find_urls = |document: &Document, _: &mut Diagnostics| {
            let carriers: Vec<Carrier> = document.elements().flat_map(links::carriers).collect();
            let spans = carriers.iter().map(|carrier| carrier.span).collect();
            (spans, carriers)
        };
        let html = self.file.with_text(field.value.clone());
        let (template, carriers) =
            Template::compile_with(html, Some(self.extraction), problems, find_urls)?;

        let mut texts = Vec::new();
        for entry in template.entries() {
            if entry.need == Need::Always {
                let text = self.add(entry.message.clone(), entry.note.clone(), field.span);
                texts.push(Some(text));
            } else {
                texts.push(None);
            }
        }

        Ok(FieldContent::Html(Box::new(Fragment {
            template,
            texts,
            carriers,
        })))
    }

    fn add(&mut self, message: Message, note: Option<Box<str>>, span: Span) -> DocumentTextId {
        let first = self.by_source.get(message.text()).copied();
        let text = match first {
            Some(first) if self.texts[first].message == message => first,
            _ => {
                let mut entry = Entry::new(Key::Text("".into()), message, span);
                entry.is_repeat = first.is_some();

                let source = entry.source().to_owned();
                let text = self.texts.push(entry);
                self.by_source.entry(source).or_insert(text);
                text
            }
        };

        if let Some(note) = note {
            self.texts[text].add_note(note);
        }
        text
    }

    /// Ids depend on all the texts, so they are given last.
    fn into_named_texts(mut self) -> IdVec<DocumentTextId, Entry> {
        let sources: Vec<&str> = self.texts.values().map(Entry::source).collect();
        let ids = id::assign(&sources, |_, _| false);

        for (entry, id) in self.texts.values_mut().zip(ids) {
            entry.key = Key::Text(id.into());
        }
        self.texts
    }
}

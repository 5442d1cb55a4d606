//! A parsed page together with what is already written in it for bob: bindings, rules and notes.

use rustc_hash::FxHashMap;

use super::binding::{self, Annotation, Binding, BoundPart, Clause, Meaning, Rule};
use super::hints::{self, Nearest};
use crate::base::diagnostic::Result;
use crate::base::source::SourceFile;
use crate::catalog::Key;
use crate::html::{Document, Element, ElementId};

/// Parses a page with its markers kept out of the tree, so that a template has the same tree as the
/// page that it was made from.
pub fn parse(file: &SourceFile) -> Result<Document<'_>> {
    Document::parse_marked(file, |tag| binding::marker_key(tag).is_some())
}

/// A page whose annotations have been read.
pub struct AnnotatedPage<'d> {
    pub document: &'d Document<'d>,
    annotations: FxHashMap<ElementId, Vec<Annotation<'d>>>,
    notes: Nearest,
}

impl<'d> AnnotatedPage<'d> {
    pub fn read(document: &'d Document) -> Self {
        let mut annotations = FxHashMap::default();
        for element in document.elements() {
            let own = binding::read(element);
            if !own.is_empty() {
                annotations.insert(element.id(), own);
            }
        }

        Self {
            document,
            annotations,
            notes: Nearest::with(hints::NOTE, document),
        }
    }

    /// The annotations of all elements, in no particular order.
    pub fn annotations(&self) -> impl Iterator<Item = &Annotation<'d>> {
        self.annotations.values().flatten()
    }

    pub fn bindings(&self, element: Element) -> impl Iterator<Item = &Binding<'d>> {
        self.clauses(element).filter_map(Clause::binding)
    }

    /// The key that the element's content is bound to.
    pub fn content_key(&self, element: Element) -> Option<&Key<'d>> {
        self.bindings(element)
            .find(|binding| binding.target == BoundPart::Content)
            .map(|binding| &binding.key)
    }

    /// Whether the element's annotation has the clause for this rule.
    pub fn records(&self, element: Element, rule: Rule) -> bool {
        self.clauses(element)
            .any(|clause| matches!(clause.meaning, Meaning::Rule(own) if own == rule))
    }

    /// The note for the translator, on the element or around it.
    pub fn note(&self, element: Element) -> Option<Box<str>> {
        self.notes.to(element).and_then(hints::note)
    }

    fn clauses(&self, element: Element) -> impl Iterator<Item = &Clause<'d>> {
        let annotations = match self.annotations.get(&element.id()) {
            Some(annotations) => annotations.as_slice(),
            None => &[],
        };
        annotations
            .iter()
            .flat_map(|annotation| &annotation.clauses)
    }
}

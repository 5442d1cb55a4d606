//! A rule of `bob template cut`, which saves nodes of a page as a snippet.
//!
//! ```yaml
//! snippet:
//!   - source: index.html
//!     selector: nav
//!     destination: snippets/nav.html
//! ```
//!
//! Each match is copied as it is written. The rule's `attribute` and `replacement` lists then
//! change the copy, and never the page.

use std::path::Path;

use super::modify;
use super::specification::{Location, SNIPPET, Specification};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Result};
use crate::base::source::{LineEnd, SourceFile};
use crate::catalog::{Matched, Modifications, PlacedSelector};
use crate::html::edit::Markup;
use crate::html::{Document, Element};
use crate::yaml::Node;

const KEYS: [&str; 5] = [
    "source",
    "selector",
    "destination",
    "attribute",
    "replacement",
];

/// What to cut from which page, how to change it, and where to save it.
pub struct SnippetRule<'d> {
    pub source: Location<'d>,
    pub destination: Location<'d>,
    target: PlacedSelector<'d>,
    changes: Modifications<'d>,
}

impl<'d> SnippetRule<'d> {
    pub fn read_all(specification: &'d Specification, problems: &mut Diagnostics) -> Vec<Self> {
        specification.rules(SNIPPET, Self::read, problems)
    }

    fn read(
        node: Node<'d>,
        folder: &'d Path,
        problems: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        let fields = node.fields(&KEYS, problems)?;

        let mut changes = Modifications::default();
        changes.read_attributes(fields.items("attribute"), problems);
        changes.read_replacements(fields.items("replacement"), problems);

        // All three are read before any is judged, so that one run reports all errors.
        let source = Location::of(fields, "source", folder, problems);
        let destination = Location::of(fields, "destination", folder, problems);
        let target = PlacedSelector::of(fields, problems);
        Ok(Self {
            source: source?,
            destination: destination?,
            target: target?,
            changes,
        })
    }

    /// The text of the snippet: every match in `page`, each followed by a line end.
    pub fn snippet(
        &self,
        page: &SourceFile,
        problems: &mut Diagnostics,
    ) -> Result<String, Reported> {
        let document = problems.record(Document::parse(page))?;
        let elements = document.select(&self.target.selector);
        if elements.is_empty() {
            return Err(problems.fail(self.target.matches_nothing(page.path().display())));
        }

        let line_end = LineEnd::of(page.text()).unwrap_or_default();
        let mut snippet = String::new();
        let mut matched = Matched::default();
        for element in elements {
            let copy = problems.record(self.changed_copy(element, &mut matched))?;
            snippet.push_str(copy.text());
            snippet.push_str(line_end.as_str());
        }

        self.changes.warn_of_idle(&matched, "the snippet", problems);
        Ok(snippet)
    }

    fn changed_copy(&self, element: Element, matched: &mut Matched) -> Result<SourceFile> {
        let page = element.document().file();
        let copy = page.with_text(Markup::of(element)?.html);
        if self.changes.is_empty() {
            return Ok(copy);
        }

        modify::apply(copy, self.changes.iter(), matched)
            .map_err(|error| with_line_in_page(error, element))
    }
}

/// Turns the line of an error in a copy of `element` into the line of the element's page.
fn with_line_in_page(mut error: Diagnostic, element: Element) -> Diagnostic {
    if let Some(span) = element.outer()
        && let Some(place) = &mut error.place
        && let Some(excerpt) = &mut place.excerpt
    {
        let (first_line, _) = element.document().file().line_at(span.start());
        excerpt.line += first_line - 1;
    }
    error
}

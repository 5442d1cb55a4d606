//! `bob template cut`: parts of a page, saved as a snippet.

use std::path::Path;

use crate::base::diagnostic::{Diagnostic, Diagnostics, Result};
use crate::base::source::{LineEnd, SourceFile};
use crate::catalog::{Matched, Modifications, Target};
use crate::edit::modify;
use crate::edit::specification::{self, Location};
use crate::html::Document;
use crate::html::edit::Markup;
use crate::yaml::Node;

pub struct Rule<'d> {
    pub source: Location<'d>,
    pub destination: Location<'d>,
    target: Target<'d>,
    changes: Modifications<'d>,
}

impl<'d> Rule<'d> {
    pub fn read_all(root: Node<'d>, folder: &'d Path, problems: &mut Diagnostics) -> Vec<Self> {
        specification::rules(root, "snippet", problems, |node, problems| {
            let fields = node
                .fields(
                    &[
                        "source",
                        "selector",
                        "destination",
                        "attribute",
                        "replacement",
                    ],
                    problems,
                )
                .ok()?;
            let mut changes = Modifications::default();
            changes.read_attributes(fields.items("attribute"), problems);
            changes.read_replacements(fields.items("replacement"), problems);
            let source = Location::of(fields, "source", folder, problems);
            let destination = Location::of(fields, "destination", folder, problems);
            Some(Self {
                target: Target::of(fields, problems).ok()?,
                source: source?,
                destination: destination?,
                changes,
            })
        })
    }

    pub fn snippet(&self, page: &SourceFile, problems: &mut Diagnostics) -> Result<String> {
        let document = Document::parse(page)?;
        let matches = document.select(&self.target.selector);
        if matches.is_empty() {
            return Err(self
                .target
                .matches_nothing(page.path().display())
                .into_error());
        }
        let (mut snippet, line_end) = (String::new(), LineEnd::of(page.text()).unwrap_or_default());
        let mut matched = Matched::default();
        for element in matches {
            let part = page.with_text(Markup::of(element)?.html);
            let lines_above = element
                .outer()
                .map_or(0, |span| page.line_at(span.start()).0 - 1);
            let part = match self.changes.is_empty() {
                true => part,
                _ => modify::apply(part, self.changes.iter(), &mut matched)
                    .map_err(|error| moved_down(error, lines_above))?,
            };
            snippet.extend([part.text(), line_end.as_str()]);
        }
        self.changes.warn_of_idle(&matched, "the snippet", problems);
        Ok(snippet)
    }
}

/// Turns a line of the snippet into a line of its page.
fn moved_down(mut error: Diagnostic, lines: usize) -> Diagnostic {
    if let Some(excerpt) = error
        .place
        .as_mut()
        .and_then(|place| place.excerpt.as_mut())
    {
        excerpt.line += lines;
    }
    error
}

//! A rule of `bob html sync`, which copies a node of one page into other pages.
//!
//! ```yaml
//! sync:
//!   - source: { path: index.html, selector: nav }
//!     destination: { path: ., keep: [.current], rebase: true }
//! ```
//!
//! For each destination, the node is first fitted to it within a copy of the source page:
//! [`rebase`] corrects its relative URLs, and [`keep`] puts the destination's own parts into it.
//! It then replaces the destination's node.

use std::path::Path;

use super::specification::{Location, SYNC, Specification};
use super::{keep, rebase};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Result};
use crate::base::source::SourceFile;
use crate::catalog::PlacedSelector;
use crate::files::Opened;
use crate::html::edit::{self, Edit, Markup};
use crate::html::{Document, Element, ElementId, Extent, Selector};
use crate::yaml::Node;

const SOURCE_KEYS: [&str; 2] = ["path", "selector"];
const DESTINATION_KEYS: [&str; 5] = ["path", "exclude", "keep", "selector", "rebase"];

/// Which node to copy from which page, into which pages, and how to fit it to them.
pub struct SyncRule<'d> {
    pub source: Location<'d>,
    /// Pages, or folders of pages.
    pub destinations: Vec<Location<'d>>,
    /// Pages, folders or globs to leave out of the destinations.
    pub excluded: Vec<Location<'d>>,
    source_target: PlacedSelector<'d>,
    /// Without one, the source's selector serves the destinations too.
    destination_target: Option<PlacedSelector<'d>>,
    keep: Vec<PlacedSelector<'d>>,
    rebases: bool,
}

/// The node that a rule copies, and its page.
pub struct Source<'p> {
    pub file: &'p SourceFile,
    pub node: ElementId,
    /// The page's folder as a URL path, from a root that all pages share.
    pub folder: &'p str,
}

/// A page that a rule copies into.
#[derive(Clone, Copy)]
pub struct Destination<'p> {
    pub file: &'p SourceFile,
    /// How the page is stored, since what is copied must fit its encoding.
    pub opened: &'p Opened,
    /// The page's folder as a URL path, from the same root as the source's.
    pub folder: &'p str,
}

impl<'d> SyncRule<'d> {
    pub fn read_all(specification: &'d Specification, problems: &mut Diagnostics) -> Vec<Self> {
        specification.rules(SYNC, Self::read, problems)
    }

    /// Results are judged as late as they can be, so that one run reports all errors. For the same
    /// reason, a rule still runs without a bad destination, exclusion or `keep`.
    fn read(
        node: Node<'d>,
        folder: &'d Path,
        problems: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        let rule = node.fields(&["source", "destination"], problems)?;
        let from = rule.required("source", problems);
        let to = rule.required("destination", problems);

        let from = from?.fields(&SOURCE_KEYS, problems);
        let to = to?.fields(&DESTINATION_KEYS, problems)?;
        let from = from?;

        let source = Location::of(from, "path", folder, problems);
        let source_target = PlacedSelector::of(from, problems);

        let paths = to.required("path", problems)?;
        let mut read_location = |node| Location::read(node, folder, problems).ok();
        let destinations = if paths.is_list() {
            paths.items().filter_map(&mut read_location).collect()
        } else {
            // `items` would pass over an empty value, which is an error here.
            Vec::from_iter(read_location(paths))
        };
        let excluded = to.items("exclude").filter_map(read_location).collect();

        let mut read_target = |node| PlacedSelector::read(node, problems).ok();
        let destination_target = to.get("selector").and_then(&mut read_target);
        let keep = to.items("keep").filter_map(read_target).collect();
        let rebases = to.flag("rebase", problems);

        Ok(Self {
            source: source?,
            destinations,
            excluded,
            source_target: source_target?,
            destination_target,
            keep,
            rebases,
        })
    }

    /// Whether the destinations have a selector of their own. Only then can the source page be
    /// one of them.
    pub fn has_two_selectors(&self) -> bool {
        self.destination_target.is_some()
    }

    /// Finds the node to copy in the source page.
    pub fn find_source(
        &self,
        file: &SourceFile,
        problems: &mut Diagnostics,
    ) -> Result<ElementId, Reported> {
        let document = problems.record(Document::parse(file))?;
        let target = &self.source_target;
        let Some(element) = first_match(&document, &target.selector, problems) else {
            return Err(problems.fail(target.matches_nothing(file.path().display())));
        };

        // A node that cannot be copied is one error here, and not one for each destination.
        problems.record(Markup::of(element))?;
        Ok(element.id())
    }

    /// The destination's new text.
    pub fn apply(
        &self,
        source: &Source,
        destination: Destination,
        problems: &mut Diagnostics,
    ) -> Result<String, Reported> {
        let copied = self.copy(source, destination, problems);
        let text = problems.record(copied)?;
        if text == destination.file.text() {
            return Ok(text);
        }

        let edited = destination.file.with_text(text);
        let after_one_run = Destination {
            file: &edited,
            ..destination
        };
        problems.record(self.require_settled(source, after_one_run))?;
        Ok(edited.into_text())
    }

    /// Fails if the rule would change a page that it has just been applied to. Such a rule could
    /// grow the page with every run.
    fn require_settled(&self, source: &Source, destination: Destination) -> Result<()> {
        let mut trial_warnings = Diagnostics::default();
        if self.copy(source, destination, &mut trial_warnings)? == destination.file.text() {
            return Ok(());
        }

        let cause = format!(
            "a second run of this rule would change {} again",
            destination.file.path().display()
        );
        let error = self.source_target.node.error(cause);
        Err(error.hint("make the selectors match the same nodes before and after the copy"))
    }

    /// The destination's text after one copy. A page that lacks the node stays as it is.
    fn copy(
        &self,
        source: &Source,
        destination: Destination,
        warnings: &mut Diagnostics,
    ) -> Result<String> {
        let document = Document::parse(destination.file)?;
        let target = match &self.destination_target {
            Some(own) => own,
            None => &self.source_target,
        };
        let Some(old) = first_match(&document, &target.selector, warnings) else {
            let warning = target.matches_nothing(destination.file.path().display());
            warnings.push(warning.hint("exclude the page, or add the node to it"));
            return Ok(document.text().to_owned());
        };

        let mut fitted = source.file.clone();
        if self.rebases {
            let text = with_node(&fitted, source.node, |new| {
                Ok(rebase::apply(
                    new,
                    source.folder,
                    &document,
                    destination.folder,
                ))
            })?;
            fitted = fitted.with_text(text);
        }
        if !self.keep.is_empty() {
            let text = with_node(&fitted, source.node, |new| {
                keep::apply(&self.keep, new, old)
            })?;
            fitted = fitted.with_text(text);
        }

        with_node(&fitted, source.node, |new| {
            replace(old, new, destination.opened)
        })
    }
}

/// The first element that `selector` matches, with a warning if there are more.
fn first_match<'d>(
    document: &'d Document,
    selector: &Selector,
    warnings: &mut Diagnostics,
) -> Option<Element<'d>> {
    let matches = document.select(selector);

    if let Some(second) = matches.get(1) {
        let cause = format!(
            "`{selector}` matches {} nodes; the first is used",
            matches.len()
        );
        let warning = Diagnostic::warning(cause).place(second.place());
        warnings.push(warning.hint("make the selector more exact"));
    }
    matches.first().copied()
}

/// Parses a version of the source page, and runs `step` on the node to copy. The edits that make
/// such versions stay inside the node, so its id stays the same.
fn with_node(
    file: &SourceFile,
    node: ElementId,
    step: impl FnOnce(Element) -> Result<String>,
) -> Result<String> {
    let document = Document::parse(file)?;
    let Some(element) = document.element(node) else {
        let error = Diagnostic::error("the node to copy is lost after an edit inside it");
        return Err(error.in_file(file.path()));
    };
    step(element)
}

/// The text of `old`'s page, with `new` in the place of `old`.
fn replace(old: Element, new: Element, destination: &Opened) -> Result<String> {
    let mut markup = Markup::of(new)?;
    markup.html = destination.adopt(markup.html);

    // If the source leaves its tags out, as it may for `body`, the destination keeps its own.
    let edit = match new.extent() {
        Extent::Implied { .. } => Edit::ReplaceContent(&markup),
        _ => Edit::Replace(&markup),
    };
    edit::apply(old.document(), [(old, edit)])
}

//! `bob html sync`: one page's node, copied into others.

use std::path::Path;

use rustc_hash::FxHashSet;

use crate::base::diagnostic::{Diagnostic, Diagnostics, Result};
use crate::base::source::{SourceFile, Splice, splice};
use crate::catalog::Target;
use crate::edit::specification::{self, Location};
use crate::html::edit::{self, Edit, Markup, Position};
use crate::html::{Document, Element, ElementId, Extent, Selector};
use crate::links::{self, Reference};
use crate::yaml::Node;

pub struct Rule<'d> {
    pub source: Location<'d>,
    pub destinations: Vec<Location<'d>>,
    pub excluded: Vec<Location<'d>>,
    target: Target<'d>,
    /// Where it differs from the source's.
    own_target: Option<Target<'d>>,
    keep: Vec<Target<'d>>,
    rebases: bool,
}

/// A page that takes part in a rule.
#[derive(Clone, Copy)]
pub struct Page<'p> {
    pub file: &'p SourceFile,
    /// As a URL path, from any root that all pages share.
    pub folder: &'p str,
}

impl<'d> Rule<'d> {
    pub fn read_all(root: Node<'d>, folder: &'d Path, problems: &mut Diagnostics) -> Vec<Self> {
        specification::rules(root, "sync", problems, |node, problems| {
            let rule = node.fields(&["source", "destination"], problems).ok()?;
            let (from, to) = (
                rule.required("source", problems).ok(),
                rule.required("destination", problems).ok(),
            );
            let from = from?.fields(&["path", "selector"], problems).ok();
            let (from, to) = from.zip(
                to?.fields(&["path", "exclude", "keep", "selector", "rebase"], problems)
                    .ok(),
            )?;
            let (source, target) = (
                Location::of(from, "path", folder, problems),
                Target::of(from, problems).ok(),
            );
            let paths = to.required("path", problems).ok()?;
            let paths: Vec<_> = if paths.is_list() {
                paths.items().collect()
            } else {
                vec![paths]
            };
            Some(Self {
                destinations: paths
                    .into_iter()
                    .filter_map(|path| Location::read(path, folder, problems))
                    .collect(),
                excluded: to
                    .items("exclude")
                    .filter_map(|path| Location::read(path, folder, problems))
                    .collect(),
                own_target: to
                    .get("selector")
                    .and_then(|selector| Target::read(selector, problems).ok()),
                keep: to
                    .items("keep")
                    .filter_map(|selector| Target::read(selector, problems).ok())
                    .collect(),
                rebases: to.flag("rebase", problems),
                source: source?,
                target: target?,
            })
        })
    }

    /// Whether the source page could be its own destination.
    pub fn has_two_selectors(&self) -> bool {
        self.own_target.is_some()
    }

    /// The node to copy.
    pub fn find_source(&self, file: &SourceFile, problems: &mut Diagnostics) -> Result<ElementId> {
        let document = Document::parse(file)?;
        let element = first_match(&document, &self.target.selector, problems);
        let element = element.ok_or_else(|| {
            self.target
                .matches_nothing(file.path().display())
                .into_error()
        })?;
        Markup::of(element).map(|_| element.id())
    }

    /// The destination's new text. `adopt` fits the copied HTML to the destination's encoding.
    pub fn apply(
        &self,
        (source, node): (Page, ElementId),
        destination: Page,
        adopt: &dyn Fn(String) -> String,
        problems: &mut Diagnostics,
    ) -> Result<String> {
        let text = self.copy((source, node), destination, adopt, problems)?;
        if text == destination.file.text() {
            return Ok(text);
        }
        let once = destination.file.with_text(text);
        if self.copy(
            (source, node),
            Page {
                file: &once,
                ..destination
            },
            adopt,
            &mut Diagnostics::default(),
        )? != once.text()
        {
            let cause = format!(
                "a second run of this rule would change {} again",
                once.path().display()
            );
            return Err(self
                .target
                .node
                .error(cause)
                .hint("make the selectors match the same nodes before and after the copy"));
        }
        Ok(once.into_text())
    }

    fn copy(
        &self,
        (source, node): (Page, ElementId),
        destination: Page,
        adopt: &dyn Fn(String) -> String,
        problems: &mut Diagnostics,
    ) -> Result<String> {
        let document = Document::parse(destination.file)?;
        let target = self.own_target.as_ref().unwrap_or(&self.target);
        let Some(old) = first_match(&document, &target.selector, problems) else {
            problems.push(
                target
                    .matches_nothing(destination.file.path().display())
                    .hint("exclude the page, or add the node to it"),
            );
            return Ok(document.text().to_owned());
        };
        // Edits stay inside the node, so its id stays the same.
        let mut copy = source.file.clone();
        if self.rebases {
            copy = with_node(&copy, node, |new| {
                Ok(rebased(new, source.folder, &document, destination.folder))
            })?;
        }
        if !self.keep.is_empty() {
            copy = with_node(&copy, node, |new| self.with_kept(new, old))?;
        }
        let edited = with_node(&copy, node, |new| {
            let markup = Markup::of(new)?;
            let markup = Markup {
                html: adopt(markup.html),
                ..markup
            };
            let has_tags = !matches!(new.extent(), Extent::Implied { .. });
            edit::apply(
                &document,
                [(
                    old,
                    if has_tags {
                        Edit::Replace(&markup)
                    } else {
                        Edit::ReplaceContent(&markup)
                    },
                )],
            )
        });
        Ok(edited?.into_text())
    }

    /// The source page with the destination's own matches of `keep` in its node.
    fn with_kept(&self, new: Element, old: Element) -> Result<String> {
        let (mut replaced, mut extras) = (Vec::new(), Vec::new());
        for (slots, kept) in self.kept_in(new).into_iter().zip(self.kept_in(old)) {
            let mut slots = slots.into_iter();
            for own in kept {
                match slots.next() {
                    Some(slot) => replaced.push((slot, Markup::of(own)?)),
                    None => extras.push(own),
                }
            }
        }
        extras.sort_by_key(|extra| extra.id());
        // After the last child and in line with it, the end tag keeps its own line.
        let content_end = new
            .inner()
            .map(|inner| inner.trimmed(new.document().text()).end());
        let last = new
            .subtree()
            .skip(1)
            .find(|child| child.outer().map(|span| span.end()) == content_end);
        let (anchor, position) =
            last.map_or((new, Position::Append), |last| (last, Position::After));
        let indentation = last.and_then(edit::indentation).unwrap_or_default();
        let indented = |extra| {
            Markup::of(extra).map(|own| Markup {
                html: format!("{indentation}{}", own.html),
                ..own
            })
        };
        let extras: Vec<_> = extras.into_iter().map(indented).collect::<Result<_>>()?;
        let appended = extras
            .iter()
            .map(|extra| (anchor, Edit::Insert(position, extra)));
        edit::apply(
            new.document(),
            appended.chain(
                replaced
                    .iter()
                    .map(|(slot, own)| (*slot, Edit::Replace(own))),
            ),
        )
    }

    /// For each selector of `keep`, its matches inside `root` that lie in no other match.
    fn kept_in<'e>(&self, root: Element<'e>) -> Vec<Vec<Element<'e>>> {
        let mut matches: Vec<_> = self
            .keep
            .iter()
            .map(|keep| root.document().select(&keep.selector))
            .collect();
        for list in &mut matches {
            list.retain(|element| element.id() != root.id() && root.contains(element.id()));
        }
        let all: FxHashSet<_> = matches
            .iter()
            .flatten()
            .map(|element| element.id())
            .collect();
        let mut seen = FxHashSet::default();
        for list in &mut matches {
            list.retain(|element| {
                !element.ancestors().any(|outer| all.contains(&outer.id()))
                    && seen.insert(element.id())
            });
        }
        matches
    }
}

fn with_node(
    file: &SourceFile,
    node: ElementId,
    edit: impl FnOnce(Element) -> Result<String>,
) -> Result<SourceFile> {
    let document = Document::parse(file)?;
    let lost = || {
        Diagnostic::error("the node to copy is lost after an edit inside it").in_file(file.path())
    };
    Ok(file.with_text(edit(document.element(node).ok_or_else(lost)?)?))
}

fn first_match<'d>(
    document: &'d Document,
    selector: &Selector,
    problems: &mut Diagnostics,
) -> Option<Element<'d>> {
    let matches = document.select(selector);
    if let Some(second) = matches.get(1) {
        let warning = Diagnostic::warning(format!(
            "`{selector}` matches {} nodes; the first is used",
            matches.len()
        ));
        problems.push(
            warning
                .place(second.place())
                .hint("make the selector more exact"),
        );
    }
    matches.first().copied()
}

/// The folder that a page's relative URLs start from. Nothing if its `base` is not relative.
fn base_folder(document: &Document, folder: &str) -> Option<String> {
    let base = Reference::new(links::base(document).map_or("", |(_, href)| href));
    base.is_relative()
        .then(|| links::folder_of(&links::join(folder, base.path)).to_owned())
}

/// The source page with the node's relative URLs as the destination needs them.
fn rebased(node: Element, from: &str, destination: &Document, to: &str) -> String {
    let document = node.document();
    let (elements, folders): (Vec<_>, _) =
        match links::base(document).filter(|(base, _)| node.contains(base.id())) {
            // The base comes along, so it is all that has to change.
            Some((base, _)) => (vec![base], Some((from.to_owned(), to.to_owned()))),
            None => (
                node.subtree().collect(),
                base_folder(document, from).zip(base_folder(destination, to)),
            ),
        };
    let Some((from, to)) = folders else {
        return document.text().to_owned();
    };
    let carriers = elements.into_iter().flat_map(links::carriers);
    let splices = carriers.filter_map(|carrier| {
        Some(Splice::new(
            carrier.span,
            carrier.rewrite(|url| links::rebase(url, &from, &to))?,
        ))
    });
    splice(document.text(), splices.collect())
}

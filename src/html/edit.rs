//! The edits that `modifications`, `sync` and `cut` share: remove, insert, replace, set attribute.
//!
//! Omitted end tags make an edit depend on its neighbours: what follows `<li>A` lands inside it.
//! So each edit is tried as plainly as possible, then with those end tags written out, and a fresh
//! parse must confirm that everything landed where it was meant to.

use std::str::FromStr;

use rustc_hash::FxHashSet;

use super::document::{Document, Element, ElementId, End, Extent, TokenKind};
use super::verify::{self, Placed};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::source::{LineEnd, Span, Splice, before, line_start, splice};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Position {
    #[default]
    Append,
    Prepend,
    Before,
    After,
}

#[derive(Debug, thiserror::Error)]
#[error("`{0}` is not one of append, prepend, before and after")]
pub struct BadPosition(String);

impl FromStr for Position {
    type Err = BadPosition;

    fn from_str(text: &str) -> Result<Self, BadPosition> {
        match text.to_ascii_lowercase().as_str() {
            "append" => Ok(Self::Append),
            "prepend" => Ok(Self::Prepend),
            "before" => Ok(Self::Before),
            "after" => Ok(Self::After),
            _ => Err(BadPosition(text.to_owned())),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AttributeName(String);

#[derive(Debug, thiserror::Error)]
#[error("`{0}` is not an attribute name")]
pub struct BadAttributeName(String);

impl FromStr for AttributeName {
    type Err = BadAttributeName;

    fn from_str(text: &str) -> Result<Self, BadAttributeName> {
        if !Self::is_valid(text) {
            return Err(BadAttributeName(text.to_owned()));
        }
        Ok(Self(text.to_owned()))
    }
}

impl AttributeName {
    pub fn is_valid(text: &str) -> bool {
        let is_bad = |c: char| {
            c.is_whitespace()
                || c.is_control()
                || matches!(c, '"' | '\'' | '<' | '>' | '/' | '=' | ',' | '&')
        };
        !text.is_empty() && !text.contains(is_bad)
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

/// HTML to put into a page.
#[derive(Clone, Debug, Default)]
pub struct Markup {
    pub html: String,
    /// The end tags that `html` omits, in case its new neighbours do not imply them.
    pub end_tags: String,
}

impl Markup {
    pub fn new(html: impl Into<String>) -> Self {
        Self {
            html: html.into(),
            end_tags: String::new(),
        }
    }

    /// An element as it is written.
    pub fn of(element: Element) -> Result<Self> {
        let span = element.outer().ok_or_else(|| tangled(element))?;
        Ok(Self {
            html: span.of(element.document().text()).to_owned(),
            end_tags: omitted_end_tags(element),
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Edit<'m> {
    Remove,
    Insert(Position, &'m Markup),
    Replace(&'m Markup),
    ReplaceContent(&'m Markup),
}

/// The page's text after the edits. An edit inside something that is removed or replaced is void.
pub fn apply<'d>(
    document: &'d Document,
    edits: impl IntoIterator<Item = (Element<'d>, Edit<'d>)>,
) -> Result<String> {
    let mut edits: Vec<_> = edits.into_iter().collect();
    edits.sort_by_key(|(element, _)| element.id());
    let mut gone: Option<Element> = None;
    edits.retain(|&(element, edit)| {
        let survives = !gone.is_some_and(|gone| gone.contains(element.id()));
        if survives && !matches!(edit, Edit::Insert(..)) {
            gone = Some(element);
        }
        survives
    });
    let line_end = LineEnd::of(document.text());
    let mut culprit = None;
    for end_tags in [EndTags::AsWritten, EndTags::WrittenOut] {
        let mut placed = Vec::new();
        for &(element, edit) in &edits {
            placed.extend(plan(element, edit, end_tags, line_end)?);
        }
        // Where insertions meet, an inner element's comes first, before its parent is closed.
        placed.sort_by_key(|placed| (placed.span, std::cmp::Reverse(placed.depth)));
        let splices = into_splices(document, &mut placed);
        if splices.is_empty() {
            return Ok(document.text().to_owned());
        }
        let edited = document.file().with_text(splice(document.text(), splices));
        match verify::first_misplaced(document, &Document::parse(&edited)?, &placed) {
            None => return Ok(edited.into_text()),
            misplaced => culprit = misplaced.and_then(|id| document.element(id)),
        }
    }
    let name = culprit.map_or("", Element::name);
    let error = Diagnostic::error(format!(
        "editing this `{name}` would change other parts of the page"
    ))
    .hint("check that the new HTML is complete and allowed here, and that the tags around it nest");
    Err(culprit
        .into_iter()
        .fold(error, |error, element| error.place(element.place())))
}

/// The page's text with an attribute set on each element.
pub fn set_attribute(
    document: &Document,
    elements: &[Element],
    name: &AttributeName,
    value: &str,
) -> Result<String> {
    let mut splices = Vec::new();
    for &element in elements {
        let tag = element.start_tag().ok_or_else(|| {
            Diagnostic::error(format!(
                "this `{}` has no start tag to hold `{}`",
                element.name(),
                name.0
            ))
            .place(element.place())
            .hint("write its start tag out, and mend any misnested tags around it")
        })?;
        if tag
            .find(&name.0)
            .is_none_or(|present| document.value(present) != value)
        {
            splices.push(tag.place(&name.0).set(value));
        }
    }
    Ok(splice(document.text(), splices))
}

fn tangled(element: Element) -> Diagnostic {
    Diagnostic::error(format!(
        "misnested tags leave no clear start and end for this `{}`",
        element.name()
    ))
    .place(element.place())
    .hint("close the tags here in the reverse order of opening, and keep text out of table rows")
}

#[derive(Clone, Copy, PartialEq)]
enum EndTags {
    AsWritten,
    WrittenOut,
}

fn plan(
    element: Element,
    edit: Edit,
    end_tags: EndTags,
    line_end: Option<LineEnd>,
) -> Result<Option<Placed>> {
    let text = element.document().text();
    let outer = element.outer().ok_or_else(|| tangled(element))?;
    let inner = || {
        element.inner().ok_or_else(|| {
            Diagnostic::error(format!("`{}` cannot have content", element.name()))
                .place(element.place())
                .hint("insert before or after it, or replace the whole element")
        })
    };
    let nothing = Markup::default();
    let (span, markup, parent) = match edit {
        Edit::Remove => (outer, &nothing, element.parent()),
        Edit::Replace(markup) => (outer, markup, element.parent()),
        Edit::ReplaceContent(markup) => (inner()?, markup, Some(element)),
        Edit::Insert(Position::Before, markup) => {
            (Span::at(outer.start()), markup, element.parent())
        }
        Edit::Insert(Position::After, markup) => (Span::at(outer.end()), markup, element.parent()),
        Edit::Insert(Position::Prepend, markup) => {
            (Span::at(inner()?.start()), markup, Some(element))
        }
        Edit::Insert(Position::Append, markup) => (Span::at(inner()?.end()), markup, Some(element)),
    };
    let html = line_end.map_or_else(
        || markup.html.clone(),
        |line_end| line_end.apply(&markup.html),
    );
    let old = span.of(text);
    let same = |new: &str| LineEnd::Lf.apply(old) == LineEnd::Lf.apply(new);
    if same(&html) || same(&format!("{html}{}", markup.end_tags)) {
        return Ok(None);
    }
    let mut placed = Placed {
        element: element.id(),
        span,
        closing: Vec::new(),
        html,
        depth: verify::depth(parent),
    };
    if end_tags == EndTags::WrittenOut {
        placed.closing = left_open_before(element.document(), span.start(), parent);
        placed.html.push_str(&markup.end_tags);
    }
    Ok(Some(placed))
}

/// The elements inside `parent` that end at `offset` without an end tag, innermost first.
fn left_open_before(
    document: &Document,
    offset: usize,
    parent: Option<Element>,
) -> Vec<(ElementId, String)> {
    let earlier = document
        .tokens()
        .partition_point(|token| token.span.start() < offset);
    let last = document
        .tokens()
        .iter()
        .take(earlier)
        .rev()
        .find_map(|token| match token.kind {
            TokenKind::Start(id) | TokenKind::End(id) => Some(document.element(id)),
            TokenKind::Text { parent } => Some(parent.and_then(|id| document.element(id))),
            _ => None,
        });
    std::iter::successors(last.flatten(), |element| element.parent())
        .take_while(|element| parent.is_none_or(|parent| !element.contains(parent.id())))
        .filter(|element| {
            matches!(
                element.extent(),
                Extent::Written {
                    end: End::Omitted { .. },
                    ..
                }
            )
        })
        .map(|element| (element.id(), format!("</{}>", element.name())))
        .collect()
}

fn omitted_end_tags(element: Element) -> String {
    let end = element.outer().unwrap_or_default().end();
    left_open_before(element.document(), end, element.parent())
        .into_iter()
        .map(|(_, tag)| tag)
        .collect()
}

/// An end tag is written once, and not at all for an element that an edit takes away.
fn into_splices(document: &Document, placed: &mut [Placed]) -> Vec<Splice> {
    let replaced: Vec<_> = placed
        .iter()
        .map(|placed| placed.span)
        .filter(|span| !span.is_empty())
        .collect();
    let is_gone = |id| {
        let tag = document
            .element(id)
            .and_then(Element::tag_span)
            .unwrap_or_default();
        let around = replaced.get(replaced.partition_point(|span| span.end() <= tag.start()));
        around.is_some_and(|span| span.contains(tag))
    };
    let mut closed = FxHashSet::default();
    let splices = placed.iter_mut().map(|placed| {
        placed
            .closing
            .retain(|(id, _)| !is_gone(*id) && closed.insert(*id));
        Splice::new(placed.span, placed.text())
    });
    splices.collect()
}

/// The line end and indentation before `element`, if it starts a line.
pub fn indentation(element: Element) -> Option<String> {
    let text = element.document().text();
    let start = element.outer()?.start();
    let lead = before(text, start).trim_end_matches([' ', '\t']);
    lead.ends_with('\n')
        .then(|| format!("\n{}", Span::new(line_start(text, start), start).of(text)))
}

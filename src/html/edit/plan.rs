//! Turns edits of elements into changes of the source: which range each replaces, and with what.
//!
//! An edit that would write what is there already, but for the kind of line ends, makes no change.

use std::cmp::Reverse;
use std::str::FromStr;

use rustc_hash::FxHashSet;

use super::end_tags::left_open_before;
use super::markup::{Markup, require_inner, require_outer};
use super::verify::{self, SourceChange};
use crate::base::diagnostic::Result;
use crate::base::source::{LineEnd, Span};
use crate::html::document::Document;
use crate::html::element::Element;

/// Where new HTML goes, relative to an element.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Position {
    #[default]
    Append,
    Prepend,
    Before,
    After,
}

impl FromStr for Position {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> anyhow::Result<Self> {
        match text.to_ascii_lowercase().as_str() {
            "append" => Ok(Self::Append),
            "prepend" => Ok(Self::Prepend),
            "before" => Ok(Self::Before),
            "after" => Ok(Self::After),
            _ => anyhow::bail!("`{text}` is not one of append, prepend, before and after"),
        }
    }
}

/// What to do to an element.
#[derive(Clone, Copy, Debug)]
pub enum Edit<'m> {
    Remove,
    Insert(Position, &'m Markup),
    Replace(&'m Markup),
    ReplaceContent(&'m Markup),
}

impl<'m> Edit<'m> {
    fn markup(self) -> Option<&'m Markup> {
        match self {
            Self::Remove => None,
            Self::Insert(_, markup) | Self::Replace(markup) | Self::ReplaceContent(markup) => {
                Some(markup)
            }
        }
    }

    /// The range of the source that the edit replaces. For an insertion it is empty.
    fn span(self, element: Element) -> Result<Span> {
        let outer = require_outer(element)?;
        let span = match self {
            Self::Remove | Self::Replace(_) => outer,
            Self::ReplaceContent(_) => require_inner(element)?,
            Self::Insert(Position::Before, _) => Span::at(outer.start()),
            Self::Insert(Position::After, _) => Span::at(outer.end()),
            Self::Insert(Position::Prepend, _) => Span::at(require_inner(element)?.start()),
            Self::Insert(Position::Append, _) => Span::at(require_inner(element)?.end()),
        };
        Ok(span)
    }

    /// The element whose content the edit changes.
    fn container(self, element: Element) -> Option<Element> {
        match self {
            Self::ReplaceContent(_) | Self::Insert(Position::Prepend | Position::Append, _) => {
                Some(element)
            }
            Self::Remove
            | Self::Replace(_)
            | Self::Insert(Position::Before | Position::After, _) => element.parent(),
        }
    }
}

/// What to do about the end tags that are omitted just before an edit, and at the end of its HTML.
#[derive(Clone, Copy, PartialEq)]
pub enum EndTags {
    AsWritten,
    WrittenOut,
}

/// The changes that carry out the edits, in source order.
pub fn plan<'d>(
    document: &Document,
    edits: &[(Element<'d>, Edit)],
    end_tags: EndTags,
) -> Result<Vec<SourceChange<'d>>> {
    let line_end = LineEnd::of(document.text());

    let mut changes = Vec::new();
    for &(element, edit) in edits {
        if let Some(change) = plan_one(element, edit, end_tags, line_end)? {
            changes.push(change);
        }
    }

    // Where insertions meet, an inner element's comes first, before its parent is closed.
    changes.sort_by_key(|change| (change.span, Reverse(change.depth)));
    drop_needless_end_tags(&mut changes);
    Ok(changes)
}

/// The change for one edit, or nothing if the page is as wanted already.
fn plan_one<'d>(
    element: Element<'d>,
    edit: Edit,
    end_tags: EndTags,
    line_end: Option<LineEnd>,
) -> Result<Option<SourceChange<'d>>> {
    let document = element.document();
    let span = edit.span(element)?;

    let no_markup = Markup::default();
    let markup = edit.markup().unwrap_or(&no_markup);
    let mut html = match line_end {
        Some(line_end) => line_end.apply(&markup.html),
        None => markup.html.clone(),
    };

    let old = LineEnd::Lf.apply(span.of(document.text()));
    let is_same = |new: &str| old == LineEnd::Lf.apply(new);
    if is_same(&html) || is_same(&format!("{html}{}", markup.end_tags)) {
        return Ok(None);
    }

    let container = edit.container(element);
    let mut to_close = Vec::new();
    if end_tags == EndTags::WrittenOut {
        to_close = left_open_before(document, span.start(), container);
        html.push_str(&markup.end_tags);
    }

    Ok(Some(SourceChange {
        element,
        span,
        to_close,
        html,
        depth: verify::depth_inside(container),
    }))
}

/// Sees to it that an end tag is written once, and not at all for an element that a change takes
/// away. `changes` is in source order.
fn drop_needless_end_tags(changes: &mut [SourceChange]) {
    let spans = changes.iter().map(|change| change.span);
    let replaced: Vec<Span> = spans.filter(|span| !span.is_empty()).collect();

    let mut closed = FxHashSet::default();
    for change in changes {
        change.to_close.retain(|&element| {
            if starts_within(element, &replaced) {
                return false;
            }
            // This is false if an earlier change closes the element.
            closed.insert(element.id())
        });
    }
}

/// Whether the start tag of `element` lies within one of `spans`, which are in source order.
fn starts_within(element: Element, spans: &[Span]) -> bool {
    let tag = element.tag_span().unwrap_or_default();
    let earlier = spans.partition_point(|span| span.end() <= tag.start());
    spans.get(earlier).is_some_and(|span| span.contains(tag))
}

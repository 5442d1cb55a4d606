//! One element of a parsed page: its name and attributes, its relatives, and its source.
//!
//! An [`Element`] is a cheap handle into its [`Document`]. Elements are stored in tree order, so
//! the descendants of one are simply the ids that follow it, up to its `subtree_end`.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use html5ever::ns;

use super::code::FILLER;
use super::document::Document;
use super::escape::Context;
use super::tag::StartTag;
use super::tree::{ElementData, ElementId, End, Extent};
use crate::base::diagnostic::Place;
use crate::base::ids::Id;
use crate::base::source::Span;

impl Document<'_> {
    /// The element of an id that may come from another version of the page, which may have had
    /// more elements.
    pub fn element(&self, id: ElementId) -> Option<Element<'_>> {
        if id < self.elements.next_id() {
            Some(self.own_element(id))
        } else {
            None
        }
    }

    /// The element of an id that this very document gave out.
    pub fn own_element(&self, id: ElementId) -> Element<'_> {
        Element {
            document: self,
            id,
            data: &self.elements[id],
        }
    }

    pub fn element_count(&self) -> usize {
        self.elements.len()
    }

    /// All elements, in tree order.
    pub fn elements(&self) -> impl Iterator<Item = Element<'_>> {
        self.elements.ids().map(|id| self.own_element(id))
    }

    /// The first HTML element of this name.
    pub fn first(&self, name: &str) -> Option<Element<'_>> {
        self.elements().find(|element| element.is(name))
    }

    /// Where something can be added as the last thing in the body. A frameset has no such place.
    pub fn end_of_body(&self) -> Option<usize> {
        let body = self.first("body")?;

        // What is added after an unclosed `script` or `textarea` would be its text.
        let last = body.subtree().last().unwrap_or(body);
        if last.has_raw_text() && last.extent().omits_end_tag() {
            return last.tag_span().map(Span::start);
        }
        body.inner().map(Span::end)
    }
}

/// An element, together with the document that it is in.
#[derive(Clone, Copy)]
pub struct Element<'d> {
    document: &'d Document<'d>,
    id: ElementId,
    pub(super) data: &'d ElementData,
}

impl fmt::Debug for Element<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{}>", self.name())
    }
}

/// Its name and attributes.
impl<'d> Element<'d> {
    pub fn id(self) -> ElementId {
        self.id
    }

    pub fn document(self) -> &'d Document<'d> {
        self.document
    }

    /// The name is in lower case, but for SVG's mixed-case names.
    #[inline]
    pub fn name(self) -> &'d str {
        &self.data.name.local
    }

    pub fn is_html(self) -> bool {
        self.data.name.ns == ns!(html)
    }

    pub fn is_svg(self) -> bool {
        self.data.name.ns == ns!(svg)
    }

    /// Whether this is the HTML element `name`.
    #[inline]
    pub fn is(self, name: &str) -> bool {
        self.is_html() && self.name() == name
    }

    /// Whether its content is a script, a style sheet or other text without character references.
    pub fn has_raw_text(self) -> bool {
        match self.name() {
            "script" | "style" => true,
            "xmp" | "iframe" | "noembed" | "noframes" | "plaintext" => self.is_html(),
            _ => false,
        }
    }

    /// How the text directly inside it is read.
    pub fn text_context(self) -> Context {
        if !self.is_html() {
            return Context::ForeignText;
        }
        match self.name() {
            "title" | "textarea" => Context::TaglessText,
            _ => Context::Text,
        }
    }

    /// Names and values as parsed, with server-side code blanked out.
    pub fn attributes(self) -> impl Iterator<Item = (&'d str, &'d str)> {
        let attributes = self.data.attributes.iter();
        attributes.map(|attribute| (&*attribute.name.local, &*attribute.value))
    }

    /// The value of an attribute as parsed, with server-side code blanked out.
    #[inline]
    pub fn attribute(self, name: &str) -> Option<&'d str> {
        let attributes = &self.data.attributes;
        let found = attributes.iter().find(|own| &own.name.local == name)?;
        Some(&found.value)
    }

    /// Whether the attribute is `keyword`, in any letter case.
    #[inline]
    pub fn attribute_is(self, name: &str, keyword: &str) -> bool {
        self.attribute(name)
            .is_some_and(|value| value.trim_ascii().eq_ignore_ascii_case(keyword))
    }

    /// The value of an attribute with any server-side code in it.
    pub fn written_attribute(self, name: &str) -> Option<Cow<'d, str>> {
        let parsed = self.attribute(name)?;
        if !parsed.contains(FILLER) {
            return Some(parsed.into());
        }

        let tag = self.start_tag()?;
        let attribute = tag.find(name)?;
        Some(self.document.value(attribute))
    }
}

/// Its relatives in the tree.
impl<'d> Element<'d> {
    pub fn parent(self) -> Option<Self> {
        let id = self.data.parent?;
        Some(self.document.own_element(id))
    }

    pub fn previous_sibling(self) -> Option<Self> {
        let id = self.data.previous_sibling?;
        Some(self.document.own_element(id))
    }

    pub(super) fn next_sibling(self) -> Option<Self> {
        let next = self.document.element(self.data.subtree_end)?;
        (next.data.parent == self.data.parent).then_some(next)
    }

    /// The elements around it, innermost first.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        std::iter::successors(self.parent(), |element| element.parent())
    }

    /// The element itself, then all that it contains.
    pub fn subtree(self) -> impl Iterator<Item = Self> {
        let indexes = self.id.index()..self.data.subtree_end.index();
        indexes.map(move |index| self.document.own_element(ElementId::from_index(index)))
    }

    pub fn has_child_elements(self) -> bool {
        self.id.index() + 1 < self.data.subtree_end.index()
    }

    /// Whether `other` is this element or lies inside it.
    pub fn contains(self, other: ElementId) -> bool {
        self.id <= other && other < self.data.subtree_end
    }
}

/// Where it is in the source.
impl<'d> Element<'d> {
    pub fn extent(self) -> Extent {
        self.data.extent
    }

    /// The range of its start tag, if it has one.
    pub fn tag_span(self) -> Option<Span> {
        let index = self.data.tag?;
        let token = self.document.token(index)?;
        Some(token.span)
    }

    /// Scans its start tag, if it has one, for the ranges of the attributes.
    pub fn start_tag(self) -> Option<StartTag<'d>> {
        let span = self.tag_span()?;
        Some(StartTag::scan(self.document.masked(), span.start()))
    }

    /// The indexes of its first and last token, if it can be moved about as it is written.
    pub fn self_contained(self) -> Option<(usize, usize)> {
        let Extent::Written { start, end } = self.data.extent else {
            return None;
        };
        match end {
            End::Void => Some((start, start)),
            End::Tag(end_tag) if !self.data.is_untidy => Some((start, end_tag)),
            End::Tag(_) | End::Omitted { .. } => None,
        }
    }

    /// The indexes of the tokens between its tags. A void or tangled element has none.
    pub fn content_tokens(self) -> Option<Range<usize>> {
        match self.data.extent {
            Extent::Written { start, end } => match end {
                End::Tag(to) | End::Omitted { to } => Some(start + 1..to),
                End::Void => None,
            },
            Extent::Implied { from, to } => Some(from..to),
            Extent::Tangled => None,
        }
    }

    /// Its source, tags included, unless it is tangled. White space after an omitted end tag is
    /// not part of it.
    pub fn outer(self) -> Option<Span> {
        let tokens = match self.data.extent {
            Extent::Written { start, end } => match end {
                End::Void => start..start + 1,
                End::Tag(end_tag) => start..end_tag + 1,
                End::Omitted { to } => start..to,
            },
            Extent::Implied { from, to } => from..to,
            Extent::Tangled => return None,
        };
        Some(self.document.span_of(tokens.start, tokens.end))
    }

    /// The source between its tags, unless it is void or tangled.
    pub fn inner(self) -> Option<Span> {
        let Extent::Written { end, .. } = self.data.extent else {
            return self.outer();
        };

        let content_end = match end {
            End::Void => return None,
            End::Tag(end_tag) => self.document.token(end_tag)?.span.start(),
            End::Omitted { .. } => self.outer()?.end(),
        };
        let content_start = self.tag_span()?.end();
        Some(Span::new(content_start, content_end))
    }

    /// Where a diagnostic about it points: its start tag, or for an element without one the first
    /// tag inside it, or else the nearest around it.
    pub fn place(self) -> Place {
        let mut relatives = self.subtree().chain(self.ancestors());
        let tag = relatives.find_map(Self::tag_span);
        Place::new(self.document.file(), tag.unwrap_or_default())
    }
}

//! The parsed page: its tokens in source order, and its elements in tree order.

use std::borrow::Cow;
use std::fmt;

use html5ever::{QualName, ns};

use super::escape::{self, Context};
use super::tag::{Attribute, StartTag};
use crate::base::diagnostic::Place;
use crate::base::source::{SourceFile, Span};

/// An element's position in tree order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ElementId(pub(super) u32);

impl ElementId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A piece of the source. The tokens of a page cover it without gaps, but for its preamble.
#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub span: Span,
    pub kind: TokenKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// Nothing but white space and server-side code.
    Blank,
    Text {
        parent: Option<ElementId>,
    },
    Start(ElementId),
    End(ElementId),
    Comment,
    Doctype,
    /// Markup or text that the parser ignored, or that has no element of its own.
    Stray,
    /// A `span` that was kept out of the tree, with the index of its end tag if it has one.
    MarkerStart {
        end: Option<u32>,
    },
    MarkerEnd,
}

/// Where an element lies in the source, as token indexes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Written {
        start: usize,
        end: End,
    },
    /// The parser supplied it, as it does `head` or `tbody`. Its content is `from..to`.
    Implied {
        from: usize,
        to: usize,
    },
    /// Misnested tags cloned, split or moved it, so no range of the source is this element.
    Tangled,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// A void or self-closed element.
    Void,
    Tag(usize),
    /// No end tag. The element stops before token `to`.
    Omitted {
        to: usize,
    },
}

pub(super) struct ElementData {
    pub name: QualName,
    pub attributes: Vec<html5ever::Attribute>,
    pub parent: Option<ElementId>,
    pub previous: Option<ElementId>,
    pub next: Option<ElementId>,
    /// The first id after this element's descendants.
    pub past: ElementId,
    pub has_text: bool,
    /// The token that holds its attributes. A tangled element may have one, too.
    pub tag: Option<usize>,
    pub extent: Extent,
    /// Something inside is stray, tangled or wrongly left open.
    pub untidy: bool,
}

pub struct Document<'f> {
    pub(super) file: &'f SourceFile,
    pub(super) masked: Cow<'f, str>,
    pub(super) code: Vec<Span>,
    pub(super) tokens: Vec<Token>,
    pub(super) elements: Vec<ElementData>,
    pub(super) is_fragment: bool,
}

impl<'f> Document<'f> {
    pub fn file(&self) -> &'f SourceFile {
        self.file
    }

    pub fn text(&self) -> &'f str {
        self.file.text()
    }

    /// Whether the file has no doctype, `html`, `head` or `body`.
    pub fn is_fragment(&self) -> bool {
        self.is_fragment
    }

    pub fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    pub fn token(&self, index: usize) -> Option<Token> {
        self.tokens.get(index).copied()
    }

    /// The source of the tokens `from..to`, without white space at its ends.
    pub fn span_of(&self, from: usize, to: usize) -> Span {
        let offset = |index| {
            self.token(index)
                .map_or(self.text().len(), |next| next.span.start())
        };
        let whole = Span::new(offset(from), offset(to));
        Some(whole.trimmed(self.text()))
            .filter(|span| !span.is_empty())
            .unwrap_or(Span::at(whole.start()))
    }

    pub fn element(&self, id: ElementId) -> Option<Element<'_>> {
        self.elements.get(id.index()).map(|data| Element {
            document: self,
            id,
            data,
        })
    }

    pub fn elements(&self) -> impl Iterator<Item = Element<'_>> {
        (0..).map_while(|index| self.element(ElementId(index)))
    }

    /// The first HTML element of this name.
    pub fn first(&self, name: &str) -> Option<Element<'_>> {
        self.elements().find(|element| element.is(name))
    }

    /// The server-side code that lies within `span`.
    pub fn code_in(&self, span: Span) -> &[Span] {
        let from = self
            .code
            .partition_point(|code| code.start() < span.start());
        let to = self.code.partition_point(|code| code.end() <= span.end());
        self.code.get(from..to).unwrap_or_default()
    }

    /// The source with its server-side code blanked out.
    pub fn masked(&self) -> &str {
        &self.masked
    }

    /// The decoded value of an attribute, with any server-side code in it.
    pub fn value(&self, attribute: &Attribute) -> Cow<'f, str> {
        escape::decode(attribute.value.of(self.text()), Context::Attribute)
    }
}

#[derive(Clone, Copy)]
pub struct Element<'d> {
    pub(super) document: &'d Document<'d>,
    id: ElementId,
    pub(super) data: &'d ElementData,
}

impl fmt::Debug for Element<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{}>", self.name())
    }
}

impl<'d> Element<'d> {
    pub fn id(self) -> ElementId {
        self.id
    }

    pub fn document(self) -> &'d Document<'d> {
        self.document
    }

    /// In lower case, but for SVG's mixed-case names.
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
        match self.name() {
            _ if !self.is_html() => Context::ForeignText,
            "title" | "textarea" => Context::TaglessText,
            _ => Context::Text,
        }
    }

    /// Names and values as parsed, with server-side code blanked out.
    pub fn attributes(self) -> impl Iterator<Item = (&'d str, &'d str)> {
        self.data
            .attributes
            .iter()
            .map(|attribute| (&*attribute.name.local, &*attribute.value))
    }

    #[inline]
    pub fn attribute(self, name: &str) -> Option<&'d str> {
        self.data
            .attributes
            .iter()
            .find(|own| &own.name.local == name)
            .map(|own| &*own.value)
    }

    /// Whether the attribute is `keyword`, in any letter case.
    pub fn attribute_is(self, name: &str, keyword: &str) -> bool {
        self.attribute(name)
            .is_some_and(|value| value.trim_ascii().eq_ignore_ascii_case(keyword))
    }

    pub fn tag_span(self) -> Option<Span> {
        Some(self.document.token(self.data.tag?)?.span)
    }

    pub fn start_tag(self) -> Option<StartTag<'d>> {
        Some(StartTag::scan(
            &self.document.masked,
            self.tag_span()?.start(),
        ))
    }

    /// The value of an attribute with any server-side code in it.
    pub fn written_attribute(self, name: &str) -> Option<Cow<'d, str>> {
        let parsed = self.attribute(name)?;
        if !parsed.contains(super::code::FILLER) {
            return Some(parsed.into());
        }
        Some(self.document.value(self.start_tag()?.find(name)?))
    }

    pub fn parent(self) -> Option<Self> {
        self.document.element(self.data.parent?)
    }

    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        std::iter::successors(self.parent(), |element| element.parent())
    }

    /// The element itself, then all that it contains.
    pub fn subtree(self) -> impl Iterator<Item = Self> {
        (self.id.0..self.data.past.0).filter_map(move |id| self.document.element(ElementId(id)))
    }

    pub fn has_child_elements(self) -> bool {
        self.id.0 + 1 < self.data.past.0
    }

    /// Whether `other` is this element or lies inside it.
    pub fn contains(self, other: ElementId) -> bool {
        self.id <= other && other < self.data.past
    }

    pub fn extent(self) -> Extent {
        self.data.extent
    }

    /// The indexes of its first and last token, if it can be moved about as it is written.
    pub fn self_contained(self) -> Option<(usize, usize)> {
        match self.data.extent {
            Extent::Written {
                start,
                end: End::Void,
            } => Some((start, start)),
            Extent::Written {
                start,
                end: End::Tag(end),
            } if !self.data.untidy => Some((start, end)),
            _ => None,
        }
    }

    /// The indexes of the tokens between its tags.
    pub fn content_tokens(self) -> Option<std::ops::Range<usize>> {
        match self.data.extent {
            Extent::Written {
                start,
                end: End::Tag(to) | End::Omitted { to },
            } => Some(start + 1..to),
            Extent::Implied { from, to } => Some(from..to),
            Extent::Written { end: End::Void, .. } | Extent::Tangled => None,
        }
    }

    /// Its source, tags included. White space after an omitted end tag is not part of it.
    pub fn outer(self) -> Option<Span> {
        let (from, to) = match self.data.extent {
            Extent::Written {
                start,
                end: End::Void,
            } => (start, start + 1),
            Extent::Written {
                start,
                end: End::Tag(end),
            } => (start, end + 1),
            Extent::Written {
                start,
                end: End::Omitted { to },
            } => (start, to),
            Extent::Implied { from, to } => (from, to),
            Extent::Tangled => return None,
        };
        Some(self.document.span_of(from, to))
    }

    /// The source between its tags.
    pub fn inner(self) -> Option<Span> {
        let Extent::Written { end, .. } = self.data.extent else {
            return self.outer();
        };
        let to = match end {
            End::Void => return None,
            End::Tag(end) => self.document.token(end)?.span.start(),
            End::Omitted { .. } => self.outer()?.end(),
        };
        Some(Span::new(self.tag_span()?.end(), to))
    }

    /// Its start tag, or for an element without one the nearest tag that stands for it.
    pub fn place(self) -> Place {
        let nearby = self
            .subtree()
            .chain(self.ancestors())
            .find_map(Self::tag_span);
        Place::new(self.document.file, nearby.unwrap_or_default())
    }
}

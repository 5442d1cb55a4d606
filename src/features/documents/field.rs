//! Fields: the ranges of a document that depend on its language.

use super::xml;
use crate::base::source::Span;

/// One value of a document that may be written anew.
#[derive(Debug)]
pub struct Field {
    /// Where it is written. That of a JSON string has its quotes.
    pub span: Span,
    /// What it says, with nothing escaped.
    pub value: String,
    pub role: FieldKind,
    pub notation: Notation,
    pub base: Base,
}

/// What a field's value is, and so what becomes of it in another language.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FieldKind {
    /// One message without markup.
    Text,
    /// A part of a page, with its sentences and links.
    Html,
    /// A URL that leads into the language.
    Link,
    /// The URL of an image or another file, and never of a page.
    File,
    /// A URL that keeps its target whatever the reader's language.
    Pinned,
    /// The URL of a folder, whatever has become of the page that it shows.
    Folder,
    /// The URL that the relative ones around it start from.
    Base,
    /// What tells a feed or one of its items from all others.
    Id,
    /// Whether this id is also the item's address. An empty field is where that would be said.
    IsPermalink {
        id: String,
    },
    /// The language of the document.
    Language,
    /// The language of a part, which need not be that of the document.
    PartLanguage,
    /// The language of what this URL leads to.
    LinkLanguage {
        url: String,
    },
    Direction,
}

/// What the relative URLs of a field start from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Base {
    Document,
    /// The URL of an `xml:base`.
    Stated(String),
    /// The page at this URL, which an item of a feed repeats.
    Page(String),
}

/// How a field's value is written in its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// As it is.
    Literal,
    Json,
    XmlText,
    XmlAttribute,
    /// The inside of a CDATA section.
    Cdata,
}

impl Field {
    /// What replaces the field's range for it to say `value`. `source` is the whole document.
    pub fn spell(&self, value: &str, source: &str) -> String {
        let written = self.span.of(source);
        match self.notation {
            Notation::Literal => value.to_owned(),
            Notation::Json => serde_json::Value::from(value).to_string(),
            Notation::XmlText => xml::escape_like(value, written, &[]),
            Notation::XmlAttribute => xml::escape_like(value, written, &['"', '\'']),
            Notation::Cdata => xml::in_cdata(value, written),
        }
    }
}

//! A page's encoding declarations: finding, rewriting and adding them.
//!
//! A page can name its encoding in three ways, and may use several at once:
//!
//! ```text
//! <meta charset="utf-8">
//! <meta http-equiv="Content-Type" content="text/html; charset=utf-8">
//! <?xml version="1.0" encoding="utf-8"?>
//! ```

use encoding_rs::Encoding;

use super::document::Document;
use super::tag::StartTag;
use super::tree::{Extent, TokenKind};
use crate::base::source::{Span, Splice, after, splice, starts_with_ignoring_case};

/// The encoding names in the page's `meta` tags, then the one in its XML declaration.
///
/// This runs before the page can be decoded, let alone parsed, so it only skims the tags.
pub fn declarations(text: &str) -> Vec<Span> {
    let mut names = Vec::new();
    let mut xml_name = None;

    let mut at = 0;
    while let Some(offset) = after(text, at).find('<') {
        let start = at + offset;
        let rest = after(text, start);
        at = start + 1;

        if rest.starts_with("<!--") {
            at = skip_to(text, start, "-->");
        } else if rest.starts_with("<?xml ") && xml_name.is_none() {
            let declaration = StartTag::scan(text, start);
            xml_name = declaration.find("encoding").map(|found| found.value);
        } else if rest.as_bytes().get(1).is_some_and(u8::is_ascii_alphabetic) {
            let tag = StartTag::scan(text, start);
            at = tag.span.end();

            let tag_name = tag.name.of(text).to_ascii_lowercase();
            if tag_name == "body" {
                break;
            }
            if tag_name == "meta"
                && let Some(name) = declared_by(&tag, text)
            {
                names.push(name);
            }
            if holds_no_tags(&tag_name) && !tag.is_self_closing() {
                at = skip_to(text, start, &format!("</{tag_name}"));
            }
        }
    }

    if let Some(name) = xml_name {
        names.push(name);
    }
    names
}

/// Whether what looks like a tag inside this element is only text.
fn holds_no_tags(name: &str) -> bool {
    matches!(name, "script" | "style" | "title" | "textarea")
}

/// The offset just inside the first `closer` after `start`, or else the end of the text.
fn skip_to(text: &str, start: usize, closer: &str) -> usize {
    match find_ignoring_case(after(text, start), closer) {
        Some(offset) => start + offset + 1,
        None => text.len(),
    }
}

fn find_ignoring_case(text: &str, needle: &str) -> Option<usize> {
    text.as_bytes()
        .windows(needle.len())
        .position(|window| window.eq_ignore_ascii_case(needle.as_bytes()))
}

/// The encoding name in a `meta` tag, if it has one.
fn declared_by(meta: &StartTag, text: &str) -> Option<Span> {
    if let Some(charset) = meta.find("charset") {
        // In `<meta charset=utf-8/>`, the slash is part of the value.
        let name = charset.value.of(text).trim_ascii().trim_end_matches('/');
        return Span::locate(name, text);
    }

    let header = meta.find("http-equiv")?.value.of(text);
    if !starts_with_ignoring_case(header, "content-type") {
        return None;
    }
    let content_type = meta.find("content")?.value.of(text);
    Span::locate(charset_parameter(content_type)?, text)
}

/// The `utf-8` of `text/html; charset=utf-8`.
fn charset_parameter(content_type: &str) -> Option<&str> {
    let key_end = find_ignoring_case(content_type, "charset")? + "charset".len();
    let rest = after(content_type, key_end).trim_ascii_start();
    let value = rest.strip_prefix('=')?.trim_start_matches([' ', '"', '\'']);
    value.split([' ', ';', '"', '\'']).next()
}

fn encoding_named(text: &str, name: Span) -> Option<&'static Encoding> {
    Encoding::for_label_no_replacement(name.of(text).as_bytes())
}

/// The encoding that the page says it has. Unknown names are passed over.
pub fn declared(text: &str) -> Option<&'static Encoding> {
    declarations(text)
        .into_iter()
        .find_map(|name| encoding_named(text, name))
}

/// `text` with every declaration of another encoding changed to `encoding`.
pub fn redeclare(text: String, encoding: &'static Encoding) -> String {
    let mut splices = Vec::new();
    for name in declarations(&text) {
        if encoding_named(&text, name).is_some_and(|declared| declared != encoding) {
            splices.push(Splice::new(name, encoding.name().to_ascii_lowercase()));
        }
    }

    if splices.is_empty() {
        return text;
    }
    splice(&text, splices)
}

/// The splice that declares UTF-8, if this is a whole document that declares nothing.
pub fn missing_declaration(document: &Document) -> Option<Splice> {
    let text = document.text();
    let has_byte_order_mark = text.starts_with('\u{feff}');
    if document.is_fragment() || has_byte_order_mark || !declarations(text).is_empty() {
        return None;
    }

    let meta = format!("<meta charset=\"utf-8\"{}", void_tag_end(document));
    Some(Splice::insert(opening(document)?.end(), meta))
}

/// The tag or doctype after which an element becomes the first in `head`.
pub fn opening(document: &Document) -> Option<Span> {
    written_start_tag(document, "head")
        .or_else(|| written_start_tag(document, "html"))
        .or_else(|| doctype(document))
}

/// The start tag of the first element `name`, if that is where the element really starts.
fn written_start_tag(document: &Document, name: &str) -> Option<Span> {
    let element = document.first(name)?;
    match element.extent() {
        Extent::Written { .. } => element.tag_span(),
        Extent::Implied { .. } | Extent::Tangled => None,
    }
}

fn doctype(document: &Document) -> Option<Span> {
    let mut tokens = document.tokens().iter();
    let doctype = tokens.find(|token| token.kind == TokenKind::Doctype)?;
    Some(doctype.span)
}

/// How a new void tag must end so that an XHTML page stays well-formed.
pub fn void_tag_end(document: &Document) -> &'static str {
    let is_xml = document
        .first("html")
        .is_some_and(|html| html.attribute("xmlns").is_some());
    if is_xml { " />" } else { ">" }
}

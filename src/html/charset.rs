//! A page's encoding declarations: finding, rewriting and adding them.

use encoding_rs::Encoding;

use super::document::{Document, Extent, TokenKind};
use super::tag::StartTag;
use crate::base::source::{Span, Splice, after, splice, starts_with_ignoring_case};

fn find_ignoring_case(text: &str, needle: &str) -> Option<usize> {
    text.as_bytes()
        .windows(needle.len())
        .position(|window| window.eq_ignore_ascii_case(needle.as_bytes()))
}

/// The encoding names in the page's `meta` tags, then the one in its XML declaration.
///
/// This runs before the page can be decoded, let alone parsed, so it only skims the tags.
pub fn declarations(text: &str) -> Vec<Span> {
    let (mut found, mut xml) = (Vec::new(), None);
    let mut at = 0;
    while let Some(start) = after(text, at).find('<').map(|offset| at + offset) {
        let rest = after(text, start);
        let past = |closer: &str| {
            find_ignoring_case(rest, closer).map_or(text.len(), |end| start + end + 1)
        };
        at = if rest.starts_with("<!--") {
            past("-->")
        } else if rest.starts_with("<?xml ") {
            xml = xml.or(StartTag::scan(text, start)
                .find("encoding")
                .map(|name| name.value));
            start + 1
        } else if rest.as_bytes().get(1).is_some_and(u8::is_ascii_alphabetic) {
            let tag = StartTag::scan(text, start);
            match tag.name.of(text).to_ascii_lowercase().as_str() {
                "body" => break,
                "meta" => {
                    found.extend(declared_by(&tag, text));
                    tag.span.end()
                }
                name @ ("script" | "style" | "title" | "textarea") if !tag.is_self_closing() => {
                    past(&format!("</{name}"))
                }
                _ => tag.span.end(),
            }
        } else {
            start + 1
        };
    }
    found.extend(xml);
    found
}

fn declared_by(meta: &StartTag, text: &str) -> Option<Span> {
    if let Some(charset) = meta.find("charset") {
        let name = charset.value.of(text).trim_ascii().trim_end_matches('/');
        return Span::locate(name, text);
    }
    meta.find("http-equiv")
        .filter(|kind| starts_with_ignoring_case(kind.value.of(text), "content-type"))?;
    let content = meta.find("content")?.value.of(text);
    let rest = after(
        content,
        find_ignoring_case(content, "charset")? + "charset".len(),
    );
    let name = rest
        .trim_ascii_start()
        .strip_prefix('=')?
        .trim_start_matches([' ', '"', '\'']);
    Span::locate(name.split([' ', ';', '"', '\'']).next()?, text)
}

fn named(text: &str, name: Span) -> Option<&'static Encoding> {
    Encoding::for_label_no_replacement(name.of(text).as_bytes())
}

/// The encoding that the page says it has.
pub fn declared(text: &str) -> Option<&'static Encoding> {
    declarations(text)
        .into_iter()
        .find_map(|name| named(text, name))
}

/// `text` with every declaration of another encoding changed to `encoding`.
pub fn redeclare(text: String, encoding: &'static Encoding) -> String {
    let is_other = |name: &Span| named(&text, *name).is_some_and(|found| found != encoding);
    let rename = |name| Splice::new(name, encoding.name().to_ascii_lowercase());
    let splices: Vec<_> = declarations(&text)
        .into_iter()
        .filter(is_other)
        .map(rename)
        .collect();
    if splices.is_empty() {
        text
    } else {
        splice(&text, splices)
    }
}

/// The splice that declares UTF-8, if this is a whole document that declares nothing.
pub fn missing_declaration(document: &Document) -> Option<Splice> {
    let text = document.text();
    if document.is_fragment() || text.starts_with('\u{feff}') || !declarations(text).is_empty() {
        return None;
    }
    let start_tag = |name| {
        let element = document.first(name)?;
        element
            .tag_span()
            .filter(|_| matches!(element.extent(), Extent::Written { .. }))
    };
    let doctype = || {
        document
            .tokens()
            .iter()
            .find(|token| token.kind == TokenKind::Doctype)
    };
    let opening = start_tag("head")
        .or_else(|| start_tag("html"))
        .or_else(|| Some(doctype()?.span))?;
    Some(Splice::insert(
        opening.end(),
        format!("<meta charset=\"utf-8\"{}", void_tag_end(document)),
    ))
}

/// How a new void tag must end so that an XHTML page stays well-formed.
pub fn void_tag_end(document: &Document) -> &'static str {
    let is_xml = document
        .first("html")
        .is_some_and(|html| html.attribute("xmlns").is_some());
    if is_xml { " />" } else { ">" }
}

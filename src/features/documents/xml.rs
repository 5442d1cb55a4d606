//! Reads XML, finds where its values are written, and writes new ones in the same manner.

use roxmltree::{Document, Node, ParsingOptions};
use rustc_hash::FxHashMap;

use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::source::{LineEnd, SourceFile, Span, Splice, after, splice};

const CDATA_START: &str = "<![CDATA[";
const CDATA_END: &str = "]]>";

pub fn parse(file: &SourceFile) -> Result<Document<'_>> {
    // Old feeds name a DTD. It is never fetched.
    let options = ParsingOptions {
        allow_dtd: true,
        ..ParsingOptions::default()
    };

    Document::parse_with_options(file.text(), options).map_err(|fault| {
        let position = fault.pos();
        let place = span_at(file.text(), position.row as usize, position.col as usize);
        Diagnostic::error(format!("this is not well-formed XML: {fault}")).at(file, place)
    })
}

/// The point at a line and a column, which both count from one.
pub fn span_at(text: &str, line: usize, column: usize) -> Span {
    let lines_above = text.split_inclusive('\n').take(line.saturating_sub(1));
    let start: usize = lines_above.map(str::len).sum();

    let before = after(text, start).chars().take(column.saturating_sub(1));
    Span::at(start + before.map(char::len_utf8).sum::<usize>())
}

/// The encoding that the XML declaration at the start of a text names.
pub fn declared_encoding(text: &str) -> Option<&str> {
    let start = text.trim_start_matches('\u{feff}').strip_prefix("<?xml")?;
    let (declaration, _) = start.split_once("?>")?;
    pseudo_attribute(declaration, "encoding")
}

/// A value of the XML declaration or of a processing instruction.
pub fn pseudo_attribute<'t>(content: &'t str, name: &str) -> Option<&'t str> {
    let (_, rest) = content.split_once(name)?;
    rest.split(['"', '\'']).nth(1)
}

/// A decoded file is written as UTF-8, which has the letters of every language.
pub fn declare_utf8(file: SourceFile) -> SourceFile {
    if let Some(name) = declared_encoding(file.text())
        && !name.eq_ignore_ascii_case("utf-8")
        && let Some(span) = Span::locate(name, file.text())
    {
        return file.with_text(splice(file.text(), vec![Splice::new(span, "UTF-8")]));
    }
    file
}

/// The offset of the `>` that ends an element's start tag.
pub fn end_of_start_tag(element: Node) -> Option<usize> {
    // The value of an attribute may hold a `>` too.
    let from = match element.attributes().next_back() {
        Some(last) => last.range().end,
        None => element.range().start,
    };
    Some(from + after(element.document().input_text(), from).find('>')?)
}

/// The source between an element's tags, without white space at its ends. An empty one has none.
pub fn content(element: Node) -> Option<Span> {
    let text = element.document().input_text();
    let whole = Span::new(element.range().start, element.range().end);
    let start = end_of_start_tag(element)? + 1;
    let end = whole.start() + whole.of(text).rfind("</")?;
    if start >= end {
        return None;
    }

    let span = Span::new(start, end).trimmed(text);
    if span.is_empty() { None } else { Some(span) }
}

/// The inside of the CDATA section at `span`, if that range is one section and nothing else.
pub fn inside_cdata(span: Span, text: &str) -> Option<Span> {
    let inside = span.of(text).strip_prefix(CDATA_START)?;
    let inside = inside.strip_suffix(CDATA_END)?;
    if inside.contains(CDATA_END) {
        return None;
    }
    Some(Span::locate(inside, text)?.trimmed(text))
}

/// `value` as the inside of a CDATA section, in place of `written`.
pub fn in_cdata(value: &str, written: &str) -> String {
    // The end of a section can only be written across two.
    let inside = legal(value).replace(CDATA_END, "]]]]><![CDATA[>");
    with_line_ends_of(written, inside)
}

/// Escapes `value` as `written` was escaped, so that what has not changed keeps its bytes. `quotes`
/// must be escaped too.
pub fn escape_like(value: &str, written: &str, quotes: &[char]) -> String {
    let references = references_in(written);
    let mut escaped = String::with_capacity(value.len());

    for character in legal(value).chars() {
        if let Some(reference) = references.get(&character) {
            escaped.push_str(reference);
            continue;
        }
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' if !written.contains('>') || escaped.ends_with("]]") => escaped.push_str("&gt;"),
            '"' if quotes.contains(&'"') => escaped.push_str("&quot;"),
            '\'' if quotes.contains(&'\'') => escaped.push_str("&apos;"),
            _ => escaped.push(character),
        }
    }
    with_line_ends_of(written, escaped)
}

/// The characters that a text writes as references, each with its first spelling.
fn references_in(written: &str) -> FxHashMap<char, &str> {
    let mut references = FxHashMap::default();

    for (start, _) in written.match_indices('&') {
        if let Some(reference) = after(written, start).split_inclusive(';').next()
            && let Some(character) = referred_to(reference)
        {
            references.entry(character).or_insert(reference);
        }
    }
    references
}

fn referred_to(reference: &str) -> Option<char> {
    let name = reference.strip_prefix('&')?.strip_suffix(';')?;
    if let Some(digits) = name.strip_prefix("#x") {
        return char::from_u32(u32::from_str_radix(digits, 16).ok()?);
    }
    if let Some(digits) = name.strip_prefix('#') {
        return char::from_u32(digits.parse().ok()?);
    }
    match name {
        "gt" => Some('>'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        _ => None,
    }
}

/// A text without the control characters that XML forbids, even as references.
fn legal(text: &str) -> String {
    let is_forbidden = |character| {
        matches!(character, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f')
            || matches!(character, '\u{fffe}' | '\u{ffff}')
    };
    text.replace(is_forbidden, "")
}

/// The parser has turned every line end into a line feed.
fn with_line_ends_of(written: &str, text: String) -> String {
    match LineEnd::of(written) {
        Some(LineEnd::CrLf) => LineEnd::CrLf.apply(&text),
        _ => text,
    }
}

//! Text on its way out of and into HTML.
//!
//! [`decode`] turns source into what a reader sees, and [`push_escaped`] does the reverse. Most
//! texts need neither, so both start with a quick look for the few bytes that matter.

use std::borrow::Cow;

use crate::base::source::{Span, after, has_byte};

/// Where in a page a text stands. Each place has its own rules for character references.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Context {
    Text,
    /// Text in SVG or MathML, where CDATA sections count.
    ForeignText,
    /// The content of `title` or `textarea`, where nothing is a tag.
    TaglessText,
    Attribute,
}

/// What a reader sees of the source text `raw`.
pub fn decode(raw: &str, context: Context) -> Cow<'_, str> {
    if !has_byte(raw, |byte| matches!(byte, b'&' | b'<' | b'\r' | b'\0')) {
        return Cow::Borrowed(raw);
    }

    let raw = normalize(raw);
    let decoded = match context {
        Context::Attribute => htmlize::unescape_attribute(raw).into_owned(),
        Context::TaglessText => htmlize::unescape(raw).into_owned(),
        Context::Text if !raw.contains('<') => htmlize::unescape(raw).into_owned(),
        Context::Text => decode_text(&raw),
        Context::ForeignText => decode_foreign_text(&raw),
    };
    Cow::Owned(decoded)
}

/// Turns every line end into a line feed, and drops null characters.
fn normalize(raw: &str) -> Cow<'_, str> {
    if !has_byte(raw, |byte| matches!(byte, b'\r' | b'\0')) {
        return Cow::Borrowed(raw);
    }

    let with_line_feeds = raw.replace("\r\n", "\n").replace('\r', "\n");
    Cow::Owned(with_line_feeds.replace('\0', ""))
}

fn decode_text(raw: &str) -> String {
    // The parser drops `</>`, which still ends a character reference.
    raw.split("</>").map(htmlize::unescape).collect()
}

/// Decodes text in which the content of a CDATA section stands for itself.
fn decode_foreign_text(raw: &str) -> String {
    let mut decoded = String::new();
    let mut rest = raw;
    while let Some((outside, section)) = rest.split_once("<![CDATA[") {
        let (literal, after_section) = section.split_once("]]>").unwrap_or((section, ""));
        decoded.push_str(&decode_text(outside));
        decoded.push_str(literal);
        rest = after_section;
    }

    decoded.push_str(&decode_text(rest));
    decoded
}

/// Appends `text` so that it reads as text, inside the attribute quote `quote` if there is one.
/// A brace that would open server-side code is escaped too.
pub fn push_escaped(out: &mut String, text: &str, quote: Option<char>) {
    if !may_need_escaping(text, quote) {
        out.push_str(text);
        return;
    }

    let bytes = text.as_bytes();
    let mut copied = 0;
    for (at, &byte) in bytes.iter().enumerate() {
        let reference = match byte {
            b'&' => "&amp;",
            b'<' => "&lt;",
            b'>' => "&gt;",
            b'\r' => "&#13;",
            b'"' if quote == Some('"') => "&quot;",
            b'\'' if quote == Some('\'') => "&#39;",
            // At the very end, a brace could join one that follows.
            b'{' if matches!(bytes.get(at + 1), None | Some(b'{' | b'%')) => "&#123;",
            _ => continue,
        };
        out.push_str(Span::new(copied, at).of(text));
        out.push_str(reference);
        copied = at + 1;
    }
    out.push_str(after(text, copied));
}

#[inline]
fn may_need_escaping(text: &str, quote: Option<char>) -> bool {
    // The test must have no branches to be fast. So it uses `|`, and in place of a missing quote it
    // looks for `&` a second time.
    let quote = quote.unwrap_or('&') as u8;
    has_byte(text, |byte| {
        matches!(byte, b'&' | b'<' | b'>' | b'\r' | b'{') | (byte == quote)
    })
}

/// `text`, safe in HTML or XML content and between double quotes.
pub fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    push_escaped(&mut out, text, Some('"'));
    out
}

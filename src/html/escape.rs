//! Text on its way out of and into HTML.

use std::borrow::Cow;

use crate::base::source::has_byte;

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
    if !has_byte(raw, |byte| matches!(byte, b'&' | b'<' | b'\r' | 0)) {
        return Cow::Borrowed(raw);
    }
    let raw = match has_byte(raw, |byte| matches!(byte, b'\r' | 0)) {
        true => Cow::Owned(
            raw.replace("\r\n", "\n")
                .replace('\r', "\n")
                .replace('\0', ""),
        ),
        false => Cow::Borrowed(raw),
    };
    // The parser drops `</>`, which still ends a character reference.
    let text = |raw: &str| raw.split("</>").map(htmlize::unescape).collect::<String>();
    Cow::Owned(match context {
        Context::Attribute => htmlize::unescape_attribute(raw).into_owned(),
        Context::TaglessText => htmlize::unescape(raw).into_owned(),
        Context::Text if !raw.contains('<') => htmlize::unescape(raw).into_owned(),
        Context::Text => text(&raw),
        Context::ForeignText => {
            let (mut decoded, mut rest) = (String::new(), &*raw);
            while let Some((outside, section)) = rest.split_once("<![CDATA[") {
                let (literal, next) = section.split_once("]]>").unwrap_or((section, ""));
                decoded.extend([&text(outside), literal]);
                rest = next;
            }
            decoded + &text(rest)
        }
    })
}

/// Appends `text` so that it reads as text, inside the attribute quote `quote` if there is one.
/// A brace that would open server-side code is escaped too.
pub fn push_escaped(out: &mut String, text: &str, quote: Option<char>) {
    if !has_byte(text, |byte| {
        matches!(byte, b'&' | b'<' | b'>' | b'\r' | b'{') | (byte == quote.unwrap_or('&') as u8)
    }) {
        return out.push_str(text);
    }
    let bytes = text.as_bytes();
    let mut copied = 0;
    for (at, &byte) in bytes.iter().enumerate() {
        let escaped = match byte {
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
        out.extend([text.get(copied..at).unwrap_or_default(), escaped]);
        copied = at + 1;
    }
    out.push_str(text.get(copied..).unwrap_or_default());
}

/// `text`, safe in HTML or XML content and between double quotes.
pub fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    push_escaped(&mut out, text, Some('"'));
    out
}

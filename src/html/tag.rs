//! Scans one start tag for the byte ranges of its attributes, which the parser does not report.
//!
//! The scan follows the rules of the HTML tokenizer, and runs only for the tags that are asked for.

use super::attribute::{Attribute, AttributePlace, Quote};
use crate::base::source::Span;

/// A start tag as it is written.
#[derive(Clone, Debug)]
pub struct StartTag<'t> {
    text: &'t str,
    pub span: Span,
    pub name: Span,
    /// The attributes in source order, duplicates included.
    pub attributes: Vec<Attribute>,
}

impl<'t> StartTag<'t> {
    /// Reads the tag whose `<` is at `start`. A tag that is never closed runs to the end of `text`.
    pub(super) fn scan(text: &'t str, start: usize) -> Self {
        let bytes = text.as_bytes();
        let name = Span::new(start + 1, skip_while(bytes, start + 1, is_in_name));

        let mut attributes = Vec::new();
        let mut at = name.end();
        let end = loop {
            at = skip_while(bytes, at, |byte| is_space(byte) || byte == b'/');
            match bytes.get(at) {
                None => break text.len(),
                Some(b'>') => break at + 1,
                Some(_) => {}
            }

            let attribute = scan_attribute(bytes, at);
            at = attribute.span().end();
            let lacks_closing_quote = at > text.len();
            if lacks_closing_quote {
                break text.len();
            }
            attributes.push(attribute);
        };

        Self {
            text,
            span: Span::new(start, end),
            name,
            attributes,
        }
    }

    /// The name of one of its attributes, in the letter case of the source.
    pub fn name_of(&self, attribute: &Attribute) -> &'t str {
        attribute.name.of(self.text)
    }

    /// The first attribute of this name, which is the one that counts.
    pub fn find(&self, name: &str) -> Option<&Attribute> {
        self.attributes
            .iter()
            .find(|attribute| self.name_of(attribute).eq_ignore_ascii_case(name))
    }

    /// Where a new last attribute goes.
    pub fn insertion_point(&self) -> usize {
        for attribute in self.attributes.iter().rev() {
            // Whatever follows a bare `name=` would become its value.
            let awaits_value = attribute.quote == Quote::Unquoted && attribute.value.is_empty();
            if !awaits_value {
                return attribute.span().end();
            }
        }
        self.name.end()
    }

    /// Where the value of the attribute `name` is, or would be.
    pub fn place(&self, name: &str) -> AttributePlace {
        match self.find(name) {
            Some(attribute) => attribute.place(),
            None => AttributePlace::Absent {
                at: self.insertion_point(),
                name: name.into(),
            },
        }
    }

    /// Whether it ends in `/>`. The slash in `<a href=x/>` does not count, as it is in the value.
    pub fn is_self_closing(&self) -> bool {
        let attributes_end = match self.attributes.last() {
            Some(last) => last.span().end(),
            None => self.name.end(),
        };
        let ending = Span::new(attributes_end, self.span.end());
        ending.of(self.text).ends_with("/>")
    }
}

/// Reads the attribute whose name begins at `start`.
fn scan_attribute(bytes: &[u8], start: usize) -> Attribute {
    // The first byte belongs to the name even if it is a `=`.
    let name_end = skip_while(bytes, start + 1, |byte| is_in_name(byte) && byte != b'=');
    let name = Span::new(start, name_end);

    let equals = skip_while(bytes, name_end, is_space);
    if bytes.get(equals) != Some(&b'=') {
        return Attribute {
            name,
            value: Span::at(name_end),
            quote: Quote::NoValue,
        };
    }

    let from = skip_while(bytes, equals + 1, is_space);
    let (value, quote) = match bytes.get(from) {
        Some(b'"') => (quoted_value(bytes, from + 1, b'"'), Quote::Double),
        Some(b'\'') => (quoted_value(bytes, from + 1, b'\''), Quote::Single),
        _ => (unquoted_value(bytes, from), Quote::Unquoted),
    };
    Attribute { name, value, quote }
}

fn quoted_value(bytes: &[u8], start: usize, quote: u8) -> Span {
    let end = skip_while(bytes, start, |byte| byte != quote);
    Span::new(start, end)
}

fn unquoted_value(bytes: &[u8], start: usize) -> Span {
    let end = skip_while(bytes, start, |byte| !is_space(byte) && byte != b'>');
    Span::new(start, end)
}

/// The first offset, from `start` on, whose byte is not to be skipped.
fn skip_while(bytes: &[u8], start: usize, is_skipped: impl Fn(u8) -> bool) -> usize {
    let rest = bytes.iter().skip(start);
    start + rest.take_while(|&&byte| is_skipped(byte)).count()
}

fn is_space(byte: u8) -> bool {
    byte.is_ascii_whitespace()
}

fn is_in_name(byte: u8) -> bool {
    !is_space(byte) && byte != b'/' && byte != b'>'
}

//! The attributes of one start tag, with the byte ranges that the parser does not report.

use super::code;
use super::escape::push_escaped;
use crate::base::source::{Span, Splice, after};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quote {
    Double,
    Single,
    Unquoted,
    /// The attribute has no `=`.
    NoValue,
}

#[derive(Clone, Copy, Debug)]
pub struct Attribute {
    pub name: Span,
    /// Without its quotes.
    pub value: Span,
    pub quote: Quote,
}

impl Attribute {
    pub fn is_quoted(&self) -> bool {
        matches!(self.quote, Quote::Double | Quote::Single)
    }

    /// From the name to the closing quote.
    pub fn span(&self) -> Span {
        Span::new(
            self.name.start(),
            self.value.end() + usize::from(self.is_quoted()),
        )
    }

    pub fn place(&self) -> AttributePlace {
        AttributePlace::Present {
            value: self.value,
            quote: self.quote,
        }
    }
}

#[derive(Clone, Debug)]
pub struct StartTag<'t> {
    text: &'t str,
    pub span: Span,
    pub name: Span,
    pub attributes: Vec<Attribute>,
}

impl<'t> StartTag<'t> {
    /// Reads the tag whose `<` is at `start`, by the rules of the HTML tokenizer.
    pub(super) fn scan(text: &'t str, start: usize) -> Self {
        let bytes = text.as_bytes();
        let skip = |from: usize, wanted: &dyn Fn(u8) -> bool| {
            from + bytes
                .iter()
                .skip(from)
                .take_while(|&&byte| wanted(byte))
                .count()
        };
        let space = |byte: u8| byte.is_ascii_whitespace();
        let in_name = |byte: u8| !space(byte) && byte != b'/' && byte != b'>';
        let tag_name = Span::new(start + 1, skip(start + 1, &in_name));
        let mut attributes = Vec::new();
        let mut at = tag_name.end();
        loop {
            at = skip(at, &|byte| space(byte) || byte == b'/');
            if bytes.get(at).is_none_or(|&byte| byte == b'>') {
                let span = Span::new(start, (at + 1).min(text.len()));
                return Self {
                    text,
                    span,
                    name: tag_name,
                    attributes,
                };
            }
            let name = Span::new(at, skip(at + 1, &|byte| in_name(byte) && byte != b'='));
            let equals = skip(name.end(), &space);
            let (value, quote) = if bytes.get(equals) == Some(&b'=') {
                let from = skip(equals + 1, &space);
                let until = |quote: u8| Span::new(from + 1, skip(from + 1, &|byte| byte != quote));
                match bytes.get(from) {
                    Some(b'"') => (until(b'"'), Quote::Double),
                    Some(b'\'') => (until(b'\''), Quote::Single),
                    _ => {
                        let end = skip(from, &|byte| !space(byte) && byte != b'>');
                        (Span::new(from, end), Quote::Unquoted)
                    }
                }
            } else {
                (Span::at(name.end()), Quote::NoValue)
            };
            let attribute = Attribute { name, value, quote };
            at = attribute.span().end();
            if at > text.len() {
                // The text ends inside the quotes.
                return Self {
                    text,
                    span: Span::new(start, text.len()),
                    name: tag_name,
                    attributes,
                };
            }
            attributes.push(attribute);
        }
    }

    pub fn name_of(&self, attribute: &Attribute) -> &'t str {
        attribute.name.of(self.text)
    }

    /// The first attribute of this name, which is the one that counts.
    pub fn find(&self, name: &str) -> Option<&Attribute> {
        self.attributes
            .iter()
            .find(|found| self.name_of(found).eq_ignore_ascii_case(name))
    }

    /// Where a new last attribute goes.
    pub fn insertion_point(&self) -> usize {
        // Whatever follows `name=` would become its value.
        let closed = |found: &&Attribute| found.quote != Quote::Unquoted || !found.value.is_empty();
        self.attributes
            .iter()
            .rfind(closed)
            .map_or(self.name.end(), |last| last.span().end())
    }

    pub fn place(&self, name: &str) -> AttributePlace {
        match self.find(name) {
            Some(attribute) => attribute.place(),
            None => AttributePlace::Absent {
                at: self.insertion_point(),
                name: name.into(),
            },
        }
    }

    pub fn is_self_closing(&self) -> bool {
        let last = self
            .attributes
            .last()
            .map_or(self.name.end(), |last| last.span().end());
        Span::new(last, self.span.end())
            .of(self.text)
            .ends_with("/>")
    }
}

/// Where the value of an attribute is, or would be.
#[derive(Clone, Debug)]
pub enum AttributePlace {
    Present { value: Span, quote: Quote },
    Absent { at: usize, name: Box<str> },
}

impl AttributePlace {
    /// The bytes that a new value replaces.
    pub fn span(&self) -> Span {
        match self {
            Self::Present { value, .. } => *value,
            Self::Absent { at, .. } => Span::at(*at),
        }
    }

    /// Appends what replaces [`Self::span`]. `value` writes the value, escaped for the given quote.
    pub fn write(&self, out: &mut String, value: impl FnOnce(&mut String, char)) {
        match self {
            Self::Present {
                quote: Quote::Double,
                ..
            } => return value(out, '"'),
            Self::Present {
                quote: Quote::Single,
                ..
            } => return value(out, '\''),
            Self::Present {
                quote: Quote::Unquoted,
                ..
            } => {}
            Self::Present {
                quote: Quote::NoValue,
                ..
            } => out.push('='),
            Self::Absent { name, .. } => out.extend([" ", name, "="]),
        }
        let start = out.len();
        value(out, '"');
        let was_unquoted = matches!(
            self,
            Self::Present {
                quote: Quote::Unquoted,
                ..
            }
        );
        if !(was_unquoted && can_stand_unquoted(after(out, start))) {
            out.insert(start, '"');
            out.push('"');
        }
    }

    pub fn write_text(&self, out: &mut String, text: &str) {
        self.write(out, |out, quote| push_escaped(out, text, Some(quote)));
    }

    /// Sets the value to `text`, in which server-side code stays as it is written.
    pub fn set(&self, text: &str) -> Splice {
        let mut written = String::new();
        self.write(&mut written, |out, quote| {
            let mut copied = 0;
            for span in code::find(text) {
                push_escaped(out, Span::new(copied, span.start()).of(text), Some(quote));
                out.push_str(span.of(text));
                copied = span.end();
            }
            push_escaped(out, after(text, copied), Some(quote));
        });
        Splice::new(self.span(), written)
    }
}

fn can_stand_unquoted(value: &str) -> bool {
    let plain = |c: char| c.is_alphanumeric() || "-_.:/#%".contains(c);
    !value.is_empty() && value.chars().all(plain)
}

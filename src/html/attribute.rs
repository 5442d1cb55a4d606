//! An attribute in the source, and how to write a new value in its place.
//!
//! A new value keeps the quotes of the old one. Double quotes are added only where there were none
//! and the value needs them, or where the attribute or its `=` is new.

use super::code;
use super::escape::push_escaped;
use crate::base::source::{Span, Splice, after};

/// How the value of an attribute is delimited.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quote {
    Double,
    Single,
    Unquoted,
    /// The attribute has no `=`.
    NoValue,
}

/// Where the name and the value of an attribute are in the source.
#[derive(Clone, Copy, Debug)]
pub struct Attribute {
    pub name: Span,
    /// The value without its quotes.
    pub value: Span,
    pub quote: Quote,
}

impl Attribute {
    pub fn is_quoted(&self) -> bool {
        matches!(self.quote, Quote::Double | Quote::Single)
    }

    /// The whole attribute, from the name to the closing quote.
    pub fn span(&self) -> Span {
        let closing_quote = usize::from(self.is_quoted());
        Span::new(self.name.start(), self.value.end() + closing_quote)
    }

    pub fn place(&self) -> AttributePlace {
        AttributePlace::Present {
            value: self.value,
            quote: self.quote,
        }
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

    /// Appends what replaces [`Self::span`]. `write_value` appends the value itself, escaped for
    /// the quote that it is given.
    pub fn write(&self, out: &mut String, write_value: impl FnOnce(&mut String, char)) {
        let quote = match self {
            Self::Present { quote, .. } => *quote,
            Self::Absent { name, .. } => {
                out.push(' ');
                out.push_str(name);
                Quote::NoValue
            }
        };

        match quote {
            Quote::Double => write_value(out, '"'),
            Quote::Single => write_value(out, '\''),
            Quote::Unquoted => {
                let start = out.len();
                write_value(out, '"');
                if !can_stand_unquoted(after(out, start)) {
                    out.insert(start, '"');
                    out.push('"');
                }
            }
            Quote::NoValue => {
                out.push_str("=\"");
                write_value(out, '"');
                out.push('"');
            }
        }
    }

    /// Appends what replaces [`Self::span`] so that the value reads as `text`.
    pub fn write_text(&self, out: &mut String, text: &str) {
        self.write(out, |out, quote| push_escaped(out, text, Some(quote)));
    }

    /// Sets the value to `text`, in which server-side code stays as it is written.
    pub fn set(&self, text: &str) -> Splice {
        let mut written = String::new();
        self.write(&mut written, |out, quote| {
            push_escaped_around_code(out, text, quote);
        });
        Splice::new(self.span(), written)
    }
}

fn push_escaped_around_code(out: &mut String, text: &str, quote: char) {
    let mut copied = 0;
    for code in code::find(text) {
        let plain = Span::new(copied, code.start()).of(text);
        push_escaped(out, plain, Some(quote));
        out.push_str(code.of(text));
        copied = code.end();
    }
    push_escaped(out, after(text, copied), Some(quote));
}

fn can_stand_unquoted(value: &str) -> bool {
    let is_plain = |c: char| c.is_alphanumeric() || "-_.:/#%".contains(c);
    !value.is_empty() && value.chars().all(is_plain)
}

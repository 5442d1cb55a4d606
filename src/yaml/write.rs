//! Writes block-style YAML that every reader, of YAML 1.1 too, reads back as the same text.

use std::borrow::Cow;
use std::fmt::Write;

use super::document::{Kind, Node};
use crate::base::source::has_byte;

/// Parsers look no further than 1,024 characters for a key's colon.
const LONGEST_PLAIN_KEY: usize = 1000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value<'a> {
    Null,
    Text(Cow<'a, str>),
    /// Written without quotes, as `true` is, or a scalar that someone else wrote that way.
    Bare(&'a str),
    Map(Vec<(Cow<'a, str>, Value<'a>)>),
    List(Vec<Value<'a>>),
}

impl<'a> Value<'a> {
    pub fn text(text: impl Into<Cow<'a, str>>) -> Self {
        Self::Text(text.into())
    }

    pub fn optional(text: Option<impl Into<Cow<'a, str>>>) -> Self {
        text.map_or(Self::Null, Self::text)
    }

    pub fn map(entries: impl IntoIterator<Item = (&'a str, Self)>) -> Self {
        Self::Map(
            entries
                .into_iter()
                .map(|(key, value)| (key.into(), value))
                .collect(),
        )
    }

    pub fn of(node: Node<'a>) -> Self {
        let stored = node.stored();
        match stored.kind {
            Kind::Null => Self::Null,
            Kind::Map => Self::Map(
                node.entries()
                    .map(|(key, value)| (key.name().into(), Self::of(value)))
                    .collect(),
            ),
            Kind::List => Self::List(node.children().map(Self::of).collect()),
            Kind::Plain
                if !stored.is_unescaped && is_plain(node.name()) && node.name() != "null" =>
            {
                Self::Bare(node.name())
            }
            _ => Self::text(node.text().unwrap_or_default()),
        }
    }

    /// Whether a reader finds this value in `node`. An empty collection and null are alike.
    pub(super) fn is_read_from(&self, node: Node) -> bool {
        match self {
            Self::Null => node.text().is_none() && node.children().next().is_none(),
            Self::Text(text) => node.text() == Some(text),
            Self::Bare(text) => node.text() == Some(text),
            Self::Map(entries) => {
                entries.len() == node.entries().count()
                    && entries
                        .iter()
                        .zip(node.entries())
                        .all(|((name, value), (key, found))| {
                            // Keys that `<<` brings in come last.
                            let in_order = Some(found).filter(|_| key.name() == name);
                            in_order
                                .or_else(|| node.get(name))
                                .is_some_and(|found| value.is_read_from(found))
                        })
            }
            Self::List(items) => {
                items.len() == node.children().count()
                    && items
                        .iter()
                        .zip(node.children())
                        .all(|(item, found)| item.is_read_from(found))
            }
        }
    }

    /// This value as a whole file.
    pub fn to_yaml(&self) -> String {
        let mut out = String::new();
        self.write_block(&mut out, 0, false);
        out
    }

    /// This map as the lines below a top-level key.
    pub fn to_nested_yaml(&self) -> String {
        let mut out = String::new();
        self.write_block(&mut out, 2, false);
        out
    }

    /// Writes what follows `key:` or `-`, through the end of its last line.
    pub(super) fn write_after(&self, out: &mut String, indent: usize, is_item: bool, remark: &str) {
        match self {
            Self::Null => {}
            Self::Bare(text) => out.extend([" ", text]),
            Self::Text(text) => {
                out.push(' ');
                push_scalar(out, text);
            }
            Self::Map(entries) if entries.is_empty() => out.push_str(" {}"),
            Self::List(items) if items.is_empty() => out.push_str(" []"),
            Self::Map(_) | Self::List(_) => {
                let shares_line = is_item && remark.is_empty();
                out.extend([remark, if shares_line { " " } else { "\n" }]);
                return self.write_block(out, indent + 2, shares_line);
            }
        }
        out.extend([remark, "\n"]);
    }

    fn write_block(&self, out: &mut String, indent: usize, mut is_indented: bool) {
        let mut write = |key: Option<&str>, value: &Self| {
            if !std::mem::take(&mut is_indented) {
                push_indent(out, indent);
            }
            push_key(out, key, indent);
            value.write_after(out, indent, key.is_none(), "");
        };
        match self {
            Self::Map(entries) => entries
                .iter()
                .for_each(|(key, value)| write(Some(key), value)),
            Self::List(items) => items.iter().for_each(|item| write(None, item)),
            _ => {}
        }
    }
}

pub(super) fn push_indent(out: &mut String, indent: usize) {
    out.extend(std::iter::repeat_n(' ', indent));
}

/// `key:`, or the dash of a list item.
pub(super) fn push_key(out: &mut String, key: Option<&str>, indent: usize) {
    let Some(key) = key else { return out.push('-') };
    let start = out.len();
    push_scalar(out, key);
    if out.len() - start > LONGEST_PLAIN_KEY {
        out.insert_str(start, "? ");
        out.push('\n');
        push_indent(out, indent);
    }
    out.push(':');
}

fn needs_escape(c: char) -> bool {
    c.is_control()
        || matches!(
            c,
            '\u{2028}'..='\u{202e}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}'
        )
}

/// Whether the syntax allows `text` without quotes.
fn is_plain(text: &str) -> bool {
    let is_printable_ascii = !has_byte(text, |byte| !matches!(byte, b' '..=b'~'));
    !text.is_empty()
        && !text.starts_with(|c: char| c.is_whitespace() || "-?:,[]{}#&*!|>'\"%@`".contains(c))
        && !text.starts_with("...")
        && !text.ends_with(|c: char| c.is_whitespace() || c == ':')
        && !(has_byte(text, |byte| matches!(byte, b':' | b'#'))
            && (text.contains(": ") || text.contains(" #")))
        && (is_printable_ascii || !text.contains(needs_escape))
}

/// Whether some reader would take `text` for a boolean, null, number or date.
fn is_retyped(text: &str) -> bool {
    const WORDS: [&str; 15] = [
        "y", "n", "yes", "no", "on", "off", "true", "false", "null", "~", "=", "<<", ".inf",
        "+.inf", ".nan",
    ];
    let in_number = |c: char| c.is_ascii_hexdigit() || "+-._:, xXoOtTzZ".contains(c);
    text.starts_with(|c: char| c.is_ascii_digit() || c == '+' || c == '.')
        && text.chars().all(in_number)
        || text.len() <= 5 && WORDS.iter().any(|word| word.eq_ignore_ascii_case(text))
}

fn push_scalar(out: &mut String, text: &str) {
    if is_plain(text) && !is_retyped(text) {
        return out.push_str(text);
    }
    if text.contains(['"', '\\']) && !text.contains('\'') && !text.contains(needs_escape) {
        return out.extend(["'", text, "'"]);
    }
    if !has_byte(text, |byte| {
        !matches!(byte, b' '..=b'~') | matches!(byte, b'"' | b'\\')
    }) {
        return out.extend(["\"", text, "\""]);
    }
    out.push('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            '\n' => out.push_str("\\n"),
            '\t' => out.push_str("\\t"),
            _ if needs_escape(c) => drop(write!(out, "\\u{:04X}", u32::from(c))),
            _ => out.push(c),
        }
    }
    out.push('"');
}

//! Lays a [`OwnedValue`] out as block-style YAML: one key or list item a line.

use super::scalar::{LONGEST_PLAIN_KEY, push_scalar};
use super::value::OwnedValue;
use crate::base::diagnostic::{Diagnostic, Result};

/// How many columns each level is indented by in what bob writes.
pub(super) const INDENT: usize = 2;

/// A small structure as a YAML file.
pub fn serialize(value: &impl serde::Serialize) -> Result<String> {
    serde_yaml::to_string(value)
        .map_err(|error| Diagnostic::error(format!("cannot write YAML: {error}")))
}

/// Where the first entry of a collection is written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FirstEntry {
    OnOwnLine,
    /// On the line of the list item that holds the collection, as `id` is in `- id: a`.
    AfterDash,
}

impl OwnedValue<'_> {
    /// This map or list as a whole file.
    pub fn to_yaml(&self) -> String {
        let mut out = String::new();
        push_entries(&mut out, self, 0, FirstEntry::OnOwnLine);
        out
    }

    /// This map as the lines below a top-level key.
    pub fn to_nested_yaml(&self) -> String {
        let mut out = String::new();
        push_entries(&mut out, self, INDENT, FirstEntry::OnOwnLine);
        out
    }
}

/// Writes a key with its value, or a list item if there is no key, through the end of its last
/// line. `out` is at `column` already. `remark` is a comment for the end of the first line.
pub(super) fn push_entry(
    out: &mut String,
    key: Option<&str>,
    value: &OwnedValue,
    column: usize,
    remark: &str,
) {
    match key {
        Some(key) => push_key(out, key, column),
        None => out.push('-'),
    }

    match value {
        OwnedValue::Null => {}
        OwnedValue::Bare(text) => out.extend([" ", text]),
        OwnedValue::Text(text) => {
            out.push(' ');
            push_scalar(out, text);
        }
        OwnedValue::Map(entries) if entries.is_empty() => out.push_str(" {}"),
        OwnedValue::List(items) if items.is_empty() => out.push_str(" []"),
        OwnedValue::Map(_) | OwnedValue::List(_) => {
            if key.is_none() && remark.is_empty() {
                out.push(' ');
                push_entries(out, value, column + INDENT, FirstEntry::AfterDash);
            } else {
                out.extend([remark, "\n"]);
                push_entries(out, value, column + INDENT, FirstEntry::OnOwnLine);
            }
            return;
        }
    }
    out.extend([remark, "\n"]);
}

/// Writes the entries of a map or the items of a list. Any other value has none.
fn push_entries(out: &mut String, collection: &OwnedValue, column: usize, first: FirstEntry) {
    let mut is_at_column = first == FirstEntry::AfterDash;
    let mut push = |key: Option<&str>, value: &OwnedValue| {
        if !is_at_column {
            push_spaces(out, column);
        }
        push_entry(out, key, value, column, "");
        is_at_column = false;
    };

    match collection {
        OwnedValue::Map(entries) => {
            for (key, value) in entries {
                push(Some(key), value);
            }
        }
        OwnedValue::List(items) => {
            for item in items {
                push(None, item);
            }
        }
        OwnedValue::Null | OwnedValue::Text(_) | OwnedValue::Bare(_) => {}
    }
}

/// Writes `key:`. A very long key takes YAML's explicit form, `? key` with the colon below it.
fn push_key(out: &mut String, key: &str, column: usize) {
    let start = out.len();
    push_scalar(out, key);

    if out.len() - start > LONGEST_PLAIN_KEY {
        out.insert_str(start, "? ");
        out.push('\n');
        push_spaces(out, column);
    }
    out.push(':');
}

pub(super) fn push_spaces(out: &mut String, count: usize) {
    out.extend(std::iter::repeat_n(' ', count));
}

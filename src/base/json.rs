//! Finds the strings of a JSON text with their byte ranges, so that some can be replaced while the
//! rest of the text stays as it is written.

use std::fmt;

use indexmap::IndexMap;
use serde::de::{Deserializer as _, Error as _, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::limits;
use super::source::Span;

/// One step from a JSON value to a part of it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    Key(String),
    Item(usize),
}

/// A string that is a value, as opposed to a key.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct JsonString {
    /// The way from the top to the string.
    pub path: Vec<Step>,
    /// Where it is written, with its quotes.
    pub span: Span,
    pub value: String,
}

impl JsonString {
    /// The key that the string stands under, directly or as an item of a list.
    pub fn key(&self) -> Option<&str> {
        self.path.iter().rev().find_map(|step| match step {
            Step::Key(key) => Some(key.as_str()),
            Step::Item(_) => None,
        })
    }
}

/// The point in `text` at which parsing it failed.
pub fn span_of_error(text: &str, error: &serde_json::Error) -> Span {
    let lines_above = text
        .split_inclusive('\n')
        .take(error.line().saturating_sub(1));
    let line_start: usize = lines_above.map(str::len).sum();

    // Columns count bytes from 1. Column 0 is the end of the line before, as in an unclosed text.
    let offset = (line_start + error.column()).saturating_sub(1);
    Span::at(text.floor_char_boundary(offset))
}

/// All string values of a JSON text, in its order.
pub fn strings(json: &str) -> serde_json::Result<Vec<JsonString>> {
    let mut walker = Walker {
        json,
        path: Vec::new(),
        found: Vec::new(),
    };
    walker.walk(serde_json::from_str(json)?)?;

    // Of two members with one key the last counts, but it takes the place of the first.
    walker.found.sort_by_key(|string| string.span);
    Ok(walker.found)
}

/// A key and its value as they are written, quotes and all. Both are slices of their object.
#[derive(Clone, Copy, Debug)]
pub struct Member<'j> {
    pub key: &'j str,
    pub value: &'j str,
}

/// The members of a JSON object, in its order.
pub fn members(object: &str) -> serde_json::Result<Vec<Member<'_>>> {
    let mut reader = serde_json::Deserializer::from_str(object);
    let members = reader.deserialize_map(MembersVisitor)?;
    reader.end()?;
    Ok(members)
}

struct MembersVisitor;

impl<'j> Visitor<'j> for MembersVisitor {
    type Value = Vec<Member<'j>>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'j>>(self, mut object: A) -> Result<Self::Value, A::Error> {
        let mut members = Vec::new();
        while let Some((key, value)) = object.next_entry::<&RawValue, &RawValue>()? {
            members.push(Member {
                key: key.get(),
                value: value.get(),
            });
        }
        Ok(members)
    }
}

/// A text as a JSON string that is safe inside a `script`, where `</script>` or `<!--` would end
/// or derail the element.
pub fn quoted(text: &str) -> String {
    serde_json::Value::from(text)
        .to_string()
        .replace('<', "\\u003c")
}

struct Walker<'j> {
    json: &'j str,
    path: Vec<Step>,
    found: Vec<JsonString>,
}

impl Walker<'_> {
    fn walk(&mut self, value: &RawValue) -> serde_json::Result<()> {
        if self.path.len() > limits::DATA_DEPTH {
            let cause = format!("it nests more than {} deep", limits::DATA_DEPTH);
            return Err(serde_json::Error::custom(cause));
        }

        let written = value.get();
        if written.starts_with('"') {
            self.found.push(JsonString {
                path: self.path.clone(),
                span: Span::locate(written, self.json).unwrap_or_default(),
                value: serde_json::from_str(written)?,
            });
        } else if written.starts_with('{') {
            let members: IndexMap<String, &RawValue> = serde_json::from_str(written)?;
            for (key, member) in members {
                self.descend(Step::Key(key), member)?;
            }
        } else if written.starts_with('[') {
            let items: Vec<&RawValue> = serde_json::from_str(written)?;
            for (position, item) in items.into_iter().enumerate() {
                self.descend(Step::Item(position), item)?;
            }
        }
        Ok(())
    }

    fn descend(&mut self, step: Step, value: &RawValue) -> serde_json::Result<()> {
        self.path.push(step);
        self.walk(value)?;
        self.path.pop();
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strings_come_with_their_keys_and_ranges() {
        let json = r#" {"a": [1, "x\u0079", {"b": "z"}], "c": null} "#;

        let found = strings(json).unwrap();

        let summary: Vec<_> = found
            .iter()
            .map(|string| (string.key(), string.span.of(json), string.value.as_str()))
            .collect();
        assert_eq!(
            summary,
            [
                (Some("a"), r#""x\u0079""#, "xy"),
                (Some("b"), r#""z""#, "z")
            ]
        );
    }

    #[test]
    fn a_quoted_text_cannot_end_its_script() {
        assert_eq!(quoted("</script>\""), r#""\u003c/script>\"""#);
    }
}

//! Reads typed values, and maps with a fixed set of keys, reporting each problem where it is
//! written.
//!
//! [`Node::fields`] checks a map against the keys that it may have. The [`Fields`] that it returns
//! then hand out each value as any type that implements `FromStr`.

use std::fmt::Display;
use std::str::FromStr;

use super::document::Node;
use super::tree::NodeOrigin;
use crate::base::diagnostic::{Diagnostics, Reported, Result, unknown_key};

/// A boolean in any of YAML's spellings.
pub struct Flag(pub bool);

impl FromStr for Flag {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.to_ascii_lowercase().as_str() {
            "true" | "yes" | "on" | "1" => Ok(Self(true)),
            "false" | "no" | "off" | "0" => Ok(Self(false)),
            _ => Err("expected true or false"),
        }
    }
}

impl<'d> Node<'d> {
    /// The text of a scalar, or `None` for null. A map or a list is an error.
    pub fn optional_text(self) -> Result<Option<&'d str>> {
        if self.is_collection() {
            return Err(self.not_text());
        }
        Ok(self.text())
    }

    /// This scalar as a `T`. `name` is its key, which errors mention.
    pub fn parsed<T: FromStr<Err: Display>>(self, name: &str) -> Result<T> {
        let Some(text) = self.optional_text()? else {
            let error = self.error(format!("`{name}` has no value"));
            return Err(error.hint("a value that starts with `#` needs quotes"));
        };

        text.parse().map_err(|cause| {
            let error = self.error(format!("bad `{name}`: {cause}"));
            error.hint("correct the value")
        })
    }

    /// This scalar as a boolean. Null is false.
    pub fn flag(self) -> Result<bool> {
        let Some(text) = self.optional_text()? else {
            return Ok(false);
        };

        match text.parse() {
            Ok(Flag(is_set)) => Ok(is_set),
            Err(cause) => Err(self.error(cause).hint("write one of the two")),
        }
    }

    /// Checks that this is a map or null, and warns of keys that are not `known`.
    pub fn fields(
        self,
        known: &[&str],
        problems: &mut Diagnostics,
    ) -> Result<Fields<'d>, Reported> {
        if !self.is_map() && !self.is_null() {
            let keys = known.join(", ");
            let error = self
                .error("expected keys with values here")
                .hint(format!("the keys here are {keys}, each followed by `: `"));
            return Err(problems.fail(error));
        }

        self.warn_of_unknown_keys(known, problems);
        self.warn_of_values_taken_for_comments(problems);
        Ok(Fields { map: self })
    }

    fn warn_of_unknown_keys(self, known: &[&str], problems: &mut Diagnostics) {
        for (key, value) in self.entries() {
            if known.contains(&key.name()) {
                continue;
            }

            let mut warning = unknown_key(key.name(), known).place(key.place());
            // In `{text: Hello, world}`, YAML takes `world` for a key without a value.
            if self.origin() == NodeOrigin::Flow && value.is_null() {
                warning = warning.hint("between `{` and `}`, text with a comma needs quotes");
            }
            problems.push(warning);
        }
    }

    /// An id selector without quotes, as in `selector: #menu`, is a comment that leaves the value
    /// or list item null.
    fn warn_of_values_taken_for_comments(self, problems: &mut Diagnostics) {
        for (_, value) in self.entries() {
            if value.is_list() {
                for item in value.children() {
                    item.warn_if_taken_for_comment(problems);
                }
            } else {
                value.warn_if_taken_for_comment(problems);
            }
        }
    }

    fn warn_if_taken_for_comment(self, problems: &mut Diagnostics) {
        if self.is_null()
            && let Some(warning) = self.cut_short("")
        {
            problems.push(warning);
        }
    }
}

/// A map whose keys have been checked. Null counts as an empty map.
#[derive(Clone, Copy)]
pub struct Fields<'d> {
    map: Node<'d>,
}

impl<'d> Fields<'d> {
    /// The value of a key, unless it is absent or null.
    pub fn get(self, name: &str) -> Option<Node<'d>> {
        self.map.get(name).filter(|value| !value.is_null())
    }

    /// The value of a key that must be there. It may be null.
    pub fn required(self, name: &str, problems: &mut Diagnostics) -> Result<Node<'d>, Reported> {
        let Some(value) = self.map.get(name) else {
            let error = self.map.error(format!("`{name}` is missing"));
            return Err(problems.fail(error.hint(format!("add `{name}:` to this entry"))));
        };
        Ok(value)
    }

    /// The value of a key that must be there, as a `T`.
    pub fn parsed<T: FromStr<Err: Display>>(
        self,
        name: &str,
        problems: &mut Diagnostics,
    ) -> Result<T, Reported> {
        let value = self.required(name, problems)?;
        problems.record(value.parsed(name))
    }

    /// The value of a key as a `T`, or `None` if it is absent or null.
    pub fn optional<T: FromStr<Err: Display>>(
        self,
        name: &str,
        problems: &mut Diagnostics,
    ) -> Result<Option<T>, Reported> {
        match self.get(name) {
            Some(value) => problems.record(value.parsed(name)).map(Some),
            None => Ok(None),
        }
    }

    /// Whether a key is set to true. A value that is no boolean is recorded, and counts as false.
    pub fn flag(self, name: &str, problems: &mut Diagnostics) -> bool {
        match self.get(name) {
            Some(value) => problems.record(value.flag()).unwrap_or(false),
            None => false,
        }
    }

    /// The [`Node::items`] of a key's value. An absent key has none.
    pub fn items(self, name: &str) -> impl Iterator<Item = Node<'d>> + use<'d> {
        self.get(name).into_iter().flat_map(Node::items)
    }
}

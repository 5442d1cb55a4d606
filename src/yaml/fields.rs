//! Reads a map with a fixed set of keys, reporting each problem where it is written.

use std::fmt::Display;
use std::str::FromStr;

use super::document::Node;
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
    /// Text or null, and an error for anything else.
    pub fn optional_text(self) -> Result<Option<&'d str>> {
        if self.is_map() || self.is_list() {
            Err(self.not_text())
        } else {
            Ok(self.text())
        }
    }

    /// The value of the key `name`, as a `T`.
    pub fn parsed<T: FromStr<Err: Display>>(self, name: &str) -> Result<T> {
        let text = self.optional_text()?.ok_or_else(|| {
            self.error(format!("`{name}` has no value"))
                .hint("a value that starts with `#` needs quotes")
        })?;
        text.parse().map_err(|error| {
            self.error(format!("bad `{name}`: {error}"))
                .hint("correct the value")
        })
    }

    pub fn flag(self) -> Result<bool> {
        let flag = self.optional_text()?.unwrap_or("false").parse();
        flag.map(|Flag(is_set)| is_set)
            .map_err(|cause| self.error(cause).hint("write one of the two"))
    }

    /// Checks that this is a map or null, and warns of keys that are not `known`.
    pub fn fields(
        self,
        known: &[&str],
        problems: &mut Diagnostics,
    ) -> Result<Fields<'d>, Reported> {
        if !self.is_map() && !self.is_null() {
            let error = self.error("expected keys with values here");
            let hint = format!(
                "the keys here are {}, each followed by `: `",
                known.join(", ")
            );
            return Err(problems.fail(error.hint(hint)));
        }
        for (key, value) in self
            .entries()
            .filter(|(key, _)| !known.contains(&key.name()))
        {
            let warning = unknown_key(key.name(), known).place(key.place());
            let is_flow = self.stored().origin == super::document::Origin::Flow;
            problems.push(if is_flow && value.is_null() {
                warning.hint("between `{` and `}`, text with a comma needs quotes")
            } else {
                warning
            });
        }
        // An id selector without quotes is a comment, which leaves its place empty.
        let values = self.entries().flat_map(|(_, value)| {
            value
                .children()
                .take_while(move |_| value.is_list())
                .chain([value])
        });
        problems.extend(
            values
                .filter(|value| value.is_null())
                .filter_map(|value| value.cut_short("")),
        );
        Ok(Fields(self))
    }
}

#[derive(Clone, Copy)]
pub struct Fields<'d>(Node<'d>);

impl<'d> Fields<'d> {
    /// A value that is neither absent nor null.
    pub fn get(self, name: &str) -> Option<Node<'d>> {
        self.0.get(name).filter(|value| !value.is_null())
    }

    pub fn required(self, name: &str, problems: &mut Diagnostics) -> Result<Node<'d>, Reported> {
        let missing = || {
            self.0
                .error(format!("`{name}` is missing"))
                .hint(format!("add `{name}:` to this entry"))
        };
        problems.record(self.0.get(name).ok_or_else(missing))
    }

    pub fn parsed<T: FromStr<Err: Display>>(
        self,
        name: &str,
        problems: &mut Diagnostics,
    ) -> Result<T, Reported> {
        let value = self.required(name, problems)?;
        problems.record(value.parsed(name))
    }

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

    pub fn flag(self, name: &str, problems: &mut Diagnostics) -> bool {
        self.get(name)
            .and_then(|value| problems.take(value.flag()))
            .unwrap_or(false)
    }

    pub fn items(self, name: &str) -> impl Iterator<Item = Node<'d>> + use<'d> {
        self.get(name).into_iter().flat_map(Node::items)
    }
}

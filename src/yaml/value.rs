//! A value that is to be written, and its comparison with one that was read.

use std::borrow::Cow;

use super::document::Node;
use super::scalar::can_be_plain;
use super::tree::{NodeKind, Spelling};

/// A YAML value that stands apart from any file: it has no place, layout or comments.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum OwnedValue<'a> {
    Null,
    /// A scalar that gets quotes if any reader needs them to take it as this text.
    Text(Cow<'a, str>),
    /// A scalar that gets no quotes, such as `true`, or one that someone else wrote that way.
    Bare(&'a str),
    Map(Vec<(Cow<'a, str>, OwnedValue<'a>)>),
    List(Vec<OwnedValue<'a>>),
}

impl<'a> OwnedValue<'a> {
    pub fn text(text: impl Into<Cow<'a, str>>) -> Self {
        Self::Text(text.into())
    }

    /// Text, or null if there is none.
    pub fn optional(text: Option<impl Into<Cow<'a, str>>>) -> Self {
        text.map_or(Self::Null, Self::text)
    }

    pub fn map(entries: impl IntoIterator<Item = (&'a str, Self)>) -> Self {
        let entries = entries.into_iter().map(|(key, value)| (key.into(), value));
        Self::Map(entries.collect())
    }

    /// The value that a node holds.
    pub fn of(node: Node<'a>) -> Self {
        match node.kind() {
            NodeKind::Null => Self::Null,
            NodeKind::Map => {
                let entries = node.entries();
                Self::map(entries.map(|(key, value)| (key.name(), Self::of(value))))
            }
            NodeKind::List => Self::List(node.children().map(Self::of).collect()),
            NodeKind::Plain if can_stay_bare(node) => Self::Bare(node.name()),
            NodeKind::Plain | NodeKind::Quoted | NodeKind::Block => {
                Self::text(node.text().unwrap_or_default())
            }
        }
    }

    /// Whether a reader finds this value in `node`. An empty collection and null are alike.
    pub(super) fn is_read_from(&self, node: Node) -> bool {
        match self {
            Self::Null => node.text().is_none() && node.children().next().is_none(),
            Self::Text(text) => node.text() == Some(text),
            Self::Bare(text) => node.text() == Some(text),
            Self::Map(entries) => entries_are_read_from(entries, node),
            Self::List(items) => items_are_read_from(items, node),
        }
    }
}

/// Whether a scalar that was read without quotes can be written without them anywhere.
fn can_stay_bare(node: Node) -> bool {
    node.stored().spelling != Spelling::Unescaped
        && can_be_plain(node.name())
        && node.name() != "null"
}

fn entries_are_read_from(entries: &[(Cow<str>, OwnedValue)], node: Node) -> bool {
    if entries.len() != node.entries().count() {
        return false;
    }

    for ((name, value), (key, in_same_position)) in entries.iter().zip(node.entries()) {
        // Keys that `<<` brings in come last, so the order may differ. Only then is a search needed.
        let found = if key.name() == name {
            Some(in_same_position)
        } else {
            node.get(name)
        };
        if !found.is_some_and(|found| value.is_read_from(found)) {
            return false;
        }
    }
    true
}

fn items_are_read_from(items: &[OwnedValue], node: Node) -> bool {
    if items.len() != node.children().count() {
        return false;
    }

    let mut pairs = items.iter().zip(node.children());
    pairs.all(|(item, found)| item.is_read_from(found))
}

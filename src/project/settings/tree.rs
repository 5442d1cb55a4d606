//! Settings as they were written, before they have types.
//!
//! YAML, TOML and JSON files, variables and flags all become this one tree, so each kind of setting
//! is read and checked in one way. Every key and value of a file keeps its place.

use crate::base::diagnostic::{Diagnostic, Place, Result};

/// One value: a text, a list or a map.
#[derive(Clone, Debug, Default)]
pub struct Node {
    pub(super) content: Content,
    /// Only a value from a file has a place. That of a key's list or map is the key.
    pub(super) place: Option<Place>,
    /// How to mend a list or map that was meant as text, if the file's format knows.
    pub(super) quoting_hint: Option<String>,
}

/// What a [`Node`] holds. Numbers and booleans are text until a setting gives them a type.
#[derive(Clone, Debug, Default)]
pub(super) enum Content {
    #[default]
    Nothing,
    Text(String),
    List(Vec<Node>),
    Map(Vec<Member>),
}

/// A key of a map, with its value.
#[derive(Clone, Debug)]
pub(super) struct Member {
    pub key: String,
    pub key_place: Option<Place>,
    pub value: Node,
}

impl Content {
    /// An empty text in a file or a variable leaves its setting unset.
    pub fn text_or_nothing(text: &str) -> Self {
        if text.is_empty() {
            Self::Nothing
        } else {
            Self::Text(text.to_owned())
        }
    }
}

impl Member {
    /// A member of a map in a file.
    pub fn at(key: &str, key_place: Place, mut value: Node) -> Self {
        // A list or map often starts below its key, and an error should show whose it is.
        if matches!(value.content, Content::List(_) | Content::Map(_)) {
            value.place = Some(key_place.clone());
        }
        Self {
            key: key.to_owned(),
            key_place: Some(key_place),
            value,
        }
    }

    pub fn key_as_node(&self) -> Node {
        Node {
            place: self.key_place.clone(),
            ..Node::new(Content::Text(self.key.clone()))
        }
    }

    /// Whether this is the setting `key`, which may also be spelt with hyphens.
    pub fn is_setting(&self, key: &str) -> bool {
        self.key.replace('-', "_") == key
    }
}

impl Node {
    pub(super) fn new(content: Content) -> Self {
        Self {
            content,
            ..Self::default()
        }
    }

    pub(super) fn at(content: Content, place: Place) -> Self {
        Self {
            place: Some(place),
            ..Self::new(content)
        }
    }

    /// The values of a flag, which has none if it was not given.
    pub fn texts(values: impl IntoIterator<Item: ToString>) -> Self {
        let mut items = Vec::new();
        for value in values {
            items.push(Self::new(Content::Text(value.to_string())));
        }
        Self::new(Content::List(items))
    }

    /// A map from texts such as `de=https://example.de/`, as a variable has them.
    pub(super) fn pairs<'t>(texts: impl Iterator<Item = &'t str>) -> Self {
        let mut members = Vec::new();
        for text in texts.filter(|text| !text.trim().is_empty()) {
            let (key, value) = text.split_once('=').unwrap_or((text, ""));
            members.push(Member {
                key: key.trim().to_owned(),
                key_place: None,
                value: Self::new(Content::Text(value.to_owned())),
            });
        }
        Self::new(Content::Map(members))
    }

    pub(super) fn map(pairs: impl IntoIterator<Item = (&'static str, Self)>) -> Self {
        let mut members = Vec::new();
        for (key, value) in pairs {
            members.push(Member {
                key: key.to_owned(),
                key_place: None,
                value,
            });
        }
        Self::new(Content::Map(members))
    }

    /// The items of a list, without the empty ones. A single value counts as a list of one.
    pub(super) fn items(&self) -> Vec<&Self> {
        let mut items = match &self.content {
            Content::List(items) => items.iter().collect(),
            _ => vec![self],
        };
        items.retain(|item| !matches!(item.content, Content::Nothing));
        items
    }

    pub(super) fn is_set(&self) -> bool {
        !self.items().is_empty()
    }

    /// The members of a map. Any other value has none.
    pub(super) fn members(&self) -> &[Member] {
        match &self.content {
            Content::Map(members) => members,
            _ => &[],
        }
    }

    /// The value that this map gives to the setting `key`. It is unset if there is none.
    pub(super) fn setting(&self, key: &str) -> Self {
        for member in self.members().iter().rev() {
            if member.is_setting(key) && member.value.is_set() {
                return member.value.clone();
            }
        }
        Self::default()
    }

    /// The text, and an error for a list or a map.
    pub(super) fn text(&self) -> Result<&str> {
        let found = match &self.content {
            Content::Nothing => return Ok(""),
            Content::Text(text) => return Ok(text),
            Content::List(_) => "a list",
            Content::Map(_) => "keys and values",
        };

        let hint = self.quoting_hint.as_deref();
        let error = self.error(format!("expected text, but found {found}"));
        Err(error.hint(hint.unwrap_or("put the text in quotes")))
    }

    #[track_caller]
    pub(super) fn error(&self, cause: String) -> Diagnostic {
        Diagnostic {
            place: self.place.clone(),
            ..Diagnostic::error(cause)
        }
    }
}

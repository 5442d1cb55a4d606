//! Settings as they were written, before they have types.
//!
//! YAML, TOML and JSON files, variables and flags all become this one tree. Unlike serde_yaml's
//! `Value`, it knows the line of each key and value.

use serde_yaml::Value;

use crate::base::diagnostic::{Diagnostic, Place, Result};

/// One key or value.
#[derive(Clone, Debug, Default)]
pub struct SettingNode {
    pub content: NodeContent,
    /// Only what is in a file has a place. That of a key's list or map is the key.
    pub place: Option<Place>,
    /// How to mend a list or map that was meant as text, if the file's format knows.
    pub quoting_hint: Option<String>,
}

/// What a [`SettingNode`] holds. Numbers and booleans are text until a setting gives them a type.
#[derive(Clone, Debug, Default)]
pub enum NodeContent {
    #[default]
    Nothing,
    Text(String),
    List(Vec<SettingNode>),
    Map(Vec<(SettingNode, SettingNode)>),
}

impl NodeContent {
    /// An empty text in a file or a variable leaves its setting unset.
    pub fn text_or_nothing(text: &str) -> Self {
        if text.is_empty() {
            Self::Nothing
        } else {
            Self::Text(text.to_owned())
        }
    }
}

impl From<NodeContent> for SettingNode {
    fn from(content: NodeContent) -> Self {
        Self {
            content,
            ..Self::default()
        }
    }
}

impl From<&Value> for SettingNode {
    fn from(value: &Value) -> Self {
        Self::from(match value {
            Value::Null | Value::Tagged(_) => NodeContent::Nothing,
            Value::Bool(is_true) => NodeContent::Text(is_true.to_string()),
            Value::Number(number) => NodeContent::Text(number.to_string()),
            Value::String(text) => NodeContent::Text(text.clone()),
            Value::Sequence(items) => NodeContent::List(items.iter().map(Self::from).collect()),
            Value::Mapping(map) => {
                let pairs = map.iter().map(|(key, value)| (key.into(), value.into()));
                NodeContent::Map(pairs.collect())
            }
        })
    }
}

impl SettingNode {
    pub fn at(content: NodeContent, place: Place) -> Self {
        Self {
            place: Some(place),
            ..content.into()
        }
    }

    /// A key of a map in a file, with its value.
    pub fn member(key: &str, key_place: Place, mut value: Self) -> (Self, Self) {
        // A list or map often starts below its key, and an error should show whose it is.
        if matches!(value.content, NodeContent::List(_) | NodeContent::Map(_)) {
            value.place = Some(key_place.clone());
        }
        (
            Self::at(NodeContent::Text(key.to_owned()), key_place),
            value,
        )
    }

    /// The items of a list, without the empty ones. A single value counts as a list of one.
    pub fn items(&self) -> Vec<&Self> {
        let mut items = match &self.content {
            NodeContent::List(items) => items.iter().collect(),
            _ => vec![self],
        };
        items.retain(|item| !matches!(item.content, NodeContent::Nothing));
        items
    }

    pub fn is_set(&self) -> bool {
        !self.items().is_empty()
    }

    /// The keys and values of a map. Any other value has none.
    pub fn members(&self) -> &[(Self, Self)] {
        match &self.content {
            NodeContent::Map(members) => members,
            _ => &[],
        }
    }

    /// Whether this is the key of the setting `name`, which may also be spelt with hyphens.
    pub fn is_key_of(&self, name: &str) -> bool {
        self.shown().replace('-', "_") == name
    }

    /// The value at a path of keys such as `translate.url`, if it is set.
    pub fn setting(&self, path: &str) -> Option<&Self> {
        let mut node = self;
        for name in path.split('.') {
            let mut members = node.members().iter();
            let (_, value) = members.rfind(|(key, value)| key.is_key_of(name) && value.is_set())?;
            node = value;
        }
        Some(node)
    }

    /// The text, and an error for a list or a map.
    pub fn text(&self) -> Result<&str> {
        let found = match &self.content {
            NodeContent::Nothing | NodeContent::Text(_) => return Ok(self.shown()),
            NodeContent::List(_) => "a list",
            NodeContent::Map(_) => "keys and values",
        };

        let hint = self.quoting_hint.as_deref();
        let error = self.locate(Diagnostic::error(format!(
            "expected text, but found {found}"
        )));
        Err(error.hint(hint.unwrap_or("put the text in quotes")))
    }

    /// The text, or a sign for a list or a map.
    pub fn shown(&self) -> &str {
        match &self.content {
            NodeContent::Nothing => "",
            NodeContent::Text(text) => text,
            NodeContent::List(_) => "[…]",
            NodeContent::Map(_) => "{…}",
        }
    }

    /// Points a problem at this node.
    pub fn locate(&self, problem: Diagnostic) -> Diagnostic {
        Diagnostic {
            place: self.place.clone(),
            ..problem
        }
    }
}

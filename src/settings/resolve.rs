//! Chooses the strongest value of each setting, and has serde make the settings of them.
//!
//! serde stops at its first error, and knows no lines. So each value is first tried alone, among
//! the defaults, and each wrong one is reported at its own place.

use std::fmt::Display;
use std::path::Path;

use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_yaml::Value;

use super::defaults::{self, DefaultsVersion};
use super::file::SettingsFile;
use super::origin::{Origin, Origins};
use super::schema::{self, Key, SCHEMA_KEY, Shape};
use super::tree::{NodeContent, SettingNode};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, unknown_key};
use crate::{files, yaml};

/// Separates the items of a list in a variable. A selector may hold commas and spaces.
const ITEM_SEPARATOR: char = ';';

/// The settings, and the rows of `bob config`, which show wrong values too.
pub struct Resolved<T> {
    pub settings: Result<T, Reported>,
    pub rows: Vec<Row>,
    pub(super) origins: Origins,
}

/// A setting as `bob config` shows it.
pub struct Row {
    pub key: String,
    /// It is empty if the setting is not set.
    pub value: String,
    /// `flag`, `default`, `defaults: 2`, or the name of the variable or the file.
    pub origin: String,
}

/// The value that one place gives to one setting.
struct Given<'k> {
    /// Such as `translate.url`.
    path: &'k str,
    shape: &'k Shape,
    node: SettingNode,
    origin: Origin,
    origin_name: String,
}

/// The places that can give a setting its value, but for the variables.
struct Layers {
    flags: SettingNode,
    file: Option<SettingsFile>,
    /// What `defaults: 2` turns on, if that is set.
    preset: SettingNode,
    defaults: SettingNode,
}

pub fn resolve<T: DeserializeOwned + JsonSchema>(
    file: Option<SettingsFile>,
    flags: &impl Serialize,
    problems: &mut Diagnostics,
) -> Resolved<T> {
    let layers = Layers::new(file, flags);
    let keys = schema::keys_of::<T>();
    let mut found = Diagnostics::default();

    let mut settings = Vec::new();
    let root = layers.file.as_ref().map(|file| &file.root);
    list_settings(&keys, "", root, &mut settings, &mut found);

    let mut defaults = Value::Null;
    for (path, shape) in &settings {
        let given = layers.default(path, shape);
        *slot(&mut defaults, path) = layers.typed(&given, &|_| Ok(()), &mut found);
    }

    let mut values = defaults.clone();
    let mut origins = Value::Null;
    let mut rows = Vec::new();
    for (path, shape) in &settings {
        let given = layers.strongest(path, shape);
        let try_alone = |value: &Value| {
            let mut trial = defaults.clone();
            *slot(&mut trial, path) = value.clone();
            T::deserialize(trial).map(drop)
        };

        *slot(&mut values, path) = layers.typed(&given, &try_alone, &mut found);
        *slot(&mut origins, path) = serde_yaml::to_value(given.origin).unwrap_or_default();
        rows.push(layers.row(given));
    }

    let is_valid = found.require_no_errors();
    problems.extend(found);
    let refuse = |error| problems.fail(Diagnostic::error(format!("bad settings: {error}")));
    Resolved {
        settings: is_valid.and_then(|()| T::deserialize(values).map_err(refuse)),
        rows,
        origins: serde_yaml::from_value(origins).unwrap_or_default(),
    }
}

/// The value at a path such as `translate.url`, which is made if it is missing.
fn slot<'v>(mut value: &'v mut Value, path: &str) -> &'v mut Value {
    for name in path.split('.') {
        value = &mut value[name];
    }
    value
}

/// Lists the path and the shape of each setting of a block, and checks the keys that the file has
/// `written` there.
fn list_settings<'k>(
    keys: &'k [Key],
    prefix: &str,
    written: Option<&SettingNode>,
    settings: &mut Vec<(String, &'k Shape)>,
    problems: &mut Diagnostics,
) {
    let members = written.map(SettingNode::members).unwrap_or_default();
    let names: Vec<&str> = keys.iter().map(|key| key.name.as_str()).collect();

    for (position, (key, _)) in members.iter().enumerate() {
        let Some(name) = names.iter().find(|name| key.is_key_of(name)) else {
            if !prefix.is_empty() || key.shown() != SCHEMA_KEY {
                problems.push(key.locate(unknown_key(key.shown(), &names)));
            }
            continue;
        };

        // The parsers refuse a repeated key, but not `base-url` beside `base_url`.
        let mut earlier = members.iter().take(position);
        if let Some((twin, _)) = earlier.rfind(|(other, _)| other.is_key_of(name))
            && let Some(place) = &twin.place
        {
            let error = Diagnostic::error(format!("`{name}` is set here and at {place}"));
            problems.push(key.locate(error).hint("keep one of them"));
        }
    }

    for key in keys {
        let path = format!("{prefix}{}", key.name);
        let Shape::Block(inner) = &key.shape else {
            settings.push((path, &key.shape));
            continue;
        };

        let block = written.and_then(|written| written.setting(&key.name));
        if let Some(block) = block.filter(|block| !matches!(block.content, NodeContent::Map(_))) {
            let error = Diagnostic::error(format!("bad `{path}`: expected keys with values"));
            problems.push(
                block
                    .locate(error)
                    .hint("write its settings below it, indented"),
            );
        }
        list_settings(inner, &format!("{path}."), block, settings, problems);
    }
}

impl Layers {
    fn new(file: Option<SettingsFile>, flags: &impl Serialize) -> Self {
        let defaults = match file {
            Some(_) => defaults::for_a_project(),
            None => defaults::without_a_file(),
        };
        let mut layers = Self {
            flags: SettingNode::from(&serde_yaml::to_value(flags).unwrap_or_default()),
            file,
            preset: SettingNode::default(),
            defaults: SettingNode::from(&defaults),
        };

        // A wrong version is reported with the other settings.
        let version = layers.strongest("defaults", &Shape::Text).shown();
        if let Ok(version) = version.parse::<DefaultsVersion>() {
            layers.preset = SettingNode::from(&version.values());
        }
        layers
    }

    fn strongest<'k>(&self, path: &'k str, shape: &'k Shape) -> Given<'k> {
        let given = |node: &SettingNode, origin, origin_name: String| Given {
            path,
            shape,
            node: node.clone(),
            origin,
            origin_name,
        };

        if let Some(node) = self.flags.setting(path) {
            return given(node, Origin::Flag, "flag".to_owned());
        }
        let name = format!("BOB_{}", path.replace('.', "_").to_uppercase());
        let variable = read_variable(&name, shape);
        if variable.is_set() {
            return given(&variable, Origin::Variable, name);
        }
        if let Some(file) = &self.file
            && let Some(node) = file.root.setting(path)
        {
            return given(node, Origin::File, file.path.display().to_string());
        }
        match self.preset.setting(path) {
            Some(node) => given(node, Origin::Default, "defaults: 2".to_owned()),
            None => self.default(path, shape),
        }
    }

    fn default<'k>(&self, path: &'k str, shape: &'k Shape) -> Given<'k> {
        let node = match (self.defaults.setting(path), shape) {
            (Some(node), _) => node.clone(),
            (None, Shape::Boolean) => NodeContent::Text(false.to_string()).into(),
            (None, _) => SettingNode::default(),
        };
        Given {
            path,
            shape,
            node,
            origin: Origin::Default,
            origin_name: "default".to_owned(),
        }
    }

    /// The value in the form that serde expects. `check` tries it, or each of its items alone.
    fn typed(
        &self,
        given: &Given,
        check: &dyn Fn(&Value) -> serde_yaml::Result<()>,
        problems: &mut Diagnostics,
    ) -> Value {
        let items = given.node.items();
        let mut typed = Vec::new();

        match (given.shape, items.as_slice()) {
            (_, []) => return Value::Null,
            (Shape::List, _) => {
                for &item in &items {
                    typed.push((item, item.text().map(Value::from)));
                }
            }
            (Shape::Map, _) if matches!(given.node.content, NodeContent::Map(_)) => {
                for (key, value) in given.node.members() {
                    let pair = value.text().map(|text| vec![key.shown(), text].into());
                    typed.push((key, pair));
                }
            }
            (Shape::Map, _) => problems.push(given.error(&given.node, "expected keys with values")),
            (_, [only]) => typed.push((only, self.scalar(given, only))),
            _ => problems.push(given.error(&given.node, "expected one value")),
        }

        let join = |values: Vec<Value>| match given.shape {
            Shape::List | Shape::Map => Value::Sequence(values),
            _ => values.into_iter().next().unwrap_or_default(),
        };
        let mut values = Vec::new();
        for (node, value) in typed {
            let Ok(value) = problems.record(value) else {
                continue;
            };
            if let Err(cause) = check(&join(vec![value.clone()])) {
                problems.push(given.error(node, cause));
            }
            values.push(value);
        }
        join(values)
    }

    fn scalar(&self, given: &Given, node: &SettingNode) -> Result<Value, Diagnostic> {
        let text = node.text()?;
        match given.shape {
            Shape::Boolean => match text.parse() {
                Ok(yaml::Flag(is_true)) => Ok(is_true.into()),
                Err(cause) => Err(given.error(node, cause)),
            },
            Shape::Count(most) => match text.parse::<u64>() {
                Ok(number) if (1..=*most).contains(&number) => Ok(number.into()),
                _ => Err(given.error(node, format!("expected a number from 1 to {most}"))),
            },
            Shape::Path => Ok(self.path(text, given.origin).into()),
            Shape::Program if text.contains(['/', '\\']) => {
                Ok(self.path(text, given.origin).into())
            }
            _ => Ok(text.into()),
        }
    }

    /// A path from the file or a default is relative to the file, and any other to the current
    /// folder.
    fn path(&self, written: &str, origin: Origin) -> String {
        match (origin, &self.file) {
            (Origin::File | Origin::Default, Some(file)) => {
                let folder = file.path.parent().unwrap_or(Path::new(""));
                files::joined(folder, written).display().to_string()
            }
            _ => written.to_owned(),
        }
    }

    fn row(&self, given: Given) -> Row {
        let value = match (given.shape, given.node.items().as_slice()) {
            // Without a settings file, a command asks for the folders that nobody has named.
            (Shape::Path, _) if given.origin == Origin::Default && self.file.is_none() => {
                String::new()
            }
            (Shape::Path, [only]) => self.path(only.shown(), given.origin),
            _ => given.shown(),
        };
        Row {
            key: given.path.to_owned(),
            value,
            origin: given.origin_name,
        }
    }
}

impl Given<'_> {
    /// The value on one line, with its items separated as in a variable.
    fn shown(&self) -> String {
        let mut parts = Vec::new();
        if matches!(
            (self.shape, &self.node.content),
            (Shape::Map, NodeContent::Map(_))
        ) {
            for (key, value) in self.node.members() {
                parts.push(format!("{}={}", key.shown(), value.shown()));
            }
        } else {
            parts.extend(self.node.items().iter().map(|item| item.shown().to_owned()));
        }
        parts.join(&format!("{ITEM_SEPARATOR} "))
    }

    fn error(&self, node: &SettingNode, cause: impl Display) -> Diagnostic {
        let cause = format!("bad `{}` from {}: {cause}", self.path, self.origin_name);
        node.locate(Diagnostic::error(cause))
            .hint("correct the value; `bob config` shows where each comes from")
    }
}

/// A variable spells a list as `a;b`, and a map as `a=1;b=2`.
fn read_variable(name: &str, shape: &Shape) -> SettingNode {
    let value = std::env::var_os(name).unwrap_or_default();
    let value = value.to_string_lossy();
    let text = |text: &str| SettingNode::from(NodeContent::text_or_nothing(text));
    let parts = value.split(ITEM_SEPARATOR);

    match shape {
        Shape::List => NodeContent::List(parts.map(text).collect()).into(),
        Shape::Map if !value.is_empty() => {
            let mut members = Vec::new();
            for part in parts.filter(|part| !part.trim().is_empty()) {
                let (key, value) = part.split_once('=').unwrap_or((part, ""));
                members.push((text(key.trim()), text(value)));
            }
            NodeContent::Map(members).into()
        }
        _ => text(&value),
    }
}

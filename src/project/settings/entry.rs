//! Reads one setting: chooses the strongest of its values, checks it, and gives it its type.
//!
//! The kinds of setting that the table can name are the methods of the first `impl` of [`Entry`].

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use super::tree::{Content, Node};
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::{files, yaml};

/// Separates the items of a list in a variable. A selector may hold commas and spaces.
const ITEM_SEPARATOR: char = ';';

/// Where the value of a setting came from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    Flag,
    Variable,
    File,
    #[default]
    Default,
}

/// A setting as `bob config` shows it.
pub struct Row {
    pub key: String,
    /// It is empty if the setting is not set.
    pub value: String,
    /// `flag`, `default`, or the name of the variable or the file.
    pub origin: String,
}

/// The value that each origin has for one setting, the strongest first. Any may be unset.
pub struct Candidates {
    pub flag: Node,
    pub variable: Node,
    pub file: Node,
    pub default: Node,
}

/// One setting while it is being read.
pub struct Entry<'e> {
    pub(super) key: String,
    pub(super) candidates: Candidates,
    pub(super) settings_file: Option<&'e Path>,
    /// The rows of a block's settings, which stand in for its own.
    pub(super) inner_rows: Vec<Row>,
    /// What `bob config` shows, if that is not the value as it was written.
    shown: Option<String>,
    pub(super) problems: &'e mut Diagnostics,
}

pub fn variable_name(key: &str) -> String {
    format!("BOB_{}", key.replace('.', "_").to_uppercase())
}

/// The kinds of setting.
impl Entry<'_> {
    /// One value of any type that can be parsed, such as an enum.
    pub fn one<T: FromStr<Err: Display>>(&mut self, default: &str) -> Result<T, Reported> {
        self.candidates.default = Node::texts([default]);
        self.parse_only_item()
    }

    /// One value, or none.
    pub fn optional<T: FromStr<Err: Display>>(&mut self) -> Result<Option<T>, Reported> {
        if !self.chosen().is_set() {
            return Ok(None);
        }
        self.parse_only_item().map(Some)
    }

    /// `true` or `false`, in any of YAML's spellings.
    pub fn boolean(&mut self, default: bool) -> Result<bool, Reported> {
        let yaml::Flag(is_true) = self.one(&default.to_string())?;
        Ok(is_true)
    }

    /// Any number of values. Each wrong one is reported at its own place.
    pub fn list<T: FromStr<Err: Display>>(&mut self) -> Result<Vec<T>, Reported> {
        if let Content::Text(text) = &self.candidates.variable.content {
            let parts = text.split(ITEM_SEPARATOR).filter(|part| !part.is_empty());
            self.candidates.variable = Node::texts(parts);
        }

        let list = self.chosen().clone();
        let mut results = Vec::new();
        for item in list.items() {
            results.push(self.parse(item));
        }
        results.into_iter().collect()
    }

    /// Keys of the user's choice, each with one value. A variable spells them `a=1;b=2`.
    pub fn map<K, V>(&mut self) -> Result<Vec<(K, V)>, Reported>
    where
        K: FromStr<Err: Display>,
        V: FromStr<Err: Display>,
    {
        if let Content::Text(text) = &self.candidates.variable.content {
            self.candidates.variable = Node::pairs(text.split(ITEM_SEPARATOR));
        }

        let map = self.chosen().clone();
        if map.is_set() && !matches!(map.content, Content::Map(_)) {
            return Err(self.refuse(&map, "expected keys with values"));
        }

        let mut results = Vec::new();
        let mut shown = Vec::new();
        for member in map.members() {
            let key = self.parse(&member.key_as_node());
            let value = self.parse(&member.value);
            results.push(key.and_then(|key| Ok((key, value?))));
            shown.push(format!("{}={}", member.key, as_written(&member.value)));
        }
        self.shown = Some(shown.join(&format!("{ITEM_SEPARATOR} ")));
        results.into_iter().collect()
    }

    /// A folder whose default holds only if there is a settings file. Without one, the original
    /// Bob's rules hold, and it has no default folders.
    pub fn optional_folder(&mut self, default: &str) -> Result<Option<PathBuf>, Reported> {
        if self.settings_file.is_some() {
            self.candidates.default = Node::texts([default]);
        }
        self.optional_file()
    }

    /// The path of a file or folder, or none.
    pub fn optional_file(&mut self) -> Result<Option<PathBuf>, Reported> {
        let Some(written) = self.optional::<String>()? else {
            return Ok(None);
        };

        let path = self.path(&written);
        self.shown = Some(path.display().to_string());
        Ok(Some(path))
    }

    /// A folder that no project is without. If there is no settings file and its origin is the
    /// default, nobody has named it: the command line then asks for it, or chooses one.
    pub fn folder(&mut self, default: &str) -> Result<PathBuf, Reported> {
        let folder = self.optional_folder(default)?;
        Ok(folder.unwrap_or_else(|| default.into()))
    }

    /// The path of a program, or a bare name to look for on `PATH`.
    pub fn program(&mut self) -> Result<Option<PathBuf>, Reported> {
        let Some(written) = self.optional::<String>()? else {
            return Ok(None);
        };

        if written.contains(['/', '\\']) {
            Ok(Some(self.path(&written)))
        } else {
            Ok(Some(written.into()))
        }
    }
}

impl<'e> Entry<'e> {
    pub fn new(
        key: &str,
        candidates: Candidates,
        settings_file: Option<&'e Path>,
        problems: &'e mut Diagnostics,
    ) -> Self {
        Self {
            key: key.to_owned(),
            candidates,
            settings_file,
            inner_rows: Vec::new(),
            shown: None,
            problems,
        }
    }

    /// The strongest origin that has a value.
    pub fn origin(&self) -> Origin {
        if self.candidates.flag.is_set() {
            Origin::Flag
        } else if self.candidates.variable.is_set() {
            Origin::Variable
        } else if self.candidates.file.is_set() {
            Origin::File
        } else {
            Origin::Default
        }
    }

    pub fn add_row(self, rows: &mut Vec<Row>) {
        if !self.inner_rows.is_empty() {
            rows.extend(self.inner_rows);
            return;
        }

        let origin = self.origin_name();
        let as_written = as_written(self.chosen());

        rows.push(Row {
            key: self.key,
            value: self.shown.unwrap_or(as_written),
            origin,
        });
    }

    fn chosen(&self) -> &Node {
        match self.origin() {
            Origin::Flag => &self.candidates.flag,
            Origin::Variable => &self.candidates.variable,
            Origin::File => &self.candidates.file,
            Origin::Default => &self.candidates.default,
        }
    }

    fn origin_name(&self) -> String {
        match (self.origin(), self.settings_file) {
            (Origin::Flag, _) => "flag".to_owned(),
            (Origin::Variable, _) => variable_name(&self.key),
            (Origin::File, Some(path)) => path.display().to_string(),
            _ => "default".to_owned(),
        }
    }

    /// A path from the file or a default is relative to the file, and any other to the current
    /// folder.
    fn path(&self, written: &str) -> PathBuf {
        match (self.origin(), self.settings_file) {
            (Origin::File | Origin::Default, Some(file)) => {
                files::joined(file.parent().unwrap_or(Path::new("")), written)
            }
            _ => written.into(),
        }
    }

    fn parse_only_item<T: FromStr<Err: Display>>(&mut self) -> Result<T, Reported> {
        let value = self.chosen().clone();
        match value.items().as_slice() {
            [only] => self.parse(only),
            _ => Err(self.refuse(&value, "expected one value")),
        }
    }

    fn parse<T: FromStr<Err: Display>>(&mut self, item: &Node) -> Result<T, Reported> {
        let text = self.problems.record(item.text())?;
        text.parse().map_err(|cause| self.refuse(item, cause))
    }

    pub(super) fn refuse(&mut self, value: &Node, cause: impl Display) -> Reported {
        let origin = self.origin_name();
        let error = value
            .error(format!("bad `{}` from {origin}: {cause}", self.key))
            .hint("correct the value; `bob config` shows where each comes from");
        self.problems.fail(error)
    }
}

/// A value on one line, with its items separated as in a variable.
fn as_written(value: &Node) -> String {
    let mut parts = Vec::new();
    for item in value.items() {
        parts.push(match &item.content {
            Content::Nothing => String::new(),
            Content::Text(text) => text.clone(),
            Content::List(_) => "[…]".to_owned(),
            Content::Map(_) => "{…}".to_owned(),
        });
    }
    parts.join(&format!("{ITEM_SEPARATOR} "))
}

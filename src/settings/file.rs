//! Finds `bob.yaml`, `bob.toml` or `bob.json`, and reads it into a tree. It knows no keys.

use std::ops::Range;
use std::path::{Path, PathBuf};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::tree::{NodeContent, SettingNode};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Place, Result};
use crate::base::json;
use crate::base::source::{SourceFile, Span};
use crate::{files, yaml};

pub const SETTINGS_FILES: [&str; 4] = ["bob.yaml", "bob.yml", "bob.toml", "bob.json"];

/// A settings file whose syntax is valid. Its keys and values are yet to be checked.
pub struct SettingsFile {
    pub(super) path: PathBuf,
    pub(super) root: SettingNode,
}

impl SettingsFile {
    /// The nearest settings file in the current folder or above.
    pub fn find() -> Result<Option<PathBuf>> {
        let levels = files::resolved(Path::new(".")).ancestors().count();

        for level in 0..levels {
            let folder = PathBuf::from("../".repeat(level));
            match settings_files_in(&folder).as_slice() {
                [] => {}
                [only] => return Ok(Some(only.clone())),
                [first, second, ..] => {
                    let error = Diagnostic::error(format!(
                        "there are two settings files, {} and {}",
                        first.display(),
                        second.display()
                    ));
                    return Err(error.hint("remove one, or choose with --config"));
                }
            }
        }
        Ok(None)
    }

    /// Reads the file in the format that its extension names, or else as YAML.
    pub fn read(path: PathBuf, problems: &mut Diagnostics) -> Result<Self> {
        let file = files::read_text(&path, |_| None)?;
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();

        let root = match extension.to_str() {
            Some("toml") => read_toml(&file)?,
            Some("json") => read_json(file, problems)?,
            _ => read_yaml(file, problems)?,
        };
        Ok(Self { path, root })
    }

    /// Whether the file gives the setting `key` a value.
    pub fn sets(&self, key: &str) -> bool {
        self.root.setting(key).is_some()
    }

    /// Reads a YAML text that need not be on the disk.
    pub fn from_yaml(file: SourceFile, problems: &mut Diagnostics) -> Result<Self> {
        let path = file.path().to_owned();
        let root = read_yaml(file, problems)?;
        Ok(Self { path, root })
    }
}

fn settings_files_in(folder: &Path) -> Vec<PathBuf> {
    // A folder above the project may well be unreadable, which is no reason to stop.
    let extensions = ["yaml", "yml", "toml", "json"];
    let present = files::list(&files::joined(folder, ""), &extensions).unwrap_or_default();

    let mut found = Vec::new();
    for path in present {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if SETTINGS_FILES.contains(&name.to_lowercase().as_str()) {
            found.push(folder.join(&*name));
        }
    }
    found
}

fn read_yaml(file: SourceFile, problems: &mut Diagnostics) -> Result<SettingNode> {
    let document = yaml::Document::parse(file, problems)?;
    let root = document.root();

    if root.is_null() {
        return Ok(SettingNode::default());
    }
    if !root.is_map() {
        let error = root.error("expected settings such as `source: site`");
        return Err(error.hint("write each as a key, a colon, a space and its value"));
    }
    Ok(from_yaml(root, problems))
}

fn from_yaml(value: yaml::Node, problems: &mut Diagnostics) -> SettingNode {
    let content = if value.is_map() {
        let mut members = Vec::new();
        for (key, inner) in value.entries() {
            let inner = from_yaml(inner, problems);
            members.push(SettingNode::member(key.name(), key.place(), inner));
        }
        NodeContent::Map(members)
    } else if value.is_list() {
        let mut items = Vec::new();
        for (_, item) in value.members() {
            items.push(from_yaml(item, problems));
        }
        NodeContent::List(items)
    } else {
        // Without quotes, the selector `#menu` is a comment.
        if let Some(warning) = value.cut_short("") {
            problems.push(warning);
        }
        NodeContent::text_or_nothing(value.text().unwrap_or_default())
    };

    let mut node = SettingNode::at(content, value.place());
    if let Err(not_text) = value.optional_text() {
        node.quoting_hint = not_text.hint;
    }
    node
}

/// JSON is read as the YAML that it also is, since the JSON parser gives values no place. That
/// parser only checks the syntax, so that the errors speak of JSON.
fn read_json(file: SourceFile, problems: &mut Diagnostics) -> Result<SettingNode> {
    if !file.text().trim().is_empty()
        && let Err(error) = serde_json::from_str::<serde::de::IgnoredAny>(file.text())
    {
        return Err(json_error(&file, &error));
    }
    read_yaml(file, problems)
}

fn json_error(file: &SourceFile, error: &serde_json::Error) -> Diagnostic {
    let message = error.to_string();
    let position = format!(" at line {} column {}", error.line(), error.column());
    let cause = message.trim_end_matches(&position);

    let place = Place::new(file, json::span_of_error(file.text(), error));
    syntax_error("JSON", cause, place).hint("check the quotes and commas")
}

fn read_toml(file: &SourceFile) -> Result<SettingNode> {
    match DeTable::parse(file.text()) {
        Ok(table) => Ok(from_toml_table(table.get_ref(), file).into()),
        Err(error) => {
            let place = match error.span() {
                Some(range) => place_of(range, file),
                None => Place::file(file.path()),
            };
            Err(syntax_error("TOML", error.message(), place)
                .hint("write each setting as key = \"value\""))
        }
    }
}

fn from_toml_table(table: &DeTable, file: &SourceFile) -> NodeContent {
    // The table is sorted by key, but problems are to come in the order of their lines.
    let mut pairs: Vec<_> = table.iter().collect();
    pairs.sort_by_key(|(key, _)| key.span().start);

    let mut members = Vec::new();
    for (key, value) in pairs {
        let key_place = place_of(key.span(), file);
        members.push(SettingNode::member(
            key.get_ref(),
            key_place,
            from_toml(value, file),
        ));
    }
    NodeContent::Map(members)
}

fn from_toml(value: &Spanned<DeValue>, file: &SourceFile) -> SettingNode {
    let content = match value.get_ref() {
        DeValue::Table(table) => from_toml_table(table, file),
        DeValue::Array(items) => {
            NodeContent::List(items.iter().map(|item| from_toml(item, file)).collect())
        }
        DeValue::String(text) => NodeContent::text_or_nothing(text),
        DeValue::Boolean(is_true) => NodeContent::Text(is_true.to_string()),
        DeValue::Datetime(time) => NodeContent::Text(time.to_string()),
        // A number stands for its value, so `0x10` is 16. One that is too large stays as it is.
        DeValue::Integer(digits) => match i64::from_str_radix(digits.as_str(), digits.radix()) {
            Ok(number) => NodeContent::Text(number.to_string()),
            Err(_) => NodeContent::Text(digits.to_string()),
        },
        DeValue::Float(digits) => match digits.as_str().parse::<f64>() {
            Ok(number) if number.is_finite() => NodeContent::Text(number.to_string()),
            _ => NodeContent::Text(digits.to_string()),
        },
    };
    SettingNode::at(content, place_of(value.span(), file))
}

fn place_of(range: Range<usize>, file: &SourceFile) -> Place {
    Place::new(file, Span::new(range.start, range.end))
}

fn syntax_error(format: &str, cause: &str, place: Place) -> Diagnostic {
    let message = match place.line() {
        Some(line) => format!("not valid {format}: {cause} at line {line}"),
        None => format!("not valid {format}: {cause}"),
    };
    Diagnostic::error(message).place(place)
}

//! Finds and reads `bob.yaml`, `bob.toml` or `bob.json`.

use std::path::{Path, PathBuf};

use config::{FileFormat, Source, ValueKind};
use rustc_hash::FxHashMap;

use super::settings::{Layer, Setting};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Place, Result, unknown_key};
use crate::base::source::{SourceFile, Span};
use crate::files;
use crate::project::SETTINGS_FILES;
use crate::yaml::{self, Node};

pub struct SettingsFile {
    pub path: PathBuf,
    pub layer: Layer,
    pub places: FxHashMap<Setting, Place>,
}

/// A key, its values and its place.
type Line = (String, Vec<String>, Place);

/// The nearest one in the current folder or above.
pub fn find() -> Result<Option<PathBuf>> {
    for depth in 0..files::resolved(Path::new(".")).ancestors().count() {
        let folder = PathBuf::from("../".repeat(depth));
        let present = files::list(
            &files::joined(&folder, ""),
            &["yaml", "yml", "toml", "json"],
        )
        .unwrap_or_default();
        let names = present.iter().filter_map(|path| path.file_name()?.to_str());
        match names
            .filter(|name| SETTINGS_FILES.contains(&name.to_lowercase().as_str()))
            .collect::<Vec<_>>()
            .as_slice()
        {
            [] => {}
            [only] => return Ok(Some(folder.join(only))),
            [first, second, ..] => {
                let cause = format!(
                    "there are two settings files, {} and {}",
                    folder.join(first).display(),
                    folder.join(second).display()
                );
                return Err(Diagnostic::error(cause).hint("remove one, or choose with --config"));
            }
        }
    }
    Ok(None)
}

impl SettingsFile {
    pub fn read(path: PathBuf, problems: &mut Diagnostics) -> Result<Self> {
        let file = files::read_text(&path, |_| None)?;
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        if extension == "json" && !file.text().trim().is_empty() {
            check_json(&file)?;
        }
        let lines = if extension == "toml" {
            read_toml(&file)?
        } else {
            read_yaml(file, problems)?
        };
        let mut settings = Self {
            path,
            layer: Layer::default(),
            places: FxHashMap::default(),
        };
        for (key, values, place) in lines {
            let Some(setting) = Setting::ALL
                .into_iter()
                .find(|setting| setting.key() == key.replace('-', "_"))
            else {
                problems.push(unknown_key(&key, &Setting::ALL.map(Setting::key)).place(place));
                continue;
            };
            settings.layer.set(
                setting,
                &settings.path.display().to_string(),
                values.iter().filter(|value| !value.is_empty()),
            );
            if let Some(first) = settings.places.insert(setting, place.clone()) {
                problems.push(
                    Diagnostic::error(format!("`{}` is set here and at {first}", setting.key()))
                        .place(place)
                        .hint("keep one of them"),
                );
            }
        }
        Ok(settings)
    }
}

/// JSON is read as the YAML that it also is, for the lines. This gives its errors their right name.
fn check_json(file: &SourceFile) -> Result<()> {
    serde_json::from_str::<serde::de::IgnoredAny>(file.text())
        .map(drop)
        .map_err(|error| {
            let offset = file
                .text()
                .split_inclusive('\n')
                .take(error.line().saturating_sub(1))
                .map(str::len)
                .sum();
            Diagnostic::error(format!("not valid JSON: {error}"))
                .at(file, Span::at(offset))
                .hint("check the quotes and commas")
        })
}

fn read_yaml(file: SourceFile, problems: &mut Diagnostics) -> Result<Vec<Line>> {
    let document = yaml::Document::parse(file, problems)?;
    let root = document.root();
    if !root.is_map() && !root.is_null() {
        return Err(root
            .error("expected settings such as `source: site`")
            .hint("write each as a key, a colon, a space and its value"));
    }
    let line = |(key, value): (Node, Node)| {
        let is_known = Setting::ALL
            .iter()
            .any(|setting| setting.key() == key.name().replace('-', "_"));
        problems.extend(
            value
                .items()
                .chain(value.is_null().then_some(value))
                .filter_map(|item| item.cut_short("")),
        );
        let texts = value
            .items()
            .filter(|_| is_known)
            .filter_map(|item| problems.take(item.optional_text()).flatten());
        (
            key.name().to_owned(),
            texts.map(str::to_owned).collect(),
            key.place(),
        )
    };
    Ok(root.entries().map(line).collect())
}

fn read_toml(file: &SourceFile) -> Result<Vec<Line>> {
    let invalid = |cause: String| {
        Diagnostic::error(format!("not valid TOML: {}", cause.trim()))
            .in_file(file.path())
            .hint("write each setting as key = \"value\"")
    };
    let table = config::File::from_str(file.text(), FileFormat::Toml)
        .collect()
        .map_err(|error| invalid(error.to_string()))?;
    let mut lines = Vec::new();
    for (key, value) in table {
        let line = file.text().lines().find(|line| {
            line.trim_start_matches([' ', '\t', '"', '['])
                .starts_with(&key)
        });
        let span = line
            .and_then(|line| Span::locate(line, file.text()))
            .unwrap_or_default();
        let values = if let ValueKind::Array(items) = value.kind {
            items
        } else {
            vec![value]
        };
        lines.push((span, key, values.iter().map(ToString::to_string).collect()));
    }
    lines.sort();
    Ok(lines
        .into_iter()
        .map(|(span, key, values)| (key, values, Place::new(file, span)))
        .collect())
}

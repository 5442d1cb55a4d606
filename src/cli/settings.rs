//! Settings in layers: flags beat `BOB_*` variables, which beat the file, which beats the defaults.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use config::{Config, ConfigError, Map, Source, Value, ValueKind};

use super::settings_file::SettingsFile;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result};
use crate::files;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Setting {
    Source,
    Data,
    Output,
    Templates,
    SourceLanguage,
    SourceAtRoot,
    BaseUrl,
    Segments,
    Attributes,
    Skip,
    Esbuild,
}

impl Setting {
    pub const ALL: [Self; 11] = [
        Self::Source,
        Self::Data,
        Self::Output,
        Self::Templates,
        Self::SourceLanguage,
        Self::SourceAtRoot,
        Self::BaseUrl,
        Self::Segments,
        Self::Attributes,
        Self::Skip,
        Self::Esbuild,
    ];

    pub fn key(self) -> &'static str {
        match self {
            Self::Source => "source",
            Self::Data => "data",
            Self::Output => "output",
            Self::Templates => "templates",
            Self::SourceLanguage => "source_language",
            Self::SourceAtRoot => "source_at_root",
            Self::BaseUrl => "base_url",
            Self::Segments => "segments",
            Self::Attributes => "attributes",
            Self::Skip => "skip",
            Self::Esbuild => "esbuild",
        }
    }

    fn variable(self) -> String {
        format!("BOB_{}", self.key().to_uppercase())
    }

    fn is_list(self) -> bool {
        matches!(self, Self::Attributes | Self::Skip)
    }

    /// Folders have defaults only in a project. Without a file, the original's rules hold.
    fn default(self, has_file: bool) -> Option<&'static str> {
        match self {
            Self::SourceAtRoot => Some("true"),
            Self::Segments => Some("sentence"),
            _ if !has_file => None,
            Self::Source => Some("."),
            Self::Data => Some(DEFAULT_DATA),
            Self::Output => Some(DEFAULT_OUTPUT),
            Self::Templates => Some(".bob/templates"),
            _ => None,
        }
    }
}

pub use crate::project::{DEFAULT_DATA, DEFAULT_OUTPUT};
const DEFAULT: &str = "default";
const FLAG: &str = "flag";

/// The values of one origin. Each is a list, which for most settings has one item.
#[derive(Clone, Debug, Default)]
pub struct Layer(Map<String, Value>);

impl Layer {
    pub fn set(
        &mut self,
        setting: Setting,
        origin: &str,
        values: impl IntoIterator<Item = impl ToString>,
    ) {
        let values: Vec<_> = values
            .into_iter()
            .map(|value| Value::from(value.to_string()))
            .collect();
        if !values.is_empty() {
            self.0.insert(
                setting.key().to_owned(),
                Value::new(Some(&origin.to_owned()), ValueKind::Array(values)),
            );
        }
    }

    pub fn flag(
        mut self,
        setting: Setting,
        values: impl IntoIterator<Item = impl ToString>,
    ) -> Self {
        self.set(setting, FLAG, values);
        self
    }

    fn environment() -> Self {
        let mut layer = Self::default();
        for setting in Setting::ALL {
            let value = std::env::var_os(setting.variable())
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned();
            // A selector may hold commas and spaces.
            let values = value
                .split(|c| c == ';' && setting.is_list())
                .filter(|value| !value.is_empty());
            layer.set(setting, &setting.variable(), values);
        }
        layer
    }
}

impl Source for Layer {
    fn clone_into_box(&self) -> Box<dyn Source + Send + Sync> {
        Box::new(self.clone())
    }

    fn collect(&self) -> std::result::Result<Map<String, Value>, ConfigError> {
        Ok(self.0.clone())
    }
}

pub struct Settings {
    merged: Map<String, Value>,
    file: Option<SettingsFile>,
}

impl Settings {
    pub fn resolve(file: Option<SettingsFile>, flags: Layer) -> Result<Self> {
        let mut defaults = Layer::default();
        Setting::ALL
            .into_iter()
            .for_each(|setting| defaults.set(setting, DEFAULT, setting.default(file.is_some())));
        let layers = [
            defaults,
            file.as_ref()
                .map(|file| file.layer.clone())
                .unwrap_or_default(),
            Layer::environment(),
            flags,
        ];
        let merged = layers
            .into_iter()
            .fold(Config::builder(), |builder, layer| {
                builder.add_source(layer)
            })
            .build()
            .and_then(|config| config.collect());
        Ok(Self {
            merged: merged.map_err(|error| {
                Diagnostic::error(format!("cannot combine the settings: {error}"))
            })?,
            file,
        })
    }

    pub fn file(&self) -> Option<&Path> {
        self.file.as_ref().map(|file| file.path.as_path())
    }

    fn origin(&self, setting: Setting) -> &str {
        self.merged
            .get(setting.key())
            .and_then(Value::origin)
            .unwrap_or(DEFAULT)
    }

    pub fn is_default(&self, setting: Setting) -> bool {
        self.origin(setting) == DEFAULT
    }

    pub fn is_flag(&self, setting: Setting) -> bool {
        self.origin(setting) == FLAG
    }

    fn texts(&self, setting: Setting) -> Vec<String> {
        let values = self
            .merged
            .get(setting.key())
            .and_then(|list| list.clone().into_array().ok());
        values
            .into_iter()
            .flatten()
            .filter_map(|value| value.into_string().ok())
            .collect()
    }

    /// The file, if the value is its own or a default, and so relative to it.
    fn home_of(&self, setting: Setting) -> Option<&SettingsFile> {
        self.file
            .as_ref()
            .filter(|_| !self.is_flag(setting) && self.origin(setting) != setting.variable())
    }

    pub fn path(&self, setting: Setting) -> Option<PathBuf> {
        let written = self.texts(setting).into_iter().next()?;
        let is_program_name = setting == Setting::Esbuild && !written.contains(['/', '\\']);
        Some(match self.home_of(setting).filter(|_| !is_program_name) {
            Some(file) => files::joined(file.path.parent().unwrap_or(Path::new("")), &written),
            None => written.into(),
        })
    }

    /// Each value and where it comes from.
    pub fn table(&self) -> String {
        let value = |setting| match self.texts(setting).join("; ") {
            text if text.is_empty() => "(not set)".to_owned(),
            _ if matches!(
                setting,
                Setting::Source | Setting::Data | Setting::Output | Setting::Templates
            ) =>
            {
                self.path(setting).unwrap_or_default().display().to_string()
            }
            text => text,
        };
        let rows =
            Setting::ALL.map(|setting| (setting.key(), value(setting), self.origin(setting)));
        let width = rows
            .iter()
            .map(|(_, value, _)| value.chars().count())
            .max()
            .unwrap_or(0);
        rows.iter()
            .map(|(key, value, origin)| format!("{key:<15}  {value:<width$}  {origin}\n"))
            .collect()
    }

    pub fn all<T: FromStr<Err: Display>>(
        &self,
        setting: Setting,
        problems: &mut Diagnostics,
    ) -> Vec<T> {
        let texts = self.texts(setting);
        let mut bad = |cause: String| {
            let place = self
                .home_of(setting)
                .and_then(|file| file.places.get(&setting).cloned());
            let error = Diagnostic::error(format!(
                "bad `{}` from {}: {cause}",
                setting.key(),
                self.origin(setting)
            ));
            problems.push(Diagnostic {
                place,
                ..error.hint("correct the value; `bob config` shows where each comes from")
            });
        };
        if texts.len() > 1 && !setting.is_list() {
            bad("expected one value".to_owned());
        }
        texts
            .iter()
            .filter_map(|text| {
                text.parse()
                    .map_err(|error: T::Err| bad(error.to_string()))
                    .ok()
            })
            .collect()
    }

    pub fn one<T: FromStr<Err: Display>>(
        &self,
        setting: Setting,
        problems: &mut Diagnostics,
    ) -> Option<T> {
        self.all(setting, problems).into_iter().next()
    }
}

//! A project's settings, once flags, variables and the settings file have been combined.

use std::path::{Path, PathBuf};

use super::bundling::Bundling;
use super::pages::PageFolder;
use crate::base::language::Language;
use crate::site::BaseUrl;

pub const SETTINGS_FILES: [&str; 4] = ["bob.yaml", "bob.yml", "bob.toml", "bob.json"];
pub const DEFAULT_DATA: &str = "languages";
pub const DEFAULT_OUTPUT: &str = "dist";

/// Where a project's files are, and how its site is to be built.
#[derive(Clone, Debug)]
pub struct Settings {
    pub pages: PageFolder,
    pub data: PathBuf,
    /// The `data` commands know of no output, unless there is a settings file.
    pub output: Option<PathBuf>,
    /// The settings file, if there is one.
    pub file: Option<PathBuf>,
    pub source_language: Option<Language>,
    pub source_at_root: bool,
    pub base_url: Option<BaseUrl>,
    pub bundling: Bundling,
}

impl Settings {
    pub fn output(&self) -> &Path {
        self.output.as_deref().unwrap_or(Path::new(DEFAULT_OUTPUT))
    }
}

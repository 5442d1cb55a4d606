//! The places that can give a setting its value: the flags, the variables and the file.

use std::path::PathBuf;

use super::entry::{Candidates, Entry, variable_name};
use super::file::SettingsFile;
use super::schema::SCHEMA_KEY;
use super::tree::{Content, Member, Node};
use crate::base::diagnostic::{Diagnostic, Diagnostics, unknown_key};

/// What the flags and the file say about one table of settings. Variables are looked up by key.
pub struct Layers {
    /// What stands before each key, such as `translate.`.
    pub prefix: String,
    pub flags: Node,
    pub file: Node,
    pub file_path: Option<PathBuf>,
}

impl Layers {
    pub fn new(file: Option<SettingsFile>, flags: Node) -> Self {
        match file {
            Some(file) => Self {
                prefix: String::new(),
                flags,
                file: file.root,
                file_path: Some(file.path),
            },
            None => Self {
                prefix: String::new(),
                flags,
                file: Node::default(),
                file_path: None,
            },
        }
    }

    /// Reports the keys of the file that are not `known`, and those that it has twice.
    pub fn check_keys(&self, known: &[&str], problems: &mut Diagnostics) {
        let mut seen: Vec<&Member> = Vec::new();

        for member in self.file.members() {
            if self.prefix.is_empty() && member.key == SCHEMA_KEY {
                continue;
            }

            let place = member.key_place.clone();
            let Some(key) = known.iter().find(|key| member.is_setting(key)) else {
                let warning = unknown_key(&member.key, known);
                problems.push(Diagnostic { place, ..warning });
                continue;
            };

            // The parsers refuse a repeated key, but not `base-url` beside `base_url`.
            if let Some(earlier) = seen.iter().rfind(|earlier| earlier.is_setting(key))
                && let Some(first) = &earlier.key_place
            {
                let error = Diagnostic::error(format!("`{key}` is set here and at {first}"));
                problems.push(Diagnostic { place, ..error }.hint("keep one of them"));
            }
            seen.push(member);
        }
    }

    /// All that is said about the setting `key`.
    pub fn entry<'e>(&'e self, key: &str, problems: &'e mut Diagnostics) -> Entry<'e> {
        let full_key = format!("{}{key}", self.prefix);
        let variable = std::env::var_os(variable_name(&full_key)).unwrap_or_default();
        let candidates = Candidates {
            flag: self.flags.setting(key),
            variable: Node::new(Content::text_or_nothing(&variable.to_string_lossy())),
            file: self.file.setting(key),
            default: Node::default(),
        };

        Entry::new(&full_key, candidates, self.file_path.as_deref(), problems)
    }
}

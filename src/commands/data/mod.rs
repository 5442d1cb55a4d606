//! The `bob data` commands, and the pages and language files that they all start from.

pub mod check;
pub mod export;
pub mod import;
pub mod new;
pub mod update;

use std::path::{Path, PathBuf};

use super::{Pages, Run, load};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result};
use crate::base::language::Language;
use crate::catalog::source_data;
use crate::catalog::update::{self as merge, Changes};
use crate::catalog::{DataFile, Page};
use crate::files::{FileEdit, Opened, SitePath};
use crate::template::Template;

pub struct Options {
    pub pages: Pages,
    pub data: PathBuf,
    pub source_language: Option<Language>,
    /// Empty for all.
    pub languages: Vec<Language>,
}

/// The text of a whole site.
pub struct Catalog(Vec<(SitePath, Template)>);

impl Catalog {
    /// Nothing if a page has an error.
    pub fn load(pages: &Pages, run: &mut Run) -> Result<Option<Self>> {
        let compiled = pages.compile_all(run)?;
        if compiled.as_ref().is_some_and(Vec::is_empty) {
            // A mistyped folder must not move every translation to `obsolete`.
            return Err(Diagnostic::error("there is nothing to translate")
                .in_file(&pages.folder)
                .hint("name the folder of the pages"));
        }
        Ok(compiled.map(Self))
    }

    fn pages(&self) -> Vec<Page<'_>> {
        self.0
            .iter()
            .map(|(path, template)| Page {
                path,
                file: template.file(),
                entries: template.entries(),
            })
            .collect()
    }

    pub fn language(&self) -> Language {
        source_data::site_language(
            self.0
                .iter()
                .filter_map(|(_, template)| template.language()),
        )
    }
}

struct LanguageFile {
    opened: Opened,
    data: DataFile,
    language: Language,
}

impl LanguageFile {
    /// The file as `update` would leave it.
    fn updated(&self, pages: &[Page], problems: &mut Diagnostics) -> Option<(DataFile, Changes)> {
        let (text, changes) = merge::update(&self.data, &self.language, pages, problems)?;
        Some((
            DataFile::parse(self.data.yaml().file().with_text(text), problems)?,
            changes,
        ))
    }
}

impl Options {
    /// Calls `step` with each chosen language file. Only one is in memory at a time.
    fn each_file<T>(
        &self,
        problems: &mut Diagnostics,
        mut step: impl FnMut(LanguageFile, &mut Diagnostics) -> Option<T>,
    ) -> Result<Vec<T>> {
        let (mut results, mut found) = (Vec::new(), Vec::new());
        for path in load::language_files(&self.data)? {
            let named = Language::of_file(&path);
            found.extend(named.clone());
            if named.is_some_and(|named| !load::is_chosen(&named, &self.languages)) {
                continue;
            }
            let Some(file) = open(&path, problems)
                .filter(|file| load::is_chosen(&file.language, &self.languages))
            else {
                continue;
            };
            found.push(file.language.clone());
            results.extend(step(file, problems));
        }
        load::report_absent(&self.languages, &found, &self.data, problems);
        if found.is_empty() && !problems.has_errors() {
            let error = Diagnostic::error(format!(
                "there are no language files in {}",
                self.data.display()
            ));
            return Err(error
                .hint("start one with `bob data new de`, or name their folder with --data-files"));
        }
        Ok(results)
    }
}

fn open(path: &Path, problems: &mut Diagnostics) -> Option<LanguageFile> {
    let (opened, file) = problems.take(Opened::text(path))?;
    let data = DataFile::parse(file, problems)?;
    Some(LanguageFile {
        opened,
        language: problems.take(load::language_of(&data))?,
        data,
    })
}

pub fn names(edits: &[FileEdit]) -> String {
    edits
        .iter()
        .map(|edit| edit.path.display().to_string())
        .collect::<Vec<_>>()
        .join(", ")
}

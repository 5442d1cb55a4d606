//! Finds and reads the files of the data folder.

use std::path::{Path, PathBuf};

use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Result};
use crate::base::language::Language;
use crate::base::locale;
use crate::base::source::SourceFile;
use crate::catalog::update::{self, Rules};
use crate::catalog::{DataFile, Pages};
use crate::files::{self, FileEdit, Opened, WriteLock};
use crate::message::pseudo::Pseudo;
use crate::settings::SETTINGS_FILES;

/// The YAML files in `folder`, but for bob's settings.
pub fn list_with_source_text(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = files::list(folder, &["yaml", "yml"])?;
    paths.retain(|path| !SETTINGS_FILES.iter().any(|name| path.ends_with(name)));
    Ok(paths)
}

/// The same without `data.yaml`, which is the source text.
pub fn list(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = list_with_source_text(folder)?;
    paths.retain(|path| !DataFile::is_prepared(path));
    Ok(paths)
}

/// Like [`list`], for the commands to which a missing folder is a site without translations.
pub fn list_if_present(folder: &Path) -> Result<Vec<PathBuf>> {
    if folder.exists() {
        list(folder)
    } else {
        Ok(Vec::new())
    }
}

/// Locks all language files of a folder. A command does so before it reads the pages, or it could
/// take the text that another run has just added for text that is gone.
pub fn lock_all(folder: &Path) -> Result<WriteLock> {
    // A folder that cannot be listed is reported when its files are read.
    WriteLock::acquire(&list(folder).unwrap_or_default())
}

/// Reads a data file that may be for several languages. `None` is another tool's file.
pub fn read_data(path: &Path, problems: &mut Diagnostics) -> Result<Option<DataFile>, Reported> {
    let file = problems.record(files::read_text(path, |_| None))?;
    DataFile::parse_if_data(file, problems)
}

/// A data file that is for one language.
pub struct LanguageFile {
    pub data: DataFile,
    pub language: Language,
}

impl LanguageFile {
    /// `None` is another tool's file.
    pub fn read(path: &Path, problems: &mut Diagnostics) -> Result<Option<Self>, Reported> {
        let file = problems.record(files::read_text(path, |_| None))?;
        Self::parse(file, problems)
    }

    pub(super) fn parse(
        file: SourceFile,
        problems: &mut Diagnostics,
    ) -> Result<Option<Self>, Reported> {
        let Some(data) = DataFile::parse_if_data(file, problems)? else {
            return Ok(None);
        };

        let Some(language) = data.language() else {
            return Err(problems.fail(no_language(data.path())));
        };
        Ok(Some(Self { data, language }))
    }

    /// A file that translates nothing.
    pub fn empty(language: Language, problems: &mut Diagnostics) -> Result<Self, Reported> {
        let data = DataFile::parse(SourceFile::new("", ""), problems)?;
        Ok(Self { data, language })
    }

    /// The file as `data update` would leave it, with a unit for each of today's texts.
    pub fn updated(
        &self,
        pages: &Pages,
        rules: Rules,
        problems: &mut Diagnostics,
    ) -> Result<DataFile, Reported> {
        updated(&self.data, &self.language, pages, rules, problems)
    }
}

/// A file as `data update` would leave it, with a unit for each of today's texts.
pub fn updated(
    data: &DataFile,
    language: &Language,
    pages: &Pages,
    rules: Rules,
    problems: &mut Diagnostics,
) -> Result<DataFile, Reported> {
    let updated = update::update(data, language, pages, rules, problems)?;
    DataFile::parse(data.yaml().file().with_text(updated.text), problems)
}

pub(super) fn no_language(path: &Path) -> Diagnostic {
    Diagnostic::error("the file does not say which language it is for")
        .in_file(path)
        .hint("name it after its language, such as de.yaml")
}

/// The error for a file that was a language file when it was first read.
pub fn no_longer_one(path: &Path) -> Diagnostic {
    let error = Diagnostic::error("this is no longer a language file");
    error.in_file(path).hint("restore it")
}

/// The languages that one inherits from under `inherit`, the nearest first. The source language
/// neither inherits nor is inherited from, and a pseudo-locale must show what it lacks.
pub fn inherited_languages(language: &Language, source: &Language) -> Vec<Language> {
    if language == source || Pseudo::of(language).is_some() {
        return Vec::new();
    }

    let mut parents = locale::parents(language);
    parents.retain(|parent| parent != source);
    parents
}

/// A language file that may not have been read yet.
pub struct ListedFile {
    pub language: Language,
    pub path: PathBuf,
}

/// The language files in `folder`. Only one whose name does not tell its language is read.
pub fn list_with_languages(folder: &Path, problems: &mut Diagnostics) -> Result<Vec<ListedFile>> {
    let mut files = Vec::new();
    for path in list(folder)? {
        if let Some(language) = Language::of_file(&path) {
            files.push(ListedFile { language, path });
        } else if let Ok(Some(file)) = LanguageFile::read(&path, problems) {
            let language = file.language;
            files.push(ListedFile { language, path });
        }
    }
    Ok(files)
}

/// A language file with the bytes that it was read from, so that writing it can keep its encoding
/// and notice if a text editor has saved it meanwhile. Other runs of bob wait until it is dropped.
pub struct EditableFile {
    pub file: LanguageFile,
    opened: Opened,
}

impl EditableFile {
    /// Opens a file that `lock` covers. `None` is another tool's file.
    pub fn open(
        path: &Path,
        lock: &WriteLock,
        problems: &mut Diagnostics,
    ) -> Result<Option<Self>, Reported> {
        let (opened, text) = problems.record(Opened::locked_text(path, lock))?;
        let file = LanguageFile::parse(text, problems)?;
        Ok(file.map(|file| Self { file, opened }))
    }

    /// The edit that gives the file this text.
    pub fn edit(&self, text: &str) -> FileEdit {
        self.opened.clone().rewrite(text)
    }
}

/// Whether `--lang` leaves a language in. No `--lang` leaves all in.
pub fn is_chosen(language: &Language, chosen: &[Language]) -> bool {
    chosen.is_empty() || chosen.contains(language)
}

/// Reports the languages that were asked for and that no file in `folder` has.
pub fn report_absent(
    chosen: &[Language],
    found: &[Language],
    folder: &Path,
    problems: &mut Diagnostics,
) {
    // After an error, the file may only have failed to load.
    if problems.has_errors() {
        return;
    }

    for language in chosen {
        if !found.contains(language) {
            let error = Diagnostic::error(format!(
                "no data file in {} is for {language}",
                folder.display()
            ));
            problems.push(error.hint(format!("start one with `bob data new {language}`")));
        }
    }
}

/// The same for the commands that have nothing to do without a language file.
pub fn require_some(
    chosen: &[Language],
    found: &[Language],
    folder: &Path,
    problems: &mut Diagnostics,
) -> Result<()> {
    report_absent(chosen, found, folder, problems);

    if found.is_empty() && !problems.has_errors() {
        let error = Diagnostic::error(format!(
            "there are no language files in {}",
            folder.display()
        ));
        return Err(
            error.hint("start one with `bob data new de`, or name their folder with --data-files")
        );
    }
    Ok(())
}

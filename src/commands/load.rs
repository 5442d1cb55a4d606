//! Reads the inputs that several commands share.

use std::path::{Path, PathBuf};

use super::{Pages, Run};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result};
use crate::base::language::Language;
use crate::catalog::DataFile;
use crate::catalog::exchange::{self, Delivery};
use crate::files::{self, Found, SitePath};
use crate::template::{Extraction, Template};
use crate::yaml;

pub const SETTINGS_FILES: [&str; 4] = ["bob.yaml", "bob.yml", "bob.toml", "bob.json"];

impl Pages {
    pub(super) fn find(&self, problems: &mut Diagnostics) -> Result<Found> {
        let found = files::walk(&self.folder, &self.passed_over, problems)?;
        if found.pages.is_empty() {
            let warning =
                Diagnostic::warning(format!("there are no pages in {}", self.folder.display()));
            problems.push(warning.hint("pages end in .html, .htm or .xhtml; check --input"));
        }
        Ok(found)
    }

    pub(super) fn paths(&self, files: &[SitePath]) -> Vec<PathBuf> {
        files.iter().map(|file| file.under(&self.folder)).collect()
    }

    pub(super) fn compile(
        &self,
        page: &SitePath,
        extraction: Option<&Extraction>,
        problems: &mut Diagnostics,
    ) -> Option<Template> {
        let file = files::read_page(&page.under(&self.folder), problems);
        Template::compile(problems.take(file)?, extraction, problems).ok()
    }

    /// Every page, plain or prepared, with all its text. Nothing if any has an error, because
    /// its text would seem to be gone.
    pub(super) fn compile_all(&self, run: &mut Run) -> Result<Option<Vec<(SitePath, Template)>>> {
        let pages = self.find(&mut run.problems)?.pages;
        let templates = run.each(&pages, |page, problems| {
            self.compile(page, Some(&self.extraction), problems)
        });
        let compiled: Option<Vec<_>> = pages
            .into_iter()
            .zip(templates)
            .map(|(page, template)| Some((page, template?)))
            .collect();
        Ok(compiled.filter(|_| !run.problems.has_errors()))
    }
}

/// The YAML files in `folder`, but for bob's settings.
pub fn data_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = files::list(folder, &["yaml", "yml"])?;
    paths.retain(|path| !SETTINGS_FILES.iter().any(|name| path.ends_with(name)));
    Ok(paths)
}

/// The same without `data.yaml`, which is the source text.
pub fn language_files(folder: &Path) -> Result<Vec<PathBuf>> {
    Ok(data_files(folder)?
        .into_iter()
        .filter(|path| !DataFile::is_prepared(path))
        .collect())
}

pub fn data_file(path: &Path, problems: &mut Diagnostics) -> Option<DataFile> {
    DataFile::parse(problems.take(files::read_text(path, |_| None))?, problems)
}

pub fn language_of(data: &DataFile) -> Result<Language> {
    data.language().ok_or_else(|| {
        Diagnostic::error("the file does not say which language it is for")
            .in_file(data.path())
            .hint("name it after its language, such as de.yaml")
    })
}

/// Whether `--lang` leaves a language in. No `--lang` leaves all in.
pub fn is_chosen(language: &Language, chosen: &[Language]) -> bool {
    chosen.is_empty() || chosen.contains(language)
}

/// Reports the languages that were asked for and that no file has. After an error, a file may
/// only have failed to load.
pub fn report_absent(
    chosen: &[Language],
    found: &[Language],
    folder: &Path,
    problems: &mut Diagnostics,
) {
    let is_certain = !problems.has_errors();
    for language in chosen
        .iter()
        .filter(|language| is_certain && !found.contains(language))
    {
        let error = Diagnostic::error(format!(
            "no data file in {} is for {language}",
            folder.display()
        ));
        problems.push(error.hint(format!("start one with `bob data new {language}`")));
    }
}

/// A specification, and the folder that its paths start from.
pub fn specification(path: &Path, problems: &mut Diagnostics) -> Result<(yaml::Document, PathBuf)> {
    let document = yaml::Document::parse(files::read_text(path, |_| None)?, problems)?;
    Ok((
        document,
        files::joined(path.parent().unwrap_or(Path::new("")), ""),
    ))
}

/// A PO or XLIFF file, in the encoding that it declares.
pub fn delivery(path: &Path) -> Result<Delivery> {
    files::read_text(path, exchange::declared_encoding).and_then(Delivery::read)
}

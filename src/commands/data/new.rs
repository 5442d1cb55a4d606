//! `bob data new`: starts a language file, by updating an empty one.

use std::path::Path;

use indexmap::IndexSet;

use super::Options;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Result};
use crate::base::language::Language;
use crate::base::run::{Failure, Run};
use crate::base::source::SourceFile;
use crate::catalog::{DataFile, update};
use crate::commands::Outcome;
use crate::commands::edits::{self, Mode};
use crate::files::FileEdit;
use crate::workspace::{Cache, Sources, language_files};

const ADVICE: &str = "\
# Write each translation after `text:`, and leave `id` and `original` as they are.
# Keep tags such as <a1>…</a1> and variables such as {name}; move them as the sentence needs.
# Put a text in \"double quotes\" if it starts with punctuation or holds a colon or a # sign.
";

pub fn run(options: &Options, mode: Mode, run: &mut Run) -> Result<Outcome, Failure> {
    let folder = &options.settings.data;
    let site = Sources::load_text(&options.settings, &mut Cache::default(), run)?;
    let files = files(&site, folder, &options.languages, &mut run.problems)?;

    let mut outcome = edits::finish(&files, folder, mode, run)?;
    let is_preview = mode.prints_diff || mode.is_check;
    let verb = if is_preview { "Would write" } else { "Wrote" };
    outcome.summary = format!("{verb} {}", edits::names(&files));
    Ok(outcome)
}

/// A new file in `folder` for each language. One that has a file already is an error.
pub fn files(
    site: &Sources,
    folder: &Path,
    languages: &[Language],
    problems: &mut Diagnostics,
) -> Result<Vec<FileEdit>> {
    let present = language_files::list_if_present(folder)?;
    let languages: IndexSet<&Language> = languages.iter().collect();

    let mut files = Vec::new();
    for language in languages {
        let path = folder.join(format!("{language}.yaml"));
        let is_for_it =
            |file: &Path| file == path || Language::of_file(file).as_ref() == Some(language);

        if let Some(file) = present.iter().find(|file| is_for_it(file)) {
            let error = Diagnostic::error(format!("{} exists already", file.display()));
            problems.push(error.hint("`bob data update` brings it in line with the pages"));
        } else if let Ok(file) = new_file(&path, language, site, problems) {
            files.push(file);
        }
    }
    Ok(files)
}

fn new_file(
    path: &Path,
    language: &Language,
    site: &Sources,
    problems: &mut Diagnostics,
) -> Result<FileEdit, Reported> {
    if let Some(doubt) = doubt_about(language, path) {
        problems.push(doubt);
    }

    let empty = DataFile::parse(SourceFile::new(path, ADVICE), problems)?;
    let pages = site.texts_for(language)?;
    let updated = update::update(&empty, language, &pages, site.rules(), problems)?;
    Ok(FileEdit::create(path, updated.text))
}

/// What to tell someone who may have typed the wrong tag, such as a country's code.
fn doubt_about(language: &Language, path: &Path) -> Option<Diagnostic> {
    let unknown = Diagnostic::warning(format!("bob knows no language {language}"));

    if let Some(meant) = language.likely_meant() {
        let hint = format!(
            "did you mean `{meant}` ({})? Then delete {}, and run `bob data new {meant}`",
            meant.own_name(),
            path.display()
        );
        if !language.is_known() {
            return Some(unknown.hint(hint));
        }
        let cause = format!("`{language}` is not the language of the country with that code");
        return Some(Diagnostic::note(cause).hint(hint));
    }

    if Language::of_file(path).is_none() || !language.is_known() {
        return Some(unknown.hint("check the tag; German is de, and Japanese ja"));
    }
    None
}

//! `bob template prepare`

use std::path::{Path, PathBuf};

use super::outcome::{Outcome, Totals};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result, count};
use crate::base::language::Language;
use crate::base::run::{Failure, Run};
use crate::base::source::SourceFile;
use crate::catalog::DataFile;
use crate::catalog::source_data::{self, PageData};
use crate::files::{self, FileEdit, Opened, Output, SitePath, Written};
use crate::project::{PageFolder, site_language};
use crate::template;

pub struct Options {
    pub pages: PageFolder,
    pub output: PathBuf,
    pub data_file: PathBuf,
    pub language: Option<Language>,
}

pub fn run(options: &Options, run: &mut Run) -> Result<Outcome, Failure> {
    let Options {
        pages,
        output,
        data_file,
        ..
    } = options;
    let found = pages.find(&mut run.problems)?.pages;
    let inputs = pages.paths(&found);
    files::refuse_same_folder(&pages.folder, output)?;
    if data_file.exists()
        && inputs
            .iter()
            .any(|input| files::resolved(input) == files::resolved(data_file))
    {
        return Err(Diagnostic::error("the data file would overwrite a page")
            .in_file(data_file)
            .hint("choose another --data-file")
            .into());
    }
    let prepare = |folder: &Output, page: &SitePath, problems: &mut Diagnostics| {
        let file = files::read_page(&page.under(&pages.folder), problems);
        let (template, entries) =
            template::annotate(&problems.take(file)?, &pages.extraction, problems).ok()?;
        let written = problems.take(folder.write(page, template.as_bytes()));
        Some((written, PageData::new(page, &entries)))
    };
    let results = Output::fill(output, inputs, |folder| {
        if data_file.parent() == Some(output) {
            folder.check(&data_file.file_name().unwrap_or_default().to_string_lossy())?;
        }
        Ok(run.each(&found, |page, problems| prepare(folder, page, problems)))
    })?;
    let (mut totals, mut data) = (Totals::default(), Vec::new());
    for (written, page) in results.into_iter().flatten() {
        if let Some(written) = written {
            totals.add(written, run, || page.path.under(output));
        }
        data.push(page);
    }
    let language = options
        .language
        .clone()
        .unwrap_or_else(|| site_language(data.iter().filter_map(PageData::language)));
    let edits = data_edits(data_file, &data, &language, &mut run.problems)?;
    files::commit(&edits, data_file.parent().unwrap_or(output))?;
    for edit in &edits {
        totals.add(
            if edit.changes_anything() {
                Written::Changed
            } else {
                Written::Unchanged
            },
            run,
            || edit.path.clone(),
        );
    }
    let messages = count(data.iter().map(|page| page.messages).sum(), "message");
    Ok(Outcome::new(format!(
        "Prepared {} with {messages} for {}: {totals}",
        count(data.len(), "page"),
        data_file.display()
    )))
}

/// The new data file, and before it a backup of the old one if that holds someone's work.
fn data_edits(
    path: &Path,
    pages: &[PageData],
    language: &Language,
    problems: &mut Diagnostics,
) -> Result<Vec<FileEdit>> {
    let fresh = source_data::data_file(pages, language, None);
    if !path.exists() {
        return Ok(vec![FileEdit::create(path, fresh)]);
    }
    let unchanged = FileEdit::overwrite(path, fresh)?;
    if !unchanged.changes_anything() {
        return Ok(vec![unchanged]);
    }
    let parse = |file| DataFile::parse(file, &mut Diagnostics::default()).ok();
    let old = Opened::text(path).ok().and_then(|(_, file)| parse(file));
    let text = source_data::data_file(pages, language, old.as_ref());
    let new = || parse(SourceFile::new(path, text.clone()));
    let is_safe = old.is_some_and(|old| !source_data::loses_edits(&old, &new, pages, language));
    let edit = unchanged.with_content(text);
    if is_safe || !edit.changes_anything() {
        return Ok(vec![edit]);
    }
    let numbered = |number| {
        PathBuf::from(format!(
            "{}{}.bak",
            path.display(),
            if number == 1 {
                String::new()
            } else {
                format!(".{number}")
            }
        ))
    };
    let backup = (1..)
        .map(numbered)
        .find(|backup| backup.symlink_metadata().is_err())
        .unwrap_or_default();
    problems.push(
        Diagnostic::warning(format!(
            "the data file had edits, so the old one is kept as {}",
            backup.display()
        ))
        .in_file(path)
        .hint("translate a copy such as de.yaml; `prepare` rewrites this file"),
    );
    Ok(vec![
        FileEdit::create(&backup, edit.before().unwrap_or_default()),
        edit,
    ])
}

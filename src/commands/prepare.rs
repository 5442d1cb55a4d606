//! `bob template prepare`: turns plain pages into templates, and lists their text in a data file.
//!
//! The data file is made anew on every run. If someone has edited the old one, and the new one
//! would lose those edits, the old one is kept as a backup beside it.

use std::path::{Path, PathBuf};

use super::outcome::{Outcome, Totals};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Result, count};
use crate::base::language::Language;
use crate::base::limits;
use crate::base::run::{Failure, Run};
use crate::base::source::SourceFile;
use crate::catalog::DataFile;
use crate::catalog::source_data::{self, PageData};
use crate::files::{self, FileEdit, Opened, Output, SitePath, Written};
use crate::template;
use crate::workspace::{PageFolder, site_language};

/// Which pages to prepare, and where the results go.
pub struct Options {
    pub pages: PageFolder,
    /// The folder for the templates.
    pub output: PathBuf,
    pub data_file: PathBuf,
    /// The language of the pages. Without one, it is the one that most of them state.
    pub language: Option<Language>,
}

pub fn run(options: &Options, run: &mut Run) -> Result<Outcome, Failure> {
    let found = options.pages.find(&mut run.problems)?.pages;
    let inputs = options.pages.paths(&found);
    files::refuse_same_folder(&options.pages.folder, &options.output)?;
    refuse_overwriting_a_page(&options.data_file, &inputs)?;

    let results = Output::fill(&options.output, inputs, |folder| {
        if options.data_file.parent() == Some(&options.output) {
            let name = options.data_file.file_name().unwrap_or_default();
            folder.check(&name.to_string_lossy())?;
        }
        Ok(run.each(&found, |page, problems| {
            prepare_page(&options.pages, page, folder, problems)
        }))
    })?;

    let mut totals = Totals::default();
    let mut pages = Vec::new();
    for result in results {
        let Ok(page) = result else { continue };
        if let Ok(written) = page.written {
            totals.add(written, run, || page.data.path.under(&options.output));
        }
        pages.push(page.data);
    }
    write_data_file(options, &pages, &mut totals, run)?;

    let messages = count(pages.iter().map(|page| page.messages).sum(), "message");
    let pages = count(pages.len(), "page");
    let data_file = options.data_file.display();
    Ok(Outcome::new(format!(
        "Prepared {pages} with {messages} for {data_file}: {totals}"
    )))
}

fn refuse_overwriting_a_page(data_file: &Path, pages: &[PathBuf]) -> Result<()> {
    if !data_file.exists() {
        return Ok(());
    }

    let real = files::resolved(data_file);
    if pages.iter().any(|page| files::resolved(page) == real) {
        let error = Diagnostic::error("the data file would overwrite a page").in_file(data_file);
        return Err(error.hint("choose another --data-file"));
    }
    Ok(())
}

/// One page's result. Its text goes into the data file even if its template could not be written.
struct PreparedPage {
    written: Result<Written, Reported>,
    data: PageData,
}

fn prepare_page(
    pages: &PageFolder,
    page: &SitePath,
    output: &Output,
    problems: &mut Diagnostics,
) -> Result<PreparedPage, Reported> {
    let file = pages.read(page, problems)?;
    let (template, entries) = template::annotate(&file, &pages.options.extraction, problems)?;

    let path = page.under(output.path());
    let written = files::check_size(&path, template.len(), limits::PAGE_BYTES)
        .and_then(|()| output.write(page, template.as_bytes()));

    Ok(PreparedPage {
        written: problems.record(written),
        data: PageData::new(page, &entries),
    })
}

fn write_data_file(
    options: &Options,
    pages: &[PageData],
    totals: &mut Totals,
    run: &mut Run,
) -> Result<()> {
    let language = match &options.language {
        Some(language) => language.clone(),
        None => site_language(pages.iter().filter_map(PageData::language)),
    };

    let path = &options.data_file;
    let edits = data_file_edits(path, pages, &language, &mut run.problems)?;
    files::commit(&edits, path.parent().unwrap_or(&options.output))?;

    for edit in &edits {
        let written = if edit.changes_anything() {
            Written::Changed
        } else {
            Written::Unchanged
        };
        totals.add(written, run, || edit.path.clone());
    }
    Ok(())
}

/// The new data file, and before it a backup of the old one if that holds someone's work.
fn data_file_edits(
    path: &Path,
    pages: &[PageData],
    language: &Language,
    warnings: &mut Diagnostics,
) -> Result<Vec<FileEdit>> {
    let from_scratch = source_data::data_file(pages, language, None);
    if !path.exists() {
        return Ok(vec![FileEdit::create(path, from_scratch)]);
    }

    // Most runs find the file as they would write it, and need not parse it.
    let edit = FileEdit::overwrite(path, from_scratch)?;
    if !edit.changes_anything() {
        return Ok(vec![edit]);
    }

    // A file that bob cannot read may hold anything, so it is kept too.
    let Ok(old) = read_quietly(path) else {
        return Ok(with_backup(edit, warnings));
    };

    let text = source_data::data_file(pages, language, Some(&old));
    let parse_new = || {
        let file = SourceFile::new(path, text.clone());
        DataFile::parse(file, &mut Diagnostics::default()).ok()
    };
    let loses_edits = source_data::loses_edits(&old, &parse_new, pages, language);

    let edit = edit.with_content(text);
    if loses_edits && edit.changes_anything() {
        return Ok(with_backup(edit, warnings));
    }
    Ok(vec![edit])
}

/// Reads a data file that is about to be replaced, so that its faults are not worth showing.
fn read_quietly(path: &Path) -> Result<DataFile, Reported> {
    let mut faults = Diagnostics::default();
    let (_, file) = faults.record(Opened::text(path))?;
    DataFile::parse(file, &mut faults)
}

/// A backup of what `edit` replaces, and then `edit`.
fn with_backup(edit: FileEdit, warnings: &mut Diagnostics) -> Vec<FileEdit> {
    let path = free_backup_path(&edit.path);

    let cause = format!(
        "the data file had edits, so the old one is kept as {}",
        path.display()
    );
    let warning = Diagnostic::warning(cause).in_file(&edit.path);
    warnings.push(warning.hint("translate a copy such as de.yaml; `prepare` rewrites this file"));

    let backup = FileEdit::create(&path, edit.before().unwrap_or_default());
    vec![backup, edit]
}

/// The first of `data.yaml.bak`, `data.yaml.2.bak`, … that nothing has, not even a broken link.
fn free_backup_path(file: &Path) -> PathBuf {
    let mut path = PathBuf::from(format!("{}.bak", file.display()));
    let mut number = 1;
    while path.symlink_metadata().is_ok() {
        number += 1;
        path = PathBuf::from(format!("{}.{number}.bak", file.display()));
    }
    path
}

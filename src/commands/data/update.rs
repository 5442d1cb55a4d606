//! `bob data update`: brings the language files in line with the pages, a few files at a time.

use std::path::{Path, PathBuf};

use super::Options;
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::language::Language;
use crate::base::parallel;
use crate::base::run::{Failure, Run};
use crate::catalog::update::{Changes, update};
use crate::commands::Outcome;
use crate::commands::edits::{self, Mode};
use crate::files::{FileEdit, WriteLock};
use crate::project::language_files::{self, is_chosen};
use crate::project::{EditableFile, LoadedPages};

pub fn run(options: &Options, mode: Mode, run: &mut Run) -> Result<Outcome, Failure> {
    let folder = &options.settings.data;
    let lock = language_files::lock_all(folder)?;
    let site = options.settings.pages().load_text(run)?;

    let paths = language_files::list(folder)?;
    let step = |path: &PathBuf, problems: &mut Diagnostics| {
        update_file(path, &lock, &site, &options.languages, problems)
    };
    let ((), results) = parallel::few_at_a_time(&paths, || (), step);

    let mut found = Vec::new();
    let mut files = Vec::new();
    let mut changes = Changes::default();
    for finished in results {
        run.problems.extend(finished.problems);
        if let Ok(Some(updated)) = finished.result {
            found.push(updated.language);
            files.push(updated.edit);
            changes.add(updated.changes);
        }
    }
    parallel::drop_later(site);
    language_files::require_some(&options.languages, &found, folder, &mut run.problems)?;

    let mut outcome = edits::finish(&files, folder, mode, run)?;
    if changes != Changes::default() {
        let Changes {
            added,
            moved,
            for_review,
            obsolete,
            renumbered,
            copied,
        } = changes;
        outcome.summary +=
            &format!(": {added} new, {moved} moved, {for_review} to review, {obsolete} obsolete");
        if renumbered > 0 {
            outcome.summary += &format!(", {renumbered} with a new number");
        }
        if copied > 0 {
            outcome.summary += &format!(", {copied} copied");
        }
    }
    Ok(outcome)
}

/// A language file whose update is yet to be written.
struct UpdatedFile {
    language: Language,
    edit: FileEdit,
    changes: Changes,
}

/// `None` is another tool's file, or one of a language that is not `chosen`.
fn update_file(
    path: &Path,
    lock: &WriteLock,
    site: &LoadedPages,
    chosen: &[Language],
    problems: &mut Diagnostics,
) -> Result<Option<UpdatedFile>, Reported> {
    // A file whose name rules it out is not even read.
    if Language::of_file(path).is_some_and(|named| !is_chosen(&named, chosen)) {
        return Ok(None);
    }
    let Some(editable) = EditableFile::open(path, lock, None, problems)? else {
        return Ok(None);
    };
    let file = &editable.file;
    if !is_chosen(&file.language, chosen) {
        return Ok(None);
    }

    let pages = site.texts_for(&file.language)?;
    file.data.check_name(problems);
    let updated = update(&file.data, &file.language, &pages, site.rules(), problems)?;

    Ok(Some(UpdatedFile {
        language: file.language.clone(),
        edit: editable.rewrite(&updated.text),
        changes: updated.changes,
    }))
}

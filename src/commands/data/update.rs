//! `bob data update`: brings the language files in line with the pages, one file at a time.

use super::Options;
use crate::base::language::Language;
use crate::base::run::{Failure, Run};
use crate::catalog::update::{Changes, update};
use crate::commands::Outcome;
use crate::commands::edits::{self, Mode};
use crate::project::EditableFile;
use crate::project::language_files::{self, is_chosen};

pub fn run(options: &Options, mode: Mode, run: &mut Run) -> Result<Outcome, Failure> {
    let folder = &options.settings.data;
    let site = options.settings.pages().load_text(run)?;

    let mut found = Vec::new();
    let mut files = Vec::new();
    let mut changes = Changes::default();
    for path in language_files::list(folder)? {
        // A file whose name rules it out is not even read.
        if Language::of_file(&path).is_some_and(|named| !is_chosen(&named, &options.languages)) {
            continue;
        }
        let Ok(Some(editable)) = EditableFile::open(&path, &mut run.problems) else {
            continue;
        };
        let file = &editable.file;
        if !is_chosen(&file.language, &options.languages) {
            continue;
        }
        found.push(file.language.clone());

        let pages = site.texts_for(&file.language)?;
        file.data.check_name(&mut run.problems);
        let rules = site.rules();
        if let Ok(updated) = update(&file.data, &file.language, &pages, rules, &mut run.problems) {
            changes.add(updated.changes);
            files.push(editable.rewrite(&updated.text));
        }
    }
    language_files::require_some(&options.languages, &found, folder, &mut run.problems)?;

    let mut outcome = edits::finish(&files, folder, mode, run)?;
    if changes != Changes::default() {
        let Changes {
            added,
            moved,
            for_review,
            obsolete,
        } = changes;
        outcome.summary +=
            &format!(": {added} new, {moved} moved, {for_review} to review, {obsolete} obsolete");
    }
    Ok(outcome)
}

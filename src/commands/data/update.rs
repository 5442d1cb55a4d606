//! `bob data update`: brings the language files in line with the pages, a few files at a time.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::Options;
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::digest::Digest;
use crate::base::language::Language;
use crate::base::parallel;
use crate::base::run::{Failure, Run};
use crate::catalog::update::{UpdateCounts, update};
use crate::commands::Outcome;
use crate::commands::edits::{self, Mode};
use crate::files::{FileEdit, FileStamp, Fingerprint, WriteLock};
use crate::workspace::language_files::{self, EditableFile, is_chosen};
use crate::workspace::{Cache, CacheEntry, CacheFolder, Cached, Sources};

/// The language files that needed no update when they were last looked at.
#[derive(Default, Serialize, Deserialize)]
struct UpToDate {
    /// That of the pages' texts, for which alone this holds.
    sources: Digest,
    /// The language of each, by its path.
    files: BTreeMap<PathBuf, Cached<Language>>,
}

impl CacheEntry for UpToDate {
    const FILE_NAME: &str = "update";
}

pub fn run(options: &Options, mode: Mode, run: &mut Run) -> Result<Outcome, Failure> {
    let folder = &options.settings.data;
    let lock = language_files::lock_all(folder)?;
    let cache_folder = CacheFolder::of_project(&options.settings);
    let mut cache = cache_folder.open::<Cache>();
    let mut records = cache_folder.open::<UpToDate>();

    let site = Sources::load_text(&options.settings, &mut cache.value, run)?;
    let up_to_date = &mut records.value;
    if std::mem::replace(&mut up_to_date.sources, site.digest) != site.digest {
        up_to_date.files.clear();
    }

    let mut paths = language_files::list(folder)?;
    // A file whose name rules it out is not even read.
    paths.retain(|path| {
        Language::of_file(path).is_none_or(|named| is_chosen(&named, &options.languages))
    });
    let step = |path: &PathBuf, problems: &mut Diagnostics| {
        let earlier = up_to_date.files.get(path);
        update_file(path, earlier, &lock, &site, &options.languages, problems)
    };
    let ((), results) = parallel::few_at_a_time(&paths, || (), step);

    let mut found = Vec::new();
    let mut files = Vec::new();
    let mut changes = UpdateCounts::default();
    for finished in results {
        run.problems.extend(finished.problems);
        if let Ok(Some(updated)) = finished.result {
            if let Some(cached) = updated.up_to_date {
                up_to_date.files.insert(updated.edit.path.clone(), cached);
            }
            found.push(updated.language);
            files.push(updated.edit);
            changes.add(updated.changes);
        }
    }
    let _ = site.require_unchanged(&mut run.problems);
    language_files::require_some(&options.languages, &found, folder, &mut run.problems)?;

    let mut outcome = edits::finish(&files, folder, mode, run)?;
    if mode.writes() {
        cache.save();
        records.save();
    }
    parallel::drop_later((site, cache.value));

    if changes != UpdateCounts::default() {
        let UpdateCounts {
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
    changes: UpdateCounts,
    /// What to remember of it, if it needs no update.
    up_to_date: Option<Cached<Language>>,
}

/// `None` is another tool's file, or one of a language that is not `chosen`.
fn update_file(
    path: &Path,
    earlier: Option<&Cached<Language>>,
    lock: &WriteLock,
    site: &Sources,
    chosen: &[Language],
    problems: &mut Diagnostics,
) -> Result<Option<UpdatedFile>, Reported> {
    if let Some(earlier) = earlier.filter(|earlier| is_chosen(&earlier.value, chosen))
        && let Ok(fingerprint) = Fingerprint::of(path, Some(&earlier.fingerprint))
        && fingerprint.digest == earlier.fingerprint.digest
    {
        return Ok(Some(UpdatedFile {
            language: earlier.value.clone(),
            edit: FileEdit::none(path),
            changes: UpdateCounts::default(),
            up_to_date: Some(earlier.reused(fingerprint, problems)),
        }));
    }

    let stamp = FileStamp::settled(path);
    let Some(editable) = EditableFile::open(path, lock, problems)? else {
        return Ok(None);
    };
    let language = editable.file.language.clone();
    if !is_chosen(&language, chosen) {
        return Ok(None);
    }

    let data = &editable.file.data;
    data.check_name(problems);
    let updated = update(
        data,
        &language,
        &site.texts_for(&language)?,
        site.rules(),
        problems,
    )?;
    let edit = editable.edit(&updated.text);

    let mut up_to_date = None;
    if !edit.changes_anything()
        && updated.changes == UpdateCounts::default()
        && !problems.has_errors()
    {
        let digest = Digest::of_bytes(edit.before().unwrap_or_default());
        up_to_date = Some(Cached {
            fingerprint: Fingerprint { digest, stamp },
            value: language.clone(),
            warnings: problems.clone(),
        });
    }
    Ok(Some(UpdatedFile {
        language,
        edit,
        changes: updated.changes,
        up_to_date,
    }))
}

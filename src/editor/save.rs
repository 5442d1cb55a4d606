//! Stores one translation, or takes a save back.
//!
//! A save has to be quick on a file of many megabytes. So it resolves only the open page, and leaves
//! the rest to the next load.

use std::path::Path;
use std::sync::PoisonError;

use serde::{Deserialize, Serialize};

use super::faults::{Fault, faults_of};
use super::subject::{OpenText, Scopes, Subject};
use super::texts::{self, PageTexts};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::catalog::resolve::{Resolution, UnitScope};
use crate::catalog::store::Store;
use crate::catalog::{DataFile, Entry, Page};
use crate::files::{self, WriteLock};
use crate::workspace::language_files::{self, EditableFile};

/// A translation to store.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Save {
    key: String,
    text: String,
    /// The version of the text that the translator started from.
    version: String,
    /// It is an exception for this page, and leaves a shared translation as it is.
    only_here: bool,
}

/// A save to take back.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Undo {
    number: u64,
}

/// What became of a [`Save`].
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "outcome", rename_all = "lowercase")]
pub enum SaveOutcome {
    /// There is nothing to undo if the file had this translation already.
    Saved {
        page: PageTexts,
        undo: Option<u64>,
    },
    /// The text has changed since the translator started, and nothing was written.
    Conflict {
        page: PageTexts,
    },
    Refused {
        faults: Vec<Fault>,
    },
}

pub fn save(
    subject: &Subject,
    save: &Save,
    problems: &mut Diagnostics,
) -> Result<SaveOutcome, Reported> {
    let text = subject.text(&save.key, problems)?;
    if save.text.trim().is_empty() {
        return Err(problems.fail(Diagnostic::error("the translation is empty")));
    }
    let faults = faults_of(text, &save.text);
    if !faults.is_empty() {
        return Ok(SaveOutcome::Refused { faults });
    }

    let mut history = subject
        .history
        .lock()
        .unwrap_or_else(PoisonError::into_inner);
    let parents = subject
        .site
        .workspace
        .read_parents(subject.edition, problems)?;
    let parents: Vec<&DataFile> = parents.iter().collect();
    let editable = open(subject, problems)?;
    let data = &editable.file.data;

    let scopes = Scopes::read(data, &parents, text.origin.path, problems)?;
    let resolution = scopes.resolver(subject, text.origin).resolve(text.entry);
    let is_as_seen = texts::version(text.entry, &resolution) == save.version;
    let stored = texts::translation_in(text.entry, &resolution);
    if !is_as_seen && stored.as_deref() != Some(&save.text) {
        let page = texts::describe(subject, data, &parents, problems)?;
        return Ok(SaveOutcome::Conflict { page });
    }

    let store = store(subject, data, text, &scopes, &resolution, save);
    let Some(new) = store.finish_parsed(problems)? else {
        let page = texts::describe(subject, data, &parents, problems)?;
        return Ok(SaveOutcome::Saved { page, undo: None });
    };

    write(&editable, &new, problems)?;
    Ok(SaveOutcome::Saved {
        undo: Some(history.record(data.path(), data.text(), new.text())),
        page: texts::describe(subject, &new, &parents, problems)?,
    })
}

pub fn undo(
    subject: &Subject,
    undo: &Undo,
    problems: &mut Diagnostics,
) -> Result<PageTexts, Reported> {
    let mut history = subject
        .history
        .lock()
        .unwrap_or_else(PoisonError::into_inner);
    let parents = subject
        .site
        .workspace
        .read_parents(subject.edition, problems)?;
    let parents: Vec<&DataFile> = parents.iter().collect();
    let editable = open(subject, problems)?;
    let data = &editable.file.data;

    let Some(old_text) = history.undone(undo.number, data.path(), data.text()) else {
        let error =
            Diagnostic::error("the save cannot be undone, as the file has changed there since");
        return Err(problems.fail(error.in_file(data.path())));
    };
    let old_file = data.yaml().file().with_text(old_text);
    let Some(old) = DataFile::parse_if_data(old_file, problems)? else {
        return Err(problems.fail(language_files::no_longer_one(data.path())));
    };

    write(&editable, &old, problems)?;
    history.forget(undo.number);

    texts::describe(subject, &old, &parents, problems)
}

fn open(subject: &Subject, problems: &mut Diagnostics) -> Result<EditableFile, Reported> {
    let path = subject.language_file(problems)?;
    let lock = problems.record(WriteLock::acquire(&[path]))?;
    match EditableFile::open(path, &lock, problems)? {
        Some(editable) => Ok(editable),
        None => Err(problems.fail(language_files::no_longer_one(path))),
    }
}

/// Gives the file its new text, unless someone has saved it meanwhile.
fn write(
    editable: &EditableFile,
    new: &DataFile,
    problems: &mut Diagnostics,
) -> Result<(), Reported> {
    let folder = new.path().parent().unwrap_or(Path::new("."));
    problems.record(files::commit(&[editable.edit(new.text())], folder))
}

/// Puts a translation where it belongs in the file.
///
/// | The text | Goes to |
/// |---|---|
/// | resolves to a shared unit, and this is no exception | that unit |
/// | has a unit under its page | that unit |
/// | has no unit, is no exception, and stands on other pages too | a new shared unit |
/// | is any other | a new unit under its page |
fn store<'d>(
    subject: &Subject,
    data: &'d DataFile,
    text: OpenText<'d>,
    scopes: &Scopes<'d>,
    resolution: &Resolution<'_, 'd>,
    save: &Save,
) -> Store<'d> {
    let entry = text.entry;
    let page = text.origin.path;
    let shared = scopes.shared.unit(&entry.key);

    let mut unit = scopes.own.unit(&entry.key);
    if let Some(found) = resolution.found
        && found.origin == UnitScope::Shared
        && !save.only_here
    {
        // A shared unit with another key or source may belong to other texts.
        let has_its_key = shared.is_some_and(|unit| unit.position() == found.unit.position());
        if found.is_common_for(entry) || has_its_key && found.unit.is_for(entry.source()) {
            unit = Some(found.unit);
        }
    }

    let typed = save.text.clone();
    let mut store = Store::new(data);
    match unit {
        Some(unit) => store.revise(unit, page, entry, typed),
        None if !save.only_here && shared.is_none() && is_on_other_pages(subject, text) => {
            store.add(None, entry, typed);
        }
        None => store.add(Some(page), entry, typed),
    }
    store
}

fn is_on_other_pages(subject: &Subject, text: OpenText) -> bool {
    // While some page has an error, the text stays with its own page, which is never wrong.
    let Ok(pages) = subject.site.sources().texts_for(subject.language()) else {
        return false;
    };

    let is_equal =
        |other: &Entry| other.key == text.entry.key && other.source() == text.entry.source();
    let has_it = |page: &Page| page.path != text.origin.path && page.entries.iter().any(is_equal);
    pages.values().any(has_it)
}

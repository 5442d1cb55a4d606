//! Writes the answers into the language file, as often as a run asks.
//!
//! Each save starts from what is on the disk, and fills only the units that are still wanted there.
//! So a translation that someone has typed meanwhile stays, and an answer that their editor has
//! overwritten comes back.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::answers::Answers;
use super::selection::Selection;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::base::run::{Run, Unwatched};
use crate::catalog::inventory::{Inventory, Item, SiteScopes};
use crate::catalog::resolve::State;
use crate::catalog::store::{NewTranslation, Store};
use crate::catalog::{DataFile, Pages};
use crate::engines;
use crate::files::{self, WriteLock};
use crate::settings::Settings;
use crate::workspace::language_files::{self, EditableFile, LanguageFile};
use crate::workspace::{Cache, Sources};

/// How often a save starts anew because a text editor has saved the file in the same instant.
const MOST_TRIES: usize = 3;

/// A language file as it was read, and its texts as they are after an update.
#[derive(Clone, Copy)]
pub struct Snapshot<'a> {
    pub file: &'a LanguageFile,
    pub data: &'a DataFile,
    pub items: &'a [Item<'a>],
}

/// The writer of one language file.
pub struct Saver<'a> {
    settings: &'a Settings,
    pub selection: Selection<'a>,
    pages: &'a Pages<'a>,
    /// The files that the language inherits from.
    parents: &'a [&'a DataFile],
    pub path: &'a Path,
    /// What the run was planned from. It serves for as long as the file is as it was then.
    planned_from: Snapshot<'a>,
    last_written: Option<String>,
    pub has_changed_file: bool,
    /// The number of people's outdated translations that its saves have replaced.
    pub replaced: usize,
}

/// A language file with the answers in it, yet to be written.
struct Filled<'s> {
    store: Store<'s>,
    /// The number of people's outdated translations that have given way.
    replaced: usize,
}

impl<'a> Saver<'a> {
    pub fn new(
        settings: &'a Settings,
        selection: Selection<'a>,
        pages: &'a Pages<'a>,
        parents: &'a [&'a DataFile],
        snapshot: Snapshot<'a>,
    ) -> Self {
        Self {
            settings,
            selection,
            pages,
            parents,
            path: snapshot.data.path(),
            planned_from: snapshot,
            last_written: None,
            has_changed_file: false,
            replaced: 0,
        }
    }

    /// Only errors go to `problems`, since the file's warnings were given when it was first read.
    pub fn save(&mut self, answers: &Answers, problems: &mut Diagnostics) -> Result<(), Reported> {
        let mut tries = 0;
        loop {
            tries += 1;
            let mut found = Diagnostics::default();
            let saved = self.read_and_write(answers, &mut found);
            if saved.is_ok() || tries == MOST_TRIES {
                problems.extend(found.into_iter().filter(Diagnostic::is_error));
                return saved;
            }
        }
    }

    fn read_and_write(
        &mut self,
        answers: &Answers,
        problems: &mut Diagnostics,
    ) -> Result<(), Reported> {
        let planned = self.planned_from;
        let lock = problems.record(WriteLock::acquire(&[self.path]))?;
        let Some(editable) = EditableFile::open(self.path, &lock, problems)? else {
            return Err(problems.fail(language_files::no_longer_one(self.path)));
        };
        let file = &editable.file;
        if file.data.text() == planned.file.data.text() {
            return self.write(&editable, planned, answers, problems);
        }
        if self.last_written.as_deref() == Some(file.data.text()) {
            return self.list_and_write(&editable, &file.data, self.pages, answers, problems);
        }

        // Whoever saved the file may have changed the pages too, and translated their new text.
        let mut run = Run::new(&Unwatched);
        let site = Sources::load_text(self.settings, &mut Cache::default(), &mut run);
        problems.extend(run.problems);
        let site = site.map_err(|failure| failure.record(problems))?;

        let pages = site.texts_for(&file.language)?;
        let data = file.updated(&pages, site.rules(), problems)?;
        self.list_and_write(&editable, &data, &pages, answers, problems)
    }

    fn list_and_write(
        &mut self,
        editable: &EditableFile,
        data: &DataFile,
        pages: &Pages,
        answers: &Answers,
        problems: &mut Diagnostics,
    ) -> Result<(), Reported> {
        let scopes = problems
            .unless_failed(|problems| Ok(SiteScopes::read(data, self.parents, pages, problems)))?;
        let items = &Inventory::new(&scopes, &editable.file.language, pages).items;
        let snapshot = Snapshot {
            file: &editable.file,
            data,
            items,
        };
        self.write(editable, snapshot, answers, problems)
    }

    fn write(
        &mut self,
        editable: &EditableFile,
        snapshot: Snapshot,
        answers: &Answers,
        problems: &mut Diagnostics,
    ) -> Result<(), Reported> {
        let Filled { store, replaced } = self.fill(snapshot, answers);
        let text = problems.record(store.finish())?;

        let edit = editable.edit(&text);
        let changes_anything = edit.changes_anything();
        problems.record(files::commit(&[edit], &self.settings.data))?;

        self.has_changed_file |= changes_anything;
        self.replaced += replaced;
        self.last_written = Some(text);
        Ok(())
    }

    fn fill<'s>(&self, snapshot: Snapshot<'s>, answers: &Answers) -> Filled<'s> {
        let mut store = Store::new(snapshot.data);
        let mut filled = FxHashSet::default();
        let mut replaced = 0;

        for item in snapshot.items {
            // Equal words may be another message in another place, so each is checked for its own.
            if self.selection.wants(item)
                && let Some(unit) = item.unit()
                && let Some(answer) = answers.get(&self.selection.question(item.entry))
                && let Ok(text) = engines::check(item.entry, &answer.text)
                && filled.insert(unit.position())
            {
                let translation = NewTranslation {
                    text,
                    needs_review: false,
                    author: answer.author.clone(),
                };
                store.replace(unit, || item.id(), translation);

                if item.resolution.state == State::Outdated && unit.machine.is_none() {
                    replaced += 1;
                }
            }
        }
        Filled { store, replaced }
    }
}

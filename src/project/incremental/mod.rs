//! A project for `build`, which does only what has changed, and holds only what it works on.
//!
//! Both rest on one idea. Loading keeps the *facts* of each page and an *outline* of each language
//! file. Templates and translations are read when something looks them up, and dropped again.
//!
//! | Step | File |
//! |---|---|
//! | Take each page's facts from the last build, or compile it | `survey` |
//! | Divide each language file into sections, and parse those that are new | `outline` |
//! | Parse a section when a page needs it | `sectioned_file` |
//! | Tell which pages the last build's work still stands for | `keys` |
//! | Do the others in batches | `pass`, `opening` |
//!
//! A build without a cache takes the same way, and finds that nothing stands.

mod budget;
mod keys;
mod opening;
mod outline;
mod pass;
mod records;
mod sectioned_file;
mod survey;

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use self::budget::Budget;
use self::outline::FileRecord;
use self::sectioned_file::SectionedFile;
use self::survey::PageRecords;
use super::documents::DocumentCache;
use super::editions::LoadedEdition;
use super::loaded::Project;
use super::loader::{Listed, Read};
use super::settings::Settings;
use crate::base::diagnostic::Diagnostics;
use crate::base::ids::IdVec;
use crate::base::parallel;
use crate::base::run::{Failure, Run};
use crate::catalog::PageId;
use crate::site::EditionId;

pub use opening::OpenEdition;
pub use pass::Task;
pub use records::PassRecords;

/// What a build has learnt of its pages and language files.
#[derive(Default, Serialize, Deserialize)]
pub struct InputRecords {
    pages: PageRecords,
    language_files: BTreeMap<PathBuf, FileRecord>,
}

/// A project whose templates and translations come and go.
pub struct Site {
    pub project: Project,
    files: IdVec<EditionId, SectionedFile>,
    /// The size of each page's file.
    page_bytes: IdVec<PageId, usize>,
}

impl Site {
    /// Like [`Project::load`]. `records` must be from the same settings, and are brought up to date.
    pub fn load(
        settings: &Settings,
        records: &mut InputRecords,
        run: &mut Run,
    ) -> Result<Self, Failure> {
        let listed = Listed::find(settings, &mut run.problems)?;
        let earlier = std::mem::take(&mut records.language_files);
        let budget = Budget::for_language_files();

        let survey = || survey::pages(&settings.pages(), &listed.pages, &mut records.pages, run);
        let (surveyed, results) =
            parallel::few_at_a_time(&listed.language_files, survey, |path, problems| {
                outline::read(path, earlier.get(path), &listed.pages, &budget, problems)
            });

        let late = surveyed.pages.late_problems.clone();
        let mut read = Read {
            pages: surveyed.pages,
            editions: Vec::new(),
            problems: Diagnostics::default(),
        };
        let mut files_by_path = BTreeMap::new();
        for (path, finished) in listed.language_files.iter().zip(results) {
            read.problems.extend(finished.problems);
            let Ok(Some(outlined)) = finished.result else {
                continue;
            };

            let file = SectionedFile::new(path, &outlined.record, outlined.parsed, &late);
            files_by_path.insert(path.clone(), file);
            records.language_files.insert(path.clone(), outlined.record);
            read.editions.push(LoadedEdition {
                edition: outlined.edition,
                file: None,
            });
        }

        let documents = &mut DocumentCache::default();
        let loaded = Project::assemble(settings, listed, read, documents, run);
        loaded.shape?;

        let mut files = IdVec::default();
        for edition in loaded.project.routes.editions.values() {
            let path = edition.file.as_ref();
            let file = path.and_then(|path| files_by_path.remove(path));
            files.push(file.unwrap_or_else(|| SectionedFile::empty(&late)));
        }
        Ok(Self {
            project: loaded.project,
            files,
            page_bytes: surveyed.bytes,
        })
    }

    /// The errors of files that were read a second time. If there is one, what was made of them
    /// must not be recorded.
    pub fn take_late_problems(&self) -> Diagnostics {
        self.project.pages.late_problems.take()
    }
}

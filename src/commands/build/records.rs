//! What one build leaves in `.bob/cache/` for the next.
//!
//! It holds no output and no list of files to write or remove. It only lets a build leave alone a
//! file that it would have written, and that it finds with the recorded content.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use super::other_files::Copied;
use super::pages::BuiltFile;
use crate::base::digest::Digest;
use crate::files::{CacheFile, SitePath};
use crate::project::Settings;
use crate::project::incremental::{InputRecords, PassRecords};

const FILE_NAME: &str = "build";

/// All that a build has read and written.
#[derive(Default, Serialize, Deserialize)]
pub struct Records {
    /// The digest of the settings, for which alone all the rest holds.
    settings: Digest,
    pub inputs: InputRecords,
    /// The share of each page's words that is translated, under `advertise_at`.
    pub shares: PassRecords<f64>,
    pub pages: PassRecords<Vec<BuiltFile>>,
    /// The copies of assets, by their output paths.
    pub copies: BTreeMap<SitePath, Copied>,
}

impl Records {
    /// Forgets the stamps of the files that were written just before others could see them, as an
    /// edit in that same moment might not show.
    pub fn forget_unsettled(&mut self, published: SystemTime) {
        for file in self.pages.products_mut().flatten() {
            let stamp = &mut file.fingerprint.stamp;
            stamp.take_if(|stamp| !stamp.is_settled_at(published));
        }
        self.copies
            .retain(|_, copied| copied.copy.is_settled_at(published));
    }
}

/// Where a project keeps its records.
pub struct RecordStore {
    /// There is none if it would lie in the output, and so be published.
    file: Option<CacheFile>,
    settings: Digest,
}

impl RecordStore {
    /// It lies beside the settings file, or else in the current folder.
    pub fn of(settings: &Settings) -> Self {
        let project = settings.file.as_deref().and_then(Path::parent);
        let file = CacheFile::new(project.unwrap_or(Path::new(".")), FILE_NAME);
        let is_published = file.lies_in(settings.output());

        Self {
            file: (!is_published).then_some(file),
            settings: Digest::of_printed(settings),
        }
    }

    /// The records of a first build.
    pub fn empty(&self) -> Records {
        Records {
            settings: self.settings,
            ..Records::default()
        }
    }

    pub fn read(&self) -> Records {
        match self.file.as_ref().and_then(CacheFile::read::<Records>) {
            Some(records) if records.settings == self.settings => records,
            _ => self.empty(),
        }
    }

    pub fn write(&self, records: &Records) {
        if let Some(file) = &self.file {
            file.write(records);
        }
    }
}

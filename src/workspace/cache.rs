//! What one load leaves for the next. `serve` keeps it in memory, and other commands on the disk.
//!
//! It holds no output and no list of files to write or remove. Without it the same code runs, and
//! every look-up misses.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::cached::Cached;
use super::outline::Outline;
use super::pages::PageRecord;
use super::pass::PassRecords;
use crate::base::digest::Digest;
use crate::features::bundles::BundleCache;
use crate::features::documents::CompiledDocument;
use crate::features::rtl::MirrorCache;
use crate::files::{self, CacheFile, SitePath};
use crate::settings::Settings;

/// What has been learnt of a project's files.
#[derive(Default, Serialize, Deserialize)]
pub struct Cache {
    /// That of the options, for which alone the pages and documents are valid.
    pub(super) options: Digest,
    pub(super) pages: BTreeMap<SitePath, Cached<PageRecord>>,
    pub(super) language_files: BTreeMap<PathBuf, Cached<Option<Outline>>>,
    /// The share of each page's words that is translated, under `advertise_at`.
    pub shares: PassRecords<f64>,

    /// `None` is a file of no kind that bob knows.
    #[serde(skip)]
    pub(super) documents: BTreeMap<SitePath, Cached<Option<CompiledDocument>>>,
    #[serde(skip)]
    pub bundles: BundleCache,
    #[serde(skip)]
    pub mirror: MirrorCache,
}

/// What a file in the cache folder holds. Each command reads only the results that it uses.
pub trait CacheEntry: Default + Serialize + DeserializeOwned {
    const FILE_NAME: &str;
}

impl CacheEntry for Cache {
    const FILE_NAME: &str = "workspace";
}

/// `.bob/cache/` beside the settings file, or else in the current folder.
pub struct CacheFolder {
    /// There is none if nothing is to be cached.
    project: Option<PathBuf>,
    /// Whether what earlier runs have left is used. `--force` turns that off.
    pub is_read: bool,
}

/// An entry of the cache folder, which is written back by [`Self::save`].
pub struct Stored<T> {
    pub value: T,
    file: Option<CacheFile>,
}

impl CacheFolder {
    /// There is none if it would lie in the output, and so be published.
    pub fn of(settings: &Settings) -> Self {
        let project = settings.project_folder();
        let is_published = files::is_cache_in(project, settings.output());
        Self {
            project: (!is_published).then(|| project.to_owned()),
            is_read: true,
        }
    }

    /// The same for a command other than `build`, which starts no cache outside a project.
    pub fn of_project(settings: &Settings) -> Self {
        let mut folder = Self::of(settings);
        let is_stray =
            |project: &mut PathBuf| settings.file.is_none() && !files::has_cache(project);
        folder.project.take_if(is_stray);
        folder
    }

    pub fn open<T: CacheEntry>(&self) -> Stored<T> {
        let project = self.project.as_deref();
        let file = project.map(|project| CacheFile::new(project, T::FILE_NAME));
        let value = file
            .as_ref()
            .filter(|_| self.is_read)
            .and_then(CacheFile::read);
        Stored {
            value: value.unwrap_or_default(),
            file,
        }
    }
}

impl<T: Serialize> Stored<T> {
    pub fn save(&self) {
        if let Some(file) = &self.file {
            file.write(&self.value);
        }
    }
}

//! What the last load made of each file, so that `serve` reads only the files that have changed.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::language_files::LanguageFile;
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::files::{self, Stamp};
use crate::site::CompiledPage;
use crate::site::documents::CompiledDocument;

/// What became of one file, and the problems that it had.
#[derive(Clone)]
pub(super) struct Cached<T> {
    /// `None` has the file read again.
    stamp: Option<Stamp>,
    pub value: Result<T, Reported>,
    problems: Diagnostics,
}

/// The files of one kind, by their paths.
pub(super) struct FileCache<T>(FxHashMap<PathBuf, Cached<T>>);

impl<T> Default for FileCache<T> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<T: Clone> FileCache<T> {
    /// What `load` makes of the file, or made of it last time if it has not changed. Either way
    /// its problems are recorded. `load` is given the earlier value, to reuse parts of it.
    pub fn load(
        &self,
        path: &Path,
        problems: &mut Diagnostics,
        load: impl FnOnce(Option<&T>, &mut Diagnostics) -> Result<T, Reported>,
    ) -> Cached<T> {
        let stamp = Stamp::of(path);
        let cached = match self.0.get(path) {
            Some(earlier) if stamp.is_some() && earlier.stamp == stamp => earlier.clone(),
            earlier => {
                let mut own = Diagnostics::default();
                let value = load(
                    earlier.and_then(|earlier| earlier.value.as_ref().ok()),
                    &mut own,
                );
                Cached {
                    stamp,
                    value,
                    problems: own,
                }
            }
        };

        problems.extend(cached.problems.clone());
        cached
    }

    /// Keeps these files for the next load, and forgets all others.
    pub fn replace(&mut self, files: impl IntoIterator<Item = (PathBuf, Cached<T>)>) {
        self.0 = files.into_iter().collect();
    }

    fn distrust(&mut self, changed: &Path) {
        for (path, cached) in &mut self.0 {
            // The names are compared first, because resolving a path asks the disk.
            if path.file_name() == changed.file_name()
                && files::resolved(path) == files::resolved(changed)
            {
                cached.stamp = None;
            }
        }
    }
}

/// The pages and language files of the last load.
#[derive(Default)]
pub struct Cache {
    pub(super) pages: FileCache<Arc<CompiledPage>>,
    /// `None` is a file of no kind that bob knows.
    pub(super) documents: FileCache<Option<CompiledDocument>>,
    /// `None` is another tool's YAML file.
    pub(super) language_files: FileCache<Option<Arc<LanguageFile>>>,
}

impl Cache {
    /// Has a file read again, since some disks keep times too coarse to show a quick change.
    pub fn distrust(&mut self, changed: &Path) {
        self.pages.distrust(changed);
        self.documents.distrust(changed);
        self.language_files.distrust(changed);
    }
}

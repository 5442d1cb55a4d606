//! Records the state of many files at one moment, so that a later survey shows what has changed.
//!
//! A survey never fails. What is missing or unreadable is simply not in it, and loading the
//! project reports why.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::path::resolved;
use super::stamp::FileStamp;
use super::walk::{list, site_entries};

/// A chain of symbolic links that is longer than this is taken for a loop.
const MOST_LINKS: usize = 16;

/// The stamps of some files, and the real places at which a change to them would happen.
#[derive(Debug, Default)]
pub struct Survey {
    /// By the paths that bob reads them at, which may lead through symbolic links.
    pub files: FxHashMap<PathBuf, FileStamp>,
    /// The folders that were surveyed with all below them.
    pub trees: BTreeSet<PathBuf>,
    /// The folders of which only the top was surveyed.
    pub folders: BTreeSet<PathBuf>,
    /// Each path that was asked for and each link's target, whether it exists or not.
    pub names: BTreeSet<PathBuf>,
}

impl Survey {
    pub fn add_file(&mut self, path: &Path) {
        self.add_name(path);
        self.add_stamp(path.to_owned());
    }

    /// Adds the files directly in `folder` that have one of the extensions.
    pub fn add_folder(&mut self, folder: &Path, extensions: &[&str]) {
        self.add_name(folder);
        let Ok(paths) = list(folder, extensions) else {
            return;
        };

        self.folders.insert(resolved(folder));
        for path in paths {
            if path.is_symlink() {
                self.add_name(&path);
            }
            self.add_stamp(path);
        }
    }

    /// Adds the files that [`super::walk()`] finds.
    pub fn add_site(&mut self, root: &Path, passed_over: &[PathBuf]) {
        self.add_name(root);

        for entry in site_entries(root, passed_over) {
            let entry = match entry {
                Ok(entry) => entry,
                Err(error) => {
                    // A link that leads nowhere may get its target later.
                    self.add_name(error.path().unwrap_or(root));
                    continue;
                }
            };

            if entry.path_is_symlink() {
                self.add_name(entry.path());
            }
            if !entry.file_type().is_dir() {
                self.add_stamp(entry.into_path());
            } else if entry.depth() == 0 || entry.path_is_symlink() {
                self.trees.insert(resolved(entry.path()));
            }
        }
    }

    /// The files that only one of the surveys has, or that they have in different states.
    pub fn differences<'s>(&'s self, later: &'s Self) -> Vec<&'s Path> {
        let mut paths = Vec::new();
        for (path, stamp) in &self.files {
            if later.files.get(path) != Some(stamp) {
                paths.push(path.as_path());
            }
        }
        for path in later.files.keys() {
            if !self.files.contains_key(path) {
                paths.push(path.as_path());
            }
        }
        paths
    }

    /// Whether one of the files is the one at this real path.
    pub fn has_file(&self, real: &Path) -> bool {
        // The names are compared first, because resolving a path asks the disk.
        self.files
            .keys()
            .any(|path| path.file_name() == real.file_name() && resolved(path) == real)
    }

    fn add_stamp(&mut self, path: PathBuf) {
        if let Some(stamp) = FileStamp::of(&path) {
            self.files.insert(path, stamp);
        }
    }

    /// Notes where `path` really is and, if it is a link, each step of the way to its target.
    fn add_name(&mut self, path: &Path) {
        let mut path = path.to_owned();
        for _ in 0..MOST_LINKS {
            let Some(name) = path.file_name() else {
                self.names.insert(resolved(&path));
                return;
            };
            let folder = resolved(path.parent().unwrap_or(Path::new(".")));
            let real = folder.join(name);

            let target = real.read_link();
            self.names.insert(real);
            match target {
                Ok(target) => path = folder.join(target),
                Err(_) => return,
            }
        }
    }
}

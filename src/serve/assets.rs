//! Keeps copies of the assets that were served, so that the last good page keeps its styles and
//! images while a generator has removed them from the disk.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use crate::files;

/// A larger file is a video or a download, which a page can do without for a moment.
const LARGEST_FILE: u64 = 4 << 20;
/// No more copies are made once they take up this many bytes.
const MOST_BYTES: usize = 64 << 20;

/// The assets of one preview, each as it was when it was first asked for.
#[derive(Default)]
pub struct ServedAssets(Mutex<FxHashMap<PathBuf, Vec<u8>>>);

impl ServedAssets {
    pub fn remember(&self, file: &Path) {
        let mut copies = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if copies.contains_key(file) {
            return;
        }

        let used: usize = copies.values().map(Vec::len).sum();
        if used < MOST_BYTES
            && let Ok(content) = files::read_bytes(file, LARGEST_FILE)
        {
            copies.insert(file.to_owned(), content);
        }
    }

    pub fn recall(&self, file: &Path) -> Option<Vec<u8>> {
        let copies = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        copies.get(file).cloned()
    }
}

//! Keeps track of who wants to write which file, so that two pages never overwrite each other
//! unnoticed, not even on a file system that ignores letter case.

use rustc_hash::FxHashMap;

use super::site_path::SitePath;
use crate::base::diagnostic::{Diagnostic, Diagnostics};

/// The paths that will be written, each with an owner of type `T`.
pub struct Claims<T> {
    owners: FxHashMap<SitePath, T>,
    /// The claimed paths that have capitals, by their lower-case spelling. Any other path is its
    /// own lower-case spelling, and is found in `owners`.
    mixed_case: FxHashMap<String, SitePath>,
}

impl<T> Default for Claims<T> {
    fn default() -> Self {
        Self {
            owners: FxHashMap::default(),
            mixed_case: FxHashMap::default(),
        }
    }
}

impl<T> Claims<T> {
    /// Gives a free path to `owner`, and returns `None`. For a path that is taken, returns its
    /// present owner and hands `owner` back, so that the caller can decide between them.
    pub fn claim(
        &mut self,
        path: &SitePath,
        owner: T,
        problems: &mut Diagnostics,
    ) -> Option<(&mut T, T)> {
        if self.owners.contains_key(path) {
            return self.owners.get_mut(path).map(|present| (present, owner));
        }

        let lower_case = path.as_str().to_lowercase();
        if let Some(twin) = self.find_ignoring_case(&lower_case) {
            let cause = format!("the exports {twin} and {path} differ only in letter case");
            let hint = "rename one; on Windows and macOS they are the same file";
            problems.push(Diagnostic::warning(cause).hint(hint));
        } else if lower_case != path.as_str() {
            self.mixed_case.insert(lower_case, path.clone());
        }

        self.owners.insert(path.clone(), owner);
        None
    }

    /// Each claimed path with its owner, in no particular order.
    pub fn into_owners(self) -> impl Iterator<Item = (SitePath, T)> {
        self.owners.into_iter()
    }

    fn find_ignoring_case(&self, lower_case: &str) -> Option<&SitePath> {
        match self.owners.get_key_value(lower_case) {
            Some((path, _)) => Some(path),
            None => self.mixed_case.get(lower_case),
        }
    }
}

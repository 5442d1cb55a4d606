//! Keeps track of who wants to write which file.

use rustc_hash::FxHashMap;

use super::path::SitePath;
use crate::base::diagnostic::{Diagnostic, Diagnostics};

pub struct Claims<T> {
    owners: FxHashMap<SitePath, T>,
    /// By their lower-case spelling, the first claimed paths that are not all lower case.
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
    /// If the path has an owner already, returns that one and hands `owner` back. Warns of a path that differs from an earlier one
    /// only in letter case.
    pub fn claim(
        &mut self,
        path: &SitePath,
        owner: T,
        problems: &mut Diagnostics,
    ) -> Option<(&mut T, T)> {
        if self.owners.contains_key(path) {
            return self.owners.get_mut(path).zip(Some(owner));
        }
        let lower = path.as_str().to_lowercase();
        if let Some(twin) = self
            .owners
            .get_key_value(lower.as_str())
            .map(|(twin, _)| twin)
            .or(self.mixed_case.get(&lower))
        {
            let warning = Diagnostic::warning(format!(
                "the exports {twin} and {path} differ only in letter case"
            ));
            problems.push(warning.hint("rename one; on Windows and macOS they are the same file"));
        } else if lower != path.as_str() {
            self.mixed_case.insert(lower, path.clone());
        }
        self.owners.insert(path.clone(), owner);
        None
    }

    pub fn into_owners(self) -> impl Iterator<Item = (SitePath, T)> {
        self.owners.into_iter()
    }
}

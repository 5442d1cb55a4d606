//! Finds the files of a site.
//!
//! All results are sorted, so that nothing depends on the order in which the system lists a folder.

use std::fs;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::path::resolved;
use super::site_path::SitePath;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result};

/// Hidden names that a web server needs.
const PUBLISHED_HIDDEN_NAMES: [&str; 3] = [".well-known", ".htaccess", ".nojekyll"];

/// The files of a site, each list in sorted order.
#[derive(Clone, Debug, Default)]
pub struct FoundFiles {
    pub pages: Vec<SitePath>,
    /// All files that are not pages.
    pub assets: Vec<SitePath>,
}

impl FoundFiles {
    fn add(&mut self, path: SitePath) {
        // HTML in a folder such as `.well-known` is for machines, and is only copied.
        if path.is_page() && !path.as_str().split('/').any(is_hidden) {
            self.pages.push(path);
        } else {
            self.assets.push(path);
        }
    }
}

/// The files below `root`, but for hidden ones, `node_modules` and the folders in `passed_over`.
/// Symbolic links are followed.
pub fn walk(
    root: &Path,
    passed_over: &[PathBuf],
    problems: &mut Diagnostics,
) -> Result<FoundFiles> {
    // An unreadable root ends the walk, whereas problems below it are only recorded.
    fs::read_dir(root).map_err(|error| Diagnostic::io("read the folder", root, &error))?;

    let mut found = FoundFiles::default();
    let mut skipped = Vec::new();
    for entry in site_entries(root, passed_over) {
        match entry {
            Ok(entry) if !entry.file_type().is_file() => {}
            Ok(entry) => match SitePath::from_disk(entry.relative_path()) {
                Some(path) => found.add(path),
                None => skipped.push(unusable_name(entry.path())),
            },
            Err(error) => {
                // Editors leave hidden dangling links as lock files.
                let path = error.path().unwrap_or(root);
                if !has_hidden_name(path) {
                    skipped.push(unreadable(path, &error));
                }
            }
        }
    }

    found.pages.sort();
    found.assets.sort();
    skipped.sort_by_cached_key(Diagnostic::to_string);
    problems.extend(skipped);
    Ok(found)
}

/// The files directly in `folder` that have one of the extensions and are not hidden, sorted.
pub fn list(folder: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>> {
    let failed = |error| Diagnostic::io("read the folder", folder, &error);

    let mut files = Vec::new();
    for entry in fs::read_dir(folder).map_err(failed)? {
        let entry = entry.map_err(failed)?;
        let Some(name) = SitePath::from_disk(entry.file_name().as_ref()) else {
            continue;
        };

        let path = entry.path();
        if name.has_extension(extensions) && !is_hidden(name.as_str()) && !path.is_dir() {
            files.push(path);
        }
    }

    files.sort();
    Ok(files)
}

/// The files and folders of the site at `root`, itself included, in no particular order.
pub(super) fn site_entries(
    root: &Path,
    passed_over: &[PathBuf],
) -> impl Iterator<Item = Result<DirEntry, walkdir::Error>> {
    let passed_over: Vec<_> = passed_over.iter().map(|folder| resolved(folder)).collect();
    WalkDir::new(root)
        .follow_links(true)
        .into_iter()
        .filter_entry(move |entry| belongs_to_site(entry, &passed_over))
}

fn belongs_to_site(entry: &DirEntry, passed_over: &[PathBuf]) -> bool {
    let is_root = entry.depth() == 0;
    if is_root {
        return true;
    }

    let name = entry.file_name().to_string_lossy();
    if is_hidden(&name) && !PUBLISHED_HIDDEN_NAMES.contains(&name.as_ref()) {
        return false;
    }

    if entry.file_type().is_dir() {
        return name != "node_modules" && !passed_over.contains(&resolved(entry.path()));
    }
    true
}

fn is_hidden(name: &str) -> bool {
    name.starts_with('.')
}

fn has_hidden_name(path: &Path) -> bool {
    path.file_name()
        .is_some_and(|name| is_hidden(&name.to_string_lossy()))
}

fn unusable_name(path: &Path) -> Diagnostic {
    Diagnostic::warning("passed over a file whose name a data file or link cannot spell")
        .in_file(path)
        .hint("rename it, in UTF-8 and without backslashes or control characters")
}

fn unreadable(path: &Path, error: &walkdir::Error) -> Diagnostic {
    if let Some(error) = error.io_error()
        && !path.is_symlink()
    {
        return Diagnostic::io("read", path, error);
    }

    Diagnostic::warning("passed over a symbolic link that leads nowhere, or into a loop")
        .in_file(path)
        .hint("mend or remove the link")
}

//! Finds the files of a site.

use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::path::{SitePath, resolved};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result};

/// Hidden names that a web server needs.
const PUBLISHED: [&str; 3] = [".well-known", ".htaccess", ".nojekyll"];

#[derive(Clone, Debug, Default)]
pub struct Found {
    pub pages: Vec<SitePath>,
    pub assets: Vec<SitePath>,
}

/// Changes when a file does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp(std::time::SystemTime, u64);

impl Stamp {
    pub fn of(path: &Path) -> Option<Self> {
        let metadata = path.metadata().ok()?;
        Some(Self(metadata.modified().ok()?, metadata.len()))
    }
}

/// The files below `root` in sorted order, but for hidden ones, `node_modules` and `passed_over`.
pub fn walk(root: &Path, passed_over: &[PathBuf], problems: &mut Diagnostics) -> Result<Found> {
    std::fs::read_dir(root).map_err(|error| Diagnostic::io("read the folder", root, &error))?;
    let passed_over: Vec<_> = passed_over.iter().map(|folder| resolved(folder)).collect();
    let entries = WalkDir::new(root)
        .follow_links(true)
        .into_iter()
        .filter_entry(|entry| {
            let name = entry.file_name().to_string_lossy();
            let is_hidden = name.starts_with('.') && !PUBLISHED.contains(&&*name);
            let is_excluded =
                || name == "node_modules" || passed_over.contains(&resolved(entry.path()));
            entry.depth() == 0 || !(is_hidden || entry.file_type().is_dir() && is_excluded())
        });
    let (mut found, mut skipped) = (Found::default(), Vec::new());
    for entry in entries {
        match entry {
            Ok(entry) if !entry.file_type().is_file() => {}
            Ok(entry) => match SitePath::from_disk(entry.relative_path()) {
                Some(path)
                    if path.is_page()
                        && !path.as_str().split('/').any(|name| name.starts_with('.')) =>
                {
                    found.pages.push(path);
                }
                Some(path) => found.assets.push(path),
                None => skipped.push(
                    Diagnostic::warning(
                        "passed over a file whose name a data file or link cannot spell",
                    )
                    .in_file(entry.path())
                    .hint("rename it, in UTF-8 and without backslashes or control characters"),
                ),
            },
            Err(error) => skipped.extend(unreadable(&error, root)),
        }
    }
    found.pages.sort();
    found.assets.sort();
    skipped.sort_by_cached_key(Diagnostic::to_string);
    problems.extend(skipped);
    Ok(found)
}

fn unreadable(error: &walkdir::Error, root: &Path) -> Option<Diagnostic> {
    let path = error.path().unwrap_or(root);
    // Editors leave hidden dangling links as lock files.
    if path
        .file_name()
        .is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
    {
        return None;
    }
    Some(match error.io_error() {
        Some(error) if !path.is_symlink() => Diagnostic::io("read", path, error),
        _ => Diagnostic::warning("passed over a symbolic link that leads nowhere, or into a loop")
            .in_file(path)
            .hint("mend or remove the link"),
    })
}

/// The files directly in `folder` that have one of the extensions, sorted.
pub fn list(folder: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>> {
    let failed = |error| Diagnostic::io("read the folder", folder, &error);
    let mut files = Vec::new();
    for entry in std::fs::read_dir(folder).map_err(failed)? {
        let entry = entry.map_err(failed)?;
        let name = SitePath::from_disk(entry.file_name().as_ref());
        let is_wanted =
            |name: SitePath| name.has_extension(extensions) && !name.as_str().starts_with('.');
        if name.is_some_and(is_wanted) && !entry.path().is_dir() {
            files.push(entry.path());
        }
    }
    files.sort();
    Ok(files)
}

//! Finds the pages that a sync rule copies into: those under its paths, less its exclusions.

use std::path::{Path, PathBuf};

use globset::{GlobBuilder, GlobMatcher};
use rustc_hash::FxHashSet;

use crate::base::diagnostic::{Diagnostics, Reported, Result};
use crate::edit::specification::Location;
use crate::edit::sync_rule::SyncRule;
use crate::files;

/// The two paths of a page.
pub(super) struct PagePath {
    /// The way by which the rule reaches it. Messages show this one.
    pub named: PathBuf,
    /// The absolute path with all links followed, which is the same for all names of one file.
    pub real: PathBuf,
}

impl PagePath {
    pub fn new(named: PathBuf) -> Self {
        let real = files::resolved(&named);
        Self { named, real }
    }
}

/// The rule's destinations, each file once.
pub(super) fn find(rule: &SyncRule, problems: &mut Diagnostics) -> Vec<PagePath> {
    let mut exclusions = Vec::new();
    for location in &rule.excluded {
        exclusions.push(Exclusion::new(location, problems));
    }

    let mut destinations = Vec::new();
    let mut seen = FxHashSet::default();
    for location in &rule.destinations {
        let Ok(paths) = pages_at(location, problems) else {
            continue;
        };
        for path in paths {
            let page = PagePath::new(path);
            let is_excluded = exclusions.iter().any(|exclusion| exclusion.covers(&page));
            if !is_excluded && seen.insert(page.real.clone()) {
                destinations.push(page);
            }
        }
    }
    destinations
}

/// The file that `location` names, or all pages below the folder that it names.
fn pages_at(location: &Location, problems: &mut Diagnostics) -> Result<Vec<PathBuf>, Reported> {
    if location.path.is_file() {
        return Ok(vec![location.path.clone()]);
    }

    let found = files::walk(&location.path, &[], problems).map_err(|error| location.blame(error));
    let mut paths = Vec::new();
    for page in problems.record(found)?.pages {
        paths.push(files::joined(&location.path, page.as_str()));
    }
    Ok(paths)
}

/// A file, a folder or a glob that a rule leaves out.
struct Exclusion<'r> {
    location: &'r Location<'r>,
    pattern: Pattern,
}

enum Pattern {
    /// A file or a folder, by its real path.
    Path(PathBuf),
    Glob(GlobMatcher),
}

impl<'r> Exclusion<'r> {
    /// What exists on the disk is a path, even if its name looks like a glob.
    fn new(location: &'r Location, problems: &mut Diagnostics) -> Self {
        let mut pattern = Pattern::Path(files::resolved(&location.path));
        if location.path.exists() {
            return Self { location, pattern };
        }

        let looks_like_glob = location.node.name().contains(['*', '?', '[', '{']);
        if !looks_like_glob {
            let cause = format!("there is no {} to exclude", location.path.display());
            let warning = location.node.warning(cause);
            problems.push(warning.hint("paths start at the specification's folder"));
        } else if let Ok(glob) = problems.record(read_glob(location)) {
            pattern = Pattern::Glob(glob);
        }
        Self { location, pattern }
    }

    /// Whether either path of the page is excluded, or lies in an excluded folder.
    fn covers(&self, page: &PagePath) -> bool {
        match &self.pattern {
            Pattern::Path(real) => {
                page.real.starts_with(real) || page.named.starts_with(&self.location.path)
            }
            Pattern::Glob(glob) => {
                let folder = self.location.folder;
                let real = files::relative_to(&page.real, &files::resolved(folder));
                let named = page.named.strip_prefix(folder).unwrap_or(&page.named);
                self.glob_covers(glob, &real) || self.glob_covers(glob, named)
            }
        }
    }

    /// Whether `glob` matches `path`, which starts at the specification's folder, or a folder
    /// above it. A glob without a slash matches a name in any folder, as in `.gitignore`.
    fn glob_covers(&self, glob: &GlobMatcher, path: &Path) -> bool {
        let has_slash = self.location.node.name().contains(['/', '\\']);

        for ancestor in path.ancestors() {
            if glob.is_match(ancestor) {
                return true;
            }
            if !has_slash && ancestor.file_name().is_some_and(|name| glob.is_match(name)) {
                return true;
            }
        }
        false
    }
}

fn read_glob(location: &Location) -> Result<GlobMatcher> {
    let written = location.node.name().replace('\\', "/");
    let pattern = written.trim_start_matches("./").trim_end_matches('/');

    match GlobBuilder::new(pattern).literal_separator(true).build() {
        Ok(glob) => Ok(glob.compile_matcher()),
        Err(fault) => {
            let error = location.node.error(fault.to_string());
            Err(error.hint("use *, **, ? and [a-z], each closed"))
        }
    }
}

//! One file for each command: load, transform, write. Nothing here prints.

pub mod build;
pub mod cut;
pub mod data;
pub mod generate;
pub mod init;
pub mod javascript;
pub mod load;
mod manifest;
pub mod prepare;
pub mod project;
pub mod sync;

use std::path::{Path, PathBuf};

use crate::base::diagnostic::{Diagnostics, Result, count};
use crate::files::{self, FileEdit, Written};
use crate::template::Extraction;

/// Hears of pages as they are done, from any thread.
pub trait Progress: Sync {
    fn expect(&self, steps: usize);
    fn advance(&self);
}

pub struct Unwatched;

impl Progress for Unwatched {
    fn expect(&self, _: usize) {}
    fn advance(&self) {}
}

/// What a command reports to.
pub struct Run<'r> {
    pub problems: Diagnostics,
    pub progress: &'r dyn Progress,
    /// The files that were written or removed. Kept only if someone asks for them.
    pub touched: Option<Vec<PathBuf>>,
}

impl<'r> Run<'r> {
    pub fn new(progress: &'r dyn Progress) -> Self {
        Self {
            problems: Diagnostics::default(),
            progress,
            touched: None,
        }
    }

    /// Maps the items in parallel, with progress.
    fn each<'i, I: Sync, T: Send>(
        &mut self,
        items: &'i [I],
        step: impl Fn(&'i I, &mut Diagnostics) -> T + Sync,
    ) -> Vec<T> {
        let progress = self.progress;
        progress.expect(items.len());
        self.problems.par_map(items, |item, problems| {
            let result = step(item, problems);
            progress.advance();
            result
        })
    }

    /// Counts a file that was to be written.
    fn record(
        &mut self,
        totals: &mut Totals,
        written: Option<Written>,
        path: impl FnOnce() -> PathBuf,
    ) {
        match written {
            Some(Written::Changed) => {
                totals.changed += 1;
                self.touched
                    .as_mut()
                    .into_iter()
                    .zip([path])
                    .for_each(|(touched, path)| touched.push(path()));
            }
            Some(Written::Unchanged) => totals.unchanged += 1,
            None => {}
        }
    }

    /// Ends a command that edits users' own files: nothing is written if anything went wrong.
    fn finish_edits(&mut self, edits: &[FileEdit], home: &Path, mode: Mode) -> Result<Outcome> {
        if self.problems.has_errors() {
            return Ok(Outcome::nothing_written());
        }
        let changed: Vec<_> = edits
            .iter()
            .filter(|edit| edit.changes_anything())
            .collect();
        let is_real = !mode.prints_diff && !mode.is_check;
        if is_real {
            files::commit(edits, home)?;
            self.touched
                .iter_mut()
                .for_each(|touched| touched.extend(changed.iter().map(|edit| edit.path.clone())));
        }
        let listed = changed
            .iter()
            .filter(|_| mode.is_check && !mode.prints_diff)
            .flat_map(|edit| format!("{}\n", edit.path.display()).into_bytes());
        let diff = changed
            .iter()
            .filter(|_| mode.prints_diff)
            .flat_map(|edit| edit.diff(home));
        Ok(Outcome {
            summary: format!(
                "{} {} of {}",
                if is_real { "Changed" } else { "Would change" },
                changed.len(),
                count(edits.len(), "file")
            ),
            output: (!is_real).then(|| diff.chain(listed).collect()),
            has_failed: mode.is_check && !changed.is_empty(),
        })
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Totals {
    changed: usize,
    unchanged: usize,
}

impl std::fmt::Display for Totals {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "{} written, {} unchanged",
            count(self.changed, "file"),
            self.unchanged
        )
    }
}

#[derive(Debug, Default)]
pub struct Outcome {
    pub summary: String,
    /// What a script reads from standard output: a diff or a report.
    pub output: Option<Vec<u8>>,
    /// A check did not pass, although nothing is in error.
    pub has_failed: bool,
}

impl Outcome {
    fn nothing_written() -> Self {
        Self::new("Nothing was written")
    }

    pub fn new(summary: impl Into<String>) -> Self {
        Self {
            summary: summary.into(),
            ..Self::default()
        }
    }
}

/// `--dry-run` and `--check`. With either, nothing is written.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mode {
    pub prints_diff: bool,
    pub is_check: bool,
}

/// Where the pages are, and what to take from them.
#[derive(Clone, Debug)]
pub struct Pages {
    pub folder: PathBuf,
    /// Folders that hold no pages of the site, should they lie inside.
    pub passed_over: Vec<PathBuf>,
    pub extraction: Extraction,
}

//! What a command has to say when it is done.

use std::fmt;
use std::path::PathBuf;

use crate::base::diagnostic::count;
use crate::base::run::Run;
use crate::files::Written;

/// The result of a command that ran to its end.
#[derive(Debug, Default)]
pub struct Outcome {
    /// One line for people.
    pub summary: String,
    /// What a script reads from standard output: a diff or a report.
    pub output: Option<Vec<u8>>,
    /// A check did not pass, although nothing is in error.
    pub has_failed: bool,
}

impl Outcome {
    pub fn new(summary: impl Into<String>) -> Self {
        Self {
            summary: summary.into(),
            ..Self::default()
        }
    }
}

/// How many of a command's files it had to write.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Totals {
    changed: usize,
    unchanged: usize,
}

impl Totals {
    pub fn add(&mut self, written: Written, run: &mut Run, path: impl FnOnce() -> PathBuf) {
        match written {
            Written::Changed => {
                self.changed += 1;
                run.touch(path);
            }
            Written::Unchanged => self.unchanged += 1,
        }
    }

    pub fn files(self) -> usize {
        self.changed + self.unchanged
    }
}

impl fmt::Display for Totals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} written, {} unchanged",
            count(self.changed, "file"),
            self.unchanged
        )
    }
}

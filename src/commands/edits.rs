//! The end of every command that edits users' own files: write them all, or none.

use std::path::Path;

use super::outcome::Outcome;
use crate::base::diagnostic::count;
use crate::base::run::{Failure, Run};
use crate::files::{self, FileEdit};

/// `--dry-run` and `--check`. With either, nothing is written.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mode {
    pub prints_diff: bool,
    pub is_check: bool,
}

impl Mode {
    pub fn writes(self) -> bool {
        !self.prints_diff && !self.is_check
    }
}

/// Writes the edits, unless the run has met an error. `home` is the folder that they belong to.
pub(super) fn finish(
    edits: &[FileEdit],
    home: &Path,
    mode: Mode,
    run: &mut Run,
) -> Result<Outcome, Failure> {
    let changed: Vec<&FileEdit> = edits
        .iter()
        .filter(|edit| edit.changes_anything())
        .collect();
    for edit in &changed {
        let _ = run.problems.record(edit.check_size());
    }
    run.problems.require_no_errors()?;

    let share = format!("{} of {}", changed.len(), count(edits.len(), "file"));

    if mode.writes() {
        files::commit(edits, home)?;
        for edit in changed {
            run.touch(|| edit.path.clone());
        }
        return Ok(Outcome::new(format!("Changed {share}")));
    }

    let mut output = Vec::new();
    for edit in &changed {
        if mode.prints_diff {
            output.extend(edit.diff(home));
        } else {
            output.extend(format!("{}\n", edit.path.display()).bytes());
        }
    }
    Ok(Outcome {
        summary: format!("Would change {share}"),
        output: Some(output),
        has_failed: mode.is_check && !changed.is_empty(),
    })
}

/// The files' paths, for a summary.
pub(super) fn names(edits: &[FileEdit]) -> String {
    let names: Vec<String> = edits
        .iter()
        .map(|edit| edit.path.display().to_string())
        .collect();
    names.join(", ")
}

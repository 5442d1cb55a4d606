//! A pending edit as a unified diff. It works on bytes, so that `git apply` takes any encoding.

use std::ops::Range;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use similar::{Algorithm, DiffOp, DiffTag, capture_diff_slices, group_diff_ops};

use super::edit::FileEdit;
use super::path::{relative_to, resolved};

/// The unchanged lines that are shown around each change, as many as git shows.
const CONTEXT_LINES: usize = 3;

impl FileEdit {
    /// Paths start at the current folder, or for a file outside it at its repository or at `home`.
    pub fn diff(&self, home: &Path) -> Vec<u8> {
        let name = name_in_diff(&self.path, home);
        let old_name = match self.before() {
            Some(_) => format!("a/{name}"),
            None => "/dev/null".to_owned(),
        };
        let mut diff = format!("--- {old_name}\n+++ b/{name}\n").into_bytes();

        let old = lines(self.before().unwrap_or_default());
        let new = lines(&self.after);
        let steps = capture_diff_slices(Algorithm::Patience, &old, &new);
        for hunk in group_diff_ops(steps, CONTEXT_LINES) {
            push_hunk(&mut diff, &hunk, &old, &new);
        }
        diff
    }
}

fn name_in_diff(path: &Path, home: &Path) -> String {
    let real = resolved(path);
    let relative = relative_to(&real, &base_folder(&real, home));
    let mut name = relative.to_string_lossy().replace(MAIN_SEPARATOR, "/");

    // A tab ends a name that holds spaces.
    if name.contains(' ') {
        name.push('\t');
    }
    name
}

/// The folder in which the diff of the file `real` can be applied.
fn base_folder(real: &Path, home: &Path) -> PathBuf {
    let current = resolved(Path::new("."));
    if real.starts_with(&current) {
        return current;
    }

    match real.ancestors().find(|folder| folder.join(".git").exists()) {
        Some(repository) => repository.to_owned(),
        None => resolved(home),
    }
}

/// The lines of a file, each with its line end.
fn lines(bytes: &[u8]) -> Vec<&[u8]> {
    bytes.split_inclusive(|&byte| byte == b'\n').collect()
}

#[expect(
    clippy::indexing_slicing,
    reason = "the steps were computed from these lines"
)]
fn push_hunk(diff: &mut Vec<u8>, steps: &[DiffOp], old: &[&[u8]], new: &[&[u8]]) {
    let Some(first) = steps.first() else {
        return;
    };
    let last = steps.last().unwrap_or(first);

    let old_lines = header_range(first.old_range().start..last.old_range().end);
    let new_lines = header_range(first.new_range().start..last.new_range().end);
    diff.extend_from_slice(format!("@@ -{old_lines} +{new_lines} @@\n").as_bytes());

    for step in steps {
        match step.tag() {
            DiffTag::Equal => push_lines(diff, b' ', &old[step.old_range()]),
            DiffTag::Delete => push_lines(diff, b'-', &old[step.old_range()]),
            DiffTag::Insert => push_lines(diff, b'+', &new[step.new_range()]),
            DiffTag::Replace => {
                push_lines(diff, b'-', &old[step.old_range()]);
                push_lines(diff, b'+', &new[step.new_range()]);
            }
        }
    }
}

/// A range as `start,length`. Lines count from 1, and an empty range names the line before it.
fn header_range(lines: Range<usize>) -> String {
    let start = if lines.is_empty() {
        lines.start
    } else {
        lines.start + 1
    };
    format!("{start},{}", lines.len())
}

fn push_lines(diff: &mut Vec<u8>, sign: u8, lines: &[&[u8]]) {
    for line in lines {
        diff.push(sign);
        diff.extend_from_slice(line);
        if !line.ends_with(b"\n") {
            diff.extend_from_slice(b"\n\\ No newline at end of file\n");
        }
    }
}

//! A pending edit as a unified diff. It works on bytes, so that `git apply` takes any encoding.

use std::ops::Range;
use std::path::Path;

use similar::{Algorithm, DiffTag, capture_diff_slices, group_diff_ops};

use super::edit::FileEdit;
use super::path::{relative_to, resolved};

impl FileEdit {
    /// Paths start at the current folder, or for a file outside it at its repository or at `home`.
    pub fn diff(&self, home: &Path) -> Vec<u8> {
        let (real, here) = (resolved(&self.path), resolved(Path::new(".")));
        let repository = || {
            real.ancestors()
                .find(|folder| folder.join(".git").exists())
                .map(Path::to_owned)
        };
        let base = Some(here)
            .filter(|here| real.starts_with(here))
            .or_else(repository);
        let name = relative_to(&real, &base.unwrap_or_else(|| resolved(home)));
        let name = name
            .to_string_lossy()
            .replace(std::path::MAIN_SEPARATOR, "/");
        // A tab ends a name that holds spaces.
        let name = if name.contains(' ') {
            name + "\t"
        } else {
            name
        };
        let old_name = self
            .before
            .as_ref()
            .map_or("/dev/null".to_owned(), |_| format!("a/{name}"));
        let mut diff = format!("--- {old_name}\n+++ b/{name}\n").into_bytes();
        let (old, new) = (lines(self.before().unwrap_or_default()), lines(&self.after));
        for hunk in group_diff_ops(capture_diff_slices(Algorithm::Patience, &old, &new), 3) {
            let (Some(first), Some(last)) = (hunk.first(), hunk.last()) else {
                continue;
            };
            let old_lines = extent(first.old_range().start..last.old_range().end);
            let new_lines = extent(first.new_range().start..last.new_range().end);
            diff.extend(format!("@@ -{old_lines} +{new_lines} @@\n").bytes());
            for step in &hunk {
                let (tag, from, to) = step.as_tag_tuple();
                if tag == DiffTag::Equal {
                    push_lines(&mut diff, b' ', old.get(from));
                } else {
                    push_lines(&mut diff, b'-', old.get(from));
                    push_lines(&mut diff, b'+', new.get(to));
                }
            }
        }
        diff
    }
}

fn lines(bytes: &[u8]) -> Vec<&[u8]> {
    bytes.split_inclusive(|&byte| byte == b'\n').collect()
}

fn extent(lines: Range<usize>) -> String {
    format!(
        "{},{}",
        lines.start + usize::from(!lines.is_empty()),
        lines.len()
    )
}

fn push_lines(diff: &mut Vec<u8>, sign: u8, lines: Option<&[&[u8]]>) {
    for line in lines.unwrap_or_default() {
        diff.push(sign);
        diff.extend_from_slice(line);
        if !line.ends_with(b"\n") {
            diff.extend_from_slice(b"\n\\ No newline at end of file\n");
        }
    }
}

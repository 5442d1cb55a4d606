//! Remembers what the latest saves changed in their files, so that each can be undone to the byte.
//!
//! A change is kept as the text before and after it, with enough around it that the text after it
//! stands only once in the file. It can therefore be found again after edits elsewhere.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use memchr::memmem;

use crate::base::source::{Span, Splice, splice};

/// Older saves are forgotten.
const MOST_SAVES: usize = 200;
/// Texts are compared in blocks of this many bytes, which is much faster than byte by byte.
const BLOCK: usize = 32;
/// How many bytes are kept at least on each side of the blocks that differ.
const LEAST_CONTEXT: usize = 32;

/// The saves that can be undone, by their numbers.
#[derive(Default)]
pub struct History {
    changes: BTreeMap<u64, SavedChange>,
    latest: u64,
}

/// What one save made of a part of a file.
struct SavedChange {
    path: PathBuf,
    before: String,
    after: String,
}

impl History {
    /// Returns the number by which to undo the change from `old` to `new`.
    pub fn record(&mut self, path: &Path, old: &str, new: &str) -> u64 {
        self.latest += 1;
        self.changes
            .insert(self.latest, SavedChange::between(path, old, new));

        if self.changes.len() > MOST_SAVES {
            self.changes.pop_first();
        }
        self.latest
    }

    /// The text of a file without a change. There is none if those lines have changed since.
    pub fn undone(&self, number: u64, path: &Path, text: &str) -> Option<String> {
        let change = self.changes.get(&number)?;
        if change.path != path {
            return None;
        }

        let span = only_occurrence(&change.after, text)?;
        Some(splice(text, vec![Splice::new(span, &change.before)]))
    }

    pub fn forget(&mut self, number: u64) {
        self.changes.remove(&number);
    }
}

impl SavedChange {
    fn between(path: &Path, old: &str, new: &str) -> Self {
        let start = equal_length(old.as_bytes().chunks(BLOCK), new.as_bytes().chunks(BLOCK));
        let longest_tail = old.len().min(new.len()) - start;
        let tail = equal_length(old.as_bytes().rchunks(BLOCK), new.as_bytes().rchunks(BLOCK));
        let tail = tail.min(longest_tail);

        let mut context = LEAST_CONTEXT;
        loop {
            let from = new.floor_char_boundary(start.saturating_sub(context));
            let to = new.ceil_char_boundary(new.len() - tail + context);
            let after = Span::new(from, to).of(new);

            if after.len() == new.len() || only_occurrence(after, new).is_some() {
                let old_end = old.len() - (new.len() - to);
                return Self {
                    path: path.to_owned(),
                    before: Span::new(from, old_end).of(old).to_owned(),
                    after: after.to_owned(),
                };
            }
            context *= 2;
        }
    }
}

/// How many bytes two runs of blocks start with that are equal, counting whole blocks only.
fn equal_length<'t>(
    one: impl Iterator<Item = &'t [u8]>,
    other: impl Iterator<Item = &'t [u8]>,
) -> usize {
    let equal = one.zip(other).take_while(|(ours, theirs)| ours == theirs);
    equal.map(|(block, _)| block.len()).sum()
}

fn only_occurrence(part: &str, text: &str) -> Option<Span> {
    let first = memmem::find(text.as_bytes(), part.as_bytes())?;

    // A second one may overlap the first. Searching backwards would be several times slower.
    let rest = text.as_bytes().get(first + 1..).unwrap_or_default();
    if memmem::find(rest, part.as_bytes()).is_some() {
        return None;
    }
    Some(Span::new(first, first + part.len()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_is_undone_among_equal_lines_and_after_an_edit_elsewhere() {
        let path = Path::new("de.yaml");
        let page =
            |name: &str, text: &str| format!("{name}:\n{}  text: {text}\n", "  # ä\n".repeat(40));
        let old = page("a", "Tür") + &page("b", "Tor") + &page("c", "Tür");
        let new = page("a", "Tür") + &page("b", "Tür") + &page("c", "Tür");

        let mut history = History::default();
        let number = history.record(path, &old, &new);

        assert_eq!(history.undone(number, path, &new), Some(old.clone()));
        let edited = format!("# A remark\n{new}");
        let expected = format!("# A remark\n{old}");
        assert_eq!(history.undone(number, path, &edited), Some(expected));

        assert_eq!(history.undone(number, path, &old), None);
        assert_eq!(history.undone(number, Path::new("fr.yaml"), &new), None);
    }
}

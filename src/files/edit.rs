//! Changes to users' own files. All are staged and checked before the first is put in place.
//!
//! An edit remembers what its file held when it was read. If the file holds anything else by the
//! time of writing, someone has saved it meanwhile, and it is left alone. That last look and the
//! rename happen under a [`WriteLock`], so no other run of bob can come between them.

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tempfile::TempPath;

use super::compare::has_content;
use super::lock::WriteLock;
use super::path::resolved;
use super::read::{check_size, read_bytes};
use super::staging::{Presence, stage};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::limits;

/// The new content of a file, which is not written before [`commit`].
#[derive(Clone, Debug)]
pub struct FileEdit {
    pub path: PathBuf,
    /// What the file held when it was read, or `None` if it must not exist yet.
    pub(super) before: Option<Arc<[u8]>>,
    pub(super) after: Vec<u8>,
    /// The size past which bob would refuse to read the file again.
    pub(super) limit: u64,
    /// The lock under which the file was read, if any.
    pub(super) lock: Option<WriteLock>,
}

impl FileEdit {
    /// Creates a file that must not exist yet.
    pub fn create(path: &Path, content: impl Into<Vec<u8>>) -> Self {
        Self {
            path: path.to_owned(),
            before: None,
            after: content.into(),
            limit: limits::DATA_BYTES,
            lock: None,
        }
    }

    /// An edit that leaves a file as it is, without reading it.
    pub fn none(path: &Path) -> Self {
        Self {
            before: Some(Arc::default()),
            ..Self::create(path, [])
        }
    }

    /// Replaces whatever is at `path` now.
    pub fn overwrite(path: &Path, content: impl Into<Vec<u8>>) -> Result<Self> {
        let mut edit = Self::create(path, content);
        if path.exists() {
            edit.before = Some(read_bytes(path, limits::DATA_BYTES)?.into());
        }
        Ok(edit)
    }

    /// The same edit, with other new content.
    pub fn with_content(self, content: impl Into<Vec<u8>>) -> Self {
        Self {
            after: content.into(),
            ..self
        }
    }

    /// What the file held when it was read, if it existed.
    pub fn before(&self) -> Option<&[u8]> {
        self.before.as_deref()
    }

    pub fn changes_anything(&self) -> bool {
        self.before() != Some(&self.after)
    }

    /// Fails if bob could not read the new content again.
    pub fn check_size(&self) -> Result<()> {
        check_size(&self.path, self.after.len(), self.limit)
    }

    fn write_error(&self, error: &io::Error) -> Diagnostic {
        Diagnostic::io("write", &self.path, error)
    }
}

/// Writes the edits. Links are followed, so they stay links. `home` is the folder that runs on
/// the same files have in common.
pub fn commit(edits: &[FileEdit], home: &Path) -> Result<()> {
    let targets: Vec<_> = edits.iter().map(|edit| resolved(&edit.path)).collect();
    let presence = Presence::announce(&resolved(home));

    let mut staged_edits = Vec::new();
    for (edit, target) in edits.iter().zip(&targets) {
        if edit.changes_anything() {
            edit.check_size()?;
            staged_edits.push(StagedEdit::new(edit, target)?);
        }
    }

    // One file that someone has saved keeps all from being written.
    if staged_edits.len() > 1 {
        for staged in &staged_edits {
            staged.check_untouched()?;
        }
    }
    for staged in staged_edits {
        staged.publish()?;
    }

    let folders: BTreeSet<_> = targets.iter().filter_map(|file| file.parent()).collect();
    presence.sweep(folders);
    Ok(())
}

/// An edit whose new content is on the disk, in a temporary file.
struct StagedEdit<'e> {
    edit: &'e FileEdit,
    /// The edit's path with all links followed.
    target: &'e Path,
    temporary: TempPath,
}

impl<'e> StagedEdit<'e> {
    fn new(edit: &'e FileEdit, target: &'e Path) -> Result<Self> {
        let temporary =
            stage_durably(target, &edit.after).map_err(|error| edit.write_error(&error))?;
        Ok(Self {
            edit,
            target,
            temporary,
        })
    }

    fn check_untouched(&self) -> Result<()> {
        let is_untouched = match self.edit.before() {
            Some(before) => has_content(self.target, || Ok(before)).unwrap_or(false),
            // A folder in the way is reported when the rename fails.
            None => !self.target.exists() || self.target.is_dir(),
        };
        if is_untouched {
            return Ok(());
        }

        let cause = "someone else saved this file while bob was working, so bob left it alone";
        Err(Diagnostic::error(cause)
            .in_file(&self.edit.path)
            .hint("run the command again"))
    }

    fn publish(self) -> Result<()> {
        let _lock = match &self.edit.lock {
            Some(held) => held.clone(),
            None => WriteLock::acquire(&[self.target])?,
        };
        self.check_untouched()?;

        self.temporary
            .persist(self.target)
            .map_err(|failure| self.edit.write_error(&failure.error))
    }
}

/// Stages content and waits until it is on the disk. Unlike generated output, a user's file cannot
/// be made again after a power cut.
fn stage_durably(target: &Path, content: &[u8]) -> io::Result<TempPath> {
    if let Some(folder) = target.parent() {
        fs::create_dir_all(folder)?;
    }

    let replaced = target.metadata().ok();
    stage(target, replaced.as_ref(), |file| {
        file.write_all(content)?;
        file.sync_all()
    })
}

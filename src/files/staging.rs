//! Atomic writes: content goes to a temporary file or folder beside its target, which is then
//! renamed.
//!
//! A run that is killed leaves its temporary files behind. They all have one prefix, by which a
//! later run finds and removes them.

use std::fs::{self, DirEntry, File, Metadata, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use tempfile::{TempDir, TempPath};

use crate::base::diagnostic::{Diagnostic, Result};

const TEMPORARY_PREFIX: &str = ".bob-tmp-";

/// No run lasts this long, so a temporary file of this age is nobody's.
const ABANDONED_AFTER: Duration = Duration::from_secs(24 * 60 * 60);

/// A file that is ready, but not in place before [`Staged::publish`]. Dropping it discards it.
pub enum Staged {
    /// The target has this content already.
    Unchanged,
    /// The content is in a temporary file, which will be renamed.
    Beside {
        temporary: TempPath,
        target: Box<Path>,
    },
    /// The file has its final name, within the draft of a [`NewFolder`].
    InDraft(TempPath),
}

/// Whether writing a file made a difference.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Written {
    Changed,
    #[default]
    Unchanged,
}

impl Staged {
    pub fn publish(self) -> Result<Written> {
        match self {
            Self::Unchanged => Ok(Written::Unchanged),
            Self::Beside { temporary, target } => {
                temporary
                    .persist(&target)
                    .map_err(|failure| Diagnostic::io("write", &target, &failure.error))?;
                Ok(Written::Changed)
            }
            Self::InDraft(mut file) => {
                file.disable_cleanup(true);
                Ok(Written::Changed)
            }
        }
    }
}

/// Writes a temporary file that is deleted unless it is renamed. It takes the owner and the
/// permissions of the file that it will replace.
pub fn stage(
    target: &Path,
    replaced: Option<&Metadata>,
    write_content: impl FnOnce(&mut File) -> io::Result<()>,
) -> io::Result<TempPath> {
    // tempfile's own way of creating a file would make it readable by its owner alone.
    let create = |path: &Path| File::options().write(true).create_new(true).open(path);
    let folder = target.parent().unwrap_or(Path::new("."));
    let temporary = tempfile::Builder::new()
        .prefix(TEMPORARY_PREFIX)
        .make_in(folder, create)?;
    let (mut file, path) = temporary.into_parts();

    if let Some(replaced) = replaced {
        copy_access_rights(replaced, &file)?;
    }
    write_content(&mut file)?;
    Ok(path)
}

fn copy_access_rights(from: &Metadata, to: &File) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away; for anyone else the owner stays as it is.
        let _ = fchown(to, Some(from.uid()), Some(from.gid()));
    }
    to.set_permissions(from.permissions())
}

/// A folder that does not exist yet. It is filled under a temporary name and then renamed, which
/// makes its files appear whole without a rename for each.
pub struct NewFolder {
    pub target: PathBuf,
    draft: TempDir,
}

impl NewFolder {
    pub fn start(target: &Path) -> io::Result<Self> {
        let parent = target.parent().unwrap_or(target);
        let draft = tempfile::Builder::new()
            .prefix(TEMPORARY_PREFIX)
            .tempdir_in(parent)?;

        Ok(Self {
            target: target.to_owned(),
            draft,
        })
    }

    /// Where `path` is for now, if it lies in this folder.
    pub fn draft_of(&self, path: &Path) -> Option<PathBuf> {
        let inside = path.strip_prefix(&self.target).ok()?;
        Some(self.draft.path().join(inside))
    }

    pub fn publish(self) -> io::Result<()> {
        move_or_merge(self.draft.path(), &self.target)
    }
}

/// Renames a file or folder. If another run has made that folder meanwhile, the two are merged.
fn move_or_merge(from: &Path, to: &Path) -> io::Result<()> {
    let Err(error) = fs::rename(from, to) else {
        return Ok(());
    };

    let are_folders = from.is_dir() && to.symlink_metadata().is_ok_and(|found| found.is_dir());
    if !are_folders {
        return Err(error);
    }

    for entry in fs::read_dir(from)? {
        let entry = entry?;
        move_or_merge(&entry.path(), &to.join(entry.file_name()))?;
    }
    Ok(())
}

/// A shared lock on a folder, which every run holds while it has temporary files there. A run that
/// can get the lock for itself alone knows that any others were left by one that was killed.
///
/// Windows cannot lock a folder, and some file systems have no locks at all. There, only its age
/// shows that a temporary file is left over.
pub struct Presence {
    /// The locked folder, on systems that can open one.
    folder: Option<File>,
}

impl Presence {
    pub fn announce(folder: &Path) -> Self {
        let folder = File::open(folder).ok();
        if let Some(folder) = &folder {
            // Some file systems have no locks, which is no reason to refuse to write.
            let _ = folder.lock_shared();
        }
        Self { folder }
    }

    /// Removes left-over temporary files from `folders`, unless another run is at work.
    pub fn sweep<'p>(&self, folders: impl IntoIterator<Item = &'p Path>) {
        let is_alone = match self.folder.as_ref().map(File::try_lock) {
            Some(Ok(())) => true,
            Some(Err(TryLockError::WouldBlock)) => return,
            Some(Err(TryLockError::Error(_))) | None => false,
        };

        for folder in folders {
            for entry in temporary_files(folder) {
                if is_alone || is_abandoned(&entry) {
                    remove(&entry.path());
                }
            }
        }
    }
}

fn temporary_files(folder: &Path) -> Vec<DirEntry> {
    let Ok(entries) = fs::read_dir(folder) else {
        return Vec::new();
    };

    let mut found = Vec::new();
    for entry in entries.flatten() {
        let name = entry.file_name();
        if name
            .as_encoded_bytes()
            .starts_with(TEMPORARY_PREFIX.as_bytes())
        {
            found.push(entry);
        }
    }
    found
}

fn is_abandoned(entry: &DirEntry) -> bool {
    let Ok(modified) = entry.metadata().and_then(|found| found.modified()) else {
        return false;
    };
    modified.elapsed().is_ok_and(|age| age > ABANDONED_AFTER)
}

/// Failures are ignored, since a left-over file does no harm and the next run tries again.
fn remove(path: &Path) {
    if fs::remove_file(path).is_err() {
        let _ = fs::remove_dir_all(path);
    }
}

#[cfg(test)]
mod tests {
    use std::time::SystemTime;

    use super::*;

    #[test]
    fn without_a_lock_only_old_temporary_files_are_swept() {
        let folder = tempfile::tempdir().unwrap();
        let long_ago = SystemTime::now() - 2 * ABANDONED_AFTER;
        for name in [".bob-tmp-old", "page.html"] {
            let file = File::create(folder.path().join(name)).unwrap();
            file.set_modified(long_ago).unwrap();
        }
        fs::write(folder.path().join(".bob-tmp-in-use"), "").unwrap();

        Presence { folder: None }.sweep([folder.path()]);

        assert!(!folder.path().join(".bob-tmp-old").exists());
        assert!(folder.path().join(".bob-tmp-in-use").exists());
        assert!(folder.path().join("page.html").exists());
    }
}

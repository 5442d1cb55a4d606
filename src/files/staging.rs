//! Atomic writes: content goes to a temporary file beside its target, which is then renamed.

use std::fs::{self, File, Metadata};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::{TempDir, TempPath};

const PREFIX: &str = ".bob-tmp-";

/// Writes a temporary file that is deleted unless it is renamed. It takes the owner and the
/// permissions of the file that it will replace.
pub fn stage(
    target: &Path,
    replaces: Option<&Metadata>,
    fill: impl FnOnce(&mut File) -> io::Result<()>,
) -> io::Result<TempPath> {
    let create = |path: &Path| File::options().write(true).create_new(true).open(path);
    let folder = target.parent().unwrap_or(Path::new("."));
    let (mut file, path) = tempfile::Builder::new()
        .prefix(PREFIX)
        .make_in(folder, create)?
        .into_parts();
    if let Some(old) = replaces {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away; for anyone else the owner stays as it is.
            let _ = fchown(&file, Some(old.uid()), Some(old.gid()));
        }
        file.set_permissions(old.permissions())?;
    }
    fill(&mut file)?;
    Ok(path)
}

/// A folder that does not exist yet. It is filled under a temporary name and then renamed, which
/// makes its files appear whole without a rename for each.
pub struct NewFolder {
    pub target: PathBuf,
    draft: TempDir,
}

impl NewFolder {
    pub fn start(target: &Path) -> io::Result<Self> {
        let draft = tempfile::Builder::new()
            .prefix(PREFIX)
            .tempdir_in(target.parent().unwrap_or(target))?;
        Ok(Self {
            target: target.to_owned(),
            draft,
        })
    }

    /// Where `path` is for now, if it lies in this folder.
    pub fn draft_of(&self, path: &Path) -> Option<PathBuf> {
        Some(
            self.draft
                .path()
                .join(path.strip_prefix(&self.target).ok()?),
        )
    }

    pub fn publish(self) -> io::Result<()> {
        move_into(self.draft.path(), &self.target)
    }
}

/// Another run may have made the folder meanwhile, and then the two are merged.
fn move_into(from: &Path, to: &Path) -> io::Result<()> {
    fs::rename(from, to).or_else(|error| {
        if !from.is_dir() || !to.symlink_metadata().is_ok_and(|present| present.is_dir()) {
            return Err(error);
        }
        fs::read_dir(from)?.try_for_each(|entry| {
            entry.and_then(|entry| move_into(&entry.path(), &to.join(entry.file_name())))
        })
    })
}

/// Held while temporary files exist, so that a run can tell whether those that it finds were left
/// by one that was killed.
pub struct Presence(Option<File>);

impl Presence {
    pub fn announce(folder: &Path) -> Self {
        Self(
            File::open(folder)
                .ok()
                .inspect(|folder| drop(folder.lock_shared())),
        )
    }

    /// Removes left-over temporary files from `folders`, unless another run is at work.
    pub fn sweep<'p>(&self, folders: impl IntoIterator<Item = &'p Path>) {
        let is_busy = |lock: &File| matches!(lock.try_lock(), Err(fs::TryLockError::WouldBlock));
        if self.0.as_ref().is_some_and(is_busy) {
            return;
        }
        for entry in folders
            .into_iter()
            .flat_map(fs::read_dir)
            .flatten()
            .flatten()
        {
            if entry
                .file_name()
                .as_encoded_bytes()
                .starts_with(PREFIX.as_bytes())
            {
                let _ = fs::remove_file(entry.path()).or_else(|_| fs::remove_dir_all(entry.path()));
            }
        }
    }
}

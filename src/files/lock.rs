//! Makes the writers of one file take turns.
//!
//! The lock is the system's, on the open file. It ends with its process, however that ends, and
//! there is no lock file to clear away. Readers take no lock, since a file is only ever replaced
//! whole.

use std::collections::BTreeSet;
use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::path::resolved;
use crate::base::diagnostic::{Diagnostic, Result};

/// A run that holds a file for this long is probably suspended, and its user should hear of it.
const LONGEST_WAIT: Duration = Duration::from_secs(120);
const PAUSE_BETWEEN_TRIES: Duration = Duration::from_millis(2);

/// The right to replace some files. It lasts until its last clone is dropped.
#[derive(Clone, Debug)]
pub struct WriteLock {
    _files: Arc<[File]>,
}

impl WriteLock {
    /// Waits until no other writer has any of the files. One that does not exist is passed over.
    pub fn acquire(paths: &[impl AsRef<Path>]) -> Result<Self> {
        Self::acquire_within(paths, LONGEST_WAIT)
    }

    fn acquire_within(paths: &[impl AsRef<Path>], longest_wait: Duration) -> Result<Self> {
        // All writers lock in the same order, so that no two wait for each other.
        let sorted: BTreeSet<PathBuf> = paths.iter().map(|path| resolved(path.as_ref())).collect();
        let deadline = Instant::now() + longest_wait;

        let mut files = Vec::new();
        for path in &sorted {
            // Two hard links are one file, which cannot be locked twice.
            if !files.iter().any(|file| system::is_lock_of(file, path)) {
                files.extend(wait_for(path, deadline)?);
            }
        }
        Ok(Self {
            _files: files.into(),
        })
    }
}

/// The locked file. There is none if it cannot be opened, which reading it will report, or if its
/// file system has no locks, which is no reason to refuse to write.
fn wait_for(path: &Path, deadline: Instant) -> Result<Option<File>> {
    while path.is_file() {
        match system::try_lock(path) {
            Ok(file) if system::is_current(&file, path) => return Ok(Some(file)),
            // The last writer has replaced the file since it was opened here.
            Ok(_) | Err(TryLockError::WouldBlock) => {}
            Err(TryLockError::Error(_)) => break,
        }

        if Instant::now() > deadline {
            let error = Diagnostic::error("another run of bob is still writing this file");
            let hint = "let that run finish, or end it; then run the command again";
            return Err(error.in_file(path).hint(hint));
        }
        std::thread::sleep(PAUSE_BETWEEN_TRIES);
    }
    Ok(None)
}

fn locked(opened: std::io::Result<File>) -> Result<File, TryLockError> {
    let file = opened.map_err(TryLockError::Error)?;
    file.try_lock()?;
    Ok(file)
}

#[cfg(unix)]
mod system {
    use std::os::unix::fs::MetadataExt;

    use super::*;

    pub fn try_lock(path: &Path) -> Result<File, TryLockError> {
        match locked(File::open(path)) {
            // NFS locks only a file that is open for writing. Opening it so from the start would
            // wake every program that watches it.
            Err(TryLockError::Error(_)) => locked(File::options().write(true).open(path)),
            result => result,
        }
    }

    pub fn is_lock_of(file: &File, path: &Path) -> bool {
        match (file.metadata(), path.metadata()) {
            (Ok(open), Ok(named)) => open.dev() == named.dev() && open.ino() == named.ino(),
            _ => false,
        }
    }

    pub use is_lock_of as is_current;
}

/// On Windows a locked file can be neither read nor replaced. An empty file in the temporary
/// folder is locked in its place.
#[cfg(not(unix))]
mod system {
    use super::*;
    use crate::base::digest::Digest;

    pub fn try_lock(path: &Path) -> Result<File, TryLockError> {
        let digest = Digest::of_bytes(path.as_os_str().as_encoded_bytes());
        let stand_in = std::env::temp_dir().join(format!("bob-lock-{:x}", digest.short()));
        locked(File::create(stand_in))
    }

    pub fn is_lock_of(_: &File, _: &Path) -> bool {
        false
    }

    pub fn is_current(_: &File, _: &Path) -> bool {
        true
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn a_locked_file_is_refused_until_its_lock_is_dropped() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("de.yaml");
        fs::write(&path, "").unwrap();

        let first = WriteLock::acquire(&[&path]).unwrap();
        let error = WriteLock::acquire_within(&[&path], Duration::ZERO).unwrap_err();
        assert!(error.to_string().contains("de.yaml: another run of bob"));

        drop(first);
        assert!(WriteLock::acquire(&[&path]).is_ok());
    }

    #[test]
    fn two_names_of_one_file_do_not_wait_for_each_other() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("de.yaml");
        let link = folder.path().join("de-AT.yaml");
        fs::write(&path, "").unwrap();
        fs::hard_link(&path, &link).unwrap();

        assert!(WriteLock::acquire_within(&[&path, &link, &path], Duration::ZERO).is_ok());
    }
}

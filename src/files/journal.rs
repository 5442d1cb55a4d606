//! A file of lines that are only ever added, for results that must survive a kill.
//!
//! Adding a line costs next to nothing, however large the file that the results are meant for.
//! The journal is locked while it is open, which also keeps two runs from doing the same work.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::read::read_bytes;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::limits;

/// What the name of every journal starts with. Being hidden, it is no part of a site.
const JOURNAL_PREFIX: &str = ".bob-journal-";

/// An open journal.
pub struct Journal {
    path: PathBuf,
    file: File,
}

impl Journal {
    /// The lines of the journal for `target`, without opening it for writing.
    pub fn peek(target: &Path) -> Result<String> {
        let path = path_for(target);
        if !path.exists() {
            return Ok(String::new());
        }
        let bytes = read_bytes(&path, limits::DATA_BYTES)?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }

    /// Opens or starts the journal for `target`, and returns its lines too. After a kill, the last
    /// may be cut short.
    pub fn open(target: &Path) -> Result<(Self, String)> {
        let path = path_for(target);
        let failed = |error| Diagnostic::io("write", &path, &error);

        // A link that came with a cloned project could lead to any file.
        if path.symlink_metadata().is_ok_and(|found| !found.is_file()) {
            return Err(failed(io::Error::other("it is not a regular file")));
        }
        let mut options = File::options();
        let options = options.read(true).append(true).create(true);
        let mut file = options.open(&path).map_err(failed)?;

        // Some file systems have no locks, which is no reason to refuse to work.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            let error = Diagnostic::error("another run of bob is translating this file");
            return Err(error.in_file(target).hint("wait until it has ended"));
        }

        let mut bytes = Vec::new();
        let mut content = (&file).take(limits::DATA_BYTES);
        content.read_to_end(&mut bytes).map_err(failed)?;
        if bytes.last().is_some_and(|&last| last != b'\n') {
            file.write_all(b"\n").map_err(failed)?;
        }

        let lines = String::from_utf8_lossy(&bytes).into_owned();
        Ok((Self { path, file }, lines))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Adds whole lines. Each call is one write to the end of the file, so threads may share it.
    pub fn append(&self, lines: &[u8]) -> Result<()> {
        let written = (&self.file).write_all(lines);
        written.map_err(|error| Diagnostic::io("write", &self.path, &error))
    }

    /// A journal that cannot be removed does no harm, since the next run only reads it again.
    pub fn remove(&self) {
        let _ = fs::remove_file(&self.path);
    }
}

impl Drop for Journal {
    fn drop(&mut self) {
        if self.file.metadata().is_ok_and(|found| found.len() == 0) {
            self.remove();
        }
    }
}

/// The ending keeps it from being taken for a language file.
fn path_for(target: &Path) -> PathBuf {
    let name = target.file_name().unwrap_or_default().to_string_lossy();
    target.with_file_name(format!("{JOURNAL_PREFIX}{name}.jsonl"))
}

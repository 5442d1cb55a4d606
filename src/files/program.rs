//! Finds and runs a program that npm installs, such as esbuild or rtlcss.

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

use super::path::resolved;
use crate::base::diagnostic::{Diagnostic, Result};

/// npm makes a batch file for each program on Windows.
const EXTENSION: &str = if cfg!(windows) { ".cmd" } else { "" };

/// A program that works on a site.
pub struct Program {
    path: PathBuf,
    /// Where it runs, so that its messages and comments name files as the user does.
    pub folder: PathBuf,
}

/// How a run of a program ended.
pub struct Ending {
    pub has_succeeded: bool,
    /// What it printed to standard error.
    pub messages: String,
}

impl Program {
    /// Takes the `given` program, else the one of this `name` in the nearest `node_modules/.bin`,
    /// else whatever `PATH` has. `input` is the folder of the site.
    pub fn find(name: &str, given: Option<&Path>, input: &Path) -> Self {
        let folder = resolved(input);
        let current = resolved(Path::new("."));
        let file_name = format!("{name}{EXTENSION}");

        let path = match given {
            // A path must not depend on the folder that the program runs in.
            Some(path) if path.components().count() > 1 || path.is_file() => current.join(path),
            Some(bare_name) => bare_name.to_owned(),
            None => installed_above(&folder, &file_name)
                .or_else(|| installed_above(&current, &file_name))
                .unwrap_or_else(|| file_name.into()),
        };
        Self { path, folder }
    }

    /// A command without arguments, for [`Self::run`].
    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.path);
        command.current_dir(&self.folder).stdin(Stdio::null());
        command
    }

    /// Fails only if the program cannot be started.
    pub fn run(&self, mut command: Command) -> Result<Ending> {
        let output = command.output().map_err(|error| {
            Diagnostic::error(format!("cannot run {}: {error}", self.path.display()))
        })?;

        let printed = String::from_utf8_lossy(&output.stderr);
        let mut messages = printed.trim();

        // Node.js adds a stack trace of its own.
        if let Some((before_trace, _)) = messages.split_once("\nnode:") {
            messages = before_trace.trim();
        }
        Ok(Ending {
            has_succeeded: output.status.success(),
            messages: messages.to_owned(),
        })
    }
}

/// A folder for a program to write into, which is removed when it is dropped.
pub fn scratch_folder() -> Result<TempDir> {
    let failed =
        |error: io::Error| Diagnostic::io("create a folder in", &std::env::temp_dir(), &error);
    tempfile::tempdir().map_err(failed)
}

/// The program that npm installed in `folder`, or in the nearest folder above it.
fn installed_above(folder: &Path, file_name: &str) -> Option<PathBuf> {
    folder
        .ancestors()
        .map(|above| above.join("node_modules/.bin").join(file_name))
        .find(|program| program.is_file())
}

//! Finds and runs other programs, above all those that npm installs, such as esbuild or rtlcss.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, io};

use tempfile::TempDir;

use super::path::resolved_for_program;
use crate::base::diagnostic::{Diagnostic, Result};

/// What follows a program's name in the name of its file, the best first. On Windows, npm makes a
/// batch file for each program, beside a shell script without an ending that Windows cannot run.
const ENDINGS: &[&str] = if cfg!(windows) {
    &[".exe", ".cmd", ".bat"]
} else {
    &[""]
};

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
        let folder = resolved_for_program(input);
        let current = resolved_for_program(Path::new("."));

        let path = match given {
            // A path must not depend on the folder that the program runs in.
            Some(path) if path.components().count() > 1 || path.is_file() => current.join(path),
            Some(bare_name) => bare_name.to_owned(),
            None => installed_above(&folder, name)
                .or_else(|| installed_above(&current, name))
                .unwrap_or_else(|| name.into()),
        };
        Self { path, folder }
    }

    /// A command without arguments, for [`Self::run`].
    pub fn command(&self) -> Command {
        let mut command = command_for(&self.path);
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
    let failed = |error: io::Error| Diagnostic::io("create a folder in", &env::temp_dir(), &error);
    tempfile::tempdir().map_err(failed)
}

/// A command that runs `program`, which is a path or a name to look for on `PATH`.
pub(super) fn command_for(program: &Path) -> Command {
    // Left to itself, Windows would find no batch file by a name without its ending.
    if cfg!(windows) {
        let search_path = env::var_os("PATH").unwrap_or_default();
        if let Some(file) = locate(program, &search_path, ENDINGS) {
            return Command::new(file);
        }
    }
    Command::new(program)
}

/// The file of a program that is named without its ending.
fn locate(program: &Path, search_path: &OsStr, endings: &[&str]) -> Option<PathBuf> {
    if program.components().count() > 1 {
        return with_ending(program, endings);
    }

    // An empty entry would stand for the current folder, where a cloned project may have anything.
    env::split_paths(search_path)
        .filter(|folder| folder.is_absolute())
        .find_map(|folder| with_ending(&folder.join(program), endings))
}

/// The program that npm installed in `folder`, or in the nearest folder above it.
fn installed_above(folder: &Path, name: &str) -> Option<PathBuf> {
    for above in folder.ancestors() {
        let program = above.join("node_modules").join(".bin").join(name);
        if let Some(file) = with_ending(&program, ENDINGS) {
            return Some(file);
        }
    }
    None
}

/// The first file that is called `path` with one of the `endings`.
fn with_ending(path: &Path, endings: &[&str]) -> Option<PathBuf> {
    for ending in endings {
        let mut file = path.to_owned();
        file.as_mut_os_string().push(ending);
        if file.is_file() {
            return Some(file);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn a_program_is_found_by_any_of_its_endings() {
        let scratch = scratch_folder().unwrap();
        let npm = scratch.path().join("npm");
        let tools = scratch.path().join("tools");
        let files = [
            npm.join("rtlcss"),
            npm.join("rtlcss.cmd"),
            tools.join("rtlcss.exe"),
            tools.join("esbuild.cmd"),
            tools.join("esbuild.exe"),
        ];
        for file in files {
            fs::create_dir_all(file.parent().unwrap()).unwrap();
            fs::write(file, "").unwrap();
        }

        let search_path = env::join_paths([&npm, &tools]).unwrap();
        let find = |program: &Path| locate(program, &search_path, &[".exe", ".cmd"]);

        assert_eq!(find("esbuild".as_ref()), Some(tools.join("esbuild.exe")));
        assert_eq!(find("rtlcss".as_ref()), Some(npm.join("rtlcss.cmd")));
        assert_eq!(find(&npm.join("rtlcss")), Some(npm.join("rtlcss.cmd")));
        assert_eq!(find(&npm.join("esbuild")), None);
    }
}

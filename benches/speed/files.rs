//! Lists and writes the workload's files, and runs the programs that make some of them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use walkdir::WalkDir;

/// The path of the binary that is timed.
pub const BOB: &str = env!("CARGO_BIN_EXE_bob");

/// Lists the files below a folder, by their paths from there.
pub fn list(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in WalkDir::new(folder).follow_links(true).sort_by_file_name() {
        let entry = entry?;
        if entry.file_type().is_file() {
            files.push(entry.relative_path().to_owned());
        }
    }
    Ok(files)
}

pub fn is_page(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension == "html")
}

/// Writes a file, and makes the folders that it needs.
pub fn write(path: &Path, content: impl AsRef<[u8]>) -> Result<()> {
    fs::create_dir_all(path.parent().context("no folder")?)?;
    Ok(fs::write(path, content)?)
}

/// Runs a program in a folder without timing it. The arguments are split at each space.
pub fn run(folder: &Path, program: impl AsRef<Path>, arguments: &str) -> Result<()> {
    let done = Command::new(program.as_ref())
        .args(arguments.split(' '))
        .current_dir(folder)
        .output()?;

    ensure!(
        done.status.success(),
        "`{arguments}` failed: {}",
        String::from_utf8_lossy(&done.stderr)
    );
    Ok(())
}

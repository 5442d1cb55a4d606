//! A folder that bob generates into. Nothing is written outside it, or over an input.

use std::fs::{self, File, Metadata};
use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};
use tempfile::TempPath;

use super::path::{SitePath, resolved};
use super::staging::{Presence, stage};
use crate::diagnostic::{Diagnostic, Result};

pub struct Output {
    given: PathBuf,
    root: PathBuf,
    inputs: Vec<PathBuf>,
    real_inputs: OnceLock<FxHashSet<PathBuf>>,
    /// The real place of each folder that was written to.
    folders: Mutex<FxHashMap<String, PathBuf>>,
    presence: Presence,
}

/// A file that is ready, but not in place before [`Staged::publish`]. Dropping it discards it.
pub struct Staged(Option<(TempPath, Box<Path>)>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Written {
    Changed,
    Unchanged,
}

impl Staged {
    pub fn publish(self) -> Result<Written> {
        let Some((temporary, target)) = self.0 else { return Ok(Written::Unchanged) };
        temporary
            .persist(&target)
            .map_err(|failure| Diagnostic::io("write", &target, &failure.error))?;
        Ok(Written::Changed)
    }
}

impl Output {
    pub fn create(folder: &Path, inputs: Vec<PathBuf>) -> Result<Self> {
        let root = resolved(folder);
        fs::create_dir_all(&root)
            .map_err(|error| Diagnostic::io("create the folder", folder, &error))?;
        Ok(Self {
            given: folder.to_owned(),
            presence: Presence::announce(&root),
            root,
            inputs,
            real_inputs: OnceLock::new(),
            folders: Mutex::default(),
        })
    }

    pub fn path(&self) -> &Path {
        &self.given
    }

    fn contained(&self, real: PathBuf, path: &SitePath) -> Result<PathBuf> {
        if real.starts_with(&self.root) && !real.is_symlink() {
            return Ok(real);
        }
        Err(Diagnostic::error("a symbolic link leads out of the output folder, or nowhere")
            .in_file(path.under(&self.given))
            .hint("remove the link; bob writes only inside the output folder"))
    }

    fn folder_for(&self, path: &SitePath) -> Result<PathBuf> {
        let mut folders = self.folders.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(real) = folders.get(path.folder()) {
            return Ok(real.clone());
        }
        let real = self.contained(resolved(&self.root.join(path.folder())), path)?;
        fs::create_dir_all(&real).map_err(|error| {
            Diagnostic::io("create the folder", &self.given.join(path.folder()), &error)
        })?;
        folders.insert(path.folder().to_owned(), real.clone());
        Ok(real)
    }

    fn is_input(&self, real: &Path) -> bool {
        self.real_inputs
            .get_or_init(|| self.inputs.iter().map(|input| resolved(input)).collect())
            .contains(real)
    }

    /// The real file behind `path`, and what is there now.
    fn target(&self, path: &SitePath) -> Result<(PathBuf, Option<Metadata>)> {
        let mut real = self.folder_for(path)?.join(path.name());
        let Ok(mut present) = real.symlink_metadata() else { return Ok((real, None)) };
        if present.is_symlink() {
            real = self.contained(resolved(&real), path)?;
            present = real.metadata().map_err(|error| Diagnostic::io("write", &real, &error))?;
        }
        if self.is_input(&real) {
            return Err(Diagnostic::error("writing this file would overwrite an input")
                .in_file(path.under(&self.given))
                .hint("use an output folder of its own, or another `export`"));
        }
        Ok((real, Some(present)))
    }

    /// Fails if a file of this name may not be written here.
    pub fn check(&self, name: &str) -> Result<()> {
        name.parse().map_or(Ok(()), |name| self.target(&name).map(drop))
    }

    fn stage_from<R: BufRead>(
        &self,
        path: &SitePath,
        length: u64,
        open: impl Fn() -> io::Result<R>,
        fill: impl FnOnce(&mut File) -> io::Result<()>,
    ) -> Result<Staged> {
        let (target, present) = self.target(path)?;
        let present = present.filter(Metadata::is_file);
        let is_same =
            || same_content(open()?, BufReader::with_capacity(1 << 16, File::open(&target)?));
        if present.as_ref().is_some_and(|present| present.len() == length)
            && is_same().unwrap_or(false)
        {
            return Ok(Staged(None));
        }
        let temporary = stage(&target, present.as_ref(), fill)
            .map_err(|error| Diagnostic::io("write", &path.under(&self.given), &error))?;
        Ok(Staged(Some((temporary, target.into()))))
    }

    pub fn stage(&self, path: &SitePath, content: &[u8]) -> Result<Staged> {
        self.stage_from(path, content.len() as u64, || Ok(content), |file| file.write_all(content))
    }

    pub fn stage_copy(&self, path: &SitePath, source: &Path) -> Result<Staged> {
        let unreadable = |error| Diagnostic::io("read", source, &error);
        let mut original = File::open(source).map_err(unreadable)?;
        let length = original.metadata().map_err(unreadable)?.len();
        let open = || File::open(source).map(BufReader::new);
        self.stage_from(path, length, open, |file| io::copy(&mut original, file).map(drop))
    }

    pub fn write(&self, path: &SitePath, content: &[u8]) -> Result<Written> {
        self.stage(path, content)?.publish()
    }

    /// Removes a file, and the folders that this leaves empty. Says whether there was one.
    pub fn remove(&self, path: &SitePath) -> Result<bool> {
        if !path.under(&self.root).symlink_metadata().is_ok_and(|present| present.is_file()) {
            return Ok(false);
        }
        let (real, _) = self.target(path)?;
        fs::remove_file(&real).map_err(|error| Diagnostic::io("remove", &real, &error))?;
        for folder in real.ancestors().skip(1).take_while(|folder| *folder != self.root) {
            if fs::remove_dir(folder).is_err() {
                break;
            }
        }
        Ok(true)
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        let folders = self.folders.get_mut().unwrap_or_else(PoisonError::into_inner);
        self.presence.sweep(folders.values().map(PathBuf::as_path));
    }
}

pub fn refuse_same_folder(input: &Path, output: &Path) -> Result<()> {
    if resolved(input) != resolved(output) {
        return Ok(());
    }
    Err(Diagnostic::error(
        "the output folder is the input folder, so this would overwrite the pages",
    )
    .in_file(output)
    .hint("name another --output"))
}

fn same_content(mut a: impl BufRead, mut b: impl BufRead) -> io::Result<bool> {
    loop {
        let (left, right) = (a.fill_buf()?, b.fill_buf()?);
        let length = left.len().min(right.len());
        if length == 0 || left.get(..length) != right.get(..length) {
            return Ok(left.is_empty() && right.is_empty());
        }
        a.consume(length);
        b.consume(length);
    }
}

//! A folder that bob generates into. Nothing is written outside it, or over an input.

use std::collections::BTreeSet;
use std::fs::{self, File, Metadata};
use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};
use tempfile::{PathPersistError, TempPath};

use super::path::{SitePath, resolved};
use super::staging::{NewFolder, Presence, stage};
use crate::base::diagnostic::{Diagnostic, Result};

pub struct Output {
    given: PathBuf,
    root: PathBuf,
    inputs: Vec<PathBuf>,
    real_inputs: OnceLock<FxHashSet<PathBuf>>,
    folders: Mutex<Folders>,
    presence: Presence,
}

#[derive(Default)]
struct Folders {
    /// Those that were written to, by their path in the site.
    known: FxHashMap<String, Folder>,
    new: Vec<NewFolder>,
}

#[derive(Clone)]
struct Folder {
    real: PathBuf,
    /// It lies in a [`NewFolder`], so nobody sees it yet and nothing in it is anyone's.
    is_draft: bool,
}

/// A file that is ready, but not in place before [`Staged::publish`]. Dropping it discards it.
pub enum Staged {
    Unchanged,
    Beside(TempPath, Box<Path>),
    InDraft(TempPath),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Written {
    Changed,
    Unchanged,
}

impl Staged {
    pub fn publish(self) -> Result<Written> {
        let failed = |target: &Path, failure: PathPersistError| {
            Diagnostic::io("write", target, &failure.error)
        };
        match self {
            Self::Unchanged => return Ok(Written::Unchanged),
            Self::Beside(temporary, target) => temporary
                .persist(&target)
                .map_err(|failure| failed(&target, failure))?,
            Self::InDraft(mut file) => file.disable_cleanup(true),
        }
        Ok(Written::Changed)
    }
}

impl Output {
    /// Runs `fill`, and then puts the folders that it began in place.
    pub fn fill<T>(
        folder: &Path,
        inputs: Vec<PathBuf>,
        fill: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<T> {
        let root = resolved(folder);
        fs::create_dir_all(&root)
            .map_err(|error| Diagnostic::io("create the folder", folder, &error))?;
        let (given, presence) = (folder.to_owned(), Presence::announce(&root));
        let output = Self {
            given,
            presence,
            root,
            inputs,
            real_inputs: OnceLock::new(),
            folders: Mutex::default(),
        };
        let result = fill(&output)?;
        let Folders { known, new } = output
            .folders
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner);
        let mut touched: BTreeSet<_> = known
            .values()
            .filter(|folder| !folder.is_draft)
            .map(|folder| folder.real.clone())
            .collect();
        for folder in new {
            let target = folder.target.clone();
            folder
                .publish()
                .map_err(|error| Diagnostic::io("create the folder", &target, &error))?;
            touched.insert(target);
        }
        // A new folder's draft lay in its parent.
        let with_parents = touched
            .iter()
            .flat_map(|folder| folder.ancestors())
            .filter(|folder| folder.starts_with(&output.root));
        output.presence.sweep(with_parents.collect::<BTreeSet<_>>());
        Ok(result)
    }

    pub fn path(&self) -> &Path {
        &self.given
    }

    fn contained(&self, real: PathBuf, path: &SitePath) -> Result<PathBuf> {
        let is_dangling = || {
            real.ancestors()
                .take_while(|folder| *folder != self.root)
                .any(Path::is_symlink)
        };
        if real.starts_with(&self.root) && !is_dangling() {
            return Ok(real);
        }
        Err(
            Diagnostic::error("a symbolic link leads out of the output folder, or nowhere")
                .in_file(path.under(&self.given))
                .hint("remove the link; bob writes only inside the output folder"),
        )
    }

    fn folder_for(&self, path: &SitePath) -> Result<Folder> {
        let mut folders = self.folders.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(folder) = folders.known.get(path.folder()) {
            return Ok(folder.clone());
        }
        let failed =
            |error| Diagnostic::io("create the folder", &self.given.join(path.folder()), &error);
        let real = self.contained(resolved(&self.root.join(path.folder())), path)?;
        let outermost_new = real
            .ancestors()
            .take_while(|folder| !folder.exists())
            .last();
        if let Some(target) =
            outermost_new.filter(|target| !folders.new.iter().any(|new| new.target == **target))
        {
            folders.new.push(NewFolder::start(target).map_err(failed)?);
        }
        let draft = folders.new.iter().rev().find_map(|new| new.draft_of(&real));
        let folder = Folder {
            is_draft: draft.is_some(),
            real: draft.unwrap_or(real),
        };
        fs::create_dir_all(&folder.real).map_err(failed)?;
        folders
            .known
            .insert(path.folder().to_owned(), folder.clone());
        Ok(folder)
    }

    fn is_input(&self, real: &Path) -> bool {
        self.real_inputs
            .get_or_init(|| self.inputs.iter().map(|input| resolved(input)).collect())
            .contains(real)
    }

    /// The real file behind `path`, and what is there now.
    fn target(&self, path: &SitePath) -> Result<(PathBuf, Option<Metadata>)> {
        let mut real = self.folder_for(path)?.real.join(path.name());
        let Ok(mut present) = real.symlink_metadata() else {
            return Ok((real, None));
        };
        if present.is_symlink() {
            real = self.contained(resolved(&real), path)?;
            present = real
                .metadata()
                .map_err(|error| Diagnostic::io("write", &real, &error))?;
        }
        if self.is_input(&real) {
            return Err(
                Diagnostic::error("writing this file would overwrite an input")
                    .in_file(path.under(&self.given))
                    .hint("use an output folder of its own, or another `export`"),
            );
        }
        Ok((real, Some(present)))
    }

    /// Fails if a file of this name may not be written here.
    pub fn check(&self, name: &str) -> Result<()> {
        name.parse()
            .map_or(Ok(()), |name| self.target(&name).map(drop))
    }

    fn stage_from<R: BufRead>(
        &self,
        path: &SitePath,
        length: u64,
        open: impl Fn() -> io::Result<R>,
        fill: impl FnOnce(&mut File) -> io::Result<()>,
    ) -> Result<Staged> {
        let failed = |error| Diagnostic::io("write", &path.under(&self.given), &error);
        let Folder { real, is_draft } = self.folder_for(path)?;
        let draft = real.join(path.name());
        // If the name is taken, two pages want it, and the caller decides between them.
        if let Some(mut file) = is_draft.then(|| File::create_new(&draft).ok()).flatten() {
            let unpublished = TempPath::try_from_path(draft).map_err(failed)?;
            return fill(&mut file)
                .map(|()| Staged::InDraft(unpublished))
                .map_err(failed);
        }
        let (target, present) = self.target(path)?;
        let present = present.filter(|present| present.is_file() && !is_draft);
        let is_same = || {
            same_content(
                open()?,
                BufReader::with_capacity(1 << 16, File::open(&target)?),
            )
        };
        if present
            .as_ref()
            .is_some_and(|present| present.len() == length)
            && is_same().unwrap_or(false)
        {
            return Ok(Staged::Unchanged);
        }
        Ok(Staged::Beside(
            stage(&target, present.as_ref(), fill).map_err(failed)?,
            target.into(),
        ))
    }

    pub fn stage(&self, path: &SitePath, content: &[u8]) -> Result<Staged> {
        self.stage_from(
            path,
            content.len() as u64,
            || Ok(content),
            |file| file.write_all(content),
        )
    }

    pub fn write(&self, path: &SitePath, content: &[u8]) -> Result<Written> {
        self.stage(path, content)?.publish()
    }

    pub fn copy(&self, path: &SitePath, source: &Path) -> Result<Written> {
        let unreadable = |error| Diagnostic::io("read", source, &error);
        let mut original = File::open(source).map_err(unreadable)?;
        let length = original.metadata().map_err(unreadable)?.len();
        let open = || File::open(source).map(BufReader::new);
        self.stage_from(path, length, open, |file| {
            io::copy(&mut original, file).map(drop)
        })?
        .publish()
    }

    /// Removes a file, and the folders that this leaves empty. Says whether there was one. What
    /// someone has turned into a link is no longer bob's.
    pub fn remove(&self, path: &SitePath) -> Result<bool> {
        let file = path.under(&self.root);
        if !file.is_file() || resolved(&file) != file || self.is_input(&file) {
            return Ok(false);
        }
        fs::remove_file(&file).map_err(|error| Diagnostic::io("remove", &file, &error))?;
        let _ = file
            .ancestors()
            .skip(1)
            .take_while(|folder| *folder != self.root)
            .try_for_each(fs::remove_dir);
        Ok(true)
    }
}

pub fn refuse_same_folder(input: &Path, output: &Path) -> Result<()> {
    if resolved(input) != resolved(output) {
        return Ok(());
    }
    Err(Diagnostic::error(
        "the output folder is an input folder, so this would overwrite the pages or data",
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

//! A folder that bob generates into. Nothing is written outside it, or over an input.
//!
//! Every path is checked after its symbolic links are followed. A file that has the right content
//! already is left alone, so that its time stamp stays. Many threads may write at once.

use std::collections::BTreeSet;
use std::fs::{self, File, Metadata};
use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::SystemTime;

use rustc_hash::{FxHashMap, FxHashSet};
use tempfile::TempPath;

use super::compare::has_content;
use super::fingerprint::Fingerprint;
use super::path::resolved;
use super::site_path::SitePath;
use super::staging::{NewFolder, Presence, Staged, Written, stage};
use super::stamp::FileStamp;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::digest::Digest;

/// An output folder that is being filled. It exists only within [`Output::fill`].
pub struct Output {
    /// The folder as the user named it, for messages.
    given: PathBuf,
    /// The folder with all links followed.
    root: PathBuf,
    /// The files that must not be overwritten.
    inputs: Vec<PathBuf>,
    /// The inputs with all links followed. A run into an empty folder never needs them.
    real_inputs: OnceLock<FxHashSet<PathBuf>>,
    folders: Mutex<Folders>,
    presence: Presence,
    started: SystemTime,
}

/// The folders that this run writes to.
#[derive(Default)]
struct Folders {
    /// Those that are checked and created, by their path in the site.
    known: FxHashMap<String, Folder>,
    /// Those that did not exist, and have a temporary name until the run ends.
    new: Vec<NewFolder>,
}

/// Where the files of one folder of the site are written.
#[derive(Clone)]
struct Folder {
    real: PathBuf,
    /// Whether it lies in a [`NewFolder`], which nobody sees yet and which holds nobody's files.
    is_draft: bool,
}

/// The real file behind a path in the site.
struct RealFile {
    real: PathBuf,
    /// What is there now, if anything is.
    existing: Option<Metadata>,
}

/// A file that is ready, with the stamp that it will have in its place if that is known.
struct Ready {
    staged: Staged,
    stamp: Option<FileStamp>,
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

        let output = Self {
            given: folder.to_owned(),
            presence: Presence::announce(&root),
            root,
            inputs,
            real_inputs: OnceLock::new(),
            folders: Mutex::default(),
            started: SystemTime::now(),
        };
        let result = fill(&output)?;

        output.finish()?;
        Ok(result)
    }

    /// The folder as the user named it.
    pub fn path(&self) -> &Path {
        &self.given
    }

    /// Fails if a file of this name may not be written here.
    pub fn check(&self, name: &str) -> Result<()> {
        if let Ok(path) = name.parse() {
            self.target(&path)?;
        }
        Ok(())
    }

    /// Gets a file ready, and leaves it to the caller to publish or discard it.
    pub fn stage(&self, path: &SitePath, content: &[u8]) -> Result<Staged> {
        Ok(self.stage_bytes(path, content)?.staged)
    }

    fn stage_bytes(&self, path: &SitePath, content: &[u8]) -> Result<Ready> {
        let length = content.len() as u64;
        self.stage_from(path, length, || Ok(content), |file| file.write_all(content))
    }

    pub fn write(&self, path: &SitePath, content: &[u8]) -> Result<Written> {
        self.stage(path, content)?.publish()
    }

    /// Writes a file that a later run is to [recognise](Self::recognise).
    ///
    /// In a new folder, the stamp is that of a moment ago. It may be relied on only if it is
    /// settled by the time that the folder appears.
    pub fn write_traced(&self, path: &SitePath, content: &[u8]) -> Result<(Written, Fingerprint)> {
        let ready = self.stage_bytes(path, content)?;
        let fingerprint = Fingerprint {
            digest: Digest::of_bytes(content),
            stamp: ready.stamp,
        };
        Ok((ready.staged.publish()?, fingerprint))
    }

    /// The present fingerprint of a file, if it has the `earlier` content and may be written.
    pub fn recognise(&self, path: &SitePath, earlier: &Fingerprint) -> Option<Fingerprint> {
        let (real, metadata) = self.existing(path)?;
        let present = Fingerprint::of_found(&real, &metadata, self.started, Some(earlier)).ok()?;
        (present.digest == earlier.digest).then_some(present)
    }

    /// The stamp of a file, if it exists and may be written.
    pub fn stamp_of(&self, path: &SitePath) -> Option<FileStamp> {
        let (_, metadata) = self.existing(path)?;
        FileStamp::from_metadata(&metadata)
    }

    fn existing(&self, path: &SitePath) -> Option<(PathBuf, Metadata)> {
        // Looking for a file must not make its folder.
        let folders = self.folders.lock().unwrap_or_else(PoisonError::into_inner);
        let is_known = folders.known.contains_key(path.folder());
        drop(folders);
        if !is_known && !self.root.join(path.folder()).is_dir() {
            return None;
        }

        let target = self.target(path).ok()?;
        Some((target.real, target.existing?))
    }

    /// Copies the file `source` to `path`, without holding it in memory. The stamp of the copy is
    /// as in [`Self::write_traced`].
    pub fn copy(&self, path: &SitePath, source: &Path) -> Result<(Written, Option<FileStamp>)> {
        let unreadable = |error| Diagnostic::io("read", source, &error);
        let mut original = File::open(source).map_err(unreadable)?;
        let length = original.metadata().map_err(unreadable)?.len();

        let read_content = || File::open(source).map(BufReader::new);
        let write_content = |file: &mut File| {
            io::copy(&mut original, file)?;
            Ok(())
        };
        let ready = self.stage_from(path, length, read_content, write_content)?;
        Ok((ready.staged.publish()?, ready.stamp))
    }

    /// Removes a file, and the folders that this leaves empty. Returns whether it removed one.
    pub fn remove(&self, path: &SitePath) -> Result<bool> {
        // What someone has turned into a link, or uses as an input, is no longer bob's.
        let file = path.under(&self.root);
        if !file.is_file() || resolved(&file) != file || self.is_input(&file) {
            return Ok(false);
        }
        fs::remove_file(&file).map_err(|error| Diagnostic::io("remove", &file, &error))?;

        // Removing a folder fails unless it is empty.
        for folder in file.ancestors().skip(1) {
            if folder == self.root || fs::remove_dir(folder).is_err() {
                break;
            }
        }
        Ok(true)
    }

    /// Publishes the new folders, and clears away what killed runs left where this one wrote.
    fn finish(self) -> Result<()> {
        let folders = self.folders.into_inner();
        let folders = folders.unwrap_or_else(PoisonError::into_inner);

        let mut written_to = BTreeSet::new();
        for folder in folders.known.into_values() {
            if !folder.is_draft {
                written_to.insert(folder.real);
            }
        }
        for folder in folders.new {
            let target = folder.target.clone();
            folder
                .publish()
                .map_err(|error| Diagnostic::io("create the folder", &target, &error))?;
            written_to.insert(target);
        }

        // The folders above count too, because the draft of a new folder lies in its parent.
        let with_parents: BTreeSet<&Path> = written_to
            .iter()
            .flat_map(|folder| folder.ancestors())
            .filter(|folder| folder.starts_with(&self.root))
            .collect();
        self.presence.sweep(with_parents);
        Ok(())
    }

    /// Stages content of `length` bytes. `read_content` serves to compare it with the existing
    /// file, and `write_content` to write it if they differ.
    fn stage_from<R: BufRead>(
        &self,
        path: &SitePath,
        length: u64,
        read_content: impl FnOnce() -> io::Result<R>,
        write_content: impl FnOnce(&mut File) -> io::Result<()>,
    ) -> Result<Ready> {
        let failed = |error| Diagnostic::io("write", &path.under(&self.given), &error);
        let folder = self.folder_for(path)?;

        // In a draft folder a file can take its own name at once. If that is taken, two pages want
        // it: the second is staged beside the first, and the caller decides between them.
        if folder.is_draft {
            let draft = folder.real.join(path.name());
            if let Ok(mut file) = File::create_new(&draft) {
                let unpublished = TempPath::try_from_path(draft).map_err(failed)?;
                write_content(&mut file).map_err(failed)?;
                return Ok(Ready {
                    staged: Staged::InDraft(unpublished),
                    stamp: FileStamp::from_metadata(&file.metadata().map_err(failed)?),
                });
            }
        }

        let target = self.target(path)?;
        let mut replaced = None;
        if let Some(existing) = &target.existing
            && existing.is_file()
            && !folder.is_draft
        {
            // A file that cannot be read counts as different.
            if existing.len() == length && has_content(&target.real, read_content).unwrap_or(false)
            {
                let stamp = FileStamp::from_metadata(existing);
                return Ok(Ready {
                    staged: Staged::Unchanged,
                    stamp: stamp.filter(|stamp| stamp.is_settled_at(self.started)),
                });
            }
            replaced = Some(existing);
        }

        let temporary = stage(&target.real, replaced, write_content).map_err(failed)?;
        let staged = Staged::Beside {
            temporary,
            target: target.real.into(),
        };

        // Renaming a file changes its stamp.
        Ok(Ready {
            staged,
            stamp: None,
        })
    }

    /// Finds the real file behind `path`, and checks that it may be written.
    fn target(&self, path: &SitePath) -> Result<RealFile> {
        let mut real = self.folder_for(path)?.real.join(path.name());
        let Ok(mut existing) = real.symlink_metadata() else {
            return Ok(RealFile {
                real,
                existing: None,
            });
        };

        if existing.is_symlink() {
            real = resolved(&real);
            self.check_inside(&real, path)?;
            existing = real
                .metadata()
                .map_err(|error| Diagnostic::io("write", &real, &error))?;
        }

        if self.is_input(&real) {
            let error = Diagnostic::error("writing this file would overwrite an input")
                .in_file(path.under(&self.given))
                .hint("use an output folder of its own, or another `export`");
            return Err(error);
        }

        Ok(RealFile {
            real,
            existing: Some(existing),
        })
    }

    /// The folder in which to write `path`. It is checked and created on first use.
    fn folder_for(&self, path: &SitePath) -> Result<Folder> {
        let name = path.folder();
        let mut folders = self.folders.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(folder) = folders.known.get(name) {
            return Ok(folder.clone());
        }

        let real = resolved(&self.root.join(name));
        self.check_inside(&real, path)?;

        let folder = folders
            .create(real)
            .map_err(|error| Diagnostic::io("create the folder", &self.given.join(name), &error))?;
        folders.known.insert(name.to_owned(), folder.clone());
        Ok(folder)
    }

    /// Checks that `real`, which `path` or its folder resolved to, lies in the output folder.
    fn check_inside(&self, real: &Path, path: &SitePath) -> Result<()> {
        // A link that is still there after resolving leads nowhere.
        let mut below_root = real.ancestors().take_while(|folder| *folder != self.root);
        if real.starts_with(&self.root) && !below_root.any(Path::is_symlink) {
            return Ok(());
        }

        let error = Diagnostic::error("a symbolic link leads out of the output folder, or nowhere")
            .in_file(path.under(&self.given))
            .hint("remove the link; bob writes only inside the output folder");
        Err(error)
    }

    fn is_input(&self, real: &Path) -> bool {
        let resolve_inputs = || self.inputs.iter().map(|input| resolved(input)).collect();
        self.real_inputs.get_or_init(resolve_inputs).contains(real)
    }
}

impl Folders {
    /// Makes a folder ready for writing. If it does not exist, it is created within the draft of
    /// the outermost folder that is missing.
    fn create(&mut self, real: PathBuf) -> io::Result<Folder> {
        let missing = real.ancestors().take_while(|folder| !folder.exists());
        if let Some(outermost) = missing.last()
            && !self.new.iter().any(|new| new.target == outermost)
        {
            self.new.push(NewFolder::start(outermost)?);
        }

        let draft = self.new.iter().rev().find_map(|new| new.draft_of(&real));
        let folder = Folder {
            is_draft: draft.is_some(),
            real: draft.unwrap_or(real),
        };
        fs::create_dir_all(&folder.real)?;
        Ok(folder)
    }
}

/// Fails if the two paths lead to the same folder.
pub fn refuse_same_folder(input: &Path, output: &Path) -> Result<()> {
    if resolved(input) != resolved(output) {
        return Ok(());
    }

    let cause = "the output folder is an input folder, so this would overwrite the pages or data";
    Err(Diagnostic::error(cause)
        .in_file(output)
        .hint("name another --output"))
}

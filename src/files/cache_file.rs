//! A file under `.bob/cache/`, in which one run leaves something for the next.
//!
//! Nothing depends on it, so nothing here fails: a file that is missing, damaged or from another
//! binary is not read, and one that cannot be written is not.
//!
//! A cloned project may come with any `.bob/`. So no link in it is followed.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::fingerprint::Fingerprint;
use super::path::resolved;
use super::read::read_bytes;
use super::staging::{Presence, stage};
use crate::base::digest::Digest;
use crate::base::limits;

const OWN_FOLDER: &str = ".bob";
const CACHE_FOLDER: &str = "cache";
const GIT_IGNORE: &str = "# bob makes these files anew when they are missing.\n*\n";

/// What stands before the content of a cache file.
#[derive(Serialize, Deserialize)]
struct Header {
    /// The binary that wrote it. Two builds of one version may render a page differently.
    program: Fingerprint,
    content: Digest,
}

/// One cache file of a project.
pub struct CacheFile {
    own_folder: PathBuf,
    folder: PathBuf,
    path: PathBuf,
    /// The digest of the header that was read, which stands for the content too.
    found: OnceLock<Digest>,
}

fn cache_folder(project: &Path) -> PathBuf {
    project.join(OWN_FOLDER).join(CACHE_FOLDER)
}

pub fn has_cache(project: &Path) -> bool {
    cache_folder(project).is_dir()
}

/// Whether the cache of a project lies in `folder`.
pub fn is_cache_in(project: &Path, folder: &Path) -> bool {
    resolved(&cache_folder(project)).starts_with(resolved(folder))
}

impl CacheFile {
    pub fn new(project: &Path, name: &str) -> Self {
        let folder = cache_folder(project);
        Self {
            path: folder.join(name),
            own_folder: project.join(OWN_FOLDER),
            folder,
            found: OnceLock::new(),
        }
    }

    pub fn read<T: DeserializeOwned>(&self) -> Option<T> {
        if self.leads_elsewhere() || self.path.is_symlink() {
            return None;
        }
        let bytes = read_bytes(&self.path, limits::DATA_BYTES).ok()?;
        let (header, content) = postcard::take_from_bytes::<Header>(&bytes).ok()?;

        let program = program(Some(&header.program))?;
        if header.program.digest != program.digest || header.content != Digest::of_bytes(content) {
            return None;
        }
        let (header, _) = bytes.split_at(bytes.len() - content.len());
        self.found.get_or_init(|| Digest::of_bytes(header));
        postcard::from_bytes(content).ok()
    }

    pub fn write(&self, value: &impl Serialize) {
        let Some(program) = program(None) else {
            return;
        };
        let Ok(content) = postcard::to_stdvec(value) else {
            return;
        };
        let header = Header {
            program,
            content: Digest::of_bytes(&content),
        };
        let Ok(header) = postcard::to_stdvec(&header) else {
            return;
        };

        let is_as_found = self.found.get() == Some(&Digest::of_bytes(&header));
        if !is_as_found && !self.leads_elsewhere() {
            let _ = self.replace_with(&[&header, &content]);
        }
    }

    fn leads_elsewhere(&self) -> bool {
        self.own_folder.is_symlink() || self.folder.is_symlink()
    }

    fn replace_with(&self, parts: &[&[u8]]) -> io::Result<()> {
        fs::create_dir_all(&self.folder)?;
        let presence = Presence::announce(&self.folder);

        // A kill may have left it empty.
        let ignore = self.folder.join(".gitignore");
        if !ignore.symlink_metadata().is_ok_and(|found| found.len() > 0) {
            replace(&ignore, &[GIT_IGNORE.as_bytes()])?;
        }
        replace(&self.path, parts)?;

        presence.sweep([self.folder.as_path()]);
        Ok(())
    }
}

/// Renaming puts the file in the place of any link, where writing would follow that.
fn replace(path: &Path, parts: &[&[u8]]) -> io::Result<()> {
    let write = |file: &mut File| parts.iter().try_for_each(|part| file.write_all(part));
    let temporary = stage(path, None, write)?;
    temporary.persist(path).map_err(|failure| failure.error)
}

/// The fingerprint of the running binary. There is none if the system does not let it be read.
fn program(earlier: Option<&Fingerprint>) -> Option<Fingerprint> {
    static PROGRAM: OnceLock<Option<Fingerprint>> = OnceLock::new();
    *PROGRAM.get_or_init(|| Fingerprint::of(&running_binary().ok()?, earlier).ok())
}

/// Linux shows the very file that is running, even if an update has replaced it meanwhile.
fn running_binary() -> io::Result<PathBuf> {
    let on_linux = Path::new("/proc/self/exe");
    if on_linux.exists() {
        return Ok(on_linux.to_owned());
    }
    std::env::current_exe()
}

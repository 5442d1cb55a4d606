//! The scratch folder of a test, and the reading and writing of its files.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde_yaml::Value;
use tempfile::TempDir;
use walkdir::WalkDir;

use super::assertions::assert_has;

/// Finds a file or folder of bob's own repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A scratch folder, which is removed when the test ends. Its methods take names relative to it.
pub struct Folder(TempDir);

impl Folder {
    /// Makes a folder from the name and content of each file.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::Builder::new().prefix("bob").tempdir().unwrap());
        for (name, content) in files {
            folder.write(name, content);
        }
        folder
    }

    /// Copies a folder of the repository, without what a build may have left in it.
    pub fn copy_of(path: &str) -> Self {
        let folder = Self::with(&[]);
        for (name, content) in files_in(&repository(path)) {
            if !name.starts_with("dist/") && !name.starts_with(".bob/cache/") {
                folder.write(&name, content);
            }
        }
        folder
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    /// Writes a file, and makes the folders that it needs.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    #[track_caller]
    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    pub fn yaml(&self, name: &str) -> Value {
        serde_yaml::from_str(&self.read(name)).unwrap()
    }

    /// Replaces the first `old` in a file. The test fails if there is none.
    #[track_caller]
    pub fn replace(&self, name: &str, old: &str, new: &str) {
        let text = self.read(name);
        assert_has(&text, &[old]);
        self.write(name, text.replacen(old, new, 1));
    }

    pub fn has(&self, name: &str) -> bool {
        self.path(name).exists()
    }

    /// Reads every file below `inside`. Each is named by its path from there, with `/`.
    pub fn files(&self, inside: &str) -> BTreeMap<String, Vec<u8>> {
        files_in(&self.path(inside))
    }

    /// Lists the names that [`Self::files`] gives, sorted.
    pub fn file_names(&self, inside: &str) -> Vec<String> {
        self.files(inside).into_keys().collect()
    }
}

fn files_in(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let mut files = BTreeMap::new();
    for entry in WalkDir::new(folder) {
        let entry = entry.unwrap();
        if entry.file_type().is_file() {
            let name = entry.relative_path().to_string_lossy().replace('\\', "/");
            files.insert(name, fs::read(entry.path()).unwrap());
        }
    }
    files
}

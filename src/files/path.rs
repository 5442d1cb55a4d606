//! Paths inside a site, and the real paths behind them.

use std::borrow::Cow;
use std::fmt;
use std::path::{Component, Path, PathBuf};
use std::str::FromStr;

use icu_normalizer::ComposingNormalizerBorrowed;

use crate::base::diagnostic::abridged;

/// A file below some folder: relative, with `/` between its names, and never leaving the folder.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SitePath(String);

#[derive(Debug, thiserror::Error)]
pub enum BadPath {
    #[error("`{0}` leaves its folder")]
    Escapes(String),
    #[error("`{0}` is not the name of a file")]
    NoFile(String),
}

impl FromStr for SitePath {
    type Err = BadPath;

    /// Accepts either kind of slash, and `.` or `..` as long as the path stays inside.
    fn from_str(text: &str) -> Result<Self, BadPath> {
        let has_drive =
            matches!(text.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic());
        if has_drive || text.starts_with(['/', '\\']) {
            return Err(BadPath::Escapes(abridged(text)));
        }
        let mut names = Vec::new();
        for name in text.split(['/', '\\']) {
            match name {
                "" | "." => {}
                ".." => drop(
                    names
                        .pop()
                        .ok_or_else(|| BadPath::Escapes(abridged(text)))?,
                ),
                _ => names.push(name),
            }
        }
        if names.is_empty() || text.ends_with(['/', '\\']) || text.contains(char::is_control) {
            return Err(BadPath::NoFile(abridged(text)));
        }
        Ok(Self(names.join("/")))
    }
}

impl fmt::Display for SitePath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::borrow::Borrow<str> for SitePath {
    fn borrow(&self) -> &str {
        &self.0
    }
}

impl SitePath {
    /// Nothing for a name that a data file or a URL could not spell.
    pub fn from_disk(relative: &Path) -> Option<Self> {
        let names: Option<Vec<_>> = relative.iter().map(|name| name.to_str()).collect();
        let text = names?.join("/");
        text.parse().ok().filter(|path: &Self| path.0 == text)
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// One spelling for accents, which macOS may store as separate characters.
    pub fn composed(&self) -> Cow<'_, str> {
        ComposingNormalizerBorrowed::new_nfc().normalize(&self.0)
    }

    /// The folder with its final slash. Empty at the top.
    pub fn folder(&self) -> &str {
        self.0.trim_end_matches(|c| c != '/')
    }

    pub fn name(&self) -> &str {
        self.0.rsplit('/').next().unwrap_or_default()
    }

    pub fn has_extension(&self, extensions: &[&str]) -> bool {
        let own = self.name().rsplit_once('.').map(|(_, extension)| extension);
        own.is_some_and(|own| {
            extensions
                .iter()
                .any(|wanted| wanted.eq_ignore_ascii_case(own))
        })
    }

    pub fn is_page(&self) -> bool {
        self.has_extension(&["html", "htm", "xhtml"])
    }

    /// Whether it lies in git's folder or has the name of one of bob's own files.
    pub fn is_reserved(&self) -> bool {
        self.0
            .to_lowercase()
            .split('/')
            .any(|name| name == ".git" || name.starts_with(".bob-"))
    }

    /// This path below the folder of a language.
    pub fn in_language(&self, language: &crate::base::language::Language) -> Self {
        self.below(&format!("{language}/"))
    }

    /// `folder` is empty or ends in a slash, as [`Self::folder`] does.
    pub fn below(&self, folder: &str) -> Self {
        Self([folder, &self.0].concat())
    }

    pub fn under(&self, root: &Path) -> PathBuf {
        root.join(&self.0)
    }
}

/// A path that someone wrote in a file in `folder`, with either kind of slash.
pub fn joined(folder: &Path, written: &str) -> PathBuf {
    let path: PathBuf = folder
        .join(written.replace('\\', "/"))
        .components()
        .filter(|name| *name != Component::CurDir)
        .collect();
    if path.as_os_str().is_empty() {
        ".".into()
    } else {
        path
    }
}

/// The absolute path with all links followed, as far as it exists.
pub fn resolved(path: &Path) -> PathBuf {
    if let Ok(real) = path.canonicalize() {
        return real;
    }
    let mut real = PathBuf::new();
    let absolute = std::path::absolute(Path::new(".").join(path));
    for component in absolute.as_deref().unwrap_or(path).components() {
        match component {
            Component::ParentDir => drop(real.pop()),
            name => real.push(name),
        }
        real = real.canonicalize().unwrap_or(real);
    }
    real
}

/// The way from `folder` to `path`. Both are absolute.
pub fn relative_to(path: &Path, folder: &Path) -> PathBuf {
    let shared = path
        .components()
        .zip(folder.components())
        .take_while(|(a, b)| a == b)
        .count();
    let up = folder
        .components()
        .skip(shared)
        .map(|_| Component::ParentDir);
    up.chain(path.components().skip(shared)).collect()
}

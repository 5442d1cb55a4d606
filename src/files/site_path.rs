//! Paths inside a site.
//!
//! They come from language files, settings and links, so they are checked once, when they are
//! parsed. From then on they have one spelling on every system, and cannot name anything outside.

use std::borrow::{Borrow, Cow};
use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use icu_normalizer::ComposingNormalizerBorrowed;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};

use crate::base::diagnostic::abridged;
use crate::base::language::Language;

const SLASHES: [char; 2] = ['/', '\\'];

/// A file below some folder: relative, with `/` between its names, and never leaving the folder.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize)]
pub struct SitePath(String);

/// Why a text is not a [`SitePath`].
#[derive(Debug, thiserror::Error)]
pub enum BadPath {
    #[error("`{0}` leaves its folder")]
    Escapes(String),
    #[error("`{0}` is not the name of a file")]
    NoFile(String),
}

/// A name with one spelling for accents, which macOS may store as separate characters.
pub fn composed(name: &str) -> Cow<'_, str> {
    if name.is_ascii() {
        return name.into();
    }
    ComposingNormalizerBorrowed::new_nfc().normalize(name)
}

/// Whether Windows would take this name for another file's. It reads a colon as a drive or a
/// stream, and drops dots and spaces from the end.
fn is_misread_by_windows(name: &str) -> bool {
    name.contains(':') || name.ends_with(['.', ' '])
}

impl FromStr for SitePath {
    type Err = BadPath;

    /// Accepts either kind of slash, and `.` or `..` as long as the path stays inside.
    fn from_str(text: &str) -> Result<Self, BadPath> {
        let has_drive =
            matches!(text.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic());
        if has_drive || text.starts_with(SLASHES) {
            return Err(BadPath::Escapes(abridged(text)));
        }

        let mut names = Vec::new();
        for name in text.split(SLASHES) {
            match name {
                "" | "." => {}
                ".." if names.is_empty() => return Err(BadPath::Escapes(abridged(text))),
                ".." => {
                    names.pop();
                }
                _ if cfg!(windows) && is_misread_by_windows(name) => {
                    return Err(BadPath::NoFile(abridged(text)));
                }
                _ => names.push(name),
            }
        }

        if names.is_empty() || text.ends_with(SLASHES) || text.contains(char::is_control) {
            return Err(BadPath::NoFile(abridged(text)));
        }
        Ok(Self(names.join("/")))
    }
}

/// A path from a cache is checked as an `export` is, since anyone may have written that file.
impl<'de> Deserialize<'de> for SitePath {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = <&str>::deserialize(deserializer)?;
        let path: Self = text.parse().map_err(D::Error::custom)?;

        if path.is_reserved() {
            return Err(D::Error::custom("the file is git's or bob's own"));
        }
        Ok(path)
    }
}

impl fmt::Display for SitePath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Borrow<str> for SitePath {
    fn borrow(&self) -> &str {
        &self.0
    }
}

impl SitePath {
    /// The path of a file that was found on the disk, if a data file and a URL can spell it.
    pub fn from_disk(relative: &Path) -> Option<Self> {
        let mut names = Vec::new();
        for name in relative {
            names.push(name.to_str()?);
        }
        let text = names.join("/");

        // A name with a backslash in it would be parsed as another file's path.
        let path: Self = text.parse().ok()?;
        if path.0 != text {
            return None;
        }
        Some(path)
    }

    /// The path of a file at the top that bob itself has named.
    pub fn of_own_file(name: &'static str) -> Self {
        Self(name.to_owned())
    }

    /// The path with one more extension, such as `.js`.
    pub fn with_suffix(&self, suffix: &'static str) -> Self {
        Self([&self.0, suffix].concat())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The path with one spelling for accents, which macOS may store as separate characters.
    pub fn composed(&self) -> Cow<'_, str> {
        composed(&self.0)
    }

    /// The folder with its final slash. It is empty for a file at the top.
    pub fn folder(&self) -> &str {
        self.0.trim_end_matches(|c| c != '/')
    }

    /// The name of the file, without its folder.
    pub fn name(&self) -> &str {
        match self.0.rsplit_once('/') {
            Some((_, name)) => name,
            None => &self.0,
        }
    }

    /// The first folder's name and the path within that folder, unless the file is at the top.
    pub fn split_first_folder(&self) -> Option<(&str, Self)> {
        let (folder, inner) = self.0.split_once('/')?;
        Some((folder, Self(inner.to_owned())))
    }

    /// Whether it has one of these extensions, in any letter case.
    pub fn has_extension(&self, extensions: &[&str]) -> bool {
        let Some((_, own)) = self.name().rsplit_once('.') else {
            return false;
        };
        extensions
            .iter()
            .any(|wanted| wanted.eq_ignore_ascii_case(own))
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
    pub fn in_language(&self, language: &Language) -> Self {
        self.below(&format!("{language}/"))
    }

    /// This path below `folder`, which is empty or ends in a slash, as [`Self::folder`] does.
    pub fn below(&self, folder: &str) -> Self {
        Self([folder, &self.0].concat())
    }

    /// Where the file is on the disk, for a site in `root`.
    pub fn under(&self, root: &Path) -> PathBuf {
        root.join(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_refuses_names_that_it_would_take_for_others() {
        for path in ["de/C:a.html", "./C:a.html", ".git./config", ".. /a.html"] {
            assert!(
                path.split('/')
                    .skip_while(|name| *name == ".")
                    .any(is_misread_by_windows)
            );
            assert_eq!(path.parse::<SitePath>().is_err(), cfg!(windows), "{path}");
        }
        assert!(!is_misread_by_windows(".well known.html"));
    }
}

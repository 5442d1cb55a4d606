//! Paths on the disk: joining them, following their links, and finding the way between two.

use std::path::{Component, Path, PathBuf};

/// The path that someone means by `written`, with either kind of slash, in a file in `folder`.
pub fn joined(folder: &Path, written: &str) -> PathBuf {
    let path: PathBuf = folder
        .join(written.replace('\\', "/"))
        .components()
        .filter(|name| *name != Component::CurDir)
        .collect();

    if path.as_os_str().is_empty() {
        return PathBuf::from(".");
    }
    path
}

/// The absolute path with all links followed, as far as it exists.
pub fn resolved(path: &Path) -> PathBuf {
    if let Ok(real) = path.canonicalize() {
        return real;
    }

    // `absolute` refuses an empty path, which the dot prevents.
    let absolute = std::path::absolute(Path::new(".").join(path));
    let absolute = absolute.as_deref().unwrap_or(path);

    // Links are followed name by name, so that `..` leaves the folder that a link leads to.
    let mut real = PathBuf::new();
    for component in absolute.components() {
        if component == Component::ParentDir {
            real.pop();
        } else {
            real.push(component);
        }

        if let Ok(followed) = real.canonicalize() {
            real = followed;
        }
    }
    real
}

/// The way from `folder` to `path`. Both are absolute.
pub fn relative_to(path: &Path, folder: &Path) -> PathBuf {
    let pairs = path.components().zip(folder.components());
    let shared = pairs.take_while(|(a, b)| a == b).count();

    let mut way = PathBuf::new();
    for _ in folder.components().skip(shared) {
        way.push(Component::ParentDir);
    }
    way.extend(path.components().skip(shared));
    way
}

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

/// Like [`resolved`], but in the form that another program can be given.
pub fn resolved_for_program(path: &Path) -> PathBuf {
    without_verbatim_prefix(resolved(path))
}

/// On Windows a resolved path starts with `\\?\`, which esbuild, Node.js and batch files do not
/// understand. bob's own paths all keep it, since they are compared with each other.
fn without_verbatim_prefix(path: PathBuf) -> PathBuf {
    let text = path.to_str().unwrap_or_default();

    if let Some(on_server) = text.strip_prefix(r"\\?\UNC\") {
        return format!(r"\\{on_server}").into();
    }
    if let Some(on_drive) = text.strip_prefix(r"\\?\")
        && matches!(on_drive.as_bytes(), [_, b':', ..])
    {
        return on_drive.into();
    }
    path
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn programs_get_windows_paths_as_people_write_them() {
        let cases = [
            (r"\\?\C:\site\main.ts", r"C:\site\main.ts"),
            (r"\\?\UNC\server\share\main.ts", r"\\server\share\main.ts"),
            (r"\\?\Volume{1}\main.ts", r"\\?\Volume{1}\main.ts"),
            ("/site/main.ts", "/site/main.ts"),
        ];

        for (real, expected) in cases {
            assert_eq!(without_verbatim_prefix(real.into()).as_os_str(), expected);
        }
    }
}

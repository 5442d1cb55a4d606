//! Changes to users' own files. All are checked and staged before the first is put in place.

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::encoding::{Decoded, Format, decode_page, decode_text, read_bytes};
use super::path::resolved;
use super::staging::{Presence, stage};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result};
use crate::base::limits;
use crate::base::source::{SourceFile, Span};
use crate::html::{Document, Element, charset};

/// What a file held when it was read, and in which form.
#[derive(Clone, Debug)]
pub struct Opened {
    path: PathBuf,
    bytes: Vec<u8>,
    format: Format,
}

impl Opened {
    fn new(bytes: Vec<u8>, Decoded { file, format }: Decoded) -> (Self, SourceFile) {
        (
            Self {
                path: file.path().to_owned(),
                bytes,
                format,
            },
            file,
        )
    }

    pub fn text(path: &Path) -> Result<(Self, SourceFile)> {
        let bytes = read_bytes(path, limits::DATA_BYTES)?;
        decode_text(path, bytes.clone(), |_| None).map(|decoded| Self::new(bytes, decoded))
    }

    pub fn page(path: &Path, problems: &mut Diagnostics) -> Result<(Self, SourceFile)> {
        let bytes = read_bytes(path, limits::PAGE_BYTES)?;
        decode_page(path, bytes.clone(), problems).map(|decoded| Self::new(bytes, decoded))
    }

    pub fn rewrite(self, text: &str) -> FileEdit {
        FileEdit {
            after: self.format.encode(text),
            path: self.path,
            before: Some(self.bytes),
        }
    }

    /// `html` from another page, with any declaration in it changed to this page's encoding.
    pub fn adopt(&self, html: String) -> String {
        charset::redeclare(html, self.format.encoding.output_encoding())
    }

    /// Like [`Self::rewrite`], but first makes sure that the page's encoding can carry the change.
    pub fn rewrite_page(self, old: &SourceFile, new: &SourceFile) -> Result<FileEdit> {
        if old.text() == new.text() {
            return Ok(FileEdit {
                path: self.path,
                after: self.bytes.clone(),
                before: Some(self.bytes),
            });
        }
        let format = self.format;
        let name = format.encoding.name();
        let refusal = |cause: String| {
            Diagnostic::error(cause)
                .in_file(&self.path)
                .hint("convert the page to UTF-8")
        };
        if format.encode(old.text()) != self.bytes {
            return Err(refusal(format!(
                "writing the page as {name} would change bytes outside the edit"
            )));
        }
        if format.is_legacy() {
            let document = Document::parse(new)?;
            let raw_text = document
                .elements()
                .filter(|element| element.has_raw_text())
                .filter_map(Element::inner);
            let code = document
                .code_in(Span::new(0, new.text().len()))
                .iter()
                .copied();
            // Character references mean nothing in there.
            if let Some(span) = raw_text
                .chain(code)
                .find(|span| format.encoding.encode(span.of(new.text())).2)
            {
                return Err(refusal(format!(
                    "this script or style has characters that {name} lacks"
                ))
                .at(new, span));
            }
        }
        let after = format.encode(new.text());
        let reread = decode_page(&self.path, after.clone(), &mut Diagnostics::default());
        if !after.is_ascii() && !reread.is_ok_and(|reread| reread.format == format) {
            return Err(refusal(format!(
                "after the edit the page would no longer be read as {name}"
            )));
        }
        Ok(FileEdit {
            path: self.path,
            before: Some(self.bytes),
            after,
        })
    }
}

#[derive(Clone, Debug)]
pub struct FileEdit {
    pub path: PathBuf,
    /// Nothing if the file must not exist yet.
    pub(super) before: Option<Vec<u8>>,
    pub(super) after: Vec<u8>,
}

impl FileEdit {
    pub fn create(path: &Path, content: impl Into<Vec<u8>>) -> Self {
        Self {
            path: path.to_owned(),
            before: None,
            after: content.into(),
        }
    }

    /// Replaces whatever is at `path` now.
    pub fn overwrite(path: &Path, content: impl Into<Vec<u8>>) -> Result<Self> {
        let before = path
            .exists()
            .then(|| read_bytes(path, limits::DATA_BYTES))
            .transpose()?;
        Ok(Self {
            before,
            ..Self::create(path, content)
        })
    }

    pub fn with_content(self, content: impl Into<Vec<u8>>) -> Self {
        Self {
            after: content.into(),
            ..self
        }
    }

    pub fn before(&self) -> Option<&[u8]> {
        self.before.as_deref()
    }

    pub fn changes_anything(&self) -> bool {
        self.before() != Some(&self.after)
    }

    fn check_untouched(&self, real: &Path) -> Result<()> {
        if fs::read(real).ok() == self.before {
            return Ok(());
        }
        Err(Diagnostic::error(
            "someone else saved this file while bob was working, so bob left it alone",
        )
        .in_file(&self.path)
        .hint("run the command again"))
    }
}

/// Writes the edits. Links are followed, so they stay links. `home` is the folder that runs on
/// the same files have in common.
pub fn commit(edits: &[FileEdit], home: &Path) -> Result<()> {
    let failed = |edit: &FileEdit, error: io::Error| Diagnostic::io("write", &edit.path, &error);
    let targets: Vec<_> = edits
        .iter()
        .map(|edit| (edit, resolved(&edit.path)))
        .collect();
    let presence = Presence::announce(&resolved(home));
    let mut staged = Vec::new();
    for (edit, real) in targets.iter().filter(|(edit, _)| edit.changes_anything()) {
        let temporary = real
            .parent()
            .map_or(Ok(()), fs::create_dir_all)
            .and_then(|()| {
                stage(real, real.metadata().ok().as_ref(), |file| {
                    file.write_all(&edit.after).and(file.sync_all())
                })
            });
        staged.push((edit, real, temporary.map_err(|error| failed(edit, error))?));
    }
    staged
        .iter()
        .try_for_each(|(edit, real, _)| edit.check_untouched(real))?;
    let has_several = staged.len() > 1;
    for (edit, real, temporary) in staged {
        if has_several {
            // Time has passed while the other files were checked and renamed.
            edit.check_untouched(real)?;
        }
        temporary
            .persist(real)
            .map_err(|failure| failed(edit, failure.error))?;
    }
    presence.sweep(
        targets
            .iter()
            .filter_map(|(_, real)| real.parent())
            .collect::<BTreeSet<_>>(),
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_was_saved_meanwhile_is_not_overwritten() {
        let folder = tempfile::tempdir().unwrap();
        let paths = ["de.yaml", "fr.yaml"].map(|name| folder.path().join(name));
        let edits = paths.each_ref().map(|path| {
            fs::write(path, "old").unwrap();
            Opened::text(path).unwrap().0.rewrite("bob's")
        });
        fs::write(&paths[1], "the translator's").unwrap();
        let error = commit(&edits, folder.path()).unwrap_err();
        assert!(
            error
                .to_string()
                .contains("fr.yaml: someone else saved this file"),
            "{error}"
        );
        assert_eq!(
            paths.map(|path| fs::read_to_string(path).unwrap()),
            ["old", "the translator's"]
        );
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}

//! Reads a user's file in order to edit it, and writes the new text in the form that it came in.
//!
//! A page in a legacy encoding cannot carry every edit. Such an edit is refused, rather than
//! written wrong.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::edit::FileEdit;
use super::encoding::{Decoded, TextEncoding, decode_page, decode_text};
use super::lock::WriteLock;
use super::read::read_bytes;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result};
use crate::base::limits;
use crate::base::source::{SourceFile, Span};
use crate::html::{Document, Element, charset};

/// What a file held when it was read, and in which form.
#[derive(Clone, Debug)]
pub struct Opened {
    path: PathBuf,
    /// Each edit that is made of the file shares them.
    bytes: Arc<[u8]>,
    format: TextEncoding,
    limit: u64,
    lock: Option<WriteLock>,
}

impl Opened {
    /// Opens a file that is not a page, and returns its text too.
    pub fn text(path: &Path) -> Result<(Self, SourceFile)> {
        let bytes = read_bytes(path, limits::DATA_BYTES)?;
        let copy = Arc::from(bytes.as_slice());
        let decoded = decode_text(path, bytes, |_| None)?;
        Ok((Self::new(copy, &decoded, limits::DATA_BYTES), decoded.file))
    }

    /// The same for a file that `lock` covers. The lock lasts as long as any edit of the file.
    pub fn locked_text(path: &Path, lock: &WriteLock) -> Result<(Self, SourceFile)> {
        let (mut opened, file) = Self::text(path)?;
        opened.lock = Some(lock.clone());
        Ok((opened, file))
    }

    /// Opens a page, and returns its text too.
    pub fn page(path: &Path, problems: &mut Diagnostics) -> Result<(Self, SourceFile)> {
        let bytes = read_bytes(path, limits::PAGE_BYTES)?;
        let copy = Arc::from(bytes.as_slice());
        let decoded = decode_page(path, bytes, problems)?;
        Ok((Self::new(copy, &decoded, limits::PAGE_BYTES), decoded.file))
    }

    fn new(bytes: Arc<[u8]>, decoded: &Decoded, limit: u64) -> Self {
        Self {
            path: decoded.file.path().to_owned(),
            bytes,
            format: decoded.format,
            limit,
            lock: None,
        }
    }

    /// `html` from another page, with any declaration in it changed to this page's encoding.
    pub fn adopt(&self, html: String) -> String {
        charset::redeclare(html, self.format.encoding.output_encoding())
    }

    /// The edit that gives the file this text.
    pub fn rewrite(self, text: &str) -> FileEdit {
        let after = self.format.encode(text);
        self.into_edit(after)
    }

    /// Like [`Self::rewrite`], but first makes sure that the page's encoding can carry the change.
    pub fn rewrite_page(self, old: &SourceFile, new: &SourceFile) -> Result<FileEdit> {
        if old.text() == new.text() {
            let unchanged = self.bytes.to_vec();
            return Ok(self.into_edit(unchanged));
        }

        self.check_round_trip(old)?;
        if self.format.is_legacy() {
            self.check_raw_text(new)?;
        }

        let after = self.format.encode(new.text());
        self.check_read_alike(&after)?;
        Ok(self.into_edit(after))
    }

    fn into_edit(self, after: Vec<u8>) -> FileEdit {
        FileEdit {
            path: self.path,
            before: Some(self.bytes),
            after,
            limit: self.limit,
            lock: self.lock,
        }
    }

    /// Checks that encoding the old text gives the old bytes. Some encodings have two spellings
    /// for one character.
    fn check_round_trip(&self, old: &SourceFile) -> Result<()> {
        if self.format.encode(old.text()) == *self.bytes {
            return Ok(());
        }

        let name = self.format.encoding.name();
        let cause = format!("writing the page as {name} would change bytes outside the edit");
        Err(self.refusal(cause))
    }

    /// Checks that the encoding has every character in the scripts, styles and template code of a
    /// page. Elsewhere a character reference can stand in, but there it would mean nothing.
    fn check_raw_text(&self, page: &SourceFile) -> Result<()> {
        let document = Document::parse(page)?;
        let raw_text = document
            .elements()
            .filter(|element| element.has_raw_text())
            .filter_map(Element::inner);
        let code = document.code_in(Span::new(0, page.text().len()));

        for span in raw_text.chain(code.iter().copied()) {
            if !self.format.has_all_characters(span.of(page.text())) {
                let name = self.format.encoding.name();
                let cause = format!("this script or style has characters that {name} lacks");
                return Err(self.refusal(cause).at(page, span));
            }
        }
        Ok(())
    }

    /// Checks that the new bytes will be read in the page's encoding. The edit may have removed or
    /// changed its declaration.
    fn check_read_alike(&self, after: &[u8]) -> Result<()> {
        if after.is_ascii() {
            return Ok(());
        }

        let reread = decode_page(&self.path, after.to_vec(), &mut Diagnostics::default());
        if reread.is_ok_and(|reread| reread.format == self.format) {
            return Ok(());
        }

        let name = self.format.encoding.name();
        let cause = format!("after the edit the page would no longer be read as {name}");
        Err(self.refusal(cause))
    }

    fn refusal(&self, cause: String) -> Diagnostic {
        Diagnostic::error(cause)
            .in_file(&self.path)
            .hint("convert the page to UTF-8")
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;
    use crate::files::commit;

    /// Creates a file, and returns an edit of it that is not written yet.
    fn pending_edit(path: &Path) -> FileEdit {
        fs::write(path, "old").unwrap();
        let (opened, _) = Opened::text(path).unwrap();
        opened.rewrite("bob's")
    }

    #[cfg(unix)]
    #[test]
    fn a_new_file_does_not_replace_what_is_no_regular_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("de.yaml");
        let _socket = std::os::unix::net::UnixListener::bind(&path).unwrap();

        let edit = FileEdit::create(&path, "bob's");

        assert!(commit(&[edit], folder.path()).is_err());
        assert!(!path.is_file());
    }

    #[test]
    fn a_language_file_is_not_written_past_the_size_that_bob_reads() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("de.yaml");
        let too_long = vec![0; limits::DATA_BYTES as usize + 1];

        let edit = pending_edit(&path).with_content(too_long);
        let error = commit(&[edit], folder.path()).unwrap_err().to_string();

        assert!(error.contains("would be larger than 256 MiB"), "{error}");
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    }

    #[test]
    fn a_file_that_was_saved_meanwhile_is_not_overwritten() {
        let folder = tempfile::tempdir().unwrap();
        let german = folder.path().join("de.yaml");
        let french = folder.path().join("fr.yaml");
        let edits = [pending_edit(&german), pending_edit(&french)];

        fs::write(&french, "the translator's").unwrap();
        let error = commit(&edits, folder.path()).unwrap_err().to_string();

        assert!(
            error.contains("fr.yaml: someone else saved this file"),
            "{error}"
        );
        assert_eq!(fs::read_to_string(&german).unwrap(), "old");
        assert_eq!(fs::read_to_string(&french).unwrap(), "the translator's");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}

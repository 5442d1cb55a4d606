//! A file of rules for a server, which keeps its bytes whatever encoding it is in.

use std::path::Path;

use encoding_rs::WINDOWS_1252;

use crate::base::diagnostic::Result;
use crate::base::limits;
use crate::base::source::{LineEnd, SourceFile, Span};
use crate::files;

/// Such files declare no encoding, and servers read them as bytes.
pub struct RuleFile {
    pub source: SourceFile,
    /// Any other file is read as Windows-1252, in which each byte is one character.
    is_utf8: bool,
}

impl RuleFile {
    pub fn read(path: &Path) -> Result<Self> {
        let bytes = files::read_bytes(path, limits::PAGE_BYTES)?;
        let (text, is_utf8) = match str::from_utf8(&bytes) {
            Ok(text) => (text.into(), true),
            Err(_) => (WINDOWS_1252.decode_without_bom_handling(&bytes).0, false),
        };
        Ok(Self {
            source: SourceFile::new(path, text),
            is_utf8,
        })
    }

    pub fn with_text(&self, text: String) -> Self {
        Self {
            source: self.source.with_text(text),
            is_utf8: self.is_utf8,
        }
    }

    pub fn text(&self) -> &str {
        self.source.text()
    }

    /// The range of each line, without its line end and without a byte-order mark.
    pub fn lines(&self) -> impl Iterator<Item = Span> {
        let lines = self
            .text()
            .trim_start_matches('\u{feff}')
            .split(['\n', '\r']);
        lines.filter_map(|line| Span::locate(line, self.text()))
    }

    pub fn line_end(&self) -> &'static str {
        LineEnd::of(self.text()).unwrap_or_default().as_str()
    }

    /// A text in this file's encoding.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        if self.is_utf8 {
            return text.into();
        }
        WINDOWS_1252.encode(text).0.into_owned()
    }
}

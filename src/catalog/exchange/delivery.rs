//! Opens a translator's file, and works out its encoding, its format and its language.
//!
//! The format is told by the content, so the file may have any name.

use std::path::Path;

use encoding_rs::{Encoding, UTF_8};

use super::incoming::IncomingUnit;
use super::{po, xliff};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::language::Language;
use crate::base::source::SourceFile;
use crate::files;

/// A PO or XLIFF file that has come back from a translator.
pub struct Delivery {
    /// The tag of the target language, as the file states it.
    stated_language: Option<String>,
    pub(super) file: SourceFile,
    pub(super) units: Vec<IncomingUnit>,
}

impl Delivery {
    pub fn open(path: &Path) -> Result<Self> {
        let mut file = files::read_text(path, declared_encoding)?;

        // A file without a line feed may end its lines as the classic Mac OS did.
        if !file.text().contains('\n') {
            file = file.with_text(file.text().replace('\r', "\n"));
        }

        let is_xml = file.text().trim_start().starts_with('<');
        let contents = if is_xml {
            xliff::read(&file)?
        } else {
            po::read(&file, encoding_of_escapes(&file))?
        };

        Ok(Self {
            stated_language: contents.language.filter(|tag| !tag.trim().is_empty()),
            file,
            units: contents.units,
        })
    }

    pub fn path(&self) -> &Path {
        self.file.path()
    }

    /// The language that the file states, or else the one in its name.
    pub fn language(&self) -> Result<Language> {
        let error = |cause: &str| {
            Diagnostic::error(cause)
                .in_file(self.path())
                .hint("name the language with --lang")
        };

        if let Some(tag) = &self.stated_language {
            return Language::from_locale(tag).map_err(|fault| error(&fault.to_string()));
        }

        let name = self.path().file_stem().unwrap_or_default();
        match Language::from_locale(&name.to_string_lossy()) {
            Ok(language) if Language::guess(language.as_str()).is_some() => Ok(language),
            _ => Err(error("the file does not say which language it is for")),
        }
    }

    /// Whether anyone has written a translation or a comment into it.
    pub fn has_work(&self) -> bool {
        let mut units = self.units.iter();
        units.any(|unit| unit.is_translated() || !unit.comments.is_empty())
    }
}

/// The encoding that an XML declaration or a PO header names, if the file starts with one.
fn declared_encoding(start: &str) -> Option<&str> {
    let after_name = if let Some(rest) = start.strip_prefix("<?xml") {
        let (declaration, _) = rest.split_once("?>")?;
        let (_, after_name) = declaration.split_once("encoding")?;
        after_name
    } else {
        let (_, content_type) = start.split_once("Content-Type:")?;
        let (_, after_name) = content_type.split_once("charset")?;
        after_name
    };

    let value = after_name.trim_start_matches([' ', '=', '"', '\'']);
    value.split(['"', '\'', '\\', ' ', ';']).next()
}

/// The encoding of the bytes that a PO file writes as escapes.
fn encoding_of_escapes(file: &SourceFile) -> &'static Encoding {
    let declared = declared_encoding(file.text());
    let encoding = declared.and_then(|name| Encoding::for_label(name.as_bytes()));
    encoding.map_or(UTF_8, Encoding::output_encoding)
}

//! Opens a translator's file, and works out its encoding, its format and its language.
//!
//! The format is told by the content, so the file may have any name.

use std::path::Path;

use super::incoming::IncomingUnit;
use super::{po, xliff};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::language::Language;
use crate::base::source::SourceFile;
use crate::files;

/// A PO or XLIFF file that has come back from a translator.
pub struct Delivery {
    /// The language that it translates into.
    pub language: Language,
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
            po::read(&file)?
        };

        Ok(Self {
            language: target_language(contents.language.as_deref(), file.path())?,
            file,
            units: contents.units,
        })
    }

    pub fn path(&self) -> &Path {
        self.file.path()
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
    value.split(['"', '\'', '\\', ' ']).next()
}

/// The language that the file states, or else the one in its name.
fn target_language(stated: Option<&str>, path: &Path) -> Result<Language> {
    let error = |cause: &str| {
        Diagnostic::error(cause)
            .in_file(path)
            .hint("set the target language in the translation tool")
    };

    if let Some(tag) = stated
        && !tag.trim().is_empty()
    {
        let parsed = tag.parse::<Language>();
        return parsed.map_err(|fault| error(&fault.to_string()));
    }
    Language::of_file(path).ok_or_else(|| error("the file does not say which language it is for"))
}

//! Reads a document, and tells by its name and its content which kind it is.

use std::path::Path;
use std::sync::Arc;

use serde_json::Value;

use super::search_index::SearchIndex;
use super::text_document::TextDocument;
use super::{feed, web_manifest, xml};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Result};
use crate::base::json;
use crate::base::source::SourceFile;
use crate::files::{self, SitePath};
use crate::template::Extraction;

/// A document that was read once, and can now be written in any language.
#[derive(Clone, Debug)]
pub enum CompiledDocument {
    Text(Arc<TextDocument>),
    SearchIndex(Arc<SearchIndex>),
}

impl CompiledDocument {
    /// Compiles the file `path` of the site in `folder`. `None` is a file of no kind that bob knows.
    pub fn new(
        folder: &Path,
        path: &SitePath,
        bytes: Vec<u8>,
        extraction: &Extraction,
        problems: &mut Diagnostics,
    ) -> Result<Option<Self>, Reported> {
        let read = || files::document_of(&path.under(folder), bytes, xml::declared_encoding);

        if path.has_extension(&["xml", "rss", "atom"]) {
            let file = problems.record(read())?;
            Self::of_xml(xml::declare_utf8(file), extraction, problems)
        } else if path.has_extension(&["json", "webmanifest"]) {
            let file = problems.record(read())?;
            Self::of_json(file, path, extraction, problems)
        } else {
            Ok(None)
        }
    }

    fn of_xml(
        file: SourceFile,
        extraction: &Extraction,
        problems: &mut Diagnostics,
    ) -> Result<Option<Self>, Reported> {
        let document = problems.record(xml::parse(&file).map_err(with_hint))?;
        if !feed::is_feed(&document) {
            return Ok(None);
        }

        let fields = feed::fields(&document);
        let text_document = TextDocument::new(file, fields, extraction, problems)?;
        let checked = text_document.checked_by(|written| xml::parse(written).map(drop));
        Ok(Some(Self::Text(checked.into())))
    }

    fn of_json(
        file: SourceFile,
        path: &SitePath,
        extraction: &Extraction,
        problems: &mut Diagnostics,
    ) -> Result<Option<Self>, Reported> {
        // Spaces in place of a byte-order mark keep the offsets right.
        let text = match file.text().strip_prefix('\u{feff}') {
            Some(rest) => format!("   {rest}"),
            None => file.text().to_owned(),
        };
        let invalid = |fault| invalid_json(&file, &fault);
        let parsed = problems.record(serde_json::from_str(&text).map_err(invalid))?;
        let Value::Object(members) = parsed else {
            return Ok(None);
        };

        if SearchIndex::is_one(path, &members) {
            let index = SearchIndex::new(file, members);
            return Ok(Some(Self::SearchIndex(index.into())));
        }

        if !web_manifest::is_manifest(path, &members) {
            return Ok(None);
        }
        let strings = problems.record(json::strings(&text).map_err(invalid))?;
        let text_document =
            TextDocument::new(file, web_manifest::fields(strings), extraction, problems)?;
        Ok(Some(Self::Text(text_document.into())))
    }
}

fn invalid_json(file: &SourceFile, fault: &serde_json::Error) -> Diagnostic {
    let place = json::span_of_error(file.text(), fault);
    with_hint(Diagnostic::error(format!("this is not valid JSON: {fault}")).at(file, place))
}

fn with_hint(error: Diagnostic) -> Diagnostic {
    error.hint("mend the file, or take it out of `documents` to have it copied as it is")
}

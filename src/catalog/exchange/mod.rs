//! PO and XLIFF, for translators who work in a tool of their own.

mod import;
mod po;
mod xliff;

pub use import::{Imported, import};

use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::language::Language;
use crate::base::source::{SourceFile, Span};

use crate::catalog::inventory::Item;
use crate::message::id;

const STAMP: &str = "bob-";
/// More references than this help no translator.
const REFERENCES: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Po,
    Xliff,
}

impl Format {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Po => "po",
            Self::Xliff => "xlf",
        }
    }

    pub fn write(self, items: &[Item], source: &Language, target: &Language) -> String {
        let units = items.iter().filter(|item| is_exchanged(item));
        match self {
            Self::Po => po::write(units, source, target),
            Self::Xliff => xliff::write(units, source, target),
        }
    }
}

pub fn is_exchanged(item: &Item) -> bool {
    item.entry.key.is_prose() && !item.entry.is_repeat && !item.entry.source().is_empty()
}

/// Identifies a translation as it was exported, so that an import can tell that nobody touched it.
fn stamp(text: &str, needs_review: bool) -> String {
    format!(
        "{STAMP}{:08x}",
        id::stable_hash(text) as u32 ^ u32::from(needs_review)
    )
}

fn stamp_of(item: &Item) -> Option<String> {
    item.unit()
        .and_then(|unit| Some(stamp(unit.text?, unit.needs_review)))
}

fn references<'i>(item: &'i Item) -> impl Iterator<Item = (&'i str, usize)> {
    item.uses().take(REFERENCES).map(|own| {
        (
            own.page.path.as_str(),
            own.page.file.line_at(own.span.start()).0,
        )
    })
}

/// Text, or an inline element by the id that the file gives it.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Inline {
    Text(String),
    Open(String),
    Close(String),
    Single(String),
}

struct Incoming {
    id: String,
    source: Vec<Inline>,
    target: Vec<Inline>,
    needs_review: bool,
    stamp: Option<String>,
    span: Span,
}

/// A translator's file.
pub struct Delivery {
    file: SourceFile,
    pub language: Language,
    units: Vec<Incoming>,
}

/// The encoding that a PO header or an XML declaration names.
fn declared_encoding(start: &str) -> Option<&str> {
    let rest = match start.strip_prefix("<?xml") {
        Some(declaration) => declaration.split_once("?>")?.0.split_once("encoding")?.1,
        None => {
            start
                .split_once("Content-Type:")?
                .1
                .split_once("charset")?
                .1
        }
    };
    rest.trim_start_matches([' ', '=', '"', '\''])
        .split(['"', '\'', '\\', ' '])
        .next()
}

impl Delivery {
    pub fn open(path: &std::path::Path) -> Result<Self> {
        Self::read(crate::files::read_text(path, declared_encoding)?)
    }

    fn read(file: SourceFile) -> Result<Self> {
        let has_old_mac_line_ends = !file.text().contains('\n');
        let file = if has_old_mac_line_ends {
            file.with_text(file.text().replace('\r', "\n"))
        } else {
            file
        };
        let is_xml = file.text().trim_start().starts_with('<');
        let (stated, units) = if is_xml {
            xliff::read(&file)?
        } else {
            po::read(&file)?
        };
        let language = match stated.filter(|tag| !tag.trim().is_empty()) {
            Some(tag) => tag.parse().map_err(|error| format!("{error}")),
            None => Language::of_file(file.path())
                .ok_or_else(|| "the file does not say which language it is for".to_owned()),
        };
        let hint = "set the target language in the translation tool";
        let language =
            language.map_err(|cause| Diagnostic::error(cause).in_file(file.path()).hint(hint))?;
        Ok(Self {
            file,
            language,
            units,
        })
    }

    pub fn path(&self) -> &std::path::Path {
        self.file.path()
    }
}

//! Reads input files as text, within the limits on their size.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::UTF_8;

use super::encoding::{BYTE_ORDER_MARK, Decoded, decode_page, decode_table, decode_text};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result};
use crate::base::limits;
use crate::base::source::{SourceFile, splice};
use crate::html::{Document, charset};

/// The content of a regular file of at most `limit` bytes.
pub fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let failed = |error| Diagnostic::io("read", path, &error);

    let metadata = path.metadata().map_err(failed)?;
    if metadata.len() > limit {
        let mebibytes = limit >> 20;
        let error = Diagnostic::error(format!("the file is larger than {mebibytes} MiB"))
            .in_file(path)
            .hint("split it, or move embedded images into files of their own");
        return Err(error);
    }
    if !metadata.is_file() {
        return Err(failed(io::Error::other("it is not a regular file")));
    }

    // The spare byte lets the read find the end of the file without growing the buffer.
    let mut bytes = Vec::with_capacity(metadata.len() as usize + 1);
    let file = File::open(path).map_err(failed)?;
    file.take(limit).read_to_end(&mut bytes).map_err(failed)?;
    Ok(bytes)
}

/// Fails if a file of this length, which is about to be written, could not be read again.
pub fn check_size(path: &Path, length: usize, limit: u64) -> Result<()> {
    if length as u64 <= limit {
        return Ok(());
    }

    let mebibytes = limit >> 20;
    let cause = format!(
        "the file would be larger than {mebibytes} MiB, which bob cannot read, so it is not written"
    );
    let hint = "split the site or the page, or move embedded images into files of their own";
    Err(Diagnostic::error(cause).in_file(path).hint(hint))
}

/// Reads a YAML, settings, PO or XLIFF file. `declared` finds the name of an encoding in the start
/// of its text, for a format that can declare one.
pub fn read_text(path: &Path, declared: fn(&str) -> Option<&str>) -> Result<SourceFile> {
    let bytes = read_bytes(path, limits::DATA_BYTES)?;
    let decoded = decode_text(path, bytes, declared)?;
    Ok(decoded.file)
}

/// The same for a YAML file whose bytes are at hand.
pub fn text_of(path: &Path, bytes: Vec<u8>) -> Result<SourceFile> {
    let decoded = decode_text(path, bytes, |_| None)?;
    Ok(decoded.file)
}

/// The same for a feed or the like. A UTF-8 file keeps its byte-order mark.
pub fn document_of(
    path: &Path,
    bytes: Vec<u8>,
    declared: fn(&str) -> Option<&str>,
) -> Result<SourceFile> {
    let Decoded { file, format } = decode_text(path, bytes, declared)?;

    if format.encoding == UTF_8 && format.has_byte_order_mark {
        return Ok(file.with_text(format!("{BYTE_ORDER_MARK}{}", file.text())));
    }
    Ok(file)
}

/// Reads a CSV file, and warns if its encoding has to be guessed.
pub fn read_table(path: &Path, problems: &mut Diagnostics) -> Result<SourceFile> {
    let bytes = read_bytes(path, limits::DATA_BYTES)?;
    let decoded = decode_table(path, bytes, problems)?;
    Ok(decoded.file)
}

/// Reads a page that will be written as UTF-8. One that is UTF-8 already stays as it is, with its
/// byte-order mark if it has one. Any other is changed to declare UTF-8.
pub fn read_page(path: &Path, problems: &mut Diagnostics) -> Result<SourceFile> {
    page_of(path, read_bytes(path, limits::PAGE_BYTES)?, problems)
}

/// The same for a page whose bytes are at hand.
pub fn page_of(path: &Path, bytes: Vec<u8>, problems: &mut Diagnostics) -> Result<SourceFile> {
    let Decoded { file, format } = decode_page(path, bytes, problems)?;

    if format.encoding != UTF_8 {
        let text = charset::redeclare(file.into_text(), UTF_8);
        return with_declaration(SourceFile::new(path, text));
    }
    if format.has_byte_order_mark {
        return Ok(file.with_text(format!("{BYTE_ORDER_MARK}{}", file.text())));
    }
    Ok(file)
}

/// Adds a declaration of UTF-8 to a page that has none, unless the page is all ASCII.
fn with_declaration(page: SourceFile) -> Result<SourceFile> {
    if page.text().is_ascii() {
        return Ok(page);
    }

    let missing = charset::missing_declaration(&Document::parse(&page)?);
    match missing {
        Some(declaration) => Ok(page.with_text(splice(page.text(), vec![declaration]))),
        None => Ok(page),
    }
}

//! Reads files as text, and writes text back in the form that it came in.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::base::diagnostic::{Diagnostic, Diagnostics, Result};
use crate::base::limits;
use crate::base::source::{SourceFile, Span, splice};
use crate::html::{Document, charset};

const MARK: char = '\u{feff}';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    pub encoding: &'static Encoding,
    has_mark: bool,
}

impl Format {
    pub const PLAIN: Self = Self {
        encoding: UTF_8,
        has_mark: false,
    };

    /// A character that the encoding lacks becomes a numeric reference.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let text = format!("{}{text}", if self.has_mark { "\u{feff}" } else { "" });
        match self.encoding {
            encoding if encoding == UTF_16LE => {
                text.encode_utf16().flat_map(u16::to_le_bytes).collect()
            }
            encoding if encoding == UTF_16BE => {
                text.encode_utf16().flat_map(u16::to_be_bytes).collect()
            }
            encoding => encoding.encode(&text).0.into_owned(),
        }
    }

    pub fn is_legacy(self) -> bool {
        self.encoding.output_encoding() != UTF_8
    }
}

/// A file's text, without a byte-order mark, and how it was stored.
#[derive(Clone, Debug)]
pub struct Decoded {
    pub file: SourceFile,
    pub format: Format,
}

pub fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let failed = |error| Diagnostic::io("read", path, &error);
    let metadata = path.metadata().map_err(failed)?;
    if metadata.len() > limit {
        return Err(
            Diagnostic::error(format!("the file is larger than {} MiB", limit >> 20))
                .in_file(path)
                .hint("split it, or move embedded images into files of their own"),
        );
    }
    if !metadata.is_file() {
        return Err(failed(std::io::Error::other("it is not a regular file")));
    }
    let mut bytes = Vec::with_capacity(metadata.len() as usize + 1);
    File::open(path)
        .and_then(|file| file.take(limit).read_to_end(&mut bytes))
        .map_err(failed)?;
    Ok(bytes)
}

/// By its mark, or for UTF-16 without one by the zero bytes beside its first, ASCII, characters.
fn evident(bytes: &[u8]) -> Option<Format> {
    let unmarked = |encoding| {
        Some(Format {
            encoding,
            has_mark: false,
        })
    };
    match (Encoding::for_bom(bytes), bytes) {
        (Some((encoding, _)), _) => Some(Format {
            encoding,
            has_mark: true,
        }),
        (None, [1..=127, 0, 1..=127, 0, ..]) => unmarked(UTF_16LE),
        (None, [0, 1..=127, 0, 1..=127, ..]) => unmarked(UTF_16BE),
        _ => None,
    }
}

fn decode(path: &Path, bytes: Vec<u8>, format: Format) -> Result<Decoded> {
    let bytes = match format {
        _ if format == Format::PLAIN => match String::from_utf8(bytes) {
            Ok(text) => {
                return Ok(Decoded {
                    file: SourceFile::new(path, text),
                    format,
                });
            }
            Err(error) => error.into_bytes(),
        },
        _ => bytes,
    };
    let mut decoder = format.encoding.new_decoder_with_bom_removal();
    let mut text = String::with_capacity(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(0));
    let (result, _) = decoder.decode_to_string_without_replacement(&bytes, &mut text, true);
    if result == DecoderResult::InputEmpty {
        text.shrink_to_fit();
        return Ok(Decoded {
            file: SourceFile::new(path, text),
            format,
        });
    }
    let shown = SourceFile::new(path, format.encoding.decode_with_bom_removal(&bytes).0);
    Err(
        Diagnostic::error(format!("the file is not valid {}", format.encoding.name()))
            .at(&shown, Span::at(text.len()))
            .hint("it was saved in another encoding, perhaps windows-1252; save it as UTF-8"),
    )
}

/// YAML, settings, PO or XLIFF: UTF-8 or UTF-16, unless `declared` finds another encoding named.
pub fn decode_text(
    path: &Path,
    bytes: Vec<u8>,
    declared: fn(&str) -> Option<&str>,
) -> Result<Decoded> {
    let format = evident(&bytes).unwrap_or_else(|| {
        let start = String::from_utf8_lossy(bytes.get(..8192).unwrap_or(&bytes));
        let encoding = declared(&start).and_then(|name| Encoding::for_label(name.as_bytes()));
        Format {
            encoding: encoding.map_or(UTF_8, Encoding::output_encoding),
            has_mark: false,
        }
    });
    decode(path, bytes, format)
}

pub fn read_text(path: &Path, declared: fn(&str) -> Option<&str>) -> Result<SourceFile> {
    Ok(decode_text(path, read_bytes(path, limits::DATA_BYTES)?, declared)?.file)
}

pub fn decode_page(path: &Path, bytes: Vec<u8>, problems: &mut Diagnostics) -> Result<Decoded> {
    let format = evident(&bytes).unwrap_or_else(|| {
        let valid = std::str::from_utf8(&bytes);
        let declared = match valid {
            Ok(text) => charset::declared(text),
            Err(_) => charset::declared(&String::from_utf8_lossy(&bytes)),
        };
        let guess = || {
            if valid.is_ok() {
                return UTF_8;
            }
            problems.push(
                Diagnostic::warning(
                    "the page declares no encoding and is not UTF-8; read it as windows-1252",
                )
                .in_file(path)
                .hint("save it as UTF-8, or name its encoding in <meta charset=\"…\">"),
            );
            WINDOWS_1252
        };
        // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
        Format {
            encoding: declared.map_or_else(guess, Encoding::output_encoding),
            has_mark: false,
        }
    });
    decode(path, bytes, format)
}

/// A page as UTF-8 that says so. One that was UTF-8 already is as it was, mark and all.
pub fn read_page(path: &Path, problems: &mut Diagnostics) -> Result<SourceFile> {
    let Decoded { file, format } =
        decode_page(path, read_bytes(path, limits::PAGE_BYTES)?, problems)?;
    if format.encoding == UTF_8 {
        return Ok(if format.has_mark {
            file.with_text(format!("{MARK}{}", file.text()))
        } else {
            file
        });
    }
    let file = SourceFile::new(path, charset::redeclare(file.into_text(), UTF_8));
    if file.text().is_ascii() {
        return Ok(file);
    }
    let declaration = charset::missing_declaration(&Document::parse(&file)?);
    Ok(file.with_text(splice(file.text(), Vec::from_iter(declaration))))
}

//! Turns a file's bytes into text, and text back into bytes of the same form.
//!
//! The encoding is taken from the first of these that applies: a byte-order mark or the zero bytes
//! of UTF-16, a declaration in the file, and UTF-8. The last resort of a page is windows-1252,
//! and that of a CSV file the code page that its bytes suggest. Other files have none.
//! Bytes that are not valid in the encoding are an error, and are never replaced.

use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::base::diagnostic::{Diagnostic, Diagnostics, Result};
use crate::base::source::{SourceFile, Span};
use crate::html::charset;

pub const BYTE_ORDER_MARK: char = '\u{feff}';

/// How much of a file that is not a page is searched for a declaration. It stands in the header.
const DECLARATION_BYTES: usize = 8192;

/// The form in which a text is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TextEncoding {
    pub encoding: &'static Encoding,
    pub has_byte_order_mark: bool,
}

impl TextEncoding {
    fn without_mark(encoding: &'static Encoding) -> Self {
        Self {
            encoding,
            has_byte_order_mark: false,
        }
    }

    /// The format of a file that declares `encoding`. A declaration that could be read as ASCII is
    /// not in UTF-16, whatever it says, so that counts as UTF-8.
    fn declared(encoding: &'static Encoding) -> Self {
        Self::without_mark(encoding.output_encoding())
    }

    /// The format that the first bytes of a file give away, if they do.
    fn from_first_bytes(bytes: &[u8]) -> Option<Self> {
        if let Some((encoding, _)) = Encoding::for_bom(bytes) {
            return Some(Self {
                encoding,
                has_byte_order_mark: true,
            });
        }

        // Files start with ASCII characters, each of which has a zero byte beside it in UTF-16.
        match bytes {
            [1..=127, 0, 1..=127, 0, ..] => Some(Self::without_mark(UTF_16LE)),
            [0, 1..=127, 0, 1..=127, ..] => Some(Self::without_mark(UTF_16BE)),
            _ => None,
        }
    }

    /// A character that the encoding lacks becomes a numeric character reference.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let text = if self.has_byte_order_mark {
            &format!("{BYTE_ORDER_MARK}{text}")
        } else {
            text
        };

        // encoding_rs reads UTF-16, but does not write it.
        if self.encoding == UTF_16LE {
            return text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        }
        if self.encoding == UTF_16BE {
            return text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        }

        let (bytes, _, _) = self.encoding.encode(text);
        bytes.into_owned()
    }

    /// Whether `text` can be encoded without character references.
    pub fn has_all_characters(self, text: &str) -> bool {
        let (_, _, lacks_some) = self.encoding.encode(text);
        !lacks_some
    }

    /// Whether the encoding is neither UTF-8 nor UTF-16.
    pub fn is_legacy(self) -> bool {
        self.encoding.output_encoding() != UTF_8
    }
}

/// A file's text, without a byte-order mark, and how it was stored.
#[derive(Clone, Debug)]
pub struct Decoded {
    pub file: SourceFile,
    pub format: TextEncoding,
}

/// Decodes a YAML, settings, PO or XLIFF file. It is UTF-8 or UTF-16, unless `declared` finds the
/// name of another encoding in its start.
pub fn decode_text(
    path: &Path,
    bytes: Vec<u8>,
    declared: fn(&str) -> Option<&str>,
) -> Result<Decoded> {
    if let Some(format) = TextEncoding::from_first_bytes(&bytes) {
        return decode(path, bytes, format);
    }

    let start = bytes.get(..DECLARATION_BYTES).unwrap_or(&bytes);
    let start = String::from_utf8_lossy(start);
    let encoding = declared(&start).and_then(|name| Encoding::for_label(name.as_bytes()));
    decode(
        path,
        bytes,
        TextEncoding::declared(encoding.unwrap_or(UTF_8)),
    )
}

/// Decodes a CSV file. Spreadsheets save one in the system's code page, and do not say which.
pub fn decode_table(path: &Path, bytes: Vec<u8>, problems: &mut Diagnostics) -> Result<Decoded> {
    if TextEncoding::from_first_bytes(&bytes).is_some() || is_mostly_utf8(&bytes) {
        return decode_text(path, bytes, |_| None);
    }

    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes, true);
    let encoding = detector.guess(None, Utf8Detection::Deny);
    let decoded = decode(path, bytes, TextEncoding::without_mark(encoding))?;

    // The excerpt shows the user whether the guess was right.
    let file = &decoded.file;
    let sample = file.text().find(|c: char| !c.is_ascii()).unwrap_or(0);
    let cause = format!("the file is not UTF-8; read it as {}", encoding.name());
    let warning = Diagnostic::warning(cause).at(file, Span::at(sample));
    problems.push(warning.hint("to be sure of its letters, save it as \"CSV UTF-8\""));
    Ok(decoded)
}

/// A few stray bytes do not make a file one in a code page. They are an error at their place.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let mut valid = 0;
    let mut broken = 0;
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        broken += chunk.invalid().len();
    }
    valid >= 2 * broken
}

/// Decodes a page, and warns if its encoding has to be guessed.
pub fn decode_page(path: &Path, bytes: Vec<u8>, problems: &mut Diagnostics) -> Result<Decoded> {
    let format = page_format(path, &bytes, problems);
    decode(path, bytes, format)
}

fn page_format(path: &Path, bytes: &[u8], problems: &mut Diagnostics) -> TextEncoding {
    if let Some(format) = TextEncoding::from_first_bytes(bytes) {
        return format;
    }

    if let Ok(text) = std::str::from_utf8(bytes) {
        return TextEncoding::declared(charset::declared(text).unwrap_or(UTF_8));
    }
    if let Some(encoding) = charset::declared(&String::from_utf8_lossy(bytes)) {
        return TextEncoding::declared(encoding);
    }

    let cause = "the page declares no encoding and is not UTF-8; read it as windows-1252";
    let warning = Diagnostic::warning(cause)
        .in_file(path)
        .hint("save it as UTF-8, or name its encoding in <meta charset=\"…\">");
    problems.push(warning);
    TextEncoding::without_mark(WINDOWS_1252)
}

fn decode(path: &Path, bytes: Vec<u8>, format: TextEncoding) -> Result<Decoded> {
    let text = if format == TextEncoding::without_mark(UTF_8) {
        // The bytes become the text without a copy. If they are not valid, the decoder says where.
        match String::from_utf8(bytes) {
            Ok(text) => text,
            Err(error) => transcode(path, error.as_bytes(), UTF_8)?,
        }
    } else {
        transcode(path, &bytes, format.encoding)?
    };

    let file = SourceFile::new(path, text);
    Ok(Decoded { file, format })
}

fn transcode(path: &Path, bytes: &[u8], encoding: &'static Encoding) -> Result<String> {
    let mut decoder = encoding.new_decoder_with_bom_removal();
    let capacity = decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(0);
    let mut text = String::with_capacity(capacity);

    let (result, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
    if result == DecoderResult::InputEmpty {
        text.shrink_to_fit();
        return Ok(text);
    }

    // `text` ends at the first bad byte. The error shows that line, with the bad bytes replaced.
    let (with_replacements, _) = encoding.decode_with_bom_removal(bytes);
    let shown = SourceFile::new(path, with_replacements);
    let error = Diagnostic::error(format!("the file is not valid {}", encoding.name()))
        .at(&shown, Span::at(text.len()))
        .hint("it was saved in another encoding, perhaps windows-1252; save it as UTF-8");
    Err(error)
}

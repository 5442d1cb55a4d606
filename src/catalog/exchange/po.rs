//! Writes and reads gettext's PO files.
//!
//! ```text
//! #: index.html:12
//! #, fuzzy, bob-0a1b2c3d
//! msgctxt "index.html#p.read-the-terms.text"
//! msgid "Read the <a>terms</a>"
//! msgstr "<a>AGB</a> lesen"
//! ```
//!
//! The context is the unit's id, and the flags hold its review mark and its stamp. Placeholders
//! travel as the text that a language file has for them.

use ferrocat_po::{Header, MsgStr, PoFile, PoItem, SerializeOptions, parse_po, stringify_po};

use super::incoming::{Contents, IncomingUnit, Inline, WrittenId};
use super::outgoing::OutgoingUnit;
use super::stamp::Stamp;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::language::Language;
use crate::base::source::{SourceFile, Span};

/// The flag of a translation that needs review.
const FUZZY: &str = "fuzzy";

pub(super) fn write<'a>(
    units: impl Iterator<Item = OutgoingUnit<'a>>,
    source: &Language,
    target: &Language,
) -> String {
    let file = PoFile {
        headers: headers(source, target),
        items: units.map(write_unit).collect(),
        ..PoFile::default()
    };
    stringify_po(&file, &SerializeOptions::default())
}

fn headers(source: &Language, target: &Language) -> Vec<Header> {
    let locale = |language: &Language| language.as_str().replace('-', "_");
    let header = |key: &str, value: &str| Header {
        key: key.to_owned(),
        value: value.to_owned(),
    };

    // The translator's tool fills in the empty ones. A date would change with every export.
    vec![
        header("Project-Id-Version", "website"),
        header("PO-Revision-Date", ""),
        header("Last-Translator", ""),
        header("Language-Team", ""),
        header("Language", &locale(target)),
        header("MIME-Version", "1.0"),
        header("Content-Type", "text/plain; charset=UTF-8"),
        header("Content-Transfer-Encoding", "8bit"),
        header("X-Source-Language", &locale(source)),
    ]
}

fn write_unit(unit: OutgoingUnit) -> PoItem {
    let text = unit.text.unwrap_or_default();
    let mut item = PoItem {
        msgctxt: Some(unit.id.to_string()),
        msgid: unit.entry.source().to_owned(),
        msgstr: MsgStr::Singular(text.to_owned()),
        ..PoItem::new(1)
    };

    // A line end would end a comment, and a space would end a reference.
    for note in &unit.notes {
        let comment = note.replace(['\r', '\n'], " ");
        item.extracted_comments.push(comment);
    }
    for reference in &unit.references {
        let page = reference.page.as_str().replace(' ', "%20");
        item.references.push(format!("{page}:{}", reference.line));
    }

    if unit.needs_review && !text.is_empty() {
        item.flags.push(FUZZY.to_owned());
    }
    if let Some(stamp) = unit.stamp {
        item.flags.push(stamp.to_string());
    }
    item
}

pub(super) fn read(file: &SourceFile) -> Result<Contents> {
    let mut spans = locate_units(file)?.into_iter();
    let po = parse(file)?;

    let mut units = Vec::new();
    for item in &po.items {
        if !item.obsolete {
            let span = spans.next().unwrap_or_default();
            units.push(read_unit(item, span));
        }
    }

    Ok(Contents {
        language: stated_language(&po),
        units,
    })
}

fn parse(file: &SourceFile) -> Result<PoFile> {
    parse_po(file.text()).map_err(|fault| {
        let offset = fault.position().map_or(0, |position| position.offset());
        Diagnostic::error(format!("not valid PO: {}", fault.message()))
            .at(file, Span::at(offset))
            .hint("`msgfmt --check` tells more")
    })
}

fn stated_language(po: &PoFile) -> Option<String> {
    let mut headers = po.headers.iter();
    let header = headers.find(|header| header.key.eq_ignore_ascii_case("Language"))?;

    // `sr@latin` is gettext's way to name a script.
    let tag = header.value.replace("@latin", "-Latn");
    Some(tag.replace("@cyrillic", "-Cyrl"))
}

fn read_unit(item: &PoItem, span: Span) -> IncomingUnit {
    let stamp_flag = item
        .flags
        .iter()
        .find(|flag| flag.starts_with(Stamp::PREFIX));

    IncomingUnit {
        id: WrittenId::new(item.msgctxt.as_deref().unwrap_or_default()),
        source: as_parts(&item.msgid),
        target: as_parts(item.msgstr.first().unwrap_or_default()),
        needs_review: item.flags.iter().any(|flag| flag == FUZZY),
        stamp: stamp_flag.and_then(|flag| Stamp::recognise(flag)),
        span,
    }
}

fn as_parts(text: &str) -> Vec<Inline> {
    if text.is_empty() {
        return Vec::new();
    }
    vec![Inline::Text(text.to_owned())]
}

/// Checks every line, and returns the `msgid` line of each unit.
///
/// The parser does neither. It keeps no places, and it passes over a line that it does not
/// understand, which here would drop a translation in silence.
fn locate_units(file: &SourceFile) -> Result<Vec<Span>> {
    let mut spans = Vec::new();
    let mut has_context = false;

    for text in file.text().lines().map(str::trim_ascii) {
        if text.is_empty() || text.starts_with('#') {
            continue;
        }
        let span = Span::locate(text, file.text()).unwrap_or_default();
        let line = Line::parse(text).map_err(|error| error.at(file, span))?;

        match line.keyword {
            "msgctxt" => has_context = true,
            "msgid" => {
                let is_header = spans.is_empty() && !has_context && line.has_empty_string;
                if !is_header {
                    spans.push(span);
                }
                has_context = false;
            }
            _ => {}
        }
    }
    Ok(spans)
}

/// A line that is no comment, such as `msgid "Hello"`.
struct Line<'t> {
    /// It is empty on a line that continues the string of the line before.
    keyword: &'t str,
    has_empty_string: bool,
}

impl<'t> Line<'t> {
    fn parse(text: &'t str) -> Result<Self> {
        if let Some((keyword, rest)) = text.split_once('"')
            && is_keyword(keyword.trim_ascii())
            && ends_at_first_quote(rest)
        {
            return Ok(Self {
                keyword: keyword.trim_ascii(),
                has_empty_string: rest == "\"",
            });
        }

        let cause = "not valid PO: expected a keyword and one text in double quotes";
        Err(Diagnostic::error(cause).hint("inside the text, write \\\" for a quote"))
    }
}

fn is_keyword(word: &str) -> bool {
    matches!(word, "" | "msgctxt" | "msgid" | "msgid_plural" | "msgstr")
        || word.starts_with("msgstr[")
}

/// Whether the first quote that is not escaped is the last character of `text`.
fn ends_at_first_quote(text: &str) -> bool {
    let without_escapes = text.replace("\\\\", "").replace("\\\"", "");
    match without_escapes.split_once('"') {
        Some((_, rest)) => rest.is_empty(),
        None => false,
    }
}

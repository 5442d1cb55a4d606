//! Writes an export as a PO file, or as a template.

use ferrocat_po::{Header, MsgStr, PoFile, PoItem, SerializeOptions, stringify_po};

use crate::base::language::Language;
use crate::catalog::exchange::outgoing::OutgoingUnit;
use crate::catalog::exchange::stamp::ExportStamp;

/// A template has no `target`.
pub(in crate::catalog::exchange) fn write<'a>(
    units: impl Iterator<Item = OutgoingUnit<'a>>,
    source: &Language,
    target: Option<&Language>,
) -> String {
    let file = PoFile {
        headers: headers(source, target),
        items: units.map(write_unit).collect(),
        ..PoFile::default()
    };
    stringify_po(&file, &SerializeOptions::default())
}

fn headers(source: &Language, target: Option<&Language>) -> Vec<Header> {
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
        header("Language", &target.map(locale).unwrap_or_default()),
        header("MIME-Version", "1.0"),
        header("Content-Type", "text/plain; charset=UTF-8"),
        header("Content-Transfer-Encoding", "8bit"),
        header("X-Source-Language", &locale(source)),
    ]
}

fn write_unit(unit: OutgoingUnit) -> PoItem {
    let text = unit.text.unwrap_or_default();
    let id = unit.id.to_string();
    let mut stamp = ExportStamp::new(unit.text, unit.needs_review, &unit.comments).by(unit.machine);
    stamp.tie_to(&id, unit.entry.source());

    let mut item = PoItem {
        msgctxt: Some(id),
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

    if unit.is_draft() && !text.is_empty() {
        item.flags.push("fuzzy".to_owned());
    }
    for &line in &unit.comments {
        item.comments.push(line.to_owned());
    }
    if !stamp.is_empty() {
        item.comments.push(stamp.to_string());
    }
    item
}

//! Gettext PO. Placeholders travel as the text that a translator sees in the YAML.

use ferrocat_po::{Header, MsgStr, PoFile, PoItem, SerializeOptions, parse_po, stringify_po};

use super::{Incoming, Inline, STAMP, references, stamp_of};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::language::Language;
use crate::base::source::{SourceFile, Span};
use crate::catalog::inventory::Item;

const FUZZY: &str = "fuzzy";

pub fn write<'i>(
    items: impl Iterator<Item = &'i Item<'i>>,
    source: &Language,
    target: &Language,
) -> String {
    let locale = |language: &Language| language.as_str().replace('-', "_");
    // The empty ones are for the translator's tool to fill in. A date would change with every export.
    let headers = [
        ("Project-Id-Version", "website"),
        ("PO-Revision-Date", ""),
        ("Last-Translator", ""),
        ("Language-Team", ""),
        ("Language", &locale(target)),
        ("MIME-Version", "1.0"),
        ("Content-Type", "text/plain; charset=UTF-8"),
        ("Content-Transfer-Encoding", "8bit"),
        ("X-Source-Language", &locale(source)),
    ];
    let headers = headers.into_iter().map(|(key, value)| Header {
        key: key.to_owned(),
        value: value.to_owned(),
    });
    let file = PoFile {
        headers: headers.collect(),
        items: items.map(unit).collect(),
        ..PoFile::default()
    };
    stringify_po(&file, &SerializeOptions::default())
}

fn unit(item: &Item) -> PoItem {
    let (source, text) = (
        item.entry.source(),
        item.unit().and_then(|unit| unit.text).unwrap_or_default(),
    );
    let previous = item
        .unit()
        .and_then(|unit| unit.previous())
        .map(|previous| format!("Translated from: {previous}"));
    let notes = item
        .entry
        .note
        .as_deref()
        .map(str::to_owned)
        .into_iter()
        .chain(previous);
    let needs_review = !text.is_empty() && item.unit().is_some_and(|unit| unit.needs_review);
    PoItem {
        msgctxt: Some(item.id().to_string()),
        msgid: source.to_owned(),
        msgstr: MsgStr::Singular(text.to_owned()),
        extracted_comments: notes.map(|note| note.replace(['\r', '\n'], " ")).collect(),
        references: references(item)
            .map(|(page, line)| format!("{}:{line}", page.replace(' ', "%20")))
            .collect(),
        flags: needs_review
            .then(|| FUZZY.to_owned())
            .into_iter()
            .chain(stamp_of(item))
            .collect(),
        ..PoItem::new(1)
    }
}

/// The parser passes over what it does not know, which here would drop a translation unheard.
fn check_lines(file: &SourceFile) -> Result<Vec<Span>> {
    let (mut units, mut has_context) = (Vec::new(), false);
    for line in file
        .text()
        .lines()
        .map(str::trim_ascii)
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
    {
        let span = Span::locate(line, file.text()).unwrap_or_default();
        let (keyword, string) = line
            .split_once('"')
            .map_or((line, ""), |(keyword, string)| {
                (keyword.trim_ascii(), string)
            });
        let is_known = matches!(
            keyword,
            "" | "msgctxt" | "msgid" | "msgid_plural" | "msgstr"
        ) || keyword.starts_with("msgstr[");
        let unescaped = string.replace("\\\\", "").replace("\\\"", "");
        if !is_known
            || unescaped
                .find('"')
                .is_none_or(|closer| closer + 1 != unescaped.len())
        {
            let error =
                Diagnostic::error("not valid PO: expected a keyword and one text in double quotes");
            return Err(error
                .at(file, span)
                .hint("inside the text, write \\\" for a quote"));
        }
        match keyword {
            "msgctxt" => has_context = true,
            // The first unit without a context is the header.
            "msgid" if std::mem::take(&mut has_context) || string != "\"" || !units.is_empty() => {
                units.push(span)
            }
            _ => {}
        }
    }
    Ok(units)
}

pub fn read(file: &SourceFile) -> Result<(Option<String>, Vec<Incoming>)> {
    let places = check_lines(file)?;
    let po = parse_po(file.text()).map_err(|error| {
        let offset = error.position().map_or(0, |position| position.offset());
        let problem = Diagnostic::error(format!("not valid PO: {}", error.message()));
        problem
            .at(file, Span::at(offset))
            .hint("`msgfmt --check` tells more")
    })?;
    let language = po
        .headers
        .iter()
        .find(|header| header.key.eq_ignore_ascii_case("Language"));
    // `sr@latin` is gettext's way to write a script.
    let language = language.map(|header| {
        header
            .value
            .replace("@latin", "-Latn")
            .replace("@cyrillic", "-Cyrl")
    });
    let text =
        |text: &str| Vec::from_iter((!text.is_empty()).then(|| Inline::Text(text.to_owned())));
    let units = po
        .items
        .iter()
        .filter(|item| !item.obsolete)
        .enumerate()
        .map(|(index, item)| Incoming {
            id: item.msgctxt.clone().unwrap_or_default(),
            source: text(&item.msgid),
            target: text(item.msgstr.first().unwrap_or_default()),
            needs_review: item.flags.iter().any(|flag| flag == FUZZY),
            stamp: item
                .flags
                .iter()
                .find(|flag| flag.starts_with(STAMP))
                .cloned(),
            span: places.get(index).copied().unwrap_or_default(),
        });
    Ok((language, units.collect()))
}

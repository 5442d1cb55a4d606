//! Writes an export as XLIFF 1.2.

use std::fmt::{self, Write};

use crate::base::language::Language;
use crate::catalog::exchange::outgoing::{OutgoingUnit, Reference};
use crate::catalog::exchange::stamp::ExportStamp;
use crate::html::escape::escaped;
use crate::message::{Message, Part};

pub(in crate::catalog::exchange) fn write<'a>(
    units: impl Iterator<Item = OutgoingUnit<'a>>,
    source: &Language,
    target: &Language,
) -> String {
    let mut out = format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">
  <file original="website" datatype="html" source-language="{source}" target-language="{target}">
    <body>
"#
    );
    for unit in units {
        // Writing to a string cannot fail.
        let _ = write_unit(&mut out, &unit);
    }
    out.push_str("    </body>\n  </file>\n</xliff>\n");
    out
}

fn write_unit(out: &mut String, unit: &OutgoingUnit) -> fmt::Result {
    let message = &unit.entry.message;
    let text = unit.text.map(|text| as_it_comes_back(message, text));
    let stamp =
        ExportStamp::new(text.as_deref(), unit.needs_review, &unit.comments).by(unit.machine);
    write_start_tag(out, unit, &stamp)?;

    let source = content(message, message.parts());
    writeln!(out, "        <source>{source}</source>")?;
    if let Some(text) = unit.text {
        write_target(out, unit, text)?;
    }

    for reference in &unit.references {
        write_reference(out, reference)?;
    }
    for note in &unit.notes {
        let note = xml_text(note);
        writeln!(out, r#"        <note from="developer">{note}</note>"#)?;
    }
    // Weblate's converted download drops `extradata` and keeps notes. Without its stamp, a draft
    // that nobody has touched would pass for a translator's work.
    if unit.is_draft() && stamp.has_translation() {
        writeln!(out, r#"        <note from="developer">{stamp}</note>"#)?;
    }
    for line in &unit.comments {
        let line = xml_text(line);
        writeln!(out, r#"        <note from="translator">{line}</note>"#)?;
    }
    writeln!(out, "      </trans-unit>")
}

fn write_start_tag(out: &mut String, unit: &OutgoingUnit, stamp: &ExportStamp) -> fmt::Result {
    let id = xml_text(&unit.id.to_string());
    write!(out, r#"      <trans-unit id="{id}" xml:space="preserve""#)?;

    if unit.text.is_some() && !unit.is_draft() {
        write!(out, r#" approved="yes""#)?;
    }
    if !stamp.is_empty() {
        write!(out, r#" extradata="{stamp}""#)?;
    }
    writeln!(out, ">")
}

/// A translation as an import will spell it. Someone may have typed `<br1>` for `<br1/>`.
fn as_it_comes_back(message: &Message, text: &str) -> String {
    let Ok(translation) = message.read_translation(text.into(), &mut Vec::new()) else {
        return writable(text);
    };

    let mut spelled = String::new();
    for part in translation.parts() {
        spelled += &match part {
            Part::Text(text) | Part::Variable(text) => writable(text),
            Part::Open(id) => format!("<{}>", message.label(id)),
            Part::Close(id) => format!("</{}>", message.label(id)),
            Part::Single(id) => format!("<{}/>", message.label(id)),
        };
    }
    spelled
}

fn write_target(out: &mut String, unit: &OutgoingUnit, text: &str) -> fmt::Result {
    let message = &unit.entry.message;
    let target = match message.read_translation(text.into(), &mut Vec::new()) {
        Ok(translation) => content(message, translation.parts()),
        // A translation under review may have the placeholders of its old source.
        Err(_) => xml_text(text),
    };

    // `needs-review-translation` would fit better, but Weblate takes that for a finished text.
    let state = if unit.machine.is_some() {
        r#"state="needs-l10n" state-qualifier="mt-suggestion""#
    } else if unit.needs_review {
        r#"state="needs-l10n""#
    } else {
        r#"state="translated""#
    };
    writeln!(out, "        <target {state}>{target}</target>")
}

fn write_reference(out: &mut String, reference: &Reference) -> fmt::Result {
    let page = xml_text(reference.page.as_str());
    let line = reference.line;

    write!(out, r#"        <context-group purpose="location">"#)?;
    write!(
        out,
        r#"<context context-type="sourcefile">{page}</context>"#
    )?;
    write!(
        out,
        r#"<context context-type="linenumber">{line}</context>"#
    )?;
    writeln!(out, "</context-group>")
}

/// The parts of `message`, or of a translation of it, as text and inline elements.
fn content<'p>(message: &Message, parts: impl Iterator<Item = Part<'p>>) -> String {
    let mut unclaimed: Vec<_> = message.variables().map(Some).collect();

    let mut out = String::new();
    for part in parts {
        let xml = match part {
            Part::Text(text) => xml_text(text),
            Part::Open(placeholder) => format!(r#"<g id="{}">"#, message.label(placeholder)),
            Part::Close(_) => "</g>".to_owned(),
            Part::Single(placeholder) => {
                let label = message.label(placeholder);
                format!(r#"<x id="{label}" equiv-text="&lt;{label}/&gt;"/>"#)
            }
            Part::Variable(text) => match claim_id(&mut unclaimed, text) {
                Some(id) => format!(r#"<x id="{id}" equiv-text="{}"/>"#, xml_text(text)),
                None => xml_text(text),
            },
        };
        out.push_str(&xml);
    }
    out
}

/// The id of a variable's element, which is the number that it has in the source, from 1.
///
/// An id may stand only once, so the variable leaves its place in `unclaimed` empty, and there is
/// none for one that a translation has more often than its source.
fn claim_id(unclaimed: &mut [Option<&str>], variable: &str) -> Option<usize> {
    for (position, slot) in unclaimed.iter_mut().enumerate() {
        if *slot == Some(variable) {
            *slot = None;
            return Some(position + 1);
        }
    }
    None
}

fn xml_text(text: &str) -> String {
    escaped(&writable(text))
}

/// XML has no way to write most control characters, so they are replaced.
fn writable(text: &str) -> String {
    let is_unwritable = |c: char| match c {
        '\n' | '\r' | '\t' => false,
        '\u{fffe}' | '\u{ffff}' => true,
        _ => c < ' ',
    };
    text.replace(is_unwritable, "\u{fffd}")
}

//! Reads XLIFF 1.2 and 2.0, as translators' tools write them.
//!
//! One reader serves both versions, and goes by the names of elements without their namespaces.
//!
//! | | 1.2 | 2.0 |
//! |---|---|---|
//! | Language | `target-language` of `file` | `trgLang` of `xliff` |
//! | Unit | `trans-unit` | `unit` |
//! | Source and target | in the unit | in each `segment` and `ignorable` of the unit |
//! | State | on `target` | on `segment` |
//! | Comments | `note` in the unit | `note` in the unit's `notes` |

use roxmltree::{Document, Node, ParsingOptions};

use super::segments::{self, TooDeep};
use super::tree::{child_named, first_attribute, name};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::limits;
use crate::base::source::{SourceFile, Span};
use crate::catalog::exchange::incoming::{IncomingContents, IncomingUnit, WrittenId};
use crate::catalog::exchange::stamp::ExportStamp;
use crate::catalog::unit::comment_lines;

const SAVE_AGAIN: &str = "save it again from the translation tool";

pub(in crate::catalog::exchange) fn read(file: &SourceFile) -> Result<IncomingContents> {
    let document = parse(file)?;
    let root = document.root_element();
    if name(root) != "xliff" {
        let error = invalid(file, root.range().start, "it does not start with <xliff>");
        return Err(error.hint("import a .po or .xlf file"));
    }
    let language = stated_language(file, root)?;

    let mut units = Vec::new();
    for node in root.descendants() {
        if matches!(name(node), "trans-unit" | "unit") {
            let unit = read_unit(node).map_err(|TooDeep| too_deep(file, node))?;
            units.push(unit);
        }
    }
    Ok(IncomingContents { language, units })
}

fn parse(file: &SourceFile) -> Result<Document<'_>> {
    let text = file.text();

    // A bare doctype is harmless, as nothing is ever fetched. Entities of its own are not needed.
    if let Some(offset) = text.find("<!ENTITY") {
        let error = invalid(file, offset, "it declares an entity");
        return Err(error.hint("bob neither fetches nor expands entities; remove the DOCTYPE"));
    }

    let options = ParsingOptions {
        allow_dtd: true,
        ..ParsingOptions::default()
    };
    Document::parse_with_options(text, options).map_err(|fault| {
        let lines_above = (fault.pos().row as usize).saturating_sub(1);
        let lines = text.split_inclusive('\n').take(lines_above);
        let offset = lines.map(str::len).sum();
        invalid(file, offset, &fault.to_string()).hint(SAVE_AGAIN)
    })
}

/// The target language. It is an error if the file states several.
fn stated_language(file: &SourceFile, root: Node) -> Result<Option<String>> {
    let mut stated = Vec::new();
    if let Some(language) = root.attribute("trgLang") {
        stated.push(language);
    }
    for child in root.children() {
        if name(child) == "file"
            && let Some(language) = child.attribute("target-language")
        {
            stated.push(language);
        }
    }

    let Some(&first) = stated.first() else {
        return Ok(None);
    };
    if let Some(other) = stated.iter().find(|&&other| other != first) {
        let error = invalid(file, root.range().start, &format!("it is also for {other}"));
        return Err(error.hint("use one file for each language"));
    }
    Ok(Some(first.to_owned()))
}

fn read_unit(unit: Node) -> Result<IncomingUnit, TooDeep> {
    let joined = segments::join(unit)?;
    let own_stamp = unit.attribute("extradata").and_then(ExportStamp::recognise);
    let is_approved = joined.is_approved || is_approved(unit, own_stamp.as_ref());
    let stamp = own_stamp.or_else(|| stamp_in_notes(unit));

    Ok(IncomingUnit {
        id: unit_id(unit),
        equivalents: equivalents(unit),
        is_approved,
        comments: comments(unit),
        stamp: stamp.unwrap_or_default(),
        span: Span::at(unit.range().start),
        ..joined
    })
}

/// Whether a target that is no draft has been accepted by a person.
///
/// A tool that writes a file of its own may call every target `translated`, so there it takes an
/// approval. In bob's own file, which still has the stamp, someone has changed the state. That is
/// enough, except to make a machine's text a person's against an `approved="no"`.
fn is_approved(unit: Node, own_stamp: Option<&ExportStamp>) -> bool {
    let stamp = own_stamp.filter(|stamp| stamp.has_translation());
    match unit.attribute("approved") {
        Some("yes") => true,
        Some(_) => stamp.is_some_and(|stamp| stamp.machine().is_none()),
        None => stamp.is_some(),
    }
}

/// A tool may have joined all notes of the unit into one.
fn stamp_in_notes(unit: Node) -> Option<ExportStamp> {
    notes(unit)
        .flat_map(lines_of)
        .find_map(ExportStamp::recognise)
}

fn unit_id(unit: Node) -> WrittenId {
    let id = unit.attribute("id").unwrap_or_default();

    // An id in XLIFF 2.0 cannot hold a `#`, so converters move bob's to the name.
    if !id.contains('#')
        && let Some(name) = first_attribute(unit, &["name", "resname"])
    {
        return WrittenId::new(name);
    }
    WrittenId::new(id)
}

/// The text that each inline element of the source says it stands for, by the element's id.
fn equivalents(unit: Node) -> Vec<(String, String)> {
    let mut equivalents = Vec::new();
    for node in unit.descendants() {
        if let Some(id) = node.attribute("id")
            && let Some(text) = first_attribute(node, &["equiv-text", "equiv"])
        {
            equivalents.push((id.to_owned(), text.to_owned()));
        }
    }
    equivalents
}

/// The lines of a unit's notes, but for those that bob or a converter wrote.
fn comments(unit: Node) -> Vec<String> {
    let mut lines = Vec::new();
    for note in notes(unit) {
        let author = first_attribute(note, &["from", "category"]);
        if !matches!(author, Some("developer" | "location")) {
            lines.extend(lines_of(note).map(str::to_owned));
        }
    }
    lines.retain(|line| ExportStamp::recognise(line).is_none());
    lines
}

fn notes<'d, 'i>(unit: Node<'d, 'i>) -> impl Iterator<Item = Node<'d, 'i>> {
    let parent = child_named(unit, "notes").unwrap_or(unit);
    parent.children().filter(|&child| name(child) == "note")
}

fn lines_of<'d>(note: Node<'d, '_>) -> impl Iterator<Item = &'d str> {
    comment_lines(note.text().unwrap_or_default())
}

fn invalid(file: &SourceFile, offset: usize, cause: &str) -> Diagnostic {
    Diagnostic::error(format!("not valid XLIFF: {cause}")).at(file, Span::at(offset))
}

fn too_deep(file: &SourceFile, unit: Node) -> Diagnostic {
    let cause = format!(
        "inline elements nest more than {} deep",
        limits::ELEMENT_DEPTH
    );
    invalid(file, unit.range().start, &cause).hint(SAVE_AGAIN)
}

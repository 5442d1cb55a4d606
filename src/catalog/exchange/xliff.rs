//! XLIFF, with placeholders and variables as inline elements. Writes 1.2; reads 1.2 and 2.0.

use std::fmt::Write;

use roxmltree::{Document, Node, ParsingOptions};

use super::{Incoming, Inline, references, stamp_of};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::language::Language;
use crate::base::limits;
use crate::base::source::{SourceFile, Span};
use crate::catalog::inventory::Item;
use crate::html::escape::escaped;
use crate::message::{Message, Part};

/// XML has no way to write most control characters.
fn xml(text: &str) -> String {
    escaped(text).replace(
        |c: char| c < ' ' && !matches!(c, '\n' | '\t') || matches!(c, '\u{fffe}' | '\u{ffff}'),
        "\u{fffd}",
    )
}

pub fn write<'i>(
    items: impl Iterator<Item = &'i Item<'i>>,
    source: &Language,
    target: &Language,
) -> String {
    let mut out = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<xliff version=\"1.2\" xmlns=\"urn:oasis:names:tc:xliff:document:1.2\">\n  \
         <file original=\"website\" datatype=\"html\" source-language=\"{source}\" target-language=\"{target}\">\n    <body>\n"
    );
    for item in items {
        // Writing to a string cannot fail.
        let _ = write_unit(&mut out, item);
    }
    out + "    </body>\n  </file>\n</xliff>\n"
}

fn write_unit(out: &mut String, item: &Item) -> std::fmt::Result {
    let (message, text) = (&item.entry.message, item.unit().and_then(|unit| unit.text));
    let needs_review = item.unit().is_some_and(|unit| unit.needs_review);
    let stamp = stamp_of(item)
        .map(|stamp| format!(" extradata=\"{stamp}\""))
        .unwrap_or_default();
    let approved = if text.is_some() && !needs_review {
        " approved=\"yes\""
    } else {
        ""
    };
    writeln!(
        out,
        "      <trans-unit id=\"{}\" xml:space=\"preserve\"{approved}{stamp}>",
        xml(&item.id().to_string())
    )?;
    writeln!(
        out,
        "        <source>{}</source>",
        inline(message, message.parts())
    )?;
    if let Some(text) = text {
        // A translation under review may have the placeholders of its old source.
        let marked = message.read_translation(text.into(), &mut Vec::new());
        let content = marked.map_or_else(|_| xml(text), |marked| inline(message, marked.parts()));
        let state = if needs_review {
            "needs-review-translation"
        } else {
            "translated"
        };
        writeln!(out, "        <target state=\"{state}\">{content}</target>")?;
    }
    for (page, line) in references(item) {
        let file = format!(
            "<context context-type=\"sourcefile\">{}</context>",
            xml(page)
        );
        writeln!(
            out,
            "        <context-group purpose=\"location\">{file}<context context-type=\"linenumber\">{line}</context></context-group>"
        )?;
    }
    let previous = item
        .unit()
        .and_then(|unit| unit.previous())
        .map(|previous| format!("Translated from: {previous}"));
    for note in item
        .entry
        .note
        .as_deref()
        .into_iter()
        .chain(previous.as_deref())
    {
        writeln!(out, "        <note from=\"developer\">{}</note>", xml(note))?;
    }
    writeln!(out, "      </trans-unit>")
}

fn inline<'p>(message: &Message, parts: impl Iterator<Item = Part<'p>>) -> String {
    let label = |index| message.label(index);
    let variables: Vec<_> = message.variables().collect();
    let mut is_used = vec![false; variables.len()];
    let element = |part| match part {
        Part::Text(text) => xml(text),
        Part::Open(index) => format!("<g id=\"{}\">", label(index)),
        Part::Close(_) => "</g>".to_owned(),
        Part::Single(index) => format!("<x id=\"{0}\" equiv-text=\"&lt;{0}/&gt;\"/>", label(index)),
        Part::Variable(text) => match variables
            .iter()
            .zip(&mut is_used)
            .enumerate()
            .find(|(_, (own, used))| **own == text && !**used)
        {
            Some((position, (_, used))) => {
                *used = true;
                format!("<x id=\"{}\" equiv-text=\"{}\"/>", position + 1, xml(text))
            }
            None => xml(text),
        },
    };
    parts.map(element).collect()
}

fn named<'d, 'i>(node: Node<'d, 'i>, name: &'static str) -> impl Iterator<Item = Node<'d, 'i>> {
    node.children()
        .filter(move |child| child.tag_name().name() == name)
}

pub fn read(file: &SourceFile) -> Result<(Option<String>, Vec<Incoming>)> {
    let invalid = |cause: String, offset| {
        Diagnostic::error(format!("not valid XLIFF: {cause}")).at(file, Span::at(offset))
    };
    // A bare doctype is harmless, as nothing is ever fetched. Entities of its own are not needed.
    if let Some(offset) = file.text().find("<!ENTITY") {
        return Err(invalid("it declares an entity".to_owned(), offset)
            .hint("bob neither fetches nor expands entities; remove the DOCTYPE"));
    }
    let document = Document::parse_with_options(
        file.text(),
        ParsingOptions {
            allow_dtd: true,
            ..Default::default()
        },
    )
    .map_err(|error| {
        let line = file
            .text()
            .split_inclusive('\n')
            .take((error.pos().row as usize).saturating_sub(1));
        invalid(error.to_string(), line.map(str::len).sum())
            .hint("save it again from the translation tool")
    })?;
    let root = document.root_element();
    if root.tag_name().name() != "xliff" {
        return Err(invalid(
            "it does not start with <xliff>".to_owned(),
            root.range().start,
        )
        .hint("import a .po or .xlf file"));
    }
    let mut languages = root
        .attribute("trgLang")
        .into_iter()
        .chain(named(root, "file").filter_map(|part| part.attribute("target-language")));
    let language = languages.next();
    if let Some(other) = languages.find(|other| Some(*other) != language) {
        return Err(
            invalid(format!("it is also for {other}"), root.range().start)
                .hint("use one file for each language"),
        );
    }
    let units = root
        .descendants()
        .filter(|node| matches!(node.tag_name().name(), "trans-unit" | "unit"))
        .map(|unit| {
            let too_deep = || {
                invalid(
                    format!(
                        "inline elements nest more than {} deep",
                        limits::ELEMENT_DEPTH
                    ),
                    unit.range().start,
                )
            };
            read_unit(unit)
                .ok_or_else(|| too_deep().hint("save it again from the translation tool"))
        });
    Ok((language.map(str::to_owned), units.collect::<Result<_>>()?))
}

fn read_unit(unit: Node) -> Option<Incoming> {
    let id = unit.attribute("id").unwrap_or_default();
    // An id in XLIFF 2.0 cannot hold a `#`, so converters move ours to the name.
    let id = unit
        .attribute("name")
        .or(unit.attribute("resname"))
        .filter(|_| !id.contains('#'))
        .unwrap_or(id)
        .to_owned();
    let mut incoming = Incoming {
        id,
        source: Vec::new(),
        target: Vec::new(),
        needs_review: false,
        stamp: unit.attribute("extradata").map(str::to_owned),
        span: Span::at(unit.range().start),
    };
    let segments = unit
        .children()
        .filter(|child| matches!(child.tag_name().name(), "segment" | "ignorable"));
    let (mut has_target, mut lacks_target) = (false, false);
    for part in std::iter::once(unit).chain(segments) {
        let Some(source) = named(part, "source").next() else {
            continue;
        };
        let target = named(part, "target").next().filter(Node::has_children);
        let is_ignorable = part.tag_name().name() == "ignorable";
        content(source, &mut incoming.source, 0)?;
        content(target.unwrap_or(source), &mut incoming.target, 0)?;
        has_target |= target.is_some() && !is_ignorable;
        lacks_target |= target.is_none() && !is_ignorable;
        let state = target
            .and_then(|target| target.attribute("state"))
            .or(part.attribute("state"))
            .unwrap_or_default();
        let is_unfinished = matches!(state, "new" | "needs-translation" | "initial");
        incoming.needs_review |=
            state == "initial" || state.starts_with("needs-") && !is_unfinished;
        // Some tools fill an untranslated target with the source.
        lacks_target |= is_unfinished && incoming.source == incoming.target;
    }
    incoming.needs_review |= lacks_target;
    if !has_target || lacks_target && incoming.source == incoming.target {
        incoming.target.clear();
    }
    Some(incoming)
}

fn content(parent: Node, out: &mut Vec<Inline>, depth: usize) -> Option<()> {
    (depth <= limits::ELEMENT_DEPTH).then_some(())?;
    for node in parent.children() {
        let attribute = |names: &[&str]| {
            names
                .iter()
                .find_map(|name| node.attribute(*name))
                .unwrap_or_default()
                .to_owned()
        };
        let code_point = || {
            char::from_u32(u32::from_str_radix(node.attribute("hex")?, 16).ok()?).map(String::from)
        };
        let text = if node.is_text() {
            node.text().map(str::to_owned)
        } else {
            code_point()
        };
        match (node.tag_name().name(), text, out.last_mut()) {
            (_, Some(text), Some(Inline::Text(last))) => last.push_str(&text),
            (_, Some(text), _) => out.push(Inline::Text(text)),
            ("g" | "pc", ..) => {
                out.push(Inline::Open(attribute(&["id"])));
                content(node, out, depth + 1)?;
                out.push(Inline::Close(attribute(&["id"])));
            }
            ("x" | "ph" | "it", ..) => out.push(Inline::Single(attribute(&["copyOf", "id"]))),
            ("bx" | "bpt" | "sc", ..) => out.push(Inline::Open(attribute(&["rid", "id"]))),
            ("ex" | "ept" | "ec", ..) => {
                out.push(Inline::Close(attribute(&["rid", "startRef", "id"])))
            }
            _ => content(node, out, depth + 1)?,
        }
    }
    Some(())
}

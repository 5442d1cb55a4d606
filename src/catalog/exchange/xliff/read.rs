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

use roxmltree::{Document, Node, ParsingOptions};

use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::limits;
use crate::base::source::{SourceFile, Span};
use crate::catalog::exchange::incoming::{Contents, IncomingUnit, Inline, WrittenId};
use crate::catalog::exchange::stamp::Stamp;

const SAVE_AGAIN: &str = "save it again from the translation tool";

pub(in crate::catalog::exchange) fn read(file: &SourceFile) -> Result<Contents> {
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
    Ok(Contents { language, units })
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
    let mut joined = JoinedSegments::default();
    joined.add(unit)?;
    for child in unit.children() {
        if matches!(name(child), "segment" | "ignorable") {
            joined.add(child)?;
        }
    }

    if !joined.is_translated() {
        joined.target.clear();
    }
    Ok(IncomingUnit {
        id: unit_id(unit),
        source: joined.source,
        target: joined.target,
        needs_review: joined.has_review_state || joined.has_gap,
        stamp: unit.attribute("extradata").and_then(Stamp::recognise),
        span: Span::at(unit.range().start),
    })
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

/// The segments of one unit, put back together. A unit of XLIFF 1.2 is its own only segment.
#[derive(Default)]
struct JoinedSegments {
    source: Vec<Inline>,
    /// Where a segment has no target, its source stands in.
    target: Vec<Inline>,
    /// Some segment has a target.
    has_target: bool,
    /// Some segment is not translated.
    has_gap: bool,
    /// The state of some segment asks for a review.
    has_review_state: bool,
}

impl JoinedSegments {
    fn add(&mut self, segment: Node) -> Result<(), TooDeep> {
        let Some(source) = child_named(segment, "source") else {
            return Ok(());
        };
        let target = child_named(segment, "target").filter(Node::has_children);
        read_content(source, &mut self.source, 0)?;
        read_content(target.unwrap_or(source), &mut self.target, 0)?;

        // An `ignorable` is what lies between sentences, and needs no translation.
        if name(segment) != "ignorable" {
            match target {
                Some(_) => self.has_target = true,
                None => self.has_gap = true,
            }
        }

        let state = State::of(segment, target);
        if matches!(state, State::Initial | State::NeedsReview) {
            self.has_review_state = true;
        }
        // Some tools fill an untranslated target with the source.
        if matches!(state, State::Initial | State::Untranslated) && self.source == self.target {
            self.has_gap = true;
        }
        Ok(())
    }

    fn is_translated(&self) -> bool {
        let is_only_the_source = self.has_gap && self.source == self.target;
        self.has_target && !is_only_the_source
    }
}

/// What the `state` of a segment says about its target.
///
/// | State | A target that is the source | Any other target |
/// |---|---|---|
/// | `Untranslated` | is no translation | is done, as a tool may leave the state alone |
/// | `Initial` | is no translation | needs review |
/// | `NeedsReview` | needs review | needs review |
/// | `Done` | is done | is done |
#[derive(Clone, Copy)]
enum State {
    Untranslated,
    Initial,
    NeedsReview,
    Done,
}

impl State {
    fn of(segment: Node, target: Option<Node>) -> Self {
        let on_target = target.and_then(|target| target.attribute("state"));
        match on_target.or(segment.attribute("state")) {
            Some("new" | "needs-translation") => Self::Untranslated,
            Some("initial") => Self::Initial,
            Some(state) if state.starts_with("needs-") => Self::NeedsReview,
            _ => Self::Done,
        }
    }
}

/// Inline elements nest deeper than any page's could.
struct TooDeep;

/// Adds the text and the inline elements inside `parent` to `parts`.
fn read_content(parent: Node, parts: &mut Vec<Inline>, depth: usize) -> Result<(), TooDeep> {
    if depth > limits::ELEMENT_DEPTH {
        return Err(TooDeep);
    }

    for node in parent.children() {
        if node.is_text() {
            push_text(parts, node.text().unwrap_or_default());
            continue;
        }
        if let Some(character) = code_point(node) {
            push_text(parts, &character.to_string());
            continue;
        }

        // An end or a copy refers to another element, whose id is the one that counts.
        let id = |names: &[&str]| first_attribute(node, names).unwrap_or_default().to_owned();
        match name(node) {
            "g" | "pc" => {
                parts.push(Inline::Open(id(&["id"])));
                read_content(node, parts, depth + 1)?;
                parts.push(Inline::Close(id(&["id"])));
            }
            "x" | "ph" | "it" => parts.push(Inline::Single(id(&["copyOf", "id"]))),
            "bx" | "bpt" | "sc" => parts.push(Inline::Open(id(&["rid", "id"]))),
            "ex" | "ept" | "ec" => parts.push(Inline::Close(id(&["rid", "startRef", "id"]))),
            // Of a tool's own marks, such as `mrk`, only the content matters.
            _ => read_content(node, parts, depth + 1)?,
        }
    }
    Ok(())
}

/// Adds text, and joins it to any text before it.
fn push_text(parts: &mut Vec<Inline>, text: &str) {
    match parts.last_mut() {
        Some(Inline::Text(last)) => last.push_str(text),
        _ => parts.push(Inline::Text(text.to_owned())),
    }
}

/// The character that a node such as `<cp hex="0007"/>` stands for, if it stands for one.
fn code_point(node: Node) -> Option<char> {
    match u32::from_str_radix(node.attribute("hex")?, 16) {
        Ok(number) => char::from_u32(number),
        Err(_) => None,
    }
}

fn name<'d>(node: Node<'d, '_>) -> &'d str {
    node.tag_name().name()
}

fn child_named<'d, 'i>(parent: Node<'d, 'i>, wanted: &str) -> Option<Node<'d, 'i>> {
    parent.children().find(|&child| name(child) == wanted)
}

/// The value of the first of `names` that the node has.
fn first_attribute<'d>(node: Node<'d, '_>, names: &[&str]) -> Option<&'d str> {
    names.iter().find_map(|&name| node.attribute(name))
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

//! Parses a file by its *sections*, each of which is one top-level entry.
//!
//! A section starts at each line that seems to start with a key. If that guess is wrong, if entries
//! refer to each other, or if one has an error, some section is not a clean document with one key.
//! The whole file then counts as one section, which also reports any problem.

use memchr::memmem;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::document::Document;
use super::tree::{NodeId, NodeKind, NodeOrigin, Stored, Tree};
use super::{full_syntax, simple_syntax};
use crate::base::diagnostic::{Diagnostics, Result};
use crate::base::limits;
use crate::base::source::{SourceFile, Span, after, line_start};

/// Where a section starts.
#[derive(Clone, Copy, Default)]
pub struct SectionStart {
    pub offset: usize,
    pub lines_before: usize,
}

/// Finds where each section starts. The first takes in whatever stands above its key.
pub fn section_starts(bytes: &[u8]) -> Vec<SectionStart> {
    let mut starts = vec![SectionStart::default()];
    let mut is_past_first_key = bytes.first().copied().is_some_and(may_start_a_key);

    for (line, newline) in memchr::memchr_iter(b'\n', bytes).enumerate() {
        let offset = newline + 1;
        if !bytes.get(offset).copied().is_some_and(may_start_a_key) {
            continue;
        }
        if is_past_first_key {
            starts.push(SectionStart {
                offset,
                lines_before: line + 1,
            });
        }
        is_past_first_key = true;
    }
    starts
}

/// The others start a comment, a list item, a directive, or the end of a document.
fn may_start_a_key(byte: u8) -> bool {
    !byte.is_ascii_whitespace() && !matches!(byte, b'#' | b'-' | b'%' | b'.')
}

impl Document {
    /// Returns the first error in the file, and records any warnings.
    pub fn parse(file: SourceFile, problems: &mut Diagnostics) -> Result<Self> {
        let tree = match parse_all_sections(&file) {
            Some(tree) => tree,
            None => {
                let whole = Span::new(0, file.text().len());
                full_syntax::parse(&file, whole, limits::ALIAS_VALUES, problems)?
            }
        };
        Ok(Self { file, tree })
    }

    /// Parses one section, if it is sure to mean the same on its own as within its file.
    pub fn of_section(file: SourceFile) -> Option<Self> {
        let mut tree = parse_section(&file, Span::new(0, file.text().len()))?;

        // Thousands of sections are held at once, and a copy has no spare room.
        tree.nodes = tree.nodes.clone();
        Some(Self { file, tree })
    }
}

fn parse_all_sections(file: &SourceFile) -> Option<Tree> {
    let text = file.text();
    let mut sections = Vec::new();
    let mut end = text.len();
    for start in section_starts(text.as_bytes()).iter().rev() {
        sections.push(Span::new(start.offset, end));
        end = start.offset;
    }

    let parse = |&section: &Span| parse_section(file, section);
    let trees: Option<Vec<Tree>> = sections.par_iter().rev().map(parse).collect();
    join(&trees?, text)
}

/// The tree of a file from those of its sections.
fn join(sections: &[Tree], text: &str) -> Option<Tree> {
    let first = sections.first()?[NodeId::ROOT].span;
    let last = sections.last()?[NodeId::ROOT].span;

    let mut tree = Tree::with_capacity(sections.iter().map(|one| one.nodes.len()).sum());
    tree.nodes
        .push(Stored::new(NodeKind::Map, first.through(last)));

    let mut keys = FxHashSet::default();
    for section in sections {
        // A repeated key can only be settled with the whole map in view.
        if !keys.insert(section.text(NodeId::ROOT.next(), text)) {
            return None;
        }
        tree.append_entries_of(section);
    }
    tree.extend_to_last(NodeId::ROOT);
    Some(tree)
}

fn parse_section(file: &SourceFile, section: Span) -> Option<Tree> {
    let tree = simple_syntax::parse(file, section).or_else(|| parse_alone(file, section))?;

    let root = &tree[NodeId::ROOT];
    let is_block_map = root.kind == NodeKind::Map && root.origin == NodeOrigin::Written;
    if !is_block_map || tree.keys(NodeId::ROOT).count() != 1 {
        return None;
    }

    let key = &tree[NodeId::ROOT.next()];
    let is_at_line_start = line_start(file.text(), key.span.start()) == key.span.start();
    (key.origin == NodeOrigin::Written && is_at_line_start).then_some(tree)
}

/// The tree of a section with any syntax, unless it has a problem or a say in other sections.
fn parse_alone(file: &SourceFile, section: Span) -> Option<Tree> {
    // An alias is an error here, because the limit on aliases holds for the file as a whole.
    let mut problems = Diagnostics::default();
    let tree = full_syntax::parse(file, section, 0, &mut problems).ok()?;

    let text = section.of(file.text());
    let key_start = tree[NodeId::ROOT]
        .span
        .start()
        .checked_sub(section.start())?;
    let entry = after(text, key_start).as_bytes();
    let has = |mark: &str| memmem::find(entry, mark.as_bytes()).is_some();

    let has_directive = text.starts_with('%') || text.contains("\n%");
    let ends_document = has("\n---") || has("\n...");
    // A lone carriage return ends a line, after which either of those may stand.
    let has_odd_line_end = text.replace("\r\n", "").contains('\r');

    let affects_others =
        has_directive || ends_document || has_odd_line_end || text.starts_with('\u{feff}');
    (problems.is_empty() && !affects_others).then_some(tree)
}

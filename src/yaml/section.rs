//! Divides a file into *sections*, each one top-level entry, which are parsed on their own.
//!
//! A section starts at each line that seems to start with a key. If that guess is wrong, or if
//! entries refer to each other, some section is not a clean document with one key. The file must
//! then be parsed whole.

use memchr::memmem;

use super::document::Document;
use super::load::load_part;
use super::tree::{Kind, NodeId, Origin};
use crate::base::diagnostic::Diagnostics;
use crate::base::source::{SourceFile, Span, after, line_start};

/// Where a section starts.
#[derive(Clone, Copy, Default)]
pub struct SectionStart {
    pub offset: usize,
    pub lines_before: usize,
}

/// Finds the sections after the first, which takes in whatever stands above its key.
pub fn later_sections(bytes: &[u8]) -> Vec<SectionStart> {
    let mut starts = Vec::new();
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
    /// Parses a section, if it is sure to mean the same on its own as within its file.
    pub fn of_section(file: SourceFile) -> Option<Self> {
        let text = file.text();
        let mut problems = Diagnostics::default();
        let mut tree = load_part(&file, Span::new(0, text.len()), &mut problems).ok()?;

        let root = &tree[NodeId::ROOT];
        let is_block_map = root.kind == Kind::Map && root.origin == Origin::Written;
        if !problems.is_empty() || !is_block_map || tree.keys(NodeId::ROOT).count() != 1 {
            return None;
        }

        let key = &tree[NodeId::ROOT.next()];
        let start = key.span.start();
        if key.origin != Origin::Written || line_start(text, start) != start {
            return None;
        }
        if affects_other_sections(text, start) {
            return None;
        }

        // Thousands of sections are held at once, and a copy has no spare room.
        tree.nodes = tree.nodes.clone();
        Some(Self {
            file,
            tree,
            is_in_parts: false,
        })
    }
}

/// Whether the section has a directive or a byte-order mark, or ends the document.
fn affects_other_sections(text: &str, key_start: usize) -> bool {
    let entry = after(text, key_start).as_bytes();
    let has = |mark: &str| memmem::find(entry, mark.as_bytes()).is_some();

    let (header, _) = text.split_at(key_start);
    let has_directive = header.lines().any(|line| line.starts_with('%'));
    has_directive || text.starts_with('\u{feff}') || has("\n---") || has("\n...")
}

//! Holds the fast ways of parsing to granit-parser's result, for the tests and the fuzzer.

use super::document::Document;
use super::tree::{NodeKind, NodeOrigin, Tree};
use super::{full_syntax, simple_syntax};
use crate::base::diagnostic::Diagnostics;
use crate::base::limits;
use crate::base::source::{SourceFile, Span};

/// Panics unless the fast path and parsing by sections give the values, ranges, comments and
/// problems that granit-parser gives for the whole text. Returns whether the fast path took it.
pub fn assert_parsers_agree(text: &str) -> bool {
    let file = SourceFile::new("de.yaml", text);
    let whole = Span::new(0, text.len());

    let mut warnings = Diagnostics::default();
    let expected = full_syntax::parse(&file, whole, limits::ALIAS_VALUES, &mut warnings);
    let expected = expected.map(|tree| describe(&tree, text));

    let mut by_sections_warnings = Diagnostics::default();
    let by_sections = Document::parse(file.clone(), &mut by_sections_warnings);
    assert_eq!(
        by_sections.map(|found| describe(&found.tree, text)),
        expected
    );
    assert_eq!(by_sections_warnings, warnings);

    let Some(fast) = simple_syntax::parse(&file, whole) else {
        return false;
    };
    assert_eq!(Ok(describe(&fast, text)), expected);
    true
}

/// All that a reader can learn of a node.
#[derive(Debug, PartialEq)]
struct Observed {
    kind: NodeKind,
    origin: NodeOrigin,
    span: Span,
    size: u32,
    text: String,
}

fn describe(tree: &Tree, source: &str) -> (Vec<Observed>, Vec<Span>) {
    let mut nodes = Vec::new();
    for (id, node) in tree.nodes.iter() {
        nodes.push(Observed {
            kind: node.kind,
            origin: node.origin,
            span: node.span,
            size: node.size,
            text: tree.text(id, source).to_owned(),
        });
    }
    (nodes, tree.comments.clone())
}

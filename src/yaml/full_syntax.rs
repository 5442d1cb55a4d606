//! Parses any YAML with granit-parser, and hands each of its events to a [`Builder`].

use granit_parser::{Event, Options, Parser, ScalarStyle, StrInput, StructureStyle};

use super::builder::{AnchorId, Builder};
use super::tree::{NodeKind, NodeOrigin, Stored, Tree};
use super::{keys, slips};
use crate::base::diagnostic::{Diagnostics, Result};
use crate::base::source::{SourceFile, Span, before};

/// `copy_limit` is the number of values that aliases and merges may add.
pub(super) fn parse(
    file: &SourceFile,
    part: Span,
    copy_limit: usize,
    problems: &mut Diagnostics,
) -> Result<Tree> {
    let mut builder = Builder::new(file, part.len(), copy_limit);
    let mut options = Options::default();
    options.max_buffered_comment_events = usize::MAX;

    // The parser counts its offsets from the start of the part.
    for parsed in Parser::with_options(StrInput::new(part.of(file.text())), options) {
        // An event is large, so it is read where it lies.
        let (event, position) = parsed.as_ref().map_err(|error| {
            let offset = part.start() + error.marker().byte_offset().unwrap_or_default();
            slips::explain(file, offset, &error.info())
        })?;

        let range = position.byte_range().unwrap_or_default();
        let span = Span::new(range.start, range.end).shifted(part.start());
        add_event(&mut builder, event, span)?;
    }

    Ok(builder.finish(problems))
}

fn add_event(builder: &mut Builder, event: &Event, mut span: Span) -> Result<()> {
    let file = builder.file;

    match *event {
        Event::Scalar {
            ref value,
            style,
            anchor_id,
            ref tag,
            ..
        } => {
            if tag.as_ref().is_some_and(|tag| !tag.is_yaml_core_schema()) {
                let cause = "YAML reads a leading `!` as a tag";
                return Err(slips::explain(file, span.start(), cause));
            }

            let kind = scalar_kind(style, value, span, tag.is_some());
            if kind == NodeKind::Block {
                span = without_trailing_space(file.text(), span);
            }
            builder.scalar(kind, value, span, AnchorId(anchor_id))?;
        }
        Event::MappingStart {
            style, anchor_id, ..
        } => builder.open(collection(NodeKind::Map, style, span), AnchorId(anchor_id))?,
        Event::SequenceStart {
            style, anchor_id, ..
        } => builder.open(collection(NodeKind::List, style, span), AnchorId(anchor_id))?,
        Event::MappingEnd { .. } | Event::SequenceEnd { .. } => {
            if let Some(closed) = builder.close(span)
                && builder.tree[closed].kind == NodeKind::Map
            {
                keys::settle(builder, closed)?;
            }
        }
        Event::Alias { anchor_id, .. } => builder.alias(AnchorId(anchor_id), span)?,
        Event::Comment { .. } => builder.tree.comments.push(span.trimmed(file.text())),
        _ => {}
    }
    Ok(())
}

fn scalar_kind(style: ScalarStyle, text: &str, span: Span, has_tag: bool) -> NodeKind {
    match style {
        ScalarStyle::Plain { .. } if span.is_empty() => NodeKind::Null,
        ScalarStyle::Plain { .. } if has_tag => NodeKind::Plain,
        ScalarStyle::Plain { .. } => NodeKind::of_plain(text),
        ScalarStyle::SingleQuoted { .. } | ScalarStyle::DoubleQuoted { .. } => NodeKind::Quoted,
        _ => NodeKind::Block,
    }
}

fn collection(kind: NodeKind, style: StructureStyle, span: Span) -> Stored {
    let mut node = Stored::new(kind, span);
    if style == StructureStyle::Flow {
        node.origin = NodeOrigin::Flow;
    }
    node
}

/// The parser counts the blank lines after a block scalar as part of it, but an edit must not.
fn without_trailing_space(source: &str, span: Span) -> Span {
    let end = before(source, span.end()).trim_ascii_end().len();
    Span::new(span.start().min(end), end)
}

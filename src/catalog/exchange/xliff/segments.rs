//! Puts the segments of an XLIFF unit back together.
//!
//! Tools split a unit into sentences: with `segment` elements in 2.0, and in 1.2 with `mrk` elements
//! in the `seg-source` and the `target`. Where a segment is not translated, its source stands in,
//! and the unit needs review. A unit with no translated segment has no translation.

use roxmltree::Node;
use rustc_hash::FxHashMap;

use super::tree::{child_named, first_attribute, name};
use crate::base::limits;
use crate::catalog::exchange::incoming::{IncomingUnit, Inline, is_blank};

/// Inline elements nest deeper than any page's could.
pub(super) struct TooDeep;

/// A unit with only what its segments tell. It is approved if each translated segment has a state
/// that only a review gives.
pub(super) fn join(unit: Node) -> Result<IncomingUnit, TooDeep> {
    // A unit of XLIFF 1.2 holds its source itself.
    let mut segments = Vec::new();
    for node in std::iter::once(unit).chain(unit.children()) {
        let may_hold_source = node == unit || matches!(name(node), "segment" | "ignorable");
        if may_hold_source && let Some(source) = child_named(node, "source") {
            segments.push(Segment::read(node, source, segments.len() + 1)?);
        }
    }

    let mut joined = IncomingUnit::default();
    for segment in &segments {
        append(&mut joined.source, &segment.source);
    }
    if !segments.iter().any(|segment| segment.state.is_some()) {
        return Ok(joined);
    }

    segments.sort_by_key(|segment| segment.order);
    joined.is_approved = true;
    for segment in &segments {
        append(&mut joined.target, &segment.target);
        joined.is_partial |= segment.is_partial;
        if let Some(state) = segment.state {
            joined.needs_review |=
                matches!(state, XliffState::Untranslated | XliffState::NeedsReview);
            joined.is_approved &= state == XliffState::Reviewed;
        }
    }
    joined.needs_review |= joined.is_partial;
    Ok(joined)
}

/// A source with its target.
struct Segment {
    source: Vec<Inline>,
    target: Vec<Inline>,
    /// The place of its target among those of the unit, from 1.
    order: usize,
    /// A segment that is not translated has none.
    state: Option<XliffState>,
    is_partial: bool,
}

impl Segment {
    fn read(node: Node, source: Node, position: usize) -> Result<Self, TooDeep> {
        let source = InlineContent::read(source, None)?.parts;
        let target_node = child_named(node, "target");
        let target = match target_node {
            Some(target) => InlineContent::read(target, child_named(node, "seg-source"))?,
            None => InlineContent::default(),
        };

        let order = target_node.and_then(|target| target.attribute("order"));
        let order = order.and_then(|number| number.trim().parse().ok());
        let mut segment = Self {
            target: source.clone(),
            source,
            order: order.unwrap_or(position),
            state: None,
            is_partial: false,
        };

        // An `ignorable` is what lies between sentences, and needs no translation.
        if name(node) == "ignorable" {
            if target_node.is_some() {
                segment.target = target.parts;
            }
            return Ok(segment);
        }

        let state = XliffState::of(node, target_node);
        // Some tools fill an untranslated target with the source.
        let is_only_the_source =
            state == XliffState::Untranslated && target.parts == segment.source;
        if target.is_empty() || is_only_the_source {
            segment.is_partial = !is_blank(&segment.source);
            return Ok(segment);
        }

        segment.state = Some(state);
        segment.is_partial = target.lacks_a_sentence();
        segment.target = target.parts;
        Ok(segment)
    }
}

/// What the `state` of a segment says about its target.
///
/// | State | A target that is the source | Any other target |
/// |---|---|---|
/// | `Untranslated` | is no translation | needs review |
/// | `NeedsReview` | needs review | needs review |
/// | `Done`, `Reviewed` | is done | is done |
#[derive(Clone, Copy, PartialEq, Eq)]
enum XliffState {
    /// Weblate also writes this for a translation that "needs editing".
    Untranslated,
    NeedsReview,
    Done,
    Reviewed,
}

impl XliffState {
    fn of(segment: Node, target: Option<Node>) -> Self {
        let on_target = target.and_then(|target| target.attribute("state"));
        match on_target.or(segment.attribute("state")) {
            Some("new" | "needs-translation" | "initial") => Self::Untranslated,
            Some(state) if state.starts_with("needs-") => Self::NeedsReview,
            Some("reviewed" | "signed-off" | "final") => Self::Reviewed,
            _ => Self::Done,
        }
    }
}

/// The text and the inline elements of a source or a target.
#[derive(Default)]
struct InlineContent<'d, 'i> {
    parts: Vec<Inline>,
    /// The sentences of the `seg-source` that have not been met in the target, by their `mid`.
    unmet: FxHashMap<&'d str, Node<'d, 'i>>,
    filled_sentences: usize,
    empty_sentences: usize,
}

impl<'d, 'i> InlineContent<'d, 'i> {
    fn read(node: Node, segmented_source: Option<Node<'d, 'i>>) -> Result<Self, TooDeep> {
        let mut content = Self::default();
        if let Some(source) = segmented_source {
            for sentence in source.descendants().filter(|&node| is_sentence(node)) {
                let id = sentence.attribute("mid").unwrap_or_default();
                content.unmet.insert(id, sentence);
            }
        }

        content.add_children(node, 0)?;
        Ok(content)
    }

    fn is_empty(&self) -> bool {
        let has_only_empty_sentences = self.empty_sentences > 0 && self.filled_sentences == 0;
        has_only_empty_sentences || is_blank(&self.parts)
    }

    /// A target without any marks is whole, whatever the `seg-source` says.
    fn lacks_a_sentence(&self) -> bool {
        self.empty_sentences > 0 || (self.filled_sentences > 0 && !self.unmet.is_empty())
    }

    fn add_children(&mut self, parent: Node, depth: usize) -> Result<(), TooDeep> {
        if depth > limits::ELEMENT_DEPTH {
            return Err(TooDeep);
        }

        for node in parent.children() {
            if node.is_text() {
                push_text(&mut self.parts, node.text().unwrap_or_default());
            } else if let Some(character) = code_point(node) {
                push_text(&mut self.parts, &character.to_string());
            } else if is_sentence(node) {
                self.add_sentence(node, depth + 1)?;
            } else {
                self.add_element(node, depth + 1)?;
            }
        }
        Ok(())
    }

    fn add_sentence(&mut self, mark: Node, depth: usize) -> Result<(), TooDeep> {
        let source = self.unmet.remove(mark.attribute("mid").unwrap_or_default());
        let mut own = InlineContent::default();
        own.add_children(mark, depth)?;

        if !is_blank(&own.parts) {
            self.filled_sentences += 1;
            append(&mut self.parts, &own.parts);
            return Ok(());
        }

        self.empty_sentences += 1;
        if let Some(source) = source {
            append(&mut self.parts, &InlineContent::read(source, None)?.parts);
        }
        Ok(())
    }

    fn add_element(&mut self, node: Node, depth: usize) -> Result<(), TooDeep> {
        // An end or a copy refers to another element, whose id is the one that counts.
        let id = |names: &[&str]| first_attribute(node, names).unwrap_or_default().to_owned();

        let part = match name(node) {
            "g" | "pc" => {
                self.parts.push(Inline::Open(id(&["id"])));
                self.add_children(node, depth)?;
                Inline::Close(id(&["id"]))
            }
            "x" | "ph" | "it" => Inline::Single(id(&["copyOf", "id"])),
            "bx" | "bpt" | "sc" => Inline::Open(id(&["rid", "id"])),
            "ex" | "ept" | "ec" => Inline::Close(id(&["rid", "startRef", "id"])),
            // Of a tool's own marks, only the content matters.
            _ => return self.add_children(node, depth),
        };
        self.parts.push(part);
        Ok(())
    }
}

fn is_sentence(node: Node) -> bool {
    name(node) == "mrk" && node.attribute("mtype") == Some("seg")
}

fn append(parts: &mut Vec<Inline>, more: &[Inline]) {
    for part in more {
        match part {
            Inline::Text(text) => push_text(parts, text),
            element => parts.push(element.clone()),
        }
    }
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

//! Recognizes *chords*: keys that are pressed together, as in `<kbd>Ctrl</kbd>+<kbd>C</kbd>`.
//!
//! If each had a direction of its own, a right-to-left page would show them as `C+Ctrl`.

use crate::html::escape::{Context, decode};
use crate::html::{Document, Element, TokenKind};
use crate::message::elements::is_block;

/// Whether two keys are siblings with at most a plus or a hyphen between them, which may have a
/// `span` around it.
pub fn are_joined(document: &Document, one: Element, next: Element) -> bool {
    if one.parent().map(Element::id) != next.parent().map(Element::id) {
        return false;
    }

    let Some((_, end)) = one.self_contained() else {
        return false;
    };
    let Some((start, _)) = next.self_contained() else {
        return false;
    };
    let Some(between) = document.tokens().get(end + 1..start) else {
        return false;
    };

    let mut joiner = String::new();
    for token in between {
        match token.kind {
            TokenKind::Blank | TokenKind::MarkerStart { .. } | TokenKind::MarkerEnd => {}
            TokenKind::Start(id) | TokenKind::End(id) if document.own_element(id).is("span") => {}
            TokenKind::Text { .. } => {
                joiner += decode(token.span.of(document.text()), Context::Text).trim();
            }
            _ => return false,
        }
    }
    matches!(joiner.as_str(), "" | "+" | "-")
}

/// The inline element that holds the keys from `first` to `last` and nothing else, if there is one.
/// A block is left out, since a `dir` would also change how it is aligned.
pub fn holder_of<'d>(
    document: &Document,
    first: Element<'d>,
    last: Element,
) -> Option<Element<'d>> {
    let parent = first.parent()?;
    let content = parent.inner()?.trimmed(document.text());

    let is_filled =
        content.start() == first.outer()?.start() && content.end() == last.outer()?.end();
    (is_filled && !is_block(parent)).then_some(parent)
}

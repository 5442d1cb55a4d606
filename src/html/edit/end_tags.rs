//! Finds the end tags that the source omits at a place, so that an edit can write them out.
//!
//! At the end of `<li><p>A`, these are `</p></li>`.

use crate::html::document::Document;
use crate::html::element::Element;
use crate::html::tree::TokenKind;

/// The elements inside `parent` that end at `offset` without an end tag, innermost first.
pub fn left_open_before<'d>(
    document: &'d Document,
    offset: usize,
    parent: Option<Element>,
) -> Vec<Element<'d>> {
    let mut left_open = Vec::new();
    let mut next = last_element_before(document, offset);
    while let Some(element) = next {
        if parent.is_some_and(|parent| element.contains(parent.id())) {
            break;
        }
        if element.extent().omits_end_tag() {
            left_open.push(element);
        }
        next = element.parent();
    }
    left_open
}

/// The element that the last tag or text before `offset` belongs to.
fn last_element_before<'d>(document: &'d Document, offset: usize) -> Option<Element<'d>> {
    let tokens = document.tokens();
    let earlier = tokens.partition_point(|token| token.span.start() < offset);

    for token in tokens.iter().take(earlier).rev() {
        match token.kind {
            TokenKind::Start(id) | TokenKind::End(id) => return Some(document.own_element(id)),
            TokenKind::Text { parent } => return parent.map(|id| document.own_element(id)),
            _ => {}
        }
    }
    None
}

/// The end tags of `elements`, one after the other.
pub fn spell_out(elements: &[Element]) -> String {
    let mut tags = String::new();
    for element in elements {
        tags.push_str("</");
        tags.push_str(element.name());
        tags.push('>');
    }
    tags
}

//! The `keep` of a sync rule: parts of a destination's node that outlast the copy.
//!
//! For each selector, the destination's first match takes the place of the source's first match,
//! its second that of the second, and so on. Matches that the source has no place for go to the
//! end of the node, so that none is lost.

use rustc_hash::FxHashSet;

use crate::base::diagnostic::Result;
use crate::catalog::PlacedSelector;
use crate::html::edit::{self, Edit, Markup, Position};
use crate::html::{Element, ElementId};

/// A kept part of the destination, and the element of the source whose place it takes.
struct Replacement<'e> {
    slot: Element<'e>,
    kept: Markup,
}

/// The text of the source page, with the kept parts of the destination's node `old` put into the
/// source's node `new`.
pub(super) fn apply(keep: &[PlacedSelector], new: Element, old: Element) -> Result<String> {
    let slots_by_selector = outermost_matches(keep, new);
    let kept_by_selector = outermost_matches(keep, old);

    let mut replacements = Vec::new();
    let mut left_over = Vec::new();
    for (slots, kept) in slots_by_selector.into_iter().zip(kept_by_selector) {
        let mut slots = slots.into_iter();
        for element in kept {
            match slots.next() {
                Some(slot) => {
                    let kept = Markup::of(element)?;
                    replacements.push(Replacement { slot, kept });
                }
                None => left_over.push(element),
            }
        }
    }

    // Ids are in document order, which the parts keep whichever selector matched them.
    left_over.sort_by_key(|element| element.id());
    let end = End::of(new);
    let mut additions = Vec::new();
    for element in left_over {
        let mut markup = Markup::of(element)?;
        markup.html.insert_str(0, &end.indentation);
        additions.push(markup);
    }

    let mut edits = Vec::new();
    for markup in &additions {
        edits.push((end.anchor, Edit::Insert(end.position, markup)));
    }
    for replacement in &replacements {
        edits.push((replacement.slot, Edit::Replace(&replacement.kept)));
    }
    edit::apply(new.document(), edits)
}

/// For each selector, its matches inside `root`. A match inside another is kept along with that
/// one, and so is left out. An element that several selectors match belongs to the first.
fn outermost_matches<'e>(keep: &[PlacedSelector], root: Element<'e>) -> Vec<Vec<Element<'e>>> {
    let mut by_selector = Vec::new();
    let mut matched = FxHashSet::<ElementId>::default();
    for target in keep {
        let mut matches = root.document().select(&target.selector);
        matches.retain(|element| element.id() != root.id() && root.contains(element.id()));

        matched.extend(matches.iter().map(|element| element.id()));
        by_selector.push(matches);
    }

    let mut claimed = FxHashSet::default();
    for matches in &mut by_selector {
        matches.retain(|element| {
            let mut ancestors = element.ancestors();
            !ancestors.any(|ancestor| matched.contains(&ancestor.id()))
        });
        matches.retain(|element| claimed.insert(element.id()));
    }
    by_selector
}

/// Where and how to add an element at the end of a node.
struct End<'e> {
    anchor: Element<'e>,
    position: Position,
    /// The line end and indentation that go before each added element.
    indentation: String,
}

impl<'e> End<'e> {
    /// If the node ends with a child, additions follow that child and line up with it. The node's
    /// end tag then keeps its own line.
    fn of(node: Element<'e>) -> Self {
        let text = node.document().text();
        let content_end = node.inner().map(|inner| inner.trimmed(text).end());

        for descendant in node.subtree().skip(1) {
            if descendant.outer().map(|span| span.end()) == content_end {
                return Self {
                    anchor: descendant,
                    position: Position::After,
                    indentation: edit::indentation(descendant).unwrap_or_default(),
                };
            }
        }
        Self {
            anchor: node,
            position: Position::Append,
            indentation: String::new(),
        }
    }
}

//! Turns the parser's tree into a list of elements in tree order.
//!
//! rcdom finds a sibling by searching, while in the list every relative is one look-up away. The
//! walk keeps a stack of its own, and takes the tree apart as it goes.

use markup5ever_rcdom::{Handle, NodeData};

use super::sink::{Excess, NodeId, Notes, PlacedText, Sink};
use crate::base::ids::{Id, IdVec};
use crate::base::limits;
use crate::html::tree::{ElementData, ElementId, Extent};

/// The elements of a page, before their extents are known.
pub struct FlatTree {
    pub elements: IdVec<ElementId, ElementData>,
    /// Whether the parser moved each element or its children.
    pub was_moved: IdVec<ElementId, bool>,
    /// The element that each node became. The root has none, nor has a node that left the tree.
    pub element_of: IdVec<NodeId, Option<ElementId>>,
    pub texts: Vec<PlacedText>,
    pub is_fragment: bool,
}

/// A node whose children are being listed.
struct Level {
    /// The root has no id.
    parent: Option<ElementId>,
    remaining: std::vec::IntoIter<Handle>,
    latest_child: Option<ElementId>,
}

impl Level {
    fn inside(node: &Handle, id: Option<ElementId>) -> Self {
        Self {
            parent: id,
            remaining: node.children.take().into_iter(),
            latest_child: None,
        }
    }
}

/// Lists the elements that the sink received, unless the page exceeds a limit.
pub fn flatten(sink: Sink, is_fragment: bool) -> Result<FlatTree, Excess> {
    if let Some(excess) = sink.excess.get() {
        return Err(excess);
    }

    let notes = sink.notes.take();
    let mut tree = FlatTree {
        elements: IdVec::from(Vec::with_capacity(notes.len())),
        was_moved: IdVec::from(Vec::with_capacity(notes.len())),
        element_of: IdVec::from(vec![None; notes.len()]),
        texts: sink.texts.take(),
        is_fragment,
    };

    let mut levels = vec![Level::inside(&root(&sink, is_fragment), None)];
    while let Some(level) = levels.last_mut() {
        let Some(child) = level.remaining.next() else {
            if let Some(parent) = level.parent {
                tree.elements[parent].subtree_end = tree.elements.next_id();
            }
            levels.pop();
            continue;
        };

        let node = sink.id_of(&child);
        let Some(id) = tree.add(&child, &notes[node], level) else {
            continue;
        };
        tree.element_of[node] = Some(id);

        // Moving elements can make the tree deeper than the sink saw it grow.
        if levels.len() > limits::ELEMENT_DEPTH {
            return Err(Excess::Depth);
        }
        levels.push(Level::inside(&child, Some(id)));
    }
    Ok(tree)
}

/// The node whose children are the top-level elements. The parser wraps a fragment in an `html`
/// element, which is no part of it.
fn root(sink: &Sink, is_fragment: bool) -> Handle {
    let document = sink.root();
    if is_fragment && let Some(wrapper) = document.children.borrow().first() {
        return wrapper.clone();
    }
    document.clone()
}

impl FlatTree {
    /// Adds `node` as the next child of `level`, if it is an element.
    fn add(&mut self, node: &Handle, notes: &Notes, level: &mut Level) -> Option<ElementId> {
        let NodeData::Element { name, attrs, .. } = &node.data else {
            return None;
        };

        let id = self.elements.next_id();
        self.elements.push(ElementData {
            name: name.clone(),
            attributes: attrs.take(),
            parent: level.parent,
            previous_sibling: level.latest_child,
            subtree_end: id,
            has_text: notes.has_text,
            tag: notes.tag.map(Id::index),
            extent: Extent::implied_at(notes.made_at.index()),
            is_untidy: false,
        });
        self.was_moved.push(notes.was_moved);

        level.latest_child = Some(id);
        Some(id)
    }
}

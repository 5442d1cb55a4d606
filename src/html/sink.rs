//! Builds the rcdom tree, and notes beside it what ties each node to the source.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

use html5ever::interface::{ElementFlags, NodeOrText, QuirksMode, TreeSink};
use html5ever::tendril::StrTendril;
use html5ever::{Attribute, ExpandedName, QualName};
use markup5ever_rcdom::{Handle, NodeData, RcDom};
use rustc_hash::FxHashMap;

use super::document::{ElementData, ElementId, Extent};
use crate::base::limits;

/// An rcdom node with its index into the notes. The document is number 0.
#[derive(Clone)]
pub struct Node {
    handle: Handle,
    pub number: usize,
}

#[derive(Default)]
pub struct Notes {
    /// The index of the token that was being read when the node was made.
    pub made_at: usize,
    pub tag: Option<usize>,
    pub moved: bool,
    has_text: bool,
    depth: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Excess {
    Depth,
    Elements,
    Attributes,
}

pub struct Sink {
    dom: RcDom,
    /// Holds on to every element, so that no address is used twice.
    nodes: RefCell<Vec<(Handle, Notes)>>,
    numbers: RefCell<FxHashMap<usize, usize>>,
    /// For each text token that was placed: its index and its parent's number.
    pub text_parents: RefCell<Vec<(usize, usize)>>,
    pub token: Cell<usize>,
    /// The node whose name was asked for last.
    pub last_named: Cell<usize>,
    pub excess: Cell<Option<Excess>>,
}

fn address(handle: &Handle) -> usize {
    Rc::as_ptr(handle).addr()
}

fn parent_of(handle: &Handle) -> Option<Handle> {
    let parent = handle.parent.take();
    handle.parent.set(parent.clone());
    parent?.upgrade()
}

/// rcdom searches from the first child, which is quadratic when the parser works on the last.
fn position_in(parent: &Handle, child: &Handle) -> Option<usize> {
    parent
        .children
        .borrow()
        .iter()
        .rposition(|sibling| Rc::ptr_eq(sibling, child))
}

impl Sink {
    pub fn new(elements: usize) -> Self {
        let (dom, mut nodes) = (RcDom::default(), Vec::with_capacity(elements));
        nodes.push((dom.document.clone(), Notes::default()));
        Self {
            nodes: RefCell::new(nodes),
            dom,
            numbers: RefCell::new(FxHashMap::with_capacity_and_hasher(
                elements,
                Default::default(),
            )),
            text_parents: RefCell::new(Vec::with_capacity(elements)),
            token: Cell::new(0),
            last_named: Cell::new(0),
            excess: Cell::new(None),
        }
    }

    fn note<T: Default>(&self, number: usize, with: impl FnOnce(&mut Notes) -> T) -> T {
        self.nodes
            .borrow_mut()
            .get_mut(number)
            .map(|(_, notes)| with(notes))
            .unwrap_or_default()
    }

    fn node_of(&self, handle: Handle) -> Node {
        let number = self
            .numbers
            .borrow()
            .get(&address(&handle))
            .copied()
            .unwrap_or(0);
        Node { handle, number }
    }

    /// Ties the current token, a start tag named `name`, to the element that it made.
    pub fn claim(&self, name: &str) -> Option<usize> {
        let mut nodes = self.nodes.borrow_mut();
        let number = nodes.len() - 1;
        let (handle, notes) = nodes.last_mut()?;
        let NodeData::Element { name: made, .. } = &handle.data else {
            return None;
        };
        let same =
            name.eq_ignore_ascii_case(&made.local) || name == "image" && &made.local == "img";
        (same && notes.made_at == self.token.get()).then(|| {
            notes.tag = Some(self.token.get());
            number
        })
    }

    /// Text stays out of the tree. The parser is fed the token's index in place of its words.
    fn place(&self, parent: &Node, position: usize, child: NodeOrText<Node>) {
        match child {
            NodeOrText::AppendText(text) => {
                self.note(parent.number, |notes| notes.has_text = true);
                let placed = text.parse().ok().map(|token| (token, parent.number));
                self.text_parents.borrow_mut().extend(placed);
            }
            NodeOrText::AppendNode(comment) if comment.number == 0 => {}
            NodeOrText::AppendNode(child) => {
                let depth = self.note(parent.number, |notes| notes.depth) + 1;
                self.note(child.number, |notes| notes.depth = depth);
                if depth > limits::ELEMENT_DEPTH {
                    self.excess.set(Some(Excess::Depth));
                }
                self.remove_from_parent(&child);
                child.handle.parent.set(Some(Rc::downgrade(&parent.handle)));
                let mut children = parent.handle.children.borrow_mut();
                let position = position.min(children.len());
                children.insert(position, child.handle);
            }
        }
    }

    /// Lists the elements in tree order. A fragment's stand-in root is left out.
    pub fn flatten(&self, is_fragment: bool) -> Result<Flat, Excess> {
        let mut nodes = self.nodes.take();
        let mut flat = Flat {
            elements: Vec::with_capacity(nodes.len()),
            moved: Vec::new(),
            ids: vec![None; nodes.len()],
            is_fragment,
        };
        let top = self
            .dom
            .document
            .children
            .borrow()
            .first()
            .filter(|_| is_fragment)
            .cloned();
        let top = top.unwrap_or_else(|| self.dom.document.clone());
        // For each open element: its id, its remaining children and its latest child.
        let mut open = vec![(
            None::<ElementId>,
            top.children.take().into_iter(),
            None::<ElementId>,
        )];
        while let Some((parent, children, latest)) = open.last_mut() {
            let (parent, id) = (*parent, ElementId(flat.elements.len() as u32));
            let Some(child) = children.next() else {
                if let Some(done) = parent.and_then(|id| flat.elements.get_mut(id.index())) {
                    done.past = id;
                }
                open.pop();
                continue;
            };
            let Node { handle, number } = self.node_of(child);
            let NodeData::Element { name, attrs, .. } = &handle.data else {
                continue;
            };
            let notes = nodes
                .get_mut(number)
                .map(|(_, notes)| std::mem::take(notes));
            let notes = notes.unwrap_or_default();
            let previous = latest.replace(id);
            if let Some(previous) = previous.and_then(|id| flat.elements.get_mut(id.index())) {
                previous.next = Some(id);
            }
            flat.elements.push(ElementData {
                name: name.clone(),
                attributes: attrs.take(),
                parent,
                previous,
                next: None,
                past: id,
                has_text: notes.has_text,
                tag: notes.tag,
                extent: Extent::Implied {
                    from: notes.made_at,
                    to: notes.made_at,
                },
                untidy: false,
            });
            flat.moved.push(notes.moved);
            if let Some(slot) = flat.ids.get_mut(number) {
                *slot = Some(id);
            }
            if open.len() > limits::ELEMENT_DEPTH {
                return Err(Excess::Depth);
            }
            open.push((Some(id), handle.children.take().into_iter(), None));
        }
        Ok(flat)
    }
}

pub struct Flat {
    pub elements: Vec<ElementData>,
    /// By element id: whether the parser moved it or its children.
    pub moved: Vec<bool>,
    /// By node number.
    pub ids: Vec<Option<ElementId>>,
    pub is_fragment: bool,
}

impl TreeSink for Sink {
    type Handle = Node;
    type Output = Self;
    type ElemName<'a> = ExpandedName<'a>;

    fn finish(self) -> Self {
        self
    }

    fn parse_error(&self, _: Cow<'static, str>) {}

    fn set_quirks_mode(&self, _: QuirksMode) {}

    fn append_doctype_to_document(&self, _: StrTendril, _: StrTendril, _: StrTendril) {}

    fn get_document(&self) -> Node {
        Node {
            handle: self.dom.document.clone(),
            number: 0,
        }
    }

    fn elem_name<'a>(&'a self, node: &'a Node) -> ExpandedName<'a> {
        self.last_named.set(node.number);
        self.dom.elem_name(&node.handle)
    }

    fn create_element(&self, name: QualName, attrs: Vec<Attribute>, flags: ElementFlags) -> Node {
        if attrs.len() > limits::ATTRIBUTES {
            self.excess.set(Some(Excess::Attributes));
        }
        let handle = self.dom.create_element(name, attrs, flags);
        let mut nodes = self.nodes.borrow_mut();
        let number = nodes.len();
        if number > limits::ELEMENTS {
            self.excess.set(Some(Excess::Elements));
        }
        nodes.push((
            handle.clone(),
            Notes {
                made_at: self.token.get(),
                ..Notes::default()
            },
        ));
        self.numbers.borrow_mut().insert(address(&handle), number);
        Node { handle, number }
    }

    /// Comments stay out of the tree; `place` knows them by their number.
    fn create_comment(&self, _: StrTendril) -> Node {
        self.get_document()
    }

    fn create_pi(&self, _: StrTendril, _: StrTendril) -> Node {
        self.get_document()
    }

    fn append(&self, parent: &Node, child: NodeOrText<Node>) {
        self.place(parent, usize::MAX, child);
    }

    fn append_before_sibling(&self, sibling: &Node, child: NodeOrText<Node>) {
        if let Some(parent) = parent_of(&sibling.handle) {
            let position = position_in(&parent, &sibling.handle).unwrap_or(usize::MAX);
            self.place(&self.node_of(parent), position, child);
        }
    }

    fn append_based_on_parent_node(&self, table: &Node, fallback: &Node, child: NodeOrText<Node>) {
        match parent_of(&table.handle) {
            Some(_) => self.append_before_sibling(table, child),
            None => self.append(fallback, child),
        }
    }

    /// A template's content counts as its children, so that selectors reach into it.
    fn get_template_contents(&self, template: &Node) -> Node {
        template.clone()
    }

    fn same_node(&self, a: &Node, b: &Node) -> bool {
        a.number == b.number
    }

    fn add_attrs_if_missing(&self, node: &Node, attrs: Vec<Attribute>) {
        // A late `<html>` or `<body>` is still where that element's attributes are written.
        self.note(node.number, |notes| {
            notes.tag = notes.tag.or(Some(self.token.get()))
        });
        self.dom.add_attrs_if_missing(&node.handle, attrs);
    }

    fn remove_from_parent(&self, node: &Node) {
        let Some(parent) = node
            .handle
            .parent
            .take()
            .and_then(|parent| parent.upgrade())
        else {
            return;
        };
        if let Some(position) = position_in(&parent, &node.handle) {
            parent.children.borrow_mut().remove(position);
        }
        for number in [node.number, self.node_of(parent).number] {
            self.note(number, |notes| notes.moved = true);
        }
    }

    fn reparent_children(&self, node: &Node, new_parent: &Node) {
        let had_text = self.note(node.number, |notes| std::mem::take(&mut notes.has_text));
        self.note(new_parent.number, |notes| notes.has_text |= had_text);
        self.note(node.number, |notes| notes.moved = true);
        self.dom.reparent_children(&node.handle, &new_parent.handle);
    }

    fn is_mathml_annotation_xml_integration_point(&self, node: &Node) -> bool {
        self.dom
            .is_mathml_annotation_xml_integration_point(&node.handle)
    }
}

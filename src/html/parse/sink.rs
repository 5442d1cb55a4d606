//! Receives the tree from html5ever, and notes beside it what ties each node to the source.
//!
//! The tree itself is rcdom's, and holds only elements. Comments are dropped, and of a text only
//! its token and its parent are kept. Each node has a [`NodeId`], under which its notes are stored.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

use html5ever::interface::{ElementFlags, NodeOrText, QuirksMode, TreeSink};
use html5ever::tendril::StrTendril;
use html5ever::{Attribute, ExpandedName, QualName};
use markup5ever_rcdom::{Handle, NodeData, RcDom};
use rustc_hash::FxHashMap;

use crate::base::ids::{Id, IdVec, define_id};
use crate::base::limits;

define_id! {
    /// A token's position in source order.
    pub struct TokenId;
}

impl TokenId {
    /// The text that the tree builder is fed in place of this token's words.
    pub fn to_stand_in(self) -> StrTendril {
        StrTendril::from_slice(itoa::Buffer::new().format(self.0))
    }

    /// The token that a text stands in for. White space stands in for none.
    fn from_stand_in(text: &str) -> Option<Self> {
        text.parse().ok().map(Self)
    }
}

define_id! {
    /// A node's position in the order in which the parser made them.
    pub struct NodeId;
}

impl NodeId {
    pub const DOCUMENT: Self = Self(0);
}

/// A node as the tree builder holds it: the rcdom node, and the id of its notes.
#[derive(Clone)]
pub struct SinkNode {
    handle: Handle,
    id: NodeId,
}

/// What was seen of one node while the tree was built.
pub struct Notes {
    /// Holding on to every node ensures that no address is used twice.
    handle: Handle,
    /// The token that was being read when the node was made.
    pub made_at: TokenId,
    /// The start tag that holds its attributes.
    pub tag: Option<TokenId>,
    /// Whether the parser moved it or its children, to mend misnested tags.
    pub was_moved: bool,
    pub has_text: bool,
    depth: usize,
}

impl Notes {
    fn new(handle: Handle, made_at: TokenId) -> Self {
        Self {
            handle,
            made_at,
            tag: None,
            was_moved: false,
            has_text: false,
            depth: 0,
        }
    }
}

/// A text token, and the node that the parser put it in.
pub struct PlacedText {
    pub token: TokenId,
    pub parent: NodeId,
}

/// The limit that a page exceeds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Excess {
    Depth,
    Elements,
    Attributes,
}

/// The tree that is being built, with the notes on its nodes.
pub struct Sink {
    dom: RcDom,
    pub notes: RefCell<IdVec<NodeId, Notes>>,
    /// The id of each element, by the address of its rcdom node.
    ids: RefCell<FxHashMap<usize, NodeId>>,
    pub texts: RefCell<Vec<PlacedText>>,
    /// The token that the tree builder is working on. The reader sets it.
    pub current_token: Cell<TokenId>,
    /// The node whose name the tree builder asked for last.
    pub last_named: Cell<NodeId>,
    pub excess: Cell<Option<Excess>>,
}

fn address(handle: &Handle) -> usize {
    Rc::as_ptr(handle).addr()
}

fn parent_of(handle: &Handle) -> Option<Handle> {
    // A `Cell` can only be read by taking its value out.
    let parent = handle.parent.take();
    handle.parent.set(parent.clone());
    parent?.upgrade()
}

/// Searches from the last child. rcdom searches from the first, which is quadratic because the
/// parser works on the last.
fn position_in(parent: &Handle, child: &Handle) -> Option<usize> {
    let children = parent.children.borrow();
    children.iter().rposition(|other| Rc::ptr_eq(other, child))
}

impl Sink {
    pub fn with_capacity(elements: usize) -> Self {
        let dom = RcDom::default();
        let first_token = TokenId::from_index(0);

        let mut notes = IdVec::from(Vec::with_capacity(elements));
        notes.push(Notes::new(dom.document.clone(), first_token));
        let ids = FxHashMap::with_capacity_and_hasher(elements, Default::default());

        Self {
            dom,
            notes: RefCell::new(notes),
            ids: RefCell::new(ids),
            texts: RefCell::new(Vec::with_capacity(elements)),
            current_token: Cell::new(first_token),
            last_named: Cell::new(NodeId::DOCUMENT),
            excess: Cell::new(None),
        }
    }

    pub fn root(&self) -> &Handle {
        &self.dom.document
    }

    pub fn id_of(&self, handle: &Handle) -> NodeId {
        // The document is the only node that is not an element.
        let id = self.ids.borrow().get(&address(handle)).copied();
        id.unwrap_or(NodeId::DOCUMENT)
    }

    /// Ties the current token, a start tag named `tag_name`, to the element that it made. A tag
    /// that the parser ignored has made none.
    pub fn claim_element(&self, tag_name: &str) -> Option<NodeId> {
        let mut notes = self.notes.borrow_mut();
        let id = notes.ids().next_back()?;
        let newest = &mut notes[id];
        let NodeData::Element { name, .. } = &newest.handle.data else {
            return None;
        };

        // The parser turns `<image>` into an `img`.
        let has_same_name = tag_name.eq_ignore_ascii_case(&name.local)
            || (tag_name == "image" && &name.local == "img");
        let token = self.current_token.get();
        if !has_same_name || newest.made_at != token {
            return None;
        }

        newest.tag = Some(token);
        Some(id)
    }

    /// Puts `child` into `parent`, at `position` among its children or else last.
    fn insert(&self, parent: &SinkNode, position: Option<usize>, child: NodeOrText<SinkNode>) {
        match child {
            NodeOrText::AppendText(text) => self.insert_text(parent.id, &text),
            // This is a comment, see `create_comment`.
            NodeOrText::AppendNode(node) if node.id == NodeId::DOCUMENT => {}
            NodeOrText::AppendNode(element) => self.insert_element(parent, position, element),
        }
    }

    fn insert_text(&self, parent: NodeId, stand_in: &str) {
        self.notes.borrow_mut()[parent].has_text = true;
        if let Some(token) = TokenId::from_stand_in(stand_in) {
            self.texts.borrow_mut().push(PlacedText { token, parent });
        }
    }

    fn insert_element(&self, parent: &SinkNode, position: Option<usize>, child: SinkNode) {
        let depth = self.notes.borrow()[parent.id].depth + 1;
        self.notes.borrow_mut()[child.id].depth = depth;
        if depth > limits::ELEMENT_DEPTH {
            self.excess.set(Some(Excess::Depth));
        }

        self.remove_from_parent(&child);
        child.handle.parent.set(Some(Rc::downgrade(&parent.handle)));

        let mut children = parent.handle.children.borrow_mut();
        match position {
            Some(position) if position < children.len() => children.insert(position, child.handle),
            _ => children.push(child.handle),
        }
    }
}

impl TreeSink for Sink {
    type Handle = SinkNode;
    type Output = Self;
    type ElemName<'a> = ExpandedName<'a>;

    fn finish(self) -> Self {
        self
    }

    fn parse_error(&self, _: Cow<'static, str>) {}

    fn set_quirks_mode(&self, _: QuirksMode) {}

    fn append_doctype_to_document(&self, _: StrTendril, _: StrTendril, _: StrTendril) {}

    fn get_document(&self) -> SinkNode {
        SinkNode {
            handle: self.dom.document.clone(),
            id: NodeId::DOCUMENT,
        }
    }

    fn elem_name<'a>(&'a self, node: &'a SinkNode) -> ExpandedName<'a> {
        self.last_named.set(node.id);
        self.dom.elem_name(&node.handle)
    }

    fn create_element(
        &self,
        name: QualName,
        attrs: Vec<Attribute>,
        flags: ElementFlags,
    ) -> SinkNode {
        let handle = self.dom.create_element(name, attrs, flags);
        let notes = Notes::new(handle.clone(), self.current_token.get());
        let id = self.notes.borrow_mut().push(notes);
        self.ids.borrow_mut().insert(address(&handle), id);

        if id.index() > limits::ELEMENTS {
            self.excess.set(Some(Excess::Elements));
        }
        SinkNode { handle, id }
    }

    /// Comments stay out of the tree. The document stands in for them, since it can never really
    /// be inserted anywhere.
    fn create_comment(&self, _: StrTendril) -> SinkNode {
        self.get_document()
    }

    fn create_pi(&self, _: StrTendril, _: StrTendril) -> SinkNode {
        self.get_document()
    }

    fn append(&self, parent: &SinkNode, child: NodeOrText<SinkNode>) {
        self.insert(parent, None, child);
    }

    fn append_before_sibling(&self, sibling: &SinkNode, child: NodeOrText<SinkNode>) {
        let Some(handle) = parent_of(&sibling.handle) else {
            return;
        };

        let position = position_in(&handle, &sibling.handle);
        let id = self.id_of(&handle);
        self.insert(&SinkNode { handle, id }, position, child);
    }

    fn append_based_on_parent_node(
        &self,
        table: &SinkNode,
        fallback: &SinkNode,
        child: NodeOrText<SinkNode>,
    ) {
        match parent_of(&table.handle) {
            Some(_) => self.append_before_sibling(table, child),
            None => self.append(fallback, child),
        }
    }

    /// A template's content counts as its children, so that selectors reach into it.
    fn get_template_contents(&self, template: &SinkNode) -> SinkNode {
        template.clone()
    }

    fn same_node(&self, a: &SinkNode, b: &SinkNode) -> bool {
        a.id == b.id
    }

    fn add_attrs_if_missing(&self, node: &SinkNode, attrs: Vec<Attribute>) {
        // A late `<html>` or `<body>` is still where that element's attributes are written.
        let mut notes = self.notes.borrow_mut();
        if notes[node.id].tag.is_none() {
            notes[node.id].tag = Some(self.current_token.get());
        }

        self.dom.add_attrs_if_missing(&node.handle, attrs);
    }

    fn remove_from_parent(&self, node: &SinkNode) {
        let parent = node.handle.parent.take();
        let Some(parent) = parent.and_then(|parent| parent.upgrade()) else {
            return;
        };
        if let Some(position) = position_in(&parent, &node.handle) {
            parent.children.borrow_mut().remove(position);
        }

        let mut notes = self.notes.borrow_mut();
        notes[node.id].was_moved = true;
        notes[self.id_of(&parent)].was_moved = true;
    }

    fn reparent_children(&self, node: &SinkNode, new_parent: &SinkNode) {
        let mut notes = self.notes.borrow_mut();
        let had_text = std::mem::take(&mut notes[node.id].has_text);
        notes[new_parent.id].has_text |= had_text;
        notes[node.id].was_moved = true;

        self.dom.reparent_children(&node.handle, &new_parent.handle);
    }

    fn is_mathml_annotation_xml_integration_point(&self, node: &SinkNode) -> bool {
        self.dom
            .is_mathml_annotation_xml_integration_point(&node.handle)
    }
}

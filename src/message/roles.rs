//! The part that each element plays in a sentence, and whether its text is for translating.
//!
//! Three passes over the page settle this:
//!
//! 1. Downward, an element inherits from its parent, as it does `translate="no"`.
//! 2. Each text is weighed, and its weight is added to the element that it stands in.
//! 3. Upward, an element gets its [`Flow`] from what it holds. A link around words is a pair of
//!    placeholders, around an icon a single one, and around a `div` the end of the sentence.

use std::str::FromStr;

use super::builder::Spacing;
use super::elements;
use super::placeholder::Exclusive;
use super::weight::{Weight, weigh};
use crate::base::ids::IdVec;
use crate::base::source::Span;
use crate::html::escape::Context;
use crate::html::{Document, Element, ElementId, TokenKind};

/// How a page's text is cut into messages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Segments {
    /// Text and the inline elements within it form one message.
    #[default]
    Sentence,
    /// Every text node is a message, code included.
    Text,
}

impl FromStr for Segments {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "sentence" => Ok(Self::Sentence),
            "text" => Ok(Self::Text),
            _ => Err("expected `sentence` or `text`"),
        }
    }
}

/// What settings and bindings say about an element, which this layer cannot see for itself.
#[derive(Clone, Copy, Debug, Default)]
pub struct Treatment {
    /// It counts as `translate="no"`.
    pub is_skipped: bool,
    /// It has a binding for its content.
    pub is_bound: bool,
    /// Its content is a message of its own, even in the middle of a sentence.
    pub is_apart: bool,
    /// If it is code, it is a single placeholder in a sentence.
    pub hides_code: bool,
}

/// How an element appears in the sentence around it. The first row that applies decides:
///
/// | The element | Flow |
/// |---|---|
/// | is a block such as `p`, or its tags are missing or misnested | `Block` |
/// | is an embedded object such as `button` or `svg` | `Single` |
/// | holds a `Block` | `Block` |
/// | has no text, or its text is set apart | `Single` |
/// | is anything else | `Pair` |
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Flow {
    /// It ends the sentence.
    #[default]
    Block,
    /// It is `<a1>…</a1>`, and its text is part of the sentence.
    Pair,
    /// It is `<img1/>`, and any text in it is a message of its own.
    Single,
}

/// The part that one element plays.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Role {
    pub flow: Flow,
    /// The weight of all that it adds to a sentence.
    pub weight: Weight,
    /// The kinds of element that it is or holds, of those that cannot nest in their own kind.
    pub exclusive: Exclusive,
    /// It is or holds a control or script.
    pub is_essential: bool,
    /// A translation may leave it out, since it is ruby markup or part of a reading.
    pub is_optional: bool,
    /// It is code whose text the sentence around it does not show.
    pub is_hidden_code: bool,
    /// It has a binding for its content.
    pub is_bound: bool,
    /// The text directly inside it is for translating.
    pub offers_text: bool,
    /// No `span` may stand in it, so it has to carry the binding for its content itself.
    pub takes_no_span: bool,
    /// It is not under `translate="no"` or `--skip`.
    is_allowed: bool,
    /// Its text is no part of the sentence around it.
    is_apart: bool,
    is_in_code: bool,
    is_in_reading: bool,
    is_in_svg_text: bool,
    is_in_plaintext: bool,
    keeps_space: bool,
    holds_block: bool,
}

impl Role {
    /// The role of the page itself, which is the parent of what lies outside all elements.
    fn of_page() -> Self {
        Self {
            is_allowed: true,
            offers_text: true,
            ..Self::default()
        }
    }

    pub fn spacing(&self) -> Spacing {
        if self.keeps_space {
            Spacing::Keep
        } else {
            Spacing::Fold
        }
    }

    /// Applies the table of [`Flow`]. All the children must have been added.
    fn settle(&mut self, element: Element) {
        let is_embedded = elements::is_embedded(element);
        self.flow = if element.self_contained().is_none() || elements::is_block(element) {
            Flow::Block
        } else if is_embedded {
            Flow::Single
        } else if self.holds_block {
            Flow::Block
        } else if self.is_apart || self.is_hidden_code || self.weight == Weight::Nothing {
            Flow::Single
        } else {
            Flow::Pair
        };

        if is_embedded {
            self.weight = Weight::Nothing;
        } else if self.weight == Weight::Symbols && elements::is_code(element) {
            // In "<code>*</code> matches all", the symbol is the subject of the sentence.
            self.weight = Weight::Words;
        }
    }

    fn add_child(&mut self, child: Self) {
        self.holds_block |= child.flow == Flow::Block;
        self.weight = self.weight.max(child.weight);
        self.exclusive = self.exclusive.union(child.exclusive);
        self.is_essential |= child.is_essential;
    }
}

/// The role of each element of a page, and the weight of each token.
pub struct Roles<'d> {
    pub(super) document: &'d Document<'d>,
    pub(super) segments: Segments,
    elements: IdVec<ElementId, Role>,
    /// In the order of the tokens.
    weights: Vec<Weight>,
}

impl<'d> Roles<'d> {
    pub fn new(
        document: &'d Document,
        segments: Segments,
        treatment: impl Fn(Element) -> Treatment,
    ) -> Self {
        let mut roles = Self {
            document,
            segments,
            elements: Vec::with_capacity(document.element_count()).into(),
            weights: Vec::with_capacity(document.tokens().len()),
        };

        // In tree order a parent comes before its children, and in reverse it comes after them.
        for element in document.elements() {
            let role = roles.inherit(element, treatment(element));
            roles.elements.push(role);
        }

        roles.weigh_tokens();

        for id in roles.elements.ids().rev() {
            roles.settle(document.own_element(id));
        }
        roles
    }

    /// Whether the element is outside all `translate="no"` and `--skip`.
    pub fn is_allowed(&self, element: Element) -> bool {
        self.of(element.id()).is_allowed
    }

    /// Whether the element is code or lies in code, and no `translate="yes"` says otherwise.
    pub fn is_code(&self, element: Element) -> bool {
        match self.segments {
            Segments::Sentence => self.of(element.id()).is_in_code,
            Segments::Text => elements::is_code(element),
        }
    }

    pub(super) fn of(&self, id: ElementId) -> Role {
        self.elements[id]
    }

    #[expect(
        clippy::indexing_slicing,
        reason = "every token has a weight, so a miss is a bug"
    )]
    pub(super) fn weight(&self, token: usize) -> Weight {
        self.weights[token]
    }

    /// The role of `parent`, or of the page itself for what has no parent.
    pub(super) fn of_parent(&self, parent: Option<ElementId>) -> Role {
        match parent {
            Some(id) => self.of(id),
            None => Role::of_page(),
        }
    }

    /// How the text directly inside `parent` is escaped.
    pub(super) fn context(&self, parent: Option<ElementId>) -> Context {
        self.element(parent)
            .map_or(Context::Text, Element::text_context)
    }

    pub(super) fn parent_of(&self, id: ElementId) -> Option<ElementId> {
        let parent = self.document.own_element(id).parent()?;
        Some(parent.id())
    }

    fn element(&self, id: Option<ElementId>) -> Option<Element<'d>> {
        id.map(|id| self.document.own_element(id))
    }

    /// The first pass: what an element has from itself and its ancestors.
    fn inherit(&self, element: Element, treatment: Treatment) -> Role {
        let parent = self.of_parent(element.parent().map(Element::id));
        let name = element.name();
        let translate = Translate::of(element, treatment);

        let is_allowed = match translate {
            Translate::Yes => true,
            Translate::No => false,
            Translate::Inherit => parent.is_allowed,
        };
        let is_in_code = self.segments == Segments::Sentence
            && translate != Translate::Yes
            && (parent.is_in_code || elements::is_code(element));
        let is_hidden_code =
            treatment.hides_code && translate != Translate::Yes && elements::is_code(element);
        let is_in_reading = parent.is_in_reading || elements::is_ruby_reading(name);
        let is_in_svg_text =
            element.is_svg() && (parent.is_in_svg_text || elements::is_svg_text(name));

        // The parser reopens unclosed formatting elements even there, but reads no more tags.
        let is_in_plaintext = parent.is_in_plaintext || element.is("plaintext");
        let is_shown = !is_in_plaintext && elements::shows_text(element, is_in_svg_text);

        Role {
            exclusive: Exclusive::of(name),
            is_essential: elements::is_essential(name),
            is_optional: is_in_reading || elements::is_ruby_base(name),
            is_hidden_code,
            is_bound: treatment.is_bound,
            offers_text: is_allowed && !is_in_code && is_shown,
            takes_no_span: is_in_svg_text || elements::takes_no_span(element),
            is_allowed,
            is_apart: treatment.is_apart || treatment.is_bound || translate == Translate::No,
            is_in_code,
            is_in_reading,
            is_in_svg_text,
            is_in_plaintext,
            keeps_space: parent.keeps_space || elements::keeps_space(name),
            ..Role::default()
        }
    }

    /// The second pass: weighs each token, and adds that to the element that it stands in.
    fn weigh_tokens(&mut self) {
        // A blank token may hold code but does not name its parent, so the open element is tracked.
        let mut open = None;
        for token in self.document.tokens() {
            open = self.open_after(token.kind, open);

            let weight = self.weigh_token(token.kind, token.span);
            self.weights.push(weight);
            if let Some(id) = open {
                let role = &mut self.elements[id];
                role.weight = role.weight.max(weight);
            }
        }
    }

    /// The innermost element that is open after a token, given the one that was open before it.
    fn open_after(&self, token: TokenKind, before: Option<ElementId>) -> Option<ElementId> {
        let has_content = |id| self.document.own_element(id).content_tokens().is_some();

        match token {
            TokenKind::Text { parent } => parent,
            TokenKind::Start(id) if has_content(id) => Some(id),
            TokenKind::Start(id) | TokenKind::End(id) => self.parent_of(id),
            _ => before,
        }
    }

    fn weigh_token(&self, token: TokenKind, span: Span) -> Weight {
        match token {
            TokenKind::Text { parent } => {
                if self.element(parent).is_some_and(Element::has_raw_text) {
                    Weight::Nothing
                } else {
                    weigh(self.document, span, self.context(parent))
                }
            }
            TokenKind::Blank if !self.document.code_in(span).is_empty() => Weight::Variable,
            _ => Weight::Nothing,
        }
    }

    /// The third pass: settles an element whose children are settled, and adds it to its parent.
    fn settle(&mut self, element: Element) {
        self.elements[element.id()].settle(element);

        if let Some(parent) = element.parent() {
            let role = self.of(element.id());
            self.elements[parent.id()].add_child(role);
        }
    }
}

/// What an element itself says about translating it.
#[derive(Clone, Copy, PartialEq)]
enum Translate {
    Yes,
    No,
    Inherit,
}

impl Translate {
    fn of(element: Element, treatment: Treatment) -> Self {
        let value = element.attribute("translate").map(str::trim_ascii);
        let says = |keyword| value.is_some_and(|value| value.eq_ignore_ascii_case(keyword));

        if treatment.is_skipped || says("no") {
            Self::No
        } else if says("yes") || says("") {
            Self::Yes
        } else {
            Self::Inherit
        }
    }
}

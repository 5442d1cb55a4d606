//! The part that each element plays in a sentence, and whether its text is for translating.

use super::variable::{self, Piece};
use super::{Exclusive, Spacing, has_words};
use crate::base::source::Span;
use crate::html::escape::{self, Context};
use crate::html::{Document, Element, ElementId, TokenKind};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Segments {
    /// Text and the inline elements within it form one message.
    #[default]
    Sentence,
    /// Every text node is a message, code included.
    Text,
}

impl std::str::FromStr for Segments {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "sentence" => Ok(Self::Sentence),
            "text" => Ok(Self::Text),
            _ => Err("expected `sentence` or `text`"),
        }
    }
}

/// What the caller knows about an element.
#[derive(Clone, Copy, Debug, Default)]
pub struct Treatment {
    pub is_skipped: bool,
    /// It has a binding for its content.
    pub is_bound: bool,
    /// Its content is a message of its own, even in the middle of a sentence.
    pub is_apart: bool,
}

/// How much something says. Only words and variables hold a message's edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Weight {
    #[default]
    Nothing,
    Symbols,
    Variable,
    Words,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Flow {
    /// Ends a sentence.
    #[default]
    Block,
    Pair,
    Single,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Role {
    pub flow: Flow,
    pub weight: Weight,
    pub exclusive: Exclusive,
    pub is_essential: bool,
    pub is_bound: bool,
    /// Not under `translate="no"` or `--skip`.
    pub is_allowed: bool,
    is_code: bool,
    in_svg_text: bool,
    in_plaintext: bool,
    keeps_space: bool,
    /// The text directly inside it is for translating.
    pub offers_text: bool,
    pub takes_no_span: bool,
    holds_block: bool,
}

impl Role {
    /// Of what lies outside all elements.
    fn top() -> Self {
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
}

pub struct Roles<'d> {
    pub(super) document: &'d Document<'d>,
    pub(super) segments: Segments,
    elements: Vec<Role>,
    /// By token index.
    weights: Vec<Weight>,
}

fn is_block(name: &str) -> bool {
    matches!(
        name,
        "address"
            | "article"
            | "aside"
            | "base"
            | "blockquote"
            | "body"
            | "caption"
            | "center"
            | "col"
            | "colgroup"
            | "dd"
            | "details"
            | "dialog"
            | "dir"
            | "div"
            | "dl"
            | "dt"
            | "fieldset"
            | "figcaption"
            | "figure"
            | "footer"
            | "form"
            | "frame"
            | "frameset"
            | "h1"
            | "h2"
            | "h3"
            | "h4"
            | "h5"
            | "h6"
            | "head"
            | "header"
            | "hgroup"
            | "hr"
            | "html"
            | "legend"
            | "li"
            | "link"
            | "listing"
            | "main"
            | "menu"
            | "meta"
            | "nav"
            | "noframes"
            | "ol"
            | "optgroup"
            | "option"
            | "p"
            | "plaintext"
            | "pre"
            | "search"
            | "section"
            | "summary"
            | "table"
            | "tbody"
            | "td"
            | "tfoot"
            | "th"
            | "thead"
            | "title"
            | "tr"
            | "ul"
            | "xmp"
    )
}

fn is_essential(name: &str) -> bool {
    matches!(
        name,
        "button"
            | "input"
            | "output"
            | "script"
            | "select"
            | "slot"
            | "style"
            | "template"
            | "textarea"
    )
}

fn is_embedded(element: Element) -> bool {
    match element.name() {
        "tspan" | "textPath" | "a" => false,
        "applet" | "audio" | "canvas" | "datalist" | "iframe" | "map" | "marquee" | "meter"
        | "noembed" | "noscript" | "object" | "picture" | "progress" | "video" => true,
        name => !element.is_html() || is_essential(name),
    }
}

fn is_code(element: Element) -> bool {
    match element.name() {
        "code" | "kbd" | "samp" => true,
        "pre" => element.has_child_elements(),
        _ => false,
    }
}

/// What the element's own `translate` says.
fn own_choice(element: Element, treatment: Treatment) -> Option<bool> {
    if treatment.is_skipped || element.attribute_is("translate", "no") {
        return Some(false);
    }
    (element.attribute_is("translate", "yes") || element.attribute_is("translate", ""))
        .then_some(true)
}

fn weigh(document: &Document, span: Span, context: Context) -> Weight {
    // Most text shows a word before anything that would need decoding.
    let mut plain_start = span
        .of(document.masked())
        .bytes()
        .take_while(|byte| !matches!(byte, b'&' | b'<' | b'{'));
    if plain_start.any(|byte| byte.is_ascii_alphanumeric()) {
        return Weight::Words;
    }
    let mut weight = Weight::Nothing;
    variable::split(document, span, |piece| {
        let own = match piece {
            Piece::Variable(_) => Weight::Variable,
            Piece::Text(raw) => match escape::decode(raw, context) {
                text if has_words(&text) => Weight::Words,
                text if text.trim().is_empty() => Weight::Nothing,
                _ => Weight::Symbols,
            },
        };
        weight = weight.max(own);
    });
    weight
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
            elements: Vec::new(),
            weights: Vec::new(),
        };
        let mut choices = Vec::new();
        for element in document.elements() {
            let treatment = treatment(element);
            let choice = own_choice(element, treatment);
            choices.push((
                element,
                treatment.is_apart || treatment.is_bound || choice == Some(false),
            ));
            let role = roles.inherit(element, choice);
            roles.elements.push(Role {
                is_bound: treatment.is_bound,
                ..role
            });
        }
        roles.weigh_text();
        for (element, is_apart) in choices.into_iter().rev() {
            roles.settle(element, is_apart);
        }
        roles
    }

    pub(super) fn of(&self, id: Option<ElementId>) -> Role {
        id.and_then(|id| self.elements.get(id.index()).copied())
            .unwrap_or_else(Role::top)
    }

    pub(super) fn weight(&self, token: usize) -> Weight {
        self.weights.get(token).copied().unwrap_or_default()
    }

    pub(super) fn context(&self, parent: Option<ElementId>) -> Context {
        parent
            .and_then(|id| self.document.element(id))
            .map_or(Context::Text, Element::text_context)
    }

    /// Whether its attributes are for translating.
    pub fn is_allowed(&self, element: Element) -> bool {
        self.of(Some(element.id())).is_allowed
    }

    /// What an element has from its ancestors.
    fn inherit(&self, element: Element, choice: Option<bool>) -> Role {
        let (parent, name) = (self.of(element.parent().map(Element::id)), element.name());
        let is_allowed = choice.unwrap_or(parent.is_allowed);
        let is_code = self.segments == Segments::Sentence
            && choice != Some(true)
            && (parent.is_code || is_code(element));
        let in_svg_text =
            element.is_svg() && (parent.in_svg_text || matches!(name, "text" | "title" | "desc"));
        // The parser reopens unclosed formatting elements even there, but reads no more tags.
        let in_plaintext = parent.in_plaintext || element.is("plaintext");
        let is_shown = match name {
            _ if in_plaintext || element.has_raw_text() => false,
            "select" | "optgroup" | "datalist" => false,
            _ => element.is_html() || in_svg_text || matches!(name, "foreignObject" | "mtext"),
        };
        Role {
            is_allowed,
            is_code,
            in_svg_text,
            in_plaintext,
            keeps_space: parent.keeps_space || matches!(name, "pre" | "textarea" | "listing"),
            offers_text: is_allowed && !is_code && is_shown,
            takes_no_span: in_svg_text
                || element.is_html() && matches!(name, "option" | "textarea" | "title"),
            exclusive: Exclusive::of(name),
            is_essential: is_essential(name),
            ..Role::default()
        }
    }

    fn weigh_text(&mut self) {
        let document = self.document;
        // A blank token has no parent of its own, but may hold code.
        let mut inside = None;
        for token in document.tokens() {
            let (parent, weight) = match token.kind {
                TokenKind::Text { parent }
                    if parent
                        .and_then(|id| document.element(id))
                        .is_some_and(Element::has_raw_text) =>
                {
                    (parent, Weight::Nothing)
                }
                TokenKind::Text { parent } => {
                    (parent, weigh(document, token.span, self.context(parent)))
                }
                TokenKind::Blank if !document.code_in(token.span).is_empty() => {
                    (inside, Weight::Variable)
                }
                TokenKind::Start(id)
                    if document
                        .element(id)
                        .is_some_and(|element| element.content_tokens().is_some()) =>
                {
                    (Some(id), Weight::Nothing)
                }
                TokenKind::Start(id) | TokenKind::End(id) => (
                    document
                        .element(id)
                        .and_then(Element::parent)
                        .map(Element::id),
                    Weight::Nothing,
                ),
                _ => (inside, Weight::Nothing),
            };
            inside = parent;
            self.weights.push(weight);
            if let Some(role) = parent.and_then(|id| self.elements.get_mut(id.index())) {
                role.weight = role.weight.max(weight);
            }
        }
    }

    /// What an element has from its content, which is settled already. Passes that on upward.
    fn settle(&mut self, element: Element, is_apart: bool) {
        let Some(role) = self.elements.get_mut(element.id().index()) else {
            return;
        };
        let is_embedded = is_embedded(element);
        role.flow = if element.self_contained().is_none()
            || element.is_html() && is_block(element.name())
        {
            Flow::Block
        } else if is_embedded {
            Flow::Single
        } else if role.holds_block {
            Flow::Block
        } else if is_apart || role.weight == Weight::Nothing {
            Flow::Single
        } else {
            Flow::Pair
        };
        role.weight = match role.weight {
            _ if is_embedded => Weight::Nothing,
            Weight::Symbols if is_code(element) => Weight::Words,
            weight => weight,
        };
        let own = *role;
        if let Some(parent) = element
            .parent()
            .and_then(|parent| self.elements.get_mut(parent.id().index()))
        {
            parent.holds_block |= own.flow == Flow::Block;
            parent.weight = parent.weight.max(own.weight);
            parent.exclusive = parent.exclusive.with(own.exclusive);
            parent.is_essential |= own.is_essential;
        }
    }
}

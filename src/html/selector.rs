//! CSS selectors, parsed by scraper's parser and matched against our own elements.

use std::fmt;
use std::str::FromStr;

use html5ever::Namespace;
use scraper::selector::{CssLocalName, CssString, NonTSPseudoClass, Parser, PseudoElement, Simple};
use selectors::OpaqueElement;
use selectors::attr::{AttrSelectorOperation, CaseSensitivity, NamespaceConstraint};
use selectors::bloom::BloomFilter;
use selectors::matching::{
    ElementSelectorFlags, MatchingContext, MatchingForInvalidation, MatchingMode,
    NeedsSelectorFlags, QuirksMode, SelectorCaches, matches_selector_list,
};
use selectors::parser::{ParseRelative, SelectorList};

use super::document::{Document, Element};
use crate::diagnostic::abridged;
use crate::limits;

#[derive(Clone, Debug)]
pub struct Selector {
    text: String,
    list: SelectorList<Simple>,
}

#[derive(Debug, thiserror::Error)]
#[error("`{0}` is not a CSS selector that bob can match")]
pub struct BadSelector(String);

impl FromStr for Selector {
    type Err = BadSelector;

    fn from_str(text: &str) -> Result<Self, BadSelector> {
        let bad = || BadSelector(abridged(text));
        // Matching recurses once for each combinator.
        if text
            .split(',')
            .any(|one| one.matches([' ', '>', '+', '~']).count() > limits::ELEMENT_DEPTH)
        {
            return Err(bad());
        }
        let mut input = cssparser::Parser::new(text);
        input.set_nested_block_limit(limits::DATA_DEPTH as u8);
        let list =
            SelectorList::parse(&Parser, &mut input, ParseRelative::No).map_err(|_| bad())?;
        Ok(Self { text: text.to_owned(), list })
    }
}

impl fmt::Display for Selector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Document<'_> {
    /// The matches in tree order.
    pub fn select(&self, selector: &Selector) -> Vec<Element<'_>> {
        selector.filter(self.elements())
    }
}

impl Selector {
    pub fn filter<'d>(&self, elements: impl Iterator<Item = Element<'d>>) -> Vec<Element<'d>> {
        // One cache for all elements keeps `:nth-child` and `:has` linear.
        let mut caches = SelectorCaches::default();
        let mut context = MatchingContext::new(
            MatchingMode::Normal,
            None,
            &mut caches,
            QuirksMode::NoQuirks,
            NeedsSelectorFlags::No,
            MatchingForInvalidation::No,
        );
        let matches =
            |element: &Element| matches_selector_list(&self.list, &Subject(*element), &mut context);
        elements.filter(matches).collect()
    }
}

/// Keeps the trait's many methods off `Element`.
#[derive(Clone, Debug)]
struct Subject<'d>(Element<'d>);

impl selectors::Element for Subject<'_> {
    type Impl = Simple;

    fn opaque(&self) -> OpaqueElement {
        OpaqueElement::new(self.0.data)
    }

    fn parent_element(&self) -> Option<Self> {
        self.0.parent().map(Self)
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.0.document.element(self.0.data.previous?).map(Self)
    }

    fn next_sibling_element(&self) -> Option<Self> {
        self.0.document.element(self.0.data.next?).map(Self)
    }

    fn first_element_child(&self) -> Option<Self> {
        self.0.subtree().nth(1).map(Self)
    }

    fn is_html_element_in_html_document(&self) -> bool {
        self.0.is_html()
    }

    fn has_local_name(&self, name: &CssLocalName) -> bool {
        self.0.data.name.local == name.0
    }

    fn has_namespace(&self, namespace: &Namespace) -> bool {
        self.0.data.name.ns == *namespace
    }

    fn is_same_type(&self, other: &Self) -> bool {
        self.0.data.name == other.0.data.name
    }

    fn attr_matches(
        &self,
        namespace: &NamespaceConstraint<&Namespace>,
        name: &CssLocalName,
        operation: &AttrSelectorOperation<&CssString>,
    ) -> bool {
        self.0.data.attributes.iter().any(|attribute| {
            let in_namespace = match namespace {
                NamespaceConstraint::Any => true,
                NamespaceConstraint::Specific(wanted) => attribute.name.ns == **wanted,
            };
            in_namespace && attribute.name.local == name.0 && operation.eval_str(&attribute.value)
        })
    }

    fn has_id(&self, id: &CssLocalName, case: CaseSensitivity) -> bool {
        self.0.attribute("id").is_some_and(|own| case.eq(own.as_bytes(), id.0.as_bytes()))
    }

    fn has_class(&self, class: &CssLocalName, case: CaseSensitivity) -> bool {
        let mut classes = self.0.attribute("class").unwrap_or_default().split_ascii_whitespace();
        classes.any(|own| case.eq(own.as_bytes(), class.0.as_bytes()))
    }

    fn is_empty(&self) -> bool {
        !self.0.data.has_text && !self.0.has_child_elements()
    }

    fn is_root(&self) -> bool {
        self.0.data.parent.is_none()
    }

    // The rest concerns shadow trees, state and styling, which a file does not have.

    fn parent_node_is_shadow_root(&self) -> bool {
        false
    }

    fn containing_shadow_host(&self) -> Option<Self> {
        None
    }

    fn is_pseudo_element(&self) -> bool {
        false
    }

    fn match_non_ts_pseudo_class(
        &self,
        _: &NonTSPseudoClass,
        _: &mut MatchingContext<Simple>,
    ) -> bool {
        false
    }

    fn match_pseudo_element(&self, _: &PseudoElement, _: &mut MatchingContext<Simple>) -> bool {
        false
    }

    fn apply_selector_flags(&self, _: ElementSelectorFlags) {}

    fn is_link(&self) -> bool {
        false
    }

    fn is_html_slot_element(&self) -> bool {
        false
    }

    fn has_custom_state(&self, _: &CssLocalName) -> bool {
        false
    }

    fn imported_part(&self, _: &CssLocalName) -> Option<CssLocalName> {
        None
    }

    fn is_part(&self, _: &CssLocalName) -> bool {
        false
    }

    fn add_element_unique_hashes(&self, _: &mut BloomFilter) -> bool {
        false
    }
}

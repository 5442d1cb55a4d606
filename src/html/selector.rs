//! CSS selectors, parsed by scraper's parser and matched against our own elements.

use std::fmt;
use std::str::FromStr;

use html5ever::Namespace;
use scraper::selector::{CssLocalName, CssString, NonTSPseudoClass, Parser, PseudoElement, Simple};
use selectors::OpaqueElement;
use selectors::attr::{AttrSelectorOperation, CaseSensitivity, NamespaceConstraint};
use selectors::bloom::BloomFilter;
use selectors::matching::{
    CompoundSelectorMatchingResult as Compound, ElementSelectorFlags, MatchingContext,
    MatchingForInvalidation, MatchingMode, NeedsSelectorFlags, QuirksMode, SelectorCaches,
    matches_compound_selector_from,
};
use selectors::parser::{Combinator, ParseRelative, SelectorList};

use super::document::{Document, Element, ElementId};
use crate::base::diagnostic::abridged;
use crate::base::limits;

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
        // Inside `:is()` and its kin, matching recurses once for each combinator.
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
        Ok(Self {
            text: text.to_owned(),
            list,
        })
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
        let alternatives = selector
            .list
            .slice()
            .iter()
            .map(|one| self.matches(one, &mut context));
        let alternatives: Vec<_> = alternatives.collect();
        self.elements()
            .filter(|element| {
                alternatives
                    .iter()
                    .any(|own| is_in(own, Some(element.id())))
            })
            .collect()
    }

    /// By element, whether it matches. Works from left to right, a pass for each compound: asking
    /// each element in turn would search all its siblings for a `~`.
    fn matches(
        &self,
        selector: &selectors::parser::Selector<Simple>,
        context: &mut MatchingContext<Simple>,
    ) -> Vec<bool> {
        let (mut candidates, mut offset) = (vec![true; self.elements.len()], 0);
        loop {
            let mut next_combinator = None;
            for (element, is_candidate) in self
                .elements()
                .zip(&mut candidates)
                .filter(|(_, is_candidate)| **is_candidate)
            {
                match matches_compound_selector_from(selector, offset, context, &Subject(element)) {
                    Compound::NotMatched => *is_candidate = false,
                    Compound::Matched {
                        next_combinator_offset,
                    } => next_combinator = Some(next_combinator_offset),
                    Compound::FullyMatched => {}
                }
            }
            let Some(at) = next_combinator else {
                return candidates;
            };
            let combinator = selector.combinator_at_parse_order(at);
            let reaches_on = matches!(
                combinator,
                Combinator::Descendant | Combinator::LaterSibling
            );
            let mut reached = Vec::with_capacity(candidates.len());
            for element in &self.elements {
                let from = if combinator.is_sibling() {
                    element.previous
                } else {
                    element.parent
                };
                reached.push(is_in(&candidates, from) || reaches_on && is_in(&reached, from));
            }
            (candidates, offset) = (reached, at + 1);
        }
    }
}

fn is_in(set: &[bool], id: Option<ElementId>) -> bool {
    id.and_then(|id| set.get(id.index())) == Some(&true)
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
        self.0
            .attribute("id")
            .is_some_and(|own| case.eq(own.as_bytes(), id.0.as_bytes()))
    }

    fn has_class(&self, class: &CssLocalName, case: CaseSensitivity) -> bool {
        let mut classes = self
            .0
            .attribute("class")
            .unwrap_or_default()
            .split_ascii_whitespace();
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

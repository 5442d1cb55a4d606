//! CSS selectors, parsed by scraper's parser and matched against bob's own elements.
//!
//! A selector such as `ul > li.a` is a chain of compounds (`ul`, `li.a`) joined by combinators.
//! Browsers match from right to left for one element at a time, which for a `~` searches all the
//! siblings of each. Here the chain is matched from left to right for all elements at once: each
//! compound narrows a set of candidates, and each combinator moves the set on to their relatives.

use std::fmt;
use std::hash::{Hash, Hasher};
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

use super::document::Document;
use super::element::Element;
use super::tree::ElementId;
use crate::base::diagnostic::abridged;
use crate::base::ids::IdVec;
use crate::base::limits;

/// One of the selectors that commas separate in a list.
type Alternative = selectors::parser::Selector<Simple>;

/// Tells for each element of a page whether it is in the set.
type ElementSet = IdVec<ElementId, bool>;

/// A parsed list of CSS selectors, which is displayed as it was written.
#[derive(Clone, Debug)]
pub struct Selector {
    text: String,
    list: SelectorList<Simple>,
}

impl Hash for Selector {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.text.hash(state);
    }
}

/// The error for a selector that is invalid, unsupported or too large.
#[derive(Debug, thiserror::Error)]
#[error("`{0}` is not a CSS selector that bob can match")]
pub struct BadSelector(String);

impl FromStr for Selector {
    type Err = BadSelector;

    fn from_str(text: &str) -> Result<Self, BadSelector> {
        if text.split(',').any(has_too_many_combinators) {
            return Err(BadSelector(abridged(text)));
        }

        let mut input = cssparser::Parser::new(text);
        input.set_nested_block_limit(limits::DATA_DEPTH as u8);
        let Ok(list) = SelectorList::parse(&Parser, &mut input, ParseRelative::No) else {
            return Err(BadSelector(abridged(text)));
        };

        Ok(Self {
            text: text.to_owned(),
            list,
        })
    }
}

/// Inside `:is()` and its kin, matching recurses once for each combinator.
fn has_too_many_combinators(selector: &str) -> bool {
    selector.matches([' ', '>', '+', '~']).count() > limits::ELEMENT_DEPTH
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

        let mut sets = Vec::new();
        for alternative in selector.list.slice() {
            sets.push(self.matches_of(alternative, &mut context));
        }

        let is_match = |element: &Element| sets.iter().any(|set| set[element.id()]);
        self.elements().filter(is_match).collect()
    }

    /// Finds the elements that match, in one pass for each compound and each combinator.
    fn matches_of(
        &self,
        selector: &Alternative,
        context: &mut MatchingContext<Simple>,
    ) -> ElementSet {
        let mut candidates = ElementSet::from(vec![true; self.elements.len()]);
        let mut compound_at = 0;
        while let Some(combinator_at) = self.narrow(&mut candidates, selector, compound_at, context)
        {
            let combinator = selector.combinator_at_parse_order(combinator_at);
            candidates = self.follow(combinator, &candidates);
            compound_at = combinator_at + 1;
        }
        candidates
    }

    /// Keeps the candidates that match the compound at `compound_at`. Returns where the next
    /// combinator is, unless the selector ends here or no candidate is left.
    fn narrow(
        &self,
        candidates: &mut ElementSet,
        selector: &Alternative,
        compound_at: usize,
        context: &mut MatchingContext<Simple>,
    ) -> Option<usize> {
        let mut combinator_at = None;
        for element in self.elements() {
            if !candidates[element.id()] {
                continue;
            }
            match matches_compound_selector_from(selector, compound_at, context, &Subject(element))
            {
                Compound::NotMatched => candidates[element.id()] = false,
                Compound::Matched {
                    next_combinator_offset,
                } => combinator_at = Some(next_combinator_offset),
                Compound::FullyMatched => {}
            }
        }
        combinator_at
    }

    /// The elements that `combinator` leads to from those in `origins`.
    fn follow(&self, combinator: Combinator, origins: &ElementSet) -> ElementSet {
        let takes_many_steps = matches!(
            combinator,
            Combinator::Descendant | Combinator::LaterSibling
        );

        let mut reached = ElementSet::from(Vec::with_capacity(origins.len()));
        for element in self.elements.values() {
            // Both relatives come earlier in tree order, so `reached` has them already.
            let relative = if combinator.is_sibling() {
                element.previous_sibling
            } else {
                element.parent
            };
            let is_reached = match relative {
                Some(id) => origins[id] || (takes_many_steps && reached[id]),
                None => false,
            };
            reached.push(is_reached);
        }
        reached
    }
}

/// An element as the `selectors` crate sees it. The wrapper keeps the trait's many methods off
/// [`Element`].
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
        self.0.previous_sibling().map(Self)
    }

    fn next_sibling_element(&self) -> Option<Self> {
        self.0.next_sibling().map(Self)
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
        let classes = self.0.attribute("class").unwrap_or_default();
        classes
            .split_ascii_whitespace()
            .any(|own| case.eq(own.as_bytes(), class.0.as_bytes()))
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

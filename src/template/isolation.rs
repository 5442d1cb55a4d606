//! What `isolate` does: text that keeps the source's direction says so on a page of the other one.
//!
//! Without that, a browser shows `3 are left!` on an Arabic page as `!are left 3`. Compiling finds
//! each such part and the [`IsolationMethod`] that can stand there. Whether the page changes its direction,
//! and whether a text is translated, is only known when rendering, where `isolator` decides.

use rustc_hash::FxHashSet;

use super::entries::{EntryId, Merged};
use super::occurrence::{Container, OccurrenceKey};
use super::slot::{Isolated, IsolationMethod, Slot, SlotKind, Surroundings};
use super::{chords, hints};
use crate::base::ids::IdVec;
use crate::base::language::Language;
use crate::base::source::Span;
use crate::html::{Document, Element, ElementId, Extent, TokenKind};
use crate::message::{Holder, Message, Roles};

/// The slots that isolate a page's texts, its skipped `numbers`, its code and what is not for
/// translating. `root` is the element whose `lang` and `dir` change with the language.
pub fn slots(
    document: &Document,
    roles: &Roles,
    root: Option<Element>,
    merged: &Merged,
    numbers: &[OccurrenceKey],
) -> Vec<Slot> {
    let mut finder = IsolationFinder {
        document,
        elements: survey(document, roles, root),
        slots: Vec::new(),
    };

    finder.add_kept_parts();

    for used in &merged.uses {
        let text = ShownText {
            entry: Some(used.entry),
            message: &merged.entries[used.entry].message,
            span: used.span,
            element: used.element,
        };
        finder.add_text(&text, &used.container);
    }

    for number in numbers {
        if !reads_alike_both_ways(number.entry.source()) {
            let text = ShownText {
                entry: None,
                message: &number.entry.message,
                span: number.entry.span,
                element: number.element,
            };
            finder.add_text(&text, &number.container);
        }
    }
    finder.slots
}

/// Whether a text is one number by Unicode's rules of direction, as `3.50` is and `+1 555` is not.
fn reads_alike_both_ways(text: &str) -> bool {
    text.chars()
        .all(|c| c.is_ascii_digit() || matches!(c, '.' | ',' | ':' | '/'))
}

/// What isolating needs to know about one element.
#[derive(Clone, Copy, Default)]
struct Facts {
    surroundings: Surroundings,
    /// It is code or not for translating, so it keeps the source's direction.
    is_kept: bool,
    /// It is kept, and its parent is not.
    starts_kept_part: bool,
    has_text: bool,
    /// It is or lies in an `option`, whose content is shown as plain text.
    is_in_option: bool,
    /// It is or lies in a language menu, whose content `build` replaces.
    is_in_menu: bool,
    /// One of its children works only as a direct child, as `rt` does in `ruby`.
    has_tied_child: bool,
}

fn survey(document: &Document, roles: &Roles, root: Option<Element>) -> IdVec<ElementId, Facts> {
    let mut elements = IdVec::<ElementId, Facts>::default();

    // In tree order a parent comes before its children, and in reverse it comes after them.
    for element in document.elements() {
        let parent = element.parent().map(|parent| elements[parent.id()]);
        let is_root = element.is("html") || root.is_some_and(|root| root.id() == element.id());
        elements.push(inherit(element, parent.unwrap_or_default(), roles, is_root));
    }

    for token in document.tokens() {
        if let TokenKind::Text { parent: Some(id) } = token.kind {
            elements[id].has_text = !document.own_element(id).has_raw_text();
        }
    }

    for id in elements.ids().rev() {
        let element = document.own_element(id);
        if let Some(parent) = element.parent() {
            let has_text = elements[id].has_text;
            elements[parent.id()].has_text |= has_text;
            elements[parent.id()].has_tied_child |= is_tied_to_parent(element);
        }
    }
    elements
}

fn inherit(element: Element, parent: Facts, roles: &Roles, is_root: bool) -> Facts {
    if is_root {
        return Facts::default();
    }

    let is_in_menu = parent.is_in_menu || element.attribute(hints::LANGUAGE_MENU).is_some();
    let is_kept = !is_in_menu && (!roles.is_allowed(element) || roles.is_code(element));

    let mut surroundings = parent.surroundings;
    surroundings.is_in_kept_part |= parent.is_kept;
    // The `dir` of the body changes along with that of the root.
    if !element.is("body") && element.attribute(direction_attribute(element)).is_some() {
        surroundings.has_direction = true;
    }
    if let Some(tag) = element.attribute("lang").or(element.attribute("xml:lang")) {
        surroundings.has_language = true;
        surroundings.language_direction = tag.parse().ok().map(|own: Language| own.direction());
    }

    Facts {
        surroundings,
        is_kept,
        starts_kept_part: is_kept && !parent.is_kept,
        is_in_option: parent.is_in_option || element.is("option"),
        is_in_menu,
        ..Facts::default()
    }
}

fn is_tied_to_parent(element: Element) -> bool {
    let name = element.name();
    matches!(
        name,
        "rb" | "rp" | "rt" | "rtc" | "source" | "track" | "param"
    ) || element.attribute("slot").is_some()
}

fn direction_attribute(element: Element) -> &'static str {
    if element.is_svg() { "direction" } else { "dir" }
}

/// One place where a page shows a message or a skipped number.
struct ShownText<'t> {
    entry: Option<EntryId>,
    message: &'t Message,
    span: Span,
    /// The element that it stands in, or whose attribute it is.
    element: Option<Element<'t>>,
}

/// Collects the slots of one page.
struct IsolationFinder<'f> {
    document: &'f Document<'f>,
    elements: IdVec<ElementId, Facts>,
    slots: Vec<Slot>,
}

impl IsolationFinder<'_> {
    fn add_kept_parts(&mut self) {
        let mut parts = Vec::new();
        let mut keys = Vec::new();
        for element in self.document.elements() {
            let facts = self.elements[element.id()];
            if facts.starts_kept_part && facts.has_text {
                parts.push(element);
                if element.is("kbd") {
                    keys.push(element);
                }
            }
        }

        // Without a holder, the letters of a chord's keys keep them in order.
        let mut chorded = FxHashSet::default();
        for run in keys.chunk_by(|&one, &next| chords::are_joined(self.document, one, next)) {
            if let [first, .., last] = *run {
                chorded.extend(run.iter().map(|key| key.id()));
                parts.extend(chords::holder_of(self.document, first, last));
            }
        }

        for part in parts {
            if !chorded.contains(&part.id()) {
                self.add_attributes(part, None, self.elements[part.id()].surroundings);
            }
        }
    }

    fn add_text(&mut self, text: &ShownText, container: &Container) {
        let facts = text.element.map(|element| self.elements[element.id()]);
        let facts = facts.unwrap_or_default();
        if text.span.is_empty() || facts.is_in_menu {
            return;
        }

        match container {
            Container::Content(markup) => self.add_sentence(text, markup.holder, facts),
            // This is the one attribute that is laid out in the page like text.
            Container::Attribute { name, .. } if name.eq_ignore_ascii_case("placeholder") => {
                self.add(
                    text.span,
                    IsolationMethod::Characters,
                    text.entry,
                    facts.surroundings,
                );
            }
            _ => {}
        }
    }

    /// A wrapper comes first, since `dir` on the element would also change how that is aligned.
    /// For preformatted text, this is just what is wanted.
    fn add_sentence(&mut self, text: &ShownText, holder: Holder, facts: Facts) {
        // The first tag in a `template` decides how a parser reads the rest, such as table rows.
        if text.element.is_some_and(|element| element.is("template")) {
            return;
        }

        let mut surroundings = facts.surroundings;
        surroundings.is_in_kept_part |= facts.is_kept;

        let source = self.document.text();
        let filled_element = text.element.filter(|element| {
            let content = element.inner().map(|inner| inner.trimmed(source));
            !facts.starts_kept_part && content == Some(text.span)
        });
        let is_preformatted = filled_element.is_some_and(|element| element.is("pre"));

        if holder != Holder::Element && !is_preformatted && self.takes_wrapper(text, facts) {
            self.add(
                text.span,
                IsolationMethod::Wrapper,
                text.entry,
                surroundings,
            );
        } else if let Some(element) = filled_element {
            self.add_attributes(element, text.entry, surroundings);
        }
    }

    fn takes_wrapper(&self, text: &ShownText, facts: Facts) -> bool {
        let has_elements = text.message.placeholders().len() > 0;
        let would_adopt_tied_child = has_elements && facts.has_tied_child;

        // A server might write only one of the wrapper's tags.
        let is_conditional = text.message.has_block_statement();

        !facts.is_in_option
            && !would_adopt_tied_child
            && !is_conditional
            && !self.starts_by_ending_an_element(text)
    }

    /// Whether the text starts with a tag that also ends the element before it, as a link does
    /// after an unclosed one. A wrapper would start inside that element.
    fn starts_by_ending_an_element(&self, text: &ShownText) -> bool {
        let tokens = self.document.tokens();
        let at = tokens.partition_point(|token| token.span.start() < text.span.start());
        let Some(token) = tokens.get(at) else {
            return false;
        };
        let TokenKind::Start(first) = token.kind else {
            return false;
        };
        if token.span.start() != text.span.start() {
            return false;
        }

        let previous = self.document.own_element(first).previous_sibling();
        previous.is_some_and(|previous| {
            previous.extent() == Extent::Tangled || previous.extent().omits_end_tag()
        })
    }

    fn add_attributes(&mut self, element: Element, entry: Option<EntryId>, around: Surroundings) {
        let name = direction_attribute(element);
        let takes_direction = element.is_html() || element.is_svg();

        if takes_direction
            && !element.is("html")
            && let Some(tag) = element.start_tag()
        {
            let mut surroundings = around;
            surroundings.has_direction |= tag.find(name).is_some();

            let span = Span::at(tag.insertion_point());
            self.add(span, IsolationMethod::Attributes(name), entry, surroundings);
        }
    }

    fn add(
        &mut self,
        span: Span,
        form: IsolationMethod,
        entry: Option<EntryId>,
        surroundings: Surroundings,
    ) {
        let part = Isolated {
            form,
            entry,
            surroundings,
        };
        let kind = SlotKind::Isolation(Box::new(part));
        self.slots.push(Slot { span, kind });
    }
}

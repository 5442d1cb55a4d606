//! Finds the sentences of a page. Extraction and rendering both use it, so they always agree.
//!
//! The tokens are cut into *runs*: siblings that no block interrupts. A run with words of its own
//! is a sentence, less the icons and blanks at its ends. What is not part of a sentence is searched
//! in turn, and so is the inside of each single placeholder.
//!
//! ```text
//! <li><i class="icon"></i> Press <button>Go</button> now <a href="#top">¶</a></li>
//!     run:       all that the `li` holds
//!     sentences: "Press <button1/> now", then "Go"
//! ```
//!
//! A *marker* is the `span` that `prepare` puts around a sentence. Its content is always one.
//!
//! Where a sentence starts and ends decides its id, so these rules are part of the stored format.

use std::ops::Range;

use super::roles::{Flow, Roles, Segments};
use super::sentence::{self, Holder, Sentence, Unreadable};
use super::weight::Weight;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result};
use crate::base::limits;
use crate::base::source::Span;
use crate::html::{Document, Element, ElementId, TokenKind};

/// The sentences that have a binding, and with `finds_new` the others too.
pub fn segment(roles: &Roles, finds_new: bool, problems: &mut Diagnostics) -> Vec<Sentence> {
    let mut segmenter = Segmenter {
        document: roles.document,
        roles,
        finds_new,
        found: Vec::new(),
        problems,
        marker_depth: 0,
    };
    segmenter.walk(0..roles.document.tokens().len(), None);
    segmenter.found
}

/// A member of a run: a text, a comment, or a whole inline element or marker.
struct Item {
    tokens: Range<usize>,
    weight: Weight,
    /// It is a text or comment, with nothing inside to search.
    is_text: bool,
}

impl Item {
    /// Whether a sentence may start or end with it. A final `.` belongs to the sentence, but an
    /// element with only a symbol, such as a heading's `¶` link, does not.
    fn can_be_edge(&self) -> bool {
        if self.is_text {
            self.weight >= Weight::Symbols
        } else {
            self.weight >= Weight::Variable
        }
    }
}

/// The search for the sentences of one page.
struct Segmenter<'r> {
    document: &'r Document<'r>,
    roles: &'r Roles<'r>,
    finds_new: bool,
    found: Vec<Sentence>,
    problems: &'r mut Diagnostics,
    /// Markers are not in the tree, so the limit on its depth does not bound their nesting.
    marker_depth: usize,
}

impl Segmenter<'_> {
    /// Cuts the tokens into runs, and takes each. `parent` is the element that the first stands in.
    fn walk(&mut self, tokens: Range<usize>, mut parent: Option<ElementId>) {
        let mut run = Vec::new();
        let mut at = tokens.start;

        while at < tokens.end
            && let Some(token) = self.document.token(at)
        {
            let item = self.item_at(at, token.kind);
            let own_parent = self.parent_of(token.kind, parent);

            let continues_run =
                item.is_some() && own_parent == parent && self.roles.segments == Segments::Sentence;
            if !continues_run {
                self.take_run(&run, parent);
                run.clear();
            }
            parent = own_parent;

            if let Some(item) = item {
                at = item.tokens.end;
                run.push(item);
            } else {
                at = self.take_boundary(at, token.kind, token.span);
            }
        }

        self.take_run(&run, parent);
    }

    /// The item that starts at token `at`, or nothing if that token is a boundary between runs.
    fn item_at(&self, at: usize, token: TokenKind) -> Option<Item> {
        match token {
            TokenKind::Text { .. } | TokenKind::Blank | TokenKind::Comment => Some(Item {
                tokens: at..at + 1,
                weight: self.roles.weight(at),
                is_text: true,
            }),
            TokenKind::MarkerStart { end: Some(end) } => Some(Item {
                tokens: at..end as usize + 1,
                weight: Weight::Words,
                is_text: false,
            }),
            TokenKind::Start(id) => self.inline_element(id),
            _ => None,
        }
    }

    fn inline_element(&self, id: ElementId) -> Option<Item> {
        let role = self.roles.of(id);
        if role.flow == Flow::Block {
            return None;
        }

        let (first, last) = self.document.own_element(id).self_contained()?;
        Some(Item {
            tokens: first..last + 1,
            weight: role.weight,
            is_text: false,
        })
    }

    /// The element that a token stands in. Only texts and start tags tell; others get `otherwise`.
    fn parent_of(&self, token: TokenKind, otherwise: Option<ElementId>) -> Option<ElementId> {
        match token {
            TokenKind::Text { parent } => parent,
            TokenKind::Start(id) => self.roles.parent_of(id),
            _ => otherwise,
        }
    }

    /// Takes the token at `at`, which is in no run, and returns the next token to look at.
    fn take_boundary(&mut self, at: usize, token: TokenKind, span: Span) -> usize {
        match token {
            TokenKind::Start(id) => {
                if let Ok(Some(content)) = self.problems.record(self.content_as_sentence(id)) {
                    self.take_sentence(content.clone(), Holder::Element, Some(id));
                    return content.end;
                }
            }
            TokenKind::MarkerStart { .. } => {
                let error = Diagnostic::error("this annotated `span` is never closed")
                    .at(self.document.file(), span)
                    .hint("add its `</span>`");
                self.problems.push(error);
            }
            _ => {}
        }
        at + 1
    }

    /// Takes the run's sentence if it has one, and searches the elements and markers outside that.
    fn take_run(&mut self, run: &[Item], parent: Option<ElementId>) {
        let sentence = self.new_sentence_in(run, parent);

        for item in run {
            let start = item.tokens.start;
            if let Some(sentence) = &sentence
                && sentence.contains(&start)
            {
                if start == sentence.start {
                    self.take_sentence(sentence.clone(), Holder::NewSpan, parent);
                }
            } else if !item.is_text {
                self.descend(start, parent);
            }
        }
    }

    /// The tokens of the run that need a new marker around them, if any do.
    fn new_sentence_in(&self, run: &[Item], parent: Option<ElementId>) -> Option<Range<usize>> {
        let role = self.roles.of_parent(parent);
        if !self.finds_new || !role.offers_text || role.takes_no_span {
            return None;
        }

        // A run without words of its own, such as a row of links, is no sentence.
        let is_own_words = |item: &Item| item.is_text && item.weight == Weight::Words;
        if !run.iter().any(is_own_words) {
            return None;
        }

        let first = run.iter().find(|item| item.can_be_edge())?;
        let last = run.iter().rfind(|item| item.can_be_edge())?;
        Some(first.tokens.start..last.tokens.end)
    }

    /// Searches the inside of the element or marker that starts at token `at`.
    fn descend(&mut self, at: usize, parent: Option<ElementId>) {
        let Some(token) = self.document.token(at) else {
            return;
        };

        match token.kind {
            TokenKind::MarkerStart { end: Some(end) } => {
                self.take_marker(token.span, at + 1..end as usize, parent);
            }
            TokenKind::Start(id) => self.take_element(id),
            _ => {}
        }
    }

    fn take_element(&mut self, id: ElementId) {
        if let Ok(Some(content)) = self.problems.record(self.content_as_sentence(id)) {
            self.take_sentence(content, Holder::Element, Some(id));
        } else if let Some(content) = self.document.own_element(id).content_tokens() {
            self.walk(content, Some(id));
        }
    }

    fn take_marker(&mut self, start_tag: Span, content: Range<usize>, around: Option<ElementId>) {
        if self.marker_depth == limits::DATA_DEPTH {
            let cause = format!("annotated spans nest more than {} deep", limits::DATA_DEPTH);
            let error = Diagnostic::error(cause)
                .at(self.document.file(), start_tag)
                .hint("prepare the plain page again");
            self.problems.push(error);
            return;
        }

        // A marker has no parent in the tree, so the first of its tokens that names one decides.
        let first_with_parent = content
            .clone()
            .filter_map(|at| self.document.token(at))
            .find(|token| matches!(token.kind, TokenKind::Text { .. } | TokenKind::Start(_)));
        let parent = match first_with_parent {
            Some(token) => self.parent_of(token.kind, around),
            None => around,
        };

        self.marker_depth += 1;
        self.take_sentence(content, Holder::Marker(start_tag), parent);
        self.marker_depth -= 1;
    }

    /// The element's content, if all of it is one sentence: because the element is bound, or
    /// because it has words and no marker may stand in it.
    fn content_as_sentence(&self, id: ElementId) -> Result<Option<Range<usize>>> {
        let role = self.roles.of(id);
        let may_need_binding = self.finds_new && role.takes_no_span && role.offers_text;
        if !role.is_bound && !may_need_binding {
            return Ok(None);
        }

        let element = self.document.own_element(id);
        match ordinary_content(element) {
            Some(content) if role.is_bound || self.has_own_words(id, content.clone()) => {
                Ok(Some(content))
            }
            None if role.is_bound => Err(cannot_take_bound_text(element)),
            _ => Ok(None),
        }
    }

    /// Whether there are words directly inside the element, whose tokens are `content`.
    fn has_own_words(&self, id: ElementId, mut content: Range<usize>) -> bool {
        let own_text = TokenKind::Text { parent: Some(id) };
        content.any(|at| {
            let token = self.document.token(at);
            token.is_some_and(|token| token.kind == own_text)
                && self.roles.weight(at) == Weight::Words
        })
    }

    /// Reads the tokens as one sentence, then searches the inside of its single placeholders.
    fn take_sentence(&mut self, tokens: Range<usize>, holder: Holder, parent: Option<ElementId>) {
        let mut sentence = match sentence::read(self.roles, tokens, parent) {
            Ok(sentence) => sentence,
            Err(unreadable) => {
                self.report(unreadable, holder, parent);
                return;
            }
        };

        let singles = std::mem::take(&mut sentence.singles);
        sentence.markup.holder = holder;
        self.found.push(sentence);

        for at in singles {
            self.descend(at, parent);
        }
    }

    fn report(&mut self, unreadable: Unreadable, holder: Holder, parent: Option<ElementId>) {
        // No binding asks for such an element's text, so the page is valid without it.
        let is_unbound_element =
            holder == Holder::Element && !self.roles.of_parent(parent).is_bound;

        let problem = match unreadable {
            Unreadable::Misnested(span) if is_unbound_element => {
                Diagnostic::warning("badly nested tags keep this text from being translated")
                    .at(self.document.file(), span)
                    .hint("close every tag inside it")
            }
            _ => unreadable.explain(self.document),
        };
        self.problems.push(problem);
    }
}

/// The tokens inside an element, unless it is void, misnested or holds raw text as `script` does.
fn ordinary_content(element: Element) -> Option<Range<usize>> {
    if element.has_raw_text() {
        return None;
    }
    element.content_tokens()
}

fn cannot_take_bound_text(element: Element) -> Diagnostic {
    Diagnostic::error(format!("this `{}` cannot take bound text", element.name()))
        .place(element.place())
        .hint("bind an element that holds ordinary text and is closed properly")
}

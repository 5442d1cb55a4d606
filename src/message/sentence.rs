//! Turns the tokens of a sentence into a message, and remembers the markup behind each placeholder.
//!
//! | In the page | In the message |
//! |---|---|
//! | text | the text, decoded, with its variables marked |
//! | an element whose text belongs to the sentence | a pair, `<a1>…</a1>` |
//! | any other element, a marker, or a comment that is a directive | a single placeholder, `<img2/>` |
//! | any other comment | nothing |

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::builder::Builder;
use super::placeholder::{COMMENT_NAME, Exclusive, Placeholder, PlaceholderId, is_label_character};
use super::roles::{Flow, Roles};
use super::source::Message;
use super::variable::{self, Piece};
use crate::base::diagnostic::Diagnostic;
use crate::base::ids::IdVec;
use crate::base::limits;
use crate::base::source::Span;
use crate::html::{Document, Element, ElementId, TokenKind, escape};

/// The starts of comments that do something where they stand: server-side includes, conditional
/// comments, and Knockout's virtual elements.
const DIRECTIVES: [&str; 6] = ["<!--#", "<!--[", "<![", "<!--<![", "<!-- ko ", "<!-- /ko"];

/// The source behind a placeholder. For a single one, `open` is all of it and `close` is empty.
#[derive(Clone, Copy, Debug)]
pub struct Tags {
    pub open: Span,
    pub close: Span,
}

/// What carries a sentence's binding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Holder {
    /// A marker around it, which is yet to be written.
    #[default]
    NewSpan,
    /// The marker whose start tag is here.
    Marker(Span),
    /// The element whose whole content it is.
    Element,
}

/// A sentence's binding and markup: the parts of its source that a translation does not replace.
#[derive(Debug, Default)]
pub struct SentenceMarkup {
    pub holder: Holder,
    pub tags: IdVec<PlaceholderId, Tags>,
    /// Comments, which the translator does not see. They are written after a translation.
    pub comments: Vec<Span>,
}

/// A message, with all that is needed to write a translation of it back into its page.
#[derive(Default)]
pub struct Sentence {
    /// Its source, without white space at the ends.
    pub span: Span,
    /// The element that it stands in, if any.
    pub parent: Option<ElementId>,
    pub message: Message,
    pub markup: SentenceMarkup,
    /// The inline elements whose text is part of it.
    pub inline: Vec<ElementId>,
    /// The code that is a single placeholder only because a setting hides its text.
    pub hidden_code: Vec<(PlaceholderId, ElementId)>,
    /// The tokens at which its single placeholders start. Those may hold more sentences.
    pub singles: Vec<usize>,
}

/// Why some tokens cannot be a message.
pub enum Unreadable {
    /// The token here is stray, or starts an element that does not end within the sentence.
    Misnested(Span),
    /// The sentence here is past [`limits::PLACEHOLDERS`].
    TooManyPlaceholders(Span),
}

impl Unreadable {
    pub fn explain(self, document: &Document) -> Diagnostic {
        match self {
            Self::Misnested(span) => Diagnostic::error("the tags in this bound text do not nest")
                .at(document.file(), span)
                .hint("close every tag inside it"),
            Self::TooManyPlaceholders(span) => {
                let limit = limits::PLACEHOLDERS;
                let cause = format!("this text has more than {limit} placeholders and variables");
                Diagnostic::error(cause)
                    .at(document.file(), span)
                    .hint("split it into paragraphs, or mark it translate=\"no\"")
            }
        }
    }
}

/// Reads `tokens`, which stand in `parent`, as one sentence.
pub fn read(
    roles: &Roles,
    tokens: Range<usize>,
    parent: Option<ElementId>,
) -> Result<Sentence, Unreadable> {
    let sentence = SentenceReader::new(roles, tokens.clone(), parent, Labels::default()).read()?;
    if sentence.markup.tags.is_empty() {
        return Ok(sentence);
    }

    // A text about HTML may itself show `<b1>`, and then no placeholder may have that label.
    let shown = sentence.message.labels_shown_as_text();
    let reserved: FxHashSet<_> = shown.map(str::to_ascii_lowercase).collect();
    if reserved.is_empty() {
        return Ok(sentence);
    }

    let labels = Labels {
        reserved,
        ..Labels::default()
    };
    SentenceReader::new(roles, tokens, parent, labels).read()
}

/// Gives out the labels of one sentence: `a1`, `b2`, `a3`.
#[derive(Default)]
struct Labels {
    /// Labels to pass over.
    reserved: FxHashSet<String>,
    last_number: usize,
    /// The latest label. One string serves for all, which spares an allocation for each.
    latest: String,
}

impl Labels {
    fn next_for(&mut self, element_name: &str) -> &str {
        loop {
            self.last_number += 1;

            self.latest.clear();
            for c in element_name.chars() {
                if is_label_character(c) {
                    self.latest.push(c.to_ascii_lowercase());
                }
            }
            self.latest
                .push_str(itoa::Buffer::new().format(self.last_number));

            if !self.reserved.contains(&self.latest) {
                return &self.latest;
            }
        }
    }
}

/// An inline element whose end tag is yet to come.
enum OpenElement {
    Pair(PlaceholderId),
    /// A `span` for which its parent's placeholder stands, too.
    Merged,
}

/// One sentence that is being read.
struct SentenceReader<'r> {
    document: &'r Document<'r>,
    roles: &'r Roles<'r>,
    tokens: Range<usize>,
    labels: Labels,
    /// Its message stays empty until the end, when `builder` and `placeholders` make it.
    sentence: Sentence,
    builder: Builder,
    placeholders: IdVec<PlaceholderId, Placeholder>,
    /// The outermost first.
    open: Vec<OpenElement>,
    variable_count: usize,
}

impl<'r> SentenceReader<'r> {
    fn new(
        roles: &'r Roles,
        tokens: Range<usize>,
        parent: Option<ElementId>,
        labels: Labels,
    ) -> Self {
        let span = roles.document.span_of(tokens.start, tokens.end);
        let spacing = roles.of_parent(parent).spacing();

        Self {
            document: roles.document,
            roles,
            tokens,
            labels,
            sentence: Sentence {
                span,
                parent,
                ..Sentence::default()
            },
            builder: Builder::new(spacing, span.len()),
            placeholders: IdVec::default(),
            open: Vec::new(),
            variable_count: 0,
        }
    }

    fn read(mut self) -> Result<Sentence, Unreadable> {
        let mut at = self.tokens.start;
        while at < self.tokens.end {
            at = self.take(at)?;

            if self.placeholders.len() + self.variable_count > limits::PLACEHOLDERS {
                return Err(Unreadable::TooManyPlaceholders(self.sentence.span));
            }
        }

        self.sentence.message = Message::new(self.builder.finish(), self.placeholders.into_vec());
        Ok(self.sentence)
    }

    /// Takes what starts at token `at`, and returns the next token to take.
    fn take(&mut self, at: usize) -> Result<usize, Unreadable> {
        let Some(token) = self.document.token(at) else {
            return Err(self.misnested(at));
        };

        match token.kind {
            TokenKind::Text { parent } => self.take_text(token.span, parent),
            TokenKind::Blank => self.take_text(token.span, self.sentence.parent),
            TokenKind::Comment => self.take_comment(at, token.span),
            TokenKind::Start(id) => return self.take_element(at, id),
            TokenKind::End(_) => self.take_end_tag(at)?,
            TokenKind::MarkerStart { end: Some(last) } => {
                return self.take_marker(at, last as usize);
            }
            _ => return Err(self.misnested(at)),
        }
        Ok(at + 1)
    }

    fn take_text(&mut self, token: Span, parent: Option<ElementId>) {
        // The first and last token may have white space that lies outside the sentence.
        let start = token.start().max(self.sentence.span.start());
        let end = token.end().min(self.sentence.span.end());
        let context = self.roles.context(parent);

        variable::split(self.document, Span::new(start, end), |piece| match piece {
            Piece::Text(raw) => self.builder.push_text(&escape::decode(raw, context)),
            Piece::Variable(code) => {
                self.variable_count += 1;
                self.builder.push_variable(code);
            }
        });
    }

    fn take_comment(&mut self, at: usize, span: Span) {
        let comment = span.of(self.document.text());
        if DIRECTIVES.iter().any(|start| comment.starts_with(start)) {
            self.add_single(COMMENT_NAME, essential(), at, at);
        } else {
            self.sentence.markup.comments.push(span);
        }
    }

    fn take_marker(&mut self, first: usize, last: usize) -> Result<usize, Unreadable> {
        if last >= self.tokens.end {
            return Err(self.misnested(first));
        }

        self.add_single("span", essential(), first, last);
        Ok(last + 1)
    }

    /// Takes the start tag of a pair, or else the whole element. Returns the next token to take.
    fn take_element(&mut self, first: usize, id: ElementId) -> Result<usize, Unreadable> {
        let element = self.document.own_element(id);
        let last = match element.self_contained() {
            Some((_, last)) if last < self.tokens.end => last,
            _ => return Err(self.misnested(first)),
        };

        let role = self.roles.of(id);
        if role.flow == Flow::Pair {
            let tags = Tags {
                open: self.span_at(first),
                close: self.span_at(last),
            };
            self.open_inline(element, tags);
            return Ok(first + 1);
        }

        if role.is_hidden_code {
            let placeholder = self.placeholders.next_id();
            self.sentence.hidden_code.push((placeholder, id));
        }

        let placeholder = Placeholder {
            exclusive: role.exclusive,
            is_essential: role.is_essential,
            is_optional: role.is_optional,
            ..Placeholder::default()
        };
        self.add_single(element.name(), placeholder, first, last);
        Ok(last + 1)
    }

    fn open_inline(&mut self, element: Element, tags: Tags) {
        self.sentence.inline.push(element.id());

        // A `span` that is all of its parent's content tells a translator nothing, so the
        // parent's placeholder stands for both.
        if let Some(outer) = self.sentence.markup.tags.values_mut().next_back()
            && outer.open.end() == tags.open.start()
            && outer.close.start() == tags.close.end()
            && element.is("span")
        {
            outer.open = outer.open.through(tags.open);
            outer.close = tags.close.through(outer.close);
            self.open.push(OpenElement::Merged);
            return;
        }

        let id = self.sentence.markup.tags.push(tags);
        let label = self.labels.next_for(element.name());
        self.placeholders.push(Placeholder {
            label: self.builder.push_open(id, label),
            is_pair: true,
            exclusive: Exclusive::of(element.name()),
            is_essential: false,
            is_optional: self.roles.of(element.id()).is_optional,
        });
        self.open.push(OpenElement::Pair(id));
    }

    fn take_end_tag(&mut self, at: usize) -> Result<(), Unreadable> {
        match self.open.pop() {
            Some(OpenElement::Pair(id)) => self.builder.push_close(id, self.placeholders[id].label),
            Some(OpenElement::Merged) => {}
            None => return Err(self.misnested(at)),
        }
        Ok(())
    }

    /// Adds one placeholder for the tokens from `first` through `last`.
    fn add_single(&mut self, name: &str, mut placeholder: Placeholder, first: usize, last: usize) {
        let tags = Tags {
            open: self.span_at(first).through(self.span_at(last)),
            close: Span::EMPTY,
        };
        let id = self.sentence.markup.tags.push(tags);
        self.sentence.singles.push(first);

        placeholder.label = self.builder.push_single(id, self.labels.next_for(name));
        self.placeholders.push(placeholder);
    }

    fn misnested(&self, at: usize) -> Unreadable {
        Unreadable::Misnested(self.span_at(at))
    }

    fn span_at(&self, at: usize) -> Span {
        let token = self.document.token(at);
        token.map_or(Span::EMPTY, |token| token.span)
    }
}

/// A single placeholder for something that the page keeps even if a translation leaves it out.
fn essential() -> Placeholder {
    Placeholder {
        is_essential: true,
        ..Placeholder::default()
    }
}

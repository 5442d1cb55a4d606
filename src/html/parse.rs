//! Runs html5ever and recovers the byte range of every token.
//!
//! html5ever reports no offsets. But when it emits a tag, the tag ends where its input queue
//! begins, and it starts at the first `<` that can open one after the tag before it.

use std::cell::{Cell, RefCell};

use html5ever::interface::create_element;
use html5ever::tendril::StrTendril;
use html5ever::tokenizer::{
    BufferQueue, Tag, TagKind, Token as Raw, TokenSink, TokenSinkResult, Tokenizer, TokenizerOpts,
};
use html5ever::tree_builder::{TreeBuilder, TreeBuilderOpts};
use html5ever::{LocalName, QualName, TokenizerResult, local_name, ns};

use super::code::{self, FILLER};
use super::document::{Document, Token, TokenKind};
use super::extent::{self, Step, is_void};
use super::sink::{Excess, Node, Sink};
use super::tag::StartTag;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::limits;
use crate::base::source::{SourceFile, Span, after, starts_with_ignoring_case};

/// The text is fed in pieces, between which bob can look at what the tokenizer is stuck on. Tests
/// use tiny ones, so that every kind of token gets cut.
const PIECE_BYTES: usize = if cfg!(test) { 7 } else { 16 << 10 };
const DOCUMENT_TAGS: [&str; 5] = ["!doctype", "html", "head", "body", "frameset"];

impl<'f> Document<'f> {
    pub fn parse(file: &'f SourceFile) -> Result<Self> {
        Self::parse_marked(file, |_| false)
    }

    /// Parses as if the `span` tags that `is_marker` accepts, and their end tags, were not there.
    /// So a page has the same tree with and without them, however badly it is formed.
    pub fn parse_marked(file: &'f SourceFile, is_marker: fn(&str) -> bool) -> Result<Self> {
        let code = code::find(file.text());
        let masked = code::mask(file.text(), &code);
        let is_xhtml = file
            .path()
            .extension()
            .is_some_and(|name| name.eq_ignore_ascii_case("xhtml"));
        let read = |is_fragment| Reader::run(&masked, is_fragment, is_xhtml, is_marker);
        let mut is_fragment = !mentions_document_tag(&masked);
        let mut reader = read(is_fragment);
        if !is_fragment && !reader.saw_document_tag.get() {
            is_fragment = true;
            reader = read(true);
        }
        let sink = &reader.builder.sink;
        let (mut tokens, steps) = (reader.tokens.take(), reader.steps.take());
        let flat = sink
            .excess
            .get()
            .map_or_else(|| sink.flatten(is_fragment), Err);
        let flat = flat.map_err(|excess| {
            let last = tokens.last().map(|token| token.span).unwrap_or_default();
            too_large(excess).at(file, last)
        })?;
        let elements = extent::assign(&mut tokens, &steps, &sink.text_parents.take(), flat);
        drop(reader);
        Ok(Self {
            file,
            masked,
            code,
            tokens,
            elements,
            is_fragment,
        })
    }
}

fn too_large(excess: Excess) -> Diagnostic {
    let cause = match excess {
        Excess::Depth => format!("elements nest more than {} deep", limits::ELEMENT_DEPTH),
        Excess::Attributes => format!("a tag has more than {} attributes", limits::ATTRIBUTES),
        Excess::Elements => format!("the page has more than {} elements", limits::ELEMENTS),
    };
    Diagnostic::error(cause).hint("look for tags that are never closed, or split the page")
}

fn mentions_document_tag(text: &str) -> bool {
    memchr::memchr_iter(b'<', text.as_bytes()).any(|at| is_document_tag(after(text, at)))
}

fn is_document_tag(tag: &str) -> bool {
    DOCUMENT_TAGS
        .iter()
        .any(|name| has_name(after(tag, 1), name))
}

fn has_name(rest_of_tag: &str, name: &str) -> bool {
    let ends_name = |byte: &u8| byte.is_ascii_whitespace() || matches!(byte, b'/' | b'>');
    starts_with_ignoring_case(rest_of_tag, name)
        && rest_of_tag.as_bytes().get(name.len()).is_none_or(ends_name)
}

/// The offset of the first `<` in `text` that opens a tag, comment or doctype.
fn first_markup(text: &str, cdata_is_text: bool) -> Option<usize> {
    let mut from = 0;
    loop {
        let at = from + memchr::memchr(b'<', after(text, from).as_bytes())?;
        let rest = after(text, at);
        match rest.as_bytes() {
            _ if cdata_is_text && rest.starts_with("<![CDATA[") => from = at + rest.find("]]>")?,
            [_, b'/', b'>', ..] => from = at + 1,
            [_, b'/' | b'!' | b'?' | b'a'..=b'z' | b'A'..=b'Z', ..] => return Some(at),
            _ => from = at + 1,
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Seen {
    #[default]
    Nothing,
    Space,
    Words,
}

/// Stands between the tokenizer and the tree builder.
struct Reader<'t> {
    text: &'t str,
    is_xhtml: bool,
    is_marker: fn(&str) -> bool,
    queue: BufferQueue,
    builder: TreeBuilder<Node, Sink>,
    tokens: RefCell<Vec<Token>>,
    steps: RefCell<Vec<Step>>,
    /// How much of the text has been put in the queue.
    fed_to: Cell<usize>,
    /// Where the last token ended.
    read_to: Cell<usize>,
    /// What the tokenizer has emitted since then.
    saw: Cell<Seen>,
    saw_document_tag: Cell<bool>,
    /// The element whose content is being read as raw text.
    raw_element: RefCell<Option<LocalName>>,
    /// The open `span` tags: the token index of a marker, or nothing for any other.
    spans: RefCell<Vec<Option<usize>>>,
}

impl<'t> Reader<'t> {
    fn run(text: &'t str, is_fragment: bool, is_xhtml: bool, is_marker: fn(&str) -> bool) -> Self {
        let options = TreeBuilderOpts {
            scripting_enabled: false,
            ..Default::default()
        };
        let tags = memchr::memchr_iter(b'<', text.as_bytes())
            .count()
            .min(limits::ELEMENTS);
        let sink = Sink::new(tags / 2 + 16);
        let builder = if is_fragment {
            let template = QualName::new(None, ns!(html), local_name!("template"));
            let context = create_element(&sink, template, Vec::new());
            TreeBuilder::new_for_fragment(sink, context, None, options)
        } else {
            TreeBuilder::new(sink, options)
        };
        let unmarked = code::without_preamble(text);
        let reader = Self {
            text,
            is_xhtml,
            is_marker,
            queue: BufferQueue::default(),
            builder,
            tokens: RefCell::new(Vec::with_capacity(2 * tags)),
            steps: RefCell::new(Vec::with_capacity(tags)),
            fed_to: Cell::new(text.len() - unmarked.len()),
            read_to: Cell::new(text.len() - unmarked.len()),
            saw: Cell::default(),
            saw_document_tag: Cell::new(false),
            raw_element: RefCell::default(),
            spans: RefCell::default(),
        };
        let options = TokenizerOpts {
            discard_bom: false,
            ..Default::default()
        };
        let tokenizer = Tokenizer::new(reader, options);
        let (reader, mut checked) = (&tokenizer.sink, None);
        while reader.fed_to.get() < text.len() && reader.builder.sink.excess.get().is_none() {
            let (from, read_to) = (reader.fed_to.get(), reader.read_to.get());
            reader
                .fed_to
                .set(text.floor_char_boundary(from + PIECE_BYTES));
            reader.queue.push_back(StrTendril::from_slice(
                Span::new(from, reader.fed_to.get()).of(text),
            ));
            while !matches!(tokenizer.feed(&reader.queue), TokenizerResult::Done) {}
            if reader.read_to.get() == read_to && checked.replace(read_to) != Some(read_to) {
                reader.check_next_tag();
            }
        }
        tokenizer.end();
        tokenizer.sink
    }

    /// The tokenizer would take very long over a tag with too many attributes, before it emits it.
    fn check_next_tag(&self) {
        let rest = after(self.text, self.read_to.get());
        let start = first_markup(rest, self.in_foreign_content())
            .filter(|_| self.raw_element.borrow().is_none());
        let start = start.filter(|&start| !after(rest, start + 1).starts_with(['!', '?']));
        if let Some(tag) = start
            .map(|start| StartTag::scan(rest, start))
            .filter(|tag| tag.attributes.len() > limits::ATTRIBUTES)
        {
            self.record(self.read_to.get() + tag.span.start(), TokenKind::Stray);
            self.record(self.read_to.get() + tag.span.len(), TokenKind::Stray);
            self.builder.sink.excess.set(Some(Excess::Attributes));
        }
    }

    fn queued(&self) -> usize {
        let Some(front) = self.queue.pop_front() else {
            return 0;
        };
        let length = front.len() + self.queued();
        self.queue.push_front(front);
        length
    }

    fn in_foreign_content(&self) -> bool {
        self.builder
            .adjusted_current_node_present_but_not_in_html_namespace()
    }

    /// The tree builder keeps its stack to itself, but answers this question by asking the sink
    /// for the name of the node on top.
    fn current_node(&self) -> usize {
        self.builder.sink.last_named.set(0);
        self.in_foreign_content();
        self.builder.sink.last_named.get()
    }

    fn record(&self, end: usize, kind: TokenKind) -> usize {
        let mut tokens = self.tokens.borrow_mut();
        self.builder.sink.token.set(tokens.len());
        tokens.push(Token {
            span: Span::new(self.read_to.replace(end), end),
            kind,
        });
        tokens.len() - 1
    }

    /// Records the text between the last token and the markup that ends at `end`.
    fn text_before_markup(&self, end: usize) {
        let gap = Span::new(self.read_to.get(), end).of(self.text);
        let start = match self.raw_element.take() {
            Some(name) => {
                let closes = |at: &usize| has_name(after(gap, at + 2), &name);
                let mut ends = gap.rmatch_indices("</").map(|(at, _)| at).filter(closes);
                // A script may hold its own end tag inside `<!--<script>`.
                if name == local_name!("script") {
                    ends.next()
                } else {
                    ends.last()
                }
            }
            None => first_markup(gap, self.in_foreign_content()),
        };
        let length = start.unwrap_or(gap.len());
        if length == 0 {
            return;
        }
        let seen = self.saw.take();
        let has_words = seen == Seen::Words;
        let kind = if has_words {
            TokenKind::Stray
        } else {
            TokenKind::Blank
        };
        let index = self.record(self.read_to.get() + length, kind);
        let mut stand_in = StrTendril::new();
        match gap.get(..length) {
            _ if seen == Seen::Nothing => return,
            _ if has_words => stand_in.push_slice(&index.to_string()),
            // The parser drops one line end after `<pre>`.
            Some("\n" | "\r\n") => stand_in.push_char('\n'),
            _ => stand_in.push_char(' '),
        }
        let _ = self
            .builder
            .process_token(Raw::CharacterTokens(stand_in), 1);
    }

    /// Notes a `span` tag, and says whether it is a marker's.
    fn track_span(&self, tag: &Tag, index: usize, source: &str) -> bool {
        let (mut spans, mut tokens) = (self.spans.borrow_mut(), self.tokens.borrow_mut());
        let mut set_kind = |index: usize, kind| {
            tokens
                .get_mut(index)
                .into_iter()
                .for_each(|token| token.kind = kind);
            true
        };
        if tag.kind == TagKind::StartTag {
            let is_marker = (self.is_marker)(source);
            spans.push(is_marker.then_some(index));
            return is_marker && set_kind(index, TokenKind::MarkerStart { end: None });
        }
        spans.pop().flatten().is_some_and(|start| {
            set_kind(
                start,
                TokenKind::MarkerStart {
                    end: Some(index as u32),
                },
            );
            set_kind(index, TokenKind::MarkerEnd)
        })
    }

    fn tag(&self, tag: Tag, end: usize) -> TokenSinkResult<Node> {
        let source = Span::new(self.read_to.get(), end).of(self.text);
        let token = self.record(end, TokenKind::Stray);
        // XHTML and component markup such as `<DataSource />` mean their slash.
        let is_component = matches!(source.as_bytes(), [_, b'A'..=b'Z', b'a'..=b'z', ..]);
        let closes_itself = tag.self_closing && (self.is_xhtml || is_component);
        if tag.name == local_name!("span") && !closes_itself && self.track_span(&tag, token, source)
        {
            return TokenSinkResult::Continue;
        }
        let (name, kind, has_slash) = (tag.name.clone(), tag.kind, tag.self_closing);
        let mut result = self.builder.process_token(Raw::TagToken(tag), 1);
        let step = if kind == TagKind::EndTag {
            Step::End {
                token,
                name,
                current: self.current_node(),
            }
        } else {
            if !self.saw_document_tag.get() && is_document_tag(source) {
                self.saw_document_tag.set(true);
            }
            let Some(node) = self.builder.sink.claim(&name) else {
                return result;
            };
            let is_open = self.current_node() == node;
            if is_open && closes_itself {
                let attrs = Vec::new();
                let (kind, self_closing, had_duplicate_attributes) =
                    (TagKind::EndTag, false, false);
                let end = Tag {
                    kind,
                    name: name.clone(),
                    self_closing,
                    attrs,
                    had_duplicate_attributes,
                };
                let _ = self.builder.process_token(Raw::TagToken(end), 1);
                result = TokenSinkResult::Continue;
            }
            if matches!(
                result,
                TokenSinkResult::RawData(_) | TokenSinkResult::Plaintext
            ) {
                self.raw_element.replace(Some(name.clone()));
            }
            let is_void = closes_itself || !is_open && (has_slash || is_void(&name));
            Step::Start {
                token,
                node,
                is_void,
            }
        };
        self.steps.borrow_mut().push(step);
        result
    }
}

impl TokenSink for Reader<'_> {
    type Handle = Node;

    fn process_token(&self, token: Raw, _line: u64) -> TokenSinkResult<Node> {
        match &token {
            Raw::CharacterTokens(text) => {
                let is_blank = |byte: u8| byte.is_ascii_whitespace() || byte == FILLER as u8;
                if self.saw.get() != Seen::Words {
                    self.saw.set(if text.bytes().all(is_blank) {
                        Seen::Space
                    } else {
                        Seen::Words
                    });
                }
                return TokenSinkResult::Continue;
            }
            Raw::NullCharacterToken | Raw::ParseError(_) => return TokenSinkResult::Continue,
            _ if self.builder.sink.excess.get().is_some() => {
                return TokenSinkResult::Continue;
            }
            _ => {}
        }
        let end = self.fed_to.get() - self.queued();
        self.text_before_markup(end);
        match token {
            Raw::TagToken(tag) => return self.tag(tag, end),
            Raw::CommentToken(_) => drop(self.record(end, TokenKind::Comment)),
            Raw::DoctypeToken(_) => {
                self.saw_document_tag.set(true);
                self.record(end, TokenKind::Doctype);
            }
            // The file ends inside a tag.
            _ if self.read_to.get() < end => drop(self.record(end, TokenKind::Stray)),
            _ => self.builder.sink.token.set(self.tokens.borrow().len()),
        }
        self.builder.process_token(token, 1)
    }

    fn adjusted_current_node_present_but_not_in_html_namespace(&self) -> bool {
        self.in_foreign_content()
    }
}

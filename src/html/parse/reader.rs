//! Runs html5ever and recovers the byte range of every token.
//!
//! html5ever reports no offsets. But when it emits a tag, the tag ends where its input queue
//! begins, and it starts at the first `<` that can open one after the tag before it. Whatever lies
//! between the two tags is one text token.
//!
//! The tree builder never sees the page's words. It is fed the id of the text token in their place,
//! so the sink learns which element each text token lands in.

use std::cell::{Cell, RefCell};

use html5ever::interface::create_element;
use html5ever::tendril::StrTendril;
use html5ever::tokenizer::{
    BufferQueue, Tag, TagKind, Token as RawToken, TokenSink, TokenSinkResult, Tokenizer,
    TokenizerOpts,
};
use html5ever::tree_builder::{TreeBuilder, TreeBuilderOpts};
use html5ever::{LocalName, QualName, TokenizerResult, local_name, ns};

use super::extent::Step;
use super::sink::{Excess, Node, NodeId, Sink, TokenId};
use super::{names, skim};
use crate::base::ids::{Id, IdVec};
use crate::base::limits;
use crate::base::source::{Span, after, before};
use crate::html::code::{self, FILLER};
use crate::html::tag::StartTag;
use crate::html::tree::{Token, TokenKind};

/// The text is fed in pieces, between which bob can look at what the tokenizer is stuck on. Tests
/// use tiny ones, so that every kind of token gets cut.
const PIECE_BYTES: usize = if cfg!(test) { 7 } else { 16 << 10 };

/// How a text is to be read.
#[derive(Clone, Copy)]
pub struct Options {
    pub is_fragment: bool,
    pub is_xhtml: bool,
    /// Tells from the source of a `span` start tag whether to keep it out of the tree.
    pub is_marker: fn(&str) -> bool,
}

/// What one run of the parser found.
pub struct Reading {
    /// Tags and words are all still `Stray` here. `extent` gives them their kinds.
    pub tokens: IdVec<TokenId, Token>,
    pub steps: Vec<Step>,
    pub sink: Sink,
    pub saw_document_tag: bool,
}

/// Parses `text` to its end, or until it exceeds a limit.
pub fn read(text: &str, options: Options) -> Reading {
    let tokenizer_options = TokenizerOpts {
        discard_bom: false,
        ..Default::default()
    };
    let tokenizer = Tokenizer::new(Reader::new(text, options), tokenizer_options);
    let reader = &tokenizer.sink;

    let mut checked_at = None;
    while reader.fed_to.get() < text.len() && !reader.exceeds_a_limit() {
        let read_to = reader.read_to.get();
        reader.queue_next_piece();
        // The tokenizer pauses after each script, and must then be called again.
        while !matches!(tokenizer.feed(&reader.queue), TokenizerResult::Done) {}

        let is_stuck = reader.read_to.get() == read_to;
        if is_stuck && checked_at != Some(read_to) {
            checked_at = Some(read_to);
            reader.check_next_tag();
        }
    }
    tokenizer.end();

    let reader = tokenizer.sink;
    Reading {
        tokens: reader.tokens.into_inner(),
        steps: reader.steps.into_inner(),
        sink: reader.builder.sink,
        saw_document_tag: reader.saw_document_tag.get(),
    }
}

/// The text that the tokenizer has emitted since the last token was recorded.
#[derive(Clone, Copy, Default, PartialEq)]
enum PendingText {
    #[default]
    Nothing,
    /// Only white space and blanked-out code.
    Blank,
    Words,
}

/// A `span` start tag that has not met its end tag yet.
enum OpenSpan {
    Marker(TokenId),
    Ordinary,
}

/// Stands between the tokenizer and the tree builder. html5ever calls it through a shared
/// reference, hence the cells.
struct Reader<'t> {
    text: &'t str,
    options: Options,
    queue: BufferQueue,
    builder: TreeBuilder<Node, Sink>,
    tokens: RefCell<IdVec<TokenId, Token>>,
    steps: RefCell<Vec<Step>>,
    /// How much of the text has been put in the queue.
    fed_to: Cell<usize>,
    /// Where the last recorded token ends.
    read_to: Cell<usize>,
    pending_text: Cell<PendingText>,
    saw_document_tag: Cell<bool>,
    /// The element whose content is being read as raw text.
    raw_element: RefCell<Option<LocalName>>,
    open_spans: RefCell<Vec<OpenSpan>>,
}

impl<'t> Reader<'t> {
    fn new(text: &'t str, options: Options) -> Self {
        // Most elements have two tags, and most tags have text after them.
        let tag_count = memchr::memchr_iter(b'<', text.as_bytes()).count();
        let tag_count = tag_count.min(limits::ELEMENTS);
        let sink = Sink::with_capacity(tag_count / 2 + 16);
        let tokens = IdVec::from(Vec::with_capacity(2 * tag_count));

        let start = text.len() - code::without_preamble(text).len();
        Self {
            text,
            options,
            queue: BufferQueue::default(),
            builder: tree_builder(sink, options.is_fragment),
            tokens: RefCell::new(tokens),
            steps: RefCell::new(Vec::with_capacity(tag_count)),
            fed_to: Cell::new(start),
            read_to: Cell::new(start),
            pending_text: Cell::default(),
            saw_document_tag: Cell::new(false),
            raw_element: RefCell::default(),
            open_spans: RefCell::default(),
        }
    }

    fn exceeds_a_limit(&self) -> bool {
        self.builder.sink.excess.get().is_some()
    }

    fn queue_next_piece(&self) {
        let from = self.fed_to.get();
        let to = self.text.floor_char_boundary(from + PIECE_BYTES);
        let piece = Span::new(from, to).of(self.text);

        self.queue.push_back(StrTendril::from_slice(piece));
        self.fed_to.set(to);
    }

    /// How many bytes wait in the queue. It cannot be iterated, so each piece is taken out and put
    /// back.
    fn queued_bytes(&self) -> usize {
        let Some(front) = self.queue.pop_front() else {
            return 0;
        };
        let length = front.len() + self.queued_bytes();
        self.queue.push_front(front);
        length
    }

    /// Refuses the next tag if it has too many attributes. The tokenizer would take very long over
    /// such a tag before it emits it.
    fn check_next_tag(&self) {
        if self.raw_element.borrow().is_some() {
            return;
        }

        let offset = self.read_to.get();
        let rest = after(self.text, offset);
        let Some(start) = skim::first_markup(rest, self.in_foreign_content()) else {
            return;
        };
        let is_comment_or_doctype = after(rest, start + 1).starts_with(['!', '?']);
        if is_comment_or_doctype {
            return;
        }

        let tag = StartTag::scan(rest, start);
        if tag.attributes.len() > limits::ATTRIBUTES {
            // The error points at the last token, which must therefore be this tag.
            self.record(offset + tag.span.start(), TokenKind::Stray);
            self.record(offset + tag.span.end(), TokenKind::Stray);
            self.builder.sink.excess.set(Some(Excess::Attributes));
        }
    }

    /// Whether the parser is inside SVG or MathML.
    fn in_foreign_content(&self) -> bool {
        self.builder
            .adjusted_current_node_present_but_not_in_html_namespace()
    }

    /// The innermost open node. The tree builder keeps its stack to itself, but to tell whether it
    /// is in foreign content it asks the sink for the name of that node.
    fn current_node(&self) -> NodeId {
        let last_named = &self.builder.sink.last_named;
        last_named.set(NodeId::DOCUMENT);
        self.in_foreign_content();
        last_named.get()
    }

    /// Hands a token to the tree builder.
    fn build(&self, token: RawToken) -> TokenSinkResult<Node> {
        // The line only matters to parse errors, which bob ignores.
        const LINE: u64 = 1;
        self.builder.process_token(token, LINE)
    }

    /// Adds the token that runs from the end of the last one to `end`.
    fn record(&self, end: usize, kind: TokenKind) -> TokenId {
        let span = Span::new(self.read_to.get(), end);
        let id = self.tokens.borrow_mut().push(Token { span, kind });

        self.read_to.set(end);
        self.builder.sink.current_token.set(id);
        id
    }

    fn note_text(&self, text: &str) {
        if self.pending_text.get() == PendingText::Words {
            return;
        }

        let is_blank = |byte: u8| byte.is_ascii_whitespace() || byte == FILLER as u8;
        if text.bytes().all(is_blank) {
            self.pending_text.set(PendingText::Blank);
        } else {
            self.pending_text.set(PendingText::Words);
        }
    }

    /// Records the text between the last token and the markup that ends at `markup_end`.
    fn read_text_before(&self, markup_end: usize) {
        let start = self.read_to.get();
        let unread = Span::new(start, markup_end).of(self.text);
        let markup_start = match self.raw_element.take() {
            Some(name) => skim::raw_text_end(unread, &name),
            None => skim::first_markup(unread, self.in_foreign_content()),
        };
        let length = markup_start.unwrap_or(unread.len());
        if length == 0 {
            return;
        }

        let end = start + length;
        let stand_in = match self.pending_text.take() {
            PendingText::Nothing => {
                self.record(end, TokenKind::Blank);
                return;
            }
            PendingText::Blank => {
                self.record(end, TokenKind::Blank);
                // The parser drops one line end after `<pre>`, so it must see that as it is.
                let is_line_end = matches!(before(unread, length), "\n" | "\r\n");
                StrTendril::from_char(if is_line_end { '\n' } else { ' ' })
            }
            PendingText::Words => self.record(end, TokenKind::Stray).to_stand_in(),
        };
        let _ = self.build(RawToken::CharacterTokens(stand_in));
    }

    /// Records a tag, comment or doctype, or the end of the file, with the text before it.
    fn read_markup(&self, markup: RawToken) -> TokenSinkResult<Node> {
        let end = self.fed_to.get() - self.queued_bytes();
        self.read_text_before(end);

        match markup {
            RawToken::TagToken(tag) => return self.read_tag(tag, end),
            RawToken::CommentToken(_) => {
                self.record(end, TokenKind::Comment);
            }
            RawToken::DoctypeToken(_) => {
                self.saw_document_tag.set(true);
                self.record(end, TokenKind::Doctype);
            }
            _ => self.read_end_of_file(end),
        }
        self.build(markup)
    }

    fn read_end_of_file(&self, end: usize) {
        let ends_inside_tag = self.read_to.get() < end;
        if ends_inside_tag {
            self.record(end, TokenKind::Stray);
        } else {
            // Elements that the parser implies now lie after the last token.
            let past_last = self.tokens.borrow().next_id();
            self.builder.sink.current_token.set(past_last);
        }
    }

    fn read_tag(&self, tag: Tag, end: usize) -> TokenSinkResult<Node> {
        let source = Span::new(self.read_to.get(), end).of(self.text);
        let token = self.record(end, TokenKind::Stray);

        // HTML ignores the slash, but XHTML and components such as `<DataSource />` mean it.
        let is_component = matches!(source.as_bytes(), [b'<', b'A'..=b'Z', b'a'..=b'z', ..]);
        let closes_itself = tag.self_closing && (self.options.is_xhtml || is_component);

        if tag.name == local_name!("span") && !closes_itself {
            let is_marker = match tag.kind {
                TagKind::StartTag => self.open_span(token, source),
                TagKind::EndTag => self.close_span(token),
            };
            if is_marker {
                return TokenSinkResult::Continue;
            }
        }

        if tag.kind == TagKind::EndTag {
            return self.build_end_tag(tag, token);
        }
        if !self.saw_document_tag.get() && skim::is_document_tag(source) {
            self.saw_document_tag.set(true);
        }
        self.build_start_tag(tag, token, closes_itself)
    }

    /// Notes a `<span>`, and says whether it starts a marker.
    fn open_span(&self, token: TokenId, source: &str) -> bool {
        let mut open_spans = self.open_spans.borrow_mut();
        if !(self.options.is_marker)(source) {
            open_spans.push(OpenSpan::Ordinary);
            return false;
        }

        open_spans.push(OpenSpan::Marker(token));
        self.tokens.borrow_mut()[token].kind = TokenKind::MarkerStart { end: None };
        true
    }

    /// Notes a `</span>`, and says whether it ends a marker.
    fn close_span(&self, token: TokenId) -> bool {
        let Some(OpenSpan::Marker(start)) = self.open_spans.borrow_mut().pop() else {
            return false;
        };

        let end = Some(token.index() as u32);
        let mut tokens = self.tokens.borrow_mut();
        tokens[start].kind = TokenKind::MarkerStart { end };
        tokens[token].kind = TokenKind::MarkerEnd;
        true
    }

    fn build_start_tag(
        &self,
        tag: Tag,
        token: TokenId,
        closes_itself: bool,
    ) -> TokenSinkResult<Node> {
        let name = tag.name.clone();
        let has_slash = tag.self_closing;
        let result = self.build(RawToken::TagToken(tag));
        let Some(node) = self.builder.sink.claim_element(&name) else {
            return result;
        };

        let is_open = self.current_node() == node;
        let closed_by_parser = !is_open && (has_slash || names::is_void(&name));
        self.steps.borrow_mut().push(Step::Start {
            token,
            node,
            is_void: closes_itself || closed_by_parser,
        });

        if is_open && closes_itself {
            let _ = self.build(end_tag(name));
            return TokenSinkResult::Continue;
        }
        if let TokenSinkResult::RawData(_) | TokenSinkResult::Plaintext = result {
            self.raw_element.replace(Some(name));
        }
        result
    }

    fn build_end_tag(&self, tag: Tag, token: TokenId) -> TokenSinkResult<Node> {
        let name = tag.name.clone();
        let result = self.build(RawToken::TagToken(tag));

        self.steps.borrow_mut().push(Step::End {
            token,
            name,
            current: self.current_node(),
        });
        result
    }
}

impl TokenSink for Reader<'_> {
    type Handle = Node;

    fn process_token(&self, token: RawToken, _line: u64) -> TokenSinkResult<Node> {
        match token {
            RawToken::CharacterTokens(text) => self.note_text(&text),
            RawToken::NullCharacterToken | RawToken::ParseError(_) => {}
            markup => {
                if !self.exceeds_a_limit() {
                    return self.read_markup(markup);
                }
            }
        }
        TokenSinkResult::Continue
    }

    fn adjusted_current_node_present_but_not_in_html_namespace(&self) -> bool {
        self.in_foreign_content()
    }
}

fn tree_builder(sink: Sink, is_fragment: bool) -> TreeBuilder<Node, Sink> {
    // Without scripting, the content of `noscript` is parsed as elements.
    let options = TreeBuilderOpts {
        scripting_enabled: false,
        ..Default::default()
    };
    if !is_fragment {
        return TreeBuilder::new(sink, options);
    }

    // A `template` accepts any content, even a lone `td`.
    let template = QualName::new(None, ns!(html), local_name!("template"));
    let context = create_element(&sink, template, Vec::new());
    TreeBuilder::new_for_fragment(sink, context, None, options)
}

/// An end tag that is not in the source.
fn end_tag(name: LocalName) -> RawToken {
    RawToken::TagToken(Tag {
        kind: TagKind::EndTag,
        name,
        self_closing: false,
        attrs: Vec::new(),
        had_duplicate_attributes: false,
    })
}

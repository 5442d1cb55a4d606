//! Records the byte range of every token, and feeds the tokens to html5ever's tree builder.
//!
//! The tokenizer tells where each tag, comment and doctype is. Whatever lies between two of them is
//! one text token.
//!
//! The tree builder never sees the page's words. It is fed the id of the text token in their place,
//! so the sink learns which element each text token lands in.

use html5ever::interface::create_element;
use html5ever::tendril::StrTendril;
use html5ever::tokenizer::states::RawKind;
use html5ever::tokenizer::{Doctype, Tag, TagKind, Token as RawToken, TokenSink, TokenSinkResult};
use html5ever::tree_builder::{TreeBuilder, TreeBuilderOpts};
use html5ever::{LocalName, QualName, local_name, ns};
use html5gum::State;

use super::extent::TagStep;
use super::raw_tag::RawTag;
use super::sink::{Excess, NodeId, Sink, SinkNode, TokenId};
use super::{names, skim};
use crate::base::ids::{Id, IdVec};
use crate::base::limits;
use crate::base::source::{Span, after};
use crate::html::code::FILLER;
use crate::html::tree::{Token, TokenKind};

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
    pub steps: Vec<TagStep>,
    pub sink: Sink,
    pub saw_document_tag: bool,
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

/// Stands between the tokenizer and the tree builder.
pub struct Reader<'t> {
    text: &'t str,
    options: Options,
    builder: TreeBuilder<SinkNode, Sink>,
    tokens: IdVec<TokenId, Token>,
    steps: Vec<TagStep>,
    /// Where the last recorded token ends.
    read_to: usize,
    pending_text: PendingText,
    saw_document_tag: bool,
    /// The element whose content is being read as raw text.
    raw_element: Option<LocalName>,
    open_spans: Vec<OpenSpan>,
}

impl<'t> Reader<'t> {
    pub fn new(text: &'t str, start: usize, options: Options) -> Self {
        // Most elements have two tags, and most tags have text after them.
        let tag_count = memchr::memchr_iter(b'<', text.as_bytes()).count();
        let tag_count = tag_count.min(limits::ELEMENTS);
        let sink = Sink::with_capacity(tag_count / 2 + 16);

        Self {
            text,
            options,
            builder: tree_builder(sink, options.is_fragment),
            tokens: IdVec::from(Vec::with_capacity(2 * tag_count)),
            steps: Vec::with_capacity(tag_count),
            read_to: start,
            pending_text: PendingText::Nothing,
            saw_document_tag: false,
            raw_element: None,
            open_spans: Vec::new(),
        }
    }

    pub fn finish(self) -> Reading {
        Reading {
            tokens: self.tokens,
            steps: self.steps,
            sink: self.builder.sink,
            saw_document_tag: self.saw_document_tag,
        }
    }

    /// The limit that the page has exceeded so far, if any.
    #[inline]
    pub fn excess(&self) -> Option<Excess> {
        self.builder.sink.excess.get()
    }

    /// The name of the element whose content is being read as raw text, if there is one.
    pub fn raw_element(&self) -> Option<&str> {
        self.raw_element.as_deref()
    }

    /// Whether the parser is inside SVG or MathML.
    pub fn in_foreign_content(&self) -> bool {
        self.builder
            .adjusted_current_node_present_but_not_in_html_namespace()
    }

    /// Takes a piece of decoded text, of which only the kind is kept.
    #[inline]
    pub fn note_text(&mut self, text: &[u8]) {
        for &byte in text {
            if self.pending_text == PendingText::Words {
                return;
            }

            // The parser drops a null character.
            if byte.is_ascii_whitespace() || byte == FILLER as u8 {
                self.pending_text = PendingText::Blank;
            } else if byte != 0 {
                self.pending_text = PendingText::Words;
            }
        }
    }

    pub fn read_comment(&mut self, span: Span) {
        self.record_markup(span, TokenKind::Comment);
        self.build(RawToken::CommentToken(StrTendril::new()));
    }

    pub fn read_doctype(&mut self, doctype: Doctype, span: Span) {
        self.saw_document_tag = true;
        self.record_markup(span, TokenKind::Doctype);
        self.build(RawToken::DoctypeToken(doctype));
    }

    /// `last_opening` is the last `<` of the page, unless the markup that it opens has ended.
    pub fn read_end_of_file(&mut self, last_opening: Option<usize>) {
        let end = self.text.len();

        if let Some(start) = last_opening
            && skim::starts_tag(after(self.text, start), self.raw_element())
        {
            self.record_markup(Span::new(start, end), TokenKind::Stray);
        } else {
            self.read_text_before(end);
            // Elements that the parser implies now lie after the last token.
            self.builder.sink.current_token.set(self.tokens.next_id());
        }
        self.build(RawToken::EOFToken);
    }

    /// Returns the state in which the tokenizer is to go on, if that is not the usual one.
    pub fn read_tag(&mut self, tag: &RawTag, span: Span) -> Option<State> {
        let source = span.of(self.text);
        let token = self.record_markup(span, TokenKind::Stray);
        self.raw_element = None;

        if tag.attribute_count() > limits::ATTRIBUTES {
            self.builder.sink.excess.set(Some(Excess::Attributes));
            return None;
        }

        // HTML ignores the slash, but XHTML and components such as `<DataSource />` mean it.
        let is_component = matches!(source.as_bytes(), [b'<', b'A'..=b'Z', b'a'..=b'z', ..]);
        let closes_itself = tag.has_slash && (self.options.is_xhtml || is_component);

        if tag.is_named("span") && !closes_itself {
            let is_marker = match tag.kind {
                TagKind::StartTag => self.open_span(token, source),
                TagKind::EndTag => self.close_span(token),
            };
            if is_marker {
                return None;
            }
        }

        if tag.kind == TagKind::EndTag {
            self.build_end_tag(tag.name(), token);
            return None;
        }
        if !self.saw_document_tag && skim::is_document_tag(source) {
            self.saw_document_tag = true;
        }
        self.build_start_tag(tag, token, closes_itself)
    }

    /// The innermost open node. The tree builder keeps its stack to itself, but to tell whether it
    /// is in foreign content it asks the sink for the name of that node.
    fn current_node(&self) -> NodeId {
        let last_named = &self.builder.sink.last_named;
        last_named.set(NodeId::DOCUMENT);
        self.in_foreign_content();
        last_named.get()
    }

    /// Hands a token to the tree builder, and returns the state that it wants the tokenizer in.
    fn build(&self, token: RawToken) -> Option<State> {
        // The line only matters to parse errors, which bob ignores.
        const LINE: u64 = 1;

        match self.builder.process_token(token, LINE) {
            TokenSinkResult::Plaintext => Some(State::PlainText),
            TokenSinkResult::RawData(RawKind::Rcdata) => Some(State::RcData),
            TokenSinkResult::RawData(RawKind::Rawtext) => Some(State::RawText),
            TokenSinkResult::RawData(_) => Some(State::ScriptData),
            _ => None,
        }
    }

    /// Adds the token that runs from the end of the last one to `end`.
    fn record(&mut self, end: usize, kind: TokenKind) -> TokenId {
        let span = Span::new(self.read_to, end);
        let id = self.tokens.push(Token { span, kind });

        self.read_to = end;
        self.builder.sink.current_token.set(id);
        id
    }

    /// Records a tag, comment or doctype, with the text before it.
    fn record_markup(&mut self, span: Span, kind: TokenKind) -> TokenId {
        self.read_text_before(span.start());
        self.record(span.end(), kind)
    }

    /// Records the text between the last token and `end`, if there is any.
    fn read_text_before(&mut self, end: usize) {
        let span = Span::new(self.read_to, end);
        if span.is_empty() {
            return;
        }

        let stand_in = match std::mem::take(&mut self.pending_text) {
            PendingText::Nothing => {
                self.record(end, TokenKind::Blank);
                return;
            }
            PendingText::Blank => {
                self.record(end, TokenKind::Blank);
                // The parser drops one line end after `<pre>`, so it must see that as it is.
                let is_line_end = matches!(span.of(self.text), "\n" | "\r\n");
                StrTendril::from_slice(if is_line_end { "\n" } else { " " })
            }
            PendingText::Words => self.record(end, TokenKind::Stray).to_stand_in(),
        };
        self.build(RawToken::CharacterTokens(stand_in));
    }

    /// Notes a `<span>`, and says whether it starts a marker.
    fn open_span(&mut self, token: TokenId, source: &str) -> bool {
        if !(self.options.is_marker)(source) {
            self.open_spans.push(OpenSpan::Ordinary);
            return false;
        }

        self.open_spans.push(OpenSpan::Marker(token));
        self.tokens[token].kind = TokenKind::MarkerStart { end: None };
        true
    }

    /// Notes a `</span>`, and says whether it ends a marker.
    fn close_span(&mut self, token: TokenId) -> bool {
        let Some(OpenSpan::Marker(start)) = self.open_spans.pop() else {
            return false;
        };

        let end = Some(token.index() as u32);
        self.tokens[start].kind = TokenKind::MarkerStart { end };
        self.tokens[token].kind = TokenKind::MarkerEnd;
        true
    }

    fn build_start_tag(
        &mut self,
        tag: &RawTag,
        token: TokenId,
        closes_itself: bool,
    ) -> Option<State> {
        let name = tag.name();
        let next_state = self.build(RawToken::TagToken(Tag {
            kind: TagKind::StartTag,
            name: name.clone(),
            self_closing: tag.has_slash,
            attrs: tag.attributes(),
            had_duplicate_attributes: false,
        }));

        if let Some(node) = self.builder.sink.claim_element(&name) {
            let is_open = self.current_node() == node;
            let closed_by_parser = !is_open && (tag.has_slash || names::is_void(&name));
            self.steps.push(TagStep::Start {
                token,
                node,
                is_void: closes_itself || closed_by_parser,
            });

            if is_open && closes_itself {
                self.build(end_tag(name));
                return None;
            }
        }

        if next_state.is_some() {
            self.raw_element = Some(name);
        }
        next_state
    }

    fn build_end_tag(&mut self, name: LocalName, token: TokenId) {
        self.build(end_tag(name.clone()));

        let current = self.current_node();
        self.steps.push(TagStep::End {
            token,
            name,
            current,
        });
    }
}

fn tree_builder(sink: Sink, is_fragment: bool) -> TreeBuilder<SinkNode, Sink> {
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

/// The tree builder ignores whatever an end tag has besides its name.
fn end_tag(name: LocalName) -> RawToken {
    RawToken::TagToken(Tag {
        kind: TagKind::EndTag,
        name,
        self_closing: false,
        attrs: Vec::new(),
        had_duplicate_attributes: false,
    })
}

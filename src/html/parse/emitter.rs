//! Puts together what html5gum's tokenizer reports, and hands it to the [`Reader`].
//!
//! The tokenizer reports a tag in small pieces, and how far it has moved after each. They are
//! gathered in buffers that serve all the tags of a page, so only attributes allocate here. Text
//! and comments are not gathered at all, as bob reads those from the source.

use html5ever::tendril::StrTendril;
use html5ever::tokenizer::{Doctype, TagKind};
use html5gum::{Emitter, Error, State, Tokenizer};

use super::raw_tag::{AttributeEnds, RawTag, as_text};
use super::reader::{Options, Reader, Reading};
use super::sink::Excess;
use crate::base::source::Span;
use crate::html::code;

/// Parses `text` to its end, or until it exceeds a limit.
pub fn read(text: &str, options: Options) -> Reading {
    let content = code::without_preamble(text);
    let start = text.len() - content.len();
    let mut reader = Reader::new(text, start, options);

    // The tokenizer yields nothing but an excess, which the sink keeps too.
    Tokenizer::new_with_emitter(content, Listener::new(&mut reader, start)).next();

    reader.finish()
}

/// A doctype as the tokenizer read it. It decides whether a `table` ends a `p`.
#[derive(Default)]
struct RawDoctype {
    name: Vec<u8>,
    public_id: Option<Vec<u8>>,
    system_id: Option<Vec<u8>>,
    force_quirks: bool,
}

impl RawDoctype {
    fn to_doctype(&self) -> Doctype {
        let to_tendril = |bytes: &[u8]| StrTendril::from_slice(as_text(bytes));
        Doctype {
            name: Some(to_tendril(&self.name)),
            public_id: self.public_id.as_deref().map(to_tendril),
            system_id: self.system_id.as_deref().map(to_tendril),
            force_quirks: self.force_quirks,
        }
    }
}

/// Listens to the tokenizer for one page.
pub struct Listener<'r, 't> {
    reader: &'r mut Reader<'t>,
    /// How far into the page the tokenizer has read.
    position: usize,
    /// The latest `<` that might have opened markup.
    opened_at: Option<usize>,
    tag: RawTag,
    doctype: RawDoctype,
}

impl<'r, 't> Listener<'r, 't> {
    /// `start` is the offset in the page of the first byte that the tokenizer gets.
    pub fn new(reader: &'r mut Reader<'t>, start: usize) -> Self {
        Self {
            reader,
            position: start,
            opened_at: None,
            tag: RawTag {
                kind: TagKind::StartTag,
                has_slash: false,
                name: Vec::new(),
                attribute_bytes: Vec::new(),
                attributes: Vec::new(),
            },
            doctype: RawDoctype::default(),
        }
    }

    /// The range of the markup that has just ended.
    fn take_span(&mut self) -> Span {
        let start = self.opened_at.take().unwrap_or(self.position);
        Span::new(start, self.position)
    }
}

impl Emitter for Listener<'_, '_> {
    /// The tokenizer is only interrupted for a page that is past a limit.
    type Token = Excess;

    #[inline]
    fn pop_token(&mut self) -> Option<Excess> {
        self.reader.excess()
    }

    #[inline]
    fn move_position(&mut self, offset: isize) {
        self.position = self.position.wrapping_add_signed(offset);
    }

    #[inline]
    fn start_open_tag(&mut self) {
        self.opened_at = Some(self.position - "<".len());
    }

    #[inline]
    fn emit_string(&mut self, text: &[u8]) {
        self.reader.note_text(text);
    }

    fn emit_eof(&mut self) {
        self.reader.read_end_of_file(self.opened_at);
    }

    fn init_start_tag(&mut self) {
        self.tag.restart(TagKind::StartTag);
    }

    fn init_end_tag(&mut self) {
        self.tag.restart(TagKind::EndTag);
    }

    #[inline]
    fn push_tag_name(&mut self, piece: &[u8]) {
        self.tag.name.extend_from_slice(piece);
    }

    fn init_attribute(&mut self) {
        let end = self.tag.attribute_bytes.len();
        self.tag.attributes.push(AttributeEnds {
            name: end,
            value: end,
        });
    }

    #[inline]
    fn push_attribute_name(&mut self, piece: &[u8]) {
        self.tag.attribute_bytes.extend_from_slice(piece);
        if let Some(ends) = self.tag.attributes.last_mut() {
            ends.name += piece.len();
            ends.value = ends.name;
        }
    }

    #[inline]
    fn push_attribute_value(&mut self, piece: &[u8]) {
        self.tag.attribute_bytes.extend_from_slice(piece);
        if let Some(ends) = self.tag.attributes.last_mut() {
            ends.value += piece.len();
        }
    }

    fn set_self_closing(&mut self) {
        self.tag.has_slash = true;
    }

    fn emit_current_tag(&mut self) -> Option<State> {
        let span = self.take_span();
        self.reader.read_tag(&self.tag, span)
    }

    fn current_is_appropriate_end_tag_token(&mut self) -> bool {
        let raw_element = self.reader.raw_element();
        raw_element.is_some_and(|name| self.tag.is_named(name))
    }

    fn adjusted_current_node_present_but_not_in_html_namespace(&mut self) -> bool {
        self.reader.in_foreign_content()
    }

    fn init_comment(&mut self) {}

    fn push_comment(&mut self, _: &[u8]) {}

    fn emit_current_comment(&mut self) {
        let span = self.take_span();
        self.reader.read_comment(span);
    }

    fn init_doctype(&mut self) {
        self.doctype = RawDoctype::default();
    }

    fn push_doctype_name(&mut self, piece: &[u8]) {
        self.doctype.name.extend_from_slice(piece);
    }

    fn set_doctype_public_identifier(&mut self, start: &[u8]) {
        self.doctype.public_id = Some(start.to_vec());
    }

    fn push_doctype_public_identifier(&mut self, piece: &[u8]) {
        self.doctype.public_id.get_or_insert_default().extend(piece);
    }

    fn set_doctype_system_identifier(&mut self, start: &[u8]) {
        self.doctype.system_id = Some(start.to_vec());
    }

    fn push_doctype_system_identifier(&mut self, piece: &[u8]) {
        self.doctype.system_id.get_or_insert_default().extend(piece);
    }

    fn set_force_quirks(&mut self) {
        self.doctype.force_quirks = true;
    }

    fn emit_current_doctype(&mut self) {
        let span = self.take_span();
        self.reader.read_doctype(self.doctype.to_doctype(), span);
    }

    // Any text is HTML, so errors are of no interest.

    #[inline]
    fn should_emit_errors(&mut self) -> bool {
        false
    }

    fn emit_error(&mut self, _: Error) {}

    /// Only html5gum's own tests call this.
    fn set_last_start_tag(&mut self, _: Option<&[u8]>) {}
}

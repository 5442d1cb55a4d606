//! Parses a page as a browser would, and finds the byte range of everything in it.
//!
//! html5gum's tokenizer knows where each tag is, and html5ever builds the right tree but knows no
//! offsets. The two are brought together in steps:
//!
//! 1. Server-side code is blanked out, so that it cannot be mistaken for markup.
//! 2. `emitter` gathers what the tokenizer reports. `reader` records the range of each token, and
//!    passes it on to the tree builder.
//! 3. `sink` receives the tree, and notes which token made each node.
//! 4. `flatten` turns that tree into a list of elements.
//! 5. `extent` goes through the tokens again to work out where each element starts and ends.

mod emitter;
mod extent;
mod flatten;
mod names;
mod raw_tag;
mod reader;
mod sink;
mod skim;

use self::reader::{Options, Reading};
use self::sink::Excess;
use super::code;
use super::document::Document;
use super::tree::Token;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::limits;
use crate::base::source::SourceFile;

impl<'f> Document<'f> {
    /// Parses a page or a fragment. Any text is HTML, so this only fails past a limit on size.
    pub fn parse(file: &'f SourceFile) -> Result<Self> {
        Self::parse_marked(file, |_| false)
    }

    /// Parses as if the `span` tags that `is_marker` accepts, and their end tags, were not there.
    /// So a page has the same tree with and without them, however badly it is formed.
    pub fn parse_marked(file: &'f SourceFile, is_marker: fn(&str) -> bool) -> Result<Self> {
        let code = code::find(file.text());
        let masked = code::mask(file.text(), &code);

        let mut options = Options {
            is_fragment: !skim::mentions_document_tag(&masked),
            is_xhtml: is_xhtml(file),
            is_marker,
        };
        let mut reading = emitter::read(&masked, options);
        if !options.is_fragment && !reading.saw_document_tag {
            // What looked like such a tag was inside a comment, a script or an attribute.
            options.is_fragment = true;
            reading = emitter::read(&masked, options);
        }

        let is_fragment = options.is_fragment;
        let Reading {
            mut tokens,
            steps,
            sink,
            ..
        } = reading;
        let tree = flatten::flatten(sink, is_fragment)
            .map_err(|excess| too_large(excess, file, tokens.as_slice()))?;
        let elements = extent::assign(&mut tokens, &steps, tree);

        Ok(Self {
            file,
            masked,
            code,
            tokens: tokens.into_vec(),
            elements,
            is_fragment,
        })
    }
}

fn is_xhtml(file: &SourceFile) -> bool {
    let extension = file.path().extension();
    extension.is_some_and(|extension| extension.eq_ignore_ascii_case("xhtml"))
}

/// The error for a page past a limit. It points at the last token that was read.
fn too_large(excess: Excess, file: &SourceFile, tokens: &[Token]) -> Diagnostic {
    let cause = match excess {
        Excess::Depth => format!("elements nest more than {} deep", limits::ELEMENT_DEPTH),
        Excess::Attributes => format!("a tag has more than {} attributes", limits::ATTRIBUTES),
        Excess::Elements => format!("the page has more than {} elements", limits::ELEMENTS),
    };
    let last = tokens.last().map(|token| token.span).unwrap_or_default();

    Diagnostic::error(cause)
        .hint("look for tags that are never closed, or split the page")
        .at(file, last)
}

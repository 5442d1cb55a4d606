//! The fast path for the lines that bob itself writes:
//!
//! ```text
//! # A comment on a line of its own.
//! index.html:
//!   text:
//!     - id: hello
//!       original: 'Say "hello"'
//!       text: "Hallo:\nWelt"
//! ```
//!
//! Each line has one key, and at most one value that ends on that line. At anything else, and at
//! any error, it gives up and leaves the section to `full_syntax`. Where it does not give up, both
//! make the same tree, which `fuzz::yaml_fast_path` checks.

use super::builder::{AnchorId, Builder};
use super::keys;
use super::scalar::{INDICATORS, LONGEST_PLAIN_KEY};
use super::tree::{NodeKind, Spelling, Stored, Tree};
use crate::base::diagnostic::Diagnostics;
use crate::base::source::{SourceFile, Span, after, before, has_byte};

/// The tree of a section, if it has only such lines.
pub(super) fn parse(file: &SourceFile, section: Span) -> Option<Tree> {
    let text = section.of(file.text());
    if has_unusual_characters(text) {
        return None;
    }

    let mut parser = Parser {
        builder: Builder::new(file, section.len(), 0),
        open: Vec::new(),
        colon_without_value: None,
    };
    let mut start = 0;
    while start < text.len() {
        let rest = after(text, start);
        let length = memchr::memchr(b'\n', rest.as_bytes()).unwrap_or(rest.len());
        let line = before(rest, length);

        parser.read_line(line.trim_end_matches('\r'), section.start() + start)?;
        start += length + 1;
    }
    parser.finish()
}

/// Whether the text has a tab, a lone carriage return, or a character that YAML forbids or treats
/// in a way of its own.
fn has_unusual_characters(text: &str) -> bool {
    // `|` and `&` have no branches, so the compiler can test many bytes at once.
    let is_control = |byte: u8| (byte < b' ') & (byte != b'\n') & (byte != b'\r') | (byte == 0x7f);
    if has_byte(text, is_control) {
        return true;
    }

    let bytes = text.as_bytes();
    memchr::memchr3_iter(b'\r', 0xc2, 0xef, bytes).any(|at| match bytes.split_at(at).1 {
        [b'\r', b'\n', ..] => false,
        [b'\r', ..] | [0xc2, ..=0x9f, ..] => true,
        // These are the byte-order mark, U+FFFE and U+FFFF.
        [0xef, 0xbb, 0xbf, ..] | [0xef, 0xbf, 0xbe | 0xbf, ..] => true,
        _ => false,
    })
}

/// A map or list that is not closed yet, and the column of its keys or dashes.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Block {
    kind: NodeKind,
    column: usize,
}

struct Parser<'f> {
    builder: Builder<'f>,
    /// From the outermost in.
    open: Vec<Block>,
    /// The colon of the last line, if nothing follows it. The next line tells whether its value is
    /// a collection or null.
    colon_without_value: Option<usize>,
}

impl Parser<'_> {
    /// `offset` is where the line starts in the file.
    fn read_line(&mut self, line: &str, offset: usize) -> Option<()> {
        let mut column = line.bytes().take_while(|&byte| byte == b' ').count();
        let content = after(line, column);

        if content.is_empty() {
            return Some(());
        }
        if content.starts_with('#') {
            let comment = Span::new(0, content.trim_ascii_end().len());
            let comments = &mut self.builder.tree.comments;
            comments.push(comment.shifted(offset + column));
            return Some(());
        }

        if content.starts_with("- ") {
            self.enter(NodeKind::List, column, offset)?;
            column += "- ".len();
            self.open(NodeKind::Map, column, offset)?;
        } else {
            self.enter(NodeKind::Map, column, offset)?;
        }
        self.read_key_and_value(after(line, column), offset + column)
    }

    /// Makes the collection that a line belongs to the innermost open one.
    fn enter(&mut self, kind: NodeKind, column: usize, line_start: usize) -> Option<()> {
        let Some(innermost) = self.open.last() else {
            if kind != NodeKind::Map || column != 0 {
                return None;
            }
            return self.open(kind, column, line_start);
        };
        if column > innermost.column && self.colon_without_value.take().is_some() {
            return self.open(kind, column, line_start);
        }

        self.add_null_value()?;
        while self.open.last()?.column > column {
            self.close()?;
        }
        (*self.open.last()? == Block { kind, column }).then_some(())
    }

    fn open(&mut self, kind: NodeKind, column: usize, line_start: usize) -> Option<()> {
        self.open.push(Block { kind, column });
        let node = Stored::new(kind, Span::at(line_start + column));
        self.builder.open(node, AnchorId::NONE).ok()
    }

    fn close(&mut self) -> Option<()> {
        let block = self.open.pop()?;
        let closed = self.builder.close(Span::EMPTY)?;
        if block.kind == NodeKind::Map {
            keys::settle(&mut self.builder, closed).ok()?;
        }
        Some(())
    }

    fn add_null_value(&mut self) -> Option<()> {
        let Some(colon) = self.colon_without_value.take() else {
            return Some(());
        };
        self.add(NodeKind::Null, Span::at(colon), Spelling::Empty, None)
    }

    fn read_key_and_value(&mut self, text: &str, offset: usize) -> Option<()> {
        let key_length = self.read_scalar(text, offset)?;
        let rest = after(text, key_length).strip_prefix(':')?;
        if key_length > LONGEST_PLAIN_KEY {
            return None;
        }
        if rest.is_empty() {
            self.colon_without_value = Some(offset + key_length);
            return Some(());
        }

        let value = rest.strip_prefix(' ')?;
        let value_length = self.read_scalar(value, offset + text.len() - value.len())?;
        (value_length == value.len()).then_some(())
    }

    /// Adds the scalar that `text` starts with, and returns its length.
    fn read_scalar(&mut self, text: &str, offset: usize) -> Option<usize> {
        let at = |length| Span::new(offset, offset + length);

        let (length, unescaped) = match text.as_bytes().first()? {
            b'"' => double_quoted(text)?,
            b'\'' => (after(text, 1).find('\'')? + 2, None),
            _ => {
                let plain = plain(text)?;
                let kind = NodeKind::of_plain(plain);
                self.add(kind, at(plain.len()), Spelling::Whole, None)?;
                return Some(plain.len());
            }
        };

        let spelling = match unescaped {
            Some(_) => Spelling::Unescaped,
            None => Spelling::InQuotes,
        };
        self.add(NodeKind::Quoted, at(length), spelling, unescaped.as_deref())?;
        Some(length)
    }

    #[inline]
    fn add(
        &mut self,
        kind: NodeKind,
        span: Span,
        spelling: Spelling,
        text: Option<&str>,
    ) -> Option<()> {
        let mut node = Stored::new(kind, span);
        node.spelling = spelling;
        let text = text.unwrap_or_default();
        self.builder.add_scalar(node, text, AnchorId::NONE).ok()
    }

    fn finish(mut self) -> Option<Tree> {
        self.add_null_value()?;
        while !self.open.is_empty() {
            self.close()?;
        }
        // Only anchors can draw a warning, and there are none.
        Some(self.builder.finish(&mut Diagnostics::default()))
    }
}

/// The unquoted scalar that `text` starts with. It ends with the text, or at a key's colon.
#[inline]
fn plain(text: &str) -> Option<&str> {
    let bytes = text.as_bytes();
    let first = bytes.first()?;
    let is_unusual = || *first == b' ' || INDICATORS.contains(first) || text.starts_with("...");
    if !first.is_ascii_alphabetic() && is_unusual() {
        return None;
    }

    let mut end = text.len();
    for at in memchr::memchr2_iter(b':', b'#', bytes) {
        match bytes.split_at(at) {
            (_, [b':'] | [b':', b' ', ..]) => {
                end = at;
                break;
            }
            ([.., b' '], [b'#', ..]) => return None,
            _ => {}
        }
    }

    let scalar = before(text, end);
    (!scalar.ends_with(' ')).then_some(scalar)
}

/// The length of the double-quoted scalar that `text` starts with, and its value if it has escapes.
fn double_quoted(text: &str) -> Option<(usize, Option<String>)> {
    let mut unescaped: Option<String> = None;
    let mut rest = after(text, 1);

    loop {
        let (run, special) = rest.split_at(memchr::memchr2(b'"', b'\\', rest.as_bytes())?);
        if let Some(after_quote) = special.strip_prefix('"') {
            let length = text.len() - after_quote.len();
            return Some((length, unescaped.map(|start| start + run)));
        }

        let character = match special.as_bytes().get(1)? {
            b'"' => '"',
            b'\\' => '\\',
            b'n' => '\n',
            b't' => '\t',
            _ => return None,
        };
        let value = unescaped.get_or_insert_default();
        value.push_str(run);
        value.push(character);
        rest = after(special, 2);
    }
}

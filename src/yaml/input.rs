//! The parser's source of characters.
//!
//! Its own `StrInput` hands over a scalar word by word, which is slow for files of whole sentences.
//! This one passes over many words at once, and decodes a character only if it is not ASCII.

use granit_parser::{BorrowedInput, Input, StrInput};

use crate::base::source::{after, before};

/// How far the parser is told that it may look ahead.
const LOOKAHEAD_CHARACTERS: usize = 128;

/// A text that the parser reads from start to end.
pub struct Prose<'t> {
    text: &'t str,
    /// How many bytes have been read.
    offset: usize,
    /// Whether there is a NUL, or a carriage return that no line feed follows. Without them, a
    /// line ends only at its line feed.
    has_odd_line_ends: bool,
}

impl<'t> Prose<'t> {
    pub fn new(text: &'t str) -> Self {
        let bytes = text.as_bytes();
        let is_odd = |at: usize| bytes.get(at..at + 2) != Some(b"\r\n");

        Self {
            text,
            offset: 0,
            has_odd_line_ends: memchr::memchr2_iter(b'\r', 0, bytes).any(is_odd),
        }
    }

    /// The end of the text that is not read yet.
    #[inline]
    fn rest(&self) -> &'t str {
        after(self.text, self.offset)
    }

    /// The byte that lies `ahead` of the next one. Past the end it is NUL.
    #[inline]
    fn byte(&self, ahead: usize) -> u8 {
        let byte = self.text.as_bytes().get(self.offset + ahead);
        byte.copied().unwrap_or(0)
    }

    #[cold]
    fn decode_nth(&self, n: usize) -> char {
        self.rest().chars().nth(n).unwrap_or('\0')
    }

    /// Moves on past `run`, with which the rest starts, and returns its number of characters.
    #[inline]
    fn advance(&mut self, run: &str) -> usize {
        self.offset += run.len();
        run.chars().count()
    }

    /// Passes over the words that surely belong to a plain scalar outside brackets, and returns
    /// their number of characters.
    #[inline]
    fn skip_words(&mut self) -> usize {
        // Nothing but these three can end such a scalar.
        let rest = self.rest();
        let end = memchr::memchr3(b'\n', b':', b'#', rest.as_bytes());

        let mut words = before(rest, end.unwrap_or(rest.len()));
        while let [.., b' ' | b'\t' | b'\r'] = words.as_bytes() {
            words = before(words, words.len() - 1);
        }
        self.advance(words)
    }

    /// The words that surely belong to a scalar between these quotes, and need no unescaping.
    fn quoted_words(&self, quote: u8) -> &'t str {
        let rest = self.rest();

        // All that YAML forbids is a control character, or starts with one of the last two bytes.
        let ends_words =
            |byte: u8| byte == quote || matches!(byte, b'\\' | ..b' ' | 0x7f | 0xc2 | 0xef);
        let end = rest.bytes().position(ends_words).unwrap_or(rest.len());
        before(rest, end).trim_ascii_end()
    }
}

impl Input for Prose<'_> {
    #[inline]
    fn skip_plain_scalar_chunk(&mut self, count: usize, in_flow: bool) -> (bool, usize) {
        let mut skipped = 0;
        if !in_flow && !self.has_odd_line_ends {
            skipped = self.skip_words();
            if self.next_is_blank_or_breakz() || !self.next_can_be_plain_scalar(in_flow) {
                return (true, skipped);
            }
        }

        // The parser's own input decides where the scalar ends.
        let mut input = StrInput::new(self.rest());
        let (is_done, more) = input.skip_plain_scalar_chunk(count, in_flow);
        self.offset += input.byte_offset().unwrap_or(0);

        (is_done, skipped + more)
    }

    fn take_quoted_scalar_chunk(&mut self, single: bool) -> (&str, usize) {
        let mut chunk = self.quoted_words(if single { b'\'' } else { b'"' });
        if chunk.is_empty() {
            let mut input = StrInput::new(self.rest());
            let (word, _) = input.take_quoted_scalar_chunk(single);
            chunk = before(self.rest(), word.len());
        }
        (chunk, self.advance(chunk))
    }

    fn fetch_block_scalar_line(&mut self, out: &mut String) -> usize {
        let rest = self.rest();
        let end = memchr::memchr3(b'\n', b'\r', 0, rest.as_bytes()).unwrap_or(rest.len());

        let line = before(rest, end);
        out.push_str(line);
        self.advance(line)
    }

    #[inline]
    fn lookahead(&mut self, _: usize) {}

    // The whole text is at hand, so any look-ahead is met.
    #[inline]
    fn buflen(&self) -> usize {
        self.bufmaxlen()
    }

    #[inline]
    fn bufmaxlen(&self) -> usize {
        LOOKAHEAD_CHARACTERS
    }

    fn raw_read_ch(&mut self) -> char {
        let next = self.peek();
        self.skip();
        next
    }

    fn raw_read_non_breakz_ch(&mut self) -> Option<char> {
        if self.next_is_breakz() {
            return None;
        }
        Some(self.raw_read_ch())
    }

    #[inline]
    fn skip(&mut self) {
        match self.text.as_bytes().get(self.offset) {
            None => {}
            Some(byte) if byte.is_ascii() => self.offset += 1,
            // The first byte of a longer character starts with a one for each of its bytes.
            Some(byte) => self.offset += byte.leading_ones() as usize,
        }
    }

    fn skip_n(&mut self, count: usize) {
        for _ in 0..count {
            self.skip();
        }
    }

    #[inline]
    fn peek(&self) -> char {
        self.peek_nth(0)
    }

    #[inline]
    fn peek_nth(&self, n: usize) -> char {
        if (0..=n).all(|ahead| self.byte(ahead).is_ascii()) {
            char::from(self.byte(n))
        } else {
            self.decode_nth(n)
        }
    }

    #[inline]
    fn next_is_blank(&self) -> bool {
        matches!(self.byte(0), b' ' | b'\t')
    }

    #[inline]
    fn next_is_break(&self) -> bool {
        matches!(self.byte(0), b'\n' | b'\r')
    }

    #[inline]
    fn next_is_blank_or_break(&self) -> bool {
        matches!(self.byte(0), b' ' | b'\t' | b'\n' | b'\r')
    }

    #[inline]
    fn next_is_blank_or_breakz(&self) -> bool {
        matches!(self.byte(0), b' ' | b'\t' | b'\n' | b'\r' | 0)
    }

    #[inline]
    fn next_can_be_plain_scalar(&self, in_flow: bool) -> bool {
        if !in_flow && self.byte(0) != b':' {
            return true;
        }

        let is_indicator = |byte: u8| in_flow && matches!(byte, b',' | b'[' | b']' | b'{' | b'}');
        match (self.byte(0), self.byte(1)) {
            (b':', b' ' | b'\t' | b'\n' | b'\r' | 0) => false,
            (b':', second) => !is_indicator(second),
            (first, _) => !is_indicator(first),
        }
    }

    /// A NUL in the text is not its end.
    #[inline]
    fn next_is_z(&self) -> bool {
        self.offset == self.text.len()
    }

    #[inline]
    fn byte_offset(&self) -> Option<usize> {
        Some(self.offset)
    }

    fn slice_bytes(&self, start: usize, end: usize) -> Option<&str> {
        self.slice_borrowed(start, end)
    }

    /// The parser is faster if it need not look out for comments. A `#` right after a letter or a
    /// digit, as in a URL, is text or an error.
    fn may_contain_comments(&self) -> bool {
        let bytes = self.text.as_bytes();
        let follows_word =
            |at: usize| at > 0 && bytes.get(at - 1).is_some_and(u8::is_ascii_alphanumeric);
        !memchr::memchr_iter(b'#', bytes).all(follows_word)
    }
}

impl<'t> BorrowedInput<'t> for Prose<'t> {
    #[inline]
    fn slice_borrowed(&self, start: usize, end: usize) -> Option<&'t str> {
        self.text.get(start..end)
    }
}

#[cfg(test)]
mod tests {
    use granit_parser::Parser;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::html::soup::seeded())]

        #[test]
        fn it_gives_the_events_of_the_parsers_own_input(
            lines in prop::collection::vec(r#"(  |- |    )?k: ["'|\[]?([a é]{1,4}|[:#,\]"'\\\t\r\x00\x0c\x7f\u{85}\u{9f}\u{a0}\u{feff}\u{ffff}😀-]|\r?\n +){0,6}\r?\n?"#, 0..4),
        ) {
            let text = lines.concat();
            let ours: Vec<_> = Parser::new(Prose::new(&text)).collect();
            let theirs: Vec<_> = Parser::new_from_str(&text).collect();
            prop_assert_eq!(format!("{ours:?}"), format!("{theirs:?}"));
        }
    }
}

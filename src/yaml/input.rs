//! The parser's source of characters.
//!
//! Its own `StrInput` hands over a plain scalar word by word, which is slow for files of whole
//! sentences. This one passes over many words at once.

use granit_parser::{BorrowedInput, Input, StrInput};

use crate::base::source::{after, before, has_byte};

/// How far the parser is told that it may look ahead.
const LOOKAHEAD_CHARACTERS: usize = 128;

/// A text that the parser reads from start to end.
pub struct Prose<'t> {
    text: &'t str,
    /// The end of `text` that is not read yet.
    rest: &'t str,
}

impl<'t> Prose<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { text, rest: text }
    }

    /// Moves on by a number of bytes, and returns them.
    fn advance(&mut self, bytes: usize) -> &'t str {
        let passed = before(self.rest, bytes);
        self.rest = after(self.rest, bytes);
        passed
    }

    /// Moves on as far as `input` has read, which started here, and returns what it read.
    fn catch_up_with(&mut self, input: &StrInput) -> &'t str {
        self.advance(input.byte_offset().unwrap_or(0))
    }

    /// Passes over the words that surely belong to a plain scalar outside brackets, and returns
    /// their number of characters.
    fn skip_words(&mut self) -> usize {
        // Nothing can end such a scalar but these three, a carriage return and NUL.
        let Some(end) = memchr::memchr3(b'\n', b':', b'#', self.rest.as_bytes()) else {
            return 0;
        };
        let words = before(self.rest, end).trim_end_matches([' ', '\t', '\r']);
        if has_byte(words, |byte| matches!(byte, b'\r' | 0)) {
            return 0;
        }

        self.advance(words.len()).chars().count()
    }
}

impl Input for Prose<'_> {
    fn skip_plain_scalar_chunk(&mut self, count: usize, in_flow: bool) -> (bool, usize) {
        let skipped = if in_flow { 0 } else { self.skip_words() };

        // The parser's own input decides where the scalar ends.
        let mut input = StrInput::new(self.rest);
        let (is_done, more) = input.skip_plain_scalar_chunk(count, in_flow);
        self.catch_up_with(&input);

        (is_done, skipped + more)
    }

    fn take_quoted_scalar_chunk(&mut self, single: bool) -> (&str, usize) {
        let mut input = StrInput::new(self.rest);
        let (_, characters) = input.take_quoted_scalar_chunk(single);
        let chunk = self.catch_up_with(&input);
        (chunk, characters)
    }

    fn lookahead(&mut self, _: usize) {}

    // The whole text is at hand, so any look-ahead is met.
    fn buflen(&self) -> usize {
        self.bufmaxlen()
    }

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
        let mut characters = self.rest.chars();
        characters.next();
        self.rest = characters.as_str();
    }

    fn skip_n(&mut self, count: usize) {
        for _ in 0..count {
            self.skip();
        }
    }

    #[inline]
    fn peek(&self) -> char {
        self.rest.chars().next().unwrap_or('\0')
    }

    #[inline]
    fn peek_nth(&self, n: usize) -> char {
        self.rest.chars().nth(n).unwrap_or('\0')
    }

    /// A NUL in the text is not its end.
    fn next_is_z(&self) -> bool {
        StrInput::new(self.rest).next_is_z()
    }

    #[inline]
    fn byte_offset(&self) -> Option<usize> {
        Some(self.text.len() - self.rest.len())
    }

    fn slice_bytes(&self, start: usize, end: usize) -> Option<&str> {
        self.slice_borrowed(start, end)
    }

    fn may_contain_comments(&self) -> bool {
        memchr::memchr(b'#', self.text.as_bytes()).is_some()
    }
}

impl<'t> BorrowedInput<'t> for Prose<'t> {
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
            lines in prop::collection::vec(r#"(  |- |    )?k: ["'|\[]?([a é]{1,4}|[:#,\]"'\\\t\r\x00\u{feff}-]|\n +){0,6}\r?\n?"#, 0..4),
        ) {
            let text = lines.concat();
            let ours: Vec<_> = Parser::new(Prose::new(&text)).collect();
            let theirs: Vec<_> = Parser::new_from_str(&text).collect();
            prop_assert_eq!(format!("{ours:?}"), format!("{theirs:?}"));
        }
    }
}

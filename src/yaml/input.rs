//! The parser's source of characters.
//!
//! Its own `StrInput` hands over a plain scalar word by word, which is slow for files of whole
//! sentences. This one passes over many words at once.

use granit_parser::{BorrowedInput, Input, StrInput};

use crate::base::source::{after, before, has_byte};

pub struct Prose<'t> {
    text: &'t str,
    rest: &'t str,
}

impl<'t> Prose<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { text, rest: text }
    }

    /// Lets the parser's own input read on from here.
    fn delegate<T>(&mut self, read: impl FnOnce(&mut StrInput) -> T) -> (T, &'t str) {
        let mut input = StrInput::new(self.rest);
        let result = read(&mut input);
        (result, self.take(input.byte_offset().unwrap_or(0)))
    }

    fn take(&mut self, bytes: usize) -> &'t str {
        let taken = before(self.rest, bytes);
        self.rest = after(self.rest, bytes);
        taken
    }
}

impl Input for Prose<'_> {
    fn skip_plain_scalar_chunk(&mut self, count: usize, in_flow: bool) -> (bool, usize) {
        let mut characters = 0;
        if !in_flow {
            // Outside brackets, nothing but these and the rarer line ends can end a plain scalar.
            let end = memchr::memchr3(b'\n', b':', b'#', self.rest.as_bytes());
            let words = before(self.rest, end.unwrap_or(0)).trim_end_matches([' ', '\t', '\r']);
            if !has_byte(words, |byte| matches!(byte, b'\r' | 0)) {
                characters = self.take(words.len()).chars().count();
            }
        }
        let ((is_done, more), _) =
            self.delegate(|input| input.skip_plain_scalar_chunk(count, in_flow));
        (is_done, characters + more)
    }

    fn take_quoted_scalar_chunk(&mut self, single: bool) -> (&str, usize) {
        let (characters, chunk) = self.delegate(|input| input.take_quoted_scalar_chunk(single).1);
        (chunk, characters)
    }

    fn lookahead(&mut self, _: usize) {}

    // The whole text is at hand, so any look-ahead is met.
    fn buflen(&self) -> usize {
        self.bufmaxlen()
    }

    fn bufmaxlen(&self) -> usize {
        128
    }

    fn raw_read_ch(&mut self) -> char {
        let next = self.peek();
        self.skip();
        next
    }

    fn raw_read_non_breakz_ch(&mut self) -> Option<char> {
        (!self.next_is_breakz()).then(|| self.raw_read_ch())
    }

    #[inline]
    fn skip(&mut self) {
        let mut characters = self.rest.chars();
        characters.next();
        self.rest = characters.as_str();
    }

    fn skip_n(&mut self, count: usize) {
        (0..count).for_each(|_| self.skip());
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
            let ours = format!("{:?}", Parser::new(Prose::new(&text)).collect::<Vec<_>>());
            prop_assert_eq!(ours, format!("{:?}", Parser::new_from_str(&text).collect::<Vec<_>>()));
        }
    }
}

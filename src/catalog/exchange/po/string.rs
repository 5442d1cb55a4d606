//! Reads the quoted strings of a PO file, which have the escapes of C.

use std::iter::Peekable;
use std::str::Chars;

use encoding_rs::Encoding;

use crate::base::diagnostic::{Diagnostic, Result};

/// The value of a keyword, which may go on over several lines.
///
/// An octal or hexadecimal escape stands for a byte in the file's encoding. Several of them may
/// make one character, also across the end of a line.
pub(super) struct PoString {
    encoding: &'static Encoding,
    text: String,
    /// The escaped bytes that have come since the last character.
    bytes: Vec<u8>,
}

impl PoString {
    pub fn new(encoding: &'static Encoding) -> Self {
        Self {
            encoding,
            text: String::new(),
            bytes: Vec::new(),
        }
    }

    /// Adds the string of one line, which is given with its quotes.
    pub fn push_quoted(&mut self, quoted: &str) -> Result<()> {
        let Some(inside) = quoted.strip_prefix('"') else {
            return Err(not_one_string());
        };

        let mut rest = inside.chars().peekable();
        while let Some(character) = rest.next() {
            match character {
                '"' if rest.peek().is_none() => return Ok(()),
                '"' => break,
                '\\' => self.push_escape(&mut rest)?,
                _ => self.push(character)?,
            }
        }
        Err(not_one_string())
    }

    /// Reads what follows a backslash.
    fn push_escape(&mut self, rest: &mut Peekable<Chars>) -> Result<()> {
        if rest.peek().is_some_and(|next| next.is_digit(8)) {
            self.bytes.push(read_byte(rest, 8, 3)?);
            return Ok(());
        }

        let character = match rest.next() {
            Some('x') => {
                self.bytes.push(read_byte(rest, 16, 2)?);
                return Ok(());
            }
            Some('a') => '\u{7}',
            Some('b') => '\u{8}',
            Some('f') => '\u{c}',
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            Some('v') => '\u{b}',
            Some(itself @ ('\\' | '"' | '\'' | '?')) => itself,
            _ => return Err(unknown_escape()),
        };
        self.push(character)
    }

    fn push(&mut self, character: char) -> Result<()> {
        self.decode_bytes()?;
        self.text.push(character);
        Ok(())
    }

    fn decode_bytes(&mut self) -> Result<()> {
        if self.bytes.is_empty() {
            return Ok(());
        }

        let encoding = self.encoding;
        let decoded = encoding.decode_without_bom_handling_and_without_replacement(&self.bytes);
        let Some(decoded) = decoded else {
            let cause = format!(
                "not valid PO: the escaped bytes are not {}",
                encoding.name()
            );
            let hint = "name their encoding as the header's `charset`, or type the characters";
            return Err(Diagnostic::error(cause).hint(hint));
        };

        self.text.push_str(&decoded);
        self.bytes.clear();
        Ok(())
    }

    pub fn finish(mut self) -> Result<String> {
        self.decode_bytes()?;
        Ok(self.text)
    }
}

fn read_byte(rest: &mut Peekable<Chars>, radix: u32, most_digits: usize) -> Result<u8> {
    let mut digits = String::new();
    while digits.len() < most_digits
        && let Some(digit) = rest.next_if(|next| next.is_digit(radix))
    {
        digits.push(digit);
    }
    u8::from_str_radix(&digits, radix).map_err(|_| unknown_escape())
}

pub(super) fn not_one_string() -> Diagnostic {
    Diagnostic::error("not valid PO: expected a keyword and one text in double quotes")
        .hint("inside the text, write \\\" for a quote")
}

fn unknown_escape() -> Diagnostic {
    Diagnostic::error("not valid PO: a backslash starts no known escape")
        .hint("inside the text, write \\\\ for a backslash")
}

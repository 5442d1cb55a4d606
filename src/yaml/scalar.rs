//! Writes a text so that every reader, of YAML 1.1 too, reads it back the same.
//!
//! It takes the most readable form that is safe: no quotes, then single quotes where they save
//! escapes, then double quotes.

use std::fmt::Write;

use crate::base::source::has_byte;

/// The characters that have a meaning of their own at the start of a scalar.
pub(super) const INDICATORS: &[u8] = b"-?:,[]{}#&*!|>'\"%@`";

/// Parsers look no further than 1,024 characters for a key's colon.
pub(super) const LONGEST_PLAIN_KEY: usize = 1000;

/// The words that some reader takes for something other than text, in any letter case.
const RESERVED_WORDS: [&str; 15] = [
    "y", "n", "yes", "no", "on", "off", "true", "false", "null", "~", "=", "<<", ".inf", "+.inf",
    ".nan",
];
const LONGEST_RESERVED_WORD: usize = 5;

/// What numbers, dates and times may hold beside hexadecimal digits.
const NUMBER_MARKS: &str = "+-._:, xXoOtTzZ";

pub(super) fn push_scalar(out: &mut String, text: &str) {
    if can_be_plain(text) && !reads_as_other_type(text) {
        out.push_str(text);
    } else if suits_single_quotes(text) {
        out.extend(["'", text, "'"]);
    } else {
        push_double_quoted(out, text);
    }
}

/// Whether the syntax allows `text` without quotes.
pub(super) fn can_be_plain(text: &str) -> bool {
    if text.is_empty() || text.starts_with("...") {
        return false;
    }
    let is_indicator = |c: char| u8::try_from(c).is_ok_and(|byte| INDICATORS.contains(&byte));
    if text.starts_with(|c: char| c.is_whitespace() || is_indicator(c)) {
        return false;
    }
    if text.ends_with(|c: char| c.is_whitespace() || c == ':') {
        return false;
    }

    // The scans by `has_byte` are fast, and spare most texts the slower searches.
    let has_colon_or_hash = has_byte(text, |byte| matches!(byte, b':' | b'#'));
    if has_colon_or_hash && (text.contains(": ") || text.contains(" #")) {
        return false;
    }

    let is_printable_ascii = !has_byte(text, |byte| !is_printable(byte));
    is_printable_ascii || !text.contains(needs_escape)
}

/// Whether some reader would take `text` for a boolean, null, number or date.
fn reads_as_other_type(text: &str) -> bool {
    let starts_as_number = text.starts_with(|c: char| c.is_ascii_digit() || c == '+' || c == '.');
    let is_in_numbers = |c: char| c.is_ascii_hexdigit() || NUMBER_MARKS.contains(c);
    if starts_as_number && text.chars().all(is_in_numbers) {
        return true;
    }

    let is_same_word = |word: &&str| word.eq_ignore_ascii_case(text);
    text.len() <= LONGEST_RESERVED_WORD && RESERVED_WORDS.iter().any(is_same_word)
}

/// Whether `text` needs escapes in double quotes, and none in single ones.
fn suits_single_quotes(text: &str) -> bool {
    text.contains(['"', '\\']) && !text.contains('\'') && !text.contains(needs_escape)
}

fn push_double_quoted(out: &mut String, text: &str) {
    // `|` has no branch, unlike `||`, so the compiler can test many bytes at once.
    let may_need_escape = |byte| !is_printable(byte) | matches!(byte, b'"' | b'\\');

    out.push('"');
    if has_byte(text, may_need_escape) {
        for c in text.chars() {
            push_escaped(out, c);
        }
    } else {
        out.push_str(text);
    }
    out.push('"');
}

fn push_escaped(out: &mut String, c: char) {
    match c {
        '"' | '\\' => out.extend(['\\', c]),
        '\n' => out.push_str("\\n"),
        '\t' => out.push_str("\\t"),
        _ if needs_escape(c) => {
            // Writing to a `String` cannot fail.
            let _ = write!(out, "\\u{:04X}", u32::from(c));
        }
        _ => out.push(c),
    }
}

#[inline]
fn is_printable(byte: u8) -> bool {
    matches!(byte, b' '..=b'~')
}

/// Whether a character is a control, a line separator, an override of the text direction, a
/// byte-order mark or a noncharacter. Readers refuse or change these, or editors hide them.
fn needs_escape(c: char) -> bool {
    c.is_control()
        || matches!(
            c,
            '\u{2028}'..='\u{202e}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}'
        )
}

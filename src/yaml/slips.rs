//! The slips that people make when they type a sentence into YAML, each with its own hint.
//!
//! The parser's messages speak of tokens and mappings, which tells a translator little. So the
//! hint comes from looking at the line itself: first at how it starts, then at its value.

use super::document::Node;
use super::tree::NodeKind;
use crate::base::diagnostic::{Diagnostic, abridged};
use crate::base::source::{SourceFile, Span, after, before, line_start, next_line};

const GENERAL_HINT: &str = "check the indentation here and above, and put unusual text in quotes";

const CONFLICT_MARKERS: [&str; 3] = ["<<<<<<<", "=======", ">>>>>>>"];

/// The length of the longest header of a block scalar, such as `|2-`.
const BLOCK_HEADER_BYTES: usize = 3;

/// A syntax error at `offset`, with the best hint for it.
pub fn explain(file: &SourceFile, offset: usize, cause: &str) -> Diagnostic {
    let (span, hint) = find_slip(file.text(), offset);
    Diagnostic::error(format!("not valid YAML: {cause}"))
        .at(file, span)
        .hint(hint)
}

pub fn unused_anchor(file: &SourceFile, span: Span) -> Diagnostic {
    Diagnostic::warning("YAML takes the word with `&` for an anchor, and leaves it out of the text")
        .at(file, span)
        .hint("text that starts with `&` needs quotes; an anchor that no alias uses can go")
}

/// Where to point for a syntax error at `offset`, and what to advise.
fn find_slip(text: &str, offset: usize) -> (Span, String) {
    let offset = text.floor_char_boundary(offset);
    let line = line_around(text, offset);
    if let Some(hint) = hint_for_line(line.of(text)) {
        return (Span::at(offset), hint);
    }

    // The parser often stops a line after the slip, unless that line closed its value.
    let previous_end = before(text, line.start()).trim_ascii_end().len();
    let previous = line_around(text, previous_end);
    let previous_text = previous.of(text);
    let is_closed = previous_text
        .trim_ascii_end()
        .ends_with(['"', '\'', '}', ']']);
    if !is_closed && let Some(hint) = hint_for_line(previous_text) {
        return (previous.trimmed(text), hint);
    }

    (Span::at(offset), GENERAL_HINT.to_owned())
}

fn line_around(text: &str, offset: usize) -> Span {
    Span::new(line_start(text, offset), next_line(text, offset))
}

/// The hint for a line whose value YAML cannot take as text, if it has a known slip.
fn hint_for_line(line: &str) -> Option<String> {
    let content = line.trim_start_matches([' ', '-']);
    if let Some(hint) = hint_for_start(line, content) {
        return Some(hint.to_owned());
    }

    let (key, value) = content.split_once(": ")?;
    hint_for_value(key, value.trim())
}

/// `content` is the line without its indentation and dashes.
fn hint_for_start(line: &str, content: &str) -> Option<&'static str> {
    if content.starts_with('\t') {
        return Some("indent with spaces; YAML does not allow tabs there");
    }
    if content.starts_with('\u{a0}') || lacks_space_after_key(content) {
        return Some("use ordinary spaces to indent, and put one after the key's colon");
    }
    if content.starts_with("*:") {
        return Some("write the key for all pages in quotes: \"*\":");
    }
    if CONFLICT_MARKERS
        .iter()
        .any(|marker| line.starts_with(marker))
    {
        return Some("this is left from a merge conflict; resolve it");
    }
    if content.starts_with('{') {
        return Some("between `{` and `}`, put any text with punctuation in quotes");
    }
    None
}

/// Whether a line starts as `text:Hallo` does.
fn lacks_space_after_key(content: &str) -> bool {
    let Some((key, rest)) = content.split_once(':') else {
        return false;
    };
    let is_key = !key.is_empty() && key.chars().all(|c| c.is_ascii_lowercase() || c == '_');
    is_key && rest.starts_with(|c: char| !c.is_ascii_whitespace())
}

fn hint_for_value(key: &str, value: &str) -> Option<String> {
    let first = value.chars().next()?;
    let ends_as_it_starts = value.len() > 1 && value.ends_with(first);
    let key_takes_collection = key.contains(".htm") || key == "modifications";

    let hint = match first {
        '"' if ends_as_it_starts => {
            "inside double quotes, write \\\" for a quote and \\\\ for a backslash".to_owned()
        }
        '\'' if ends_as_it_starts => "inside single quotes, write '' for an apostrophe".to_owned(),
        '"' | '\'' => {
            let mended = with_quotes(key, value);
            format!("close the quote, or put the whole text in quotes: {mended}")
        }
        '{' | '[' if key_takes_collection => {
            "close the bracket, and inside it put any text with punctuation in quotes".to_owned()
        }
        '|' | '>' if value.len() <= BLOCK_HEADER_BYTES => return None,
        '{' | '[' | '*' | '@' | '&' | '!' | '%' | '`' | '|' | '>' | '-' | '?' | ',' => {
            let mended = with_quotes(key, value);
            format!("text that starts with `{first}` needs quotes: {mended}")
        }
        _ if value.contains(": ") || value.ends_with(':') => {
            let mended = with_quotes(key, value);
            format!("text with `: ` in it needs quotes: {mended}")
        }
        _ => return None,
    };
    Some(hint)
}

/// The line as it should have been written.
fn with_quotes(key: &str, value: &str) -> String {
    let escaped = abridged(value).replace('\\', "\\\\").replace('"', "\\\"");
    format!("{key}: \"{escaped}\"")
}

impl<'d> Node<'d> {
    /// The error for a list or map where text belongs.
    pub fn not_text(self) -> Diagnostic {
        let found = if self.is_list() {
            "a list"
        } else {
            "keys and values"
        };

        let text = self.document.file.text();
        let line = line_around(text, self.span().start()).of(text);
        let hint = hint_for_line(line).unwrap_or_else(|| "put the text in quotes".to_owned());

        self.error(format!("expected text, but found {found}"))
            .hint(hint)
    }

    /// The warning for a ` #` that was likely meant as part of this translation of `source`.
    pub fn cut_short(self, source: &str) -> Option<Diagnostic> {
        let comment = self.adjacent_comment()?;
        if comment.is_empty() {
            return None;
        }

        // A real comment has a space after its `#`, and does not go on with a number.
        let reads_as_text = match comment.strip_prefix(' ') {
            Some(words) => words.starts_with(|c: char| c.is_ascii_digit()),
            None => true,
        };
        let has_lost_sign = source.contains('#') && !self.name().contains('#');
        if !reads_as_text && !has_lost_sign {
            return None;
        }

        let comment = abridged(comment);
        let cause = format!("YAML takes `#{comment}` for a comment, so the text ends before it");
        let hint = "put the whole text in quotes, or two spaces before a real comment";
        Some(self.warning(cause).hint(hint))
    }

    /// What follows the `#` of a comment that is just one space away from this unquoted or empty
    /// value.
    fn adjacent_comment(self) -> Option<&'d str> {
        let document = self.document;
        if document.tree.comments.is_empty()
            || !matches!(self.kind(), NodeKind::Plain | NodeKind::Null)
        {
            return None;
        }

        // Every translation is checked, so the usual case is ruled out without a search.
        let text = document.file.text();
        let end = self.span().end();
        if !self.is_null() && !after(text, end).starts_with(" #") {
            return None;
        }

        let comment = document.comments_in(line_around(text, end)).first()?;
        let before_space = before(text, comment.start()).strip_suffix(' ')?;
        let is_adjacent = if self.is_null() {
            before_space.ends_with([':', '-'])
        } else {
            before_space.len() == end
        };
        if !is_adjacent {
            return None;
        }

        comment.of(text).strip_prefix('#')
    }
}

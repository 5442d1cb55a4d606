//! The slips that people make when they type a sentence into YAML, each with its own hint.

use super::document::{Kind, Node};
use crate::base::diagnostic::{Diagnostic, abridged};
use crate::base::source::{SourceFile, Span, after, before, line_start, next_line};

fn line_around(text: &str, offset: usize) -> Span {
    Span::new(line_start(text, offset), next_line(text, offset))
}

/// The hint for a line whose value YAML cannot take as text, if it has a known slip.
fn hint_for(line: &str) -> Option<String> {
    let content = line.trim_start_matches([' ', '-']);
    if content.starts_with('\t') {
        return Some("indent with spaces; YAML does not allow tabs there".to_owned());
    }
    let after_key = content.split_once(':').filter(|(key, _)| {
        !key.is_empty() && key.chars().all(|c| c.is_ascii_lowercase() || c == '_')
    });
    if content.starts_with('\u{a0}')
        || after_key.is_some_and(|(_, rest)| rest.starts_with(|c: char| !c.is_ascii_whitespace()))
    {
        return Some("use ordinary spaces to indent, and put one after the key's colon".to_owned());
    }
    if content.starts_with("*:") {
        return Some("write the key for all pages in quotes: \"*\":".to_owned());
    }
    if ["<<<<<<<", "=======", ">>>>>>>"]
        .iter()
        .any(|marker| line.starts_with(marker))
    {
        return Some("this is left from a merge conflict; resolve it".to_owned());
    }
    if content.starts_with('{') {
        return Some("between `{` and `}`, put any text with punctuation in quotes".to_owned());
    }
    let (key, value) = content.split_once(": ")?;
    let value = value.trim();
    let quoted = || {
        format!(
            "{key}: \"{}\"",
            abridged(value).replace('\\', "\\\\").replace('"', "\\\"")
        )
    };
    Some(match value.chars().next()? {
        '"' if value.len() > 1 && value.ends_with('"') => {
            "inside double quotes, write \\\" for a quote and \\\\ for a backslash".to_owned()
        }
        '\'' if value.len() > 1 && value.ends_with('\'') => {
            "inside single quotes, write '' for an apostrophe".to_owned()
        }
        '"' | '\'' => format!(
            "close the quote, or put the whole text in quotes: {}",
            quoted()
        ),
        '{' | '[' if key.contains(".htm") || key == "modifications" => {
            "close the bracket, and inside it put any text with punctuation in quotes".to_owned()
        }
        '|' | '>' if value.len() <= 3 => return None,
        first @ ('{' | '[' | '*' | '@' | '&' | '!' | '%' | '`' | '|' | '>' | '-' | '?' | ',') => {
            format!("text that starts with `{first}` needs quotes: {}", quoted())
        }
        _ if value.contains(": ") || value.ends_with(':') => {
            format!("text with `: ` in it needs quotes: {}", quoted())
        }
        _ => return None,
    })
}

/// A syntax error. The parser often stops a line after the slip, so that line is looked at too.
pub fn explain(file: &SourceFile, offset: usize, cause: &str) -> Diagnostic {
    let text = file.text();
    let offset = text.floor_char_boundary(offset);
    let line = line_around(text, offset);
    let previous = line_around(text, before(text, line.start()).trim_ascii_end().len());
    let is_closed = previous
        .of(text)
        .trim_ascii_end()
        .ends_with(['"', '\'', '}', ']']);
    let (span, hint) = match (hint_for(line.of(text)), hint_for(previous.of(text))) {
        (Some(hint), _) => (Span::at(offset), hint),
        (None, Some(hint)) if !is_closed => (previous.trimmed(text), hint),
        _ => (
            Span::at(offset),
            "check the indentation here and above, and put unusual text in quotes".to_owned(),
        ),
    };
    Diagnostic::error(format!("not valid YAML: {cause}"))
        .at(file, span)
        .hint(hint)
}

pub fn idle_anchor(file: &SourceFile, span: Span) -> Diagnostic {
    Diagnostic::warning("YAML takes the word with `&` for an anchor, and leaves it out of the text")
        .at(file, span)
        .hint("text that starts with `&` needs quotes; an anchor that no alias uses can go")
}

impl Node<'_> {
    /// The error for a list or map where text belongs.
    pub fn not_text(self) -> Diagnostic {
        let text = self.document.file.text();
        let hint = hint_for(line_around(text, self.stored().span.start()).of(text));
        let found = if self.is_list() {
            "a list"
        } else {
            "keys and values"
        };
        self.error(format!("expected text, but found {found}"))
            .hint(hint.unwrap_or_else(|| "put the text in quotes".to_owned()))
    }

    /// The warning for a ` #` that was likely meant as part of this translation of `source`.
    pub fn cut_short(self, source: &str) -> Option<Diagnostic> {
        if self.document.tree.comments.is_empty()
            || !matches!(self.stored().kind, Kind::Plain | Kind::Null)
        {
            return None;
        }
        let text = self.document.file.text();
        if !self.is_null() && !after(text, self.stored().span.end()).starts_with(" #") {
            return None;
        }
        let remark = self
            .document
            .comments_in(line_around(text, self.stored().span.end()))
            .first()?;
        let lead = before(text, remark.start()).strip_suffix(' ')?;
        let is_adjacent = if self.is_null() {
            lead.ends_with([':', '-'])
        } else {
            lead.len() == self.stored().span.end()
        };
        let comment = remark
            .of(text)
            .strip_prefix('#')
            .filter(|comment| is_adjacent && !comment.is_empty())?;
        // A remark has a space after its `#`, and mostly follows a finished translation.
        let reads_on = !comment.starts_with(' ')
            || after(comment, 1).starts_with(|c: char| c.is_ascii_digit());
        let lost_sign = source.contains('#') && !self.name().contains('#');
        let warning = || {
            self.warning(format!(
                "YAML takes `#{}` for a comment, so the text ends before it",
                abridged(comment)
            ))
            .hint("put the whole text in quotes, or two spaces before a real comment")
        };
        (reads_on || lost_sign).then(warning)
    }
}

//! Variables: server-side code, `${…}` and `{name}`.
//!
//! A message shows them as the page spells them, and rendering writes them back unescaped.
//! `html::code` finds the server-side code, and this module the two kinds in braces.

use crate::base::source::{Span, after, before, has_byte};
use crate::html::{Document, code};

/// The words with which a statement opens or continues a block, in the common template languages.
const BLOCK_KEYWORDS: [&str; 16] = [
    "if",
    "elif",
    "elsif",
    "elseif",
    "else",
    "unless",
    "for",
    "foreach",
    "while",
    "switch",
    "case",
    "when",
    "with",
    "block",
    "trans",
    "blocktrans",
];

/// What server-side code starts with. `<?php` must be tried before `<?`.
const OPENERS: [&str; 5] = ["<?php", "<?", "<%", "{%", MUSTACHE_OPENER];
const MUSTACHE_OPENER: &str = "{{";

/// A piece of a text that was cut at its variables.
pub enum Piece<'t> {
    /// Still escaped as in the source. It may be empty.
    Text(&'t str),
    Variable(&'t str),
}

/// Cuts a range of a page into text and variables, and hands each piece to `take`.
pub fn split<'d>(document: &Document<'d>, span: Span, mut take: impl FnMut(Piece<'d>)) {
    let raw = span.of(document.text());
    let may_have_variables = has_byte(raw, |byte| matches!(byte, b'{' | b'<'));

    if may_have_variables {
        split_at_code(document.text(), span, document.code_in(span), take);
    } else {
        take(Piece::Text(raw));
    }
}

/// Everything in a translation that has the form of a variable.
pub fn lookalikes(text: &str) -> Vec<&str> {
    let mut found = Vec::new();
    split_at_lookalikes(text, |piece| {
        if let Piece::Variable(variable) = piece {
            found.push(variable);
        }
    });
    found
}

/// Cuts plain text at everything that has the form of a variable.
pub(super) fn split_at_lookalikes<'t>(text: &'t str, take: impl FnMut(Piece<'t>)) {
    split_at_code(text, Span::new(0, text.len()), &code::find(text), take);
}

/// Cuts the range `within` of `text`, whose server-side code is at `code`.
fn split_at_code<'t>(text: &'t str, within: Span, code: &[Span], mut take: impl FnMut(Piece<'t>)) {
    let mut at = within.start();
    for span in code {
        split_at_braces(Span::new(at, span.start()).of(text), &mut take);
        take(Piece::Variable(span.of(text)));
        at = span.end();
    }
    split_at_braces(Span::new(at, within.end()).of(text), &mut take);
}

/// Cuts a text without server-side code at each `${…}` and `{name}`.
pub(super) fn split_at_braces<'t>(text: &'t str, take: &mut impl FnMut(Piece<'t>)) {
    // Stopping at the last `}` keeps a text of many unclosed `${` from taking quadratic time.
    let last_closer = memchr::memrchr(b'}', text.as_bytes()).unwrap_or(0);
    let searched = before(text, last_closer);

    let mut at = 0;
    for brace in memchr::memchr_iter(b'{', searched.as_bytes()) {
        if brace < at {
            continue;
        }

        let follows_dollar = Span::new(at, brace).of(text).ends_with('$');
        let variable = if follows_dollar {
            expression_at(text, brace)
        } else {
            name_at(text, brace)
        };

        if let Some(variable) = variable {
            take(Piece::Text(Span::new(at, variable.start()).of(text)));
            take(Piece::Variable(variable.of(text)));
            at = variable.end();
        }
    }
    take(Piece::Text(after(text, at)));
}

/// The `${…}` whose `{` is at `brace`.
fn expression_at(text: &str, brace: usize) -> Option<Span> {
    let closer = brace + after(text, brace).find('}')?;
    Some(Span::new(brace - 1, closer + 1))
}

/// The `{name}` that starts at `brace`, if a name and `}` follow.
fn name_at(text: &str, brace: usize) -> Option<Span> {
    let is_name_character = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '.' | '$');
    let from_name = after(text, brace + 1);
    let after_name = from_name.trim_start_matches(is_name_character);
    if after_name.len() == from_name.len() {
        return None;
    }

    let rest = after_name.strip_prefix('}')?;
    Some(Span::new(brace, text.len() - rest.len()))
}

/// Whether server-side code opens, continues or closes a block, as `{% if %}` and `<?php } ?>` do.
pub fn is_block_statement(variable: &str) -> bool {
    let Some(statement) = statement_in(variable) else {
        return false;
    };

    if variable.starts_with(MUSTACHE_OPENER) {
        // Sections of Mustache and Handlebars, and the actions of Go's templates.
        return statement.starts_with(['#', '/', '^'])
            || matches!(statement, "else" | "end")
            || statement.starts_with("if ")
            || statement.starts_with("range ");
    }

    let after_word = statement.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let first_word = before(statement, statement.len() - after_word.len()).to_ascii_lowercase();
    BLOCK_KEYWORDS.contains(&first_word.as_str())
        || first_word.starts_with("end")
        || statement.starts_with('}')
        || statement.ends_with('{')
}

/// Server-side code without its delimiters: the `if x` of `{%- if x -%}`.
fn statement_in(variable: &str) -> Option<&str> {
    let code = OPENERS
        .iter()
        .find_map(|opener| variable.strip_prefix(opener))?;

    let statement = code
        .trim_start_matches(['-', '~'])
        .trim()
        .trim_end_matches(['>', '}'])
        .trim_end_matches(['?', '%', '-'])
        .trim_end();
    Some(statement)
}

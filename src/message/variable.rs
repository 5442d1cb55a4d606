//! Variables: server-side code, `${…}` and `{name}`. They are shown and written back as they are.

use crate::base::source::{Span, after, has_byte};
use crate::html::{Document, code};

pub enum Piece<'t> {
    /// Still escaped as in the source.
    Text(&'t str),
    Variable(&'t str),
}

/// The `${…}` and `{name}` in `text`.
fn braced(text: &str) -> impl Iterator<Item = Span> {
    let last_closer = memchr::memrchr(b'}', text.as_bytes()).unwrap_or(0);
    let mut free = 0;
    memchr::memchr_iter(b'{', text.as_bytes())
        .take_while(move |&open| open < last_closer)
        .filter_map(move |open| {
            let rest = after(text, open + 1);
            let span = if open < free {
                return None;
            } else if open > free && text.as_bytes().get(open - 1) == Some(&b'$') {
                Span::new(open - 1, open + rest.find('}')? + 2)
            } else {
                let tail = rest
                    .trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "_.$".contains(c));
                let is_name = tail.len() < rest.len() && tail.starts_with('}');
                is_name.then(|| Span::new(open, text.len() - tail.len() + 1))?
            };
            free = span.end();
            Some(span)
        })
}

fn split_around<'t>(text: &'t str, within: Span, code: &[Span], mut take: impl FnMut(Piece<'t>)) {
    let mut at = within.start();
    for code in code.iter().copied().chain([Span::at(within.end())]) {
        let plain = Span::new(at, code.start());
        for variable in braced(plain.of(text))
            .map(|span| span.shifted(plain.start()))
            .chain([code])
        {
            take(Piece::Text(Span::new(at, variable.start()).of(text)));
            if !variable.is_empty() {
                take(Piece::Variable(variable.of(text)));
            }
            at = variable.end();
        }
    }
}

/// Cuts a range of a page into text and variables.
pub fn split<'d>(document: &Document<'d>, span: Span, mut take: impl FnMut(Piece<'d>)) {
    let raw = span.of(document.text());
    if !has_byte(raw, |byte| matches!(byte, b'{' | b'<')) {
        return take(Piece::Text(raw));
    }
    split_around(document.text(), span, document.code_in(span), take);
}

/// Whether server-side code opens, continues or closes a block, as `{% if %}` and `<?php } ?>` do.
pub fn is_block_statement(variable: &str) -> bool {
    const KEYWORDS: [&str; 16] = [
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
    let is_mustache = variable.starts_with("{{");
    let Some(code) = ["<?php", "<?", "<%", "{%", "{{"]
        .iter()
        .find_map(|opener| variable.strip_prefix(opener))
    else {
        return false;
    };
    let code = code
        .trim_start_matches(['-', '~'])
        .trim_matches(|c: char| c.is_whitespace());
    let body = code
        .trim_end_matches(['>', '}'])
        .trim_end_matches(['?', '%', '-'])
        .trim_end();
    let word = code
        .split(|c: char| !c.is_ascii_alphabetic())
        .next()
        .unwrap_or_default()
        .to_ascii_lowercase();
    if is_mustache {
        return code.starts_with(['#', '/', '^'])
            || ["else", "end"].contains(&body)
            || ["if ", "range "]
                .iter()
                .any(|start| body.starts_with(start));
    }
    KEYWORDS.contains(&word.as_str())
        || word.starts_with("end")
        || body.starts_with('}')
        || body.ends_with('{')
}

/// Everything in a translation that has the form of a variable.
pub fn lookalikes(text: &str) -> Vec<&str> {
    let mut found = Vec::new();
    split_around(text, Span::new(0, text.len()), &code::find(text), |piece| {
        if let Piece::Variable(variable) = piece {
            found.push(variable);
        }
    });
    found
}

//! Server-side code in a page: `<?…?>`, `<%…%>`, `{%…%}` and `{{…}}`.
//!
//! Code may hold quotes and angle brackets that would mislead an HTML parser. So it is found first,
//! and the parser gets a masked copy of the page in which every byte of code is a [`FILLER`].
//! An opener counts only if it has a closer.

use std::borrow::Cow;

use crate::base::source::{Span, Splice, after, splice};

/// Stands in for each byte of code while parsing. It is neither white space nor a letter, so it
/// ends no attribute and starts no tag.
pub const FILLER: char = '\u{1}';

/// Every opener and closer is this many bytes long.
const DELIMITER_BYTES: usize = 2;

/// The ranges of code in `text`, in order.
pub fn find(text: &str) -> Vec<Span> {
    let mut closers = Closers::new(text);
    let mut found = Vec::new();
    let mut previous_end = 0;

    // Searching for an opener's second byte passes over the `<` of every tag.
    for second_byte in memchr::memchr3_iter(b'?', b'%', b'{', text.as_bytes()) {
        // An opener cannot start before the text does, or inside earlier code.
        if second_byte <= previous_end {
            continue;
        }

        let start = second_byte - 1;
        if let Some(end) = closers.end_of_code_at(start) {
            found.push(Span::new(start, end));
            previous_end = end;
        }
    }
    found
}

/// Finds where the pieces of code in one text end.
struct Closers<'t> {
    text: &'t str,
    php: Lookahead,
    erb: Lookahead,
    statement: Lookahead,
    expression: Lookahead,
    end_tag: Lookahead,
}

impl<'t> Closers<'t> {
    fn new(text: &'t str) -> Self {
        Self {
            text,
            php: Lookahead::new(|text| text.find("?>")),
            erb: Lookahead::new(|text| text.find("%>")),
            statement: Lookahead::new(|text| text.find("%}")),
            expression: Lookahead::new(|text| text.find("}}")),
            end_tag: Lookahead::new(first_end_tag),
        }
    }

    /// The end of the code that opens at `start`, if any does.
    fn end_of_code_at(&mut self, start: usize) -> Option<usize> {
        let text = self.text;
        let bytes = text.as_bytes();
        let inside = start + DELIMITER_BYTES;

        let opener = bytes.get(start..inside)?;
        let closer = match opener {
            b"<?" => self.php.next(text, inside)?,
            b"<%" => self.erb.next(text, inside)?,
            b"{%" => self.statement.next(text, inside)?,
            b"{{" => self.expression.next(text, inside)?,
            _ => return None,
        };

        // Braces also occur in ordinary text, so they must close before the next end tag.
        if opener.starts_with(b"{")
            && let Some(end_tag) = self.end_tag.next(text, inside)
            && end_tag <= closer
        {
            return None;
        }

        let end = closer + DELIMITER_BYTES;
        let has_triple_braces =
            opener == b"{{" && bytes.get(inside) == Some(&b'{') && bytes.get(end) == Some(&b'}');
        Some(if has_triple_braces { end + 1 } else { end })
    }
}

/// Finds the next occurrence of a pattern, and remembers it so that many openers without a closer
/// cost one search and not one each.
struct Lookahead {
    search: fn(&str) -> Option<usize>,
    /// What the last search found. It starts before any `from`, so that the first call searches.
    found: Option<usize>,
}

impl Lookahead {
    fn new(search: fn(&str) -> Option<usize>) -> Self {
        Self {
            search,
            found: Some(0),
        }
    }

    /// The first occurrence at or after `from`, which is past an opener and must not go back from
    /// call to call.
    fn next(&mut self, text: &str, from: usize) -> Option<usize> {
        if self.found.is_some_and(|at| at < from) {
            self.found = (self.search)(after(text, from)).map(|offset| from + offset);
        }
        self.found
    }
}

fn first_end_tag(text: &str) -> Option<usize> {
    for (at, opener) in text.match_indices("</") {
        let next_byte = text.as_bytes().get(at + opener.len());
        if next_byte.is_some_and(u8::is_ascii_alphabetic) {
            return Some(at);
        }
    }
    None
}

/// `text` without a byte-order mark, and without the front matter that site generators put between
/// `---` lines.
pub fn without_preamble(text: &str) -> &str {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    after_front_matter(text).unwrap_or(text)
}

fn after_front_matter(text: &str) -> Option<&str> {
    let front_matter = text.strip_prefix("---")?;
    if !front_matter.starts_with(['\r', '\n']) {
        return None;
    }

    let (_, rest) = front_matter.split_once("\n---")?;
    let dashes_end_line = rest.is_empty() || rest.starts_with(['\r', '\n']);
    if dashes_end_line { Some(rest) } else { None }
}

/// `text` with its code blanked out, at the same length.
pub fn mask<'t>(text: &'t str, code: &[Span]) -> Cow<'t, str> {
    if code.is_empty() {
        return Cow::Borrowed(text);
    }

    let filler = FILLER.to_string();
    let blank_out = |&span: &Span| Splice::new(span, filler.repeat(span.len()));
    let splices = code.iter().map(blank_out).collect();
    Cow::Owned(splice(text, splices))
}

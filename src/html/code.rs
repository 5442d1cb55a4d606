//! Server-side code in a page: `<?…?>`, `<%…%>`, `{%…%}` and `{{…}}`.

use std::borrow::Cow;

use crate::base::source::{Span, Splice, after, splice};

/// Stands in for each byte of code while parsing. It is neither white space nor a letter, so it
/// ends no attribute and starts no tag.
pub const FILLER: char = '\u{1}';

/// Finds the next occurrence of a pattern, and remembers it so that many openers without a closer
/// cost one search and not one each.
struct Lookahead {
    search: fn(&str) -> Option<usize>,
    found: Option<Option<usize>>,
}

impl Lookahead {
    fn new(search: fn(&str) -> Option<usize>) -> Self {
        Self {
            search,
            found: None,
        }
    }

    fn next(&mut self, text: &str, from: usize) -> Option<usize> {
        let still_ahead = self.found.filter(|found| found.is_none_or(|at| at >= from));
        let found = still_ahead
            .unwrap_or_else(|| (self.search)(after(text, from)).map(|offset| from + offset));
        *self.found.insert(found)
    }
}

fn first_end_tag(text: &str) -> Option<usize> {
    let is_tag = |at: &usize| {
        text.as_bytes()
            .get(at + 2)
            .is_some_and(u8::is_ascii_alphabetic)
    };
    text.match_indices("</").map(|(at, _)| at).find(is_tag)
}

/// The ranges of code in `text`, in order.
pub fn find(text: &str) -> Vec<Span> {
    let mut php = Lookahead::new(|text| text.find("?>"));
    let mut erb = Lookahead::new(|text| text.find("%>"));
    let mut statement = Lookahead::new(|text| text.find("%}"));
    let mut expression = Lookahead::new(|text| text.find("}}"));
    let mut end_tag = Lookahead::new(first_end_tag);
    let bytes = text.as_bytes();
    let mut found = Vec::<Span>::new();
    // Searching for an opener's second byte passes over the `<` of every tag.
    for second in memchr::memchr3_iter(b'?', b'%', b'{', bytes) {
        let free = found.last().map_or(0, |span| span.end());
        let Some(start) = second.checked_sub(1).filter(|&start| start >= free) else {
            continue;
        };
        let inside = second + 1;
        let mut within_element = |closer: &mut Lookahead| {
            let at = closer.next(text, inside)?;
            end_tag
                .next(text, inside)
                .is_none_or(|tag| at < tag)
                .then_some(at)
        };
        let closer = match bytes.get(start..inside) {
            Some(b"<?") => php.next(text, inside),
            Some(b"<%") => erb.next(text, inside),
            Some(b"{%") => within_element(&mut statement),
            Some(b"{{") => within_element(&mut expression).map(|at| {
                let triple = bytes.get(inside) == Some(&b'{') && bytes.get(at + 2) == Some(&b'}');
                at + usize::from(triple)
            }),
            _ => None,
        };
        found.extend(closer.map(|at| Span::new(start, at + 2)));
    }
    found
}

/// What follows a byte-order mark and the front matter that site generators put between `---` lines.
pub fn without_preamble(text: &str) -> &str {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let past_front_matter = || {
        let first = text
            .strip_prefix("---")
            .filter(|rest| rest.starts_with(['\r', '\n']))?;
        let (_, rest) = first.split_once("\n---")?;
        Some(rest).filter(|rest| rest.is_empty() || rest.starts_with(['\r', '\n']))
    };
    past_front_matter().unwrap_or(text)
}

/// `text` with its code blanked out, at the same length.
pub fn mask<'t>(text: &'t str, code: &[Span]) -> Cow<'t, str> {
    if code.is_empty() {
        return Cow::Borrowed(text);
    }
    let filler = |span: &Span| Splice::new(*span, FILLER.to_string().repeat(span.len()));
    Cow::Owned(splice(text, code.iter().map(filler).collect()))
}

//! Tells from the look of source text what the tokenizer cannot: whether a file is a whole
//! document, before it is parsed, and whether it breaks off inside a tag.

use crate::base::source::{after, starts_with_ignoring_case};

/// A file with any of these tags is a whole document, and one without is a fragment.
const DOCUMENT_TAGS: [&str; 5] = ["!doctype", "html", "head", "body", "frameset"];

/// Whether `text` has one of the [`DOCUMENT_TAGS`] anywhere, if only in a comment or a script.
pub fn mentions_document_tag(text: &str) -> bool {
    memchr::memchr_iter(b'<', text.as_bytes()).any(|at| is_document_tag(after(text, at)))
}

/// Whether `tag`, which starts with its `<`, is one of the [`DOCUMENT_TAGS`].
pub fn is_document_tag(tag: &str) -> bool {
    let rest = after(tag, 1);
    DOCUMENT_TAGS
        .iter()
        .any(|name| starts_with_name(rest, name))
}

/// Whether `text` starts with the tag name `name`, and not just with a longer one.
fn starts_with_name(text: &str, name: &str) -> bool {
    if !starts_with_ignoring_case(text, name) {
        return false;
    }
    match text.as_bytes().get(name.len()) {
        None | Some(b'/' | b'>') => true,
        Some(byte) => byte.is_ascii_whitespace(),
    }
}

/// Whether `text` starts with a tag, or with as much of one as more text could complete. In the
/// content of a `raw_element`, only that element's end tag is one.
pub fn starts_tag(text: &str, raw_element: Option<&str>) -> bool {
    if let Some(name) = raw_element {
        return text
            .strip_prefix("</")
            .is_some_and(|rest| starts_with_name(rest, name));
    }

    match text.as_bytes() {
        // The tokenizer drops `</>` and emits nothing for it.
        [b'<', b'/', b'>', ..] => false,
        [b'<', b'/', ..] => true,
        [b'<', second, ..] => second.is_ascii_alphabetic(),
        _ => false,
    }
}

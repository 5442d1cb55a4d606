//! Searches source text for tags without parsing it.
//!
//! The tokenizer tells the reader only where a piece of markup ends. These searches find where it
//! starts, and whether a file looks like a whole document.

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

/// The offset of the first `<` in `text` that opens a tag, comment or doctype.
pub fn first_markup(text: &str, cdata_is_text: bool) -> Option<usize> {
    let mut from = 0;
    loop {
        let at = from + memchr::memchr(b'<', after(text, from).as_bytes())?;
        let rest = after(text, at);

        if cdata_is_text && rest.starts_with("<![CDATA[") {
            from = at + rest.find("]]>")?;
        } else if opens_markup(rest) {
            return Some(at);
        } else {
            from = at + 1;
        }
    }
}

fn opens_markup(text: &str) -> bool {
    match text.as_bytes() {
        // The tokenizer drops `</>` and emits nothing for it.
        [b'<', b'/', b'>', ..] => false,
        [b'<', b'/' | b'!' | b'?', ..] => true,
        [b'<', second, ..] => second.is_ascii_alphabetic(),
        _ => false,
    }
}

/// The offset of the end tag in `text`, which is the content and the end tag of a raw text element.
pub fn raw_text_end(text: &str, name: &str) -> Option<usize> {
    let is_end_tag = |&at: &usize| starts_with_name(after(text, at + "</".len()), name);
    let mut end_tags = text
        .rmatch_indices("</")
        .map(|(at, _)| at)
        .filter(is_end_tag);

    // The search runs backwards. A script may hold its own end tag inside `<!--<script>`, so the
    // one nearest the end counts. Any other element ends at its earliest.
    if name == "script" {
        end_tags.next()
    } else {
        end_tags.last()
    }
}

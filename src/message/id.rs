//! Ids, which depend on a text and never on its position. They are part of the stored format.
//!
//! A text's *slug* is its ASCII letters and digits in lower case, with a hyphen for all that is
//! between them. There are two kinds of id:
//!
//! | Kind | Made from | Example |
//! |---|---|---|
//! | [`plain`] | the slug, as in the original Bob | `go` for "Go" |
//! | [`exact`] | the start of the slug, and a hash of the whole text | `c_af63fe4c86022652` for "C" |
//!
//! A text gets an exact id only where the plain one would not tell it apart, as "C" from "C++".
//! [`assign`] decides that for the texts of a page.

use rustc_hash::{FxHashMap, FxHashSet};

/// How many bytes of a slug an id shows.
const PREFIX_LENGTH: usize = 20;
/// Stands before the hash of an exact id. No slug has it.
const EXACT_SEPARATOR: char = '_';
/// What follows this in a text tells it apart from others, but is no part of its slug.
pub const ASIDE: char = '\0';
/// The letters outside ASCII whose lower case starts inside it: the dotted I and the Kelvin sign.
const LOWER_CASE_IS_ASCII: [char; 2] = ['\u{130}', '\u{212a}'];

/// The original Bob's id: the slug, or if that is long, its start and a hash of all of it.
pub fn plain(text: &str) -> String {
    let slug = slug(text);
    if slug.len() <= PREFIX_LENGTH {
        return slug;
    }

    let mut digits = itoa::Buffer::new();
    [prefix(&slug), "-", digits.format(short_hash(&slug))].concat()
}

/// The id for a text that its slug does not tell apart.
pub fn exact(text: &str) -> String {
    exact_with(&slug(text), text)
}

/// The same, given the text's slug or its plain id, which start alike.
fn exact_with(slug: &str, text: &str) -> String {
    let words = match prefix(slug).trim_end_matches('-') {
        "" => "text",
        words => words,
    };
    format!("{words}{EXACT_SEPARATOR}{:016x}", stable_hash(text))
}

pub fn is_exact(id: &str) -> bool {
    id.contains(EXACT_SEPARATOR)
}

/// Whether `id` comes from `text`, as opposed to a name that someone chose.
pub fn is_derived(id: &str, text: &str) -> bool {
    if is_exact(id) {
        id == exact(text)
    } else {
        id == plain(text)
    }
}

/// The words that an id still shows of its text.
pub fn readable_part(id: &str) -> &str {
    prefix(up_to(id, EXACT_SEPARATOR))
}

/// The ids of a page's texts, which do not depend on their order.
///
/// `is_taken(id, text)` says whether the page already uses `id` for something other than `text`.
pub fn assign(texts: &[&str], is_taken: impl Fn(&str, &str) -> bool) -> Vec<String> {
    let mut ids: Vec<String> = texts.iter().map(|text| plain(text)).collect();
    let ambiguous = ambiguous(ids.iter().map(String::as_str).zip(texts.iter().copied()));

    for (id, text) in ids.iter_mut().zip(texts) {
        let needs_exact = id.is_empty()
            || has_letters_outside_ascii(text)
            || ambiguous.contains(id)
            || is_taken(id, text);
        if needs_exact {
            *id = exact_with(id, text);
        }
    }
    ids
}

/// Takes pairs of an id and a text, and returns the ids that come with more than one text.
pub fn ambiguous<'t>(pairs: impl Iterator<Item = (&'t str, &'t str)>) -> FxHashSet<String> {
    let mut first_texts = FxHashMap::default();
    first_texts.reserve(pairs.size_hint().0);

    let mut ambiguous = FxHashSet::default();
    for (id, text) in pairs {
        let first_text = *first_texts.entry(id).or_insert(text);
        if first_text != text && !ambiguous.contains(id) {
            ambiguous.insert(id.to_owned());
        }
    }
    ambiguous
}

/// 64-bit FNV-1a, which unlike the standard hashers is the same in every release.
pub fn stable_hash(text: &str) -> u64 {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x0100_0000_01b3;

    let mut hash = OFFSET_BASIS;
    for byte in text.bytes() {
        hash = (hash ^ u64::from(byte)).wrapping_mul(PRIME);
    }
    hash
}

/// 32-bit FNV-1a, which the original Bob uses.
fn short_hash(text: &str) -> u32 {
    const OFFSET_BASIS: u32 = 0x811c_9dc5;
    const PRIME: u32 = 0x0100_0193;

    let mut hash = OFFSET_BASIS;
    for byte in text.bytes() {
        hash = (hash ^ u32::from(byte)).wrapping_mul(PRIME);
    }
    hash
}

/// Whether the slug loses letters or digits of the text.
fn has_letters_outside_ascii(text: &str) -> bool {
    !text.is_ascii() && text.contains(|c: char| !c.is_ascii() && c.is_alphanumeric())
}

fn prefix(slug: &str) -> &str {
    slug.get(..PREFIX_LENGTH).unwrap_or(slug)
}

/// The text before the first `separator`, or all of it.
fn up_to(text: &str, separator: char) -> &str {
    text.split_once(separator).map_or(text, |(start, _)| start)
}

fn slug(text: &str) -> String {
    let text = up_to(text, ASIDE);
    let mut bytes = text.as_bytes().to_ascii_lowercase();

    // Any other character outside ASCII only separates words, and so may each of its bytes.
    if !text.is_ascii() && LOWER_CASE_IS_ASCII.iter().any(|&c| text.contains(c)) {
        bytes = text.chars().map(lower_case_byte).collect();
    }
    hyphenate(&mut bytes);

    // Only ASCII is left, so this cannot fail.
    String::from_utf8(bytes).unwrap_or_default()
}

fn lower_case_byte(c: char) -> u8 {
    match c.to_lowercase().next() {
        Some(lower) if lower.is_ascii() => lower as u8,
        _ => b'-',
    }
}

/// Keeps the runs of lower-case letters and digits, with one hyphen between two runs.
#[expect(
    clippy::indexing_slicing,
    reason = "`kept` never passes `at`, which is within the bytes"
)]
fn hyphenate(bytes: &mut Vec<u8>) {
    // Every byte is written, and is kept by counting it. That needs no branch, which words of
    // random length would make the processor mispredict.
    let mut kept = 0;
    let mut follows_word = false;
    for at in 0..bytes.len() {
        let byte = bytes[at];
        let is_in_word = byte.is_ascii_lowercase() | byte.is_ascii_digit();
        bytes[kept] = if is_in_word { byte } else { b'-' };
        kept += usize::from(is_in_word | follows_word);
        follows_word = is_in_word;
    }

    bytes.truncate(kept);
    if bytes.last() == Some(&b'-') {
        bytes.pop();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_ids_are_those_of_bobs_sample() {
        assert_eq!(
            plain("The request was incorrect, the server could not process it."),
            "the-request-was-inco-2640993422"
        );
        assert_eq!(
            plain("You   can   try    the following steps:"),
            "you-can-try-the-foll-3363859033"
        );
        assert_eq!(plain("test-link /test.html"), "test-link-test-html");
    }

    #[test]
    fn a_slug_keeps_each_letter_whose_lower_case_is_ascii() {
        let outside_ascii = '\u{80}'..=char::MAX;
        let kept: Vec<char> = outside_ascii
            .filter(|&c| lower_case_byte(c) != b'-')
            .collect();

        assert_eq!(kept, LOWER_CASE_IS_ASCII);
        assert_eq!(plain("\u{130}zmir, 3 \u{212a} — Öl"), "izmir-3-k-l");
        assert_eq!(plain("Köln — Öl"), "k-ln-l");
    }

    #[test]
    fn an_exact_id_is_the_same_when_it_is_assigned() {
        for text in [
            "é",
            "Exactly twenty bytes é",
            "A hyphen comes last é x",
            "Café au lait",
        ] {
            assert_eq!(assign(&[text], |_, _| false), [exact(text)]);
        }
    }

    #[test]
    fn texts_that_a_slug_would_confuse_get_exact_ids_in_any_order() {
        let never_taken = |_: &str, _: &str| false;
        let c = "c_af63fe4c86022652";

        let ids = assign(&["C", "C++", "Go", "C", "はい", "Café"], never_taken);
        assert_eq!(ids[..4], [c, exact("C++").as_str(), "go", c]);
        assert!(ids[4].starts_with("text_"), "{ids:?}");
        assert!(ids[5].starts_with("caf_"), "{ids:?}");

        let reversed = assign(&["C++", "C"], never_taken);
        assert_eq!(reversed, [ids[1].as_str(), ids[0].as_str()]);
    }
}

//! Ids, which depend on a text and never on its position. They are part of the stored format.

use rustc_hash::FxHashMap;

const PREFIX_LENGTH: usize = 20;
/// What follows this in a text tells it apart from others, but is no part of its slug.
pub const ASIDE: char = '\0';

fn slug(text: &str) -> String {
    let text = text.split(ASIDE).next().unwrap_or_default();
    // A few letters outside ASCII, such as the Kelvin sign, have their lower case inside it.
    let lower = |c: char| {
        c.to_lowercase()
            .next()
            .and_then(|c| u8::try_from(c).ok())
            .unwrap_or(b'-')
    };
    let mut slug = if text.is_ascii() {
        text.as_bytes().to_ascii_lowercase()
    } else {
        text.chars().map(lower).collect()
    };
    // Without branches, which words of random length would keep mispredicting.
    let (mut length, mut follows_letter) = (0, false);
    for at in 0..slug.len() {
        let byte = slug.get(at).copied().unwrap_or_default();
        let is_letter = byte.is_ascii_lowercase() | byte.is_ascii_digit();
        slug.get_mut(length)
            .into_iter()
            .for_each(|slot| *slot = if is_letter { byte } else { b'-' });
        length += usize::from(is_letter | follows_letter);
        follows_letter = is_letter;
    }
    slug.truncate(length);
    slug.pop_if(|last| *last == b'-');
    String::from_utf8(slug).unwrap_or_default()
}

/// Bob's id: the slug, or its start and the 32-bit FNV-1a hash of all of it.
pub fn plain(text: &str) -> String {
    let slug = slug(text);
    if slug.len() <= PREFIX_LENGTH {
        return slug;
    }
    let hash = slug.bytes().fold(0x811c_9dc5_u32, |hash, byte| {
        (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193)
    });
    format!("{}-{hash}", slug.get(..PREFIX_LENGTH).unwrap_or_default())
}

/// 64-bit FNV-1a, which unlike the standard hashers is the same in every release.
pub fn stable_hash(text: &str) -> u64 {
    text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    })
}

/// The id for a text that its slug does not tell apart. No slug holds the `_`.
pub fn exact(text: &str) -> String {
    let slug = slug(text);
    let prefix = slug
        .get(..PREFIX_LENGTH)
        .unwrap_or(&slug)
        .trim_end_matches('-');
    format!(
        "{}_{:016x}",
        if prefix.is_empty() { "text" } else { prefix },
        stable_hash(text)
    )
}

pub fn is_exact(id: &str) -> bool {
    id.contains('_')
}

/// Whether `id` comes from `text`, as opposed to a name that someone chose.
pub fn is_derived(id: &str, text: &str) -> bool {
    id == plain(text) || id == exact(text)
}

/// The words that an id still shows of its text.
pub fn readable_part(id: &str) -> &str {
    let slug = id.split('_').next().unwrap_or(id);
    slug.get(..PREFIX_LENGTH).unwrap_or(slug)
}

/// The ids of a page's texts. `is_taken(id, text)` says whether a given name is not for this text.
pub fn assign(texts: &[&str], is_taken: impl Fn(&str, &str) -> bool) -> Vec<String> {
    let mut ids: Vec<_> = texts.iter().map(|text| plain(text)).collect();
    let mut owners: FxHashMap<&str, Option<&str>> =
        FxHashMap::with_capacity_and_hasher(ids.len(), Default::default());
    for (id, &text) in ids.iter().zip(texts) {
        let owner = owners.entry(id).or_insert(Some(text));
        owner.take_if(|owner| *owner != text);
    }
    let needs_exact = |(id, text): (&String, &&str)| {
        let has_other_letters =
            !text.is_ascii() && text.contains(|c: char| !c.is_ascii() && c.is_alphanumeric());
        id.is_empty()
            || has_other_letters
            || owners.get(id.as_str()) == Some(&None)
            || is_taken(id, text)
    };
    let exact_ones: Vec<_> = ids.iter().zip(texts).map(needs_exact).collect();
    for ((id, text), _) in ids
        .iter_mut()
        .zip(texts)
        .zip(exact_ones)
        .filter(|(_, is_exact)| *is_exact)
    {
        *id = exact(text);
    }
    ids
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
    fn texts_that_a_slug_would_confuse_get_exact_ids_in_any_order() {
        let free = |_: &str, _: &str| false;
        let ids = assign(&["C", "C++", "Go", "C", "はい", "Café"], free);
        assert_eq!(
            ids[..4],
            [
                "c_af63fe4c86022652",
                exact("C++").as_str(),
                "go",
                "c_af63fe4c86022652"
            ]
        );
        assert!(
            ids[4].starts_with("text_") && ids[5].starts_with("caf_"),
            "{ids:?}"
        );
        assert_eq!(
            assign(&["C++", "C"], free),
            [ids[1].as_str(), ids[0].as_str()]
        );
    }
}

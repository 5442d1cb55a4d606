//! Gives a translation the placeholders of another source than the one it was written for.
//!
//! Whatever carries a translation to changed words does so through [`relabel`]. Labels are numbered
//! by position, so without it the words of one link would lead to the target of another.
//!
//! ```text
//! old source    Read <a1>the terms</a1>, <b2>now</b2>, and <a3>the map</a3>.
//! translation   Lies <b2>jetzt</b2> <a1>die AGB</a1> und <a3>die Karte</a3>.
//! new source    Read <a1>our tips</a1> and <a2>the terms</a2>.
//! result        Lies jetzt <a2>die AGB</a2> und <a0>die Karte</a0>.
//! ```
//!
//! No source has a placeholder with the number 0. It marks one that is *unplaced*: the new source
//! has such an element to spare, but nothing says that it is the same. A translation with such a mark
//! is invalid, so no way of approving it works until someone has placed the link.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::counterparts::{LINE_BREAK, counterparts, describe};
use super::placeholder::{TagSpelling, name_in, next_tag, tags_in};

/// The number in the label of an unplaced placeholder.
const UNPLACED: &str = "0";

/// A text in the source language, as a language file or a page has it.
#[derive(Clone, Copy)]
pub struct Original<'t> {
    pub text: &'t str,
    /// Its note for translators, which tells the code behind a single placeholder.
    pub note: Option<&'t str>,
}

impl<'t> Original<'t> {
    pub fn without_note(text: &'t str) -> Self {
        Self { text, note: None }
    }
}

/// Returns a translation of `old` with the labels that `new` has for the same things.
pub fn relabel<'t>(translation: &'t str, old: Original, new: Original) -> Cow<'t, str> {
    if old.text == new.text || next_tag(translation).is_none() {
        return translation.into();
    }

    // Code can be compared only if it is known on both sides.
    let (old_note, new_note) = old.note.zip(new.note).unzip();
    let new_placeholders = describe(new.text, new_note);
    let labels = counterparts(&describe(old.text, old_note), &new_placeholders);

    let mut placed = FxHashSet::default();
    for found in tags_in(translation) {
        placed.extend(labels.get(&*found.tag.label.to_ascii_lowercase()).copied());
    }
    let mut spare_elements = FxHashSet::default();
    for placeholder in &new_placeholders {
        if !placed.contains(placeholder.label) {
            spare_elements.insert(name_in(placeholder.label));
        }
    }

    let mut relabelled = String::new();
    let mut rest = translation;
    while let Some(found) = next_tag(rest) {
        let tag = found.tag;
        let label = tag.label.to_ascii_lowercase();
        let name = name_in(&label);
        relabelled.push_str(found.preceding);
        rest = found.following;

        if let Some(new_label) = labels.get(&*label) {
            relabelled.push_str(&tag.spelling.replacen(tag.label, new_label, 1));
        } else if spare_elements.contains(name) {
            let mark = format!("{name}{UNPLACED}");
            relabelled.push_str(&tag.spelling.replacen(tag.label, &mark, 1));
        } else if name == LINE_BREAK && tag.form != TagSpelling::Close {
            // The words on its two sides must not run together.
            relabelled.push(' ');
        }
    }
    relabelled.push_str(rest);
    relabelled.into()
}

pub(super) fn is_unplaced(label: &str) -> bool {
    label.strip_prefix(name_in(label)) == Some(UNPLACED)
}

/// Whether a translation has a placeholder that someone has yet to place.
pub fn has_unplaced(translation: &str) -> bool {
    tags_in(translation).any(|found| is_unplaced(found.tag.label))
}

/// Whether two translations differ at most in what [`relabel`] changes.
pub fn has_same_words(one: &str, other: &str) -> bool {
    one == other || letters_outside_tags(one) == letters_outside_tags(other)
}

fn letters_outside_tags(text: &str) -> String {
    let mut letters = String::new();
    let mut rest = text;
    while let Some(found) = next_tag(rest) {
        letters.extend(found.preceding.split(' '));
        rest = found.following;
    }
    letters.extend(rest.split(' '));
    letters
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(cases: &[[&str; 4]]) {
        for [old, new, translation, expected] in cases {
            let old = Original::without_note(old);
            let relabelled = relabel(translation, old, Original::without_note(new));

            assert_eq!(relabelled, *expected);
            assert!(has_same_words(&relabelled, translation));
        }
    }

    #[test]
    fn a_placeholder_follows_what_it_stands_for() {
        check(&[
            [
                "<a1>Tea</a1> or <a2>jam</a2>",
                "<a1>Jam</a1>, <b2>or</b2> <a3>tea</a3>",
                "<A1>Tee</A1> oder <a2>Mus</a2>",
                "<a3>Tee</a3> oder <a1>Mus</a1>",
            ],
            [
                "Tea is <a1>here</a1>. Jam is <a2>here</a2>.",
                "Jam is <a1>here</a1>. Our tea is <a2>here</a2>.",
                "Tee <a1>hier</a1>, Mus <a2>hier</a2>",
                "Tee <a2>hier</a2>, Mus <a1>hier</a1>",
            ],
            [
                "It is <b1>new</b1>",
                "It’s <strong1>new</strong1>",
                "<b1>Neu</b1>",
                "<strong1>Neu</strong1>",
            ],
            [
                "See <a1>our price</a1> at <b2>six</b2>",
                "At <b1>ten</b1>, see <a2>our prices</a2>",
                "<a1>Preis</a1> um <b2>sechs</b2>",
                "<a2>Preis</a2> um <b1>sechs</b1>",
            ],
            [
                "One<br1/>two<br2/>three",
                "<b1>One</b1><br2/>two, three",
                "Eins<br1>zwei<br2/>drei",
                "Eins<br2>zwei drei",
            ],
            [
                "Write <h1> <b1>now</b1>",
                "Do write <h1> <i1>and</i1> <b2>now</b2>",
                "<b1>Nun</b1> <h1>",
                "<b2>Nun</b2> <h1>",
            ],
        ]);
    }

    #[test]
    fn a_placeholder_without_a_counterpart_is_unplaced_or_left_out() {
        check(&[
            [
                "Read <a1>the terms</a1>",
                "Read <a1>the times</a1>",
                "Lies <a1>die AGB</a1>",
                "Lies <a0>die AGB</a0>",
            ],
            [
                "Tea <a1>here</a1>, jam <a2>here</a2>",
                "Jam <a1>here</a1>, tea <a2>here</a2>",
                "Tee <a1>hier</a1>, Mus <a2>hier</a2>",
                "Tee <a0>hier</a0>, Mus <a0>hier</a0>",
            ],
            [
                "<a1>Tea</a1> or <a2>jam</a2>",
                "Tea or <a1>jam</a1>",
                "<a1>Tee</a1> oder <a2>Mus</a2>",
                "Tee oder <a1>Mus</a1>",
            ],
            [
                "Read <a1>the times</a1>",
                "Do read <a1>the times</a1>",
                "Lies <a0>die AGB</a0>",
                "Lies <a0>die AGB</a0>",
            ],
        ]);
    }

    #[test]
    fn hidden_code_is_known_by_its_note() {
        let old = Original {
            text: "<code1/> starts, <code2/> stops",
            note: Some("<code1/> is `up`. <code2/> is `down`."),
        };
        let new = Original {
            text: "<code1/> stops, <code2/> starts",
            note: Some("A hint. <code1/> is `down`. <code2/> is `up`."),
        };
        let translation = "<code1/> an, <code2/> aus";

        assert_eq!(relabel(translation, old, new), "<code2/> an, <code1/> aus");
        assert_eq!(
            relabel(translation, Original::without_note(old.text), new),
            "<code0/> an, <code0/> aus"
        );
    }
}

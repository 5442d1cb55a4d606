//! Finds out which placeholder of a new source stands for the same thing as one of an old source.
//!
//! A label says nothing about that, since labels are numbered by position. A language file keeps no
//! URLs either. So the two texts are all the evidence, and the first row that fits decides:
//!
//! | The two placeholders | Example |
//! |---|---|
//! | have the same place in a sentence that has not changed | |
//! | are of one element, and hold the same words or code | `<a1>terms</a1>`, `<a2>terms</a2>` |
//! | hold the same words | `<b1>new</b1>`, `<strong1>new</strong1>` |
//! | are the last of their element, and hold nearly the same words | `<a1>our price</a1>`, `<a1>our prices</a1>` |
//! | are the only ones of their element, which is no link | `<b1>six</b1>`, `<b1>seven</b1>` |
//! | are line breaks, which are all alike | |
//!
//! A row fits only if it fits no other placeholder. Two links that both say "here" have no
//! counterparts once their sentence changes.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::emptied::CONTROLS;
use super::hidden_code::code_in_note;
use super::id::stable_hash;
use super::placeholder::{TagSpelling, name_in, next_tag};
use crate::base::source::{Span, after, before};

/// How alike the words of two links must be. "the terms" and "the times" are far below this.
const LEAST_LIKENESS: f64 = 0.75;

/// The element of a line break.
pub(super) const LINE_BREAK: &str = "br";

/// What a source tells about one of its placeholders.
pub(super) struct Described<'t> {
    pub label: &'t str,
    pub is_pair: bool,
    /// The words that it holds, in lower case, or the code that it stands for.
    content: String,
    /// The hash of its sentence, and where it stands in that.
    place: (u64, usize),
}

impl Described<'_> {
    fn element(&self) -> (&str, bool) {
        (name_in(self.label), self.is_pair)
    }
}

/// The placeholders of a source, in its order. `note` may tell the code of the single ones.
pub(super) fn describe<'t>(source: &'t str, note: Option<&str>) -> Vec<Described<'t>> {
    let codes = code_in_note(note.unwrap_or_default());
    let mut described: Vec<Described> = Vec::new();

    // The source without the numbers of its labels, and where each placeholder starts in that.
    let mut unnumbered = String::new();
    let mut starts = Vec::new();
    // The source without its pairs, and for each open one its position and its start in that.
    let mut words = String::new();
    let mut open = FxHashMap::default();

    let mut rest = source;
    while let Some(found) = next_tag(rest) {
        let tag = found.tag;
        let name = name_in(tag.label);
        rest = found.following;
        unnumbered.push_str(found.preceding);
        words.push_str(&found.preceding.to_lowercase());

        let mut content = String::new();
        match tag.form {
            TagSpelling::Open => {
                open.insert(tag.label, (described.len(), words.len()));
            }
            TagSpelling::SelfClosed => {
                content = codes.get(tag.label).cloned().unwrap_or_default();
                words.extend(["<", name, &content, ">"]);
            }
            TagSpelling::Close => {
                if let Some((position, start)) = open.remove(tag.label)
                    && let Some(pair) = described.get_mut(position)
                {
                    pair.content = after(&words, start).trim().to_owned();
                }
            }
        }

        if tag.form != TagSpelling::Close {
            starts.push(unnumbered.len());
            described.push(Described {
                label: tag.label,
                is_pair: tag.form == TagSpelling::Open,
                content,
                place: (0, 0),
            });
        }
        unnumbered.push_str(&tag.spelling.replacen(tag.label, name, 1));
    }
    unnumbered.push_str(rest);

    let mut unplaced = described.iter_mut().zip(starts).peekable();
    for sentence in sentences(&unnumbered) {
        let hash = stable_hash(sentence.of(&unnumbered).trim_end());
        while let Some((placeholder, start)) = unplaced.next_if(|(_, at)| *at < sentence.end()) {
            placeholder.place = (hash, start - sentence.start());
        }
    }
    described
}

/// Cuts a text where a sentence surely ends. A cut that is missed only makes the evidence stricter.
fn sentences(text: &str) -> Vec<Span> {
    let mut sentences = Vec::new();
    let mut start = 0;

    for (at, letter) in text.char_indices() {
        let preceding = before(text, at);
        let follows_full_stop = [". ", "! ", "? "]
            .iter()
            .any(|end| preceding.ends_with(end));
        let starts_sentence = preceding.ends_with(['\n', '。', '！', '？'])
            || (follows_full_stop && letter.is_uppercase());
        if starts_sentence {
            sentences.push(Span::new(start, at));
            start = at;
        }
    }
    sentences.push(Span::new(start, text.len()));
    sentences
}

/// For each old label whose counterpart is known, the new label.
pub(super) fn counterparts<'t>(
    old: &[Described<'t>],
    new: &[Described<'t>],
) -> FxHashMap<&'t str, &'t str> {
    let mut pairing = Pairing {
        old: old.iter().collect(),
        new: new.iter().collect(),
        labels: FxHashMap::default(),
    };
    let only_ones = pairing.unique_by(Described::element);

    pairing.accept(pairing.unique_by(|one| one.place));

    let mut same_content = pairing.unique_by(|one| (one.element(), &one.content));
    same_content.retain(|(old, _)| !old.content.is_empty());
    pairing.accept(same_content);

    let mut same_words = pairing.unique_by(|one| (one.is_pair, &one.content));
    same_words.retain(|(old, _)| !old.content.is_empty());
    pairing.accept(same_words);

    let mut last_ones = pairing.unique_by(Described::element);
    last_ones.retain(|(old, new)| has_similar_words(old, new));
    pairing.accept(last_ones);

    let mut styles = only_ones;
    styles.retain(|(old, new)| {
        let is_taken = pairing.labels.values().any(|label| *label == new.label);
        let is_free = !is_taken && !pairing.labels.contains_key(old.label);
        is_free && !CONTROLS.contains(&name_in(old.label))
    });
    pairing.accept(styles);

    let is_break = |one: &&Described| name_in(one.label) == LINE_BREAK;
    let old_breaks = pairing.old.iter().copied().filter(is_break);
    let new_breaks = pairing.new.iter().copied().filter(is_break);
    pairing.accept(old_breaks.zip(new_breaks).collect());

    pairing.labels
}

fn has_similar_words(old: &Described, new: &Described) -> bool {
    old.is_pair && strsim::sorensen_dice(&old.content, &new.content) >= LEAST_LIKENESS
}

/// An old placeholder and a new one.
type Couple<'d, 't> = (&'d Described<'t>, &'d Described<'t>);

/// The placeholders that have no counterpart so far, and the labels of those that have.
struct Pairing<'d, 't> {
    old: Vec<&'d Described<'t>>,
    new: Vec<&'d Described<'t>>,
    labels: FxHashMap<&'t str, &'t str>,
}

impl<'d, 't> Pairing<'d, 't> {
    /// The couples that have a key which no other placeholder has, on either side.
    fn unique_by<K: Hash + Eq>(&self, key: impl Fn(&'d Described<'t>) -> K) -> Vec<Couple<'d, 't>> {
        let mut by_key = FxHashMap::<K, (Vec<_>, Vec<_>)>::default();
        for &old in &self.old {
            by_key.entry(key(old)).or_default().0.push(old);
        }
        for &new in &self.new {
            by_key.entry(key(new)).or_default().1.push(new);
        }

        let mut couples = Vec::new();
        for (old, new) in by_key.into_values() {
            if let (&[old], &[new]) = (old.as_slice(), new.as_slice()) {
                couples.push((old, new));
            }
        }
        couples
    }

    fn accept(&mut self, couples: Vec<Couple<'d, 't>>) {
        let mut taken = FxHashSet::default();
        for (old, new) in couples {
            self.labels.insert(old.label, new.label);
            taken.insert(new.label);
        }

        self.old.retain(|old| !self.labels.contains_key(old.label));
        self.new.retain(|new| !taken.contains(new.label));
    }
}

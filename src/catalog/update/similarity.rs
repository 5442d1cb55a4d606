//! Finds, among the texts of many units, those that are most like a given one.
//!
//! Comparing every text with every other would take too long on a site that changes all over. So
//! an index of *tokens*, which are the starts of words, gives a shortlist of texts that have the
//! rarest tokens in common. Only those are compared in full.
//!
//! This module only measures. The thresholds from which a text counts as a rewording are in
//! [`super::reworded`].

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::existing::ExistingId;
use crate::base::ids::{IdVec, define_id};

/// How many of a text's tokens are looked up. The rarest ones say the most.
const RAREST_TOKENS: usize = 8;
/// How many texts one token may bring in. A token that more texts have says little.
const TEXTS_PER_TOKEN: usize = 300;
/// How many texts are compared in full, which is the slow part.
const SHORTLIST: usize = 12;

/// How many letters of a word make its token, so that "ship" and "shipping" have the same.
const LETTERS_PER_TOKEN: usize = 4;

/// A text with fewer tokens is short.
const TOKENS_OF_A_LONG_TEXT: usize = 6;
/// Two short texts have few words to share, so their letters count for more than their words.
const WEIGHT_OF_LETTERS_IF_SHORT: f64 = 0.6;
/// Any two long texts share most pairs of letters, so these count for little.
const WEIGHT_OF_LETTERS_IF_LONG: f64 = 0.2;

define_id! {
    /// A text of a [`SimilarityIndex`].
    struct TextId;
}

struct IndexedText<'t> {
    unit: ExistingId,
    text: &'t str,
    tokens: Vec<String>,
}

/// A unit whose text is like the one that was looked up.
pub struct SimilarUnit {
    pub unit: ExistingId,
    /// From 0 for nothing in common to 1 for equal texts.
    pub similarity: f64,
}

/// Texts that can be looked up by similarity.
#[derive(Default)]
pub struct SimilarityIndex<'t> {
    texts: IdVec<TextId, IndexedText<'t>>,
    by_token: FxHashMap<String, Vec<TextId>>,
}

impl<'t> SimilarityIndex<'t> {
    pub fn add(&mut self, unit: ExistingId, text: &'t str) {
        let id = self.texts.next_id();
        let tokens = sorted_tokens(text);

        for token in distinct(&tokens) {
            self.by_token.entry(token.clone()).or_default().push(id);
        }
        self.texts.push(IndexedText { unit, text, tokens });
    }

    pub fn most_similar(&self, text: &str) -> Vec<SimilarUnit> {
        let tokens = sorted_tokens(text);
        let mut similar = Vec::new();

        for id in self.shortlist(text, &tokens) {
            let other = &self.texts[id];
            similar.push(SimilarUnit {
                unit: other.unit,
                similarity: similarity(text, &tokens, other),
            });
        }
        similar
    }

    /// The texts with most of the rarest tokens. Of those with equally many, the closest in length.
    fn shortlist(&self, text: &str, tokens: &[String]) -> Vec<TextId> {
        let mut texts_by_token: Vec<&Vec<TextId>> = distinct(tokens)
            .filter_map(|token| self.by_token.get(token))
            .collect();
        texts_by_token.sort_by_key(|texts| texts.len());

        let mut common_tokens = FxHashMap::<TextId, usize>::default();
        for texts in texts_by_token.iter().take(RAREST_TOKENS) {
            for &id in texts.iter().take(TEXTS_PER_TOKEN) {
                *common_tokens.entry(id).or_default() += 1;
            }
        }

        let mut ranked = Vec::with_capacity(common_tokens.len());
        for (id, count) in common_tokens {
            ranked.push(Rank {
                common_tokens: Reverse(count),
                difference_in_length: self.texts[id].text.len().abs_diff(text.len()),
                id,
            });
        }
        ranked.sort_unstable();
        ranked.iter().take(SHORTLIST).map(|rank| rank.id).collect()
    }
}

/// A text's place in the shortlist. The fields are compared in this order, and the least is first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    common_tokens: Reverse<usize>,
    difference_in_length: usize,
    id: TextId,
}

/// A weighted mean of how many pairs of letters, and how many tokens, two texts have in common.
fn similarity(text: &str, tokens: &[String], other: &IndexedText) -> f64 {
    let by_letters = strsim::sorensen_dice(&text.to_lowercase(), &other.text.to_lowercase());
    let by_tokens = overlap(tokens, &other.tokens);

    let weight = if tokens.len() < TOKENS_OF_A_LONG_TEXT {
        WEIGHT_OF_LETTERS_IF_SHORT
    } else {
        WEIGHT_OF_LETTERS_IF_LONG
    };
    weight * by_letters + (1.0 - weight) * by_tokens
}

/// The share of two sorted lists that is common to both.
fn overlap(ours: &[String], theirs: &[String]) -> f64 {
    let mut rest = theirs.iter().peekable();
    let mut in_both = 0;

    for token in ours {
        while rest.next_if(|other| *other < token).is_some() {}
        if rest.next_if(|other| *other == token).is_some() {
            in_both += 1;
        }
    }

    let in_all = (ours.len() + theirs.len()).max(1);
    f64::from(2 * in_both) / in_all as f64
}

/// The starts of a text's words. A script without spaces gives each pair of characters instead.
fn sorted_tokens(text: &str) -> Vec<String> {
    let mut tokens = Vec::new();

    for word in text.to_lowercase().split(|c: char| !c.is_alphanumeric()) {
        let letters: Vec<char> = word.chars().collect();
        if letters.len() > 1 && letters.iter().copied().any(is_written_without_spaces) {
            tokens.extend(letters.windows(2).map(String::from_iter));
        } else if !letters.is_empty() {
            tokens.push(letters.iter().take(LETTERS_PER_TOKEN).collect());
        }
    }
    tokens.sort_unstable();
    tokens
}

pub fn is_written_without_spaces(letter: char) -> bool {
    let is_thai_or_lao = matches!(letter, '\u{e00}'..='\u{eff}');
    let is_kana_or_han = matches!(letter, '\u{3040}'..='\u{9fff}');
    is_thai_or_lao || is_kana_or_han
}

/// Each token of a sorted list once.
fn distinct(tokens: &[String]) -> impl Iterator<Item = &String> {
    tokens.chunk_by(|a, b| a == b).filter_map(<[String]>::first)
}

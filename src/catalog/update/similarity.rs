//! Finds, among the texts of many units, those that are most like a given one.
//!
//! Comparing every text with every other would take too long on a site that changes all over. So
//! an index of *tokens*, which are the starts of words, gives a shortlist of texts that have the
//! rarest tokens in common. Only those are compared in full.
//!
//! This module only measures. The thresholds from which a text counts as a rewording are in
//! [`super::reworded`].

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::existing::{ExistingId, Location, ScopeId};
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
    struct IndexedTextId;
}

/// A text in the form in which it is compared.
pub struct Comparable {
    /// In lower case, and without white space.
    letters: String,
    /// Sorted.
    tokens: Vec<String>,
}

impl Comparable {
    pub fn of(text: &str) -> Self {
        let lowercase = text.to_lowercase();
        Self {
            letters: lowercase.split_whitespace().collect(),
            tokens: sorted_tokens(&lowercase),
        }
    }

    /// A weighted mean of how many pairs of letters, and how many tokens, two texts have in common.
    fn similarity(&self, other: &Self) -> f64 {
        let by_letters = strsim::sorensen_dice(&self.letters, &other.letters);
        self.weighted_mean(by_letters, overlap(&self.tokens, &other.tokens))
    }

    /// The most that their lengths allow. It takes no time, however long the other text is.
    fn highest_similarity(&self, other: &Self) -> f64 {
        let share = |ours: usize, theirs: usize| {
            (2 * ours.min(theirs)) as f64 / (ours + theirs).max(1) as f64
        };
        let by_letters = share(self.letters.len(), other.letters.len());
        self.weighted_mean(by_letters, share(self.tokens.len(), other.tokens.len()))
    }

    fn weighted_mean(&self, by_letters: f64, by_tokens: f64) -> f64 {
        let weight = if self.tokens.len() < TOKENS_OF_A_LONG_TEXT {
            WEIGHT_OF_LETTERS_IF_SHORT
        } else {
            WEIGHT_OF_LETTERS_IF_LONG
        };
        weight * by_letters + (1.0 - weight) * by_tokens
    }
}

struct IndexedText {
    unit: ExistingId,
    text: Comparable,
}

/// A unit whose text is like the one that was looked up.
pub struct SimilarUnit {
    pub unit: ExistingId,
    /// From 0 for nothing in common to 1 for equal texts.
    pub similarity: f64,
}

/// The result of a look-up.
pub struct Similar {
    pub units: Vec<SimilarUnit>,
    /// So many texts are alike that a limit may have left out the closest.
    pub is_cut_short: bool,
}

/// Texts that can be looked up by similarity.
#[derive(Default)]
pub struct SimilarityIndex {
    texts: IdVec<IndexedTextId, IndexedText>,
    by_token: FxHashMap<String, Vec<IndexedTextId>>,
    by_scope: FxHashMap<ScopeId, RangeInclusive<IndexedTextId>>,
}

impl SimilarityIndex {
    /// The units of one location must be added in a row.
    pub fn add(&mut self, unit: ExistingId, location: Location, text: &str) {
        let id = self.texts.next_id();
        let text = Comparable::of(text);

        if let Location::Scope(scope) = location {
            let ids = self.by_scope.entry(scope).or_insert(id..=id);
            *ids = *ids.start()..=id;
        }
        for token in distinct(&text.tokens) {
            self.by_token.entry(token.clone()).or_default().push(id);
        }
        self.texts.push(IndexedText { unit, text });
    }

    /// The units of one scope, or of the whole file, whose similarity is at least `least`.
    pub fn most_similar(&self, text: &Comparable, scope: Option<ScopeId>, least: f64) -> Similar {
        let mut texts_by_token: Vec<&[IndexedTextId]> = distinct(&text.tokens)
            .filter_map(|token| self.texts_with(token, scope))
            .collect();
        texts_by_token.sort_by_key(|texts| texts.len());
        texts_by_token.truncate(RAREST_TOKENS);
        let ranked = self.rank(text, &texts_by_token, least);

        let mut units = Vec::new();
        for rank in ranked.iter().take(SHORTLIST) {
            let other = &self.texts[rank.id];
            let similarity = text.similarity(&other.text);
            if similarity >= least {
                units.push(SimilarUnit {
                    unit: other.unit,
                    similarity,
                });
            }
        }

        let rarest = texts_by_token.first().map_or(0, |texts| texts.len());
        let common_tokens_at = |place: usize| ranked.get(place).map(|rank| rank.common_tokens);
        let is_tied = !units.is_empty() && common_tokens_at(SHORTLIST) == common_tokens_at(0);
        Similar {
            units,
            is_cut_short: rarest > TEXTS_PER_TOKEN || is_tied,
        }
    }

    /// Nothing if no text has the token.
    fn texts_with(&self, token: &str, scope: Option<ScopeId>) -> Option<&[IndexedTextId]> {
        let all = self.by_token.get(token)?;
        let Some(scope) = scope else {
            return Some(all);
        };

        let ids = self.by_scope.get(&scope)?;
        let start = all.partition_point(|id| id < ids.start());
        let end = all.partition_point(|id| id <= ids.end());
        all.get(start..end).filter(|texts| !texts.is_empty())
    }

    /// The texts with most of the tokens come first, and of those the closest in length.
    fn rank(
        &self,
        text: &Comparable,
        texts_by_token: &[&[IndexedTextId]],
        least: f64,
    ) -> Vec<ShortlistRank> {
        let mut common_tokens = FxHashMap::<IndexedTextId, usize>::default();
        for texts in texts_by_token {
            for &id in texts.iter().take(TEXTS_PER_TOKEN) {
                *common_tokens.entry(id).or_default() += 1;
            }
        }

        let mut ranked = Vec::with_capacity(common_tokens.len());
        for (id, mut count) in common_tokens {
            let other = &self.texts[id].text;
            if text.highest_similarity(other) < least {
                continue;
            }

            // A text that one token has brought in may be past the limit of another.
            for texts in texts_by_token {
                if let Some(rest @ [first, ..]) = texts.get(TEXTS_PER_TOKEN..)
                    && *first <= id
                    && rest.binary_search(&id).is_ok()
                {
                    count += 1;
                }
            }
            ranked.push(ShortlistRank {
                common_tokens: Reverse(count),
                difference_in_length: other.letters.len().abs_diff(text.letters.len()),
                id,
            });
        }
        ranked.sort_unstable();
        ranked
    }
}

/// A text's place in the shortlist. The fields are compared in this order, and the least is first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct ShortlistRank {
    common_tokens: Reverse<usize>,
    difference_in_length: usize,
    id: IndexedTextId,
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
fn sorted_tokens(lowercase: &str) -> Vec<String> {
    let mut tokens = Vec::new();

    for word in lowercase.split(|c: char| !c.is_alphanumeric()) {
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

//! Finds people's translations in a language file whose sources are like a given one.
//!
//! Comparing a text with all others in full would take too long on a large site. So only those are
//! compared that have the most of its words.

use std::borrow::Cow;
use std::cmp::Reverse;

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::subject::WholeSite;
use crate::base::diagnostic::Diagnostics;
use crate::catalog::{Entry, Unit};

const MOST_SUGGESTIONS: usize = 3;
/// Below this likeness, a translation is more work to adapt than to write.
const LEAST_PERCENT: u8 = 55;
/// How many texts are compared in full.
const SHORTLIST: usize = 60;
/// How many words of the text are looked for. The longest say the most.
const MOST_WORDS: usize = 8;
/// So many letters of a word are looked for, so that "ships" finds "shipping".
const LETTERS_PER_WORD: usize = 4;

/// A translation of a similar source.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Suggestion {
    pub source: String,
    /// It has the placeholders of the text that it is suggested for.
    translation: String,
    /// The same with the placeholders of its own source.
    #[serde(skip)]
    pub as_written: String,
    /// How alike the sources are. Only equal ones have 100.
    percent: u8,
    /// The site no longer has that source, which was most likely reworded into this one.
    is_earlier: bool,
}

/// `current` is the translation that the text has, which need not be suggested.
pub fn similar_to(entry: &Entry, current: Option<&str>, site: &WholeSite) -> Vec<Suggestion> {
    let source = entry.source();
    let lowercase = source.to_lowercase();
    let mut seen = FxHashSet::from_iter(current.map(Cow::from));
    let mut suggestions = Vec::new();

    for ((other, as_written), unit) in shortlist(&lowercase, site) {
        let likeness = strsim::sorensen_dice(&lowercase, &other.to_lowercase());
        let highest = if other == source { 100 } else { 99 };
        let percent = ((likeness * 100.0) as u8).min(highest);

        if percent >= LEAST_PERCENT
            && let Some(translation) = unit.text_for(entry)
            && seen.insert(translation.clone())
        {
            let mut items = site.inventory.items.iter();
            suggestions.push(Suggestion {
                source: other.to_owned(),
                translation: translation.into_owned(),
                as_written: as_written.to_owned(),
                percent,
                is_earlier: !items.any(|item| item.entry.source() == other),
            });
        }
    }

    suggestions.sort_by_key(|suggestion| Reverse(suggestion.percent));
    suggestions.truncate(MOST_SUGGESTIONS);
    suggestions
}

/// A source and its translation.
type Pair<'a> = (&'a str, &'a str);

/// The units whose sources have most of the words of a text in lower case.
fn shortlist<'a>(text: &str, site: &WholeSite<'a>) -> Vec<(Pair<'a>, Unit<'a>)> {
    let words = word_starts(text);
    let mut ranked = Vec::new();

    for unit in all_units(site) {
        let (Some(source), Some(translation)) = (unit.original, unit.text) else {
            continue;
        };
        let difference = source.len().abs_diff(text.len());
        let is_confirmed = !unit.needs_review && unit.machine.is_none();
        if !is_confirmed || difference > 2 * source.len().min(text.len()) {
            continue;
        }

        let lowercase = source.to_lowercase();
        let shared = words
            .iter()
            .filter(|word| lowercase.contains(*word))
            .count();
        if shared > 0 {
            let rank = (Reverse(shared), difference);
            ranked.push((rank, (source, translation), unit));
        }
    }

    ranked.sort_unstable_by_key(|&(rank, pair, _)| (rank, pair));
    ranked.dedup_by_key(|&mut (_, pair, _)| pair);
    ranked
        .into_iter()
        .take(SHORTLIST)
        .map(|(_, pair, unit)| (pair, unit))
        .collect()
}

fn word_starts(text: &str) -> Vec<String> {
    let mut words: Vec<&str> = text.split(|c: char| !c.is_alphanumeric()).collect();
    words.retain(|word| !word.is_empty());
    words.sort_by_key(|word| Reverse(word.len()));

    let start_of = |word: &str| word.chars().take(LETTERS_PER_WORD).collect();
    words.into_iter().take(MOST_WORDS).map(start_of).collect()
}

/// The units of all scopes, and those under `obsolete`, where a reworded text may have left its
/// translation.
fn all_units<'a>(site: &WholeSite<'a>) -> Vec<Unit<'a>> {
    let mut units = Vec::new();
    for scope in site.scopes.own.values().chain([&site.scopes.shared]) {
        units.extend(scope.units.values().copied());
    }

    // What is wrong under `obsolete` is for `data check` to report.
    let unheeded = &mut Diagnostics::default();
    for item in site.data.obsolete() {
        if let Ok(unit) = Unit::read(item, unheeded) {
            units.push(unit);
        }
    }
    units
}

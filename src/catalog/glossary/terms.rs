//! Finds the terms of a glossary in a text, and tells which of them a translation misses.
//!
//! Case never counts. In the source a term must be whole words, and the longest term wins. In a
//! translation it may be part of a word, since endings and compounds are no mistake.

use std::cmp::Reverse;
use std::hash::{Hash, Hasher};

use aho_corasick::{AhoCorasick, Match};
use indexmap::IndexMap;

use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::ids::{Id, IdVec, define_id};
use crate::base::source::{Span, after, before};
use crate::files::composed;
use crate::message::{Message, Part};

define_id! {
    /// A term of one language.
    struct TermId;
}

/// A word or phrase of the source, and what it is in one language.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    pub source: String,
    pub translation: String,
}

impl Term {
    /// Whether it is the same in both languages, as a product's name is.
    pub fn stays(&self) -> bool {
        self.source == self.translation
    }

    /// Where it ends, if it stands at `start` of a text that is not folded.
    fn end_in(&self, text: &str, start: usize) -> Option<usize> {
        let wanted = folded(&self.source);
        for (offset, c) in after(text, start).char_indices() {
            let end = start + offset + c.len_utf8();
            if !is_boundary(text, end) {
                continue;
            }

            let words = folded(Span::new(start, end).of(text));
            if words == wanted {
                return Some(end);
            }
            if words.chars().count() > wanted.chars().count() {
                break;
            }
        }
        None
    }
}

/// Where those of `terms` that stay are in a text. A longer term hides them, as in any search.
pub fn spans_that_stay(terms: &[&Term], text: &str) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut end_of_last = 0;

    for (start, c) in text.char_indices() {
        if start < end_of_last || c.is_whitespace() || !is_boundary(text, start) {
            continue;
        }
        let hits = terms
            .iter()
            .filter_map(|term| Some((term.end_in(text, start)?, term)));

        if let Some((end, term)) = hits.max_by_key(|&(end, _)| end) {
            end_of_last = end;
            if term.stays() {
                spans.push(Span::new(start, end));
            }
        }
    }
    spans
}

/// The terms of one language, ready to be searched for.
#[derive(Default)]
pub struct Terms {
    terms: IdVec<TermId, Term>,
    /// Its patterns are numbered as the terms are. Without terms there is none.
    finder: Option<AhoCorasick>,
}

impl Hash for Terms {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.terms.hash(state);
    }
}

impl Terms {
    /// Of terms with the same source, the first counts.
    pub(super) fn new(terms: Vec<Term>) -> Result<Self> {
        if terms.is_empty() {
            return Ok(Self::default());
        }

        let mut by_source = IndexMap::new();
        for term in terms {
            by_source.entry(lower_case(&term.source)).or_insert(term);
        }
        let patterns = by_source.keys().map(|source| folded(source));
        let finder = AhoCorasick::new(patterns).map_err(|error| {
            Diagnostic::error(format!("the glossary is too large: {error}")).hint("shorten it")
        })?;

        Ok(Self {
            terms: by_source.into_values().collect(),
            finder: Some(finder),
        })
    }

    pub fn all(&self) -> &[Term] {
        self.terms.as_slice()
    }

    /// The terms in a message, each once.
    pub fn found_in(&self, message: &Message) -> Vec<&Term> {
        let mut found = Vec::new();
        let Some(finder) = &self.finder else {
            return found;
        };

        // A longer term that ends inside a word must not hide a shorter one that is whole.
        let words = words_of(message.parts());
        let text = folded(&words);
        let mut hits: Vec<_> = finder.find_overlapping_iter(&text).collect();
        hits.retain(|hit| is_boundary(&text, hit.start()) && is_boundary(&text, hit.end()));

        // Of two terms that only capitals confuse, as `Maße` and `Masse`, the text's own one wins.
        let spelled = lower_case(&words);
        hits.sort_by_cached_key(|hit| {
            let is_spelled_so = spelled.contains(&lower_case(&self.term_of(hit).source));
            (hit.start(), Reverse(hit.end()), Reverse(is_spelled_so))
        });

        let mut end_of_last = 0;
        for hit in hits {
            if hit.start() < end_of_last {
                continue;
            }
            end_of_last = hit.end();

            let term = self.term_of(&hit);
            if !found.contains(&term) {
                found.push(term);
            }
        }
        found
    }

    fn term_of(&self, hit: &Match) -> &Term {
        &self.terms[TermId::from_index(hit.pattern().as_usize())]
    }

    /// The terms in a message whose translation is not in `translation`.
    pub fn missed_by(&self, message: &Message, translation: &str) -> Vec<&Term> {
        let mut terms = self.found_in(message);
        if terms.is_empty() {
            return terms;
        }

        let words = match message.read_translation(translation.into(), &mut Vec::new()) {
            Ok(marked) => folded(&words_of(marked.parts())),
            Err(_) => folded(translation),
        };
        terms.retain(|term| !words.contains(&folded(&term.translation)));
        terms
    }
}

/// The text as it is read, so that a term may reach across a pair's tags.
fn words_of<'t>(parts: impl Iterator<Item = Part<'t>>) -> String {
    let mut words = String::new();
    for part in parts {
        match part {
            Part::Text(text) => words += text,
            Part::Variable(_) | Part::Single(_) => words.push(' '),
            Part::Open(_) | Part::Close(_) => {}
        }
    }
    words
}

/// A text in lower case, with one spelling for accents, spaces and apostrophes. Two terms are the
/// same if this is.
pub(super) fn lower_case(text: &str) -> String {
    let lower_case = composed(text).to_lowercase();
    let plain = lower_case.replace('’', "'").replace('\u{ad}', "");
    plain.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The same, with one spelling also for the letters that capitals do not tell apart. It is what
/// texts are searched in.
pub(super) fn folded(text: &str) -> String {
    // The way through capitals joins ß with ss, ı with i, and ς with σ.
    let capitals = lower_case(text).to_uppercase();
    let letters = capitals.chars().flat_map(char::to_lowercase);

    // The lower case of İ is an i with a second dot.
    let plain = letters.collect::<String>().replace("i\u{307}", "i");
    composed(&plain).chars().map(without_greek_accent).collect()
}

/// Greek in capitals has no accents.
fn without_greek_accent(letter: char) -> char {
    match letter {
        'ά' => 'α',
        'έ' => 'ε',
        'ή' => 'η',
        'ί' => 'ι',
        'ΐ' => 'ϊ',
        'ό' => 'ο',
        'ύ' => 'υ',
        'ΰ' => 'ϋ',
        'ώ' => 'ω',
        other => other,
    }
}

fn is_boundary(text: &str, offset: usize) -> bool {
    !before(text, offset).ends_with(joins_words) || !after(text, offset).starts_with(joins_words)
}

/// Whether it is a letter or digit of a script in which a word ends at a space. The ranges are
/// those of Thai and Lao, Burmese, Khmer, and Chinese, Japanese and Korean.
fn joins_words(c: char) -> bool {
    let is_unspaced = matches!(
        c,
        '\u{e00}'..='\u{eff}' | '\u{1000}'..='\u{109f}' | '\u{1780}'..='\u{17ff}' | '\u{2e80}'..='\u{d7ff}'
    );
    c.is_alphanumeric() && !is_unspaced
}

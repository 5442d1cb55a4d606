//! Finds, among many old texts, the one that a new text is a rewording of.

use rustc_hash::FxHashMap;

/// These bound the work for each text, so that a site that changes all over still takes seconds.
const RAREST_TOKENS: usize = 8;
const TEXTS_PER_TOKEN: usize = 300;
const SHORTLIST: usize = 12;

/// The starts of a text's words, so that an ending may change. A script without spaces gives
/// pairs of characters.
fn tokens(text: &str) -> Vec<String> {
    let mut tokens = Vec::new();
    for word in text
        .to_lowercase()
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
    {
        let letters: Vec<char> = word.chars().collect();
        let is_unspaced = letters
            .iter()
            .any(|c| matches!(c, '\u{e00}'..='\u{eff}' | '\u{3040}'..='\u{9fff}'));
        if is_unspaced && letters.len() > 1 {
            tokens.extend(letters.windows(2).map(String::from_iter));
        } else {
            tokens.push(letters.iter().take(4).collect());
        }
    }
    tokens.sort_unstable();
    tokens
}

/// The share of two sorted lists that is common to both.
fn overlap(a: &[String], b: &[String]) -> f64 {
    let (mut rest, mut common) = (b.iter().peekable(), 0);
    for token in a {
        while rest.next_if(|other| *other < token).is_some() {}
        common += usize::from(rest.next_if(|other| *other == token).is_some());
    }
    (2 * common) as f64 / (a.len() + b.len()).max(1) as f64
}

pub struct Index<'t> {
    texts: Vec<(&'t str, Vec<String>)>,
    postings: FxHashMap<String, Vec<usize>>,
}

impl<'t> Index<'t> {
    pub fn new(texts: impl Iterator<Item = &'t str>) -> Self {
        let texts: Vec<_> = texts.map(|text| (text, tokens(text))).collect();
        let mut postings = FxHashMap::<String, Vec<usize>>::default();
        for (index, (_, tokens)) in texts.iter().enumerate() {
            for token in tokens.chunk_by(|a, b| a == b).filter_map(<[String]>::first) {
                postings.entry(token.clone()).or_default().push(index);
            }
        }
        Self { texts, postings }
    }

    /// The texts that are most like `text`, by position, each with a likeness from 0 to 1.
    pub fn like(&self, text: &str) -> Vec<(usize, f64)> {
        let own = tokens(text);
        let mut lists: Vec<_> = own
            .chunk_by(|a, b| a == b)
            .filter_map(|same| self.postings.get(same.first()?))
            .collect();
        lists.sort_by_key(|list| list.len());
        let mut hits = FxHashMap::<usize, usize>::default();
        for &index in lists
            .iter()
            .take(RAREST_TOKENS)
            .flat_map(|list| list.iter().take(TEXTS_PER_TOKEN))
        {
            *hits.entry(index).or_default() += 1;
        }
        let mut hits: Vec<_> = hits
            .into_iter()
            .filter_map(|(index, count)| Some((index, count, self.texts.get(index)?)))
            .collect();
        hits.sort_unstable_by_key(|(index, count, (other, _))| {
            (
                std::cmp::Reverse(*count),
                other.len().abs_diff(text.len()),
                *index,
            )
        });
        let score = |(other, tokens): &(&str, Vec<String>)| {
            // Any two long texts share most pairs of letters, and two short ones few words.
            let by_letters = if own.len() < 6 { 0.6 } else { 0.2 };
            by_letters * strsim::sorensen_dice(&text.to_lowercase(), &other.to_lowercase())
                + (1.0 - by_letters) * overlap(&own, tokens)
        };
        hits.into_iter()
            .take(SHORTLIST)
            .map(|(index, _, other)| (index, score(other)))
            .collect()
    }
}

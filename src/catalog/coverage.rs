//! Counts how much of a site, or of a page, is translated.
//!
//! `data check`, the warnings of `build` and `html generate`, and the toolbar all count here. A
//! text that takes one translation counts once, however many pages show it.

use std::str::FromStr;

use rustc_hash::FxHashMap;

use super::entry::Entry;
use super::key::Key;
use super::resolve::{Resolution, State, UnitScope};
use crate::base::diagnostic::Place;
use crate::base::source::SourceFile;
use crate::yaml::{Node, NodeAddress};

/// One text of one page that counts toward coverage.
#[derive(Clone, Copy)]
pub struct Counted<'a> {
    page: &'a SourceFile,
    entry: &'a Entry,
    pub state: State,
    /// Where its translation is, or would be typed.
    value: Option<Node<'a>>,
    /// Its unit is the page's own, so no other page can have the same text.
    is_page_only: bool,
    /// The key that sets it apart from equal text. A text that takes a common unit has none.
    key: Option<&'a Key<'static>>,
}

/// Texts that agree in all of this take one translation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TextIdentity<'a> {
    pub key: Option<&'a Key<'static>>,
    pub source: &'a str,
    /// The value of their shared unit, if they have one.
    pub value: Option<NodeAddress>,
}

impl<'a> Counted<'a> {
    /// A text counts if the language needs it. So does any outdated translation, even of a URL,
    /// since someone has to look at it.
    pub fn of(
        page: &'a SourceFile,
        entry: &'a Entry,
        is_needed: bool,
        resolution: &Resolution<'_, 'a>,
    ) -> Option<Self> {
        let is_outdated = resolution.state == State::Outdated && !entry.is_repeat;
        if !is_needed && !is_outdated {
            return None;
        }

        let is_common = resolution
            .found
            .is_some_and(|found| found.is_common_for(entry));
        Some(Self {
            key: if is_common { None } else { Some(&entry.key) },
            page,
            entry,
            state: resolution.state,
            value: resolution.unit().map(|unit| unit.value),
            is_page_only: resolution
                .found
                .is_some_and(|found| found.origin == UnitScope::Page),
        })
    }

    /// What makes it one text with those of other pages, unless its unit is the page's own.
    pub fn identity(&self) -> Option<TextIdentity<'a>> {
        if self.is_page_only {
            return None;
        }
        Some(TextIdentity {
            key: self.key,
            source: self.entry.source(),
            value: self.value.map(Node::address),
        })
    }

    pub fn source(&self) -> &'a str {
        self.entry.source()
    }

    pub fn place(&self) -> Place {
        match self.value {
            Some(value) => value.place(),
            None => Place::new(self.page, self.entry.span),
        }
    }
}

/// The share of a page's words that is done, in percent. Equal text counts under each of its keys,
/// so that the share does not depend on how the file lists it.
pub fn percent_of_words(texts: &[Counted]) -> f64 {
    let mut all = 0;
    let mut done = 0;
    for text in texts {
        let words = text.entry.message.word_count();
        all += words;
        if text.state.is_done() {
            done += words;
        }
    }

    if all == 0 {
        return 100.0;
    }
    done as f64 * 100.0 / all as f64
}

/// The hint for an outdated translation. `inherits` says whether its language has a parent.
pub fn outdated_hint(inherits: bool) -> String {
    let shown = if inherits {
        "the inherited text or the source"
    } else {
        "the source"
    };
    format!(
        "the page shows {shown} until someone approves the text in `bob serve` or deletes its `review` line, which `bob data update` writes"
    )
}

/// Distinct texts with their states, in page order.
pub struct Coverage<'a>(Vec<Counted<'a>>);

impl<'a> Coverage<'a> {
    pub fn of(texts: Vec<Counted<'a>>) -> Self {
        let mut positions = FxHashMap::default();
        let mut distinct: Vec<Counted> = Vec::new();

        for text in texts {
            let Some(identity) = text.identity() else {
                distinct.push(text);
                continue;
            };

            let position = *positions.entry(identity).or_insert(distinct.len());
            match distinct.get_mut(position) {
                None => distinct.push(text),
                // A text is covered only if each of its places inherits a translation.
                Some(first) if first.state == State::Inherited => *first = text,
                Some(_) => {}
            }
        }
        Self(distinct)
    }

    pub fn total(&self) -> usize {
        self.0.len()
    }

    pub fn count(&self, state: State) -> usize {
        self.0.iter().filter(|text| text.state == state).count()
    }

    pub fn done(&self) -> usize {
        self.0.iter().filter(|text| text.state.is_done()).count()
    }

    /// The share that is done, rounded down to hundredths of a percent.
    pub fn percent(&self) -> f64 {
        match (self.done() * 10_000).checked_div(self.total()) {
            Some(hundredths) => hundredths as f64 / 100.0,
            None => 100.0,
        }
    }

    pub fn words_left(&self) -> usize {
        let left = self.0.iter().filter(|text| !text.state.is_done());
        left.map(|text| text.entry.message.word_count()).sum()
    }

    pub fn texts(&self) -> &[Counted<'a>] {
        &self.0
    }

    /// Where the first text in this state is, if there is one.
    pub fn first(&self, state: State) -> Option<Place> {
        let text = self.0.iter().find(|text| text.state == state)?;
        Some(text.place())
    }
}

/// A share from 0 to 100.
#[derive(Clone, Copy, Debug)]
pub struct Percent(f64);

impl FromStr for Percent {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.trim_end_matches('%').trim().parse() {
            Ok(share) if (0.0..=100.0).contains(&share) => Ok(Self(share)),
            _ => Err("expected a number from 0 to 100"),
        }
    }
}

impl Percent {
    pub fn value(self) -> f64 {
        self.0
    }
}

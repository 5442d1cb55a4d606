//! Counts how much of a site, or of a page, is translated.
//!
//! `data check`, the warnings of `build` and `html generate`, and the toolbar all count here. A
//! text that takes one translation counts once, however many pages show it.

use rustc_hash::FxHashSet;

use super::entry::Entry;
use super::resolve::{Origin, Resolution, State};
use crate::base::diagnostic::Place;
use crate::base::source::SourceFile;
use crate::yaml::Node;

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

        Some(Self {
            page,
            entry,
            state: resolution.state,
            value: resolution.unit().map(|unit| unit.value),
            is_page_only: resolution
                .found
                .is_some_and(|found| found.origin == Origin::Page),
        })
    }

    fn place(&self) -> Place {
        match self.value {
            Some(value) => value.place(),
            None => Place::new(self.page, self.entry.span),
        }
    }
}

/// Distinct texts with their states, in page order.
pub struct Coverage<'a>(Vec<Counted<'a>>);

impl<'a> Coverage<'a> {
    pub fn of(mut texts: Vec<Counted<'a>>) -> Self {
        let mut seen = FxHashSet::default();
        texts.retain(|text| {
            let entry = text.entry;
            text.is_page_only || seen.insert((&entry.key, entry.source(), text.value.map(Node::id)))
        });
        Self(texts)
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

    /// The share of the words that is done, in percent.
    pub fn percent_of_words(&self) -> f64 {
        let words: usize = self
            .0
            .iter()
            .map(|text| text.entry.message.word_count())
            .sum();
        if words == 0 {
            return 100.0;
        }
        (words - self.words_left()) as f64 * 100.0 / words as f64
    }

    /// Where the first text in this state is, if there is one.
    pub fn first(&self, state: State) -> Option<Place> {
        let text = self.0.iter().find(|text| text.state == state)?;
        Some(text.place())
    }
}

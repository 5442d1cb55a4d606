//! What an engine is asked: a pair of languages with the user's wishes, and the texts.

use std::str::FromStr;

use crate::base::ids::{IdVec, define_id};
use crate::base::language::Language;
use crate::catalog::glossary::{Term, Terms};
use crate::catalog::{Entry, Key, Page};

/// How readers are addressed, in the languages that have a choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Formality {
    Formal,
    Informal,
}

impl FromStr for Formality {
    type Err = &'static str;

    /// DeepL's own words are taken too.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "formal" | "more" | "prefer_more" => Ok(Self::Formal),
            "informal" | "less" | "prefer_less" => Ok(Self::Informal),
            _ => Err("expected formal or informal"),
        }
    }
}

/// All that holds for every text of one language.
pub struct Task {
    pub source: Language,
    pub target: Language,
    pub formality: Option<Formality>,
    pub instructions: Vec<String>,
    pub terms: Terms,
    /// They are in the order of their positions.
    pub examples: Vec<Example>,
}

/// A translation by a person, from which a model can take the tone and the wording.
pub struct Example {
    /// Its place among the texts of the site, on the same scale as [`Text::position`].
    pub position: usize,
    pub source: String,
    pub translation: String,
}

impl Task {
    /// The terms of the glossary that occur in these texts, each once.
    pub(super) fn terms_in(&self, texts: &[&Text]) -> Vec<&Term> {
        let mut terms = Vec::new();
        for text in texts {
            for term in self.terms.found_in(&text.entry.message) {
                if !terms.contains(&term) {
                    terms.push(term);
                }
            }
        }
        terms
    }

    /// Up to `most` examples from around a position.
    pub(super) fn examples_near(
        &self,
        position: usize,
        most: usize,
    ) -> impl Iterator<Item = &Example> {
        let before = self.examples.partition_point(|one| one.position < position);
        let last_start = self.examples.len().saturating_sub(most);
        let start = before.saturating_sub(most / 2).min(last_start);
        self.examples.iter().skip(start).take(most)
    }
}

define_id! {
    /// One of the texts that an engine is to translate.
    pub struct TextId;
}

/// The texts to translate, in page order.
pub type Texts<'a> = IdVec<TextId, Text<'a>>;

/// One text to translate, and where it stands.
pub struct Text<'a> {
    pub entry: &'a Entry,
    /// The first page that has it.
    pub page: Page<'a>,
    /// What a translator should know about it.
    pub note: Option<String>,
    /// Its place among the texts of the site.
    pub position: usize,
}

impl<'a> Text<'a> {
    pub fn source(&self) -> &'a str {
        self.entry.source()
    }

    /// Its size as paid engines count it, or a little more, since some do not count tags.
    pub fn characters(&self) -> usize {
        self.source().chars().count()
    }

    pub(super) fn page_title(&self) -> Option<&'a str> {
        // A title is in the head, so a page without one need not be searched to its end.
        const SEARCHED: usize = 50;

        let mut first_entries = self.page.entries.iter().take(SEARCHED);
        let title = first_entries.find(|entry| entry.key == Key::Title)?;
        Some(title.source())
    }
}

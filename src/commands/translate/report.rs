//! What `bob translate` says when it is done, and the table of a dry run.

use super::plan::LanguagePlan;
use crate::base::diagnostic::count;
use crate::base::language::Language;
use crate::commands::Outcome;
use crate::engines::Text;

/// What the summary says of people's outdated translations.
const SPARED: &str = "left to a person's review or to --outdated";

/// The numbers of one language. Equal texts count once.
pub struct Figures {
    pub language: Language,
    /// The texts that are to be sent, and their size.
    planned: usize,
    characters: usize,
    /// The texts that the file or the journal had an answer for.
    reused: usize,
    over_limit: usize,
    spared: usize,
    pub translated: usize,
    pub refused: usize,
    /// The outdated translations by people that `--outdated` has replaced in the file.
    pub replaced: usize,
}

impl Figures {
    pub fn of(language: &Language, plan: &LanguagePlan) -> Self {
        Self {
            language: language.clone(),
            planned: plan.texts.len(),
            characters: plan.texts.values().map(Text::characters).sum(),
            reused: plan.known.len(),
            over_limit: plan.over_limit,
            spared: plan.spared,
            translated: 0,
            refused: 0,
            replaced: 0,
        }
    }

    /// The texts that the limit or an error has kept from the engine.
    pub fn left(&self) -> usize {
        self.over_limit + self.planned - self.translated - self.refused
    }
}

fn total(all: &[Figures], figure: fn(&Figures) -> usize) -> usize {
    all.iter().map(figure).sum()
}

/// The parts of a summary whose numbers are not zero.
fn details(parts: &[(usize, &str)]) -> String {
    let mut details = String::new();
    for (number, words) in parts {
        if *number > 0 {
            details += &format!(", {number} {words}");
        }
    }
    details
}

pub fn of_run(all: &[Figures]) -> Outcome {
    let translated = count(total(all, |one| one.translated), "message");
    let details = details(&[
        (total(all, |one| one.reused), "reused"),
        (total(all, |one| one.refused), "refused"),
        (total(all, Figures::left), "left for another run"),
        (total(all, |one| one.spared), SPARED),
    ]);
    let mut summary = format!("Translated {translated}{details}");

    let replaced = total(all, |one| one.replaced);
    if replaced > 0 {
        let translations = count(replaced, "translation");
        summary += &format!(". Replaced {translations} by people, now kept under `obsolete`");
    }
    Outcome::new(summary)
}

pub fn of_dry_run(all: &[Figures]) -> Outcome {
    const LANGUAGE_TITLE: &str = "language";

    let widths = all.iter().map(|one| one.language.as_str().len());
    let width = widths.fold(LANGUAGE_TITLE.len(), usize::max);
    let mut table = format!("{LANGUAGE_TITLE:<width$}  messages  characters\n");
    for one in all {
        table += &format!(
            "{:<width$}  {:>8}  {:>10}\n",
            one.language, one.planned, one.characters
        );
    }

    let messages = count(total(all, |one| one.planned), "message");
    let characters = count(total(all, |one| one.characters), "character");
    let details = details(&[
        (total(all, |one| one.reused), "to reuse"),
        (total(all, |one| one.over_limit), "over the limit"),
        (total(all, |one| one.spared), SPARED),
    ]);
    Outcome {
        summary: format!("Would send {messages} of {characters}{details}"),
        output: Some(table.into_bytes()),
        has_failed: false,
    }
}

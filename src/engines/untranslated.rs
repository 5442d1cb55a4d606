//! Refuses the answers in which a weak model talks on in the source language.
//!
//! Only the words that an answer adds to its source are judged, since a good translation keeps
//! names and code. A few words cannot be judged, so they go the way of most of their batch.

use rustc_hash::FxHashSet;
use whatlang::{Detector, Lang};

use super::engine::Answer;
use super::task::{Task, Text};
use crate::base::language::Language;

const FEWEST_NEW_WORDS: usize = 4;

pub(super) fn refuse(task: &Task, texts: &[&Text], answers: &mut [Answer]) {
    let Some(pair) = LanguagePair::of(&task.source, &task.target) else {
        return;
    };

    let mut judged = 0;
    let mut refused = 0;
    for (text, answer) in texts.iter().zip(&mut *answers) {
        let Ok(words) = answer else { continue };
        judged += 1;
        if pair.stays_in_source_language(text.source(), words) {
            *answer = Err("the model answered in the source language".to_owned());
            refused += 1;
        }
    }

    if refused * 2 > judged {
        for answer in answers.iter_mut().filter(|answer| answer.is_ok()) {
            *answer = Err("the model answered most texts in the source language".to_owned());
        }
    }
}

/// The two languages of a task, as the detector knows them.
struct LanguagePair {
    source: Lang,
    target: Lang,
}

impl LanguagePair {
    /// There is none if the detector lacks one of them, which it might then take for the other.
    fn of(source: &Language, target: &Language) -> Option<Self> {
        Some(Self {
            source: detectable(source)?,
            target: detectable(target)?,
        })
    }

    fn stays_in_source_language(&self, source: &str, answer: &str) -> bool {
        let known: FxHashSet<String> = words(source).collect();
        let new_words: Vec<String> = words(answer).filter(|word| !known.contains(word)).collect();
        if new_words.len() < FEWEST_NEW_WORDS {
            return false;
        }
        let sample = new_words.join(" ");

        // The detector knows Serbian only in Cyrillic. In Latin letters, English would win unopposed.
        let script = whatlang::detect_script(&sample);
        let detector = if script.is_some_and(|script| script.langs().contains(&self.target)) {
            Detector::with_allowlist(vec![self.source, self.target])
        } else {
            Detector::new()
        };

        let found = detector.detect(&sample);
        found.is_some_and(|found| found.lang() == self.source && found.is_reliable())
    }
}

pub(super) fn words(text: &str) -> impl Iterator<Item = String> {
    let words = text.split(|c: char| !c.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(str::to_lowercase)
}

fn detectable(language: &Language) -> Option<Lang> {
    match language.primary() {
        "fa" => Some(Lang::Pes),
        "no" => Some(Lang::Nob),
        "zh" => Some(Lang::Cmn),
        primary => Lang::from_code(isolang::Language::from_639_1(primary)?.to_639_3()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_new_words_of_the_source_language_count() {
        const SOURCE: &str = "Watch The Lord of the Rings with us every day";
        const CHATTER: &str =
            "This page is where you can read about the things that they have shown there";

        for (target, answer, stays) in [
            ("de", CHATTER, true),
            ("ja", CHATTER, true),
            ("de", "Sieh jeden Tag mit uns The Lord of the Rings", false),
            ("ja", "毎日 The Lord of the Rings を見ましょう", false),
            ("sr-Latn", "Gledajte Gospodara prstenova sa nama", false),
        ] {
            let pair = LanguagePair::of(&"en".parse().unwrap(), &target.parse().unwrap()).unwrap();

            let found = pair.stays_in_source_language(SOURCE, answer);
            assert_eq!(found, stays, "{target}: {answer}");
        }
    }
}

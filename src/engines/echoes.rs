//! Refuses the answers in which a weak model hands its input back.
//!
//! | The answer | It is refused |
//! |---|---|
//! | is a few words of another text of the batch | always |
//! | is its source, which is a sentence | always |
//! | is its source, which may be a name or code | if the batch has a sentence, and no good translation |

use super::check::check;
use super::engine::Answer;
use super::mask::Masked;
use super::task::Text;

pub(super) fn refuse(texts: &[&Text], answers: &mut [Answer]) {
    let mut has_translated = false;
    for (text, answer) in texts.iter().zip(&mut *answers) {
        let Ok(words) = answer else { continue };
        if is_from_another(words, text, texts) {
            *answer = Err("the model repeated another text".to_owned());
        } else if !is_source(words, text) && check(text.entry, words).is_ok() {
            has_translated = true;
        }
    }

    let is_model_failing = !has_translated && texts.iter().any(|text| is_sentence(text));
    for (text, answer) in texts.iter().zip(answers) {
        let is_echo = answer.as_ref().is_ok_and(|words| is_source(words, text));
        if is_echo && (is_model_failing || is_sentence(text)) {
            *answer = Err("the model repeated the source".to_owned());
        }
    }
}

fn is_source(answer: &str, text: &Text) -> bool {
    answer.trim() == text.source().trim()
}

/// A single word may be the same in two languages by chance.
fn is_from_another(answer: &str, own: &Text, all: &[&Text]) -> bool {
    let words = answer.trim().to_lowercase();
    let has_words = |text: &Text| text.source().to_lowercase().contains(&words);
    words.contains(' ') && !has_words(own) && all.iter().any(|text| has_words(text))
}

/// Whether a text has several plain words in lower case, as names and code samples do not.
fn is_sentence(text: &Text) -> bool {
    const FEWEST_WORDS: usize = 2;

    if text.source().contains('\n') {
        return false;
    }
    let is_plain = |word: &&str| {
        let word = word.trim_end_matches(['.', ',', '!', '?']);
        word.len() > 1 && word.chars().all(|c| c.is_alphabetic() && !c.is_uppercase())
    };
    let masked = Masked::of(&text.entry.message);
    let words = masked.texts().flat_map(str::split_whitespace);
    words.filter(is_plain).count() >= FEWEST_WORDS
}

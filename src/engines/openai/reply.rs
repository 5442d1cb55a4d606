//! Finds the translations in what a model says, among its thoughts, remarks and code fences.

use serde::Deserialize;
use serde_json::Value;

use crate::base::source::after;
use crate::engines::engine::Answer;

/// The marks between which models think aloud. The first of a pair may be missing, since some
/// templates write it into the prompt.
const THOUGHT_MARKS: [(&str, &str); 5] = [
    ("<think>", "</think>"),
    ("<thinking>", "</thinking>"),
    ("<thought>", "</thought>"),
    ("[THINK]", "[/THINK]"),
    ("<|channel|>analysis", "<|channel|>final"),
];

const NO_ANSWER: &str = "the model gave no answer";

#[derive(Deserialize)]
pub(super) struct Completion {
    choices: Vec<Choice>,
}

#[derive(Deserialize)]
struct Choice {
    message: Option<Reply>,
    finish_reason: Option<String>,
}

#[derive(Deserialize)]
struct Reply {
    content: Option<ReplyContent>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum ReplyContent {
    Text(String),
    /// Mistral's reasoning models answer in this way.
    Chunks(Vec<Chunk>),
}

#[derive(Deserialize)]
struct Chunk {
    #[serde(rename = "type")]
    kind: String,
    text: Option<String>,
}

/// The object that the model is asked for.
#[derive(Deserialize, PartialEq)]
pub(super) struct Translations {
    translations: Vec<Translation>,
}

#[derive(Deserialize, PartialEq)]
struct Translation {
    /// Without a schema, a model may put the number in quotes.
    id: Value,
    text: String,
}

impl Completion {
    pub fn is_filtered(&self) -> bool {
        self.finish_reason() == Some("content_filter")
    }

    fn finish_reason(&self) -> Option<&str> {
        self.choices.first()?.finish_reason.as_deref()
    }

    pub fn into_translations(self) -> Result<Translations, &'static str> {
        if self.finish_reason() == Some("length") {
            return Err("the model's answer was cut off");
        }

        let choice = self.choices.into_iter().next().ok_or(NO_ANSWER)?;
        let content = choice.message.and_then(|reply| reply.content);
        Translations::find_in(&content.ok_or(NO_ANSWER)?.into_text())
    }
}

impl ReplyContent {
    /// Chunks of any other type than `text`, such as `thinking`, are left out.
    fn into_text(self) -> String {
        match self {
            Self::Text(text) => text,
            Self::Chunks(mut chunks) => {
                chunks.retain(|chunk| chunk.kind == "text");
                chunks.into_iter().filter_map(|chunk| chunk.text).collect()
            }
        }
    }
}

impl Translations {
    /// An object before the end of the thoughts is only a draft. The search steps over each object,
    /// so a mark inside a translation ends no thoughts.
    fn find_in(content: &str) -> Result<Self, &'static str> {
        let mut found = Vec::new();
        let mut is_thinking = false;

        let mut rest = content;
        while let Some(start) = rest.find(['{', '<', '[']) {
            rest = after(rest, start);
            let mut length = 1;

            if THOUGHT_MARKS.iter().any(|(open, _)| rest.starts_with(open)) {
                is_thinking = true;
            } else if THOUGHT_MARKS.iter().any(|(_, end)| rest.starts_with(end)) {
                is_thinking = false;
                found.clear();
            } else if let Some((object, end)) = Self::at_start_of(rest) {
                length = end;
                if !is_thinking {
                    found.push(object);
                }
            }
            rest = after(rest, length);
        }

        found.dedup();
        if found.len() > 1 {
            return Err("the model gave several answers, and nothing tells which is a draft");
        }
        found
            .pop()
            .ok_or("the model's answer is not the JSON that was asked for")
    }

    /// The object that a text starts with, and its length.
    fn at_start_of(text: &str) -> Option<(Self, usize)> {
        if !text.starts_with('{') {
            return None;
        }
        let mut values = serde_json::Deserializer::from_str(text).into_iter();
        let object = values.next()?.ok()?;
        Some((object, values.byte_offset()))
    }

    pub fn answer_for(&self, id: usize) -> Answer {
        let quoted = id.to_string();
        let all = self.translations.iter();
        let mut found = all.filter(|one| one.id == id || one.id == quoted);

        match (found.next(), found.next()) {
            (Some(only), None) => Ok(only.text.clone()),
            (Some(_), Some(_)) => Err("the model answered more than once".to_owned()),
            (None, _) => Err("the model left the text out".to_owned()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_object_after_the_thoughts_is_the_answer() {
        let object = |text| format!(r#"{{"translations":[{{"id":1,"text":"{text}"}}]}}"#);
        let draft = object("Entwurf");
        let answer = object("Antwort");

        for (content, expected) in [
            (format!("For {{name}} ü: {answer}"), Some("Antwort")),
            (format!("{draft}\n</think>{answer}"), Some("Antwort")),
            (
                format!("Hm <think>{draft}</think>{answer}"),
                Some("Antwort"),
            ),
            (format!("[THINK]{draft}[/THINK]{answer}"), Some("Antwort")),
            (format!("{answer} Once more: {answer}"), Some("Antwort")),
            (object("Tippe </think>"), Some("Tippe </think>")),
            (format!("<think>{draft}"), None),
            (format!("{draft}</think>I would rather not."), None),
            (format!("{draft} No, rather {answer}"), None),
        ] {
            let found = Translations::find_in(&content).ok();

            let text = found.map(|found| found.answer_for(1).unwrap());
            assert_eq!(text.as_deref(), expected, "{content}");
        }
    }
}

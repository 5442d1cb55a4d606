//! The translations that a run has for one language, and the journal that keeps them safe.
//!
//! Writing a large language file takes too long to do it for every answer. So each answer first
//! becomes a line of the journal, where the next run finds it if this one is killed.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::base::diagnostic::{Diagnostic, Result};
use crate::catalog::Author;
use crate::engines::{EngineName, Finished, Text, Texts};
use crate::files::Journal;

/// What an engine is asked. Texts that make the same question are sent once.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Question {
    pub source: String,
    /// It is left out for an engine that reads none.
    pub note: Option<String>,
}

impl Question {
    pub fn of(text: &Text) -> Self {
        Self {
            source: text.source().to_owned(),
            note: text.note.clone(),
        }
    }
}

/// A translation that is to be stored.
#[derive(Clone)]
pub struct Answer {
    pub text: String,
    pub author: Author,
}

pub type Answers = FxHashMap<Question, Answer>;

/// A line of the journal.
#[derive(Serialize, Deserialize)]
struct Line<'l> {
    engine: Cow<'l, str>,
    source: Cow<'l, str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<Cow<'l, str>>,
    text: Cow<'l, str>,
}

/// The answers in the text of a journal. A line that a kill has cut short is passed over.
pub fn read_journal(lines: &str) -> Answers {
    let mut answers = Answers::default();
    for line in lines.lines() {
        let Ok(line) = serde_json::from_str::<Line>(line) else {
            continue;
        };
        let question = Question {
            source: line.source.into_owned(),
            note: line.note.map(Cow::into_owned),
        };
        let answer = Answer {
            text: line.text.into_owned(),
            author: Author::Machine(line.engine.into()),
        };
        answers.insert(question, answer);
    }
    answers
}

/// Adds the accepted ones of these results to the journal.
pub fn write_journal(
    journal: &Journal,
    engine: EngineName,
    texts: &Texts,
    finished: &[Finished],
) -> Result<()> {
    let mut lines = Vec::new();
    for one in finished {
        let Ok(translation) = &one.result else {
            continue;
        };
        let text = &texts[one.text];
        let line = Line {
            engine: engine.as_str().into(),
            source: text.source().into(),
            note: text.note.as_deref().map(Cow::Borrowed),
            text: translation.into(),
        };
        serde_json::to_writer(&mut lines, &line)
            .map_err(|error| Diagnostic::io("write", journal.path(), &error.into()))?;
        lines.push(b'\n');
    }
    journal.append(&lines)
}

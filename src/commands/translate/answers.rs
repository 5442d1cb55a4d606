//! The translations that a run has for one language, and the journal that keeps them safe.
//!
//! Writing a large language file takes too long to do it for every answer. So each answer first
//! becomes a line of the journal, where the next run finds it if this one is killed.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::base::diagnostic::{Diagnostic, Result};
use crate::catalog::Author;
use crate::engines::{EngineName, Finished, Setup, Task, Text, Texts};
use crate::files::Journal;
use crate::message::id;

/// What an engine is asked. Texts that make the same question are sent once.
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Question {
    pub source: String,
    /// It is left out for an engine that reads none.
    #[serde(skip_serializing_if = "Option::is_none")]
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

/// The translations that a run has for one language, by the question that each answers.
pub type Answers = FxHashMap<Question, Answer>;

/// Tells one `--redo` from another. It is the same for as long as all that shapes the answers is.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct RedoId(u64);

impl RedoId {
    pub fn of(setup: &Setup, task: &Task) -> Self {
        let engine = (setup.engine, &setup.url, &setup.model, &setup.command);
        let wishes = (task.formality, &task.instructions, task.terms.all());
        Self(id::stable_hash(&format!("{engine:?} {wishes:?}")))
    }
}

/// What the journal records about the run that got an answer.
#[derive(Clone, Copy)]
pub struct Signature {
    pub engine: EngineName,
    /// A run without `--redo` has none.
    pub redo: Option<RedoId>,
}

/// An answer that an earlier run has left in the journal.
pub struct Recovered {
    pub answer: Answer,
    pub redo: Option<RedoId>,
}

/// A line of the journal.
#[derive(Serialize, Deserialize)]
struct JournalLine {
    engine: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    redo: Option<RedoId>,
    #[serde(flatten)]
    question: Question,
    text: String,
}

/// The answers in the text of a journal. A line that a kill has cut short is passed over.
pub fn read_journal(lines: &str) -> FxHashMap<Question, Recovered> {
    let mut answers = FxHashMap::default();
    for line in lines.lines() {
        let Ok(line) = serde_json::from_str::<JournalLine>(line) else {
            continue;
        };
        let answer = Answer {
            text: line.text,
            author: Author::Machine(line.engine.into()),
        };
        let redo = line.redo;
        answers.insert(line.question, Recovered { answer, redo });
    }
    answers
}

/// Adds the accepted ones of these results to the journal.
pub fn write_journal(
    journal: &Journal,
    signature: Signature,
    texts: &Texts,
    finished: &[Finished],
) -> Result<()> {
    let mut lines = Vec::new();
    for one in finished {
        let Ok(translation) = &one.result else {
            continue;
        };
        let line = JournalLine {
            engine: signature.engine.as_str().into(),
            redo: signature.redo,
            question: Question::of(&texts[one.text]),
            text: translation.into(),
        };
        serde_json::to_writer(&mut lines, &line)
            .map_err(|error| Diagnostic::io("write", journal.path(), &error.into()))?;
        lines.push(b'\n');
    }
    journal.append(&lines)
}

//! The user's own program, which reads one JSON object a line and answers each with one.
//!
//! It is started once for a language and gets all texts, and then the end of its input. So a
//! program that loads a model does so once, and one that buffers its output works too.

use std::str::FromStr;
use std::time::Duration;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::address::{ApiKey, Given};
use super::engine::{Answer, Deliver, Engine, Failure, Grouping, Limits, Request, Stop};
use super::task::{Formality, Task};
use crate::base::diagnostic::{Diagnostic, abridged};
use crate::files::Filter;

const PROTOCOL: &str =
    "for each line that it reads, it must print a line such as {\"text\": \"Hallo\"}";

/// A program with its arguments. It is split as a shell would, but no shell runs it.
#[derive(Clone, Debug)]
pub struct CommandLine {
    written: String,
    program: String,
    arguments: Vec<String>,
}

impl FromStr for CommandLine {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        // On Windows a backslash is part of a path, and escapes nothing.
        let escaped = if cfg!(windows) {
            text.replace('\\', "\\\\")
        } else {
            text.to_owned()
        };

        let mut words = shlex::split(&escaped)
            .ok_or("a quote is not closed")?
            .into_iter();
        Ok(Self {
            written: text.to_owned(),
            program: words.next().ok_or("expected a program")?,
            arguments: words.collect(),
        })
    }
}

/// The engine `command`, ready to run the user's program for one pair of languages.
pub(super) struct UserProgram<'t> {
    command: CommandLine,
    timeout: Duration,
    /// The API keys, which may not be quoted or stored if the program prints one.
    keys: Vec<ApiKey>,
    task: &'t Task,
}

/// A line of the program's input.
#[derive(Serialize)]
struct Question<'q> {
    id: usize,
    source: &'q str,
    target: &'q str,
    text: &'q str,
    page: &'q str,
    #[serde(skip_serializing_if = "Option::is_none")]
    title: Option<&'q str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<&'q str>,
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    glossary: IndexMap<&'q str, &'q str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    formality: Option<Formality>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    instructions: &'q [String],
}

/// A line of its output.
#[derive(Deserialize)]
struct Reply {
    id: Option<usize>,
    text: Option<String>,
    error: Option<String>,
}

impl<'t> UserProgram<'t> {
    pub fn new(
        command: Option<&Given<CommandLine>>,
        timeout: Duration,
        keys: Vec<ApiKey>,
        task: &'t Task,
    ) -> Result<Self, Stop> {
        let error = match command {
            Some(Given::ByUser(command)) => {
                return Ok(Self {
                    command: command.clone(),
                    timeout,
                    keys,
                    task,
                });
            }
            Some(Given::ByFile(command)) => Diagnostic::error(format!(
                "only the settings file names the program `{}`, so bob does not run it",
                command.written
            ))
            .hint("if you trust it, give it with --command or BOB_TRANSLATE_COMMAND"),
            None => Diagnostic::error("the engine `command` needs a program")
                .hint("give it with --command or BOB_TRANSLATE_COMMAND"),
        };
        Err(Stop::Run(error))
    }

    fn input(&self, request: &Request) -> serde_json::Result<Vec<u8>> {
        let mut input = Vec::new();
        for (id, &text) in (1..).zip(request.texts) {
            let mut glossary = IndexMap::new();
            for term in self.task.terms_in(&[text]) {
                glossary.insert(term.source.as_str(), term.translation.as_str());
            }

            let question = Question {
                id,
                source: self.task.source.as_str(),
                target: self.task.target.as_str(),
                text: text.source(),
                page: text.page.path.as_str(),
                title: text.page_title(),
                note: text.note.as_deref(),
                glossary,
                formality: self.task.formality,
                instructions: &self.task.instructions,
            };
            serde_json::to_writer(&mut input, &question)?;
            input.push(b'\n');
        }
        Ok(input)
    }

    /// Fails on a line that is no answer to the text with this id, since every later answer might
    /// be for the wrong text too.
    fn read(&self, line: &str, id: usize) -> Result<Answer, Failure> {
        let shown = || abridged(&self.without_keys(line));
        let Ok(reply) = serde_json::from_str::<Reply>(line) else {
            return Err(self.stop(&format!("printed a line that is no answer: {}", shown())));
        };
        if reply.id.is_some_and(|own| own != id) {
            return Err(self.stop(&format!("should answer id {id}, but printed: {}", shown())));
        }

        match (reply.error, reply.text) {
            (Some(error), _) => Ok(Err(self.without_keys(&error))),
            (None, Some(text)) if self.keys.iter().any(|key| key.is_given_away_by(&text)) => {
                Err(self.stop(&format!("printed a key in an answer: {}", shown())))
            }
            (None, Some(text)) => Ok(Ok(text)),
            (None, None) => Err(self.stop(&format!("printed a line without `text`: {}", shown()))),
        }
    }

    fn without_keys(&self, text: &str) -> String {
        let mut text = text.to_owned();
        for key in &self.keys {
            text = key.hide_in(&text);
        }
        text
    }

    /// `what` completes "the program …".
    fn stop(&self, what: &str) -> Failure {
        let cause = self.without_keys(&format!("`{}` {what}", self.command.program));
        Stop::Run(Diagnostic::error(cause).hint(PROTOCOL)).into()
    }
}

impl Engine for UserProgram<'_> {
    fn limits(&self) -> Limits {
        Limits {
            texts: usize::MAX,
            bytes: usize::MAX,
            parallel: 1,
            grouping: Grouping::Any,
        }
    }

    fn translate(&self, request: &Request, deliver: &mut Deliver) -> Result<(), Failure> {
        let input = self.input(request);
        let input = input.map_err(|error| self.stop(&format!("cannot be asked: {error}")))?;

        let CommandLine {
            program, arguments, ..
        } = &self.command;
        let mut filter = Filter::start(program, arguments, input, b'\n').map_err(|error| {
            let error = Diagnostic::error(format!("cannot run `{program}`: {error}"));
            Stop::Run(error.hint("check the path, and that the file may be run"))
        })?;

        let mut answered = 0;
        while answered < request.texts.len() {
            let lines = filter.next_records(self.timeout);
            let lines = lines.map_err(|fault| self.stop(&fault.to_string()))?;

            let mut answers = Vec::new();
            let lines = lines.iter().filter(|line| !line.trim().is_empty());
            for line in lines.take(request.texts.len() - answered) {
                answered += 1;
                match self.read(line, answered) {
                    Ok(answer) => answers.push(answer),
                    Err(failure) => {
                        deliver(answers)?;
                        return Err(failure);
                    }
                }
            }
            deliver(answers)?;
        }

        filter.finish(self.timeout);
        Ok(())
    }
}

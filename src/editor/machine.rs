//! Asks the project's engine for one text. The answer is only a proposal, and is not stored.

use super::subject::{AboutText, Subject};
use super::suggestions;
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::engines::{self, Example, Stop, Task, Text};

pub fn propose(
    subject: &Subject,
    about: &AboutText,
    problems: &mut Diagnostics,
) -> Result<String, Reported> {
    let text = subject.text(&about.key, problems)?;
    let settings = &subject.site.settings.translate;
    let setup = problems.record(
        subject
            .site
            .settings
            .engine_setup()
            .ok_or_else(engines::no_engine),
    )?;

    // People's translations of similar texts show a model the wording that is wanted.
    let similar = subject.with_whole_site(subject.edition, problems, |site| {
        suggestions::similar_to(text.entry, None, site)
    })?;
    let examples = similar.into_iter().map(|suggestion| Example {
        position: 0,
        source: suggestion.source,
        translation: suggestion.as_written,
    });

    let task = Task {
        source: subject.site.sources().language(),
        target: subject.language().clone(),
        formality: settings.formality,
        instructions: settings.instructions.clone(),
        terms: subject.terms(problems)?,
        examples: examples.collect(),
    };
    let connected = setup.connect(&task, problems).map_err(Stop::into_error);
    let translator = problems.record(connected)?;

    problems.record(translator.translate_one(Text {
        entry: text.entry,
        page: text.origin,
        note: text.entry.note.as_deref().map(str::to_owned),
        position: 0,
    }))
}

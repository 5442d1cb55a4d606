//! Gathers the answers for one language, and has them saved as they come.
//!
//! The engine's threads write each result to the journal before they go on. This thread collects
//! the results, and saves the language file whenever the pause after the last save is over.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::answers::{self, Answer, Answers, Question, Signature};
use super::plan::LanguagePlan;
use super::report::Figures;
use super::saver::Saver;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Place, abridged};
use crate::base::language::Language;
use crate::base::run::Run;
use crate::catalog::Author;
use crate::engines::{Allowance, Finished, Stop, Text, Translator};
use crate::files::Journal;

/// After a save, this many times its duration passes before the next. A small file is thus saved
/// after every request, and a large one does not take up the run.
const PAUSE_FACTOR: u32 = 5;

/// How far one language has come.
pub struct Ending {
    pub figures: Figures,
    /// The other languages would fail in the same way.
    pub stops_run: bool,
}

/// One language while its answers come in.
pub struct Work<'w> {
    signature: Signature,
    journal: &'w Journal,
    plan: &'w LanguagePlan<'w>,
    figures: Figures,
    answers: Answers,
    saver: Saver<'w>,
    next_save: Instant,
    refused: Vec<Finished>,
}

impl<'w> Work<'w> {
    pub fn new(
        signature: Signature,
        journal: &'w Journal,
        language: &Language,
        plan: &'w LanguagePlan,
        saver: Saver<'w>,
    ) -> Self {
        Self {
            signature,
            journal,
            plan,
            figures: Figures::of(language, plan),
            answers: plan.known.clone(),
            saver,
            next_save: Instant::now(),
            refused: Vec::new(),
        }
    }

    /// Starts the pause after reading or saving the file, which began at `started`.
    pub fn pause_saving(&mut self, started: Instant) {
        self.next_save = Instant::now() + started.elapsed() * PAUSE_FACTOR;
    }

    pub fn ask(
        &mut self,
        translator: &Translator,
        allowance: &Allowance,
        run: &Run,
    ) -> Result<(), Stop> {
        let (signature, journal) = (self.signature, self.journal);
        let texts = &self.plan.texts;
        let progress = run.progress;
        progress.restart(&format!("texts into {}", self.figures.language));
        progress.expect(texts.len());

        let (sender, receiver) = mpsc::channel();
        let keep = move |finished: Vec<Finished>| {
            let written = answers::write_journal(journal, signature, texts, &finished);
            for _ in &finished {
                progress.advance();
            }
            // The receiver lives until the sender is gone.
            let _ = sender.send(finished);
            written
        };

        thread::scope(|scope| {
            let asking = scope.spawn(move || translator.translate_all(texts, allowance, &keep));
            self.gather(&receiver);
            asking
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }

    /// Returns when the engine is done.
    fn gather(&mut self, receiver: &Receiver<Vec<Finished>>) {
        let mut saved = self.figures.translated;
        loop {
            let has_news = self.figures.translated > saved;
            let mut patience = Duration::MAX;
            if has_news {
                patience = self.next_save.saturating_duration_since(Instant::now());
            }

            match receiver.recv_timeout(patience) {
                Ok(finished) => self.take(finished),
                Err(RecvTimeoutError::Disconnected) => return,
                Err(RecvTimeoutError::Timeout) => {
                    // Someone may be half-way through an edit. The last save reports what remains.
                    let started = Instant::now();
                    let _ = self.saver.save(&self.answers, &mut Diagnostics::default());
                    self.pause_saving(started);
                    saved = self.figures.translated;
                }
            }
        }
    }

    fn take(&mut self, finished: Vec<Finished>) {
        for one in finished {
            let Ok(text) = one.result else {
                self.refused.push(one);
                continue;
            };
            let author = Author::of(Some(self.signature.engine.as_str()));
            let question = Question::of(&self.plan.texts[one.text]);
            self.answers.insert(question, Answer { text, author });
            self.figures.translated += 1;
        }
    }

    /// Saves for the last time, and reports what went wrong.
    pub fn finish(mut self, ended: Result<(), Stop>, run: &mut Run) -> Ending {
        self.report_refusals(&mut run.problems);

        let has_achieved_nothing = ended.is_err() && self.answers.is_empty();
        if !has_achieved_nothing {
            self.save_last(&mut run.problems);
        }
        self.figures.replaced = self.saver.replaced;
        if self.saver.has_changed_file {
            run.touch(|| self.saver.path.to_owned());
        }

        let stops_run = matches!(ended, Err(Stop::Run(_)));
        if let Err(stop) = ended {
            run.problems.fail(stop.into_error());
        }
        Ending {
            figures: self.figures,
            stops_run,
        }
    }

    fn save_last(&mut self, problems: &mut Diagnostics) {
        if self.saver.save(&self.answers, problems).is_err() {
            let cause = format!("the answers are kept in {}", self.journal.path().display());
            let hint =
                "mend the language file, and run the command again; they are not asked for twice";
            problems.push(Diagnostic::note(cause).hint(hint));
            return;
        }

        // Only the journal tells a later `--redo` what has been done again already.
        let is_unfinished_redo =
            self.saver.selection.redoes_machine_text && self.figures.left() > 0;
        if !is_unfinished_redo && !self.plan.leaves_answers_unsaved {
            self.journal.remove();
        }
    }

    fn report_refusals(&mut self, problems: &mut Diagnostics) {
        self.figures.refused = self.refused.len();
        self.refused.sort_by_key(|one| one.text);

        for one in &self.refused {
            if let Err(reason) = &one.result {
                let language = &self.figures.language;
                problems.push(refusal(&self.plan.texts[one.text], language, reason));
            }
        }
    }
}

fn refusal(text: &Text, language: &Language, reason: &str) -> Diagnostic {
    let source = abridged(text.source());
    let cause = format!("refused the {language} translation of `{source}`: {reason}");
    Diagnostic::warning(cause)
        .place(Place::new(text.page.file, text.entry.span))
        .hint("translate it by hand, or with another engine; each run asks for it again")
}

//! Takes many texts through an engine: in batches, a few at a time, and twice at most.
//!
//! Each thread cuts its next batch from the texts that are left. A batch that fails as a whole is
//! halved until it passes or is one text. The batches after it start at half its size, and grow
//! again by one text with each success. The texts of a batch whose answers were refused are sent
//! once more, together.
//!
//! Some errors do not say whether a text is to blame. Their batch is halved too, and they end the
//! language only if they go on, or if no request at all gets an answer.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use super::check::check;
use super::engine::{Answer, Engine, Failure, Grouping, Request, Stop};
use super::script::ScriptCheck;
use super::task::{Text, TextId, Texts};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::ids::Id;

/// After this many requests in a row without any answer, the fault is not in the texts. It is well
/// above the number of halvings that it takes to find one bad text.
const MOST_FAILURES_IN_A_ROW: usize = 40;
/// The same where the service blames a text. A later run finds all such texts of the site next to
/// each other, and has to get past them to the new ones.
const MOST_BAD_TEXTS_IN_A_ROW: usize = 1000;
/// The same for unclear failures, each of which may have taken several tries.
const MOST_UNCLEAR_IN_A_ROW: usize = 16;

/// What has become of one text.
pub struct Finished {
    pub text: TextId,
    /// The checked translation, or why the last answer was refused.
    pub result: Result<String, String>,
}

/// Takes results as they come, on any thread. Its error ends the run.
pub type Keep<'k> = dyn Fn(Vec<Finished>) -> Result<()> + Sync + 'k;

/// The number of characters that may still be sent.
pub struct Allowance(AtomicUsize);

impl Allowance {
    pub fn new(limit: Option<usize>) -> Self {
        Self(AtomicUsize::new(limit.unwrap_or(usize::MAX)))
    }

    /// Takes this many characters, if they are left.
    pub fn spend(&self, characters: usize) -> bool {
        let less = |left: usize| left.checked_sub(characters);
        let order = Ordering::Relaxed;
        self.0.fetch_update(order, order, less).is_ok()
    }
}

/// The translation of a list of texts, while it is under way.
pub(super) struct Batches<'b> {
    engine: &'b dyn Engine,
    script: Option<&'b ScriptCheck>,
    texts: &'b Texts<'b>,
    /// Second tries are paid from it.
    allowance: &'b Allowance,
    keep: &'b Keep<'b>,
    state: Mutex<SharedState>,
}

/// What the threads share.
#[derive(Default)]
struct SharedState {
    /// The index of the first text that no batch has taken.
    next: usize,
    most_texts: usize,
    in_a_row: FailureCounts,
    has_any_answer: bool,
    last_unclear: Option<Diagnostic>,
    stop: Option<Stop>,
}

/// A number of requests for each kind of [`Failure`].
#[derive(Default)]
struct FailureCounts {
    batch: usize,
    text: usize,
    unclear: usize,
}

/// One of the two tries at a batch.
#[derive(Default)]
struct Try {
    is_second: bool,
    refused: Vec<Finished>,
    was_halved: bool,
}

impl<'b> Batches<'b> {
    pub fn new(
        engine: &'b dyn Engine,
        script: Option<&'b ScriptCheck>,
        texts: &'b Texts<'b>,
        allowance: &'b Allowance,
        keep: &'b Keep<'b>,
    ) -> Self {
        let state = SharedState {
            most_texts: engine.limits().texts,
            ..SharedState::default()
        };
        Self {
            engine,
            script,
            texts,
            allowance,
            keep,
            state: Mutex::new(state),
        }
    }

    /// After an error no request starts, but the answers to those under way are still kept.
    pub fn run(self, parallel: usize) -> Result<(), Stop> {
        thread::scope(|scope| {
            for _ in 1..parallel.min(self.texts.len()) {
                // If the system has no thread to spare, this one does all the work.
                let _ = thread::Builder::new().spawn_scoped(scope, || self.work());
            }
            self.work();
        });

        let mut state = self.state();
        if let Some(stop) = state.stop.take() {
            return Err(stop);
        }
        match state.last_unclear.take() {
            // The texts may still be to blame, so the other languages get their turn.
            Some(error) if !state.has_any_answer => Err(Stop::Language(error)),
            _ => Ok(()),
        }
    }

    fn state(&self) -> MutexGuard<'_, SharedState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn work(&self) {
        while let Some(batch) = self.next_batch() {
            if let Err(stop) = self.translate(&batch) {
                self.state().stop.get_or_insert(stop);
            }
        }
    }

    fn next_batch(&self) -> Option<Vec<TextId>> {
        let limits = self.engine.limits();
        let mut state = self.state();
        if state.stop.is_some() {
            return None;
        }

        let mut left = (state.next..self.texts.len()).map(TextId::from_index);
        let first = left.next()?;
        let mut batch = vec![first];
        let mut bytes = self.texts[first].source().len();
        for id in left.take(state.most_texts - 1) {
            let text = &self.texts[id];
            bytes += text.source().len();
            if bytes > limits.bytes || !go_together(&self.texts[first], text, limits.grouping) {
                break;
            }
            batch.push(id);
        }

        state.next += batch.len();
        Some(batch)
    }

    fn translate(&self, batch: &[TextId]) -> Result<(), Stop> {
        let mut first = Try::default();
        self.ask(batch, &mut first)?;
        self.adapt_size(batch.len(), first.was_halved);

        let mut second = Try {
            is_second: true,
            ..Try::default()
        };
        let mut again = Vec::new();
        for refused in first.refused {
            if self.allowance.spend(self.texts[refused.text].characters()) {
                again.push(refused.text);
            } else {
                second.refused.push(refused);
            }
        }
        self.ask(&again, &mut second)?;

        (self.keep)(second.refused).map_err(Stop::Run)
    }

    fn adapt_size(&self, size: usize, was_halved: bool) {
        let mut state = self.state();
        if was_halved {
            state.most_texts = size.div_ceil(2);
        } else if state.most_texts < self.engine.limits().texts {
            state.most_texts += 1;
        }
    }

    /// Sends the texts, in halves if need be, and keeps the good answers.
    fn ask(&self, batch: &[TextId], attempt: &mut Try) -> Result<(), Stop> {
        if batch.is_empty() || self.state().stop.is_some() {
            return Ok(());
        }

        let texts: Vec<&Text> = batch.iter().map(|&id| &self.texts[id]).collect();
        let request = Request {
            texts: &texts,
            is_second_try: attempt.is_second,
        };
        let mut unanswered = batch.iter();
        let ended = self.engine.translate(&request, &mut |answers| {
            let answered = answers.into_iter().zip(unanswered.by_ref().copied());
            Ok(self.take(answered, &mut attempt.refused)?)
        });

        let Err(failure) = ended else {
            return Ok(());
        };
        let is_unclear = matches!(failure, Failure::Unclear(_));
        let reason = self.count_failure(failure)?;

        let rest = unanswered.as_slice();
        if let [text] = *rest {
            let result = Err(reason);
            if is_unclear {
                // The client has repeated the request already, if that could help.
                return (self.keep)(vec![Finished { text, result }]).map_err(Stop::Run);
            }
            attempt.refused.push(Finished { text, result });
            return Ok(());
        }
        attempt.was_halved = true;
        let (front, back) = rest.split_at(rest.len() / 2);
        self.ask(front, attempt)?;
        self.ask(back, attempt)
    }

    fn take(
        &self,
        answered: impl Iterator<Item = (Answer, TextId)>,
        refused: &mut Vec<Finished>,
    ) -> Result<(), Stop> {
        let mut accepted = Vec::new();
        for (answer, text) in answered {
            // An engine may hand in nothing before it fails, which must not end the row.
            self.count_answer();

            let result = answer.and_then(|answer| self.check(text, &answer));
            match result {
                Ok(_) => accepted.push(Finished { text, result }),
                Err(_) => refused.push(Finished { text, result }),
            }
        }

        (self.keep)(accepted).map_err(Stop::Run)
    }

    fn check(&self, text: TextId, answer: &str) -> Result<String, String> {
        let entry = self.texts[text].entry;
        let translation = check(entry, answer)?;
        if let Some(script) = self.script {
            script.check(entry, &translation)?;
        }
        Ok(translation)
    }

    fn count_answer(&self) {
        let mut state = self.state();
        state.in_a_row = FailureCounts::default();
        state.has_any_answer = true;
    }

    /// Returns the reason for a failure after which fewer texts are worth a try.
    fn count_failure(&self, failure: Failure) -> Result<String, Stop> {
        let mut state = self.state();
        let (reason, count, most) = match failure {
            Failure::Stop(stop) => return Err(stop),
            Failure::Batch(reason) => (reason, &mut state.in_a_row.batch, MOST_FAILURES_IN_A_ROW),
            Failure::Text(reason) => (reason, &mut state.in_a_row.text, MOST_BAD_TEXTS_IN_A_ROW),
            Failure::Unclear(stop) => return state.count_unclear(stop),
        };

        *count += 1;
        if *count < most {
            return Ok(reason);
        }
        let cause = format!("{most} requests in a row have failed: {reason}");
        let error = Diagnostic::error(cause).hint("try another engine, or a larger model");
        Err(Stop::Language(error))
    }
}

impl SharedState {
    fn count_unclear(&mut self, stop: Stop) -> Result<String, Stop> {
        self.in_a_row.unclear += 1;
        if self.in_a_row.unclear >= MOST_UNCLEAR_IN_A_ROW {
            return Err(stop);
        }

        let error = self.last_unclear.insert(stop.into_error());
        Ok(error.cause.clone())
    }
}

fn go_together(first: &Text, other: &Text, grouping: Grouping) -> bool {
    match grouping {
        Grouping::Any => true,
        Grouping::SamePage => first.page.path == other.page.path,
        Grouping::SamePageAndNote => first.page.path == other.page.path && first.note == other.note,
    }
}

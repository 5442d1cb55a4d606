//! What the rest of bob translates with: one text, or many.

use std::sync::{Mutex, PoisonError};

use super::batches::{Allowance, Batches, Finished, Keep};
use super::engine::{Engine, Stop};
use super::script::ScriptCheck;
use super::task::{Text, Texts};
use crate::base::diagnostic::{Diagnostic, Result};

/// An engine that is ready for one pair of languages.
pub struct Translator<'t> {
    pub(super) engine: Box<dyn Engine + 't>,
    pub(super) script: Option<ScriptCheck>,
    /// The number of requests under way, if the settings give one.
    pub(super) parallel: Option<usize>,
}

impl Translator<'_> {
    /// Hands each text's result to `keep`, before the thread that got it sends another request.
    /// The caller has paid for the first tries, and second tries are paid from `allowance`.
    pub fn translate_all(
        &self,
        texts: &Texts,
        allowance: &Allowance,
        keep: &Keep,
    ) -> Result<(), Stop> {
        let parallel = self.parallel.unwrap_or(self.engine.limits().parallel);
        Batches::new(&*self.engine, self.script.as_ref(), texts, allowance, keep).run(parallel)
    }

    /// Returns a translation that has passed the same checks as those of `bob translate`.
    pub fn translate_one(&self, text: Text) -> Result<String> {
        let last = Mutex::new(Err("there was no answer".to_owned()));
        let keep = |finished: Vec<Finished>| {
            for one in finished {
                *last.lock().unwrap_or_else(PoisonError::into_inner) = one.result;
            }
            Ok(())
        };
        self.translate_all(&vec![text].into(), &Allowance::new(None), &keep)
            .map_err(Stop::into_error)?;

        let result = last.into_inner().unwrap_or_else(PoisonError::into_inner);
        result.map_err(|reason| {
            Diagnostic::error(format!("the engine's answer was refused: {reason}"))
                .hint("translate this text by hand")
        })
    }
}

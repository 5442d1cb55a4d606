//! The errors of reading a file a second time.
//!
//! A page or a section of a language file is read again when it comes to be needed. That happens
//! behind a look-up, on any thread, so the errors are gathered here and reported at the end.

use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Result};

/// A list of errors that all its clones add to.
#[derive(Clone, Default)]
pub(super) struct LateProblems(Arc<Mutex<Diagnostics>>);

impl LateProblems {
    pub fn record<T>(&self, result: Result<T>) -> Result<T, Reported> {
        result.map_err(|error| self.lock().fail(error))
    }

    /// Records that a file no longer has the content that it had when the project was loaded.
    pub fn changed(&self, path: &Path) -> Reported {
        let error = Diagnostic::error("the file changed while bob was reading it");
        self.lock().fail(error.in_file(path).hint("run bob again"))
    }

    pub fn take(&self) -> Diagnostics {
        std::mem::take(&mut self.lock())
    }

    fn lock(&self) -> MutexGuard<'_, Diagnostics> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

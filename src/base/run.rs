//! What a command reports to while it runs: its problems, its progress and the files it touches.

use std::path::PathBuf;

use super::diagnostic::{Diagnostic, Diagnostics, Reported};

/// Is told of the steps of a run as they are done, from any thread. At first they are pages.
pub trait Progress: Sync {
    fn expect(&self, steps: usize);
    fn advance(&self);
    /// Starts again from nothing, with steps that are not pages.
    fn restart(&self, _what: &str) {}
}

/// The progress of work that nobody watches.
pub struct Unwatched;

impl Progress for Unwatched {
    fn expect(&self, _: usize) {}
    fn advance(&self) {}
}

/// One run of a command.
pub struct Run<'r> {
    pub problems: Diagnostics,
    pub progress: &'r dyn Progress,
    /// The files that were written or removed. They are kept only if someone asks for them.
    pub touched: Option<Vec<PathBuf>>,
}

impl<'r> Run<'r> {
    pub fn new(progress: &'r dyn Progress) -> Self {
        Self {
            problems: Diagnostics::default(),
            progress,
            touched: None,
        }
    }

    /// Maps the items in parallel, with progress.
    pub fn each<'i, I: Sync, T: Send>(
        &mut self,
        items: &'i [I],
        step: impl Fn(&'i I, &mut Diagnostics) -> T + Sync,
    ) -> Vec<T> {
        let progress = self.progress;
        progress.expect(items.len());

        self.problems.par_map(items, |item, problems| {
            let result = step(item, problems);
            progress.advance();
            result
        })
    }

    /// Notes that a file was written or removed.
    pub fn touch(&mut self, path: impl FnOnce() -> PathBuf) {
        if let Some(touched) = &mut self.touched {
            touched.push(path());
        }
    }
}

/// Why a command, or a large step of one, did not finish.
#[derive(Debug)]
pub enum Failure {
    /// It could not even begin. The error is yet to be recorded.
    Fatal(Diagnostic),
    /// It found errors in its input, and so wrote nothing.
    Reported(Reported),
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Self {
        Self::Fatal(error)
    }
}

impl From<Reported> for Failure {
    fn from(reported: Reported) -> Self {
        Self::Reported(reported)
    }
}

impl Failure {
    /// Makes sure that the error is among `problems`.
    pub fn record(self, problems: &mut Diagnostics) -> Reported {
        match self {
            Self::Fatal(error) => problems.fail(error),
            Self::Reported(reported) => reported,
        }
    }
}

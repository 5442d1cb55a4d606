//! The ways in which a command can end without an outcome.

use crate::base::diagnostic::{Diagnostic, Reported};
use crate::base::run::Failure;

/// The result of a step that may keep its command from running to its end.
pub type Result<T> = std::result::Result<T, Stop>;

/// Why a command did not run to its end.
pub enum Stop {
    /// The command line is wrong or incomplete.
    Usage(clap::Error),
    /// The command could not begin. The error is yet to be recorded.
    Fatal(Diagnostic),
    /// The command did not begin, because the settings have errors.
    Failed(Reported),
    /// The command found errors in its input, and so wrote nothing.
    NothingWritten(Reported),
}

impl From<Diagnostic> for Stop {
    fn from(error: Diagnostic) -> Self {
        Self::Fatal(error)
    }
}

/// A failure of the system, which has no place in a file, is shown with the context that it gathered.
impl From<anyhow::Error> for Stop {
    fn from(error: anyhow::Error) -> Self {
        match error.downcast() {
            Ok(diagnostic) => Self::Fatal(diagnostic),
            Err(error) => Self::Fatal(Diagnostic::error(format!("{error:#}"))),
        }
    }
}

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Fatal(error) => Self::Fatal(error),
            Failure::Reported(reported) => Self::NothingWritten(reported),
        }
    }
}

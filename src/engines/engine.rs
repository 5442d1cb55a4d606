//! The trait that each engine implements, and the ways in which a request can fail.

use super::task::Text;
use crate::base::diagnostic::Diagnostic;

/// A service or program that is ready to translate between two languages.
pub(super) trait Engine: Sync {
    fn limits(&self) -> Limits;

    /// Hands an answer for each text to `deliver`, in their order, and at once or a few at a time.
    /// A failure is about the texts that have no answer yet.
    fn translate(&self, request: &Request, deliver: &mut Deliver) -> Result<(), Failure>;
}

/// Takes the next answers. It fails if they cannot be kept, and the engine then stops.
pub(super) type Deliver<'d> = dyn FnMut(Vec<Answer>) -> Result<(), Failure> + 'd;

/// A translation as a language file spells it, yet to be checked, or the reason why there is none.
pub(super) type Answer = Result<String, String>;

/// Some texts that go to an engine together. There is at least one.
pub(super) struct Request<'r> {
    pub texts: &'r [&'r Text<'r>],
    /// The first answers for these texts were refused.
    pub is_second_try: bool,
}

/// How much an engine takes.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// The number of texts in a request.
    pub texts: usize,
    /// The size of their sources. A larger text goes alone.
    pub bytes: usize,
    /// The number of requests under way, unless the settings give one.
    pub parallel: usize,
    pub grouping: Grouping,
}

/// Which texts may share a request.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Grouping {
    Any,
    SamePage,
    SamePageAndNote,
}

/// Why a request got no answers.
#[derive(Debug)]
pub(super) enum Failure {
    /// The batch is too large, or one of its texts may be to blame, so fewer texts may do.
    Batch(String),
    /// One of its texts is to blame, as when a content filter objects.
    Text(String),
    /// Either one of its texts is to blame, or the error is one that every request would meet.
    Unclear(Stop),
    Stop(Stop),
}

/// An error that another request would only meet again.
#[derive(Debug)]
pub enum Stop {
    /// Other languages may still work.
    Language(Diagnostic),
    /// Nothing will, as with a wrong key or a used-up quota.
    Run(Diagnostic),
}

impl Stop {
    pub fn into_error(self) -> Diagnostic {
        match self {
            Self::Language(error) | Self::Run(error) => error,
        }
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

impl Failure {
    /// Gives up on a request that has no texts, and so cannot be made smaller.
    pub fn into_stop(self) -> Stop {
        match self {
            Self::Stop(stop) | Self::Unclear(stop) => stop,
            Self::Batch(cause) | Self::Text(cause) => {
                Stop::Language(Diagnostic::error(cause).hint("check the engine's address"))
            }
        }
    }
}

/// Fails unless there is an answer for each text. Otherwise nothing tells which is for which.
pub(super) fn require_one_each(request: &Request, answers: usize) -> Result<(), Failure> {
    let texts = request.texts.len();
    if answers == texts {
        return Ok(());
    }
    Err(Failure::Batch(format!(
        "the number of answers is {answers}, and should be {texts}"
    )))
}

//! What can be wrong with a translation, and how it is told to the translator.

use super::source::Message;
use crate::base::diagnostic::Diagnostic;

/// How many characters of the source a hint quotes: all of nearly any sentence, but not a whole
/// page.
const QUOTED_LENGTH: usize = 300;

/// A way in which a translation does not fit its message.
///
/// One that leaves something out, empties a link or adds a variable is suspect but safe, and gets a
/// warning. Any other would break the page, and is an error.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error("the translation has `{0}`, which is no placeholder of this text")]
    Unknown(String),
    #[error(
        "the translation has <{0}>, which is yet to be placed: give it the number that the source has for these words, or remove it"
    )]
    Unplaced(String),
    #[error("the translation has <{0}> more than once")]
    Duplicated(String),
    #[error("<{0}> and </{0}> do not pair up in the translation")]
    Unbalanced(String),
    #[error("<{inner}> cannot stand inside <{outer}>")]
    Nested { inner: String, outer: String },
    #[error("the translation has the control character U+{:04X}", u32::from(*.0))]
    Control(char),
    #[error(
        "the translation must keep `{0}` and the other statements of its block, in their order"
    )]
    BrokenBlock(String),
    #[error("the translation leaves out <{0}>")]
    Dropped(String),
    #[error("the translation leaves out <{0}/>, which the page needs, so it goes at the end")]
    DroppedEssential(String),
    #[error("the translation leaves <{0}> empty, so no reader can use it")]
    Emptied(String),
    #[error("the translation leaves out the variable `{0}`")]
    DroppedVariable(String),
    #[error("the translation adds the variable `{0}`")]
    AddedVariable(String),
}

impl Fault {
    /// The error or warning for this fault in a translation of `message`. It has no place yet.
    pub fn explain(&self, message: &Message) -> Diagnostic {
        let cause = self.to_string();

        // Diagnostics are summed up by the line that raised them. Each kind of warning has
        // its own, so that many of one kind cannot hide the other.
        let diagnostic = match self {
            Self::Dropped(_) | Self::DroppedEssential(_) => Diagnostic::warning(cause),
            Self::Emptied(_) => Diagnostic::warning(cause),
            Self::DroppedVariable(_) | Self::AddedVariable(_) => Diagnostic::warning(cause),
            _ => Diagnostic::error(cause),
        };

        let source: String = message.text().chars().take(QUOTED_LENGTH).collect();
        diagnostic.hint(format!(
            "keep the placeholders and variables of the source: {source}"
        ))
    }
}

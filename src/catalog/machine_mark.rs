//! The mark by which a unit says that a machine wrote its translation.
//!
//! ```yaml
//! text: In den Warenkorb
//! machine: deepl-5f0c2a91
//! ```
//!
//! It names the engine and has a hash of the text. So an edit makes the text a person's even if
//! the mark stays, and so does any mark that bob did not write.

use crate::files::composed;
use crate::message::id;

/// The key of the mark in a unit.
pub(super) const MACHINE: &str = "machine";

/// Who wrote a translation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Author {
    Person,
    /// The engine with this name.
    Machine(Box<str>),
}

impl Author {
    /// `None` is a person.
    pub fn of(engine: Option<&str>) -> Self {
        match engine {
            Some(engine) => Self::Machine(engine.into()),
            None => Self::Person,
        }
    }

    pub fn engine(&self) -> Option<&str> {
        match self {
            Self::Person => None,
            Self::Machine(engine) => Some(engine),
        }
    }
}

/// The mark for a text that an engine wrote.
pub(super) fn mark_for(engine: &str, text: &str) -> String {
    format!("{engine}-{:08x}", hash(text))
}

/// The engine that `mark` names, if it is the mark of this very text.
pub(super) fn engine_in<'m>(mark: &'m str, text: &str) -> Option<&'m str> {
    let (engine, digits) = mark.rsplit_once('-')?;
    if is_engine_name(engine) && u32::from_str_radix(digits, 16) == Ok(hash(text)) {
        Some(engine)
    } else {
        None
    }
}

pub(super) fn is_engine_name(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_lowercase())
}

/// The hash by which a mark or a stamp knows a text again. It is that of the composed spelling,
/// since a program that only normalizes a text has not edited it.
pub(super) fn hash(text: &str) -> u32 {
    id::stable_hash(&composed(text)) as u32
}

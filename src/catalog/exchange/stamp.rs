//! The mark by which an import recognises a translation that came back as it went out.
//!
//! The language file may be edited while a translator has the export. Without a stamp, the import
//! would undo that edit with the old translation, which the translator never touched.

use std::fmt;

use crate::catalog::Unit;
use crate::message::id;

/// A hash of a translation and its review mark, written as `bob-0a1b2c3d`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stamp(u32);

impl Stamp {
    pub const PREFIX: &str = "bob-";

    pub fn new(text: &str, needs_review: bool) -> Self {
        let hash = id::stable_hash(text) as u32;
        Self(hash ^ u32::from(needs_review))
    }

    /// The stamp of what a unit holds now, if it holds a translation.
    pub fn of(unit: &Unit) -> Option<Self> {
        let text = unit.text?;
        Some(Self::new(text, unit.needs_review))
    }

    /// The stamp that `text` spells, if it spells one as bob does. Other tools keep data of their
    /// own in the same places, so any other text is no error.
    pub fn recognise(text: &str) -> Option<Self> {
        let digits = text.strip_prefix(Self::PREFIX)?;
        match u32::from_str_radix(digits, 16) {
            Ok(hash) if Self(hash).to_string() == text => Some(Self(hash)),
            _ => None,
        }
    }
}

impl fmt::Display for Stamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{:08x}", Self::PREFIX, self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stamp_is_recognised_only_as_it_is_written() {
        assert_eq!(Stamp(0xab).to_string(), "bob-000000ab");
        assert_eq!(Stamp::recognise("bob-000000ab"), Some(Stamp(0xab)));

        for other in [
            "",
            "bob-",
            "bob-ab",
            "bob-000000AB",
            "bob-+00000ab",
            "fuzzy",
        ] {
            assert_eq!(Stamp::recognise(other), None, "{other}");
        }
    }
}

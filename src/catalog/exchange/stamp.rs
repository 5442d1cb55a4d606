//! The mark by which an import recognises what came back as it went out.
//!
//! The language file may be edited while a translator has the export. Without a stamp, the import
//! would undo that edit with the old translation, which the translator never touched.
//!
//! A stamp is `bob` and some hashes, as in `bob-0a1b2c3d-u4e5f6a7b-c8c9d0e1f`:
//!
//! | Part | Hash of |
//! |---|---|
//! | `-0a1b2c3d` | the translation and its review mark, if there was a translation |
//! | `-u4e5f6a7b` | the unit's id and source, in PO, where `msgmerge` moves translations around |
//! | `-c8c9d0e1f` | a line of the unit's comment, once for each |
//!
//! The stamp of a machine's translation ends in the engine's name, as in `-mdeepl`.

use std::fmt;

use crate::catalog::machine_mark::{hash, is_engine_name};
use crate::message::id;

/// How many hexadecimal digits a hash is written with.
const DIGITS: usize = 8;

/// What a unit held when it was exported. The default is that of a unit without a stamp.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct ExportStamp {
    translation: Option<u32>,
    unit: Option<u32>,
    comments: Vec<u32>,
    machine: Option<String>,
}

impl ExportStamp {
    pub fn new(text: Option<&str>, needs_review: bool, comments: &[&str]) -> Self {
        Self {
            translation: text.map(|text| hash(text) ^ u32::from(needs_review)),
            unit: None,
            comments: comments.iter().map(|line| hash(line)).collect(),
            machine: None,
        }
    }

    /// Records the engine that wrote the translation, if no person did.
    pub fn by(self, machine: Option<&str>) -> Self {
        Self {
            machine: machine.map(str::to_owned),
            ..self
        }
    }

    pub fn machine(&self) -> Option<&str> {
        self.machine.as_deref()
    }

    /// Ties the stamp of a translation to the unit that it is written on.
    pub fn tie_to(&mut self, id: &str, source: &str) {
        if self.has_translation() {
            self.unit = Some(hash_of_unit(id, source));
        }
    }

    /// Whether it was written on a unit with another id or source.
    pub fn is_of_another_unit(&self, id: &str, source: &str) -> bool {
        self.unit.is_some_and(|own| own != hash_of_unit(id, source))
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub fn has_translation(&self) -> bool {
        self.translation.is_some()
    }

    /// If `text` is the translation that was exported, whether it was marked for review.
    pub fn review_mark_of(&self, text: &str) -> Option<bool> {
        let stamped = self.translation?;

        // The first release hashed the text without composing it.
        for of_text in [hash(text), id::stable_hash(text) as u32] {
            match stamped ^ of_text {
                0 => return Some(false),
                1 => return Some(true),
                _ => {}
            }
        }
        None
    }

    pub fn has_comment(&self, line: &str) -> bool {
        self.comments.contains(&hash(line))
    }

    /// The stamp that `text` spells, if it spells one as bob does. People and other tools write in
    /// the same places, so any other text is no error.
    pub fn recognise(text: &str) -> Option<Self> {
        let mut stamp = Self::default();

        for part in text.strip_prefix("bob-")?.split('-') {
            if let Some(engine) = part.strip_prefix('m')
                && is_engine_name(engine)
                && stamp.has_translation()
            {
                stamp.machine = Some(engine.to_owned());
                continue;
            }

            let (kind, digits) = part.split_at_checked(part.len().checked_sub(DIGITS)?)?;
            let hash = u32::from_str_radix(digits, 16).ok()?;
            match kind {
                "" => stamp.translation = Some(hash),
                "u" => stamp.unit = Some(hash),
                "c" => stamp.comments.push(hash),
                _ => return None,
            }
        }

        if stamp.to_string() == text {
            Some(stamp)
        } else {
            None
        }
    }
}

impl fmt::Display for ExportStamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("bob")?;
        if let Some(hash) = self.translation {
            write!(f, "-{hash:0DIGITS$x}")?;
        }
        if let Some(hash) = self.unit {
            write!(f, "-u{hash:0DIGITS$x}")?;
        }
        for hash in &self.comments {
            write!(f, "-c{hash:0DIGITS$x}")?;
        }
        if let Some(engine) = &self.machine {
            write!(f, "-m{engine}")?;
        }
        Ok(())
    }
}

fn hash_of_unit(id: &str, source: &str) -> u32 {
    hash(&format!("{id}\n{source}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stamp_is_recognised_only_as_it_is_written() {
        let short = ExportStamp::recognise("bob-000000ab").unwrap();
        assert_eq!(short.translation, Some(0xab));
        assert_eq!(short.to_string(), "bob-000000ab");

        let mut full = ExportStamp::new(Some("Laden"), true, &["One", "Two"]);
        full.tie_to("a.html#title", "Shop");
        assert_eq!(ExportStamp::recognise(&full.to_string()), Some(full));

        for other in [
            "",
            "bob-",
            "bob-ab",
            "bob-000000AB",
            "bob-+00000ab",
            "bob-x000000ab",
            "bob-äääää",
            "fuzzy",
        ] {
            assert_eq!(ExportStamp::recognise(other), None, "{other}");
        }
    }
}

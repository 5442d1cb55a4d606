//! The choice between the formats of an export.

use super::outgoing::{OutgoingUnit, is_exchanged};
use super::{po, xliff};
use crate::base::language::Language;
use crate::catalog::inventory::Item;

/// A file format that translators' tools read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Po,
    Xliff,
}

impl Format {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Po => "po",
            Self::Xliff => "xlf",
        }
    }

    /// The text of a file with those of `items` that are for translators.
    pub fn write(self, items: &[Item], source: &Language, target: &Language) -> String {
        let units = items
            .iter()
            .filter(|item| is_exchanged(item))
            .map(OutgoingUnit::new);

        match self {
            Self::Po => po::write(units, source, Some(target)),
            Self::Xliff => xliff::write(units, source, target),
        }
    }
}

/// The text of a PO template, which has the sources of `items` and no translation.
pub fn write_template(items: &[Item], source: &Language) -> String {
    let exchanged = items.iter().filter(|item| is_exchanged(item));
    let units = exchanged.map(|item| OutgoingUnit {
        text: None,
        ..OutgoingUnit::new(item)
    });
    po::write(units, source, None)
}

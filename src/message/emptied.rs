//! Finds the pairs that a translation keeps, but with nothing in them.
//!
//! A reader can neither see nor use an empty link, so it is as lost as one that is left out. A style
//! may well be empty, as the raised "st" of "1st" is in German.

use super::fault::Fault;
use super::marked::{Marked, Part};
use super::placeholder::{PlaceholderId, name_in};
use super::source::Message;

/// The elements that a reader cannot find or use if they are empty.
pub(super) const CONTROLS: [&str; 3] = ["a", "button", "label"];

impl Message {
    /// The pairs that are empty in a translation, and not in this message. Inner ones come first.
    pub fn emptied_in(&self, translation: &Marked) -> Vec<PlaceholderId> {
        let mut emptied = empty_pairs(translation.parts());
        if !emptied.is_empty() {
            let in_source = empty_pairs(self.parts());
            emptied.retain(|id| !in_source.contains(id));
        }
        emptied
    }
}

pub(super) fn warn_of_emptied_controls(
    message: &Message,
    translation: &Marked,
    warnings: &mut Vec<Fault>,
) {
    for id in message.emptied_in(translation) {
        let label = message.label(id);
        if CONTROLS.contains(&name_in(label)) {
            warnings.push(Fault::Emptied(label.to_owned()));
        }
    }
}

/// The pairs that hold nothing but white space and other empty pairs.
fn empty_pairs<'t>(parts: impl Iterator<Item = Part<'t>>) -> Vec<PlaceholderId> {
    let mut empty = Vec::new();
    // Pairs nest, so it is enough to count the innermost open ones that have had no content.
    let mut open_and_empty = 0;

    for part in parts {
        match part {
            Part::Open(_) => open_and_empty += 1,
            Part::Close(id) if open_and_empty > 0 => {
                open_and_empty -= 1;
                empty.push(id);
            }
            Part::Close(_) => {}
            Part::Text(text) if text.trim_start().is_empty() => {}
            Part::Text(_) | Part::Variable(_) | Part::Single(_) => open_and_empty = 0,
        }
    }
    empty
}

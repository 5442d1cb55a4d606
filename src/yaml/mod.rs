//! YAML as people type it: every scalar is its text, every value knows its line, and an edit
//! keeps all other lines. No other module sees granit-parser or serde_yaml.

mod document;
mod draft;
mod fields;
mod input;
mod load;
mod parts;
mod print;
mod slips;
mod write;

pub use document::{Document, Node, NodeId};
pub use draft::{Draft, EntryId, Spot};
pub use fields::{Fields, Flag};
pub use write::Value;

/// A small structure as a YAML file.
pub fn serialize(value: &impl serde::Serialize) -> crate::base::diagnostic::Result<String> {
    serde_yaml::to_string(value).map_err(|error| {
        crate::base::diagnostic::Diagnostic::error(format!("cannot write YAML: {error}"))
    })
}

#[cfg(test)]
mod tests;

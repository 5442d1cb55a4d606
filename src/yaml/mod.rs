//! YAML as people type it: every scalar is its text, every value knows its line, and an edit
//! keeps all other lines. No other module sees granit-parser or serde_yaml.
//!
//! | To | Use | Files |
//! |---|---|---|
//! | parse a file | [`Document::parse`] | `parse`, then `load` for a whole file, `parts` for a large one and `reparse` after an edit |
//! | parse one top-level entry alone | [`Document::of_section`] | `section` |
//! | read it | [`Node`], [`Fields`] | `document`, `fields`; `tree` holds the nodes and `slips` words the hints |
//! | edit it | [`Draft`] | `draft/` |
//! | write a new one | [`Value`] | `value`, `write`, `scalar` |

mod builder;
mod document;
mod draft;
mod fields;
mod input;
mod keys;
mod load;
mod parse;
mod parts;
mod reparse;
mod scalar;
mod section;
mod slips;
mod tree;
mod value;
mod write;

#[cfg(test)]
mod tests;

pub use document::{Document, Node, NodeAddress};
pub use draft::{Draft, EntryId, Spot};
pub use fields::{Fields, Flag};
pub use section::{SectionStart, later_sections};
pub use tree::NodeId;
pub use value::Value;
pub use write::serialize;

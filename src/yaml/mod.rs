//! YAML as people type it: every scalar is its text, every value knows its line, and an edit
//! keeps all other lines. No other module sees granit-parser.
//!
//! | To | Use | Files |
//! |---|---|---|
//! | parse a file, or one top-level entry alone | [`Document::parse`], [`Document::of_section`] | `section`, which hands each entry to `simple_syntax` or else `full_syntax` |
//! | read it | [`Node`], [`Fields`] | `document`, `fields`; `tree` holds the nodes and `slips` words the hints |
//! | edit it | [`Draft`] | `draft/` |
//! | write a new one | [`OwnedValue`] | `value`, `write`, `scalar` |

#[cfg(any(test, feature = "fuzz"))]
mod agreement;
mod builder;
mod document;
mod draft;
mod fields;
mod full_syntax;
mod keys;
mod scalar;
mod section;
mod simple_syntax;
mod slips;
mod tree;
mod value;
mod write;

#[cfg(test)]
mod tests;

#[cfg(any(test, feature = "fuzz"))]
pub use agreement::assert_parsers_agree;
pub use document::{Document, Node, NodeAddress};
pub use draft::{Draft, EntryId, Spot};
pub use fields::{Fields, Flag};
pub use section::{SectionStart, section_starts};
pub use tree::NodeId;
pub use value::OwnedValue;
pub use write::serialize;

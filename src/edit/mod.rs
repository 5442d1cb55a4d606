//! Structural edits of pages: the rules of `html sync` and `template cut`, and the `modifications`
//! of a data file.

pub mod modify;
pub mod snippet_rule;
pub mod specification;
pub mod sync_rule;

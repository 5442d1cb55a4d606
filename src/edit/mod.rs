//! Structural edits of pages, which a user describes with selectors in a YAML file.
//!
//! | Module | Edit |
//! |---|---|
//! | [`sync_rule`] | `bob html sync` copies a node of one page into other pages. |
//! | [`snippet_rule`] | `bob template cut` saves nodes of a page as a snippet. |
//! | [`modify`] | The `modifications` of a language file change a page as it is generated. |
//!
//! [`specification`] reads the file that holds the first two kinds of rule. Every edit takes text
//! and returns text, and leaves the writing to its command.

mod keep;
pub mod modify;
mod rebase;
pub mod snippet_rule;
pub mod specification;
pub mod sync_rule;

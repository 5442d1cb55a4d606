//! A page as a tree whose nodes know their byte ranges.
//!
//! The tree is only read. A change is a list of splices on the source, so untouched bytes stay.
//! No other module sees html5gum, html5ever, rcdom or scraper.
//!
//! | To | See |
//! |---|---|
//! | turn a file into a [`Document`] | `parse/` |
//! | read its tokens and elements | `document`, `element`, and the records in `tree` |
//! | find elements by a CSS selector | `selector` |
//! | find or write an attribute in the source | `tag`, `attribute` |
//! | insert, replace or remove elements | `edit/` |
//! | decode or escape text | `escape` |
//! | find server-side code or the declared encoding | `code`, `charset` |

mod attribute;
pub mod charset;
pub mod code;
mod document;
pub mod edit;
mod element;
pub mod escape;
mod parse;
mod selector;
mod tag;
mod tree;

pub use attribute::{Attribute, AttributePlace, Quote};
pub use document::Document;
pub use element::Element;
pub use selector::Selector;
pub use tag::StartTag;
pub use tree::{ElementId, Extent, TokenKind};

#[cfg(test)]
pub mod soup;
#[cfg(test)]
mod tests;

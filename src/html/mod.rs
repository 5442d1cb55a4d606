//! A page as a tree whose nodes know their byte ranges.
//!
//! The tree is only read. A change is a list of splices on the source, so untouched bytes stay.
//! No other module sees html5ever, rcdom or scraper.

pub mod charset;
pub mod code;
mod document;
pub mod edit;
pub mod escape;
mod extent;
mod parse;
mod selector;
mod sink;
mod tag;
mod verify;

pub use document::{Document, Element, ElementId, Extent, TokenKind};
pub use selector::Selector;
pub use tag::{Attribute, AttributePlace, Quote, StartTag};

#[cfg(test)]
pub mod soup;
#[cfg(test)]
mod tests;

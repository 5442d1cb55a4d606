//! Templates: pages whose texts are bound to keys, and how they are rendered in another language.
//!
//! A *binding* names the key under which a language file holds the value for a place in a page:
//!
//! ```text
//! page      <p>Hello</p>
//! template  <p><span data-attributes="text path:p.hello.text">Hello</span></p>
//! rendered  <p>Hallo</p>
//! ```
//!
//! Both ways into this module start with `scan`, which lists the *occurrences* of a page: the
//! places that take a value. `attributes`, `embedded` and `structured` find those that are not
//! sentences, `numbers` sets some aside, `naming` and `link_ids` give ids to those without a
//! binding, and `entries` merges the equal ones. `form_values` notes visible text that is left out.
//!
//! - [`annotate`] writes the missing bindings into the page, as `bob prepare` does.
//! - [`Template::compile`] turns the occurrences into *slots*, ranges of the source that may render
//!   as something else. [`Template::render`] then copies the source and fills the slots, so a page
//!   is parsed once for all languages, and no byte outside a slot can change. For a site's
//!   pages, `companions` and `isolation`, with `chords`, add slots for what has to change around a
//!   text.
//!
//! `uses` and `commented` read a compiled template, for the editor and for the runtime script.

mod annotate;
mod attributes;
mod binding;
mod chords;
mod commented;
mod companions;
mod compile;
mod embedded;
mod entries;
mod form_values;
mod hints;
mod isolation;
mod isolator;
mod link_ids;
mod naming;
mod numbers;
mod occurrence;
mod options;
mod page;
mod render;
mod scan;
mod schema;
mod slot;
mod structured;
mod translatable;
mod uses;

pub use annotate::annotate;
pub use commented::SourcePiece;
pub use compile::Template;
pub use hints::{LANGUAGE_MENU, REFERENCE};
pub use options::{AttributeRule, Extraction};
pub use render::{Hooks, NoHooks, Value};
pub use translatable::text_attribute_selectors;

#[cfg(test)]
mod tests;

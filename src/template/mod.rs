//! Templates: how bindings are written and read, and a page compiled for rendering.

mod annotate;
mod attributes;
mod binding;
mod compile;
mod embedded;
mod naming;
mod options;
mod render;
mod scan;

pub use annotate::annotate;
pub use compile::Template;
pub use options::{AttributeRule, Extraction};
pub use render::{Hooks, NoHooks, Value};

/// Marks the element that `bob build` fills with links to the page's other languages.
pub const LANGUAGE_MENU: &str = "data-bob-languages";

#[cfg(test)]
mod tests;

//! Rewrites the URLs in a page, so that from its place in the built site each leads where it led.
//!
//! `links/` knows where in HTML, CSS and scripts a URL can stand, and `routes/` where it leads. This
//! folder joins the two: `find` makes a hook of each, and `write` gives its new text.

mod find;
mod write;

pub use find::{ScriptPath, UrlHook, count_link_spellings, find, script_paths};
pub use write::{warn_of_script_paths, write};

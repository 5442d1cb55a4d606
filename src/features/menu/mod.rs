//! The language menu: `switcher` finds its place in a page, and `write` makes its markup.

mod switcher;
mod write;

pub use switcher::{MenuHook, Switcher, find_marked};
pub use write::Menu;

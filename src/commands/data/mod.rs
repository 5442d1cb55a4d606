//! The `bob data` commands, which look after the language files.

pub mod check;
pub mod export;
pub mod import;
pub mod new;
mod options;
pub mod template;
pub mod update;

pub use options::Options;

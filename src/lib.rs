//! bob translates and maintains plain HTML sites. Its interface is the command line and the file
//! formats.
//!
//! The modules below are the layers, from the bottom up: each imports only from the groups above
//! it. `docs/architecture.md` explains them.

mod base;

mod html;

mod files;
mod yaml;

mod links;
mod message;

mod catalog;

mod template;

mod edit;
mod engines;

mod render;
mod routes;

mod features;

mod settings;

mod workspace;

mod site;

mod editor;

mod commands;
mod serve;

mod cli;

#[cfg(any(test, feature = "fuzz"))]
pub mod fuzz;

pub use cli::run;

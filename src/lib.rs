//! bob translates and maintains plain HTML sites. Its interface is the command line and the file
//! formats; `docs/architecture.md` explains the modules, each of which imports only from those
//! listed before it.

mod limits;
mod source;

mod diagnostic;
mod parallel;

mod files;
mod html;
mod language;
mod yaml;

mod data;
mod links;
mod message;

mod template;

mod bundle;
mod check;
mod cut;
mod exchange;
mod generate;
mod inventory;
mod merge;
mod modify;
mod prepare;
mod site;
mod specification;
mod sync;

mod commands;
mod serve;

mod cli;

#[cfg(any(test, feature = "fuzz"))]
pub mod fuzz;

pub use cli::run;

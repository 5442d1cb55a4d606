//! One file for each command: load, transform, write. Nothing here prints; a command returns an
//! [`Outcome`] and leaves its problems in its run.

pub mod build;
pub mod cut;
pub mod data;
mod edits;
pub mod generate;
pub mod init;
pub mod javascript;
mod outcome;
pub mod prepare;
mod strictness;
pub mod sync;
pub mod translate;

pub use edits::Mode;
pub use outcome::Outcome;

//! Runs the real binary as a user would, in a scratch folder for each test.

#![allow(
    clippy::unwrap_used,
    clippy::expect_used,
    clippy::panic,
    clippy::indexing_slicing,
    clippy::string_slice
)]

mod harness;

mod broken_files;
mod browser;
mod build;
mod cut;
mod data;
mod exchange;
mod extraction;
#[cfg(unix)]
mod faults;
mod files_as_saved;
mod generate;
mod imports;
mod incremental;
mod init;
mod javascript;
mod languages;
mod limits;
mod machine;
mod manual;
mod prepare;
mod publish;
mod release_1;
mod release_2;
mod runtime;
mod schema;
mod serve;
mod settings;
mod sync;
mod translate;
mod usage;

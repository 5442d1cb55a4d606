//! The one loader of pages and language files, which every command goes through.
//!
//! | A command that needs | Calls |
//! |---|---|
//! | the pages' text (`init`, `data new`, `data update`, `data import`) | [`PageFolder::load_text`] |
//! | a language file to edit | [`EditableFile::open`] |
//! | the whole site with its checks (`build`, `serve`, `data check`, `data export`) | [`Project::load`] |
//!
//! The last is made of the first two, so what one command refuses, the others refuse too.

mod advertising;
pub mod bundling;
mod cache;
mod documents;
mod editions;
mod generated;
mod integrity;
pub mod language_files;
mod loaded;
mod loader;
pub mod manifest;
mod mirroring;
pub mod own_pages;
mod pages;
mod render_documents;
pub mod settings;

pub use advertising::Percent;
pub use cache::Cache;
pub use editions::Keep;
pub use language_files::{EditableFile, LanguageFile};
pub use loaded::Project;
pub use mirroring::Mirror;
pub use pages::{Depth, LoadedPages, PageFolder, site_language};
pub use settings::{SETTINGS_FILES, Settings};

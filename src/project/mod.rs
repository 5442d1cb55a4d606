//! The one loader of pages and language files, which every command goes through.
//!
//! | A command that needs | Calls |
//! |---|---|
//! | the pages' text (`init`, `data new`, `data update`, `data import`) | [`PageFolder::load_text`] |
//! | a language file to edit | [`EditableFile::open`] |
//! | the whole site with its checks (`serve`, `data check`, `data export`) | [`Project::load`] |
//! | the same, with only as much in memory as it works on (`build`) | [`incremental::Site::load`] |
//!
//! The last two are made of the same steps as the first two, so what one command refuses, the others refuse too.

mod advertising;
pub mod bundling;
mod cache;
mod documents;
mod editions;
mod generated;
pub mod incremental;
mod integrity;
pub mod language_files;
mod late;
mod loaded;
mod loaded_pages;
mod loader;
pub mod manifest;
mod mirroring;
pub mod own_pages;
mod pages;
mod render_documents;
mod runtime;
mod script_advice;
mod script_texts;
pub mod settings;

pub use advertising::Percent;
pub use cache::Cache;
pub use editions::Keep;
pub use language_files::{EditableFile, LanguageFile};
pub use loaded::Project;
pub use loaded_pages::LoadedPages;
pub use mirroring::Mirror;
pub use pages::{Depth, PageFolder, site_language};
pub use script_advice::PLACEHOLDER_DOMAIN;
pub use settings::{SETTINGS_FILES, Settings};

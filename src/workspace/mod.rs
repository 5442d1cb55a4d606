//! The one loader of pages and language files, with its one cache.
//!
//! Loading keeps the *facts* of each page and an *outline* of each language file, both by the
//! digest of their content. Templates and translations stay in memory only as far as the
//! [`Purpose`] allows. Any other is read when something looks it up.
//!
//! | A command that needs | Calls | Files |
//! |---|---|---|
//! | the pages' text (`init`, `translate`, `data new`, `update`, `import`) | [`Sources::load_text`] | `sources`, `page_folder`, `pages`, `documents` |
//! | the language files too (`html generate`, and `site/` for all others) | [`Workspace::load`] | `loader`, `outline`, `sectioned_file` |
//! | something done for each page in each language | [`pass::run`] | `pass/` |
//! | a language file to edit | [`EditableFile::open`] | `language_files` |
//! | to spare the next run some work | [`Cache`], [`CacheFolder`] | `cache`, `cached` |

mod cache;
mod cached;
mod documents;
pub mod language_files;
mod late;
mod loader;
mod outline;
pub mod own_pages;
mod page_folder;
mod pages;
pub mod pass;
mod purpose;
mod sectioned_file;
mod sources;

pub use cache::{Cache, CacheEntry, CacheFolder};
pub use cached::Cached;
pub use loader::Workspace;
pub use outline::PageListing;
pub use page_folder::{PageFolder, site_language};
pub use purpose::Purpose;
pub use sectioned_file::SectionedFile;
pub use sources::Sources;

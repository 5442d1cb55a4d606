//! A publishable site: every page in every language, with links that still lead somewhere.
//!
//! A [`CompiledPage`] is a template with *hooks*, the places that depend on where in the built site
//! the page stands. [`Routes`] says which file is which page in which [`Edition`]. The
//! [`Translator`] fills in a language's texts, and calls a [`Writer`] for the hooks.

mod base_url;
pub mod bundle;
mod compiled_page;
mod edition;
mod routes;
mod sitemap;
mod tally;
mod translator;
mod urls;
mod writer;

pub use base_url::BaseUrl;
pub use compiled_page::CompiledPage;
pub use edition::{Edition, EditionId};
pub use routes::{INDEX_NAMES, Route, Routes};
pub use sitemap::extra_files;
pub use tally::Tally;
pub use translator::{Job, Rendered, Translator};
pub use urls::{Audience, canonical_path};
pub use writer::Writer;

//! A publishable site: every page in every language, with links that still lead somewhere.

mod base_url;
pub mod bundle;
mod hooks;
mod routes;
mod sitemap;
pub mod translator;
mod writer;

pub use base_url::BaseUrl;
pub use hooks::Linked;
pub use routes::{Edition, Routes};
pub use sitemap::extra_files;
pub use writer::{Audience, Writer, canonical_paths};

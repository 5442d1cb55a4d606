//! Sitemaps: reading the one that the site's generator made, and writing one for all languages in
//! its place.

mod source;
mod write;

pub use source::SourceSitemap;
pub use write::sitemaps;

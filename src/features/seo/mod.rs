//! What a site tells search engines: canonical and `hreflang` links, `og:` values and the sitemap.
//!
//! | Step | File |
//! |---|---|
//! | Find what a page says of itself | `metadata` |
//! | Learn from canonical links how the site spells its addresses | `canonical` |
//! | Decide which pages are advertised, and under which codes | `plan`, `hreflang` |
//! | Write the tags of a page | `write` |
//! | Read the site's own sitemap, and write one in its place | `sitemap/` |

mod canonical;
mod hreflang;
mod metadata;
mod plan;
mod sitemap;
mod write;

pub use canonical::canonical_paths;
pub use metadata::{Metadata, SeoHook};
pub use plan::{Hreflang, Seo};
pub use sitemap::{SourceSitemap, sitemaps};
pub use write::write;

//! What bob does to a site besides translating its text. Each feature is one folder.
//!
//! | Folder | What it does |
//! |---|---|
//! | `urls/` | Rewrites the URLs in pages, so that they lead into the reader's language |
//! | `seo/` | Canonical and `hreflang` links, `og:` values, the sitemap |
//! | `menu/` | The language menu |
//! | `hosting/` | `.htaccess`, `_headers`, `robots.txt`, and hashes in security policies |
//! | `rtl/` | Mirrored styles for right-to-left languages |
//! | `integrity/` | New `integrity` hashes for files that a language swaps |
//! | `bundles/` | Bundles scripts with esbuild |
//! | `documents/` | Feeds, web manifests and search indexes in each language |
//! | `runtime/` | The script for the text that scripts draw, and its data |
//!
//! A feature takes part in up to three steps, with the types of `interface`:
//!
//! | Step | It | Called from |
//! |---|---|---|
//! | `find` | marks *hooks* in a page, and notes the *facts* that the site has to know of it | `compile` |
//! | `plan` | makes its part of the plan from the facts of all pages, and any files of its own | `site/plan.rs`, `site/generated.rs` |
//! | `write` | gives the text of a hook, for one page in one language | `site/writer.rs` |

pub mod bundles;
mod compile;
pub mod documents;
pub mod hosting;
pub mod integrity;
mod interface;
pub mod menu;
pub mod rtl;
pub mod runtime;
pub mod seo;
pub mod urls;

pub use compile::{CompileOptions, CompiledPage, Hook, PageFacts};
pub use interface::{Files, PageContext};

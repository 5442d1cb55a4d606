//! Bundles the scripts that pages name with `data-bob-source`.
//!
//! | Step | File |
//! |---|---|
//! | Read a page's tags, and group the requests of all pages into builds | `request` |
//! | Run the builds, and place their files | `make`, `esbuild`, `urls` |
//! | Keep the files until an input changes, for `serve` | `cache` |

mod cache;
mod esbuild;
mod make;
mod request;
mod urls;

pub use cache::BundleCache;
pub use make::Bundling;
pub use request::{BundleRequest, requests};
pub use urls::on_host;

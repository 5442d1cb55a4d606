//! A publishable site: every page in every language, with links that still lead somewhere.
//!
//! A [`CompiledPage`] is a template with *hooks*, the places that depend on where in the built site
//! the page stands. [`Routes`] says which file is which page in which [`Edition`]. The
//! [`Translator`] fills in a language's texts, and calls a [`Writer`] for the hooks.
//!
//! | Topic | Files |
//! |---|---|
//! | Where pages and assets go | `routes`, `edition`, `assets`, `hosts`, `conflicts` |
//! | Finding a page's hooks | `compiled_page`, `hook`, `url_hooks`, `style_hooks`, `metadata`, `switcher`, `bundle` |
//! | What the rest of the site has to know of a page | `facts` |
//! | Where a URL leads, and how it is written | `urls`, `follow`, `addresses`, `spelling`, `conventions`, `hreflang` |
//! | Styles for right-to-left editions, and hashes of swapped files | `mirror`, `integrity` |
//! | Writing a page | `translator`, `writer`, `menu` |
//! | The warnings for a whole data file | `tally`, `summary`, `shared_units` |
//! | Feeds, web manifests and search indexes | `documents/`, `placements` |
//! | The script for text that scripts draw, and its data | `runtime/` |
//! | Rules for servers and crawlers, and security policies | `hosting/` |
//! | Files without a source | `sitemap/`, `entrance` |

mod addresses;
mod assets;
mod base_url;
pub mod bundle;
mod compiled_page;
mod conflicts;
mod conventions;
pub mod documents;
mod edition;
mod entrance;
mod facts;
mod follow;
mod hook;
pub mod hosting;
mod hosts;
mod hreflang;
mod integrity;
pub mod menu;
mod metadata;
mod mirror;
mod placements;
mod routes;
pub mod runtime;
mod shared_units;
mod sitemap;
mod spelling;
mod style_hooks;
mod summary;
mod switcher;
mod tally;
mod translator;
mod url_hooks;
mod urls;
mod writer;

pub use base_url::BaseUrl;
pub use compiled_page::CompiledPage;
pub use conventions::sample;
pub use edition::{Edition, EditionId};
pub use entrance::entrance;
pub use facts::PageFacts;
pub use hosts::{HostKey, HostPattern, host_of};
pub use mirror::{InlineStyleAt, rtl_name};
pub use placements::Placement;
pub use routes::{
    Assets, CheckedFile, DocumentId, Hreflang, PlannedDocument, Route, Routes, SitePlan,
};
pub use shared_units::{SharedDigests, SharedUnits};
pub use sitemap::{SourceSitemap, sitemaps};
pub use spelling::INDEX_NAMES;
pub use summary::{Report, Summary};
pub use switcher::Switcher;
pub use tally::Tally;
pub use translator::{Job, PageData, Rendered, Translator};
pub use urls::{Audience, ERROR_PAGE, PREVIEW_LINK};
pub use writer::Writer;

//! Where each file of the source goes in each language, and what a URL of it becomes there.
//!
//! Two kinds of path occur. A *source path* starts at the source folder, and an *output path* at the
//! output folder.
//!
//! | Question | Answered by |
//! |---|---|
//! | Which file is which page in which language? | [`Routes`] in `map`, with `edition` and `hosts` |
//! | Where do assets and documents go? | `assets`, `placements` |
//! | Where does a source path lead for the readers of a language? | [`UrlMap`] in `url_map`, with `spelling` |
//! | How is that written in one page? | [`PageUrls`] in `page_urls` |

pub mod assets;
mod base_url;
mod edition;
pub mod hosts;
mod map;
mod page_urls;
pub mod placements;
mod spelling;
mod url_map;

pub use base_url::BaseUrl;
pub use edition::{Edition, EditionId};
pub use map::{AssetLayout, BuiltPath, DocumentId, PlannedDocument, Route, Routes, SiteLayout};
pub use page_urls::{
    Audience, CheckedFile, ERROR_PAGE, LinkDestination, PREVIEW_LINK, PageUrls, preview_address,
};
pub use spelling::{INDEX_NAMES, LinkVotes, Spelling, Spellings, is_index};
pub use url_map::{Reach, Substitutes, UrlMap, Variant};

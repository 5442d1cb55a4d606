//! Mirrors the styles of a site for its right-to-left editions.
//!
//! The right-to-left version of `a.css` is `a.rtl.css` beside it, so that its relative URLs need no
//! change. Either the site has that file, or bob makes it. Links lead to it as they do to a
//! language's variant of an asset.
//!
//! | Step | File |
//! |---|---|
//! | Find a page's inline CSS, and list all its styles | `inline`, `styles` |
//! | Gather those of all pages, with what they import | `usage` |
//! | Put them through rtlcss | `mirror`, `directed`, `rtlcss`, `sheet` |
//! | Have links and pages use the results | `plan` |

mod directed;
mod inline;
mod mirror;
mod plan;
mod rtlcss;
mod sheet;
mod styles;
mod usage;

pub use inline::{InlineStyle, find};
pub use mirror::{MirrorCache, Rtl};
pub use plan::{MirroredStyles, copies_of_mirrored};
pub use rtlcss::Rtlcss;
pub use styles::{InlineStyleAt, Style, StyleList};
pub use usage::{StyledPages, StyledSite};

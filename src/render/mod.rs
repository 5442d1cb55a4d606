//! Fills a template with the translations of one language file.
//!
//! The [`Translator`] resolves and checks each text, and renders the page. It knows nothing of the
//! site around the page: whatever depends on that is written by the caller's hooks.
//!
//! | Topic | Files |
//! |---|---|
//! | Rendering a page | `translator` |
//! | What that shows about the language file, summed up into its warnings | `tally`, `summary` |
//! | Telling which units under `"*"` a page has used | `shared_units` |

mod shared_units;
mod summary;
mod tally;
mod translator;

pub use shared_units::{SharedDigests, SharedUnits};
pub use summary::{FileWarnings, Summary};
pub use tally::Tally;
pub use translator::{PageData, PageJob, Rendered, Translator};

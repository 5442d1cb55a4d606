//! Language files: what a page offers for translating, and what a file has for it.
//!
//! A page offers [`Entry`] values, each under a [`Key`]. A [`DataFile`] holds a [`Scope`] for each
//! page and one for all pages, and a scope holds a [`Unit`] for each key.
//!
//! | Question | Answered only by |
//! |---|---|
//! | What is this text's translation, and in what state? | [`resolve`] |
//! | May this translation stand in a page? | [`validate`] |
//! | How much is translated? | [`coverage`] |
//! | What does `data check` report? | [`audit`] |
//! | Which texts does a translator see? | [`inventory`] |
//! | How does a new translation get into the file? | [`store`] |
//! | What does the file have for these words elsewhere? | [`memory`] |
//! | How is a term to be translated? | [`glossary`] |
//! | What becomes of the file when the pages change? | [`update`] |
//! | How do texts get to a translator's tool, and back? | [`exchange`] |
//! | What does `data.yaml` say? | [`source_data`] |

pub mod audit;
pub mod coverage;
mod entry;
pub mod exchange;
mod file;
pub mod glossary;
pub mod inventory;
mod key;
mod machine_mark;
pub mod memory;
mod modifications;
mod obsolete;
pub mod resolve;
mod scope;
pub mod source_data;
mod source_page;
pub mod store;
mod unit;
pub mod update;
pub mod validate;

pub use entry::{Entry, Need, Page, PageId, Pages};
pub use file::{DataFile, ListedPage, OBSOLETE};
pub use key::{Field, Group, Key};
pub use machine_mark::Author;
pub use modifications::{Change, Matched, Modification, Modifications, PlacedSelector};
pub use scope::{Lang, Scope};
pub use unit::{SHARED, Unit, UnitId};

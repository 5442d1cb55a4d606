//! Edits a YAML file so that every line that is not concerned, and every comment, survives.
//!
//! A draft is a tree of *entries*. An entry is a key with its value, or a list item. It stays a
//! run of source lines until an edit reaches into it. Only then is it *opened* into its own
//! entries, each again a run of lines. Only a `{…}`, `[…]` or alias that is opened has to be
//! written anew.
//!
//! ```text
//! index.html:           opened, so only this line is its own
//!   # Checked in May.   the lines above `title`
//!   title: Start  # ok  set, so it is written anew; `  # ok` is its remark, which stays
//!   text:               not opened, so these two lines
//!     - {id: a}         are printed as they were read
//! ```
//!
//! Each file builds on those before it:
//!
//! | File | Job |
//! |---|---|
//! | `entries` | the tree of entries, and their links |
//! | `remove` | gives up source text and entries, but keeps their comments |
//! | `split` | finds the lines of each entry in a block collection |
//! | `open` | opens entries, and finds the entry of a node or a key |
//! | `edit` | inserts, sets, renames and moves |
//! | `print` | turns the entries into text |
//! | `finish` | reads that text back, to be sure that it says what was meant |

mod edit;
mod entries;
mod finish;
mod open;
mod print;
mod remove;
mod split;

pub use entries::{Draft, EntryId, Spot};

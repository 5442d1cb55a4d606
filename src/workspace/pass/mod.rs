//! Does a [`Task`] for every page in some languages, as far as no cached result is valid.
//!
//! `build`, `html generate`, the dry run of `check` and `serve`, and the measuring for
//! `advertise_at` are each a task.
//!
//! | Topic | File |
//! |---|---|
//! | What a task has to provide | `task` |
//! | The results, and the key of all that each was made from | `records`, `keys` |
//! | Reading what a language has under `"*"`, if any page needs it | `opening` |
//! | Doing the pages | `run` |

mod keys;
mod opening;
mod records;
mod results;
mod run;
mod task;

pub use records::PassRecords;
pub use run::run;
pub use task::{DonePage, OpenEdition, Task};

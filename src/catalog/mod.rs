//! The data file: what a page offers for translating, and what a language file answers.

pub mod coverage;
mod entry;
pub mod exchange;
mod file;
pub mod inventory;
mod key;
mod lookup;
mod modifications;
mod scope;
pub mod source_data;
pub mod update;
pub mod write;

pub use entry::{Entry, Need, Page};
pub use file::{DataFile, OBSOLETE, SHARED};
pub use key::{Field, Group, Key};
pub use lookup::{Answer, Lookup};
pub use modifications::{Modification, Modifications, Target};
pub use scope::{Lang, Scope, Unit};

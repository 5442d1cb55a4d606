//! PO and XLIFF, for translators who work in a tool of their own.
//!
//! On the way out, each text of an inventory becomes an `outgoing` unit, which a [`Format`] writes.
//! On the way back, a [`Delivery`] reads either format into `incoming` units, and [`import()`]
//! stores their translations. The pages and the language file may both have changed in between:
//!
//! | Question | Answered by |
//! |---|---|
//! | Which of today's texts is this unit for? | `finder`, and `placement` if the text has changed |
//! | Which placeholder does this inline element stand for? | `alignment` |
//! | Did the translator touch this unit? | `stamp` |
//! | Does its translation or the language file's win? | `offer`, from what `holdings` knows |
//! | What if two units are for one text? | `changes` |

mod alignment;
mod changes;
mod delivery;
mod finder;
mod format;
mod holdings;
mod import;
mod incoming;
mod offer;
mod outgoing;
mod placement;
mod po;
mod stamp;
mod xliff;

pub use changes::{Counts, Imported};
pub use delivery::Delivery;
pub use format::{Format, write_template};
pub use import::import;
pub use offer::Precedence;
pub use placement::ImportDestination;

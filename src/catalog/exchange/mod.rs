//! PO and XLIFF, for translators who work in a tool of their own.
//!
//! On the way out, each text of an inventory becomes an `outgoing` unit, which a [`Format`] writes.
//! On the way back, a [`Delivery`] reads either format into `incoming` units, and [`import()`]
//! stores their translations. The pages and the language file may both have changed in between:
//!
//! | Question | Answered by |
//! |---|---|
//! | Which of today's texts is this unit for? | `finder` |
//! | Which placeholder does this inline element stand for? | `alignment` |
//! | Did the translator touch this unit? | `stamp` |

mod alignment;
mod delivery;
mod finder;
mod format;
mod import;
mod incoming;
mod outgoing;
mod po;
mod stamp;
mod xliff;

pub use delivery::Delivery;
pub use format::Format;
pub use import::{Imported, import};

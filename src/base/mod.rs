//! What every other layer is made of: source text and its ranges, diagnostics, typed ids, limits,
//! threads and language tags.

pub mod diagnostic;
pub mod digest;
pub mod ids;
pub mod json;
pub mod language;
pub mod limits;
pub mod locale;
pub mod parallel;
pub mod run;
pub mod source;

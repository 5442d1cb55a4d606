//! One page through `prepare`, a translator and `generate`. A test reads as those three steps:
//!
//! ```text
//! page("<p>Tea").translate("Tea", "Tee").gives("<p>Tee");
//! ```

mod prepared;

mod embedded;
mod markup;
mod modifications;
mod safety;
mod sentences;

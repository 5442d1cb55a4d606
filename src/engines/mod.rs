//! Machine translation: five engines behind one trait, and all that they have in common.
//!
//! A [`Setup`] names an engine, and [`Setup::connect`] makes a [`Translator`] of it for one
//! [`Task`], which is a pair of languages. That translates one [`Text`] or many, and hands out only
//! what may stand in a page. Nothing here knows of language files.
//!
//! | Question | Answered by |
//! |---|---|
//! | What must an engine do, and how can it fail? | `engine` |
//! | Which address is asked, and does it get the key? | `address` |
//! | How do placeholders and variables survive? | `mask`, and `tags` for XML and HTML |
//! | When is a request repeated? | `http` |
//! | Which texts go together, and what if a request is too large? | `batches` |
//! | Is an answer good enough to store? | `check`, and `echoes` and `untranslated` for a model |
//! | Is it in the script that the language asks for? | `script` |

mod address;
mod apertium;
mod batches;
mod check;
mod command;
mod deepl;
mod echoes;
mod engine;
mod http;
mod libretranslate;
mod mask;
mod openai;
mod script;
mod setup;
mod tags;
mod task;
mod translator;
mod untranslated;

pub use address::{Given, ServerAddress};
pub use batches::{Allowance, Finished};
pub use check::check;
pub use command::CommandLine;
pub use engine::Stop;
pub use setup::{EngineName, Setup, no_engine};
pub use task::{Example, Formality, Task, Text, Texts};
pub use translator::Translator;

#[cfg(test)]
mod tests;

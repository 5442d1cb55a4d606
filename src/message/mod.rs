//! Messages: whole sentences as a translator sees them, with placeholders for their markup.
//!
//! ```text
//! page         <p>Read <a href="/terms">the terms</a>, {name}.<br></p>
//! message      Read <a1>the terms</a1>, {name}.
//! translation  {name}, lies <a1>die Bedingungen</a1>.
//! ```
//!
//! `<a1>` is a *placeholder*: it stands for markup that stays in the page, where a translator
//! cannot break it. `{name}` is a *variable*: code that is shown and written back as it is.
//!
//! | Step | Where |
//! |---|---|
//! | Decide which elements end a sentence, and whose text is for translating | `roles`, from the lists in `elements` |
//! | Find where each sentence starts and ends | `segment` |
//! | Turn a sentence's tokens into a [`Message`] | `sentence`, with `builder` and `variable` |
//! | Read a message that is written down without a page | `line` |
//! | Derive an id from its text | [`id`] |
//! | Check a translation against its message | `translation`, with `nesting`, `emptied` and `fault` |
//! | Give a translation the placeholders of a changed source | [`relabel`], with `counterparts` |
//! | Respell a stored translation for `code_placeholders` | [`hidden_code`] |
//!
//! Language files store ids and message texts. A change that moves a sentence's boundary, or spells
//! a message otherwise, therefore cuts existing translations off from their texts.

mod builder;
mod counterparts;
pub mod elements;
mod emptied;
mod fault;
pub mod hidden_code;
pub mod id;
mod line;
mod marked;
mod nesting;
mod placeholder;
pub mod pseudo;
pub mod relabel;
mod roles;
mod segment;
mod sentence;
mod source;
mod translation;
mod variable;
mod weight;

pub use builder::Spacing;
pub use fault::Fault;
pub use marked::{Marked, Part};
pub use placeholder::PlaceholderId;
pub use roles::{Roles, Segments, Treatment};
pub use segment::segment;
pub use sentence::{Holder, Sentence, SentenceMarkup};
pub use source::Message;
pub use weight::has_words;

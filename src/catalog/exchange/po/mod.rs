//! Writes and reads gettext's PO files.
//!
//! ```text
//! # Ask the lawyer.
//! # bob-0a1b2c3d-u4e5f6a7b-c8c9d0e1f
//! #. A note from the page
//! #: index.html:12
//! #, fuzzy
//! msgctxt "index.html#p.read-the-terms.text"
//! msgid "Read the <a1>terms</a1>"
//! msgstr "<a1>AGB</a1> lesen"
//! ```
//!
//! The context is the unit's id. Placeholders travel as the text that a language file has for them.
//!
//! The stamp is a translator's comment, since only those stay with a translation in every tool.
//! gettext drops flags that it does not know, and `msgmerge` takes `#.` lines from the template.

mod read;
mod string;
mod write;

pub(super) use read::read;
pub(super) use write::write;

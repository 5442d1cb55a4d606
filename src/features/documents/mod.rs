//! Documents: files other than pages that are written in each language, as `documents` asks.
//!
//! Most are *text documents*, such as feeds. A kind's reader lists the *fields* of a file: the ranges that hold a text, a
//! URL or a language tag. The texts become entries like a page's, and writing a language replaces
//! the fields and no other byte. A search index has no text of its own, and is made anew from the
//! translated pages.
//!
//! | Topic | Files |
//! |---|---|
//! | Telling a file's kind | `kind` |
//! | Finding the fields | `feed`, `web_manifest`, with `field` and `xml` |
//! | Turning fields into entries | `text_document` |
//! | Reusing the translations of pages | `reuse` |
//! | Writing a language | `write` |
//! | MkDocs' search | `search_index`, `sections`, `search_scripts` |
//!
//! To add a kind of text document, write a function that lists its fields, name it in `kind`, and add its
//! extension to `DOCUMENT_EXTENSIONS` in `catalog/key.rs`.

mod feed;
mod field;
mod kind;
mod reuse;
mod search_index;
pub mod search_scripts;
mod sections;
mod text_document;
mod web_manifest;
mod write;
mod xml;

pub use kind::CompiledDocument;
pub use reuse::{DocumentTexts, PageTextIndex, ReusableText, reusable_texts};
pub use text_document::TextDocument;
pub use write::DocumentWriter;

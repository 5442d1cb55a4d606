//! The items of `obsolete` that hold a translation.
//!
//! ```yaml
//! obsolete:
//!   - {id: sale, page: index.html, original: Sale, text: Angebot}
//!   - {path: title, page: index.html, original: Shop, text: Laden, replaced: true}
//! ```

use super::key::Key;
use super::unit::{REPLACED, Unit};
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::yaml::Node;

/// An item of `obsolete` that holds a translation.
pub struct ObsoleteUnit<'d> {
    pub key: Key<'d>,
    pub unit: Unit<'d>,
    /// The path of the page that it was on. A unit that was shared has none.
    pub page_path: Option<&'d str>,
    /// Another translation took its place. It is kept for people to read, and never comes back.
    pub is_replaced: bool,
}

impl<'d> ObsoleteUnit<'d> {
    /// `None` is an item of another kind.
    pub fn read(item: Node<'d>, problems: &mut Diagnostics) -> Result<Option<Self>, Reported> {
        let Some(key) = key_of(item) else {
            return Ok(None);
        };
        let is_replaced = match item.get(REPLACED) {
            Some(value) => problems.record(value.flag())?,
            None => false,
        };

        Ok(Some(Self {
            key,
            unit: Unit::read(item, problems)?,
            page_path: item.get("page").and_then(Node::text),
            is_replaced,
        }))
    }
}

/// A text is named by its `id`, and any other unit by its `path`.
fn key_of(item: Node<'_>) -> Option<Key<'_>> {
    if let Some(path) = item.get("path").and_then(Node::text) {
        return Some(Key::parse(path));
    }
    let id = item.get("id")?.text()?;
    Some(Key::Text(id.into()))
}

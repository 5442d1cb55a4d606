//! A unit: one value of a language file, with the source that it translates.
//!
//! ```yaml
//! - id: add-to-cart
//!   original: Add to cart
//!   text: In den Warenkorb
//! ```

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use super::entry::Entry;
use super::key::{Key, can_be_listed};
use super::machine_mark::{MACHINE, engine_in};
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::source::{after, before};
use crate::files::{SitePath, composed};
use crate::message::relabel::{Original, relabel};
use crate::yaml::{Node, NodeId};

/// The key of a language file under which units apply to every page.
pub const SHARED: &str = "*";

/// The key of what people have remarked on a unit. Its `note`, in contrast, comes from the page.
pub(super) const COMMENT: &str = "comment";

/// The key that marks an item of `obsolete` as a translation that lost its place to another.
pub(super) const REPLACED: &str = "replaced";

/// The key that marks a shared unit as *common*: it is for its source under any key.
pub(super) const EVERYWHERE: &str = "everywhere";

const KEYS: [&str; 12] = [
    "id", "text", "original", "note", COMMENT, "review", "previous", "page", "path", REPLACED,
    EVERYWHERE, MACHINE,
];

/// Whether two texts differ at most in their Unicode normalization, which no reader can see.
pub(super) fn is_same_text(one: &str, other: &str) -> bool {
    one == other || composed(one) == composed(other)
}

/// One value of a language file.
#[derive(Clone, Copy)]
pub struct Unit<'d> {
    /// The map with `text` in it, or the bare value.
    pub node: Node<'d>,
    /// Where `text` is, or else the same as `node`.
    pub value: Node<'d>,
    /// The translation. `None` is a unit that nobody has filled in.
    pub text: Option<&'d str>,
    /// The source at the time of translating. Files written for the original Bob have none.
    pub original: Option<&'d str>,
    pub needs_review: bool,
    /// The engine that wrote `text`. There is none if a person has written or edited it.
    pub machine: Option<&'d str>,
    /// It has `everywhere: true`, which counts only under `"*"`.
    pub is_common: bool,
    /// It holds a `comment`, or keys that bob does not know, and so must not be dropped.
    pub has_other_keys: bool,
}

impl<'d> Unit<'d> {
    pub fn read(node: Node<'d>, problems: &mut Diagnostics) -> Result<Self, Reported> {
        let mut unit = Self {
            node,
            value: node,
            text: None,
            original: None,
            needs_review: false,
            machine: None,
            is_common: false,
            has_other_keys: false,
        };

        let mut mark = None;
        for (key, value) in node.entries() {
            match key.name() {
                "text" => unit.value = value,
                "original" => unit.original = problems.record(value.optional_text())?,
                "review" => unit.needs_review = problems.record(value.flag())?,
                EVERYWHERE => unit.is_common = problems.record(value.flag())?,
                MACHINE => mark = value.text(),
                COMMENT => unit.has_other_keys = true,
                name => unit.has_other_keys |= !KEYS.contains(&name),
            }
        }
        if unit.has_other_keys {
            // This warns of each key that bob does not know.
            node.fields(&KEYS, problems)?;
        }

        let is_map_without_text = node.is_map() && unit.value.id() == node.id();
        if !is_map_without_text {
            unit.text = problems.record(unit.value.optional_text())?;
        }
        if let (Some(mark), Some(text)) = (mark, unit.text) {
            unit.machine = engine_in(mark, text);
        }
        Ok(unit)
    }

    /// Reads a bare value, or a map that has `text` or `original`.
    pub(super) fn read_value(node: Node<'d>, problems: &mut Diagnostics) -> Result<Self, Reported> {
        if node.is_map() && node.get("text").is_none() && node.get("original").is_none() {
            return Err(problems.fail(node.not_text()));
        }
        Self::read(node, problems)
    }

    /// What tells it from the other units of the same parsed file.
    pub fn position(&self) -> NodeId {
        self.node.id()
    }

    /// Whether it holds a translation that is more than an empty text.
    pub fn is_filled(&self) -> bool {
        self.text.is_some_and(|text| !text.is_empty())
    }

    /// Whether it is for this source text. A unit that does not say is taken to be.
    pub fn is_for(&self, source: &str) -> bool {
        self.original
            .is_none_or(|original| is_same_text(original, source))
    }

    /// Its translation, with the placeholders of a text that may have other words than `original`.
    pub fn text_for(&self, entry: &Entry) -> Option<Cow<'d, str>> {
        let own = Original {
            text: self.original.unwrap_or_default(),
            note: self.note(),
        };
        Some(relabel(self.text?, own, entry.original()))
    }

    /// The source that a translation under review was made for. Its placeholders are those of
    /// `original` all the same.
    pub fn previous(&self) -> Option<&'d str> {
        if !self.needs_review {
            return None;
        }
        self.node.get("previous")?.text()
    }

    pub fn note(&self) -> Option<&'d str> {
        self.node.get("note")?.text()
    }

    /// The lines of its `comment`.
    pub fn comments(&self) -> Vec<&'d str> {
        let mut lines = Vec::new();
        if let Some(comment) = self.node.get(COMMENT) {
            // A person may just as well write a list.
            for text in comment.items().filter_map(Node::text) {
                lines.extend(comment_lines(text));
            }
        }
        lines
    }
}

/// Splits a comment into the lines that are stored, exported and compared one by one.
pub(super) fn comment_lines(comment: &str) -> impl Iterator<Item = &str> {
    let lines = comment.split(['\r', '\n']).map(str::trim);
    lines.filter(|line| !line.is_empty())
}

/// The public name of a unit, by which programs outside bob refer to it: `PAGE#PATH`, as in
/// `shop/index.html#p.add-to-cart.text`, or `*#PATH` for a unit that all pages share.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct UnitId {
    /// `None` is a shared unit.
    pub page: Option<SitePath>,
    pub key: Key<'static>,
}

/// A text that names no unit.
#[derive(Debug, thiserror::Error)]
#[error("`{0}` is not a unit's id such as index.html#title")]
pub struct NotAUnitId(String);

impl FromStr for UnitId {
    type Err = NotAUnitId;

    fn from_str(text: &str) -> Result<Self, NotAUnitId> {
        // Both parts may hold a `#`, so each one is tried. The first counts that has a page before it
        // and a key of bob's own after it, and otherwise the first that has a page before it.
        let mut with_custom_key = None;

        for (offset, _) in text.match_indices('#') {
            let scope = before(text, offset);
            let page = match scope.parse::<SitePath>() {
                _ if scope == SHARED => None,
                Ok(page) if can_be_listed(&page) => Some(page),
                _ => continue,
            };

            let key = Key::parse(after(text, offset + 1)).into_owned();
            if !matches!(key, Key::Custom(_)) {
                return Ok(Self { page, key });
            }
            with_custom_key.get_or_insert(Self { page, key });
        }
        with_custom_key.ok_or_else(|| NotAUnitId(text.to_owned()))
    }
}

impl fmt::Display for UnitId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scope = self.page.as_ref().map_or(SHARED, SitePath::as_str);
        write!(f, "{scope}#{}", self.key)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_id_is_read_as_it_was_written() {
        for (text, page, path) in [
            ("*#title", None, "title"),
            ("a.html#b.html#title", Some("a.html#b.html"), "title"),
            (
                "a.html#links.b.html#top",
                Some("a.html"),
                "links.b.html#top",
            ),
            ("c#/a.html#p.go.text", Some("c#/a.html"), "p.go.text"),
            (
                "a.html#translations/x/#1",
                Some("a.html"),
                "translations/x/#1",
            ),
        ] {
            let id: UnitId = text.parse().unwrap();

            assert_eq!(id.page.as_ref().map(SitePath::as_str), page);
            assert_eq!(id.key, Key::parse(path));
            assert_eq!(id.to_string(), text);
        }
        assert!("style.css#title".parse::<UnitId>().is_err());
    }
}

//! Tells where a page shows each of its entries, for the editor of `bob serve`.

use super::compile::Template;
use super::slot::{Slot, SlotKind};
use crate::base::source::{after, before};
use crate::catalog::Entry;
use crate::html::AttributePlace;

/// One place in a page that shows an entry.
pub struct ShownEntry<'t> {
    pub entry: &'t Entry,
    /// Where it starts in the page's source.
    pub offset: usize,
    /// The attribute that holds it. Without one, it is the content of an element.
    pub attribute: Option<&'t str>,
}

impl Template {
    /// The uses in markup, in the order of the source. The strings of scripts are not among them.
    pub fn uses(&self) -> impl Iterator<Item = ShownEntry<'_>> {
        self.slots.iter().filter_map(|slot| self.use_in(slot))
    }

    fn use_in<'t>(&'t self, slot: &'t Slot) -> Option<ShownEntry<'t>> {
        let (entry, attribute) = match &slot.kind {
            SlotKind::Content { entry, .. } => (entry, None),
            SlotKind::Attribute { entry, place } => (entry, Some(self.name_of(place))),
            _ => return None,
        };
        Some(ShownEntry {
            entry: &self.entries[*entry],
            offset: slot.span.start(),
            attribute,
        })
    }

    /// A template keeps no tree, so the name is read from the source before the value.
    fn name_of<'t>(&'t self, place: &'t AttributePlace) -> &'t str {
        let value = match place {
            AttributePlace::Absent { name, .. } => return name,
            AttributePlace::Present { value, .. } => value,
        };

        let is_delimiter = |c: char| c.is_ascii_whitespace() || matches!(c, '"' | '\'' | '=' | '/');
        let through_name = before(self.file().text(), value.start()).trim_end_matches(is_delimiter);
        let start = through_name.rfind(is_delimiter).map_or(0, |at| at + 1);
        after(through_name, start)
    }
}

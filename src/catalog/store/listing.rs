//! Lists one text in a file as it is today, for a translation that cannot wait for an update of the
//! whole file.
//!
//! A new unit goes at the end of its section. A later update keeps it like any other.

use super::{NewObsolete, NewTranslation, Store};
use crate::catalog::source_page::EMBEDDED_TYPE;
use crate::catalog::{Author, Entry, Key, SHARED, Unit, UnitId};
use crate::files::SitePath;
use crate::yaml::{Draft, EntryId, Node, OwnedValue, Spot};

impl<'d> Store<'d> {
    /// Gives a unit a person's translation of today's source, which it may not know yet.
    pub fn revise(&mut self, unit: &Unit<'d>, page: &SitePath, entry: &'d Entry, text: String) {
        // The translation of an earlier source is kept, as an update would have kept it.
        if !unit.is_for(entry.source())
            && unit.text.is_some()
            && let Some(earlier_source) = unit.original
        {
            let id = UnitId {
                page: Some(page.clone()),
                key: entry.key.clone(),
            };
            self.add_obsolete(NewObsolete::of(unit, id, earlier_source));
        }

        self.set_original(unit, entry.source());
        let translation = NewTranslation {
            text,
            needs_review: false,
            author: Author::Person,
        };
        self.set(unit, translation);
    }

    /// Makes a unit say that it is for this source.
    fn set_original(&mut self, unit: &Unit<'d>, source: &'d str) {
        if unit.original.is_some() && unit.is_for(source) {
            return;
        }

        let entry = self.draft.entry_of(unit.node);
        self.draft
            .put(entry, Spot::Last, "original", OwnedValue::text(source));
        if !unit.node.is_map() {
            // A bare value has just become a map, in which it needs a key.
            self.draft
                .put(entry, Spot::Last, "text", OwnedValue::optional(unit.text));
        }
    }

    /// Adds a person's translation under a page, or without one under `"*"`. That scope must have
    /// no unit with the entry's key.
    pub fn add(&mut self, page: Option<&'d SitePath>, entry: &'d Entry, text: String) {
        self.changed += 1;

        let data = self.data;
        let listed = match page {
            Some(page) => data.page(page),
            None => data.yaml().root().get(SHARED),
        };
        let scope = match listed {
            Some(node) => self.draft.entry_of(node),
            None => self.add_scope(page),
        };
        let unit = self.add_empty_unit(scope, listed, &entry.key);

        let mut fields = Vec::new();
        if let Some(note) = entry.note.as_deref() {
            fields.push(("note", OwnedValue::text(note)));
        }
        fields.push(("original", OwnedValue::text(entry.source())));
        fields.push(("text", OwnedValue::text(text)));
        for (key, value) in fields {
            self.draft.put(unit, Spot::Last, key, value);
        }
    }

    fn add_scope(&mut self, page: Option<&'d SitePath>) -> EntryId {
        let data = self.data;
        let spot = match (page, data.pages().last()) {
            (None, _) => Spot::First,
            (Some(_), Some(last)) => Spot::After(self.draft.entry_of(last.value)),
            (Some(_), None) => Spot::Last,
        };
        let name = page.map_or(SHARED, SitePath::as_str);
        let scope = self.draft.put(Draft::ROOT, spot, name, OwnedValue::Null);

        if page.is_some()
            && let Some(language) = data.language()
        {
            self.draft.put(
                scope,
                Spot::First,
                "lang",
                OwnedValue::text(language.to_string()),
            );
        }
        scope
    }

    /// `listed` is what the file has for the scope.
    fn add_empty_unit(&mut self, scope: EntryId, listed: Option<Node>, key: &'d Key) -> EntryId {
        let section = self.draft.child_or_add(scope, Spot::Last, key.section());
        let items = listed.and_then(|scope| scope.get(key.section()));

        match key {
            Key::Meta(name) => self.draft.child_or_add(section, Spot::Last, name),
            Key::Text(id) => self.item_or_add(section, None, id),
            Key::Link(_, id, field) => {
                let item = self.item_or_add(section, items, id);
                self.draft.child_or_add(item, Spot::Last, field.data_key())
            }
            Key::Embedded(steps) => {
                let id = steps.first().map_or("", String::as_str);
                let block = self.item_or_add(section, items, id);
                if self.draft.child(block, "type").is_none() {
                    self.draft
                        .put(block, Spot::Last, "type", OwnedValue::text(EMBEDDED_TYPE));
                }

                let mut unit = self.draft.child_or_add(block, Spot::Last, "translations");
                for step in steps.iter().skip(1) {
                    unit = self.draft.child_or_add(unit, Spot::Last, step);
                }
                unit
            }
            Key::Title | Key::Lang | Key::Custom(_) => section,
        }
    }

    /// `items` is what the file has in the section.
    fn item_or_add(&mut self, section: EntryId, items: Option<Node>, id: &'d str) -> EntryId {
        let has_id = |item: &Node| item.get("id").and_then(Node::text) == Some(id);
        if let Some(item) = items.and_then(|items| items.items().find(has_id)) {
            return self.draft.entry_of(item);
        }

        let item = OwnedValue::map([("id", OwnedValue::text(id))]);
        self.draft.insert(section, Spot::Last, None, item)
    }
}

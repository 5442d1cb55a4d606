//! The outline of a language file: finds or adds the page, section and item that a unit stands in.
//!
//! ```yaml
//! a.html:             # a scope
//!   images:           # a section
//!     - id: pot-png   # an item
//!       alt: Topf     # a unit
//! ```

use std::borrow::Cow;
use std::cmp::Reverse;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::contents::{ExistingContents, Listing, ObsoletePage};
use super::existing::ScopeId;
use crate::base::ids::IdVec;
use crate::base::language::Language;
use crate::catalog::scope::SECTIONS;
use crate::catalog::source_page::EMBEDDED_TYPE;
use crate::catalog::{Key, OBSOLETE, PageId, Pages, SHARED};
use crate::files::SitePath;
use crate::yaml::{Draft, EntryId, Node, OwnedValue, Spot};

/// Something in the file. Opening it for editing takes time, so that waits until an edit needs it.
#[derive(Clone, Copy)]
pub enum Handle<'a> {
    Unopened(Node<'a>),
    Opened(EntryId),
}

/// Where a new unit goes.
pub struct Vacancy<'a> {
    pub parent: EntryId,
    pub spot: Spot,
    /// Its key in the parent. A unit in a list has none.
    pub key: Option<Cow<'a, str>>,
}

impl<'a> Vacancy<'a> {
    fn in_map(parent: EntryId, spot: Spot, key: &'a str) -> Self {
        Self {
            parent,
            spot,
            key: Some(key.into()),
        }
    }
}

/// A language file that is being edited, with the places of its scopes and items.
pub struct EditedFile<'a> {
    pub draft: Draft<'a>,
    /// What most of the file's exports put before the page's path, such as `de/`.
    pub usual_export_prefix: String,
    /// The entries that were taken away, which may have left their parents empty.
    pub vacated: Vec<EntryId>,
    contents: &'a ExistingContents<'a>,
    shared: Option<Handle<'a>>,
    pages: IdVec<PageId, Handle<'a>>,
    obsolete: Option<EntryId>,
    /// The items of each section that was looked into, by their ids.
    items: FxHashMap<EntryId, FxHashMap<&'a str, Handle<'a>>>,
}

impl<'a> EditedFile<'a> {
    /// Starts the edit by listing every page of the site under its present path.
    pub fn new(contents: &'a ExistingContents<'a>, language: &Language, pages: &Pages<'a>) -> Self {
        let mut outline = Self {
            draft: Draft::new(contents.data.yaml()),
            usual_export_prefix: usual_export_prefix(contents, language),
            vacated: Vec::new(),
            contents,
            shared: contents.shared.node.map(Handle::Unopened),
            pages: IdVec::default(),
            obsolete: None,
            items: FxHashMap::default(),
        };

        let mut previous = outline.shared;
        for (id, page) in pages.iter() {
            let handle = match contents.listing_of(id) {
                Some(listing) => {
                    outline.follow_rename(listing, page.path);
                    Handle::Unopened(listing.node)
                }
                None => Handle::Opened(outline.add_page(page.path, previous, language)),
            };
            outline.pages.push(handle);
            previous = Some(handle);
        }
        outline
    }

    fn follow_rename(&mut self, listing: &Listing<'a>, path: &'a SitePath) {
        if listing.path.composed() == path.composed() {
            return;
        }
        let page = self.draft.entry_of(listing.node);
        self.draft.rename(page, Some(path.as_str().into()));

        if let Some(prefix) = export_prefix(listing) {
            let export = OwnedValue::text(format!("{prefix}{path}"));
            self.draft.put(page, Spot::First, "export", export);
        }
    }

    fn add_page(
        &mut self,
        path: &'a SitePath,
        after: Option<Handle>,
        language: &Language,
    ) -> EntryId {
        let spot = self.spot_after(after);
        if let Some(&obsolete) = self.contents.obsolete_pages.get(path.as_str()) {
            return self.restore_page(obsolete, path, spot);
        }

        let mut settings = vec![("lang", OwnedValue::text(language.to_string()))];
        // A document keeps its path in every language.
        if path.is_page() {
            let export = format!("{}{path}", self.usual_export_prefix);
            settings.insert(0, ("export", OwnedValue::text(export)));
        }
        let key = Some(path.as_str().into());
        self.draft
            .insert(Draft::ROOT, spot, key, OwnedValue::map(settings))
    }

    /// Gives a page that is back the settings that it had.
    fn restore_page(&mut self, obsolete: ObsoletePage, path: &'a SitePath, spot: Spot) -> EntryId {
        let item = self.draft.entry_of(obsolete.item);
        let settings = self.draft.entry_of(obsolete.settings);
        let key = Some(path.as_str().into());

        let page = self.draft.relocate(settings, Draft::ROOT, spot, key);
        self.draft.merge_into(item, page);
        self.vacated.push(item);
        page
    }

    pub fn open(&mut self, handle: Handle) -> EntryId {
        match handle {
            Handle::Unopened(node) => self.draft.entry_of(node),
            Handle::Opened(entry) => entry,
        }
    }

    fn spot_after(&mut self, previous: Option<Handle>) -> Spot {
        match previous {
            Some(previous) => Spot::After(self.open(previous)),
            None => Spot::First,
        }
    }

    /// The list under `obsolete`, which is added if the file has none.
    pub fn obsolete_list(&mut self) -> EntryId {
        let list = match self.obsolete {
            Some(list) => list,
            None => self.draft.child_or_add(Draft::ROOT, Spot::Last, OBSOLETE),
        };
        self.obsolete = Some(list);
        self.draft.ensure_list(list);
        list
    }

    /// Adds whatever a new unit has to stand in. `after` is the unit before it in its section.
    pub fn vacancy_for(
        &mut self,
        scope: ScopeId,
        key: &'a Key<'a>,
        after: Option<Handle>,
    ) -> Vacancy<'a> {
        let scope_entry = self.scope_entry(scope);
        let spot = self.spot_for_section(scope_entry, key.section());
        if *key == Key::Title {
            return Vacancy::in_map(scope_entry, spot, key.section());
        }

        let section = self.draft.child_or_add(scope_entry, spot, key.section());
        if let Key::Meta(name) = key {
            return Vacancy::in_map(section, self.spot_after(after), name);
        }

        self.draft.ensure_list(section);
        match key {
            Key::Link(_, id, field) => {
                let item = self.item_or_add(scope, section, key, id, after);
                Vacancy::in_map(item, Spot::Last, field.data_key())
            }
            Key::Embedded(steps) => {
                let id = steps.first().map_or("", String::as_str);
                let block = self.item_or_add(scope, section, key, id, after);
                self.vacancy_in_json(block, steps)
            }
            _ => Vacancy {
                parent: section,
                spot: self.spot_after(after),
                key: None,
            },
        }
    }

    /// `steps` are the block's id and the keys that lead to the string.
    fn vacancy_in_json(&mut self, block: EntryId, steps: &'a [String]) -> Vacancy<'a> {
        let mut parent = block;
        let mut key = "translations";

        for step in steps.iter().skip(1) {
            parent = self.draft.child_or_add(parent, Spot::Last, key);
            key = step;
        }
        Vacancy::in_map(parent, Spot::Last, key)
    }

    fn scope_entry(&mut self, scope: ScopeId) -> EntryId {
        let handle = match scope {
            ScopeId::Page(page) => self.pages[page],
            ScopeId::Shared => *self.shared.get_or_insert_with(|| {
                let key = Some(SHARED.into());
                let added = self
                    .draft
                    .insert(Draft::ROOT, Spot::First, key, OwnedValue::Null);
                Handle::Opened(added)
            }),
        };
        self.open(handle)
    }

    /// The spot after the last section that bob would write before this one.
    fn spot_for_section(&mut self, scope: EntryId, name: &str) -> Spot {
        let mut spot = Spot::First;

        for earlier in SECTIONS.iter().take_while(|section| **section != name) {
            if let Some(section) = self.draft.child(scope, earlier) {
                spot = Spot::After(section);
            }
        }
        spot
    }

    /// The item with this id, for the image, anchor or JSON block that `key` belongs to.
    fn item_or_add(
        &mut self,
        scope: ScopeId,
        section: EntryId,
        key: &Key,
        id: &'a str,
        after: Option<Handle>,
    ) -> EntryId {
        let items = self
            .items
            .entry(section)
            .or_insert_with(|| existing_items(self.contents, scope, key.section()));
        if let Some(&item) = items.get(id) {
            return self.open(item);
        }

        let mut fields = vec![("id", OwnedValue::text(id))];
        if matches!(key, Key::Embedded(_)) {
            fields.push(("type", OwnedValue::text(EMBEDDED_TYPE)));
        }
        let spot = self.spot_after_item_of(after, section);
        let item = self
            .draft
            .insert(section, spot, None, OwnedValue::map(fields));

        let items = self.items.entry(section).or_default();
        items.insert(id, Handle::Opened(item));
        item
    }

    /// The spot after the item that holds this unit.
    fn spot_after_item_of(&mut self, unit: Option<Handle>, section: EntryId) -> Spot {
        let Some(unit) = unit else {
            return Spot::First;
        };
        let unit = self.open(unit);
        let item = self.draft.ancestor_in(unit, section);
        item.map_or(Spot::First, Spot::After)
    }
}

fn existing_items<'a>(
    contents: &ExistingContents<'a>,
    scope: ScopeId,
    section: &str,
) -> FxHashMap<&'a str, Handle<'a>> {
    let scope = match scope {
        ScopeId::Shared => contents.shared.node,
        ScopeId::Page(page) => contents.listing_of(page).map(|listing| listing.node),
    };

    let mut items = FxHashMap::default();
    if let Some(list) = scope.and_then(|scope| scope.get(section)) {
        for item in list.items() {
            if let Some(id) = item.get("id").and_then(Node::text) {
                items.insert(id, Handle::Unopened(item));
            }
        }
    }
    items
}

/// The first of the most common prefixes, or else the language's folder.
fn usual_export_prefix(contents: &ExistingContents, language: &Language) -> String {
    let mut counts = IndexMap::<&str, usize>::new();
    for prefix in contents.listings.values().filter_map(export_prefix) {
        *counts.entry(prefix).or_default() += 1;
    }

    match counts.into_iter().min_by_key(|&(_, count)| Reverse(count)) {
        Some((prefix, _)) => prefix.to_owned(),
        None => format!("{language}/"),
    }
}

/// The folder that a page's `export` puts before its path, unless it gives the page another name.
pub fn export_prefix<'a>(listing: &Listing<'a>) -> Option<&'a str> {
    let export = listing.node.get("export")?.text()?;
    let prefix = export.strip_suffix(listing.path.as_str())?;

    let is_folder = prefix.is_empty() || prefix.ends_with('/');
    is_folder.then_some(prefix)
}

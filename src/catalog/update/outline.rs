//! The frame of a language file: finds or adds the page, section and item that a unit stands in.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::Page;
use super::stock::{Home, Listed, PAGE_DATA, Scopes};
use crate::base::language::Language;
use crate::catalog::scope::SECTIONS;
use crate::catalog::source_page::EMBEDDED_TYPE;
use crate::catalog::{DataFile, Key, OBSOLETE, SHARED};
use crate::yaml::{Draft, EntryId, Node, Spot, Value};

/// Something in the file that is opened for editing only if an edit needs it.
#[derive(Clone, Copy)]
pub enum Handle<'a> {
    Read(Node<'a>),
    Entry(EntryId),
}

pub struct Outline<'a> {
    pub draft: Draft<'a>,
    data: &'a DataFile,
    scopes: &'a Scopes<'a>,
    homes: FxHashMap<Home, Handle<'a>>,
    /// By list, its items by id.
    items: FxHashMap<EntryId, FxHashMap<&'a str, Handle<'a>>>,
    /// What the file's exports mostly put before the page's path.
    prefix: String,
    vacated: Vec<EntryId>,
}

impl<'a> Outline<'a> {
    /// Lists every page of the site, under its present name.
    pub fn new(
        data: &'a DataFile,
        scopes: &'a Scopes<'a>,
        language: &Language,
        pages: &[Page<'a>],
    ) -> Self {
        let mut prefixes = indexmap::IndexMap::<&str, usize>::new();
        for prefix in scopes.listed.iter().filter_map(export_prefix) {
            *prefixes.entry(prefix).or_default() += 1;
        }
        let prefix = prefixes
            .into_iter()
            .rev()
            .max_by_key(|(_, count)| *count)
            .map_or_else(|| format!("{language}/"), |(prefix, _)| prefix.to_owned());
        let mut outline = Self {
            draft: Draft::new(data.yaml()),
            data,
            scopes,
            homes: FxHashMap::default(),
            items: FxHashMap::default(),
            prefix,
            vacated: Vec::new(),
        };
        let mut previous = scopes.shared.node.map(Handle::Read);
        outline
            .homes
            .extend(previous.map(|shared| (Home::Shared, shared)));
        for (index, page) in pages.iter().enumerate() {
            let handle = match scopes
                .own(index)
                .and_then(|listed| Some((listed, listed.scope.node?)))
            {
                Some((listed, node)) => outline.follow_rename(listed, node, page),
                None => outline.add_page(page, previous, language),
            };
            outline.homes.insert(Home::Page(index), handle);
            previous = Some(handle);
        }
        outline
    }

    pub fn entry(&mut self, handle: Handle) -> EntryId {
        match handle {
            Handle::Read(node) => self.draft.entry_of(node),
            Handle::Entry(id) => id,
        }
    }

    pub fn spot_after(&mut self, previous: Option<Handle>) -> Spot {
        previous.map_or(Spot::First, |previous| Spot::After(self.entry(previous)))
    }

    fn follow_rename(
        &mut self,
        listed: &Listed<'a>,
        node: Node<'a>,
        page: &Page<'a>,
    ) -> Handle<'a> {
        if listed.path.composed() != page.path.composed() {
            let entry = self.draft.entry_of(node);
            self.draft.rename(entry, Some(page.path.as_str().into()));
            if let Some(prefix) = export_prefix(listed) {
                self.draft.put(
                    entry,
                    Spot::First,
                    "export",
                    Value::text(format!("{prefix}{}", page.path)),
                );
            }
        }
        Handle::Read(node)
    }

    fn add_page(
        &mut self,
        page: &Page<'a>,
        previous: Option<Handle>,
        language: &Language,
    ) -> Handle<'a> {
        let (spot, name) = (
            self.spot_after(previous),
            Some(Cow::from(page.path.as_str())),
        );
        let shelved = self
            .scopes
            .shelved_pages
            .get(page.path.as_str())
            .and_then(|item| Some((*item, item.get(PAGE_DATA)?)));
        if let Some((item, settings)) = shelved {
            let (item, settings) = (self.draft.entry_of(item), self.draft.entry_of(settings));
            let entry = self.draft.relocate(settings, Draft::ROOT, spot, name);
            self.draft.merge_into(item, entry);
            self.vacated.push(item);
            return Handle::Entry(entry);
        }
        let export = Value::text(format!("{}{}", self.prefix, page.path));
        let settings = Value::map([
            ("export", export),
            ("lang", Value::text(language.to_string())),
        ]);
        Handle::Entry(self.draft.insert(Draft::ROOT, spot, name, settings))
    }

    fn home(&mut self, home: Home) -> EntryId {
        let handle = self.homes.get(&home).copied();
        let handle = handle.unwrap_or_else(|| {
            Handle::Entry(self.draft.insert(
                Draft::ROOT,
                Spot::First,
                Some(SHARED.into()),
                Value::Null,
            ))
        });
        self.homes.insert(home, handle);
        self.entry(handle)
    }

    /// After the last section that bob would write before `name`.
    fn spot_for_section(&mut self, home: EntryId, name: &str) -> Spot {
        let earlier = SECTIONS.iter().take_while(|section| **section != name);
        earlier
            .filter_map(|section| self.draft.child(home, section))
            .last()
            .map_or(Spot::First, Spot::After)
    }

    fn ensure(&mut self, parent: EntryId, spot: Spot, name: &'a str) -> EntryId {
        self.draft.ensure_map(parent);
        self.draft.child(parent, name).unwrap_or_else(|| {
            self.draft
                .insert(parent, spot, Some(name.into()), Value::Null)
        })
    }

    /// The item of an image, an anchor or a JSON block.
    fn item(
        &mut self,
        home: Home,
        (name, list): (&str, EntryId),
        id: &'a str,
        previous: Option<Handle>,
        blank: Value<'a>,
    ) -> EntryId {
        let scope = if let Home::Page(page) = home {
            self.scopes.own(page).map(|listed| &listed.scope)
        } else {
            Some(&self.scopes.shared)
        };
        let items = self.items.entry(list).or_insert_with(|| {
            let nodes = scope
                .and_then(|scope| scope.node?.get(name))
                .into_iter()
                .flat_map(Node::items);
            nodes
                .filter_map(|item| Some((item.get("id")?.text()?, Handle::Read(item))))
                .collect()
        });
        if let Some(found) = items.get(id).copied() {
            return self.entry(found);
        }
        let previous = previous
            .map(|unit| self.entry(unit))
            .and_then(|unit| self.draft.ancestor_in(unit, list));
        let item = self
            .draft
            .insert(list, previous.map_or(Spot::First, Spot::After), None, blank);
        self.items
            .entry(list)
            .or_default()
            .insert(id, Handle::Entry(item));
        item
    }

    /// Where a new unit goes: its parent, its place there, and its key. `previous` is the unit
    /// before it in the same section.
    pub fn make_room(
        &mut self,
        home: Home,
        key: &'a Key<'a>,
        previous: Option<Handle>,
    ) -> (EntryId, Spot, Option<Cow<'a, str>>) {
        let (page, name) = (self.home(home), key.section());
        let spot = self.spot_for_section(page, name);
        if *key == Key::Title {
            return (page, spot, Some(name.into()));
        }
        let section = self.ensure(page, spot, name);
        if !matches!(key, Key::Meta(_)) {
            self.draft.ensure_list(section);
        }
        match key {
            Key::Meta(name) => (
                section,
                self.spot_after(previous),
                Some(name.as_ref().into()),
            ),
            Key::Link(_, id, field) => {
                let item = self.item(
                    home,
                    (name, section),
                    id,
                    previous,
                    Value::map([("id", Value::text(&**id))]),
                );
                (item, Spot::Last, Some(field.data_key().into()))
            }
            Key::Embedded(steps) => {
                let id = steps.first().map_or("", String::as_str);
                let blank = Value::map([
                    ("id", Value::text(id)),
                    ("type", Value::text(EMBEDDED_TYPE)),
                ]);
                let (mut parent, mut name) = (
                    self.item(home, (name, section), id, previous, blank),
                    "translations",
                );
                for step in steps.iter().skip(1) {
                    (parent, name) = (self.ensure(parent, Spot::Last, name), step);
                }
                (parent, Spot::Last, Some(name.into()))
            }
            _ => (section, self.spot_after(previous), None),
        }
    }

    pub fn obsolete(&mut self) -> EntryId {
        let handle = self.homes.get(&Home::Obsolete).copied();
        let list = handle
            .map(|list| self.entry(list))
            .unwrap_or_else(|| self.ensure(Draft::ROOT, Spot::Last, OBSOLETE));
        self.homes.insert(Home::Obsolete, Handle::Entry(list));
        self.draft.ensure_list(list);
        list
    }

    /// Removes what has become empty around an entry that was taken away. A page stays.
    fn prune(&mut self, taken: EntryId) {
        let mut at = taken;
        while let Some(container) = self
            .draft
            .parent(at)
            .filter(|&parent| parent != Draft::ROOT)
        {
            let is_item = self.draft.key(container).is_none();
            let is_page = self.draft.parent(container) == Some(Draft::ROOT)
                && !matches!(self.draft.key(container), Some(SHARED | OBSOLETE));
            if is_page
                || !self.draft.holds_only(
                    container,
                    if is_item {
                        &["id", "note", "type"]
                    } else {
                        &[]
                    },
                )
            {
                return;
            }
            self.draft.remove(container);
            at = container;
        }
    }

    /// Clears away what the departure of these entries has emptied, and the pages that are gone.
    pub fn retire_units(&mut self, vacated: &[EntryId]) {
        let mut seen = rustc_hash::FxHashSet::default();
        let (from_obsolete, others): (Vec<_>, Vec<_>) = (vacated
            .iter()
            .chain(&std::mem::take(&mut self.vacated))
            .copied())
        .filter(|&entry| seen.insert(self.draft.parent(entry)))
        .partition(|&entry| {
            self.draft
                .parent(entry)
                .is_some_and(|list| self.draft.key(list) == Some(OBSOLETE))
        });
        others.into_iter().for_each(|entry| self.prune(entry));
        self.retire_pages();
        from_obsolete
            .into_iter()
            .for_each(|entry| self.prune(entry));
    }

    /// What someone set for a page that is gone is kept under `obsolete`.
    fn retire_pages(&mut self) {
        let language = self.data.language();
        for (listed, node) in self
            .scopes
            .listed
            .iter()
            .filter(|listed| listed.page.is_none())
            .filter_map(|listed| Some((listed, listed.scope.node?)))
        {
            let entry = self.draft.entry_of(node);
            let has_usual_export = node.get("export").is_none_or(|export| {
                export.is_null() || export_prefix(listed) == Some(&self.prefix)
            });
            let has_usual_lang = node
                .get("lang")
                .and_then(Node::text)
                .is_none_or(|lang| lang.parse().ok() == language);
            let blank = node
                .entries()
                .filter(|(_, value)| value.text().is_none() && value.members().is_empty())
                .map(|(key, _)| key.name());
            let usual: Vec<_> = blank
                .filter(|name| SECTIONS.contains(name))
                .chain(["export", "lang"])
                .collect();
            if has_usual_export && has_usual_lang && self.draft.holds_only(entry, &usual) {
                self.draft.remove(entry);
            } else {
                let list = self.obsolete();
                let item = self.draft.insert(
                    list,
                    Spot::Last,
                    None,
                    Value::map([("page", Value::text(listed.path.as_str()))]),
                );
                self.draft
                    .relocate(entry, item, Spot::Last, Some(PAGE_DATA.into()));
            }
        }
    }
}

/// What the page's `export` puts before its path, unless it gives the page another name.
fn export_prefix<'a>(listed: &Listed<'a>) -> Option<&'a str> {
    let prefix = listed
        .scope
        .node?
        .get("export")?
        .text()?
        .strip_suffix(listed.path.as_str())?;
    (prefix.is_empty() || prefix.ends_with('/')).then_some(prefix)
}

//! Lists a site's texts, each once, with what one language file has for them.
//!
//! This is the view that a translator has: a footer on a thousand pages is one item with a
//! thousand uses.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::coverage::{Counted, Coverage};
use super::entry::{Entry, Page, PageId, Pages};
use super::file::DataFile;
use super::key::Key;
use super::resolve::{MachineText, Resolution, Resolver, State, UsedUnits};
use super::scope::Scope;
use super::unit::{Unit, UnitId};
use crate::base::diagnostic::{Diagnostics, Place};
use crate::base::ids::IdVec;
use crate::base::language::Language;
use crate::base::source::Span;
use crate::yaml::NodeId;

/// The scopes of one language file, lined up with the pages of the site.
pub struct SiteScopes<'d> {
    pub shared: Scope<'d>,
    pub own: IdVec<PageId, Scope<'d>>,
    /// The same for each file that the language inherits from, the nearest first.
    parents: Vec<Self>,
}

impl<'d> SiteScopes<'d> {
    pub fn read(
        data: &'d DataFile,
        parents: &[&'d DataFile],
        pages: &Pages,
        problems: &mut Diagnostics,
    ) -> Self {
        let shared = data.shared(problems);
        let own = problems.par_map(pages.as_slice(), |page, problems| {
            Scope::read(data.page(page.path), problems)
        });
        let read_parent = |&parent: &&'d DataFile| Self::read(parent, &[], pages, problems);

        Self {
            shared,
            own: own.into(),
            parents: parents.iter().map(read_parent).collect(),
        }
    }

    fn resolver<'a>(&'a self, page: PageId, entries: &'a [Entry]) -> Resolver<'a, 'd> {
        let mut resolver = Resolver::new(&self.own[page], &self.shared, entries);
        for parent in &self.parents {
            resolver.inherit_from(&parent.own[page], &parent.shared);
        }
        resolver
    }

    /// The key under which the file lists the unit that an entry has resolved to.
    fn key_of<'a>(&'a self, entry: &'a Entry, resolution: &Resolution) -> &'a Key<'a> {
        if let Some((key, common)) = self.shared.common_unit(entry.source())
            && resolution.unit().map(Unit::position) == Some(common.position())
        {
            return key;
        }
        &entry.key
    }
}

/// One page on which a text stands, and its first place there.
#[derive(Clone, Copy)]
pub struct Use<'a> {
    pub page: Page<'a>,
    pub span: Span,
}

/// A text that takes one translation, however many pages show it.
pub struct Item<'a> {
    pub entry: &'a Entry,
    /// The key of its unit. That of a common unit need not be the entry's.
    pub key: &'a Key<'a>,
    pub resolution: Resolution<'a, 'a>,
    pub first_use: Use<'a>,
    pub later_uses: Vec<Use<'a>>,
    is_needed: bool,
    is_shared: bool,
}

impl<'a> Item<'a> {
    /// Where its translation is, or would be typed.
    pub fn unit(&self) -> Option<&'a Unit<'a>> {
        self.resolution.unit()
    }

    pub fn id(&self) -> UnitId {
        let page = if self.is_shared {
            None
        } else {
            Some(self.first_use.page.path.clone())
        };
        UnitId {
            page,
            key: self.key.clone().into_owned(),
        }
    }

    /// Whether its unit is the one with its key under `"*"`.
    pub fn is_shared(&self) -> bool {
        self.is_shared
    }

    /// Whether it counts toward coverage.
    pub fn is_counted(&self) -> bool {
        self.counted().is_some()
    }

    fn counted(&self) -> Option<Counted<'a>> {
        let file = self.first_use.page.file;
        Counted::of(file, self.entry, self.is_needed, &self.resolution)
    }

    fn add_use(&mut self, here: Use<'a>, entry: &'a Entry, resolution: Resolution<'a, 'a>) {
        self.later_uses.push(here);

        // A text is covered only if each of its places inherits a translation.
        let is_gap = self.resolution.state == State::Inherited && !resolution.state.is_done();
        if is_gap {
            self.entry = entry;
            self.resolution = resolution;
        } else if self.entry.note.is_none() && entry.note.is_some() && entry.key != self.entry.key {
            // A title comes first, but it is the heading that tends to have the note.
            self.entry = entry;
        }
    }

    pub fn uses(&self) -> impl Iterator<Item = &Use<'a>> {
        std::iter::once(&self.first_use).chain(&self.later_uses)
    }

    /// Its unit, or else where it first stands in a page.
    pub fn place(&self) -> Place {
        match self.unit() {
            Some(unit) => unit.value.place(),
            None => Place::new(self.first_use.page.file, self.first_use.span),
        }
    }
}

/// What the uses of one item have in common.
#[derive(PartialEq, Eq, Hash)]
struct ItemIdentity<'a> {
    key: &'a Key<'a>,
    source: &'a str,
    is_repeat: bool,
    /// The position of the unit, if the file lists one.
    position: Option<NodeId>,
}

/// What a language needs, and whatever else its file sets.
pub struct Inventory<'a> {
    /// The texts in page order.
    pub items: Vec<Item<'a>>,
    pub used: UsedUnits,
}

impl<'a> Inventory<'a> {
    pub fn new(scopes: &'a SiteScopes<'a>, language: &Language, pages: &Pages<'a>) -> Self {
        Self::with(MachineText::Published, scopes, language, pages)
    }

    /// The same for a site that may withhold machine text.
    pub fn with(
        machine_text: MachineText,
        scopes: &'a SiteScopes<'a>,
        language: &Language,
        pages: &Pages<'a>,
    ) -> Self {
        let forms = language.plural_forms();
        let mut items = IndexMap::<_, Item, FxBuildHasher>::default();
        let mut used = UsedUnits::default();

        for (id, &page) in pages.iter() {
            let resolver = scopes.resolver(id, page.entries).with(machine_text);

            for entry in page.entries.iter().filter(|entry| entry.takes_a_unit()) {
                let resolution = resolver.resolve(entry);
                used.add(&resolution);

                let is_needed = entry.is_needed(&forms);
                let is_unset = matches!(resolution.state, State::Missing | State::Inherited);
                if is_unset && !is_needed {
                    continue;
                }

                let here = Use {
                    page,
                    span: entry.span,
                };
                let position = resolution.unit().map(Unit::position);
                let key = scopes.key_of(entry, &resolution);
                let identity = ItemIdentity {
                    key,
                    source: entry.source(),
                    is_repeat: entry.is_repeat,
                    position,
                };
                if let Some(item) = items.get_mut(&identity) {
                    item.add_use(here, entry, resolution);
                    continue;
                }

                let shared = scopes.shared.unit(key).map(Unit::position);
                let item = Item {
                    entry,
                    key,
                    resolution,
                    first_use: here,
                    later_uses: Vec::new(),
                    is_needed,
                    is_shared: position.is_some() && position == shared,
                };
                items.insert(identity, item);
            }
        }
        Self {
            items: items.into_values().collect(),
            used,
        }
    }

    pub fn coverage(&self) -> Coverage<'a> {
        let counted = self.items.iter().filter_map(Item::counted);
        Coverage::of(counted.collect())
    }
}

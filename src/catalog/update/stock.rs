//! Everything that a language file holds, as one list.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Page;
use crate::base::diagnostic::Diagnostics;
use crate::catalog::{DataFile, Key, Scope, Unit};
use crate::files::SitePath;
use crate::yaml::{Node, NodeId};

/// The key under which `obsolete` keeps what is left of a page that is gone.
pub const PAGE_DATA: &str = "data";

/// One page as the file lists it.
pub struct Listed<'d> {
    pub path: &'d SitePath,
    pub scope: Scope<'d>,
    /// The site's page that it is for, perhaps under a new name.
    pub page: Option<usize>,
}

pub struct Scopes<'d> {
    pub shared: Scope<'d>,
    pub listed: Vec<Listed<'d>>,
    /// By page of the site, its index in `listed`.
    by_page: Vec<Option<usize>>,
    /// With the page that each was on.
    obsolete: Vec<(Key<'d>, Unit<'d>, Option<&'d str>)>,
    /// The items of `obsolete` that hold a page's settings.
    pub shelved_pages: FxHashMap<&'d str, Node<'d>>,
    pub empty: Scope<'d>,
}

impl<'d> Scopes<'d> {
    pub fn read(data: &'d DataFile, pages: &[Page], problems: &mut Diagnostics) -> Self {
        let shared = data.shared(problems);
        let positions: FxHashMap<_, _> = pages
            .iter()
            .enumerate()
            .map(|(index, page)| (page.path.composed(), index))
            .collect();
        let listed = problems.par_map(
            &data.pages().collect::<Vec<_>>(),
            |&crate::catalog::ListedPage {
                 path, value: node, ..
             },
             problems| Listed {
                path,
                scope: Scope::read(Some(node), problems),
                page: positions.get(&path.composed()).copied(),
            },
        );
        let (obsolete, shelved_pages) = Default::default();
        let mut scopes = Self {
            shared,
            listed,
            by_page: vec![None; pages.len()],
            obsolete,
            shelved_pages,
            empty: Scope::default(),
        };
        for (index, page) in scopes
            .listed
            .iter()
            .enumerate()
            .filter_map(|(index, listed)| Some((index, listed.page?)))
        {
            scopes
                .by_page
                .get_mut(page)
                .into_iter()
                .for_each(|slot| *slot = Some(index));
        }
        scopes.follow_renames(pages);
        data.obsolete()
            .for_each(|item| scopes.read_obsolete(item, problems));
        scopes
    }

    /// An item that bob cannot read stays where it is.
    fn read_obsolete(&mut self, item: Node<'d>, problems: &mut Diagnostics) {
        let text = |name| item.get(name).and_then(Node::text);
        let key = text("path")
            .map(Key::parse)
            .or_else(|| Some(Key::Text(text("id")?.into())));
        match (key, text("page")) {
            (Some(key), page) => self.obsolete.extend(
                Unit::read(item, problems)
                    .ok()
                    .map(|unit| (key, unit, page)),
            ),
            (None, Some(page)) if item.get(PAGE_DATA).is_some() => {
                self.shelved_pages.insert(page, item);
            }
            _ => {}
        }
    }

    /// A new page takes the place of one that is gone if it has at least half of that one's keys.
    fn follow_renames(&mut self, pages: &[Page]) {
        let gone = || {
            self.listed
                .iter()
                .enumerate()
                .filter(|(_, listed)| listed.page.is_none())
        };
        let mut owners = FxHashMap::<&Key, Vec<usize>>::default();
        for (index, listed) in gone() {
            listed
                .scope
                .units
                .keys()
                .for_each(|key| owners.entry(key).or_default().push(index));
        }
        let new: Vec<_> = pages
            .iter()
            .enumerate()
            .filter(|(page, _)| self.own(*page).is_none())
            .collect();
        let candidates =
            new.par_iter()
                .flat_map_iter(|&(page, Page { path, entries, .. })| {
                    let mut hits = FxHashMap::<usize, usize>::default();
                    // A key that many pages have says nothing about which one this was.
                    let telling = entries
                        .iter()
                        .filter(|entry| !entry.is_repeat)
                        .filter_map(|entry| owners.get(&entry.key).filter(|all| all.len() <= 50));
                    telling
                        .flatten()
                        .for_each(|&index| *hits.entry(index).or_default() += 1);
                    let by_keys =
                        hits.into_iter().filter_map(|(index, hits)| {
                            let listed = self.listed.get(index)?;
                            // Every page has a `title`, so that alone is no sign.
                            let has_title = usize::from(listed.scope.unit(&Key::Title).is_some());
                            let share = (hits.saturating_sub(has_title) * 100)
                                .checked_div(listed.scope.units.len() - has_title)
                                .unwrap_or(0);
                            (share >= 50 || listed.path.name() == path.name() && share > 0)
                                .then_some((share, listed.path.name() == path.name(), page, index))
                        });
                    by_keys.collect::<Vec<_>>()
                });
        let mut candidates: Vec<_> = candidates.collect();
        candidates.sort_by_key(|&(share, same_name, page, index)| {
            (std::cmp::Reverse((share, same_name)), page, index)
        });
        for (_, _, page, index) in candidates {
            if let (
                Some(slot @ None),
                Some(Listed {
                    page: owner @ None, ..
                }),
            ) = (self.by_page.get_mut(page), self.listed.get_mut(index))
            {
                (*slot, *owner) = (Some(index), Some(page));
            }
        }
    }

    pub fn own(&self, page: usize) -> Option<&Listed<'d>> {
        self.listed.get((*self.by_page.get(page)?)?)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Home {
    Shared,
    /// The page of the site with this index.
    Page(usize),
    /// A page that is gone.
    Gone,
    Obsolete,
}

pub struct Old<'a> {
    pub home: Home,
    /// The path under which the file lists it, or once did.
    pub page: Option<&'a str>,
    pub key: &'a Key<'a>,
    pub unit: &'a Unit<'a>,
}

/// An index into [`Stock::olds`].
pub type OldId = usize;

pub struct Stock<'a> {
    pub scopes: &'a Scopes<'a>,
    pub olds: Vec<Old<'a>>,
    by_node: FxHashMap<NodeId, OldId>,
    repeats: FxHashSet<OldId>,
}

impl<'a> Stock<'a> {
    pub fn new(scopes: &'a Scopes<'a>) -> Self {
        let listed = scopes.listed.iter().map(|listed| {
            (
                &listed.scope,
                listed.page.map_or(Home::Gone, Home::Page),
                Some(listed.path.as_str()),
            )
        });
        let (mut olds, mut repeats) = (Vec::new(), FxHashSet::default());
        for (scope, home, page) in
            std::iter::once((&scopes.shared, Home::Shared, None)).chain(listed)
        {
            olds.extend(scope.units.iter().map(|(key, unit)| Old {
                home,
                page,
                key,
                unit,
            }));
            repeats.extend(olds.len()..olds.len() + scope.repeats.len());
            olds.extend(scope.repeats.iter().map(|(key, unit)| Old {
                home,
                page,
                key,
                unit,
            }));
        }
        olds.extend(scopes.obsolete.iter().map(|(key, unit, page)| Old {
            home: Home::Obsolete,
            page: *page,
            key,
            unit,
        }));
        let by_node = olds
            .iter()
            .enumerate()
            .map(|(id, old)| (old.unit.node.id(), id))
            .collect();
        Self {
            scopes,
            olds,
            by_node,
            repeats,
        }
    }

    pub fn id(&self, unit: &Unit) -> Option<OldId> {
        self.by_node.get(&unit.node.id()).copied()
    }

    /// Whether another unit of its page has its key and says the same.
    pub fn is_repeat(&self, id: OldId) -> bool {
        self.repeats.contains(&id)
    }
}

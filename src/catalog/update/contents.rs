//! Reads a whole language file, and links the pages that it lists to the pages of the site.

use rustc_hash::FxHashMap;

use crate::base::diagnostic::Diagnostics;
use crate::base::ids::{IdVec, define_id};
use crate::catalog::obsolete::ObsoleteUnit;
use crate::catalog::{DataFile, PageId, Pages, Scope};
use crate::files::SitePath;
use crate::yaml::Node;

/// The key under which an item of `obsolete` keeps the settings of a page that is gone.
pub const PAGE_DATA: &str = "data";

define_id! {
    /// A page as the file lists it, in the file's order.
    pub struct ListingId;
}

/// What the file has under one page's path.
pub struct Listing<'d> {
    pub path: &'d SitePath,
    pub node: Node<'d>,
    pub scope: Scope<'d>,
    /// The site's page that it is for, perhaps under a new path. `None` is a page that is gone.
    pub page: Option<PageId>,
}

/// An item of `obsolete` that holds the settings of a page, such as its `export`.
#[derive(Clone, Copy)]
pub struct ObsoletePage<'d> {
    pub item: Node<'d>,
    pub settings: Node<'d>,
}

/// All that a language file holds before the update.
pub struct ExistingContents<'d> {
    pub data: &'d DataFile,
    pub shared: Scope<'d>,
    pub listings: IdVec<ListingId, Listing<'d>>,
    pub obsolete_units: Vec<ObsoleteUnit<'d>>,
    /// These are found by the page's path.
    pub obsolete_pages: FxHashMap<&'d str, ObsoletePage<'d>>,
    listing_of_page: IdVec<PageId, Option<ListingId>>,
}

impl<'d> ExistingContents<'d> {
    pub fn read(data: &'d DataFile, pages: &Pages, problems: &mut Diagnostics) -> Self {
        let mut contents = Self {
            data,
            shared: data.shared(problems),
            listings: read_listings(data, problems),
            obsolete_units: Vec::new(),
            obsolete_pages: FxHashMap::default(),
            listing_of_page: vec![None; pages.len()].into(),
        };

        contents.link_equal_paths(pages);
        for item in data.obsolete() {
            contents.read_obsolete(item, problems);
        }
        contents
    }

    /// What the file has for a page of the site. `None` is a page that is new to it.
    pub fn listing_of(&self, page: PageId) -> Option<&Listing<'d>> {
        self.listing_of_page[page].map(|listing| &self.listings[listing])
    }

    /// Records that a listing is for this page of the site.
    pub fn link(&mut self, listing: ListingId, page: PageId) {
        self.listings[listing].page = Some(page);
        self.listing_of_page[page] = Some(listing);
    }

    fn link_equal_paths(&mut self, pages: &Pages) {
        let mut by_path = FxHashMap::default();
        for (id, page) in pages.iter() {
            by_path.insert(page.path.composed(), id);
        }

        for listing in self.listings.ids() {
            let path = self.listings[listing].path;
            if let Some(&page) = by_path.get(&path.composed()) {
                self.link(listing, page);
            }
        }
    }

    /// A replaced translation is passed over, as is an item that is neither a unit nor a page's
    /// settings. They stay as they are.
    fn read_obsolete(&mut self, item: Node<'d>, problems: &mut Diagnostics) {
        if let Ok(Some(obsolete)) = ObsoleteUnit::read(item, problems) {
            if !obsolete.is_replaced {
                self.obsolete_units.push(obsolete);
            }
        } else if let Some(path) = item.get("page").and_then(Node::text)
            && let Some(settings) = item.get(PAGE_DATA)
        {
            let page = ObsoletePage { item, settings };
            self.obsolete_pages.insert(path, page);
        }
    }
}

fn read_listings<'d>(
    data: &'d DataFile,
    problems: &mut Diagnostics,
) -> IdVec<ListingId, Listing<'d>> {
    let listed: Vec<_> = data.pages().collect();
    let listings = problems.par_map(&listed, |listed, problems| Listing {
        path: listed.path,
        node: listed.value,
        scope: Scope::read(Some(listed.value), problems),
        page: None,
    });
    listings.into()
}

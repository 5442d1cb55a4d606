//! Recognises a renamed page by its keys, so that it keeps its units and its settings.
//!
//! A page that is new to the file takes over the listing of one that is gone if it has at least
//! half of that listing's keys. If the file name is the same, one key in a hundred is enough.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::contents::{ExistingContents, Listing, ListingId};
use crate::catalog::{Key, Page, PageId, Pages};

/// How much of a listing's keys a page with another file name must have.
const LEAST_PERCENT: usize = 50;
/// A key that more of the gone pages have, such as a menu's, says nothing about which one this was.
/// It still counts for a listing that something else points to.
const MOST_LISTINGS_PER_KEY: usize = 50;

/// A new page, and a listing that may be its own under an earlier path.
struct Rename {
    page: PageId,
    listing: ListingId,
    /// How much of the listing's keys the page has.
    percent: usize,
    has_same_file_name: bool,
}

/// The listings of gone pages.
#[derive(Default)]
struct Gone<'a> {
    by_key: FxHashMap<&'a Key<'a>, Vec<ListingId>>,
    by_file_name: FxHashMap<&'a str, Vec<ListingId>>,
}

/// Links the listings of gone pages to the new pages that they fit, the best fit first.
pub fn follow(contents: &mut ExistingContents, pages: &Pages) {
    let mut renames = possible_renames(contents, pages);
    renames.sort_by_key(|rename| {
        let fit = (rename.percent, rename.has_same_file_name);
        (Reverse(fit), rename.page, rename.listing)
    });

    for Rename { page, listing, .. } in renames {
        if contents.listing_of(page).is_none() && contents.listings[listing].page.is_none() {
            contents.link(listing, page);
        }
    }
}

fn possible_renames(contents: &ExistingContents, pages: &Pages) -> Vec<Rename> {
    let mut gone = Gone::default();
    for (id, listing) in contents.listings.iter() {
        if listing.page.is_none() {
            for key in listing.scope.units.keys() {
                gone.by_key.entry(key).or_default().push(id);
            }
            let file_name = listing.path.name();
            gone.by_file_name.entry(file_name).or_default().push(id);
        }
    }

    let is_new = |page: &PageId| contents.listing_of(*page).is_none();
    let new_pages: Vec<PageId> = pages.ids().filter(is_new).collect();
    new_pages
        .par_iter()
        .flat_map_iter(|&page| renames_of(page, pages, contents, &gone))
        .collect()
}

fn renames_of(
    page: PageId,
    pages: &Pages,
    contents: &ExistingContents,
    gone: &Gone,
) -> Vec<Rename> {
    let mut renames = Vec::new();

    for (id, common_keys) in count_common_keys(&pages[page], contents, gone) {
        let listing = &contents.listings[id];
        let percent = percent_of_keys(listing, common_keys);
        let has_same_file_name = listing.path.name() == pages[page].path.name();

        if percent >= LEAST_PERCENT || (has_same_file_name && percent > 0) {
            renames.push(Rename {
                page,
                listing: id,
                percent,
                has_same_file_name,
            });
        }
    }
    renames
}

/// How many keys a page has in common with each listing that a rare key or its name points to.
fn count_common_keys(
    page: &Page,
    contents: &ExistingContents,
    gone: &Gone,
) -> FxHashMap<ListingId, usize> {
    let mut counts = FxHashMap::default();
    if let Some(listings) = gone.by_file_name.get(page.path.name())
        && listings.len() <= MOST_LISTINGS_PER_KEY
    {
        counts.extend(listings.iter().map(|&listing| (listing, 0)));
    }

    let mut frequent_keys = Vec::new();
    for entry in page.entries.iter().filter(|entry| !entry.is_repeat) {
        let Some(listings) = gone.by_key.get(&entry.key) else {
            continue;
        };
        if listings.len() > MOST_LISTINGS_PER_KEY {
            frequent_keys.push(&entry.key);
            continue;
        }
        for &listing in listings {
            *counts.entry(listing).or_default() += 1;
        }
    }

    for (&listing, count) in &mut counts {
        let scope = &contents.listings[listing].scope;
        *count += frequent_keys
            .iter()
            .filter(|key| scope.unit(key).is_some())
            .count();
    }
    counts
}

fn percent_of_keys(listing: &Listing, mut common_keys: usize) -> usize {
    let mut all_keys = listing.scope.units.len();

    // Every page has a `title`, so that key is no sign.
    if listing.scope.unit(&Key::Title).is_some() {
        all_keys -= 1;
        common_keys = common_keys.saturating_sub(1);
    }
    (100 * common_keys).checked_div(all_keys).unwrap_or(0)
}

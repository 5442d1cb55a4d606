//! Where the assets of a site go.
//!
//! | Settings | Copies of `img/a.png` |
//! |---|---|
//! | `assets: shared` | `img/a.png` |
//! | `assets: copied` | `img/a.png`, `de/img/a.png`, … |
//! | `hosts` | `en/img/a.png`, `de/img/a.png`, … |

use indexmap::IndexMap;

use super::edition::EditionId;
use super::map::{AssetLayout, Routes};
use crate::files::{SitePath, composed};

/// What servers and crawlers read at the root of an address, and nowhere below it.
const ROOT_FILES: [&str; 8] = [
    ".htaccess",
    ".nojekyll",
    ".well-known",
    "CNAME",
    "_headers",
    "_redirects",
    "ads.txt",
    "robots.txt",
];

/// GitHub Pages takes the domain of a site from this file, so it is wrong for any other address.
const DOMAIN_FILE: &str = "CNAME";

/// Each output path that gets a copy of an asset, with that asset.
pub fn asset_copies(routes: &Routes) -> IndexMap<SitePath, &SitePath> {
    let mut copies = IndexMap::new();

    for asset in routes.assets() {
        if routes.document_ids.contains_key(&*asset.composed()) {
            continue;
        }
        if let Some((edition, inner)) = own_asset(routes, asset) {
            // It takes the place of the copy of any asset with its path.
            copies.insert(inner.below(routes.editions[edition].folder()), asset);
            continue;
        }
        for path in copies_of(routes, asset) {
            copies.entry(path).or_insert(asset);
        }
    }
    copies
}

/// The output paths of a file that belongs to every language, as assets and bundles do.
pub fn copies_of(routes: &Routes, file: &SitePath) -> Vec<SitePath> {
    let mut paths = Vec::new();
    if !routes.has_hosts() {
        paths.push(file.clone());
    }

    for (id, edition) in routes.editions.iter() {
        if !edition.folder().is_empty() && has_copy(routes, id, file) {
            paths.push(file.below(edition.folder()));
        }
    }
    paths
}

/// The asset that is copied to an output path, or from which a document there is made.
pub fn asset_at<'r>(routes: &'r Routes, path: &str) -> Option<&'r SitePath> {
    if let Some(asset) = routes.assets.get(&*composed(path))
        && (!routes.has_hosts() || own_asset(routes, asset).is_some())
    {
        return Some(asset);
    }

    let (folder, inner) = path.split_once('/')?;
    let edition = routes.edition_with_folder(folder)?;
    let asset = routes.assets.get(&*composed(inner))?;
    let is_copied = own_asset(routes, asset).is_none() && has_copy(routes, edition, asset);
    is_copied.then_some(asset)
}

fn has_copy(routes: &Routes, edition: EditionId, file: &SitePath) -> bool {
    if routes.has_hosts() {
        return file.as_str() != DOMAIN_FILE || edition == routes.source;
    }
    // MkDocs' search loads the index and its scripts from one folder.
    let is_beside_an_index = routes.search_folders.contains(&*composed(file.folder()));
    (routes.asset_layout == AssetLayout::Copied || is_beside_an_index) && is_copied_to_folders(file)
}

/// A page among the assets is a `verbatim` one, which is copied once.
pub(super) fn is_copied_to_folders(file: &SitePath) -> bool {
    let first_name = file.as_str().split('/').next().unwrap_or_default();
    !file.is_page() && !ROOT_FILES.contains(&first_name)
}

/// Whether a language has a file of its own at this output path.
pub(super) fn has_own_asset_at(routes: &Routes, path: &SitePath) -> bool {
    let name = path.composed();
    routes.assets.contains_key(&*name)
        && !routes.document_ids.contains_key(&*name)
        && own_asset(routes, path).is_some()
}

/// An asset in the folder of a language that has pages of its own belongs to that language.
pub fn own_asset(routes: &Routes, asset: &SitePath) -> Option<(EditionId, SitePath)> {
    if routes.own_pages.is_empty() {
        return None;
    }
    let (folder, inner) = asset.split_first_folder()?;
    let edition = routes.edition_with_folder(folder)?;
    (edition != routes.source).then_some((edition, inner))
}

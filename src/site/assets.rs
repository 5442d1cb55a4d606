//! Where the assets of a site go.
//!
//! | Settings | Copies of `img/a.png` |
//! |---|---|
//! | `assets: shared` | `img/a.png` |
//! | `assets: copied` | `img/a.png`, `de/img/a.png`, … |
//! | `hosts` | `en/img/a.png`, `de/img/a.png`, … |

use indexmap::IndexMap;

use super::edition::EditionId;
use super::routes::{Assets, Routes};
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

impl Routes {
    /// The assets by their source paths.
    pub fn assets(&self) -> impl Iterator<Item = &SitePath> {
        self.assets.values()
    }

    /// Takes an asset out of the site, because bob writes something in its place.
    pub(super) fn remove_asset(&mut self, asset: &SitePath) {
        self.assets.shift_remove(&*asset.composed());
    }

    /// Each output path that gets a copy of an asset, with that asset.
    pub fn asset_copies(&self) -> IndexMap<SitePath, &SitePath> {
        let mut copies = IndexMap::new();

        for asset in self.assets() {
            if self.document_ids.contains_key(&*asset.composed()) {
                continue;
            }
            if let Some((edition, inner)) = self.own_asset(asset) {
                // It takes the place of the copy of any asset with its path.
                copies.insert(inner.below(self.editions[edition].folder()), asset);
                continue;
            }
            for path in self.copies_of(asset) {
                copies.entry(path).or_insert(asset);
            }
        }
        copies
    }

    /// The output paths of a file that belongs to every language, as assets and bundles do.
    pub fn copies_of(&self, file: &SitePath) -> Vec<SitePath> {
        let mut paths = Vec::new();
        if !self.has_hosts() {
            paths.push(file.clone());
        }

        for (id, edition) in self.editions.iter() {
            if !edition.folder().is_empty() && self.has_copy(id, file) {
                paths.push(file.below(edition.folder()));
            }
        }
        paths
    }

    /// The asset that is copied to an output path, or from which a document there is made.
    pub fn asset_at(&self, path: &str) -> Option<&SitePath> {
        if let Some(asset) = self.assets.get(&*composed(path))
            && (!self.has_hosts() || self.own_asset(asset).is_some())
        {
            return Some(asset);
        }

        let (folder, inner) = path.split_once('/')?;
        let edition = self.edition_with_folder(folder)?;
        let asset = self.assets.get(&*composed(inner))?;
        let is_copied = self.own_asset(asset).is_none() && self.has_copy(edition, asset);
        is_copied.then_some(asset)
    }

    pub(super) fn edition_with_folder(&self, name: &str) -> Option<EditionId> {
        self.editions
            .ids()
            .find(|&id| self.editions[id].folder().strip_suffix('/') == Some(name))
    }

    fn has_copy(&self, edition: EditionId, file: &SitePath) -> bool {
        if self.has_hosts() {
            return file.as_str() != DOMAIN_FILE || edition == self.source;
        }
        // MkDocs' search loads the index and its scripts from one folder.
        let is_beside_an_index = self.search_folders.contains(&*composed(file.folder()));
        (self.asset_layout == Assets::Copied || is_beside_an_index)
            && self.is_copied_to_folders(file)
    }

    /// A page among the assets is a `verbatim` one, which is copied once.
    pub(super) fn is_copied_to_folders(&self, file: &SitePath) -> bool {
        let first_name = file.as_str().split('/').next().unwrap_or_default();
        !file.is_page() && !ROOT_FILES.contains(&first_name)
    }

    /// Whether a language has a file of its own at this output path.
    pub(super) fn has_own_asset_at(&self, path: &SitePath) -> bool {
        let name = path.composed();
        self.assets.contains_key(&*name)
            && !self.document_ids.contains_key(&*name)
            && self.own_asset(path).is_some()
    }

    /// An asset in the folder of a language that has pages of its own belongs to that language.
    pub(super) fn own_asset(&self, asset: &SitePath) -> Option<(EditionId, SitePath)> {
        if self.own_pages.is_empty() {
            return None;
        }
        let (folder, inner) = asset.split_first_folder()?;
        let edition = self.edition_with_folder(folder)?;
        (edition != self.source).then_some((edition, inner))
    }
}

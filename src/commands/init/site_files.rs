//! The files of the site that `init` looks at, and the ways to find one by a URL or name some by
//! globs.

use std::collections::BTreeSet;
use std::ops::Bound;
use std::path::PathBuf;

use indexmap::IndexSet;

use crate::base::limits;
use crate::base::source::after;
use crate::files::{self, FoundFiles, SitePath};
use crate::links::{self, Reference, decode};
use crate::routes::BaseUrl;

/// The pages and assets of a site.
pub struct SiteFiles {
    pub folder: PathBuf,
    pub pages: Vec<SitePath>,
    pub assets: BTreeSet<SitePath>,
}

impl SiteFiles {
    pub fn new(folder: PathBuf, found: FoundFiles) -> Self {
        Self {
            folder,
            pages: found.pages,
            assets: found.assets.into_iter().collect(),
        }
    }

    pub fn all(&self) -> impl Iterator<Item = &SitePath> {
        self.pages.iter().chain(&self.assets)
    }

    /// A file's text, for a look at its ASCII. One that cannot be read shows nothing here, and
    /// `build` reports it.
    pub fn text(&self, file: &SitePath) -> String {
        let bytes = files::read_bytes(&file.under(&self.folder), limits::PAGE_BYTES);
        String::from_utf8_lossy(&bytes.unwrap_or_default()).into_owned()
    }

    /// The files whose paths end in these whole names.
    pub fn ending_in<'s>(&'s self, end: &'s str) -> impl Iterator<Item = &'s SitePath> {
        self.all().filter(move |file| {
            let start = file.as_str().strip_suffix(end);
            start.is_some_and(|start| start.is_empty() || start.ends_with('/'))
        })
    }

    /// The first asset whose path starts with `start`.
    pub fn asset_starting_with(&self, start: &str) -> Option<&SitePath> {
        let from_start = (Bound::Included(start), Bound::Unbounded);
        let next = self.assets.range::<str, _>(from_start).next();
        next.filter(|asset| asset.as_str().starts_with(start))
    }

    /// The asset that `url` leads to from `folder`.
    pub fn asset_at(&self, folder: &str, url: &str, base: Option<&BaseUrl>) -> Option<&SitePath> {
        let reference = Reference::new(url);
        if reference.is_relative() {
            let path = links::join(folder, &decode(reference.path));
            return self.assets.get(path.as_str());
        }

        let mut from_root = reference.path;
        if reference.is_absolute() {
            (_, from_root) = base?.split_origin(reference.path)?;
        }
        self.split_at_asset(from_root).map(|(_, asset)| asset)
    }

    /// Splits a root-relative path such as `/blog/css/a.css` into the path at which the site must
    /// be published, and an asset.
    pub fn split_at_asset<'p>(&self, path: &'p str) -> Option<(&'p str, &SitePath)> {
        for (slash, _) in path.match_indices('/') {
            let rest = after(path, slash + 1);
            if let Some(asset) = self.assets.get(&*decode(rest)) {
                return Some((path.strip_suffix(rest)?, asset));
            }
        }
        None
    }

    /// Globs that match the `chosen` files and no others. A bare name stands for a file if all
    /// files of that name are chosen, so it also covers those that the site gains later.
    pub fn globs(&self, chosen: &BTreeSet<&SitePath>) -> Vec<String> {
        let mut other_names = BTreeSet::new();
        for file in self.all().filter(|file| !chosen.contains(file)) {
            other_names.extend(file.as_str().split('/'));
        }

        let mut globs = IndexSet::new();
        for file in chosen {
            if !other_names.contains(file.name()) {
                globs.insert(globset::escape(file.name()));
            } else if file.folder().is_empty() {
                globs.insert(format!("/{}", globset::escape(file.name())));
            } else {
                globs.insert(globset::escape(file.as_str()));
            }
        }
        globs.into_iter().collect()
    }
}

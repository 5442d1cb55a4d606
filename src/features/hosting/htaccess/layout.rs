//! Decides which `.htaccess` file stands in which folder of a host.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::source::Htaccess;
use crate::features::hosting::pattern::{corresponding_folders, folders_above};
use crate::features::hosting::published::{Host, Published, PublishedKind};
use crate::files::SitePath;

/// Some `.htaccess` files by their folders.
type ByFolder<'l> = BTreeMap<&'l str, &'l Htaccess>;

pub struct Layout<'l> {
    /// The files as they stand in the source.
    sources: ByFolder<'l>,
    /// The same files as they stand on the host.
    pub copies: ByFolder<'l>,
    /// Those that were written for a language's folder, such as `de/.htaccess`. They stay as they are.
    pub own: ByFolder<'l>,
}

impl<'l> Layout<'l> {
    pub fn new(all: &'l BTreeMap<&SitePath, Htaccess>, host: &'l Host<'l>) -> Self {
        let mut layout = Self {
            sources: ByFolder::new(),
            copies: ByFolder::new(),
            own: ByFolder::new(),
        };

        for htaccess in all.values() {
            if !is_for_a_language(htaccess, host) {
                layout.sources.insert(&htaccess.folder, htaccess);
            }
        }
        for file in &host.files {
            if let Some(htaccess) = file.asset().and_then(|asset| all.get(asset)) {
                if layout.sources.contains_key(htaccess.folder.as_str()) {
                    layout.copies.insert(file.built.folder(), htaccess);
                } else {
                    layout.own.insert(file.built.folder(), htaccess);
                }
            }
        }

        // Under `hosts`, a language's own file may have taken the place of this one.
        if let Some(&at_root) = layout.sources.get("") {
            layout.copies.insert("", at_root);
        }
        layout.follow_folders(host);
        layout
    }

    /// The files that held for a file's source, the outermost first.
    pub fn above_source(&self, file: &Published) -> Vec<&'l Htaccess> {
        above(&self.sources, &file.source)
    }

    /// The copies that hold for a built file, the outermost first.
    pub fn above_built(&self, file: &Published) -> Vec<&'l Htaccess> {
        above(&self.copies, &file.built)
    }

    /// Apache heeds only the innermost file with rewrite rules. This tells whether a built file has
    /// such a one below `outer` that its source had not.
    pub fn hides_rewrite_rules(&self, outer: &Htaccess, file: &Published) -> bool {
        for folder in folders_above(file.built.as_str()) {
            let copy = self.copies.get(folder);
            if copy.is_some_and(|copy| copy.folder == outer.folder) {
                break;
            }

            let foreign = copy.filter(|copy| !file.source.as_str().starts_with(&copy.folder));
            let mut new = foreign.into_iter().chain(self.own.get(folder));
            if new.any(|htaccess| htaccess.has_rewrite_rules) {
                return true;
            }
        }
        false
    }

    /// Puts a copy into each folder that takes the place of one with an `.htaccess`.
    fn follow_folders(&mut self, host: &'l Host<'l>) {
        let mut tried = FxHashSet::default();

        for file in &host.files {
            for (from, to) in corresponding_folders(file.source.as_str(), file.built.as_str()) {
                let Some(&htaccess) = self.sources.get(from) else {
                    continue;
                };
                let is_held = self
                    .above_built(file)
                    .iter()
                    .any(|copy| copy.folder == from);
                if is_held
                    || to.is_empty()
                    || self.copies.contains_key(to)
                    || !tried.insert((from, to))
                {
                    continue;
                }

                // Exports may fill a folder of another name, such as `de/handel/` for `trade/`. In
                // one of the same name, a page that an export has brought there is guarded too.
                let has_same_name = to.ends_with(&format!("/{from}"));
                let belongs = |file: &Published| {
                    file.source.as_str().starts_with(from) || has_same_name && file.is_renamed()
                };
                if host.files_in(to).all(belongs) {
                    self.copies.insert(to, htaccess);
                }
            }
        }
    }
}

fn above<'l>(files: &ByFolder<'l>, path: &SitePath) -> Vec<&'l Htaccess> {
    let folders = folders_above(path.as_str());
    let mut found: Vec<_> = folders
        .filter_map(|folder| files.get(folder).copied())
        .collect();
    found.reverse();
    found
}

/// A folder of the source may also have a language's name by chance, and then has pages to translate.
fn is_for_a_language(htaccess: &Htaccess, host: &Host) -> bool {
    let Some((first, _)) = htaccess.folder.split_once('/') else {
        return false;
    };
    let is_its_page = |file: &Published| {
        matches!(file.kind, PublishedKind::Page(_))
            && file.source.as_str().starts_with(&htaccess.folder)
    };
    host.routes.edition_with_folder(first).is_some() && !host.files.iter().any(is_its_page)
}

//! Follows a URL path of the source into an edition.
//!
//! | The path leads to | In German it becomes |
//! |---|---|
//! | a page | the page's export in `de/`, spelled as the link spelled it |
//! | an asset with a variant | the variant: `logo.de.png` |
//! | a document | the one in `de/` |
//! | a style sheet | its variant if it has one; in Arabic, else its mirrored version `a.rtl.css` |
//! | anything else | the same file at the root, or in `de/` where that is a whole copy |

use std::borrow::Cow;

use super::edition::EditionId;
use super::routes::{Assets, Route, Routes};
use super::spelling::Spelling;
use crate::base::language::Language;
use crate::catalog::PageId;
use crate::files::composed;
use crate::links::{decode, encode};

/// A place in the built site.
pub struct Target {
    /// The edition on whose address the place is. Without `hosts`, all have the same.
    pub edition: EditionId,
    /// The output path, encoded as in a URL.
    pub path: String,
}

/// Whether a URL depends on the folder of the page that it stands in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Relative,
    /// A script that loads one module by a root-relative URL may load the next by another that bob
    /// cannot see. So all such URLs keep to the copy at the root, lest a module be loaded twice.
    FromTheRoot,
}

/// An asset's version for one language.
pub(super) struct Variant<'r> {
    pub language: &'r Language,
    /// Its source path, spelled as the link spelled the asset.
    pub path: String,
}

impl Routes {
    /// Where a URL path of the source is for the readers of an edition.
    pub fn follow(&self, edition: EditionId, path: &str, reach: Reach) -> Target {
        let decoded = decode(path);
        if let Some((page, spelling)) = self.page_and_spelling(&composed(&decoded)) {
            return self.follow_page(edition, path, page, spelling);
        }
        if let Some(target) = self.follow_into_language_folder(path) {
            return target;
        }

        self.follow_file(edition, path, reach)
    }

    /// The same for a path that never means a page, not even a folder's index.
    pub fn follow_file(&self, edition: EditionId, path: &str, reach: Reach) -> Target {
        let path = match self.substitute(edition, path) {
            Some(substitute) => Cow::Owned(substitute),
            None => Cow::Borrowed(path),
        };
        if self.is_document(&path) || reach == Reach::Relative && self.is_in_every_folder(&path) {
            return self.in_folder_of(edition, &path);
        }
        self.same_file(edition, &path)
    }

    /// What has this path within an edition's folder.
    pub fn in_folder_of(&self, edition: EditionId, path: &str) -> Target {
        Target {
            edition,
            path: [self.editions[edition].folder(), path].concat(),
        }
    }

    /// The very file that a source path names, on the address of an edition.
    pub fn same_file(&self, edition: EditionId, path: &str) -> Target {
        Target {
            edition,
            path: [self.editions[edition].host_folder(), path].concat(),
        }
    }

    fn follow_page(
        &self,
        edition: EditionId,
        path: &str,
        page: PageId,
        spelling: Spelling,
    ) -> Target {
        // A link that names one language's own page means that page, whoever reads it.
        let route = match self.own_pages.get(&page) {
            Some(own) => Route {
                edition: own.edition,
                page,
            },
            None => self
                .counterpart(page, edition)
                .unwrap_or(Route { edition, page }),
        };

        let keeps_its_path = !self.is_own_page(page) && self.renamed(route).is_none();
        let path = if keeps_its_path {
            [self.editions[edition].folder(), path].concat()
        } else {
            encode(spelling.apply(&self.export(route))).into_owned()
        };
        Target {
            edition: route.edition,
            path,
        }
    }

    /// A language's own pages link to `de/about.html`, which only the built site has, and to the
    /// assets beside them.
    fn follow_into_language_folder(&self, path: &str) -> Option<Target> {
        if self.own_pages.is_empty() {
            return None;
        }
        let (folder, inner) = path.split_once('/')?;
        let edition = self.edition_with_folder(folder)?;

        match self.spelled_page_at(inner) {
            Some((page, spelling)) => Some(self.follow_page(edition, inner, page, spelling)),
            None => Some(Target {
                edition,
                path: path.to_owned(),
            }),
        }
    }

    /// The source path of the file that an edition uses in place of this one. A variant was made for
    /// its language, and so for that direction too.
    pub(super) fn substitute(&self, edition: EditionId, path: &str) -> Option<String> {
        match self.variant(edition, path) {
            Some(variant) => Some(variant.path),
            None => self.rtl_sheet(edition, path),
        }
    }

    /// `logo.de-AT.png`, or else `logo.de.png`, in place of `logo.png`.
    pub(super) fn variant(&self, edition: EditionId, path: &str) -> Option<Variant<'_>> {
        let (stem, extension) = path.rsplit_once('.')?;

        for language in &self.editions[edition].variant_tags {
            let path = format!("{stem}.{language}.{extension}");
            if self.asset_named(&path).is_some() {
                return Some(Variant { language, path });
            }
        }
        None
    }

    /// Whether each language's folder has a copy of this asset, or of this folder of assets.
    fn is_in_every_folder(&self, path: &str) -> bool {
        if self.asset_layout == Assets::Shared {
            return false;
        }
        match self.asset_named(path) {
            Some(asset) => self.is_copied_to_folders(asset),
            None if self.is_mirrored_sheet(path) => true,
            None => (path.is_empty() || path.ends_with('/')) && !path.starts_with("../"),
        }
    }
}

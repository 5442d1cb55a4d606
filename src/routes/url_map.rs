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

use super::assets;
use super::edition::EditionId;
use super::map::{AssetLayout, BuiltPath, Route, Routes};
use super::spelling::{Spelling, Spellings};
use crate::base::language::Language;
use crate::catalog::PageId;
use crate::links::encode;

/// Where the paths of the source lead in each edition.
#[derive(Clone, Copy)]
pub struct UrlMap<'m> {
    pub routes: &'m Routes,
    pub spellings: &'m Spellings,
    pub substitutes: Option<&'m dyn Substitutes>,
}

/// Files that some editions use in place of others, besides the variants for their languages.
pub trait Substitutes: Sync {
    /// The URL path of the file that an edition uses in place of this one.
    fn substitute(&self, routes: &Routes, edition: EditionId, path: &str) -> Option<String>;

    /// Whether a URL path leads to a substitute that bob makes, and that so is no asset.
    fn is_generated(&self, path: &str) -> bool;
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
pub struct Variant<'r> {
    pub language: &'r Language,
    /// Its source path, spelled as the link spelled the asset.
    pub path: String,
}

impl<'m> UrlMap<'m> {
    /// A map that knows only the routes, which is enough to tell what a URL of the source names.
    pub fn plain(routes: &'m Routes) -> Self {
        static UNKNOWN: Spellings = Spellings::UNKNOWN;
        Self {
            routes,
            spellings: &UNKNOWN,
            substitutes: None,
        }
    }

    /// The published address of a page, in the form that the site gives it to search engines.
    pub fn address(&self, route: Route) -> Option<String> {
        let target = match self.canonical_target(route) {
            Some(target) => target,
            None => self.link_target(route),
        };
        self.routes.absolute_url(&target)
    }

    /// A page, in the form that the site's own links use.
    pub fn link_target(&self, route: Route) -> BuiltPath {
        let export = self.routes.export(route);
        let usual = self.spellings.link_style.usual(&export);
        if usual.is_none()
            && let Some(target) = self.canonical_target(route)
        {
            return target;
        }

        let spelled = usual.unwrap_or(Spelling::File).apply(&export);
        BuiltPath {
            edition: route.edition,
            path: encode(spelled).into_owned(),
        }
    }

    fn canonical_target(&self, route: Route) -> Option<BuiltPath> {
        let path = self.spellings.canonical_paths.get(&route.page)?;
        Some(self.follow(route.edition, path, Reach::FromTheRoot))
    }

    /// Where a URL path of the source is for the readers of an edition.
    pub fn follow(&self, edition: EditionId, path: &str, reach: Reach) -> BuiltPath {
        if let Some((page, spelling)) = self.routes.spelled_page_at(path) {
            return self.follow_page(edition, path, page, spelling);
        }
        if let Some(target) = self.follow_into_language_folder(path) {
            return target;
        }

        self.follow_file(edition, path, reach)
    }

    /// The same for a path that never means a page, not even a folder's index.
    pub fn follow_file(&self, edition: EditionId, path: &str, reach: Reach) -> BuiltPath {
        let path = match self.substitute(edition, path) {
            Some(substitute) => Cow::Owned(substitute),
            None => Cow::Borrowed(path),
        };
        if self.routes.is_document(&path)
            || reach == Reach::Relative && self.is_in_every_folder(&path)
        {
            return self.routes.in_folder_of(edition, &path);
        }
        self.routes.same_file(edition, &path)
    }

    fn follow_page(
        &self,
        edition: EditionId,
        path: &str,
        page: PageId,
        spelling: Spelling,
    ) -> BuiltPath {
        // A link that names one language's own page means that page, whoever reads it.
        let route = match self.routes.own_pages.get(&page) {
            Some(own) => Route {
                edition: own.edition,
                page,
            },
            None => self
                .routes
                .counterpart(page, edition)
                .unwrap_or(Route { edition, page }),
        };

        let keeps_its_path = !self.routes.is_own_page(page) && self.routes.renamed(route).is_none();
        let path = if keeps_its_path {
            [self.routes.editions[edition].folder(), path].concat()
        } else {
            encode(spelling.apply(&self.routes.export(route))).into_owned()
        };
        BuiltPath {
            edition: route.edition,
            path,
        }
    }

    /// A language's own pages link to `de/about.html`, which only the built site has, and to the
    /// assets beside them.
    fn follow_into_language_folder(&self, path: &str) -> Option<BuiltPath> {
        if self.routes.own_pages.is_empty() {
            return None;
        }
        let (folder, inner) = path.split_once('/')?;
        let edition = self.routes.edition_with_folder(folder)?;

        match self.routes.spelled_page_at(inner) {
            Some((page, spelling)) => Some(self.follow_page(edition, inner, page, spelling)),
            None => Some(BuiltPath {
                edition,
                path: path.to_owned(),
            }),
        }
    }

    /// The source path of the file that an edition uses in place of this one. A variant was made for
    /// its language, and so for that direction too.
    pub fn substitute(&self, edition: EditionId, path: &str) -> Option<String> {
        match self.variant(edition, path) {
            Some(variant) => Some(variant.path),
            None => self.substitutes?.substitute(self.routes, edition, path),
        }
    }

    /// `logo.de-AT.png`, or else `logo.de.png`, in place of `logo.png`.
    pub fn variant(&self, edition: EditionId, path: &str) -> Option<Variant<'m>> {
        let (stem, extension) = path.rsplit_once('.')?;

        for language in &self.routes.editions[edition].variant_tags {
            let path = format!("{stem}.{language}.{extension}");
            if self.routes.asset_named(&path).is_some() {
                return Some(Variant { language, path });
            }
        }
        None
    }

    /// Whether each language's folder has a copy of this asset, or of this folder of assets.
    fn is_in_every_folder(&self, path: &str) -> bool {
        if self.routes.asset_layout == AssetLayout::Shared {
            return false;
        }
        match self.routes.asset_named(path) {
            Some(asset) => assets::is_copied_to_folders(asset),
            None if self.substitutes.is_some_and(|all| all.is_generated(path)) => true,
            None => (path.is_empty() || path.ends_with('/')) && !path.starts_with("../"),
        }
    }
}

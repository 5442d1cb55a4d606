//! Which file of the built site is which page in which language.
//!
//! Two kinds of path occur. A *source path* starts at the source folder, and an *output path* at the
//! output folder. `follow` leads from one to the other, `addresses` from an output path to a URL,
//! and `assets` says where the other files go.

use std::str::FromStr;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::base_url::BaseUrl;
use super::edition::{Edition, EditionId};
use super::hosting::policy::Hashes;
use super::spelling::{INDEX_NAMES, LinkStyle, Spelling};
use crate::base::ids::{IdVec, define_id};
use crate::base::language::Language;
use crate::catalog::PageId;
use crate::files::{SitePath, composed};
use crate::links::decode;

/// One page in one language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Route {
    pub edition: EditionId,
    pub page: PageId,
}

define_id! {
    /// A file other than a page that is written in each language.
    pub struct DocumentId;
}

/// One of the assets that is a document.
pub struct PlannedDocument {
    pub path: SitePath,
    pub is_search_index: bool,
}

/// The `assets` setting: whether all languages use one copy of the assets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assets {
    Shared,
    /// Each language's folder is a whole copy of the site.
    Copied,
}

impl FromStr for Assets {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "shared" => Ok(Self::Shared),
            "copied" => Ok(Self::Copied),
            _ => Err("expected shared or copied"),
        }
    }
}

/// The `hreflang` setting: where search engines learn of a page's other languages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hreflang {
    Head,
    Sitemap,
}

impl FromStr for Hreflang {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "head" => Ok(Self::Head),
            "sitemap" => Ok(Self::Sitemap),
            _ => Err("expected head or sitemap"),
        }
    }
}

/// What bob has mirrored for right-to-left editions.
#[derive(Debug, Default)]
pub struct MirroredStyles {
    /// The composed source paths of the right-to-left sheets that bob makes.
    pub sheets: FxHashSet<String>,
    /// The CSS of `style` elements and attributes, by its source. Only what differs is here.
    pub inline: FxHashMap<String, String>,
}

/// A file that a page has an `integrity` hash for. Both paths are decoded.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct CheckedFile {
    /// The source path that the page names.
    pub source: String,
    /// The output path that the built page loads.
    pub output: String,
}

/// A page that someone wrote for one language, such as `de/legal.html`.
#[derive(Clone, Debug)]
pub(super) struct OwnPage {
    pub edition: EditionId,
    /// Its path within that edition, such as `legal.html`.
    pub inner: SitePath,
}

/// What the map of a site is drawn from.
pub struct SitePlan {
    pub base_url: Option<BaseUrl>,
    pub asset_layout: Assets,
    pub hreflang: Hreflang,
    pub pages: IdVec<PageId, SitePath>,
    /// The pages that were written for one language, with the language that their folder names.
    pub own_pages: Vec<(PageId, Language)>,
    pub assets: Vec<SitePath>,
    pub documents: Vec<PlannedDocument>,
    pub editions: IdVec<EditionId, Edition>,
    pub source: EditionId,
}

/// The map of a site: its pages, assets and editions, and the paths between them.
#[derive(Debug)]
pub struct Routes {
    /// The address of the source.
    pub base_url: Option<BaseUrl>,
    pub pages: IdVec<PageId, SitePath>,
    /// They are among the assets too, but are written and not copied.
    pub documents: IdVec<DocumentId, SitePath>,
    pub editions: IdVec<EditionId, Edition>,
    /// The edition in the language of the pages.
    pub source: EditionId,
    /// How a page's canonical link or the generator's sitemap spells it, such as `blog/`.
    pub canonical_paths: FxHashMap<PageId, String>,
    pub link_style: LinkStyle,
    /// The pages that search engines are not to list in any language.
    pub unlisted: FxHashSet<PageId>,
    pub(super) hreflang: Hreflang,
    pub mirrored: MirroredStyles,
    /// The `integrity` values of the files that an edition loads in place of others.
    pub hashes: FxHashMap<CheckedFile, String>,
    /// The hashes of inline code that the server's content security policies list.
    pub policy_hashes: Hashes,
    pub(super) asset_layout: Assets,
    /// The assets by their composed paths, as are the pages below.
    pub(super) assets: IndexMap<String, SitePath, FxBuildHasher>,
    pub(super) own_pages: FxHashMap<PageId, OwnPage>,
    pub(super) document_ids: FxHashMap<String, DocumentId>,
    /// The folders that hold a search index.
    pub(super) search_folders: FxHashSet<String>,
    page_ids: FxHashMap<String, PageId>,
    own_page_ids: FxHashMap<(EditionId, String), PageId>,
}

impl Routes {
    pub fn new(plan: SitePlan) -> Self {
        let key = |path: &SitePath| path.composed().into_owned();
        let mut routes = Self {
            page_ids: plan
                .pages
                .iter()
                .map(|(id, path)| (key(path), id))
                .collect(),
            assets: plan
                .assets
                .into_iter()
                .map(|path| (key(&path), path))
                .collect(),
            base_url: plan.base_url,
            pages: plan.pages,
            editions: plan.editions,
            source: plan.source,
            asset_layout: plan.asset_layout,
            hreflang: plan.hreflang,
            canonical_paths: FxHashMap::default(),
            link_style: LinkStyle::default(),
            unlisted: FxHashSet::default(),
            documents: IdVec::default(),
            document_ids: FxHashMap::default(),
            search_folders: FxHashSet::default(),
            mirrored: MirroredStyles::default(),
            hashes: FxHashMap::default(),
            policy_hashes: Hashes::default(),
            own_pages: FxHashMap::default(),
            own_page_ids: FxHashMap::default(),
        };

        for document in plan.documents {
            if document.is_search_index {
                let folder = composed(document.path.folder());
                routes.search_folders.insert(folder.into_owned());
            }
            let name = key(&document.path);
            let id = routes.documents.push(document.path);
            routes.document_ids.insert(name, id);
        }

        for (page, language) in plan.own_pages {
            let own = routes.own_page(page, &language);
            routes
                .own_page_ids
                .insert((own.edition, key(&own.inner)), page);
            routes.own_pages.insert(page, own);
        }
        routes
    }

    /// A page in a language that has no edition is published once, where it is.
    fn own_page(&self, page: PageId, language: &Language) -> OwnPage {
        let path = &self.pages[page];
        if let Some(edition) = self.edition_of(language)
            && let Some((_, inner)) = path.split_first_folder()
        {
            return OwnPage { edition, inner };
        }
        OwnPage {
            edition: self.source,
            inner: path.clone(),
        }
    }

    pub fn edition_of(&self, language: &Language) -> Option<EditionId> {
        self.editions
            .ids()
            .find(|&id| self.editions[id].language == *language)
    }

    /// Whether each language has an address of its own.
    pub fn has_hosts(&self) -> bool {
        self.editions[self.source].host.is_some()
    }

    /// Whether the page was written in its edition's language, and so needs no translating.
    pub fn is_own_page(&self, page: PageId) -> bool {
        self.own_pages.contains_key(&page)
    }

    /// A page's path within its edition.
    pub fn inner_path(&self, page: PageId) -> &SitePath {
        match self.own_pages.get(&page) {
            Some(own) => &own.inner,
            None => &self.pages[page],
        }
    }

    /// Every page in every language.
    pub fn all(&self) -> impl Iterator<Item = Route> {
        self.editions
            .ids()
            .flat_map(|edition| self.in_edition(edition))
    }

    /// Every page in one language.
    pub fn in_edition(&self, edition: EditionId) -> impl Iterator<Item = Route> {
        let routes = self.pages.ids().map(move |page| Route { edition, page });
        routes.filter(move |&route| self.counterpart(route.page, edition) == Some(route))
    }

    /// What an edition has for a page: its own version, or the translated one. A page that was
    /// written for another language alone has no counterpart.
    pub fn counterpart(&self, page: PageId, edition: EditionId) -> Option<Route> {
        if self.own_pages.is_empty() {
            return Some(Route { edition, page });
        }
        self.route_of(edition, self.inner_path(page).as_str())
    }

    /// The page that has this path within an edition, leaving aside any `export`.
    pub fn route_of(&self, edition: EditionId, inner: &str) -> Option<Route> {
        let inner = composed(inner);
        if !self.own_pages.is_empty()
            && let Some(&page) = self.own_page_ids.get(&(edition, inner.to_string()))
        {
            return Some(Route { edition, page });
        }

        let page = *self.page_ids.get(&*inner)?;
        if self.is_own_page(page) {
            return None;
        }
        Some(Route { edition, page })
    }

    /// The `export` that a language file gives a page, if that is not the usual one.
    pub(super) fn renamed(&self, route: Route) -> Option<&SitePath> {
        if self.is_own_page(route.page) {
            return None;
        }
        self.editions[route.edition].renamed.get(&route.page)
    }

    /// The output path of a page.
    pub fn export(&self, route: Route) -> SitePath {
        match self.renamed(route) {
            Some(export) => export.clone(),
            None => self
                .inner_path(route.page)
                .below(self.editions[route.edition].folder()),
        }
    }

    /// The page that is exported to an output path.
    pub fn locate(&self, path: &str) -> Option<Route> {
        for (id, edition) in self.editions.iter() {
            if let Some(inner) = path.strip_prefix(edition.folder())
                && let Some(route) = self.route_of(id, inner)
                && self.renamed(route).is_none()
            {
                return Some(route);
            }

            for (&page, export) in &edition.renamed {
                let route = Route { edition: id, page };
                if export.as_str() == path && self.counterpart(page, id) == Some(route) {
                    return Some(route);
                }
            }
        }
        None
    }

    /// The page that a source path means, as web servers understand it. The path is decoded and
    /// composed.
    pub(super) fn page_and_spelling(&self, path: &str) -> Option<(PageId, Spelling)> {
        let find = |parts: &[&str]| self.page_ids.get(parts.concat().as_str()).copied();
        let find_index = |slash: &str| {
            INDEX_NAMES
                .iter()
                .find_map(|name| find(&[path, slash, name]))
        };

        if path.is_empty() || path.ends_with('/') {
            return Some((find_index("")?, Spelling::Folder));
        }
        if let Some(&page) = self.page_ids.get(path) {
            return Some((page, Spelling::File));
        }
        if self.assets.contains_key(path) {
            return None;
        }
        if let Some(page) = find(&[path, ".html"]) {
            return Some((page, Spelling::WithoutExtension));
        }
        Some((find_index("/")?, Spelling::FolderWithoutSlash))
    }

    /// The page that a URL path of the source leads to, and how the path spells it.
    pub fn spelled_page_at(&self, path: &str) -> Option<(PageId, Spelling)> {
        self.page_and_spelling(&composed(&decode(path)))
    }

    /// The page that a URL path of the source leads to.
    pub fn page_at(&self, path: &str) -> Option<PageId> {
        self.spelled_page_at(path).map(|(page, _)| page)
    }

    /// The asset that a URL path of the source leads to.
    pub fn asset_named(&self, path: &str) -> Option<&SitePath> {
        self.assets.get(&*composed(&decode(path)))
    }

    /// Whether a URL path of the source leads to a page or an asset.
    pub fn exists(&self, path: &str) -> bool {
        self.asset_named(path).is_some() || self.page_at(path).is_some()
    }
}

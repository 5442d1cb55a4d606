//! Which file of the built site is which page in which language.

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::base_url::BaseUrl;
use super::edition::{Edition, EditionId};
use super::spelling::{INDEX_NAMES, Spelling};
use crate::base::digest::Digest;
use crate::base::ids::{IdVec, define_id};
use crate::base::language::Language;
use crate::catalog::PageId;
use crate::files::{SitePath, composed};
use crate::links::decode;

/// One page in one language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Route {
    pub edition: EditionId,
    pub page: PageId,
}

define_id! {
    /// A file other than a page that is written in each language.
    pub struct DocumentId;
}

/// One of the assets that is a document.
#[derive(Hash)]
pub struct PlannedDocument {
    pub path: SitePath,
    pub is_search_index: bool,
}

/// The `assets` setting: whether all languages use one copy of the assets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AssetLayout {
    Shared,
    /// Each language's folder is a whole copy of the site.
    Copied,
}

impl FromStr for AssetLayout {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "shared" => Ok(Self::Shared),
            "copied" => Ok(Self::Copied),
            _ => Err("expected shared or copied"),
        }
    }
}

/// A place in the built site.
pub struct BuiltPath {
    /// The edition on whose address the place is. Without `hosts`, all have the same.
    pub edition: EditionId,
    /// The output path, encoded as in a URL.
    pub path: String,
}

/// A page that someone wrote for one language, such as `de/legal.html`.
#[derive(Clone, Debug)]
pub(super) struct OwnPage {
    pub edition: EditionId,
    /// Its path within that edition, such as `legal.html`.
    pub inner: SitePath,
}

/// All that the routes of a site are made from.
#[derive(Hash)]
pub struct SiteLayout {
    pub base_url: Option<BaseUrl>,
    pub asset_layout: AssetLayout,
    pub pages: IdVec<PageId, SitePath>,
    /// The `href` of the `base` element, for the pages that have one.
    pub bases: BTreeMap<PageId, Box<str>>,
    /// The pages that were written for one language, with the language that their folder names.
    pub own_pages: Vec<(PageId, Language)>,
    pub assets: Vec<SitePath>,
    pub documents: Vec<PlannedDocument>,
    /// The first is the source.
    pub editions: IdVec<EditionId, Edition>,
}

/// The map of a site: its pages, assets and editions, and the paths between them.
pub struct Routes {
    /// The address of the source.
    pub base_url: Option<BaseUrl>,
    pub pages: IdVec<PageId, SitePath>,
    /// They are among the assets too, but are written and not copied.
    pub documents: IdVec<DocumentId, SitePath>,
    pub editions: IdVec<EditionId, Edition>,
    /// The edition in the language of the pages.
    pub source: EditionId,
    pub asset_layout: AssetLayout,
    pub(super) bases: BTreeMap<PageId, Box<str>>,
    /// The assets by their composed paths, as are the pages below.
    pub(super) assets: IndexMap<String, SitePath, FxBuildHasher>,
    pub(super) own_pages: FxHashMap<PageId, OwnPage>,
    pub(super) document_ids: FxHashMap<String, DocumentId>,
    /// The folders that hold a search index.
    pub(super) search_folders: FxHashSet<String>,
    page_ids: FxHashMap<String, PageId>,
    own_page_ids: FxHashMap<(EditionId, String), PageId>,
    /// That of the layout, from which all the rest follows.
    digest: Digest,
}

impl Hash for Routes {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.digest.hash(state);
    }
}

impl Routes {
    pub fn new(layout: SiteLayout) -> Self {
        let digest = Digest::of(&layout);
        let key = |path: &SitePath| path.composed().into_owned();
        let page_ids = layout.pages.iter().map(|(id, path)| (key(path), id));
        let assets = layout.assets.into_iter().map(|path| (key(&path), path));

        let mut routes = Self {
            page_ids: page_ids.collect(),
            assets: assets.collect(),
            base_url: layout.base_url,
            pages: layout.pages,
            bases: layout.bases,
            editions: layout.editions,
            source: EditionId::SOURCE,
            asset_layout: layout.asset_layout,
            documents: IdVec::default(),
            document_ids: FxHashMap::default(),
            search_folders: FxHashSet::default(),
            own_pages: FxHashMap::default(),
            own_page_ids: FxHashMap::default(),
            digest,
        };

        for document in layout.documents {
            if document.is_search_index {
                let folder = composed(document.path.folder());
                routes.search_folders.insert(folder.into_owned());
            }
            let name = key(&document.path);
            let id = routes.documents.push(document.path);
            routes.document_ids.insert(name, id);
        }

        for (page, language) in layout.own_pages {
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

    /// The language of an edition, unless that is the source's.
    pub fn new_language(&self, edition: EditionId) -> Option<&Language> {
        (edition != self.source).then(|| &self.editions[edition].language)
    }

    /// Whether a tag names the source's language, in any region or script.
    pub fn names_the_source(&self, tag: &str) -> bool {
        let source = &self.editions[self.source].language;
        tag.parse()
            .is_ok_and(|named: Language| named.primary() == source.primary())
    }

    pub fn has_own_pages(&self) -> bool {
        !self.own_pages.is_empty()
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
        routes.filter(move |&route| self.has(route))
    }

    /// Whether an edition has this very page, and not its own version of it.
    pub fn has(&self, route: Route) -> bool {
        self.counterpart(route.page, route.edition) == Some(route)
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
    pub fn renamed(&self, route: Route) -> Option<&SitePath> {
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

    /// The page that a source path means, as web servers understand it. The path is decoded and
    /// composed.
    pub fn page_and_spelling(&self, path: &str) -> Option<(PageId, Spelling)> {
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

    /// The assets by their source paths.
    pub fn assets(&self) -> impl Iterator<Item = &SitePath> {
        self.assets.values()
    }

    pub fn edition_with_folder(&self, name: &str) -> Option<EditionId> {
        self.editions
            .ids()
            .find(|&id| self.editions[id].folder().strip_suffix('/') == Some(name))
    }

    /// Whether a URL path of the source leads to a document.
    pub fn is_document(&self, path: &str) -> bool {
        !self.documents.is_empty() && self.document_ids.contains_key(&*composed(&decode(path)))
    }

    /// Whether this URL path of the source is the root of an MkDocs site whose index bob writes.
    pub fn has_search_index_below(&self, folder: &str) -> bool {
        let search = format!("{}search/", decode(folder));
        self.search_folders.contains(&*composed(&search))
    }

    /// The address that an edition is published under: its host, or else `base_url`.
    pub fn base_url_of(&self, edition: EditionId) -> Option<&BaseUrl> {
        self.editions[edition]
            .host
            .as_ref()
            .or(self.base_url.as_ref())
    }

    /// The path of that address, with a slash at both ends.
    pub fn root_of(&self, edition: EditionId) -> &str {
        self.base_url_of(edition).map_or("/", BaseUrl::path)
    }

    /// The path at which the source is published, with a slash at both ends.
    pub fn root(&self) -> &str {
        self.root_of(self.source)
    }

    /// The root-relative URL of a place, on its edition's address.
    pub fn rooted_url(&self, target: &BuiltPath) -> String {
        [self.root_of(target.edition), self.below_root(target)].concat()
    }

    /// The whole URL of a place, if the site's address is known.
    pub fn absolute_url(&self, target: &BuiltPath) -> Option<String> {
        let base_url = self.base_url_of(target.edition)?;
        Some(format!("{base_url}{}", self.below_root(target)))
    }

    fn below_root<'t>(&self, target: &'t BuiltPath) -> &'t str {
        let folder = self.editions[target.edition].host_folder();
        // Only the folder itself, spelled without its slash, can lack it.
        target.path.strip_prefix(folder).unwrap_or_default()
    }

    /// What has this path within an edition's folder.
    pub fn in_folder_of(&self, edition: EditionId, path: &str) -> BuiltPath {
        BuiltPath {
            edition,
            path: [self.editions[edition].folder(), path].concat(),
        }
    }

    /// The very file that a source path names, on the address of an edition.
    pub fn same_file(&self, edition: EditionId, path: &str) -> BuiltPath {
        BuiltPath {
            edition,
            path: [self.editions[edition].host_folder(), path].concat(),
        }
    }
}

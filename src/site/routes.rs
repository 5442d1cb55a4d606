//! Which file of the built site is which page in which language.

use std::borrow::Cow;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::base_url::BaseUrl;
use super::edition::{Edition, EditionId};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::ids::IdVec;
use crate::catalog::PageId;
use crate::files::{Claims, SitePath};
use crate::links::{Reference, encode};

/// The pages that a web server answers a folder's address with.
pub const INDEX_NAMES: [&str; 3] = ["index.html", "index.htm", "index.xhtml"];

/// One page in one language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Route {
    pub edition: EditionId,
    pub page: PageId,
}

/// How a link spells the page that it leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Spelling {
    /// `blog/index.html`
    File,
    /// `blog/`
    Folder,
    /// `blog`, for `blog/index.html`
    FolderWithoutSlash,
    /// `blog`, for `blog.html`
    WithoutExtension,
}

/// The map of a site: its pages, assets and editions, and the paths between them.
#[derive(Debug)]
pub struct Routes {
    pub base_url: Option<BaseUrl>,
    pub pages: IdVec<PageId, SitePath>,
    pub assets: IndexSet<SitePath, FxBuildHasher>,
    pub editions: IdVec<EditionId, Edition>,
    /// The edition in the language of the pages.
    pub source: EditionId,
    /// How a page's own canonical link spells it, such as `blog/` for `blog/index.html`.
    pub canonical_paths: FxHashMap<PageId, String>,
    page_ids: FxHashMap<SitePath, PageId>,
}

impl Routes {
    pub fn new(
        base_url: Option<BaseUrl>,
        pages: IdVec<PageId, SitePath>,
        assets: Vec<SitePath>,
        editions: IdVec<EditionId, Edition>,
        source: EditionId,
    ) -> Self {
        let page_ids = pages.iter().map(|(id, path)| (path.clone(), id)).collect();
        Self {
            base_url,
            pages,
            assets: assets.into_iter().collect(),
            editions,
            source,
            canonical_paths: FxHashMap::default(),
            page_ids,
        }
    }

    /// The path at which the site's root is published, with a slash at both ends.
    pub fn root(&self) -> &str {
        self.base_url.as_ref().map_or("/", BaseUrl::path)
    }

    /// Every page in every language.
    pub fn all(&self) -> impl Iterator<Item = Route> {
        self.editions
            .ids()
            .flat_map(|edition| self.in_edition(edition))
    }

    /// Every page in one language.
    pub fn in_edition(&self, edition: EditionId) -> impl Iterator<Item = Route> {
        self.pages.ids().map(move |page| Route { edition, page })
    }

    /// The file that a page is written to, below the output folder.
    pub fn export(&self, route: Route) -> SitePath {
        let edition = &self.editions[route.edition];
        match edition.renamed.get(&route.page) {
            Some(export) => export.clone(),
            None => self.pages[route.page].below(&edition.prefix),
        }
    }

    /// The page that is exported to `path`.
    pub fn locate(&self, path: &str) -> Option<Route> {
        for (id, edition) in self.editions.iter() {
            if let Some(page) = self.exported_by(edition, path) {
                return Some(Route { edition: id, page });
            }
        }
        None
    }

    fn exported_by(&self, edition: &Edition, path: &str) -> Option<PageId> {
        if let Some(inside) = path.strip_prefix(&edition.prefix)
            && let Some(page) = self.page_ids.get(inside)
            && !edition.renamed.contains_key(page)
        {
            return Some(*page);
        }

        let (page, _) = edition
            .renamed
            .iter()
            .find(|(_, export)| export.as_str() == path)?;
        Some(*page)
    }

    /// The page that a link with this decoded path means, as web servers understand it.
    fn page_and_spelling(&self, path: &str) -> Option<(PageId, Spelling)> {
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
        if self.assets.contains(path) {
            return None;
        }
        if let Some(page) = find(&[path, ".html"]) {
            return Some((page, Spelling::WithoutExtension));
        }
        Some((find_index("/")?, Spelling::FolderWithoutSlash))
    }

    /// The page that a URL path of the source leads to.
    pub fn page_at(&self, path: &str) -> Option<PageId> {
        let (page, _) = self.page_and_spelling(&Reference::decoded(path))?;
        Some(page)
    }

    /// Whether a URL path of the source leads to a page or an asset.
    pub fn exists(&self, path: &str) -> bool {
        let decoded = Reference::decoded(path);
        self.assets.contains(&*decoded) || self.page_and_spelling(&decoded).is_some()
    }

    /// Where a URL path of the source is in an edition: a page's export, spelled as the link
    /// spelled it, or an asset's variant for the language.
    pub fn follow<'p>(&self, edition: EditionId, path: &'p str) -> Cow<'p, str> {
        let edition = &self.editions[edition];
        let decoded = Reference::decoded(path);
        let Some((page, spelling)) = self.page_and_spelling(&decoded) else {
            return self.variant(edition, path, &decoded);
        };

        match edition.renamed.get(&page) {
            Some(export) => encode(spell(export, spelling)).into_owned().into(),
            None => [&edition.prefix, path].concat().into(),
        }
    }

    /// `logo.de-AT.png`, or else `logo.de.png`, in place of `logo.png`.
    fn variant<'p>(&self, edition: &Edition, path: &'p str, decoded: &str) -> Cow<'p, str> {
        let with_tag = |path: &str, tag: &str| {
            let (stem, extension) = path.rsplit_once('.')?;
            Some(format!("{stem}.{tag}.{extension}"))
        };

        for tag in [edition.language.as_str(), edition.language.primary()] {
            if with_tag(decoded, tag).is_some_and(|file| self.assets.contains(file.as_str()))
                && let Some(variant) = with_tag(path, tag)
            {
                return variant.into();
            }
        }
        path.into()
    }

    /// The published address of a page, if `base_url` is set.
    pub fn address(&self, route: Route) -> Option<String> {
        let base_url = self.base_url.as_ref()?;
        Some(match self.canonical_paths.get(&route.page) {
            Some(path) => format!("{base_url}{}", self.follow(route.edition, path)),
            None => format!("{base_url}{}", encode(self.export(route).as_str())),
        })
    }

    /// Reports files that two pages, or a page and an asset, both want.
    pub fn check(&self, problems: &mut Diagnostics) {
        let assets = self
            .assets
            .iter()
            .map(|asset| (asset.clone(), Owner::Asset));
        let pages = self
            .all()
            .map(|route| (self.export(route), Owner::Page(route)));

        let mut claims = Claims::default();
        for (path, owner) in assets.chain(pages) {
            let Some((first, second)) = claims.claim(&path, owner, problems) else {
                continue;
            };
            let first = self.describe(*first);
            let second = self.describe(second);
            let error =
                Diagnostic::error(format!("{first} and {second} both have the export {path}"));
            problems
                .push(error.hint("change an `export`, or move the file out of the source folder"));
        }
    }

    fn describe(&self, owner: Owner) -> String {
        let Owner::Page(route) = owner else {
            return "an asset".to_owned();
        };
        let page = &self.pages[route.page];
        match &self.editions[route.edition].file {
            Some(file) => format!("{page} in {}", file.display()),
            None => format!("the page {page}"),
        }
    }
}

/// What wants to be written to a file of the built site.
#[derive(Clone, Copy)]
enum Owner {
    Asset,
    Page(Route),
}

/// An export in the given spelling, or else in full.
fn spell(export: &SitePath, spelling: Spelling) -> &str {
    let is_index = INDEX_NAMES.contains(&export.name());
    let short = match spelling {
        Spelling::Folder if is_index => Some(export.folder()),
        Spelling::FolderWithoutSlash if is_index => export.folder().strip_suffix('/'),
        Spelling::WithoutExtension => export.as_str().strip_suffix(".html"),
        _ => None,
    };
    short.unwrap_or(export.as_str())
}

//! Rewrites the URLs of a page, so that from its place in the built site each leads where it led.
//!
//! `img/a.png` on `index.html` becomes `../img/a.png` on `de/index.html`, and `/shop/` becomes
//! `/de/shop/`. A URL keeps its form, whether relative, root-relative or absolute, unless it has to
//! reach another language's host.

use super::edition::EditionId;
use super::map::{BuiltPath, Route, Routes};
use super::url_map::{Reach, UrlMap};
use crate::catalog::PageId;
use crate::files::SitePath;
use crate::links::{self, Reference, decode, encode, folder_of, join};

/// In a preview, a link to another language's host is this and an output path. The server knows
/// where it previews that host, and sends the browser there.
pub const PREVIEW_LINK: &str = "/.bob/open/";

/// The page that servers show for an address that they do not have.
pub const ERROR_PAGE: &str = "404.html";

/// Whom a page is rendered for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Audience {
    Public,
    /// Untranslated text is marked, and links to `base_url` stay on the local server.
    Preview,
}

/// Which file a rewritten URL is to lead to.
#[derive(Clone, Copy)]
pub enum LinkDestination {
    /// The one that it names in the source.
    SameFile,
    /// That file's counterpart in an edition.
    Edition(EditionId),
    /// The same, where the URL is that of a file or a folder of files, and never of a page.
    FileIn(EditionId),
    /// The same folder within an edition, wherever its index page has gone.
    FolderIn(EditionId),
}

/// A file that a page has an `integrity` hash for. Both paths are decoded.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CheckedFile {
    /// The source path that the page names.
    pub source: String,
    /// The output path that the built page loads.
    pub output: String,
}

/// Where a page's relative URLs start, before and after the build.
#[derive(Clone)]
struct Base {
    /// The URL path that an empty reference means, if the page has a `base`.
    document: Option<String>,
    source_folder: String,
    built_folder: String,
}

/// A URL of the source that leads into the site.
struct Local<'u> {
    /// The source path that it leads to.
    path: String,
    form: UrlForm<'u>,
}

/// How much of its address a URL spells out.
#[derive(Clone, Copy, PartialEq, Eq)]
enum UrlForm<'u> {
    Relative,
    RootRelative,
    Absolute { origin: &'u str },
}

impl UrlForm<'_> {
    fn reach(self) -> Reach {
        if self == Self::Relative {
            Reach::Relative
        } else {
            Reach::FromTheRoot
        }
    }
}

/// The URLs of one page in one language.
pub struct PageUrls<'s> {
    routes: &'s Routes,
    map: UrlMap<'s>,
    edition: EditionId,
    is_error_page: bool,
    audience: Audience,
    /// The page's own folder, which the `href` of its `base` starts from.
    own: Base,
    /// What all other URLs start from. `None` is a `base` that points away from the site.
    base: Option<Base>,
}

impl<'s> PageUrls<'s> {
    /// `folder` is where in the output the page is written.
    pub fn new(map: UrlMap<'s>, route: Route, folder: &str, audience: Audience) -> Self {
        let page = &map.routes.pages[route.page];
        let base_href = map.routes.bases.get(&route.page).map(|href| &**href);
        Self::of_file(map, route.edition, page, folder, base_href, audience)
    }

    /// The URLs of a page as they are in the source, for finding what each names.
    pub fn in_source(routes: &'s Routes, page: PageId) -> Self {
        let edition = routes.source;
        Self::new(
            UrlMap::plain(routes),
            Route { edition, page },
            "",
            Audience::Public,
        )
    }

    /// The same for any file of the source, such as a feed.
    pub fn of_file(
        map: UrlMap<'s>,
        edition: EditionId,
        file: &SitePath,
        folder: &str,
        base_href: Option<&str>,
        audience: Audience,
    ) -> Self {
        let routes = map.routes;
        let own = Base {
            document: None,
            source_folder: encode(file.folder()).into_owned(),
            built_folder: encode(folder).into_owned(),
        };
        let mut urls = Self {
            routes,
            map,
            edition,
            is_error_page: file.name() == ERROR_PAGE,
            audience,
            base: Some(own.clone()),
            own,
        };

        let href = Reference::new(base_href.unwrap_or_default());
        if !href.path.is_empty() {
            // The base keeps its target, so it is the same folder before and after.
            urls.base = urls.resolve(href, Some(&urls.own)).map(|local| Base {
                source_folder: folder_of(&local.path).to_owned(),
                built_folder: routes.same_file(edition, folder_of(&local.path)).path,
                document: Some(local.path),
            });
        }
        urls
    }

    /// The new form of a URL. `None` keeps it as it is.
    pub fn rewrite(&self, url: &str, destination: LinkDestination) -> Option<String> {
        self.rewrite_from(self.base.as_ref(), url, destination)
    }

    /// The same for the `href` of the page's `base`.
    pub fn rewrite_base(&self, url: &str) -> Option<String> {
        self.rewrite_from(Some(&self.own), url, LinkDestination::SameFile)
    }

    /// The same for the folder in whose `search/` the page's scripts look for an index.
    pub fn rewrite_search_root(&self, url: &str) -> Option<String> {
        let folder = self.target(url)?;
        if !self.routes.has_search_index_below(&folder) {
            return None;
        }
        let root = self.rewrite(url, LinkDestination::FolderIn(self.edition))?;
        if root == url { None } else { Some(root) }
    }

    /// The source path that a URL leads to, spelled as the URL spells it.
    pub fn target(&self, url: &str) -> Option<String> {
        let local = self.resolve(Reference::new(url), self.base.as_ref())?;
        Some(local.path)
    }

    /// The file of the site that a URL names, with the one that the built page loads for it.
    pub fn checked_file(&self, url: &str) -> Option<CheckedFile> {
        let local = self.resolve(Reference::new(url), self.base.as_ref())?;
        let target = self
            .map
            .follow(self.edition, &local.path, local.form.reach());

        Some(CheckedFile {
            source: decode(&local.path).into_owned(),
            output: decode(&target.path).into_owned(),
        })
    }

    /// The output path that a relative URL leads to from the built page, if it is left as it is.
    pub fn target_if_unchanged(&self, url: &str) -> Option<String> {
        Some(join(
            &self.base.as_ref()?.built_folder,
            Reference::new(url).path,
        ))
    }

    /// A link that bob adds to this page.
    pub fn link_to(&self, target: &BuiltPath) -> String {
        if let Some(url) = self.on_another_host(target) {
            return url;
        }
        let Some(base) = &self.base else {
            let relative = || links::relative(&self.own.built_folder, &target.path);
            return self.routes.absolute_url(target).unwrap_or_else(relative);
        };

        // An error page is shown under whatever address was asked for.
        if self.is_error_page {
            return self.routes.rooted_url(target);
        }
        links::relative(&base.built_folder, &target.path)
    }

    /// The URL of a place that no relative or root-relative one can reach from this page.
    fn on_another_host(&self, target: &BuiltPath) -> Option<String> {
        if target.edition == self.edition || !self.routes.has_hosts() {
            return None;
        }
        match self.audience {
            Audience::Public => self.routes.absolute_url(target),
            Audience::Preview => Some([PREVIEW_LINK, &target.path].concat()),
        }
    }

    fn resolve<'u>(&self, reference: Reference<'u>, base: Option<&Base>) -> Option<Local<'u>> {
        if reference.is_absolute() {
            let base_url = self.routes.base_url.as_ref()?;
            let (origin, path) = base_url.split_origin(reference.path)?;
            let path = join("", base_url.strip_path(path)?);
            return Some(Local {
                path,
                form: UrlForm::Absolute { origin },
            });
        }

        // Under a `base` on another host, root-relative URLs lead there too.
        let base = base?;
        if reference.path.starts_with('/') {
            let path = self.resolve_root_relative(reference.path)?;
            return Some(Local {
                path,
                form: UrlForm::RootRelative,
            });
        }

        let path = if reference.path.is_empty() {
            base.document.clone()?
        } else {
            join(&base.source_folder, reference.path)
        };
        Some(Local {
            path,
            form: UrlForm::Relative,
        })
    }

    /// A site that is published under `/blog/` is previewed at a root, so its author may have
    /// written either `/blog/about.html` or `/about.html`.
    fn resolve_root_relative(&self, path: &str) -> Option<String> {
        let as_previewed = || join("", path.strip_prefix('/').unwrap_or(path));
        let Some(base_url) = &self.routes.base_url else {
            return Some(as_previewed());
        };

        let as_published = base_url.strip_path(path).map(|inside| join("", inside));
        if as_published
            .as_ref()
            .is_some_and(|path| self.routes.exists(path))
        {
            return as_published;
        }

        let previewed = as_previewed();
        if self.routes.exists(&previewed) {
            Some(previewed)
        } else {
            as_published
        }
    }

    fn rewrite_from(
        &self,
        base: Option<&Base>,
        url: &str,
        destination: LinkDestination,
    ) -> Option<String> {
        let reference = Reference::new(url);
        let local = self.resolve(reference, base)?;

        let reach = local.form.reach();
        let target = match destination {
            LinkDestination::SameFile => self.routes.same_file(self.edition, &local.path),
            LinkDestination::Edition(edition) => self.map.follow(edition, &local.path, reach),
            LinkDestination::FileIn(edition) => self.map.follow_file(edition, &local.path, reach),
            LinkDestination::FolderIn(edition) => self.routes.in_folder_of(edition, &local.path),
        };
        if let Some(url) = self.on_another_host(&target) {
            return Some(url + reference.suffix);
        }

        if local.form != UrlForm::Relative {
            return Some(self.rooted(reference, &local, &target)? + reference.suffix);
        }
        let folder = &base?.built_folder;
        if !reference.path.is_empty() {
            return links::redirect(reference, folder, &target.path);
        }

        // Under a `base`, `#top` leads to the base's document and not to this page.
        if target.path == self.routes.same_file(self.edition, &local.path).path {
            return None;
        }
        Some(links::relative(folder, &target.path) + reference.suffix)
    }

    /// The new form of a root-relative or absolute URL, without its query and fragment.
    fn rooted(&self, reference: Reference, local: &Local, target: &BuiltPath) -> Option<String> {
        let routes = self.routes;
        let url = routes.rooted_url(target);
        if self.audience == Audience::Preview {
            return Some(url);
        }

        let root = routes.root();
        let has_moved = url.strip_prefix(root) != Some(&local.path);
        match local.form {
            UrlForm::Absolute { .. } if routes.has_hosts() && target.edition != routes.source => {
                routes.absolute_url(target)
            }
            UrlForm::Absolute { origin } => has_moved.then(|| [origin, &url].concat()),
            _ => {
                let names_the_root = reference.path.starts_with(root.trim_end_matches('/'));
                (has_moved || !names_the_root).then_some(url)
            }
        }
    }
}

/// The path at which `bob serve` shows a page.
pub fn preview_address(routes: &Routes, route: Route) -> String {
    let root = if routes.has_hosts() {
        PREVIEW_LINK
    } else {
        routes.root()
    };
    format!("{root}{}", encode(routes.export(route).as_str()))
}

//! Rewrites the URLs of a page, so that from its place in the built site each leads where it led.
//!
//! `img/a.png` on `index.html` becomes `../img/a.png` on `de/index.html`, and `/shop/` becomes
//! `/de/shop/`. A URL keeps its form: relative, root-relative or absolute.

use super::compiled_page::{Hook, PageLinks};
use super::edition::EditionId;
use super::routes::{Route, Routes};
use crate::catalog::PageId;
use crate::links::{self, Reference, encode, folder_of, join};

/// Whom a page is rendered for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Audience {
    Public,
    /// Untranslated text is marked, and links to `base_url` stay on the local server.
    Preview,
}

/// Which file a rewritten URL is to lead to.
#[derive(Clone, Copy)]
pub(super) enum Destination {
    /// The one that it names in the source.
    SameFile,
    /// That file's counterpart in an edition.
    Edition(EditionId),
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
    /// Its target, from the site's root.
    path: String,
    form: Form<'u>,
}

enum Form<'u> {
    Relative,
    /// `origin` is empty for a root-relative URL.
    Rooted {
        origin: &'u str,
    },
}

/// The URLs of one page in one language.
pub(super) struct PageUrls<'s> {
    routes: &'s Routes,
    audience: Audience,
    /// The page's own folder, which the `href` of its `base` starts from.
    own: Base,
    /// What all other URLs start from. `None` is a `base` that points away from the site.
    base: Option<Base>,
}

impl<'s> PageUrls<'s> {
    pub fn new(routes: &'s Routes, route: Route, links: &PageLinks, audience: Audience) -> Self {
        let own = Base {
            document: None,
            source_folder: encode(routes.pages[route.page].folder()).into_owned(),
            built_folder: encode(routes.export(route).folder()).into_owned(),
        };
        let mut urls = Self {
            routes,
            audience,
            base: Some(own.clone()),
            own,
        };

        let href = Reference::new(links.base.as_deref().unwrap_or_default());
        if !href.path.is_empty() {
            // The base keeps its target, so the folder is the same before and after.
            urls.base = urls.resolve(href, Some(&urls.own)).map(|local| Base {
                source_folder: folder_of(&local.path).to_owned(),
                built_folder: folder_of(&local.path).to_owned(),
                document: Some(local.path),
            });
        }
        urls
    }

    /// The new form of a URL. `None` keeps it as it is.
    pub fn rewrite(&self, url: &str, destination: Destination) -> Option<String> {
        self.rewrite_from(self.base.as_ref(), url, destination)
    }

    /// The same for the `href` of the page's `base`.
    pub fn rewrite_base(&self, url: &str) -> Option<String> {
        self.rewrite_from(Some(&self.own), url, Destination::SameFile)
    }

    /// The path in the site that a URL leads to, spelled as the URL spells it.
    pub fn target(&self, url: &str) -> Option<String> {
        let local = self.resolve(Reference::new(url), self.base.as_ref())?;
        Some(local.path)
    }

    /// A link from this page to another.
    pub fn link_to(&self, route: Route) -> String {
        let export = self.routes.export(route);
        let relative = |base: &Base| links::relative(&base.built_folder, &encode(export.as_str()));

        match &self.base {
            Some(base) => relative(base),
            None => self
                .routes
                .address(route)
                .unwrap_or_else(|| relative(&self.own)),
        }
    }

    fn resolve<'u>(&self, reference: Reference<'u>, base: Option<&Base>) -> Option<Local<'u>> {
        if reference.is_absolute() {
            let base_url = self.routes.base_url.as_ref()?;
            let (origin, path) = base_url.split_origin(reference.path)?;
            let path = join("", base_url.strip_path(path)?);
            return Some(Local {
                path,
                form: Form::Rooted { origin },
            });
        }

        // Under a `base` on another host, root-relative URLs lead there too.
        let base = base?;
        if reference.path.starts_with('/') {
            let path = self.resolve_root_relative(reference.path)?;
            return Some(Local {
                path,
                form: Form::Rooted { origin: "" },
            });
        }

        let path = if reference.path.is_empty() {
            base.document.clone()?
        } else {
            join(&base.source_folder, reference.path)
        };
        Some(Local {
            path,
            form: Form::Relative,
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
        destination: Destination,
    ) -> Option<String> {
        let reference = Reference::new(url);
        let Local { path, form } = self.resolve(reference, base)?;
        let target = match destination {
            Destination::SameFile => path.as_str().into(),
            Destination::Edition(edition) => self.routes.follow(edition, &path),
        };

        match form {
            // Under a `base`, `#top` leads to the base's document and not to this page.
            Form::Relative if reference.path.is_empty() => {
                if target == path {
                    return None;
                }
                Some(links::relative(folder_of(&path), &target) + reference.suffix)
            }
            Form::Relative => links::redirect(reference, &base?.built_folder, &target),
            Form::Rooted { origin } => {
                let root = self.routes.root();
                if self.audience == Audience::Preview {
                    return Some([root, &target, reference.suffix].concat());
                }

                let names_the_root =
                    !origin.is_empty() || reference.path.starts_with(root.trim_end_matches('/'));
                if target == path && names_the_root {
                    return None;
                }
                Some([origin, root, &target, reference.suffix].concat())
            }
        }
    }
}

/// How a page's canonical link or `og:url` spells the page itself, if one does.
pub fn canonical_path(routes: &Routes, page: PageId, links: &PageLinks) -> Option<String> {
    let route = Route {
        edition: routes.source,
        page,
    };
    let urls = PageUrls::new(routes, route, links, Audience::Public);

    for hook in links.hooks.values() {
        if let Hook::OwnAddress(_, written) = hook
            && let Some(path) = urls.target(written)
            && routes.page_at(&path) == Some(page)
        {
            return Some(path);
        }
    }
    None
}

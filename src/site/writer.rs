//! Writes a page's links, alternates and language menu for one edition.

use std::fmt::Write;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::hooks::{Head, Hook, Linked};
use super::routes::{Edition, Routes};
use crate::html::escape::escaped;
use crate::links::{self, Carrier, Reference, encode, folder_of, join};
use crate::template::Hooks;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Audience {
    Public,
    /// Untranslated text is marked, and links to `base_url` stay on the local server.
    Preview,
}

/// Where the page's relative URLs start, before and after the build.
struct Base {
    /// The URL path that an empty reference means, if the page has a `base`.
    document: Option<String>,
    source_folder: String,
    folder: String,
}

pub struct Writer<'s> {
    routes: &'s Routes,
    edition: &'s Edition,
    page: usize,
    linked: &'s Linked,
    audience: Audience,
    own: Base,
    /// Nothing if `<base>` points away from the site.
    base: Option<Base>,
}

/// A URL of the source, as a path in the site.
enum Local<'u> {
    Relative(String),
    /// `origin` is empty for a root-relative URL.
    Rooted {
        origin: &'u str,
        path: String,
    },
}

impl<'s> Writer<'s> {
    pub fn new(
        routes: &'s Routes,
        edition: &'s Edition,
        page: usize,
        linked: &'s Linked,
        audience: Audience,
    ) -> Self {
        let folder = |path: Option<&crate::files::SitePath>| {
            encode(path.map_or("", |path| path.folder())).into_owned()
        };
        let own = || Base {
            document: None,
            source_folder: folder(routes.pages.get_index(page)),
            folder: folder(routes.export(edition, page).as_ref()),
        };
        let mut writer = Self {
            routes,
            edition,
            page,
            linked,
            audience,
            own: own(),
            base: Some(own()),
        };
        if let Some(href) = linked
            .base
            .as_deref()
            .map(Reference::new)
            .filter(|href| !href.path.is_empty())
        {
            // The base keeps its target, so the folder is the same before and after.
            writer.base = writer.resolve(href, Some(&writer.own)).map(
                |(Local::Relative(path) | Local::Rooted { path, .. })| Base {
                    source_folder: folder_of(&path).to_owned(),
                    folder: folder_of(&path).to_owned(),
                    document: Some(path),
                },
            );
        }
        writer
    }

    fn resolve<'u>(&self, reference: Reference<'u>, base: Option<&Base>) -> Option<Local<'u>> {
        let base_url = self.routes.base_url.as_ref();
        if reference.is_absolute() {
            let (origin, path) = base_url?.split_origin(reference.path)?;
            return Some(Local::Rooted {
                origin,
                path: join("", base_url?.strip_path(path)?),
            });
        }
        // Under a `base` on another host, root-relative URLs lead there too.
        let base = base?;
        let Some(from_root) = reference.path.strip_prefix('/') else {
            return if reference.path.is_empty() {
                base.document.clone()
            } else {
                Some(join(&base.source_folder, reference.path))
            }
            .map(Local::Relative);
        };
        // The source folder is previewed at a root, so `/about.html` may mean either.
        let inside = base_url
            .map_or(Some(from_root), |base_url| {
                base_url.strip_path(reference.path)
            })
            .map(|path| join("", path));
        let as_previewed = || Some(join("", from_root)).filter(|path| self.routes.exists(path));
        let path = inside
            .clone()
            .filter(|path| self.routes.exists(path))
            .or_else(as_previewed)
            .or(inside)?;
        Some(Local::Rooted { origin: "", path })
    }

    /// The URL in its own form, leading to what it led to, in `edition` if there is one.
    fn redirect(
        &self,
        url: &str,
        edition: Option<&Edition>,
        base: Option<&Base>,
    ) -> Option<String> {
        let reference = Reference::new(url);
        let follow = |path: &str| {
            edition.map_or_else(
                || path.to_owned(),
                |edition| self.routes.follow(edition, path).into_owned(),
            )
        };
        match self.resolve(reference, base)? {
            Local::Relative(path) if reference.path.is_empty() => Some(follow(&path))
                .filter(|target| *target != path)
                .map(|target| links::relative(folder_of(&path), &target) + reference.suffix),
            Local::Relative(path) => links::redirect(reference, &base?.folder, &follow(&path)),
            Local::Rooted { origin, path } => {
                let (root, target) = (
                    self.routes
                        .base_url
                        .as_ref()
                        .map_or("/", |base_url| base_url.path()),
                    follow(&path),
                );
                let is_as_written = target == path
                    && (!origin.is_empty()
                        || reference.path.starts_with(root.trim_end_matches('/')));
                let origin = if self.audience == Audience::Preview {
                    ""
                } else {
                    origin
                };
                (!is_as_written || self.audience == Audience::Preview)
                    .then(|| [origin, root, &target, reference.suffix].concat())
            }
        }
    }

    fn rewrite(
        &self,
        carrier: &Carrier,
        edition: Option<&Edition>,
        base: Option<&Base>,
        out: &mut String,
    ) -> bool {
        carrier
            .rewrite(|url| self.redirect(url, edition, base))
            .map(|value| out.push_str(&value))
            .is_some()
    }

    /// The page of the site that a URL leads to, and its path as the URL spells it.
    fn page_at(&self, url: &str) -> Option<(usize, String)> {
        let (Local::Relative(path) | Local::Rooted { path, .. }) =
            self.resolve(Reference::new(url), self.base.as_ref())?;
        Some((self.routes.page_index(&path)?, path))
    }

    /// A canonical link to another page of the site goes on leading there.
    fn own_address(&self, written: &str) -> Option<String> {
        self.routes.address(
            self.edition,
            self.page_at(written).map_or(self.page, |(page, _)| page),
        )
    }

    fn head(&self, head: &Head, out: &mut String) -> Option<()> {
        let own = escaped(&self.routes.address(self.edition, self.page)?);
        let mut add = |tag: std::fmt::Arguments| {
            write!(out, "{}{tag}{}", head.indentation, head.tag_end).ok()
        };
        if head.lacks_canonical {
            add(format_args!("<link rel=\"canonical\" href=\"{own}\""))?;
        }
        if head.lacks_og_url {
            add(format_args!("<meta property=\"og:url\" content=\"{own}\""))?;
        }
        let tagged = self
            .routes
            .editions
            .iter()
            .map(|edition| (edition.language.as_str(), edition));
        for (tag, edition) in tagged.chain(
            self.routes
                .editions
                .first()
                .map(|source| ("x-default", source)),
        ) {
            add(format_args!(
                "<link rel=\"alternate\" hreflang=\"{tag}\" href=\"{}\"",
                escaped(&self.routes.address(edition, self.page)?)
            ))?;
        }
        Some(())
    }

    fn menu(&self, is_list: bool, out: &mut String) -> Option<()> {
        let (open, close) = if is_list { ("<li>", "</li>") } else { ("", "") };
        for (position, edition) in self.routes.editions.iter().enumerate() {
            let export = self.routes.export(edition, self.page)?;
            let relative = |base: &Base| links::relative(&base.folder, &encode(export.as_str()));
            let href = self
                .base
                .as_ref()
                .map(relative)
                .or_else(|| self.routes.address(edition, self.page))
                .unwrap_or_else(|| relative(&self.own));
            let current = if edition.language == self.edition.language {
                " aria-current=\"page\""
            } else {
                ""
            };
            let (space, tag, name) = (
                if position == 0 { "" } else { " " },
                &edition.language,
                escaped(&edition.name),
            );
            write!(out, "{space}{open}<a href=\"{}\" hreflang=\"{tag}\" lang=\"{tag}\"{current}>{name}</a>{close}", escaped(&href)).ok()?;
        }
        Some(())
    }
}

impl Hooks for Writer<'_> {
    fn write(&self, index: usize, out: &mut String) -> bool {
        let Some(hook) = self.linked.hooks.get(index) else {
            return false;
        };
        match hook {
            Hook::Urls(carrier) => {
                self.rewrite(carrier, Some(self.edition), self.base.as_ref(), out)
            }
            Hook::Pinned(carrier) => self.rewrite(
                carrier,
                self.routes.editions.first(),
                self.base.as_ref(),
                out,
            ),
            Hook::Base(carrier) => self.rewrite(carrier, None, Some(&self.own), out),
            Hook::OwnAddress(place, written) => self
                .own_address(written)
                .map(|url| place.write_text(out, &url))
                .is_some(),
            Hook::Alternate(language) => {
                let is_built = |language: &crate::base::language::Language| {
                    self.routes
                        .editions
                        .iter()
                        .any(|edition| edition.language == *language)
                };
                self.routes.base_url.is_some() && language.as_ref().is_none_or(is_built)
            }
            Hook::Head(head) => self.head(head, out).is_some(),
            Hook::Menu { is_list } => self.menu(*is_list, out).is_some(),
        }
    }

    /// A translator names an image as the source page would.
    fn locate_image(&self, url: &str) -> Option<String> {
        let (Local::Relative(path) | Local::Rooted { path, .. }) =
            self.resolve(Reference::new(url), self.base.as_ref())?;
        self.routes
            .exists(&path)
            .then(|| self.redirect(url, None, self.base.as_ref()))?
    }

    fn around_untranslated(&self) -> Option<(&str, &str)> {
        let is_source = self
            .routes
            .editions
            .first()
            .is_some_and(|source| source.language == self.edition.language);
        (self.audience == Audience::Preview && !is_source)
            .then_some(("<bob-untranslated>", "</bob-untranslated>"))
    }
}

/// For [`Routes::canonical_paths`]. `pages` go by their index.
pub fn canonical_paths(routes: &Routes, pages: &[Option<Arc<Linked>>]) -> FxHashMap<usize, String> {
    let own_spelling = |(page, linked): (usize, &Option<Arc<Linked>>)| {
        let linked = linked.as_deref().filter(|_| routes.base_url.is_some())?;
        let writer = Writer::new(
            routes,
            routes.editions.first()?,
            page,
            linked,
            Audience::Public,
        );
        linked.hooks.iter().find_map(|hook| match hook {
            Hook::OwnAddress(_, written) => writer
                .page_at(written)
                .filter(|(target, _)| *target == page),
            _ => None,
        })
    };
    pages.iter().enumerate().filter_map(own_spelling).collect()
}

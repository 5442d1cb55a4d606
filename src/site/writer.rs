//! Writes the hooks of one page in one language: its links, its alternates and its language menu.

use super::compiled_page::{Alternate, Head, Hook, HookId, PageLinks};
use super::routes::{Route, Routes};
use super::urls::{Audience, Destination, PageUrls};
use crate::base::ids::Id;
use crate::base::language::Language;
use crate::html::escape::escaped;
use crate::links::Carrier;
use crate::template::Hooks;

/// The part of rendering that depends on where in the site a page stands.
pub struct Writer<'s> {
    routes: &'s Routes,
    route: Route,
    links: &'s PageLinks,
    audience: Audience,
    urls: PageUrls<'s>,
}

impl<'s> Writer<'s> {
    pub fn new(routes: &'s Routes, route: Route, links: &'s PageLinks, audience: Audience) -> Self {
        let urls = PageUrls::new(routes, route, links, audience);
        Self {
            routes,
            route,
            links,
            audience,
            urls,
        }
    }

    /// What replaces a hook's range. `None` keeps it.
    fn replacement(&self, hook: &Hook) -> Option<String> {
        let in_edition = |carrier: &Carrier, edition| {
            carrier.rewrite(|url| self.urls.rewrite(url, Destination::Edition(edition)))
        };

        match hook {
            Hook::Urls(carrier) => in_edition(carrier, self.route.edition),
            Hook::Pinned(carrier) => in_edition(carrier, self.routes.source),
            Hook::Base(carrier) => carrier.rewrite(|url| self.urls.rewrite_base(url)),
            Hook::OwnAddress(place, written) => {
                let mut attribute = String::new();
                place.write_text(&mut attribute, &self.own_address(written)?);
                Some(attribute)
            }
            Hook::Alternate(alternate) => self.is_superseded(alternate).then(String::new),
            Hook::Head(head) => self.head(head),
            Hook::Menu { is_list } => Some(self.menu(*is_list)),
        }
    }

    /// A canonical link to another page of the site goes on leading there.
    fn own_address(&self, written: &str) -> Option<String> {
        let linked = self
            .urls
            .target(written)
            .and_then(|path| self.routes.page_at(&path));
        let page = linked.unwrap_or(self.route.page);
        self.routes.address(Route { page, ..self.route })
    }

    /// Whether the end of `head` gets a link in place of this one of the page's own.
    fn is_superseded(&self, alternate: &Alternate) -> bool {
        if self.routes.base_url.is_none() {
            return false;
        }
        match alternate {
            Alternate::Default => true,
            Alternate::Language(language) => self
                .routes
                .editions
                .values()
                .any(|edition| edition.language == *language),
        }
    }

    /// The tags for search engines. They need the site's address.
    fn head(&self, head: &Head) -> Option<String> {
        let own = escaped(&self.routes.address(self.route)?);
        let mut tags = String::new();
        let mut add = |parts: &[&str]| {
            tags.push_str(&head.indentation);
            tags.extend(parts.iter().copied());
            tags.push_str(head.tag_end);
        };

        if head.lacks_canonical {
            add(&["<link rel=\"canonical\" href=\"", &own, "\""]);
        }
        if head.lacks_og_url {
            add(&["<meta property=\"og:url\" content=\"", &own, "\""]);
        }

        let languages = self
            .routes
            .editions
            .iter()
            .map(|(id, edition)| (edition.language.as_str(), id));
        for (tag, edition) in languages.chain([("x-default", self.routes.source)]) {
            let href = escaped(&self.routes.address(Route {
                edition,
                ..self.route
            })?);
            add(&[
                "<link rel=\"alternate\" hreflang=\"",
                tag,
                "\" href=\"",
                &href,
                "\"",
            ]);
        }
        Some(tags)
    }

    fn menu(&self, is_list: bool) -> String {
        let mut items = Vec::new();

        for (id, edition) in self.routes.editions.iter() {
            let href = escaped(&self.urls.link_to(Route {
                edition: id,
                ..self.route
            }));
            let tag = &edition.language;
            let name = escaped(&edition.name);
            let current = if id == self.route.edition {
                " aria-current=\"page\""
            } else {
                ""
            };

            let link =
                format!("<a href=\"{href}\" hreflang=\"{tag}\" lang=\"{tag}\"{current}>{name}</a>");
            items.push(if is_list {
                format!("<li>{link}</li>")
            } else {
                link
            });
        }
        items.join(" ")
    }
}

impl Hooks for Writer<'_> {
    fn write(&self, index: usize, out: &mut String) -> bool {
        let hook = &self.links.hooks[HookId::from_index(index)];
        let Some(replacement) = self.replacement(hook) else {
            return false;
        };
        out.push_str(&replacement);
        true
    }

    /// A translator names an image as the source page would.
    fn locate_image(&self, url: &str) -> Option<String> {
        if !self.routes.exists(&self.urls.target(url)?) {
            return None;
        }
        self.urls.rewrite(url, Destination::SameFile)
    }

    fn source_language(&self) -> Option<&Language> {
        Some(&self.routes.editions[self.routes.source].language)
    }

    fn around_untranslated(&self) -> Option<(&str, &str)> {
        let is_marked =
            self.audience == Audience::Preview && self.route.edition != self.routes.source;
        is_marked.then_some(("<bob-untranslated>", "</bob-untranslated>"))
    }
}

//! The addresses at which pages are published, and which of them search engines are told of.

use super::base_url::BaseUrl;
use super::edition::EditionId;
use super::follow::{Reach, Target};
use super::routes::{Route, Routes};
use super::spelling::Spelling;
use crate::links::encode;

impl Routes {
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
    pub fn rooted_url(&self, target: &Target) -> String {
        [self.root_of(target.edition), self.below_root(target)].concat()
    }

    /// The whole URL of a place, if the site's address is known.
    pub fn absolute_url(&self, target: &Target) -> Option<String> {
        let base_url = self.base_url_of(target.edition)?;
        Some(format!("{base_url}{}", self.below_root(target)))
    }

    fn below_root<'t>(&self, target: &'t Target) -> &'t str {
        let folder = self.editions[target.edition].host_folder();
        // Only the folder itself, spelled without its slash, can lack it.
        target.path.strip_prefix(folder).unwrap_or_default()
    }

    /// The published address of a page, in the form that the site gives it to search engines.
    pub fn address(&self, route: Route) -> Option<String> {
        let target = match self.canonical_target(route) {
            Some(target) => target,
            None => self.link_target(route),
        };
        self.absolute_url(&target)
    }

    /// A page, in the form that the site's own links use.
    pub fn link_target(&self, route: Route) -> Target {
        let export = self.export(route);
        let usual = self.link_style.usual(&export);
        if usual.is_none()
            && let Some(target) = self.canonical_target(route)
        {
            return target;
        }

        let spelled = usual.unwrap_or(Spelling::File).apply(&export);
        Target {
            edition: route.edition,
            path: encode(spelled).into_owned(),
        }
    }

    fn canonical_target(&self, route: Route) -> Option<Target> {
        let path = self.canonical_paths.get(&route.page)?;
        Some(self.follow(route.edition, path, Reach::FromTheRoot))
    }

    /// Whether a page belongs in the sitemap and among the `hreflang` alternates.
    pub fn is_advertised(&self, route: Route) -> bool {
        let edition = &self.editions[route.edition];
        !edition.is_pseudo
            && !self.unlisted.contains(&route.page)
            && !edition.unadvertised.contains(&route.page)
    }

    /// A page's advertised versions, each with its `hreflang`. Search engines heed alternates only
    /// if they name each other, so a page that is left out of them names none.
    pub(super) fn alternates(&self, of: Route) -> Vec<(&str, Route)> {
        let mut codes = Vec::new();
        for (id, edition) in self.editions.iter() {
            codes.extend(edition.hreflang.iter().map(|code| (code.as_str(), id)));
        }
        codes.push(("x-default", self.source));

        let mut alternates = Vec::new();
        for (code, edition) in codes {
            if let Some(route) = self.counterpart(of.page, edition)
                && self.is_advertised(route)
            {
                alternates.push((code, route));
            }
        }

        if !alternates.iter().any(|&(_, route)| route == of) {
            alternates.clear();
        }
        alternates
    }
}

//! Decides which pages search engines are told of, and which of them are each other's alternates.

use std::collections::BTreeSet;
use std::str::FromStr;

use super::metadata::Metadata;
use super::{canonical, hreflang};
use crate::base::diagnostic::Diagnostics;
use crate::base::ids::IdVec;
use crate::catalog::PageId;
use crate::routes::{EditionId, Route, Routes};

/// The `hreflang` setting: where search engines learn of a page's other languages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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

/// What the plan of a site says about search engines.
#[derive(Hash)]
pub struct Seo {
    pub(super) hreflang: Hreflang,
    /// The codes by which search engines know each edition. There are none without `base_url`.
    pub(super) codes: IdVec<EditionId, Vec<String>>,
    /// The pages that are not to be listed in any language.
    unlisted: BTreeSet<PageId>,
    /// The pages that are not to be listed in one language.
    withheld: BTreeSet<Route>,
}

impl Seo {
    /// `withheld` are the pages that are translated too little, or that `robots.txt` disallows.
    pub fn plan(
        routes: &Routes,
        hreflang: Hreflang,
        pages: &[(PageId, &Metadata)],
        withheld: BTreeSet<Route>,
        problems: &mut Diagnostics,
    ) -> Self {
        Self {
            hreflang,
            codes: hreflang::codes(routes, problems),
            unlisted: canonical::unlisted_pages(routes, pages, problems),
            withheld,
        }
    }

    /// Whether a page belongs in the sitemap and among the `hreflang` alternates.
    pub(super) fn is_advertised(&self, routes: &Routes, route: Route) -> bool {
        !routes.editions[route.edition].is_pseudo
            && !self.unlisted.contains(&route.page)
            && !self.withheld.contains(&route)
    }

    /// A page's advertised versions, each with its `hreflang`. Search engines heed alternates only
    /// if they name each other, so a page that is left out of them names none.
    pub(super) fn alternates(&self, routes: &Routes, of: Route) -> Vec<(&str, Route)> {
        let mut codes = Vec::new();
        for (edition, own_codes) in self.codes.iter() {
            codes.extend(own_codes.iter().map(|code| (code.as_str(), edition)));
        }
        codes.push(("x-default", routes.source));

        let mut alternates = Vec::new();
        for (code, edition) in codes {
            if let Some(route) = routes.counterpart(of.page, edition)
                && self.is_advertised(routes, route)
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

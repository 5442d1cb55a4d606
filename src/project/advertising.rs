//! The `advertise_at` setting, which keeps barely translated pages from search engines.

use std::str::FromStr;

use rustc_hash::FxHashSet;

use super::loaded::Project;
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::catalog::PageId;
use crate::site::{Audience, EditionId, Route};

/// A share from 0 to 100.
#[derive(Clone, Copy, Debug)]
pub struct Percent(f64);

impl FromStr for Percent {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.trim_end_matches('%').trim().parse() {
            Ok(share) if (0.0..=100.0).contains(&share) => Ok(Self(share)),
            _ => Err("expected a number from 0 to 100"),
        }
    }
}

impl Percent {
    pub fn value(self) -> f64 {
        self.0
    }
}

impl Project {
    /// Leaves the pages with less than this share of their words translated out of the alternates
    /// and the sitemap. Every language has to be measured before any page is written.
    pub fn advertise_from(&mut self, least: Percent) {
        if self.routes.base_url.is_none() {
            return;
        }
        for edition in self.routes.editions.ids() {
            // The problems of a language are reported when it is built.
            if edition != self.routes.source
                && let Ok(pages) = self.pages_below(least, edition, &mut Diagnostics::default())
            {
                self.routes.editions[edition].unadvertised = pages;
            }
        }
    }

    fn pages_below(
        &self,
        least: Percent,
        edition: EditionId,
        problems: &mut Diagnostics,
    ) -> Result<FxHashSet<PageId>, Reported> {
        let lineage = self.lineage(edition, problems)?;
        let translator = lineage.translator(problems)?;

        let routes: Vec<Route> = self.routes.in_edition(edition).collect();
        let shares = problems.par_map(&routes, |&route, problems| {
            let rendered = self.render(&translator, route, Audience::Public, problems)?;
            Ok::<_, Reported>(rendered.tally.percent_of_words())
        });

        let mut below = FxHashSet::default();
        for (route, share) in routes.into_iter().zip(shares) {
            if share.is_ok_and(|share| share < least.value()) {
                below.insert(route.page);
            }
        }
        Ok(below)
    }
}

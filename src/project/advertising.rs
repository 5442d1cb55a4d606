//! The `advertise_at` setting, which keeps barely translated pages from search engines.

use std::path::Path;
use std::str::FromStr;

use super::incremental::{OpenEdition, PassRecords, Site, Task};
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::base::run::Progress;
use crate::catalog::PageId;
use crate::site::{Audience, EditionId, Route, Summary, Tally};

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

impl Site {
    /// Leaves the pages with less than this share of their words translated out of the alternates
    /// and the sitemap. Every language has to be measured before any page is written.
    pub fn advertise_from(
        &mut self,
        least: Percent,
        shares: &mut PassRecords<f64>,
        progress: &dyn Progress,
    ) {
        let routes = &self.project.routes;
        if routes.base_url.is_none() {
            return;
        }
        let mut editions: Vec<EditionId> = routes.editions.ids().collect();
        editions.retain(|&edition| edition != routes.source);
        self.run(&MeasureShares, &editions, shares, progress);

        for id in editions {
            let edition = &mut self.project.routes.editions[id];
            let Some(record) = shares.of(&edition.language) else {
                continue;
            };
            for (page, &share) in record.products_of_pages() {
                if share < least.value() {
                    edition.unadvertised.insert(page);
                }
            }
        }
    }
}

/// The task of finding the share of each page's words that is translated.
struct MeasureShares;

impl Task for MeasureShares {
    type Product = f64;
    type Mode = ();

    fn mode(&self, _: &Path, _: &Diagnostics) {}

    fn still_stands(&self, _: &mut f64) -> bool {
        true
    }

    fn do_page<'a>(
        &self,
        edition: &OpenEdition<'a>,
        (): &(),
        route: Route,
        _: &mut Diagnostics,
    ) -> Result<(f64, Tally<'a>), Reported> {
        // The problems of a page are reported when it is built.
        let problems = &mut Diagnostics::default();
        let project = edition.project;
        let rendered = project.render(&edition.translator, route, Audience::Public, problems)?;
        Ok((rendered.tally.percent_of_words(), rendered.tally))
    }

    fn close(
        &self,
        _: &OpenEdition,
        (): &(),
        _: &[(PageId, &Summary)],
        _: &mut Diagnostics,
    ) -> f64 {
        0.0
    }
}

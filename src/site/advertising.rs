//! The `advertise_at` setting, which keeps barely translated pages from search engines.

use std::path::Path;

use crate::base::diagnostic::Diagnostics;
use crate::base::digest::Digest;
use crate::base::run::Progress;
use crate::catalog::coverage::Percent;
use crate::features::CompiledPage;
use crate::render::{PageJob, Tally, Translator};
use crate::routes::{EditionId, Route, Routes};
use crate::template::NoHooks;
use crate::workspace::Workspace;
use crate::workspace::pass::{self, PassRecords, Task};

/// The pages with less than this share of their words translated. `shares` is brought up to date.
pub(super) fn below(
    least: Percent,
    workspace: &Workspace,
    routes: &Routes,
    shares: &mut PassRecords<f64>,
    progress: &dyn Progress,
) -> Vec<Route> {
    if routes.base_url.is_none() {
        return Vec::new();
    }
    let mut editions: Vec<EditionId> = routes.editions.ids().collect();
    editions.retain(|&edition| edition != routes.source);
    pass::run(
        workspace,
        &MeasureShares(routes),
        &editions,
        shares,
        progress,
    );

    let mut below = Vec::new();
    for edition in editions {
        for (page, &share) in shares.products_of_pages(workspace, edition) {
            if share < least.value() {
                below.push(Route { edition, page });
            }
        }
    }
    below
}

/// The task of finding the share of each page's words that is translated.
struct MeasureShares<'m>(&'m Routes);

impl Task for MeasureShares<'_> {
    type Product = f64;
    type Mode = ();

    fn key(&self) -> Digest {
        Digest::of(self.0)
    }

    fn mode(&self, _: &Path, _: &Diagnostics) {}

    fn covers(&self, route: Route) -> bool {
        self.0.has(route) && !self.0.is_own_page(route.page)
    }

    fn do_page<'a>(
        &'a self,
        route: Route,
        page: &'a CompiledPage,
        translator: &Translator<'a>,
        (): &(),
        _: &mut Diagnostics,
    ) -> (f64, Tally<'a>) {
        let job = PageJob {
            path: &self.0.pages[route.page],
            template: &page.template,
            default_language: self.0.new_language(route.edition),
            hooks: &NoHooks,
        };

        // The problems of a page are reported when it is built.
        let mut tally = Tally::default();
        let _ = translator.fill(job, &mut tally, &mut Diagnostics::default());
        (tally.percent_of_words(), tally)
    }
}

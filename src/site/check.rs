//! Checks a site without writing it: what a build would refuse, and how much is translated.
//!
//! `data check`, `data export` and `serve` all do it here, and only for what has changed.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::load::Site;
use super::renderer::Renderer;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::digest::Digest;
use crate::base::parallel;
use crate::base::run::Progress;
use crate::catalog::audit::{self, Report, Standard};
use crate::features::CompiledPage;
use crate::render::{Tally, Translator};
use crate::routes::{Audience, EditionId, Route, placements};
use crate::workspace::pass::{self, DonePage, OpenEdition, PassRecords, Task};
use crate::workspace::{CacheEntry, Workspace};

/// The results of earlier checks.
#[derive(Default, Serialize, Deserialize)]
pub struct CheckRecords {
    dry_run: PassRecords<()>,
    /// By the path of the language file.
    audits: BTreeMap<PathBuf, Audit>,
}

impl CacheEntry for CheckRecords {
    const FILE_NAME: &str = "check";
}

/// What examining one language file has shown.
#[derive(Clone, Serialize, Deserialize)]
pub struct Audit {
    /// The digest of all that it was made from. There is none if that changed meanwhile.
    key: Option<Digest>,
    /// There is none if the language's files or the pages have an error.
    pub report: Option<Report>,
    pub problems: Diagnostics,
}

impl CheckRecords {
    /// Renders these editions as a build would, and returns the problems of each.
    pub fn dry_run(
        &mut self,
        site: &Site,
        editions: &[EditionId],
        progress: &dyn Progress,
    ) -> Vec<Vec<Diagnostic>> {
        let task = DryRun(site.renderer(Audience::Public));
        pass::run(
            &site.workspace,
            &task,
            editions,
            &mut self.dry_run,
            progress,
        );

        let problems_of = |&edition: &EditionId| self.dry_run.problems(&site.workspace, edition);
        editions.iter().map(problems_of).collect()
    }

    /// Examines the language file of each edition, as far as it or the pages have changed.
    pub fn audit(&mut self, site: &Site, editions: &[(EditionId, Standard)]) -> Vec<Audit> {
        let workspace = &site.workspace;
        let name_of = |edition: EditionId| workspace.languages[edition].file.name();
        self.audits
            .retain(|name, _| workspace.languages.ids().any(|id| name_of(id) == name));

        let ((), results) = parallel::few_at_a_time(
            editions,
            || (),
            |(edition, standard), _| {
                let key = Digest::of(&(
                    workspace.sources.digest,
                    workspace.digest_of(*edition),
                    standard,
                ));
                match self.audits.get(name_of(*edition)) {
                    Some(earlier) if earlier.key == Some(key) => earlier.clone(),
                    _ => Audit::new(workspace, *edition, standard, key),
                }
            },
        );

        let audits: Vec<Audit> = results
            .into_iter()
            .map(|finished| finished.result)
            .collect();
        for ((edition, _), audit) in editions.iter().zip(&audits) {
            self.audits
                .insert(name_of(*edition).to_owned(), audit.clone());
        }
        audits
    }
}

impl Audit {
    fn new(workspace: &Workspace, edition: EditionId, standard: &Standard, key: Digest) -> Self {
        let language = &workspace.languages[edition].language;
        let mut audit = Self {
            key: None,
            report: None,
            problems: Diagnostics::default(),
        };

        if let Ok(pages) = workspace.sources.texts_for(language)
            && let Ok(files) = workspace.read_whole(edition, &mut audit.problems)
        {
            let problems = &mut audit.problems;
            audit.report = Some(audit::audit(
                &files.data,
                &files.parents(),
                language,
                &pages,
                standard,
                problems,
            ));
            audit.key = files.is_as_loaded.then_some(key);
        }
        audit
    }
}

/// The task of rendering everything for its problems alone.
struct DryRun<'d>(Renderer<'d>);

impl Task for DryRun<'_> {
    type Product = ();
    type Mode = ();

    fn key(&self) -> Digest {
        Digest::of(self.0.plan)
    }

    fn mode(&self, _: &Path, _: &Diagnostics) {}

    fn covers(&self, route: Route) -> bool {
        self.0.plan.routes.has(route)
    }

    fn do_page<'a>(
        &'a self,
        route: Route,
        page: &'a CompiledPage,
        translator: &Translator<'a>,
        (): &(),
        problems: &mut Diagnostics,
    ) -> ((), Tally<'a>) {
        ((), self.0.page(route, page, translator, problems).tally)
    }

    fn close(
        &self,
        edition: &OpenEdition,
        (): &(),
        _: &[DonePage<()>],
        problems: &mut Diagnostics,
    ) {
        self.0
            .script_texts(edition.id, &edition.translator, problems);

        for placement in placements::of_edition(&self.0.plan.routes, edition.id) {
            // A search index has no errors of its own, and takes as long as all the pages.
            if !self.0.workspace.sources.documents[placement.document].is_search_index() {
                let _ = self.0.document(&placement, &edition.translator, problems);
            }
        }
    }
}

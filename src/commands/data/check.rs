//! `bob data check`: how complete each language is, and whatever a build would refuse.

use super::Options;
use crate::base::diagnostic::Result;
use crate::base::parallel;
use crate::base::run::Run;
use crate::catalog::audit::{self, Report};
use crate::project::{Cache, Keep, Project};

pub fn run(options: &Options, run: &mut Run) -> Result<Vec<Report>> {
    let keep = Keep::Chosen(&options.languages);
    let project =
        Project::load_partly(&options.settings, keep, &mut Cache::default(), run)?.project;

    // The text of a page with an error would seem to be gone, so no figure would be right.
    if project.pages.texts().is_err() {
        return Ok(Vec::new());
    }
    options.settings.pages().refuse_empty(&project.pages)?;

    let mut reports = Vec::new();
    for edition in options.editions(&project, &mut run.problems)? {
        if let Ok(lineage) = project.lineage(edition, &mut run.problems)
            && let Ok(pages) = project.pages.texts_for(&lineage.file.language)
        {
            reports.push(audit::audit(
                &lineage.file.data,
                &lineage.parents(),
                &lineage.file.language,
                &pages,
                &mut run.problems,
            ));
            project.rehearse(edition, &lineage, &mut run.problems);
        }
    }

    project.rehearse_bundles(&mut run.problems);

    parallel::drop_later(project);
    Ok(reports)
}

//! `bob data check`: how complete each language is, and whatever a build would refuse.

use super::Options;
use crate::base::diagnostic::Result;
use crate::base::parallel;
use crate::base::run::Run;
use crate::catalog::audit::{self, Report, Standard};
use crate::catalog::resolve::MachineText;
use crate::project::{Cache, Keep, Project};

/// `machine_text` says whether machine text counts as done.
pub fn run(options: &Options, machine_text: MachineText, run: &mut Run) -> Result<Vec<Report>> {
    let keep = Keep::Chosen(&options.languages);
    let project =
        Project::load_partly(&options.settings, keep, &mut Cache::default(), run)?.project;

    // The text of a page with an error would seem to be gone, so no figure would be right.
    if project.pages.texts().is_err() {
        return Ok(Vec::new());
    }
    options.settings.pages().refuse_empty(&project.pages)?;

    // A glossary with an error is reported, and does not keep the rest from being checked.
    let editions = project.routes.editions.values();
    let languages: Vec<_> = editions.map(|edition| edition.language.clone()).collect();
    let source = project.pages.language();
    let glossary = options
        .settings
        .read_glossary(&source, &languages, &mut run.problems);
    let glossary = glossary.unwrap_or_default();

    let mut reports = Vec::new();
    for edition in options.editions(&project, &mut run.problems)? {
        if let Ok(lineage) = project.lineage(edition, &mut run.problems)
            && let Ok(pages) = project.pages.texts_for(&lineage.file.language)
        {
            let standard = Standard {
                machine_text,
                terms: glossary.terms_for(&lineage.file.language)?,
            };
            reports.push(audit::audit(
                &lineage.file.data,
                &lineage.parents(),
                &lineage.file.language,
                &pages,
                &standard,
                &mut run.problems,
            ));
            project.rehearse(edition, &lineage, &mut run.problems);
        }
    }

    project.rehearse_bundles(&mut run.problems);

    parallel::drop_later(project);
    Ok(reports)
}

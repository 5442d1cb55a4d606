//! `bob data check`: how complete each language is, and whatever a build would refuse.

use super::Options;
use crate::base::diagnostic::{Diagnostics, Result};
use crate::base::parallel;
use crate::base::run::Run;
use crate::catalog::audit::{self, Report, Standard};
use crate::catalog::glossary::Glossary;
use crate::catalog::resolve::MachineText;
use crate::project::{Cache, Keep, Project};
use crate::site::EditionId;

/// `machine_text` says whether machine text counts as done. Each report lists up to `most_listed`
/// of the texts that are left.
pub fn run(
    options: &Options,
    machine_text: MachineText,
    most_listed: usize,
    run: &mut Run,
) -> Result<Vec<Report>> {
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

    let checker = Checker {
        project: &project,
        glossary: &glossary,
        machine_text,
        most_listed,
    };
    let editions = options.editions(&project, &mut run.problems)?;
    let check = |&edition: &EditionId, problems: &mut Diagnostics| checker.check(edition, problems);
    let ((), results) = parallel::few_at_a_time(&editions, || (), check);

    let mut reports = Vec::new();
    for finished in results {
        run.problems.extend(finished.problems);
        if let Some(report) = finished.result? {
            reports.push(report);
        }
    }

    project.rehearse_bundles(&mut run.problems);

    parallel::drop_later(project);
    Ok(reports)
}

/// What every language is checked against.
struct Checker<'c> {
    project: &'c Project,
    glossary: &'c Glossary,
    machine_text: MachineText,
    most_listed: usize,
}

impl Checker<'_> {
    /// There is no report if the language's files or the pages have an error that was recorded.
    fn check(&self, edition: EditionId, problems: &mut Diagnostics) -> Result<Option<Report>> {
        let Ok(lineage) = self.project.lineage(edition, problems) else {
            return Ok(None);
        };
        let file = &lineage.file;
        let Ok(pages) = self.project.pages.texts_for(&file.language) else {
            return Ok(None);
        };

        let standard = Standard {
            machine_text: self.machine_text,
            terms: self.glossary.terms_for(&file.language)?,
        };
        let report = audit::audit(
            &file.data,
            &lineage.parents(),
            &file.language,
            &pages,
            &standard,
            self.most_listed,
            problems,
        );

        self.project.rehearse(edition, &lineage, problems);
        Ok(Some(report))
    }
}

//! `bob data check`: how complete each language is, and whatever a build would refuse.

use super::Options;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::parallel;
use crate::base::run::Run;
use crate::catalog::audit::{Report, Standard};
use crate::catalog::resolve::MachineText;
use crate::site::Site;
use crate::site::check::CheckRecords;
use crate::workspace::{Cache, CacheFolder, Purpose};

/// `machine_text` says whether machine text counts as done. Each report lists up to `most_listed`
/// of the texts that are left.
pub fn run(
    options: &Options,
    machine_text: MachineText,
    most_listed: usize,
    run: &mut Run,
) -> Result<Vec<Report>> {
    let cache_folder = CacheFolder::of_project(&options.settings);
    let mut cache = cache_folder.open::<Cache>();
    let mut records = cache_folder.open::<CheckRecords>();
    let site = Site::load(&options.settings, Purpose::Check, &mut cache.value, run)?;

    // The text of a page with an error would seem to be gone, so no figure would be right.
    if site.sources().require_no_errors().is_err() {
        return Ok(Vec::new());
    }
    site.sources().refuse_empty()?;

    // A glossary with an error is reported, and does not keep the rest from being checked.
    let glossary = site.read_glossary(&mut run.problems).unwrap_or_default();
    let editions = options.editions(&site, &mut run.problems)?;

    let mut standards = Vec::new();
    for &edition in &editions {
        let standard = Standard {
            machine_text,
            terms: glossary.terms_for(&site.routes().editions[edition].language)?,
            most_listed,
        };
        standards.push((edition, standard));
    }
    let audits = records.value.audit(&site, &standards);
    let dry_runs = records.value.dry_run(&site, &editions, run.progress);

    let mut reports = Vec::new();
    for (audit, dry_run) in audits.into_iter().zip(dry_runs) {
        reports.extend(audit.report);
        run.problems.extend(audit.problems);
        run.problems
            .extend(dry_run.into_iter().filter(Diagnostic::is_error));
    }

    if site.sources().require_unchanged(&mut run.problems).is_ok() {
        cache.save();
        records.save();
    }
    parallel::drop_later((site, cache.value));
    Ok(reports)
}

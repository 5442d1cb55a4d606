//! `bob data export`: writes a PO or XLIFF file for each language.

use std::path::Path;

use super::Options;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Result, count};
use crate::base::run::{Failure, Run};
use crate::base::{limits, parallel};
use crate::catalog::exchange::{self, Delivery, Format, ImportDestination, Precedence};
use crate::catalog::inventory::{Inventory, SiteScopes};
use crate::commands::outcome::{Outcome, Totals};
use crate::files::{self, Output, SitePath, Written};
use crate::routes::EditionId;
use crate::site::Site;
use crate::site::check::CheckRecords;
use crate::workspace::language_files;

pub fn run(
    options: &Options,
    format: Format,
    output: &Path,
    run: &mut Run,
) -> Result<Outcome, Failure> {
    let site = options.valid_site(run)?;
    let editions = options.editions(&site, &mut run.problems)?;
    run.problems.require_no_errors()?;
    let dry_runs = CheckRecords::default().dry_run(&site, &editions, run.progress);

    let mut totals = Totals::default();
    Output::fill(output, Vec::new(), |folder| {
        for (edition, mut errors) in editions.into_iter().zip(dry_runs) {
            errors.retain(Diagnostic::is_error);
            if !errors.is_empty() {
                run.problems.extend(errors);
                continue;
            }
            if let Ok((name, written)) = export(&site, edition, format, folder, &mut run.problems) {
                totals.add(written, run, || name.under(output));
            }
        }
        Ok(())
    })?;

    parallel::drop_later(site);
    let languages = count(totals.files(), "language");
    Ok(Outcome::new(format!(
        "Exported {languages} to {}: {totals}",
        output.display()
    )))
}

/// Writes one language's file, and returns its name.
fn export(
    site: &Site,
    edition: EditionId,
    format: Format,
    folder: &Output,
    problems: &mut Diagnostics,
) -> Result<(SitePath, Written), Reported> {
    let sources = site.sources();
    let language = &site.routes().editions[edition].language;
    let files = site.workspace.read_whole(edition, problems)?;
    let pages = &sources.texts_for(language)?;

    // Translators should get today's text, whether or not anyone has run `update`.
    let data = language_files::updated(&files.data, language, pages, sources.rules(), problems)?;
    let scopes = SiteScopes::read(&data, &files.parents(), pages, problems);
    let items = Inventory::new(&scopes, language, pages).items;
    let text = format.write(&items, &sources.language(), language);

    let name = format!("{language}.{}", format.extension()).parse::<SitePath>();
    let name =
        problems.record(name.map_err(|error| Diagnostic::error(format!("the export {error}"))))?;
    let destination = ImportDestination {
        data: &data,
        pages,
        items: &items,
    };
    let path = name.under(folder.path());
    problems.record(refuse_unimported(&path, destination))?;

    problems.record(files::check_size(&path, text.len(), limits::DATA_BYTES))?;
    let written = problems.record(folder.write(&name, text.as_bytes()))?;
    Ok((name, written))
}

/// Translators often work in the exported file itself, where their work exists nowhere else.
fn refuse_unimported(path: &Path, destination: ImportDestination) -> Result<()> {
    if !path.is_file() {
        return Ok(());
    }

    // What a trial import finds is reported when the file is imported for real.
    let mut faults = Diagnostics::default();
    let earlier = faults.record(Delivery::open(path));
    let trial = earlier.and_then(|earlier| {
        exchange::import(destination, &[&earlier], Precedence::Newer, &mut faults)
    });

    let cause = match trial {
        Ok(imported) if imported.counts.translations + imported.counts.obsolete > 0 => {
            "this file has translations that the language file lacks"
        }
        Ok(imported) if imported.counts.comments > 0 => {
            "this file has comments that the language file lacks"
        }
        Ok(_) if !faults.has_errors() => return Ok(()),
        _ => "this file has faults, and may have translations that the language file lacks",
    };
    let hint = format!(
        "run `bob data import {}` first, or move the file away",
        path.display()
    );
    Err(Diagnostic::error(format!("{cause}, so it is not replaced"))
        .in_file(path)
        .hint(hint))
}

//! `bob data export`: writes a PO or XLIFF file for each language.

use std::path::Path;

use super::Options;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Result, count};
use crate::base::run::{Failure, Run};
use crate::base::{limits, parallel};
use crate::catalog::exchange::{self, Delivery, Destination, Format, Precedence};
use crate::catalog::inventory::{Inventory, SiteScopes};
use crate::commands::outcome::{Outcome, Totals};
use crate::files::{self, Output, SitePath, Written};
use crate::project::{Cache, Keep, Project};
use crate::site::EditionId;

pub fn run(
    options: &Options,
    format: Format,
    output: &Path,
    run: &mut Run,
) -> Result<Outcome, Failure> {
    let keep = Keep::Chosen(&options.languages);
    let project = Project::load(&options.settings, keep, &mut Cache::default(), run)?;
    run.problems.require_no_errors()?;

    options.settings.pages().refuse_empty(&project.pages)?;
    let editions = options.editions(&project, &mut run.problems)?;

    project.rehearse_bundles(&mut run.problems);
    run.problems.require_no_errors()?;

    let mut totals = Totals::default();
    Output::fill(output, Vec::new(), |folder| {
        let exporter = Exporter {
            project: &project,
            format,
            folder,
        };
        for edition in editions {
            if let Ok((name, written)) = exporter.export(edition, &mut run.problems) {
                totals.add(written, run, || name.under(output));
            }
        }
        Ok(())
    })?;

    parallel::drop_later(project);
    let languages = count(totals.files(), "language");
    Ok(Outcome::new(format!(
        "Exported {languages} to {}: {totals}",
        output.display()
    )))
}

/// What the exports of all languages have in common.
struct Exporter<'e> {
    project: &'e Project,
    format: Format,
    folder: &'e Output,
}

impl Exporter<'_> {
    /// Writes one language's file, and returns its name.
    fn export(
        &self,
        edition: EditionId,
        problems: &mut Diagnostics,
    ) -> Result<(SitePath, Written), Reported> {
        let routes = &self.project.routes;
        let source = &routes.editions[routes.source].language;
        let lineage = self.project.lineage(edition, problems)?;
        let file = &lineage.file;

        problems.unless_failed(|problems| {
            self.project.rehearse(edition, &lineage, problems);
            Ok(())
        })?;
        let pages = &self.project.pages.texts_for(&file.language)?;

        // Translators should get today's text, whether or not anyone has run `update`.
        let data = file.updated(pages, self.project.pages.rules(), problems)?;
        let scopes = SiteScopes::read(&data, &lineage.parents(), pages, problems);
        let items = Inventory::new(&scopes, &file.language, pages).items;
        let text = self.format.write(&items, source, &file.language);

        let name = format!("{}.{}", file.language, self.format.extension()).parse::<SitePath>();
        let name = problems
            .record(name.map_err(|error| Diagnostic::error(format!("the export {error}"))))?;
        let destination = Destination {
            data: &data,
            pages,
            items: &items,
        };
        let path = name.under(self.folder.path());
        problems.record(refuse_unimported(&path, destination))?;

        problems.record(files::check_size(&path, text.len(), limits::DATA_BYTES))?;
        let written = problems.record(self.folder.write(&name, text.as_bytes()))?;
        Ok((name, written))
    }
}

/// Translators often work in the exported file itself, where their work exists nowhere else.
fn refuse_unimported(path: &Path, destination: Destination) -> Result<()> {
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

//! `bob data export`

use std::path::Path;

use super::{Catalog, Options};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result, count};
use crate::catalog::DataFile;
use crate::catalog::exchange::{self, Format};
use crate::catalog::inventory::{self, Item, Tables};
use crate::commands::{Outcome, Run, Totals, load};
use crate::files::{Output, SitePath};

pub fn run(options: &Options, format: Format, output: &Path, run: &mut Run) -> Result<Outcome> {
    let Some(catalog) = Catalog::load(&options.pages, run)? else {
        return Ok(Outcome::nothing_written());
    };
    let (pages, source) = (
        catalog.pages(),
        options
            .source_language
            .clone()
            .unwrap_or_else(|| catalog.language()),
    );
    let results = Output::fill(output, Vec::new(), |folder| {
        options.each_file(&mut run.problems, |file, problems| {
            // Translators should get today's text, whether or not anyone has run `update`.
            let (data, _) = file.updated(&pages, problems)?;
            let tables = Tables::read(&data, &pages, problems);
            let items = inventory::items(&tables, &file.language, &pages);
            let text = format.write(&items, &source, &file.language);
            let name: SitePath = format!("{}.{}", file.language, format.extension())
                .parse()
                .ok()?;
            problems.take(refuse_unimported(&name.under(output), &data, &items))?;
            Some((problems.take(folder.write(&name, text.as_bytes())), name))
        })
    })?;
    let mut totals = Totals::default();
    results
        .iter()
        .for_each(|(written, name)| run.record(&mut totals, *written, || name.under(output)));
    Ok(Outcome::new(format!(
        "Exported {} to {}: {totals}",
        count(results.len(), "language"),
        output.display()
    )))
}

/// Translators often work in the exported file itself, where their work exists nowhere else.
fn refuse_unimported(path: &Path, data: &DataFile, items: &[Item]) -> Result<()> {
    if !path.is_file() {
        return Ok(());
    }
    let earlier = load::delivery(path);
    let mut problems = Diagnostics::default();
    let trial = earlier
        .ok()
        .and_then(|earlier| exchange::import(data, items, &[&earlier], &mut problems));
    let cause = match trial {
        Some((_, 0)) if !problems.has_errors() => return Ok(()),
        Some((_, 1..)) => "this file has translations that the language file lacks",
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

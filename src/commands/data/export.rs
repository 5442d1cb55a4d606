//! `bob data export`

use std::path::Path;

use super::{Catalog, Options};
use crate::commands::{Outcome, Run, Totals};
use crate::diagnostic::{Result, count};
use crate::exchange::Format;
use crate::files::{Output, SitePath};
use crate::inventory::{self, Tables};

pub fn run(options: &Options, format: Format, output: &Path, run: &mut Run) -> Result<Outcome> {
    let Some(catalog) = Catalog::load(&options.pages, run)? else {
        return Ok(Outcome::nothing_written());
    };
    let (pages, source) =
        (catalog.pages(), options.source_language.clone().unwrap_or_else(|| catalog.language()));
    let results = Output::fill(output, Vec::new(), |folder| {
        options.each_file(&mut run.problems, |file, problems| {
            // Translators should get today's text, whether or not anyone has run `update`.
            let (data, _) = file.updated(&pages, problems)?;
            let tables = Tables::read(&data, &pages, problems);
            let items = inventory::items(&tables, &file.language, &pages);
            let text = format.write(&items, &source, &file.language);
            let name: SitePath =
                format!("{}.{}", file.language, format.extension()).parse().ok()?;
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

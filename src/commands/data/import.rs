//! `bob data import`

use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use super::{Catalog, Options, open};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Result, count};
use crate::base::language::Language;
use crate::catalog::exchange::{self, Delivery};
use crate::catalog::inventory::{self, Tables};
use crate::commands::{Mode, Outcome, Run, load};

pub fn run(options: &Options, paths: &[PathBuf], mode: Mode, run: &mut Run) -> Result<Outcome> {
    let deliveries = run
        .problems
        .par_map(paths, |path, problems| problems.take(load::delivery(path)));
    let Some(catalog) = Catalog::load(&options.pages, run)? else {
        return Ok(Outcome::nothing_written());
    };
    let pages = catalog.pages();
    let language_of = |path: PathBuf| {
        Some((
            Language::of_file(&path)
                .or_else(|| load::data_file(&path, &mut Diagnostics::default())?.language())?,
            path,
        ))
    };
    let present: Vec<_> = load::language_files(&options.data)?
        .into_iter()
        .filter_map(language_of)
        .collect();
    let mut by_file = IndexMap::<_, Vec<_>>::new();
    for delivery in deliveries.iter().flatten() {
        if let Some(path) = run
            .problems
            .take(receiver(delivery, &present, &options.data))
        {
            by_file.entry(path).or_default().push(delivery);
        }
    }
    let results = by_file.into_iter().filter_map(|(path, deliveries)| {
        let problems = &mut run.problems;
        let file = open(path, problems)?;
        // The export was of today's text, so the file must list that text before it can take the answers.
        let (data, _) = file.updated(&pages, problems)?;
        let tables = Tables::read(&data, &pages, problems);
        let (text, imported) = exchange::import(
            &data,
            &inventory::items(&tables, &file.language, &pages),
            &deliveries,
            problems,
        )?;
        Some((
            file.opened.rewrite(if imported == 0 {
                file.data.yaml().file().text()
            } else {
                &text
            }),
            imported,
        ))
    });
    let (edits, imported): (Vec<_>, Vec<usize>) = results.unzip();
    let mut outcome = run.finish_edits(&edits, &options.data, mode)?;
    if !run.problems.has_errors() {
        outcome.summary += &format!(": {} imported", count(imported.iter().sum(), "translation"));
    }
    Ok(outcome)
}

/// Tools add a region to a bare language, so `de_DE` goes to `de.yaml` if there is no `de-DE.yaml`.
fn receiver<'p>(
    delivery: &Delivery,
    present: &'p [(Language, PathBuf)],
    folder: &Path,
) -> Result<&'p Path> {
    let wanted = &delivery.language;
    let find = |tag: &str| {
        present
            .iter()
            .find(|(language, _)| language.as_str() == tag)
            .map(|(_, path)| path.as_path())
    };
    find(wanted.as_str())
        .or_else(|| find(wanted.primary()).filter(|_| wanted.is_usual_for_its_language()))
        .ok_or_else(|| {
            let error = Diagnostic::error(format!(
                "this is for {wanted}, but {} has no file for that language",
                folder.display()
            ));
            error
                .in_file(delivery.path())
                .hint(format!("start one with `bob data new {wanted}`"))
        })
}

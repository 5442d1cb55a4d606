//! `bob data import`: takes translators' PO and XLIFF files into the language files.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use super::Options;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Result, count};
use crate::base::language::Language;
use crate::base::run::{Failure, Run};
use crate::catalog::Pages;
use crate::catalog::exchange::{self, Delivery, Imported};
use crate::catalog::inventory::{Inventory, SiteScopes};
use crate::commands::Outcome;
use crate::commands::edits::{self, Mode};
use crate::project::{EditableFile, LanguageFile, language_files};

pub fn run(
    options: &Options,
    paths: &[PathBuf],
    mode: Mode,
    run: &mut Run,
) -> Result<Outcome, Failure> {
    let folder = &options.settings.data;
    let deliveries = run.problems.par_map(paths, |path, problems| {
        problems.record(Delivery::open(path))
    });
    let site = options.settings.pages().load_text(run)?;
    let pages = site.texts()?;

    let receivers = receivers(folder)?;
    let mut by_file = IndexMap::<&Path, Vec<&Delivery>>::new();
    for delivery in deliveries.iter().flatten() {
        if let Ok(path) = run
            .problems
            .record(receiver_of(delivery, &receivers, folder))
        {
            by_file.entry(path).or_default().push(delivery);
        }
    }

    let mut files = Vec::new();
    let mut total = 0;
    for (path, deliveries) in by_file {
        let Ok(Some(editable)) = EditableFile::open(path, &mut run.problems) else {
            continue;
        };
        let Ok(imported) = import(&editable.file, &pages, &deliveries, &mut run.problems) else {
            continue;
        };

        total += imported.count;
        files.push(if imported.count == 0 {
            editable.unchanged()
        } else {
            editable.rewrite(&imported.text)
        });
    }

    let mut outcome = edits::finish(&files, folder, mode, run)?;
    outcome.summary += &format!(": {} imported", count(total, "translation"));
    Ok(outcome)
}

fn import(
    file: &LanguageFile,
    pages: &Pages,
    deliveries: &[&Delivery],
    problems: &mut Diagnostics,
) -> Result<Imported, Reported> {
    // The export was of today's text, so the file must list that text before it can take the answers.
    let data = file.updated(pages, problems)?;
    let scopes = SiteScopes::read(&data, pages, problems);
    let items = Inventory::new(&scopes, &file.language, pages).items;
    exchange::import(&data, &items, deliveries, problems)
}

/// A language file that could take a delivery.
struct Receiver {
    language: Language,
    path: PathBuf,
}

/// Only a file whose name does not tell its language is read. Its faults matter only if it is
/// imported into, and are reported then.
fn receivers(folder: &Path) -> Result<Vec<Receiver>> {
    let stated_in = |path: &Path| {
        let file = LanguageFile::read(path, None, &mut Diagnostics::default());
        file.ok().flatten().map(|file| file.language)
    };

    let mut receivers = Vec::new();
    for path in language_files::list(folder)? {
        if let Some(language) = Language::of_file(&path).or_else(|| stated_in(&path)) {
            receivers.push(Receiver { language, path });
        }
    }
    Ok(receivers)
}

fn receiver_of<'r>(
    delivery: &Delivery,
    receivers: &'r [Receiver],
    folder: &Path,
) -> Result<&'r Path> {
    let wanted = &delivery.language;
    let find = |tag: &str| {
        receivers
            .iter()
            .find(|receiver| receiver.language.as_str() == tag)
    };

    if let Some(receiver) = find(wanted.as_str()) {
        return Ok(&receiver.path);
    }
    // Tools add a region to a bare language, so `de_DE` goes to `de.yaml` if there is no `de-DE.yaml`.
    if wanted.is_usual_for_its_language()
        && let Some(receiver) = find(wanted.primary())
    {
        return Ok(&receiver.path);
    }

    let cause = format!(
        "this is for {wanted}, but {} has no file for that language",
        folder.display()
    );
    let hint = format!("start one with `bob data new {wanted}`");
    Err(Diagnostic::error(cause).in_file(delivery.path()).hint(hint))
}

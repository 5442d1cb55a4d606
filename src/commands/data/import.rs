//! `bob data import`: takes translators' PO and XLIFF files into the language files.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use super::Options;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Result, count};
use crate::base::language::Language;
use crate::base::run::{Failure, Run};
use crate::catalog::Pages;
use crate::catalog::exchange::{self, Counts, Delivery, ImportDestination, Imported, Precedence};
use crate::catalog::inventory::{Inventory, SiteScopes};
use crate::catalog::update::Rules;
use crate::commands::Outcome;
use crate::commands::edits::{self, Mode};
use crate::files::FileEdit;
use crate::workspace::language_files::{self, EditableFile, LanguageFile, ListedFile};
use crate::workspace::{Cache, Sources};

/// What to import, and how.
pub struct Request<'r> {
    pub paths: &'r [PathBuf],
    /// The language of all the files, whatever they say.
    pub language: Option<&'r Language>,
    pub precedence: Precedence,
}

pub fn run(
    options: &Options,
    request: &Request,
    mode: Mode,
    run: &mut Run,
) -> Result<Outcome, Failure> {
    let folder = &options.settings.data;
    let deliveries = run.problems.par_map(request.paths, |path, problems| {
        problems.record(Delivery::open(path))
    });
    let lock = language_files::lock_all(folder)?;
    let site = Sources::load_text(&options.settings, &mut Cache::default(), run)?;

    // The faults of a file are reported only if a delivery is for it.
    let receivers = language_files::list_with_languages(folder, &mut Diagnostics::default())?;
    let mut by_file = IndexMap::<&Path, Vec<&Delivery>>::new();
    for delivery in deliveries.iter().flatten() {
        let Ok(language) = language_of(delivery, request.language, &mut run.problems) else {
            continue;
        };
        let receiver = receiver_for(&language, &receivers, folder);
        let receiver = receiver.map_err(|error| error.in_file(delivery.path()));
        if let Ok(path) = run.problems.record(receiver) {
            by_file.entry(path).or_default().push(delivery);
        }
    }

    let mut files = Vec::new();
    let mut total = Counts::default();
    for (path, deliveries) in by_file {
        let Ok(Some(editable)) = EditableFile::open(path, &lock, &mut run.problems) else {
            continue;
        };
        let file = &editable.file;
        let pages = site.texts_for(&file.language)?;
        let imported = import(
            file,
            &pages,
            site.rules(),
            &deliveries,
            request.precedence,
            &mut run.problems,
        );
        let Ok(imported) = imported else {
            continue;
        };

        total.add(imported.counts);
        if imported.counts.is_nothing() {
            files.push(FileEdit::none(path));
        } else {
            files.push(editable.edit(&imported.text));
        }
    }

    let mut outcome = edits::finish(&files, folder, mode, run)?;
    outcome.summary += &summary(total);
    Ok(outcome)
}

fn summary(total: Counts) -> String {
    let mut summary = format!(": {} imported", count(total.translations, "translation"));
    if total.comments > 0 {
        summary += &format!(", {}", count(total.comments, "comment"));
    }
    if total.obsolete > 0 {
        summary += &format!(", {} kept under `obsolete`", total.obsolete);
    }
    summary
}

fn import(
    file: &LanguageFile,
    pages: &Pages,
    rules: Rules,
    deliveries: &[&Delivery],
    precedence: Precedence,
    problems: &mut Diagnostics,
) -> Result<Imported, Reported> {
    // The export was of today's text, so the file must list that text before it can take the answers.
    let data = file.updated(pages, rules, problems)?;
    let scopes = SiteScopes::read(&data, &[], pages, problems);
    let items = Inventory::new(&scopes, &file.language, pages).items;

    let destination = ImportDestination {
        data: &data,
        pages,
        items: &items,
    };
    exchange::import(destination, deliveries, precedence, problems)
}

fn language_of(
    delivery: &Delivery,
    chosen: Option<&Language>,
    problems: &mut Diagnostics,
) -> Result<Language, Reported> {
    let Some(chosen) = chosen else {
        return problems.record(delivery.language());
    };

    // Another region is what `--lang` is for, but another language may be a slip.
    if let Ok(own) = delivery.language()
        && own.primary() != chosen.primary()
        && !own.means_the_same_as(chosen)
    {
        let cause = format!("this says that it is for {own}, and is imported as {chosen}");
        let warning = Diagnostic::warning(cause).in_file(delivery.path());
        problems.push(warning.hint("without --lang, each file goes to its own language"));
    }
    Ok(chosen.clone())
}

/// The file with this very tag, or else the only one whose tag means the same.
fn receiver_for<'r>(wanted: &Language, all: &'r [ListedFile], folder: &Path) -> Result<&'r Path> {
    if let Some(receiver) = all.iter().find(|one| one.language == *wanted) {
        return Ok(&receiver.path);
    }

    let mut fitting = all
        .iter()
        .filter(|one| one.language.means_the_same_as(wanted));
    let Some(first) = fitting.next() else {
        return Err(no_receiver(wanted, all, folder));
    };

    if let Some(second) = fitting.next() {
        let cause = format!(
            "this is for {wanted}, which fits both {} and {}",
            first.path.display(),
            second.path.display()
        );
        let hint = format!("choose one, as with `--lang {}`", first.language);
        return Err(Diagnostic::error(cause).hint(hint));
    }
    Ok(&first.path)
}

fn no_receiver(wanted: &Language, all: &[ListedFile], folder: &Path) -> Diagnostic {
    let cause = format!(
        "this is for {wanted}, but {} has no file for that language",
        folder.display()
    );

    let mut hint = format!("start one with `bob data new {wanted}`");
    let mut languages = all.iter().map(|one| &one.language);
    if let Some(related) = languages.find(|one| one.primary() == wanted.primary()) {
        hint += &format!(", or import it with `--lang {related}`");
    }
    Diagnostic::error(cause).hint(hint)
}

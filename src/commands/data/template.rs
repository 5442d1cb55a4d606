//! `bob data export --format pot`: writes the site's texts without any translation.
//!
//! Weblate and Crowdin start each language from such a template, so it needs no language file.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::Options;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Result};
use crate::base::language::Language;
use crate::base::run::{Failure, Run};
use crate::catalog::Pages;
use crate::catalog::exchange::{self, Delivery};
use crate::catalog::inventory::{Inventory, SiteScopes};
use crate::catalog::update::Rules;
use crate::commands::outcome::{Outcome, Totals};
use crate::files::{Output, SitePath};
use crate::workspace::language_files::LanguageFile;

/// The name that gettext gives a template unless it is told another.
const NAME: &str = "messages.pot";

pub fn run(options: &Options, output: &Path, run: &mut Run) -> Result<Outcome, Failure> {
    let site = options.valid_site(run)?;
    let pages = site.sources().texts()?;

    let mut targets = options.languages.clone();
    if targets.is_empty() {
        targets = site.languages();
    }
    let text = template(&pages, site.sources().rules(), &targets, &mut run.problems)?;

    let name = NAME.parse::<SitePath>();
    let name = name.map_err(|error| Diagnostic::error(format!("the export {error}")))?;
    let path = name.under(output);
    refuse_if_translated(&path)?;

    let mut totals = Totals::default();
    Output::fill(output, Vec::new(), |folder| {
        let written = folder.write(&name, text.as_bytes())?;
        totals.add(written, run, || path.clone());
        Ok(())
    })?;

    let summary = format!("Exported a template to {}: {totals}", path.display());
    Ok(Outcome::new(summary))
}

/// Lists what a new file for any of `targets` would. Those differ only in their plural forms.
fn template(
    pages: &Pages,
    rules: Rules,
    targets: &[Language],
    problems: &mut Diagnostics,
) -> Result<String, Reported> {
    let mut forms = Vec::new();
    let mut files = Vec::new();
    for language in targets {
        let needed = language.plural_forms();
        if needed.iter().any(|form| !forms.contains(form)) {
            forms.extend(needed);
            let empty = LanguageFile::empty(language.clone(), problems)?;
            files.push((language, empty.updated(pages, rules, problems)?));
        }
    }

    let mut scopes = Vec::new();
    for (language, data) in &files {
        scopes.push((language, SiteScopes::read(data, &[], pages, problems)));
    }

    let mut ids = FxHashSet::default();
    let mut items = Vec::new();
    for (language, scopes) in &scopes {
        for item in Inventory::new(scopes, language, pages).items {
            if ids.insert(item.id()) {
                items.push(item);
            }
        }
    }

    Ok(exchange::write_template(&items, rules.source_language))
}

/// Someone may have translated in the template itself.
fn refuse_if_translated(path: &Path) -> Result<()> {
    if !path.is_file() {
        return Ok(());
    }

    let cause = match Delivery::open(path) {
        Ok(earlier) if !earlier.has_work() => return Ok(()),
        Ok(_) => "this template has translations or comments, so it is not replaced",
        Err(_) => "this file has faults, and may have translations, so it is not replaced",
    };
    let hint = format!(
        "take them with `bob data import --lang LANG {}`, then move the file away",
        path.display()
    );
    Err(Diagnostic::error(cause).in_file(path).hint(hint))
}

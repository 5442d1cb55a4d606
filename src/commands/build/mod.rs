//! `bob build`: writes every page in every language, the assets, and the files that bob makes.
//!
//! It writes the files that the site's plan lists. `ownership` clears the way in the output folder,
//! by its `manifest`. `pages` writes the pages and documents that have changed since the `records`
//! of the last build, and `other_files` the rest.

pub mod manifest;
mod other_files;
mod ownership;
mod pages;
mod records;

#[cfg(test)]
mod tests;

use std::path::PathBuf;
use std::time::SystemTime;

use self::pages::WritePages;
use self::records::Records;
use super::outcome::{Outcome, Totals};
use super::strictness::Strictness;
use crate::base::diagnostic::count;
use crate::base::language::Language;
use crate::base::parallel;
use crate::base::run::{Failure, Run};
use crate::features::runtime::{self, Framework};
use crate::files::Output;
use crate::settings::Settings;
use crate::site::Site;
use crate::workspace::{Cache, CacheFolder, Purpose, language_files, pass};

/// What to build.
pub struct Options {
    pub settings: Settings,
    /// An empty list stands for all languages.
    pub languages: Vec<Language>,
    pub is_strict: bool,
    pub ignores_cache: bool,
}

pub fn run(options: &Options, run: &mut Run) -> Result<Outcome, Failure> {
    let settings = &options.settings;
    let mut cache_folder = CacheFolder::of(settings);
    cache_folder.is_read = !options.ignores_cache;
    let mut cache = cache_folder.open::<Cache>();
    let mut records = cache_folder.open::<Records>();

    let site = Site::load(settings, Purpose::Build, &mut cache.value, run)?;
    site.is_publishable?;
    let editions = site.workspace.chosen(&options.languages);
    language_files::report_absent(
        &options.languages,
        &site.languages(),
        &settings.data,
        &mut run.problems,
    );

    let frameworks = site
        .sources()
        .all_facts()
        .filter_map(|(_, facts)| facts.framework);
    let framework = Framework::most_demanding(frameworks);
    runtime::advise(
        site.routes(),
        settings.runtime_choice(),
        framework,
        &mut run.problems,
    );

    let mut totals = Totals::default();
    let removed = Output::fill(settings.output(), inputs(&site), |output| {
        let records = &mut records.value;
        let task = WritePages::new(
            &site,
            output,
            Strictness::new(options.is_strict, &run.problems),
        );
        let claim = ownership::claim(&site, output, run)?;

        // Access rules are in place before the pages that they protect.
        other_files::write(&site, output, &mut records.copies, &mut totals, run);

        pass::run(
            &site.workspace,
            &task,
            &editions,
            &mut records.pages,
            run.progress,
        );
        for &edition in &editions {
            run.problems
                .extend(records.pages.problems(&site.workspace, edition));
            for file in records
                .pages
                .products_of(&site.workspace, edition)
                .flatten()
            {
                totals.add(file.written, run, || file.export.under(output.path()));
            }
        }

        records.forget_unsettled(SystemTime::now());
        claim.warn_of_replaced_assets(&mut run.problems);
        Ok(claim.removed)
    })?;

    if site.sources().require_unchanged(&mut run.problems).is_ok() {
        rayon::join(|| cache.save(), || records.save());
    }
    if options.is_strict {
        run.problems.promote_warnings();
    }
    let pages = count(site.routes().pages.len(), "page");
    let languages = count(editions.len(), "language");
    let output = settings.output().display();
    parallel::drop_later((site, cache.value, records.value));
    Ok(Outcome::new(format!(
        "Built {pages} in {languages} into {output}: {totals}, {removed} removed"
    )))
}

/// The files that the build reads, and so may not overwrite.
fn inputs(site: &Site) -> Vec<PathBuf> {
    let settings = &site.settings;
    let routes = site.routes();
    let sources = routes
        .pages
        .values()
        .chain(routes.assets())
        .map(|file| file.under(&settings.source));
    let language_files = routes
        .editions
        .values()
        .filter_map(|edition| edition.file.clone());
    sources
        .chain(language_files)
        .chain(settings.file.clone())
        .chain(settings.script_texts.clone())
        .collect()
}

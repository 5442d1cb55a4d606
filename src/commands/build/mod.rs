//! `bob build`: writes every page in every language, the assets, and the files that bob makes.
//!
//! `project/incremental/` decides which pages have to be rendered, by the `records` of the last
//! build. `ownership` clears the way in the output folder, `pages` writes those pages, and
//! `other_files` the rest.

mod other_files;
mod ownership;
mod pages;
mod records;

#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::SystemTime;

use self::pages::WritePages;
use self::records::{RecordStore, Records};
use super::outcome::{Outcome, Totals};
use super::strictness::Strictness;
use crate::base::diagnostic::count;
use crate::base::language::Language;
use crate::base::parallel;
use crate::base::run::{Failure, Run};
use crate::files::{Output, SitePath};
use crate::project::bundling::Files;
use crate::project::incremental::Site;
use crate::project::{Project, Settings, language_files};
use crate::site::EditionId;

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
    let store = RecordStore::of(settings);
    let mut records = if options.ignores_cache {
        store.empty()
    } else {
        store.read()
    };

    let mut site = Site::load(settings, &mut records.inputs, run)?;
    if let Some(least) = settings.advertise_at {
        site.advertise_from(least, &mut records.shares, run.progress);
    }
    let editions = chosen_editions(&site.project, options, run);
    site.project.advise_on_scripts(settings, &mut run.problems);
    let generated = generated_files(&mut site.project, settings, run);

    let mut totals = Totals::default();
    let removed = Output::fill(
        settings.output(),
        inputs(&site.project, settings),
        |output| {
            let task = WritePages {
                output,
                strictness: Strictness::new(options.is_strict, &run.problems),
            };
            let exports = exports(&site.project, &generated);
            let claim = ownership::claim(&site.project, exports, output, run)?;

            // Access rules are in place before the pages that they protect.
            let copies = &mut records.copies;
            other_files::write(&site.project, &generated, output, copies, &mut totals, run);

            site.run(&task, &editions, &mut records.pages, run.progress);
            report_pages(&site.project, &editions, &records, output, &mut totals, run);

            records.forget_unsettled(SystemTime::now());
            claim.warn_of_replaced_assets(&mut run.problems);
            Ok(claim.removed)
        },
    )?;

    let late_problems = site.take_late_problems();
    if late_problems.is_empty() {
        store.write(&records);
    }
    run.problems.extend(late_problems);

    if options.is_strict {
        run.problems.promote_warnings();
    }
    let pages = count(site.project.routes.pages.len(), "page");
    let languages = count(editions.len(), "language");
    let output = settings.output().display();
    parallel::drop_later((site, records));
    Ok(Outcome::new(format!(
        "Built {pages} in {languages} into {output}: {totals}, {removed} removed"
    )))
}

/// The editions that `--lang` leaves in. A language that the site lacks is an error.
fn chosen_editions(project: &Project, options: &Options, run: &mut Run) -> Vec<EditionId> {
    let editions = project.routes.editions.values();
    let present: Vec<Language> = editions.map(|edition| edition.language.clone()).collect();

    let data = &options.settings.data;
    language_files::report_absent(&options.languages, &present, data, &mut run.problems);
    project.chosen_editions(&options.languages)
}

/// They are made anew in each build, as esbuild and rtlcss may read any file.
fn generated_files(project: &mut Project, settings: &Settings, run: &mut Run) -> Files {
    let bundled = settings.bundling().make(
        project.bundle_requests(),
        &project.folder,
        settings.output(),
        &mut run.problems,
    );
    project.generated_files(bundled.files, &mut settings.mirror(), &mut run.problems)
}

/// Passes on the problems and counts the files of these editions, whichever build rendered them.
fn report_pages(
    project: &Project,
    editions: &[EditionId],
    records: &Records,
    output: &Output,
    totals: &mut Totals,
    run: &mut Run,
) {
    for &edition in editions {
        let Some(record) = records.pages.of(&project.routes.editions[edition].language) else {
            continue;
        };
        run.problems.extend(record.problems());
        for file in record.products().flatten() {
            totals.add(file.written, run, || file.export.under(output.path()));
        }
    }
}

/// The files that the build reads, and so may not overwrite.
fn inputs(project: &Project, settings: &Settings) -> Vec<PathBuf> {
    let routes = &project.routes;
    let sources = routes
        .pages
        .values()
        .chain(routes.assets())
        .map(|file| file.under(&project.folder));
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

/// Every file of the built site, in all its languages.
fn exports(project: &Project, generated: &Files) -> BTreeSet<SitePath> {
    let routes = &project.routes;
    let pages = routes.all().map(|route| routes.export(route));
    let others = routes
        .asset_copies()
        .into_keys()
        .chain(routes.placements().map(|placement| placement.export))
        .chain(project.runtime_exports())
        .chain(generated.keys().cloned());
    pages.chain(others).collect()
}
